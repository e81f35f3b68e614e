// SPDX-License-Identifier: GPL-2.0-only

#include "orn-sweep-report.h"

#include "orn-report.h"
#include "orn-sweep-figures.h"

#include "ns3/orn-error.h"

#include <algorithm>
#include <boost/algorithm/string/join.hpp>
#include <iostream>
#include <sstream>

namespace ns3
{

namespace
{

constexpr const char* FLOWS_DIFFER =
    "The systems did not all run the same flows. Their hosts, their workloads or the rates of "
    "which the load is a share differ.";

OrnTextTable
SweepOverview(const OrnSweepPoints& all)
{
    const auto any = [&all](auto test) {
        return std::any_of(all.points.begin(), all.points.end(), test);
    };
    const auto fields = OrnComparedFields(
        any([](const OrnSweepPoint& point) {
            return !point.runs.empty() && !OrnNumberOf(OrnFieldOf(point.summary, "carried_load"));
        }),
        any([](const OrnSweepPoint& point) {
            return OrnNumberOf(OrnFieldOf(point.summary, "job_operations")) > 0;
        }));
    const bool growing = any([](const OrnSweepPoint& point) {
        return OrnNumberOf(OrnFieldOf(point.summary, "runs_growing")) > 0;
    });
    OrnTextTable table{{"point", "runs"}};
    table[0].resize(growing ? 3 : 2, "not steady");
    for (const auto& [field, title] : fields)
    {
        table[0].emplace_back(title);
    }
    for (const OrnSweepPoint& point : all.points)
    {
        table.push_back({point.label, std::to_string(point.runs.size())});
        table.back().resize(growing ? 3 : 2,
                            OrnReadable("", OrnFieldOf(point.summary, "runs_growing")));
        for (const auto& [field, title] : fields)
        {
            const OrnValue& half = OrnFieldOf(point.summary, field + std::string("_ci95"));
            table.back().push_back(OrnReadable(field, OrnFieldOf(point.summary, field)) +
                                   (OrnNumberOf(half) > 0 && OrnUnitOf(field) != "flows"
                                        ? " \xC2\xB1 " + OrnReadable(field, half, 2)
                                        : ""));
        }
    }
    return table;
}

/// Say what is amiss with a sweep's runs. @param who comes first in each notice
void
AddSweepNotices(OrnReportPage& page, const OrnSweep& grid, const std::string& who)
{
    size_t missing = 0;
    size_t unfinished = 0;
    size_t growing = 0;
    OrnTextTable failures{{"point", "run", "cause"}};
    for (const OrnSweepRun& run : grid.runs)
    {
        if (run.results)
        {
            const OrnFields& summary = run.results->summary;
            unfinished +=
                OrnFieldOf(summary, "flows") == OrnFieldOf(summary, "flows_finished") ? 0 : 1;
            growing += OrnIsGrowing(summary) ? 1 : 0;
        }
        else if (run.error.empty())
        {
            ++missing;
        }
        else
        {
            failures.push_back({grid.Label(run), std::to_string(run.rngRun), run.error});
        }
    }
    for (const auto& [count, what] : std::vector<std::pair<size_t, std::string>>{
             {missing, "are missing: the sweep was interrupted. The same command resumes it."},
             {failures.size() - 1, "failed, and are in no mean."},
             {growing, std::string("were not steady; ") + ORN_GROWING_BACKLOG + "."},
             {unfinished,
              "have unfinished flows. Means leave them out, and pooled percentiles count them as "
              "slower than all others."}})
    {
        if (count > 0)
        {
            page.AddNotice(who + std::to_string(count) + " of " + std::to_string(grid.runs.size()) +
                           " runs " + what);
        }
    }
    page.AddTable(who + "Failed runs", failures);
}

void
DescribeSweep(OrnReportPage& page, const OrnSweep& grid, const std::string& who)
{
    if (grid.common)
    {
        page.AddParagraph(who + "Options of every run: " +
                          (grid.common->empty() ? "the defaults" : boost::join(*grid.common, " ")));
    }
    for (const auto& [name, options] : grid.cases)
    {
        page.AddParagraph(name + ": " + options);
    }
    page.AddParagraph(
        who + (grid.repeats == 1
                   ? "One run at each point. Confidence intervals need --runs=2 or more."
                   : std::to_string(grid.repeats) +
                         " runs at each point. Bars and \xC2\xB1 show 95% confidence intervals."));
}

OrnReportPage
SweepPage(const std::vector<const OrnSweep*>& sweeps, const OrnSweepPoints& all)
{
    const bool alone = sweeps.size() == 1;
    std::vector<std::string> names;
    for (const OrnSweepAxis& axis : sweeps[0]->axes)
    {
        names.push_back(axis.name);
    }
    OrnReportPage page(!alone ? "orn: " + std::to_string(sweeps.size()) + " sweeps compared"
                              : "orn sweep" +
                                    (names.empty() ? "" : " over " + boost::join(names, ", ")));
    if (all.flowsDiffer)
    {
        page.AddNotice(FLOWS_DIFFER);
        std::cerr << "orn: " << FLOWS_DIFFER << '\n';
    }
    if (all.withoutFlows > 0)
    {
        page.AddNotice(std::to_string(all.withoutFlows) +
                       " runs have no flows.csv, and are in no pooled percentile.");
    }
    for (const OrnSweep* grid : sweeps)
    {
        AddSweepNotices(page, *grid, alone ? "" : grid->label + ": ");
        DescribeSweep(page, *grid, alone ? "" : grid->label + ": ");
    }
    OrnAddPercentileFigures(page, all);
    page.AddTable("Points: means over the runs", SweepOverview(all));
    OrnAddMeanFigures(page, all);
    OrnAddSizeFigures(page, all);
    return page;
}

void
AddPointTables(OrnOutputDirectory& directory, const OrnSweepPoints& all)
{
    // Overlaid sweeps may have different keys, which all come first.
    OrnTable keys;
    for (const OrnSweepPoint& point : all.points)
    {
        keys.Append(point.keys, OrnFields());
    }
    OrnTable means{keys.columns};
    for (const OrnSweepPoint& point : all.points)
    {
        means.Append(point.keys, point.summary);
    }
    directory.Add("points.csv").Write(means.ToCsv());
    for (const auto& [name, table] : {std::pair("classes.csv", &OrnSweepPoint::classes),
                                      std::pair("fct-by-size.csv", &OrnSweepPoint::bySize),
                                      std::pair("percentiles.csv", &OrnSweepPoint::percentiles)})
    {
        OrnTable joined{keys.columns};
        for (const OrnSweepPoint& point : all.points)
        {
            joined.Append(point.keys, point.*table);
        }
        directory.Add(name).Write(joined.ToCsv());
    }
}

} // namespace

std::string
OrnSweep::Label(const OrnSweepRun& run, size_t count) const
{
    std::string text;
    for (size_t i = 0; i < std::min(count, axes.size()); ++i)
    {
        text += i == 0 ? "" : ", ";
        text += (axes[i].name == ORN_CASE_AXIS ? "" : axes[i].name + "=") + run.values[i];
    }
    return text;
}

std::string
OrnAddSweepResults(OrnOutputDirectory& directory,
                   const OrnSweep& grid,
                   const OrnPercentileLimits& limits)
{
    const OrnSweepPoints all({&grid}, limits);
    OrnTable runs;
    for (size_t i = 0; i < grid.runs.size(); ++i)
    {
        const OrnSweepRun& run = grid.runs[i];
        OrnFields keys = all.points[i / grid.repeats].keys;
        keys.insert(keys.end(),
                    {{"rng_run", run.rngRun},
                     {"status",
                      std::string(run.results         ? "ok"
                                  : run.error.empty() ? "missing"
                                                      : "failed")},
                     {"error", run.error},
                     {"directory", run.directory}});
        runs.Append(keys, run.results ? run.results->summary : OrnFields());
    }
    directory.Add("sweep.csv").Write(runs.ToCsv());
    AddPointTables(directory, all);
    OrnReportPage page = SweepPage({&grid}, all);
    OrnAddPageAndFigures(directory, page);
    std::ostringstream overview;
    OrnPrintAligned(overview, SweepOverview(all));
    if (std::any_of(grid.runs.begin(), grid.runs.end(), [](const OrnSweepRun& run) {
            return run.results && OrnIsGrowing(run.results->summary);
        }))
    {
        overview << "\nIn runs that were not steady, " << ORN_GROWING_BACKLOG << ".\n";
    }
    return overview.str();
}

std::string
OrnWriteSweepReport(const std::vector<OrnSweep>& sweeps,
                    const std::string& path,
                    const OrnPercentileLimits& limits)
{
    std::vector<const OrnSweep*> each;
    for (const OrnSweep& grid : sweeps)
    {
        if (std::any_of(each.begin(), each.end(), [&](auto* other) {
                return other->label == grid.label;
            }))
        {
            throw OrnError("two sweeps are named ", grid.label);
        }
        each.push_back(&grid);
    }
    if (each.empty())
    {
        throw OrnError("a report needs at least one sweep");
    }
    const OrnSweepPoints all(each, limits);
    OrnReportPage page = SweepPage(each, all);
    return OrnWritePage(path, page, [&all](OrnOutputDirectory& directory) {
        AddPointTables(directory, all);
    });
}

} // namespace ns3
