// SPDX-License-Identifier: GPL-2.0-only

#include "design-frontier.h"

#include "ns3/orn-bounds.h"

#include <algorithm>
#include <cmath>
#include <utility>

namespace ns3::orncli
{

namespace
{

/// The plot's series.
enum FrontierSeries
{
    SERIES_SCALLOP,
    SERIES_BOUND,
    SERIES_EBS,
    SERIES_VBS,
    SERIES_PRICED,
    SERIES_EARLY,
    SERIES_ESTIMATED
};

OrnPlotPoint
ToFrontierPoint(const DesignRequest& request, const OrnEstimatedDesign& row)
{
    return {1 / row.design.throughput.convert_to<double>(), GetJudgedLatency(request, row)};
}

/// @return the frontier of some of the families that are asked for, with no estimates
DesignRows
FindFamilyRows(DesignRequest request, std::initializer_list<OrnDesign::Family> families, bool early)
{
    const std::set<OrnDesign::Family> asked = std::exchange(request.families, {});
    for (const OrnDesign::Family family : families)
    {
        if (asked.empty() || asked.count(family) != 0)
        {
            request.families.insert(family);
        }
    }
    const bool wanted = request.earlyStart ? early == *request.earlyStart : !early || request.mean;
    request.earlyStart = early;
    request.conditions.reset();
    return wanted && !request.families.empty() ? FindDesignRows(request) : DesignRows();
}

/// Draw each kind of design's own frontier, so that those that others beat can be seen.
void
AddDesigns(OrnPlot& plot, const DesignRequest& request)
{
    using F = OrnDesign::Family;
    const auto add = [&](size_t series, const OrnEstimatedDesign& row) {
        plot.series[series].points.push_back(ToFrontierPoint(request, row));
    };
    for (const auto& row : ThinFrontier(request, FindFamilyRows(request, {F::EBS, F::VBS}, false)))
    {
        add(row.design.family == F::EBS ? SERIES_EBS : SERIES_VBS, row);
    }
    for (const auto& row : FindFamilyRows(request, {F::PRIMITIVE_ROOT, F::SHIFTS}, false))
    {
        add(SERIES_PRICED, row);
    }
    for (const auto& row :
         FindFamilyRows(request, {F::EBS, F::VBS, F::PRIMITIVE_ROOT, F::SHIFTS}, true))
    {
        add(SERIES_EARLY, row);
    }
}

void
AddBounds(OrnPlot& plot, const DesignRequest& request)
{
    double widest = 4;
    for (const OrnPlotSeries& series : plot.series)
    {
        for (const OrnPlotPoint& point : series.points)
        {
            widest = std::max(widest, point.x);
        }
    }
    // The curves plunge just before each even number, so the points crowd together there.
    constexpr int POINTS = 48;
    for (int order = 1; 2 * order < widest; ++order)
    {
        for (int point = POINTS; point > 0; --point)
        {
            const double epsilon = std::pow(static_cast<double>(point) / POINTS, 3);
            const double inverse = 2 * (order + 1 - epsilon);
            const OrnFraction rate = OrnFromDecimal(1 / inverse);
            const double bound =
                request.mean
                    ? OrnMeanLatencyBound(request.nodes, rate, request.uplinks)
                    : static_cast<double>(OrnLatencyBound(request.nodes, rate, request.uplinks));
            plot.series[SERIES_SCALLOP].points.push_back(
                {inverse, OrnScallopedLatency(request.nodes, 1 / inverse, request.uplinks)});
            plot.series[SERIES_BOUND].points.push_back({inverse, bound});
        }
    }
}

} // namespace

DesignRows
FindDesignRows(const DesignRequest& request)
{
    if (request.conditions)
    {
        return OrnFindEstimatedFrontier(request, *request.conditions);
    }
    DesignRows rows;
    for (const OrnDesign& design : OrnFindFrontier(request))
    {
        rows.push_back({design});
    }
    return rows;
}

double
GetJudgedLatency(const DesignRequest& request, const OrnEstimatedDesign& row)
{
    if (request.mean)
    {
        return row.estimate ? row.estimate->meanLatency
                            : row.design.meanLatency->convert_to<double>();
    }
    return static_cast<double>(row.estimate ? row.estimate->p99Latency : row.design.maxLatency);
}

DesignRows
ThinFrontier(const DesignRequest& request, const DesignRows& frontier)
{
    constexpr size_t SHORT_LIST = 40;
    DesignRows kept;
    for (const OrnEstimatedDesign& row : frontier)
    {
        const double step = row.design.hopPrice ? 1.25 : 1.5;
        if (frontier.size() <= SHORT_LIST || row.design.family == OrnDesign::Family::EBS ||
            kept.empty() || &row == &frontier.back() ||
            GetJudgedLatency(request, row) >= step * GetJudgedLatency(request, kept.back()))
        {
            kept.push_back(row);
        }
    }
    return kept;
}

OrnPlot
PlotFrontier(const DesignRequest& request, const DesignRows& frontier)
{
    OrnPlot plot;
    plot.title = "Latency against throughput, " + std::to_string(request.nodes) + " nodes";
    plot.x.label = "1 / guaranteed throughput";
    plot.y.label = request.mean         ? "mean latency in slots"
                   : request.conditions ? "latency in slots"
                                        : "maximum latency in slots";
    plot.y.log = true;
    plot.width = 720;
    plot.height = 440;
    plot.series = {
        {"L*"},
        {"proven lower bound"},
        {"EBS", {}, OrnPlotSeries::POINTS},
        {"VBS", {}, OrnPlotSeries::POINTS},
        {"priced hops", {}, request.hopPrice ? OrnPlotSeries::POINTS : OrnPlotSeries::STEPS_BEFORE},
        {"early start", {}, OrnPlotSeries::POINTS},
        {request.mean ? "estimated mean" : "estimated p99", {}, OrnPlotSeries::POINTS}};
    for (const OrnEstimatedDesign& row : frontier)
    {
        if (row.estimate)
        {
            plot.series[SERIES_ESTIMATED].points.push_back(ToFrontierPoint(request, row));
        }
    }
    AddDesigns(plot, request);
    AddBounds(plot, request);
    const auto empty = [](const OrnPlotSeries& series) { return series.points.empty(); };
    plot.series.erase(std::remove_if(plot.series.begin(), plot.series.end(), empty),
                      plot.series.end());
    return plot;
}

} // namespace ns3::orncli
