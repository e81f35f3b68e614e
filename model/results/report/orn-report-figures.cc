// SPDX-License-Identifier: GPL-2.0-only

#include "orn-report-figures.h"

#include "../orn-text.h"

#include "ns3/orn-fields.h"

#include <algorithm>
#include <cmath>

namespace ns3
{

namespace
{

constexpr std::array<std::pair<const char*, const char*>, 3> PERCENTILES{
    {{"p50", "median"}, {"p99", "99th percentile"}, {"p999", "99.9th percentile"}}};

std::vector<OrnPlotPoint>
PointsOf(const OrnTable& table, const std::string& x, const std::string& y)
{
    std::vector<OrnPlotPoint> points;
    points.reserve(table.rows.size());
    for (size_t row = 0; row < table.rows.size(); ++row)
    {
        points.push_back({table.Number(row, x),
                          table.Number(row, y),
                          OrnNumberOf(table.At(row, y + "_ci95")).value_or(0),
                          table.Number(row, y + "_low"),
                          table.Number(row, y + "_high")});
        if (OrnPlotPoint& point = points.back(); std::isnan(point.high) && !std::isnan(point.low))
        {
            point.high = HUGE_VAL;
        }
    }
    return points;
}

/// @return a long trace cut down to its ends and the extremes of each stretch, in their order
std::vector<OrnPlotPoint>
Thinned(const std::vector<OrnPlotPoint>& points)
{
    constexpr size_t STRETCHES = 500;
    if (points.size() <= 2 * STRETCHES)
    {
        return points;
    }
    std::vector<OrnPlotPoint> kept{points.front()};
    const double width = (points.back().x - points.front().x) / STRETCHES;
    for (auto first = points.begin(); first != points.end();)
    {
        const auto last = std::find_if(first + 1, points.end(), [&](const OrnPlotPoint& point) {
            return point.x > first->x + width;
        });
        const auto [low, high] =
            std::minmax_element(first, last, [](auto& a, auto& b) { return a.y < b.y; });
        kept.insert(kept.end(), {*std::min(low, high), *std::max(low, high), last[-1]});
        first = last;
    }
    return kept;
}

/// @return a plot of "fct" or "slowdown" by size, as yet without series
OrnFigure
SizeFigure(const std::string& measure)
{
    const bool time = measure == "fct";
    return {measure,
            time ? "Finished flows only, in two bins of size per decade."
                 : "Completion time over the least that the links allow; finished flows only.",
            "fct-by-size.csv",
            {time ? "Completion time" : "Slowdown",
             {"flow size", OrnPlotAxis::BYTES, true},
             {time ? "completion time" : "slowdown",
              time ? OrnPlotAxis::SECONDS : OrnPlotAxis::PLAIN,
              true}}};
}

OrnPlotSeries
SizeSeries(const std::string& label,
           const OrnTable& bySize,
           const std::string& measure,
           const std::string& percentile)
{
    const std::string column = measure + "_" + percentile + (measure == "fct" ? "_s" : "");
    OrnPlotSeries series{label,
                         PointsOf(bySize, "bytes_mean", column),
                         OrnPlotSeries::LINES_POINTS};
    series.alwaysNamed = std::count(bySize.columns.begin(), bySize.columns.end(), column) != 0;
    const double fewest = percentile == "p50" ? 0 : percentile == "p99" ? 100 : 1000;
    for (size_t row = 0; row < bySize.rows.size(); ++row)
    {
        series.points[row].y =
            bySize.Number(row, "flows_finished") < fewest ? NAN : series.points[row].y;
    }
    return series;
}

OrnFigure
CdfFigure(const std::vector<OrnFlowCurves>& groups)
{
    OrnFigure figure{
        "fct-cdf",
        "The share of flows done within a time. Unfinished flows keep a curve below 1.",
        "fct-cdf.csv",
        {"Distribution of completion times",
         {"completion time", OrnPlotAxis::SECONDS},
         {"share of flows", OrnPlotAxis::PLAIN, false, true}}};
    double least = HUGE_VAL;
    double most = 0;
    for (const OrnFlowCurves& group : groups)
    {
        std::vector<OrnPlotPoint> points = PointsOf(group.fctCdf, "fct_s", "fraction");
        if (!points.empty())
        {
            points.insert(points.begin(), {points[0].x, 0});
        }
        for (const OrnPlotPoint& point : points)
        {
            least = point.x > 0 ? std::min(least, point.x) : least;
            most = std::max(most, point.x);
        }
        figure.plot.series.push_back({group.label, points, OrnPlotSeries::STEPS});
    }
    figure.plot.x.log = most > 20 * least;
    return figure;
}

OrnFigure
UnfinishedFigure(const std::vector<OrnFlowCurves>& groups)
{
    OrnFigure figure{"unfinished",
                     "These flows are in no percentile, which flatters the sizes that have many.",
                     "fct-by-size.csv",
                     {"Unfinished flows",
                      {"flow size", OrnPlotAxis::BYTES, true},
                      {"share unfinished", OrnPlotAxis::PLAIN, false, true}}};
    bool any = false;
    for (const auto& [label, table, cdf] : groups)
    {
        OrnPlotSeries series{label, {}, OrnPlotSeries::LINES_POINTS};
        for (size_t row = 0; row < table.rows.size(); ++row)
        {
            const double share =
                1 - table.Number(row, "flows_finished") / table.Number(row, "flows");
            series.points.push_back({table.Number(row, "bytes_mean"), share});
            any = any || share > 0;
        }
        figure.plot.series.push_back(series);
    }
    figure.plot.series.resize(any ? groups.size() : 0);
    return figure;
}

/// @return for each latency, the share of cells that took at least as long
std::vector<OrnPlotPoint>
LatencyTail(const OrnTable& latency)
{
    std::vector<OrnPlotPoint> tail;
    double cells = 0;
    for (size_t row = latency.rows.size(); row-- > 0;)
    {
        if (latency.Number(row, "cells") > 0)
        {
            cells += latency.Number(row, "cells");
            tail.push_back({latency.Number(row, "last_slots"), cells});
            tail.push_back({latency.Number(row, "first_slots"), cells});
        }
    }
    std::reverse(tail.begin(), tail.end());
    for (OrnPlotPoint& point : tail)
    {
        point.y /= cells;
    }
    return Thinned(tail);
}

/// Add a dashed line for a field of each run: in the run's colour, or one for all if they agree.
void
AddRules(OrnPlot& plot,
         const std::vector<OrnResults>& runs,
         const char* field,
         OrnPlotSeries::Style style,
         const std::string& label)
{
    constexpr int NEUTRAL_COLOUR = 6;
    const bool shared = std::all_of(runs.begin(), runs.end(), [&](const OrnResults& run) {
        return OrnFieldOf(run.summary, field) == OrnFieldOf(runs[0].summary, field);
    });
    for (size_t i = 0; i < (shared ? 1 : runs.size()); ++i)
    {
        const double value = OrnNumberOf(OrnFieldOf(runs[i].summary, field)).value_or(NAN);
        plot.series.push_back(
            {shared ? label : "", {{value, value}}, style, shared ? NEUTRAL_COLOUR : int(i)});
    }
}

/// Draw the carried load along the measured interval.
void
AddCarriedLoad(OrnPlot& plot, const OrnResults& run)
{
    const auto number = [&run](const char* field) {
        return OrnNumberOf(OrnFieldOf(run.summary, field)).value_or(NAN);
    };
    const double start = OrnTimelineStart(run.timeline);
    plot.series.push_back(
        {"carried load, where measured",
         {{std::max(number("measured_from_s") - start, 0.0), number("carried_load")},
          {number("measured_to_s") - start, number("carried_load")}}});
}

} // namespace

double
OrnTimelineStart(const OrnTable& timeline)
{
    if (timeline.rows.size() < 2)
    {
        return 0;
    }
    const double spacing = timeline.Number(1, "time_s") - timeline.Number(0, "time_s");
    const double start = timeline.Number(0, "time_s") - spacing;
    return start > spacing / 2 ? start : 0;
}

std::vector<OrnFigure>
OrnCompareFlows(const std::vector<OrnFlowCurves>& groups)
{
    std::vector<OrnFigure> figures;
    for (const auto& [percentile, words] : PERCENTILES)
    {
        for (const char* measure : {"fct", "slowdown"})
        {
            OrnFigure& figure = figures.emplace_back(SizeFigure(measure));
            figure.name += std::string("-") + percentile;
            figure.plot.title += std::string(", ") + words;
            for (const OrnFlowCurves& group : groups)
            {
                figure.plot.series.push_back(
                    SizeSeries(group.label, group.bySize, measure, percentile));
                if (!group.bySize.rows.empty())
                {
                    figure.plot.whyEmpty = ORN_TOO_FEW_FLOWS;
                }
            }
        }
    }
    figures.push_back(CdfFigure(groups));
    figures.push_back(UnfinishedFigure(groups));
    return figures;
}

std::vector<OrnFigure>
OrnFlowFigures(const OrnResults& run)
{
    const OrnFlowCurves all{"",
                            run.bySize.Where("class", ORN_ALL_CLASSES),
                            run.fctCdf.Where("class", ORN_ALL_CLASSES)};
    std::vector<OrnFigure> figures;
    for (const char* measure : {"fct", "slowdown"})
    {
        OrnFigure& figure = figures.emplace_back(SizeFigure(measure));
        figure.plot.title += " by flow size";
        figure.caption += " The high percentiles need 100 and 1,000 flows in a bin.";
        for (const auto& [percentile, words] : PERCENTILES)
        {
            figure.plot.series.push_back(SizeSeries(words, all.bySize, measure, percentile));
            figure.plot.series.back().dash = int(figure.plot.series.size() - 1);
        }
    }
    figures.push_back(CdfFigure({all}));
    figures.push_back(UnfinishedFigure({all}));
    return figures;
}

std::vector<OrnFigure>
OrnFabricFigures(const std::vector<OrnResults>& runs)
{
    const bool late = std::any_of(runs.begin(), runs.end(), [](const OrnResults& run) {
        return OrnTimelineStart(run.timeline) > 0;
    });
    const OrnPlotAxis time{late ? "time since the first start" : "time",
                           OrnPlotAxis::SECONDS,
                           false,
                           true};
    const OrnPlotAxis cells{"cells", OrnPlotAxis::PLAIN, false, true};
    OrnPlot throughput{"Throughput",
                       time,
                       {"share of the line rate", OrnPlotAxis::PLAIN, false, true}};
    OrnPlot latency{"Cell latency",
                    {"latency (slots)", OrnPlotAxis::PLAIN, false, true},
                    {"share of cells at least as slow", OrnPlotAxis::PLAIN, true}};
    OrnPlot fullest{"Queue occupancy: the fullest node", time, cells};
    OrnPlot total{"Queue occupancy: the whole fabric", time, cells};
    for (const OrnResults& run : runs)
    {
        const bool used = OrnNumberOf(OrnFieldOf(run.summary, "cells_injected")) > 0;
        const double start = OrnTimelineStart(run.timeline);
        const auto trace = [&](const char* column) {
            std::vector<OrnPlotPoint> points =
                PointsOf(used ? run.timeline : OrnTable(), "time_s", column);
            for (OrnPlotPoint& point : points)
            {
                point.x -= start;
            }
            return Thinned(points);
        };
        const std::string label = runs.size() > 1 ? run.label : "";
        std::vector<OrnPlotPoint> rates = trace("throughput");
        if (!rates.empty())
        {
            rates.insert(rates.begin(), {0, rates[0].y});
        }
        throughput.series.push_back({label, rates, OrnPlotSeries::STEPS_BEFORE});
        latency.series.push_back({label, LatencyTail(run.latency)});
        fullest.series.push_back({label, trace("node_buffer_cells")});
        total.series.push_back({label, trace("cells_in_fabric")});
        // Long queues would squeeze the bound against the axis.
        latency.x.log |=
            OrnNumberOf(OrnFieldOf(run.summary, "latency_slots_max")) >
            20 * OrnNumberOf(OrnFieldOf(run.summary, "latency_bound_slots")).value_or(1e3);
    }
    if (runs.size() == 1 && !throughput.Empty())
    {
        AddCarriedLoad(throughput, runs[0]);
    }
    AddRules(throughput, runs, "guaranteed_throughput", OrnPlotSeries::HORIZONTAL, "guarantee");
    AddRules(latency, runs, "latency_bound_slots", OrnPlotSeries::VERTICAL, "bound without queues");
    return {{"throughput",
             "Cells delivered over the cells that all nodes could send. Dashed, where certified: "
             "the rate that the design carries for any demand. A light load stays below it.",
             "timeline.csv",
             throughput},
            {"latency",
             "From a cell's injection to its delivery. Dashed, where certified: the design's "
             "longest path. Queues and propagation add to it.",
             "latency.csv",
             latency},
            {"queue-node",
             "Cells held by whichever node held most, at each sample.",
             "timeline.csv",
             fullest},
            {"queue-fabric",
             "Cells injected and not yet delivered or dropped.",
             "timeline.csv",
             total}};
}

OrnFigure
OrnWindowFigure(const std::vector<OrnResults>& runs)
{
    constexpr size_t MOST_TRACES = 14;
    OrnFigure figure{"windows",
                     "TCP's congestion window for the chosen flows.",
                     "windows.csv",
                     {"Congestion windows",
                      {"time", OrnPlotAxis::SECONDS},
                      {"window", OrnPlotAxis::BYTES, false, true}}};
    for (const OrnResults& run : runs)
    {
        for (const auto& [id, trace] : run.windows.GroupBy("id"))
        {
            std::string label = runs.size() > 1 ? run.label + ": flow " : "flow ";
            label += id + " " + OrnTextOf(trace.At(0, "class"));
            figure.plot.series.push_back(
                {label, Thinned(PointsOf(trace, "time_s", "cwnd_bytes")), OrnPlotSeries::STEPS});
        }
    }
    if (figure.plot.series.size() > MOST_TRACES)
    {
        figure.caption += " Only the first " + std::to_string(MOST_TRACES) + " are drawn.";
        figure.plot.series.resize(MOST_TRACES);
    }
    return figure;
}

uint64_t
OrnMapNodePairs(const OrnResults& fabric, const OrnTable& table, const char* column, OrnPlot& plot)
{
    plot.x.label = "to node";
    plot.y.label = "from node";
    const double size = table.rows.empty() ? NAN : table.Number(0, "nodes");
    const double groups =
        std::ceil(OrnNumberOf(OrnFieldOf(fabric.summary, "nodes")).value_or(0) / size);
    if (!(groups >= 2 && groups <= ORN_MOST_CIRCUIT_GROUPS))
    {
        return 0;
    }
    if (size > 1)
    {
        plot.x.label = "to group of " + OrnExactNumber(size) + " nodes";
        plot.y.label = "from group";
    }
    plot.height = 440;
    plot.heat.assign(size_t(groups), std::vector<double>(size_t(groups), NAN));
    for (size_t row = 0; row < table.rows.size(); ++row)
    {
        const double src = table.Number(row, "src") / size;
        const double dst = table.Number(row, "dst") / size;
        if (src >= 0 && src < groups && dst >= 0 && dst < groups)
        {
            plot.heat[size_t(src)][size_t(dst)] = table.Number(row, column);
        }
    }
    return uint64_t(size);
}

OrnFigure
OrnScheduleFigure(const OrnResults& run, const std::string& name)
{
    OrnFigure figure{name,
                     "The first slot of the period in which one node has a circuit to another; "
                     "white if it never has.",
                     "circuits.csv",
                     {run.label.empty() ? "Circuits" : run.label}};
    if (OrnMapNodePairs(run, run.circuits, "slot", figure.plot) > 1)
    {
        figure.caption += " Each row shows the first node of a group, each column a whole group.";
    }
    figure.plot.heatLabel = "slot";
    return figure;
}

} // namespace ns3
