// SPDX-License-Identifier: GPL-2.0-only

#include "orn-report.h"

#include "../orn-json.h"
#include "orn-report-figures.h"

#include <algorithm>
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
    const OrnValue& flows = OrnFieldOf(run.summary, "flows");
    const double unfinished = OrnNumberOf(flows).value_or(0) -
                              OrnNumberOf(OrnFieldOf(run.summary, "flows_finished")).value_or(0);
    if (unfinished > 0)
    {
        page.AddNotice(who + OrnReadable("", unfinished) + " of " + OrnReadable("", flows) +
                       " flows did not finish. Completion times and slowdowns leave them out.");
    }
}

/// \return summary.json's fields, a column for each run; the wall time would differ in a repeat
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
    for (const auto& [field, title] : ORN_COMPARED_FIELDS)
    {
        table[0].emplace_back(title);
    }
    table[0].emplace_back("design");
    for (const OrnResults& run : runs)
    {
        table.push_back({run.label});
        for (const auto& [field, title] : ORN_COMPARED_FIELDS)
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
    for (OrnFigure& figure : OrnCompareFlows(classes, ""))
    {
        if (figure.name.find("slowdown") != 0 && figure.name != "fct-p999")
        {
            figure.name.insert(0, "class-");
            figures.push_back(figure);
        }
    }
    page.AddFigures("Flows by class", figures);
}

} // namespace

OrnReportPage
OrnReportOf(const std::vector<OrnResults>& runs)
{
    const bool alone = runs.size() == 1;
    OrnReportPage page(!alone ? "orn: " + std::to_string(runs.size()) + " runs compared"
                       : runs[0].label.empty() ? "orn run"
                                               : "orn run: " + runs[0].label);
    std::vector<OrnFlowCurves> curves;
    std::vector<OrnFigure> schedules;
    for (auto run = runs.begin(); run != runs.end(); ++run)
    {
        AddRunNotices(page, *run);
        curves.push_back(CurvesOf(*run, ORN_ALL_CLASSES, run->label));
        if (std::none_of(runs.begin(), run, [run](const OrnResults& earlier) {
                return earlier.circuits.rows == run->circuits.rows;
            }))
        {
            const std::string number = alone ? "" : "-" + std::to_string(curves.size());
            schedules.push_back(OrnScheduleFigure(*run, "schedule" + number));
        }
    }
    if (alone)
    {
        page.AddFacts(OrnHeadlines(runs[0].summary, "\n"));
        page.AddTable("Classes", OrnClassOverview(runs[0].classes));
        page.AddFigures("Flows", OrnFlowFigures(runs[0]));
        AddClassFigures(page, runs[0]);
    }
    else
    {
        page.AddTable("Runs", RunsOverview(runs));
        page.AddTable("Classes", ClassesOfRuns(runs));
        page.AddFigures("Flows", OrnCompareFlows(curves, ""));
    }
    page.AddFigures("TCP", {OrnWindowFigure(runs)});
    page.AddFigures("Fabric", OrnFabricFigures(runs));
    page.AddFigures("Schedule", schedules);
    page.AddTable("All figures and settings", FieldsSideBySide(runs), true);
    return page;
}

void
OrnAddPageAndFigures(OrnOutputDirectory& directory, OrnReportPage& page)
{
    const std::string html = page.Render();
    for (const auto& [name, svg] : page.Drawings())
    {
        directory.Add(name).Write(svg);
    }
    directory.Add("report.html").Write(html);
}

} // namespace ns3
