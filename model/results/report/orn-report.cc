// SPDX-License-Identifier: GPL-2.0-only

#include "orn-report.h"

#include "orn-flow-pool.h"
#include "orn-hot-spot-figures.h"
#include "orn-job-report.h"
#include "orn-report-figures.h"

#include "ns3/orn-error.h"

#include <algorithm>
#include <boost/algorithm/string/predicate.hpp>
#include <set>

namespace ns3
{

namespace
{

void
AddRunNotices(OrnReportPage& page, const OrnResults& run)
{
    const std::string who = run.label.empty() ? "" : run.label + ": ";
    if (OrnFieldOf(run.summary, "partial") == OrnValue(true))
    {
        page.AddNotice(who + "Partial results. The run was interrupted.");
    }
    if (OrnIsGrowing(run.summary))
    {
        page.AddNotice(who + "Not steady; " + ORN_GROWING_BACKLOG + ".");
    }
    const OrnValue& flows = OrnFieldOf(run.summary, "flows");
    const double unfinished = OrnNumberOf(flows).value_or(0) -
                              OrnNumberOf(OrnFieldOf(run.summary, "flows_finished")).value_or(0);
    if (unfinished > 0)
    {
        page.AddNotice(who + OrnReadable("", unfinished) + " of " + OrnReadable("", flows) +
                       " flows did not finish. Completion times and slowdowns leave them out.");
    }
}

/// @return summary.json's fields, a column for each run; the wall time would differ in a repeat
OrnTextTable
FieldsSideBySide(const std::vector<OrnResults>& runs)
{
    OrnTextTable table{{"field"}};
    std::set<std::string> listed{"wall_s"};
    for (const OrnResults& run : runs)
    {
        table[0].push_back(run.label.empty() ? "value" : run.label);
        for (const auto& field : run.summary)
        {
            if (!listed.insert(field.first).second)
            {
                continue;
            }
            table.push_back({field.first});
            for (const OrnResults& each : runs)
            {
                table.back().push_back(OrnTextOf(OrnFieldOf(each.summary, field.first)));
            }
        }
    }
    return table;
}

OrnTextTable
RunsOverview(const std::vector<OrnResults>& runs)
{
    OrnTextTable table{{"run"}};
    const auto fields = OrnComparedFields(
        std::any_of(
            runs.begin(),
            runs.end(),
            [](auto& run) { return !OrnNumberOf(OrnFieldOf(run.summary, "carried_load")); }),
        std::any_of(runs.begin(), runs.end(), [](const OrnResults& run) {
            return OrnNumberOf(OrnFieldOf(run.summary, "job_operations")) > 0;
        }));
    for (const auto& [field, title] : fields)
    {
        table[0].emplace_back(title);
    }
    table[0].emplace_back("design");
    for (const OrnResults& run : runs)
    {
        table.push_back({run.label});
        for (const auto& [field, title] : fields)
        {
            table.back().push_back(OrnReadable(field, OrnFieldOf(run.summary, field)));
        }
        table.back().push_back(OrnTextOf(OrnFieldOf(run.summary, "design")));
    }
    return table;
}

OrnTextTable
ClassesOfRuns(const std::vector<OrnResults>& runs)
{
    OrnTextTable table;
    for (const OrnResults& run : runs)
    {
        OrnTextTable classes = OrnClassOverview(run.classes);
        for (size_t row = table.empty() ? 0 : 1; row < classes.size(); ++row)
        {
            classes[row].insert(classes[row].begin(), row == 0 ? "run" : run.label);
            table.push_back(classes[row]);
        }
    }
    return table;
}

OrnFlowCurves
CurvesOf(const OrnResults& run, const std::string& name, const std::string& label)
{
    return {label, run.bySize.Where("class", name), run.fctCdf.Where("class", name)};
}

void
AddClassFigures(OrnReportPage& page, const OrnResults& run)
{
    std::vector<OrnFlowCurves> classes;
    for (const auto& group : run.bySize.GroupBy("class"))
    {
        if (group.first != ORN_ALL_CLASSES)
        {
            classes.push_back(CurvesOf(run, group.first, group.first));
        }
    }
    std::vector<OrnFigure> figures;
    for (OrnFigure& figure : OrnCompareFlows(classes))
    {
        if (figure.name.find("slowdown") != 0 && figure.name != "fct-p999")
        {
            figure.name.insert(0, "class-");
            figures.push_back(figure);
        }
    }
    page.AddFigures("Flows by class", figures);
}

/// @return each fabric of each run as a run of its own, with only a fabric's fields and tables
std::vector<OrnResults>
FabricsOfRuns(const std::vector<OrnResults>& runs)
{
    std::vector<OrnResults> fabrics;
    for (const OrnResults& run : runs)
    {
        for (size_t row = 0; row < std::max<size_t>(run.fabrics.rows.size(), 1); ++row)
        {
            OrnResults fabric{run.label, run.summary};
            // The tables of a lone fabric have no such column, which reads as no text.
            std::string number;
            if (!run.fabrics.rows.empty())
            {
                number = OrnTextOf(run.fabrics.At(row, "fabric"));
                fabric.label += (run.label.empty() ? "fabric " : ": fabric ") + number;
                fabric.summary = run.fabrics.Row(row);
            }
            fabric.timeline = run.timeline.Where("fabric", number);
            fabric.latency = run.latency.Where("fabric", number);
            fabric.circuits = run.circuits.Where("fabric", number);
            fabric.nodes = run.nodes.Where("fabric", number);
            fabric.nodeQueues = run.nodeQueues.Where("fabric", number);
            fabric.linkMap = run.linkMap.Where("fabric", number);
            fabrics.push_back(std::move(fabric));
        }
    }
    return fabrics;
}

OrnTextTable
FabricsOverview(const std::vector<OrnResults>& fabrics)
{
    OrnTextTable table{{"fabric",
                        "throughput",
                        "latency (slots)",
                        "slot",
                        "buffer (cells)",
                        "cells dropped",
                        "design"}};
    for (const OrnResults& fabric : fabrics)
    {
        table.push_back({fabric.label});
        for (const char* field : {"throughput",
                                  "latency_slots_mean",
                                  "slot_s",
                                  "node_buffer_cells_max",
                                  "cells_dropped",
                                  "design"})
        {
            table.back().push_back(OrnReadable(field, OrnFieldOf(fabric.summary, field)));
        }
    }
    return table;
}

std::vector<OrnFigure>
DistinctSchedules(const std::vector<OrnResults>& fabrics)
{
    std::vector<OrnFigure> figures;
    for (auto fabric = fabrics.begin(); fabric != fabrics.end(); ++fabric)
    {
        if (std::none_of(fabrics.begin(), fabric, [fabric](const OrnResults& earlier) {
                return earlier.circuits.rows == fabric->circuits.rows;
            }))
        {
            const std::string number = "-" + std::to_string(fabric - fabrics.begin() + 1);
            figures.push_back(
                OrnScheduleFigure(*fabric, "schedule" + (fabrics.size() > 1 ? number : "")));
        }
    }
    return figures;
}

std::string
WritePageAlone(const std::string& path, OrnReportPage& page)
{
    if (std::error_code error;
        std::filesystem::exists(path, error) && !OrnReportPage::IsPage(OrnReadFile(path)))
    {
        throw OrnError("--out=", path, ": will not overwrite a file that orn did not write");
    }
    OrnWriteFile(path, page.Render());
    return path;
}

/// Replace the slowdowns in rows of fct-by-size.csv with those of a run's finished flows.
void
SetSlowdowns(OrnTable& bySize, OrnFlowPool& pool)
{
    const auto unfinished = [](const OrnPooledFlow& flow) { return std::isinf(flow.fct); };
    pool.flows.erase(std::remove_if(pool.flows.begin(), pool.flows.end(), unfinished),
                     pool.flows.end());
    auto bins = OrnBySize(pool.flows);
    OrnTable replaced;
    for (size_t row = 0; row < bySize.rows.size(); ++row)
    {
        const auto* most = std::get_if<uint64_t>(&bySize.At(row, "bytes_max"));
        const OrnPooledSample sample(bins[most != nullptr ? *most : 0], 1, true);
        replaced.Append({{"slowdown_p50", sample.GetPercentile(50, 0).value},
                         {"slowdown_p99", sample.GetPercentile(99, 0).value},
                         {"slowdown_p999", sample.GetPercentile(99.9, 0).value}},
                        bySize.Row(row));
    }
    bySize = replaced;
}

void
AddJoinedTables(OrnOutputDirectory& directory, const std::vector<OrnResults>& runs)
{
    OrnTable summaries;
    for (const OrnResults& run : runs)
    {
        summaries.Append({{"run", run.label}}, run.summary);
    }
    directory.Add("runs.csv").Write(summaries.ToCsv());
    for (const auto& [name, table, column, presence] : ORN_RESULT_TABLES)
    {
        OrnTable joined;
        for (const OrnResults& run : runs)
        {
            joined.Append({{"run", run.label}}, run.*table);
        }
        if (!joined.rows.empty())
        {
            directory.Add(name).Write(joined.ToCsv());
        }
    }
}

/// @return the curves of several runs. If their networks differ, slowdowns get one ideal.
std::vector<OrnFigure>
CompareRuns(const std::vector<OrnResults>& runs)
{
    std::vector<const OrnResults*> each;
    each.reserve(runs.size());
    for (const OrnResults& run : runs)
    {
        each.push_back(&run);
    }
    const OrnSharedIdeal ideal(each);
    std::vector<OrnFlowCurves> curves;
    bool known = true;
    for (const OrnResults& run : runs)
    {
        curves.push_back(CurvesOf(run, ORN_ALL_CLASSES, run.label));
        if (OrnFlowPool pool; ideal.IsNeeded())
        {
            known = pool.Add(run) && known;
            ideal.Apply(pool);
            SetSlowdowns(curves.back().bySize, pool);
        }
    }
    std::vector<OrnFigure> figures = OrnCompareFlows(curves);
    for (OrnFigure& figure : figures)
    {
        if (ideal.IsNeeded() && boost::starts_with(figure.name, "slowdown"))
        {
            figure.caption = std::string("Finished flows only.") + ORN_SHARED_IDEAL;
            figure.data = "the runs' flows.csv";
            figure.plot.series.resize(known ? runs.size() : 0);
            figure.plot.whyEmpty =
                known ? figure.plot.whyEmpty : "one ideal needs each run's flows.csv";
        }
    }
    return figures;
}

} // namespace

OrnReportPage
OrnReportOf(const std::vector<OrnResults>& runs)
{
    const bool alone = runs.size() == 1;
    OrnReportPage page(!alone ? "orn: " + std::to_string(runs.size()) + " runs compared"
                       : runs[0].label.empty() ? "orn run"
                                               : "orn run: " + runs[0].label);
    for (const OrnResults& run : runs)
    {
        AddRunNotices(page, run);
    }
    if (alone)
    {
        page.AddFacts(OrnHeadlines(runs[0].summary, "\n"));
        OrnAddJobs(page, runs);
        page.AddTable("Classes", OrnClassOverview(runs[0].classes));
        page.AddFigures("Flows", OrnFlowFigures(runs[0]));
        AddClassFigures(page, runs[0]);
    }
    else
    {
        page.AddTable("Runs", RunsOverview(runs));
        OrnAddJobs(page, runs);
        page.AddTable("Classes", ClassesOfRuns(runs));
        page.AddFigures("Flows", CompareRuns(runs));
    }
    page.AddFigures("TCP", {OrnWindowFigure(runs)});
    const std::vector<OrnResults> fabrics = FabricsOfRuns(runs);
    if (fabrics.size() > runs.size())
    {
        page.AddTable("Fabrics", FabricsOverview(fabrics));
    }
    page.AddFigures("Fabric", OrnFabricFigures(fabrics));
    OrnAddHotSpots(page, runs, fabrics);
    page.AddFigures("Schedule", DistinctSchedules(fabrics));
    page.AddTable("All figures and settings", FieldsSideBySide(runs), true);
    return page;
}

void
OrnAddPageAndFigures(OrnOutputDirectory& directory, OrnReportPage& page)
{
    const std::string html = page.Render();
    for (const auto& [name, contents] : page.Drawings())
    {
        OrnAtomicFile& file = directory.Add(name);
        file.Write(contents);
        // There are more files than a process may be allowed to keep open.
        file.Close();
    }
    directory.Add("report.html").Write(html);
}

std::string
OrnWritePage(const std::string& path,
             OrnReportPage& page,
             const std::function<void(OrnOutputDirectory&)>& addData)
{
    if (boost::ends_with(path, ".html"))
    {
        return WritePageAlone(path, page);
    }
    OrnOutputDirectory directory(path, "report", {});
    addData(directory);
    OrnAddPageAndFigures(directory, page);
    directory.Commit();
    return directory.PathOf("report.html");
}

std::string
OrnWriteReport(const std::vector<OrnResults>& runs, const std::string& path)
{
    if (runs.empty())
    {
        throw OrnError("a report needs at least one run");
    }
    OrnReportPage page = OrnReportOf(runs);
    return OrnWritePage(path, page, [&runs](OrnOutputDirectory& directory) {
        AddJoinedTables(directory, runs);
    });
}

} // namespace ns3
