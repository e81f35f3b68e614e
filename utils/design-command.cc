// SPDX-License-Identifier: GPL-2.0-only

#include "command.h"
#include "options/design-options.h"
#include "options/estimate-options.h"
#include "options/link-options.h"

#include "ns3/orn-atomic-file.h"
#include "ns3/orn-bounds.h"
#include "ns3/orn-designer.h"
#include "ns3/orn-fields.h"
#include "ns3/orn-plot.h"
#include "ns3/orn-units.h"

#include <algorithm>
#include <array>
#include <boost/algorithm/string/predicate.hpp>
#include <cmath>
#include <iomanip>
#include <iostream>

namespace ns3::orncli
{

namespace
{

/// By OrnDesign::Family.
constexpr std::array<const char*, 3> FAMILY_OPTIONS{"ebs", "vbs", "primitive-root"};
constexpr std::array<const char*, 3> FAMILY_LABELS{"EBS", "VBS", "primitive root"};

/// What a user asked of `design`.
struct DesignRequest
{
    uint64_t nodes{0};
    uint32_t uplinks{1};
    int64_t slotPs{0};
    std::optional<OrnFraction> throughput;
    std::optional<uint64_t> latency;         ///< in slots
    std::optional<OrnConditions> conditions; ///< if estimates decide
};

using DesignRows = std::vector<OrnEstimatedDesign>;

/// \return the latency by which a design is judged
uint64_t
GetJudgedLatency(const OrnEstimatedDesign& row)
{
    return row.estimate ? row.estimate->p99Latency : row.design.maxLatency;
}

void
DeclareDesign(Options& options)
{
    options.Add("nodes", "number of nodes", std::to_string(DEFAULT_NODES));
    options.Add("uplinks", "links on which a node sends at once", "1");
    options.Add("throughput", "the guarantee wanted, such as 0.3 or 1/4");
    options.Add("latency",
                "the maximum latency allowed, such as 2us or 300slots; with --load or --delay, "
                "the estimated 99th percentile");
    AddEstimateOptions(options);
    options.Add("plot", "draw the frontier over the bounds in this SVG file");
    options.AddFlag("all", "list every lookahead of a long frontier");
    options.AddFlag("json", "print JSON");
}

DesignRequest
ReadDesignRequest(const Options& options)
{
    DesignRequest request;
    request.nodes = options.Count("nodes", 2, ORN_MAX_DESIGN_NODES);
    request.uplinks = options.Count("uplinks", 1, request.nodes - 1);
    request.slotPs = options.Given("slot") ? options.Picoseconds("slot") : SlotPicoseconds(options);
    if (request.slotPs == 0)
    {
        throw options.Error("slot", "must be at least 1ps");
    }
    request.conditions = ReadConditions(options);
    if (options.Has("throughput"))
    {
        request.throughput = options.Read("throughput", OrnParseFraction);
        if (request.throughput->is_zero() || *request.throughput > 1)
        {
            throw options.Error("throughput",
                                "must be a share of the line rate, above 0 and at most 1");
        }
    }
    if (options.Has("latency"))
    {
        request.latency = options.Read("latency", [&](std::string_view text) -> uint64_t {
            constexpr std::string_view UNIT = "slots";
            return boost::ends_with(text, UNIT)
                       ? OrnParseCount(text.substr(0, text.size() - UNIT.size()))
                       : OrnParseTime(text) / request.slotPs;
        });
    }
    return request;
}

std::string
GetDesignWords(const OrnDesign& design)
{
    std::ostringstream words;
    words << "--nodes=" << design.nodes
          << " --schedule=" << FAMILY_OPTIONS[static_cast<size_t>(design.family)];
    if (design.order != 0)
    {
        words << " --order=" << design.order;
    }
    if (design.lookahead != 0)
    {
        words << " --lookahead=" << design.lookahead;
    }
    if (design.uplinks != 1)
    {
        words << " --uplinks=" << design.uplinks;
    }
    return words.str();
}

double
GetDesignSeconds(const DesignRequest& request, uint64_t slots)
{
    return static_cast<double>(slots) * static_cast<double>(request.slotPs) / ORN_PS_PER_SECOND;
}

OrnFields
GetDesignFields(const DesignRequest& request, const OrnEstimatedDesign& row)
{
    const OrnDesign& design = row.design;
    const auto unlessZero = [](uint64_t value) {
        return value == 0 ? OrnValue() : OrnValue(value);
    };
    OrnFields fields{
        {"options", GetDesignWords(design)},
        {"schedule", std::string(FAMILY_OPTIONS[static_cast<size_t>(design.family)])},
        {"nodes", design.nodes},
        {"uplinks", uint64_t{design.uplinks}},
        {"order", unlessZero(design.order)},
        {"lookahead", unlessZero(design.lookahead)},
        {"throughput", design.throughput.str()},
        {"max_latency", design.maxLatency},
        {"max_latency_s", GetDesignSeconds(request, design.maxLatency)},
        {"lower_bound", OrnLatencyBound(request.nodes, design.throughput, design.uplinks)},
        {"exact", design.exact},
        {"buildable", design.buildable}};
    if (request.conditions)
    {
        const OrnFields estimate = GetEstimateFields(*request.conditions, row.estimate);
        fields.insert(fields.end(), estimate.begin(), estimate.end());
    }
    return fields;
}

void
PrintDesigns(const DesignRequest& request, const DesignRows& rows)
{
    const bool estimated = rows.front().estimate.has_value();
    std::cout << "throughput  latency/slots    latency/us  lower bound  "
              << (estimated ? "  ~mean/us     ~p99/us  ~node cells  " : "") << "options\n";
    bool inexact = false;
    bool relays = false;
    bool unbuildable = false;
    for (const auto& [design, estimate] : rows)
    {
        std::cout << std::fixed << std::setprecision(6) << std::setw(9)
                  << design.throughput.convert_to<double>() << (design.exact ? ' ' : '*')
                  << std::setw(15) << design.maxLatency << std::setprecision(3) << std::setw(14)
                  << GetDesignSeconds(request, design.maxLatency) * 1e6 << std::setw(13)
                  << OrnLatencyBound(request.nodes, design.throughput, design.uplinks);
        if (estimate)
        {
            std::cout << std::setw(12) << estimate->meanLatency * GetDesignSeconds(request, 1) * 1e6
                      << std::setw(12) << GetDesignSeconds(request, estimate->p99Latency) * 1e6
                      << std::setw(13) << estimate->nodeCells;
        }
        std::cout << "  " << GetDesignWords(design) << '\n';
        inexact = inexact || !design.exact;
        relays = relays || design.nodes != request.nodes;
        unbuildable = unbuildable || !design.buildable;
    }
    std::cout
        << std::defaultfloat << std::setprecision(6)
        << (estimated
                ? "~ Estimates, not bounds, with queues and fibres; designs are judged by ~p99.\n"
                : "")
        << (inexact ? "* From a proven bound: the design is at least this good.\n" : "")
        << (relays ? "Nodes beyond those asked for serve as relays.\n" : "")
        << (unbuildable ? "A fabric of over 2^21 nodes or 2^20 matchings cannot be run.\n" : "");
}

/// \return the frontier with VBS's lookaheads at least half as slow again as the design before
DesignRows
ThinFrontier(const DesignRows& frontier)
{
    constexpr size_t SHORT_LIST = 40;
    DesignRows kept;
    for (const OrnEstimatedDesign& row : frontier)
    {
        if (frontier.size() <= SHORT_LIST || row.design.family != OrnDesign::Family::VBS ||
            kept.empty() || 2 * GetJudgedLatency(row) >= 3 * GetJudgedLatency(kept.back()))
        {
            kept.push_back(row);
        }
    }
    return kept;
}

void
ListFrontier(const DesignRequest& request, const DesignRows& frontier, bool all, bool json)
{
    const DesignRows shown = all ? frontier : ThinFrontier(frontier);
    if (json)
    {
        for (const OrnEstimatedDesign& row : shown)
        {
            std::string object = OrnToJson(GetDesignFields(request, row));
            object.pop_back();
            std::cout << (&row == shown.data() ? "[\n" : ",\n") << object;
        }
        std::cout << "\n]\n";
        return;
    }
    PrintDesigns(request, shown);
    if (shown.size() < frontier.size())
    {
        std::cout << "--all lists " << frontier.size() - shown.size() << " more lookaheads.\n";
    }
}

/// \return the quickest design with the throughput, else the best within the latency, or the
/// nearest
const OrnEstimatedDesign&
ChooseDesign(const DesignRequest& request, const DesignRows& frontier)
{
    if (request.throughput)
    {
        return *std::find_if(frontier.begin(), frontier.end() - 1, [&](const auto& row) {
            return row.design.throughput >= *request.throughput;
        });
    }
    return *std::find_if(frontier.rbegin(), frontier.rend() - 1, [&](const auto& row) {
        return GetJudgedLatency(row) <= request.latency;
    });
}

/// \return true if the design meets the goal
bool
ReportChoice(const DesignRequest& request, const OrnEstimatedDesign& row, bool json)
{
    const bool overloaded = request.conditions && !row.estimate;
    const OrnFraction lacking =
        std::max(OrnFraction(0), request.throughput.value_or(0) - row.design.throughput);
    const uint64_t latency = overloaded ? 0 : GetJudgedLatency(row);
    const uint64_t late = latency - std::min(latency, request.latency.value_or(UINT64_MAX));
    const bool met = lacking.is_zero() && late == 0 && !overloaded;
    if (json)
    {
        OrnFields fields = GetDesignFields(request, row);
        fields.emplace_back("goal_met", met);
        fields.emplace_back("throughput_missed_by", lacking.str());
        fields.emplace_back("latency_missed_by", overloaded ? OrnValue() : OrnValue(late));
        std::cout << OrnToJson(fields);
        return met;
    }
    PrintDesigns(request, {row});
    if (overloaded)
    {
        std::cout << "A load of " << request.conditions->load
                  << " is at or above every design's guarantee, so queues may grow without end.\n";
    }
    if (!lacking.is_zero())
    {
        std::cout << "No design meets the goal: the nearest misses the throughput by "
                  << lacking.convert_to<double>() << ". None on these nodes can exceed "
                  << OrnThroughputCeiling(request.nodes).str() << ".\n";
    }
    if (late != 0)
    {
        std::cout << "No design meets the goal: the nearest misses the latency by " << late
                  << " slots, " << GetDesignSeconds(request, late) * 1e6 << " us.\n";
    }
    return met;
}

OrnPlot
PlotFrontier(const DesignRequest& request, const DesignRows& frontier)
{
    OrnPlot plot;
    plot.title = "Latency against throughput, " + std::to_string(request.nodes) + " nodes";
    plot.x.label = "1 / guaranteed throughput";
    plot.y.label = "maximum latency in slots";
    plot.y.log = true;
    plot.width = 720;
    plot.height = 440;
    plot.series = {{"L*"}, {"proven lower bound"}};
    for (const char* label : FAMILY_LABELS)
    {
        plot.series.push_back({label, {}, OrnPlotSeries::POINTS});
    }
    double widest = 4;
    if (frontier.front().estimate)
    {
        plot.y.label = "latency in slots";
        plot.series.push_back({"estimated p99", {}, OrnPlotSeries::POINTS});
    }
    for (const auto& [design, estimate] : ThinFrontier(frontier))
    {
        const double inverse = 1 / design.throughput.convert_to<double>();
        widest = std::max(widest, inverse);
        plot.series[2 + static_cast<size_t>(design.family)].points.push_back(
            {inverse, static_cast<double>(design.maxLatency)});
        if (estimate)
        {
            plot.series.back().points.push_back(
                {inverse, static_cast<double>(estimate->p99Latency)});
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
            const uint64_t bound =
                OrnLatencyBound(request.nodes, OrnFromDecimal(1 / inverse), request.uplinks);
            plot.series[0].points.push_back(
                {inverse, OrnScallopedLatency(request.nodes, 1 / inverse, request.uplinks)});
            plot.series[1].points.push_back({inverse, static_cast<double>(bound)});
        }
    }
    const auto empty = [](const OrnPlotSeries& series) { return series.points.empty(); };
    plot.series.erase(std::remove_if(plot.series.begin(), plot.series.end(), empty),
                      plot.series.end());
    return plot;
}

DesignRows
FindDesignRows(const DesignRequest& request)
{
    if (request.conditions)
    {
        return OrnFindEstimatedFrontier(request.nodes, request.uplinks, *request.conditions);
    }
    DesignRows rows;
    for (const OrnDesign& design : OrnFindFrontier(request.nodes, request.uplinks))
    {
        rows.push_back({design});
    }
    return rows;
}

int
ExecuteDesign(Options& options)
{
    const DesignRequest request = ReadDesignRequest(options);
    const bool json = options.Flag("json");
    const bool all = options.Flag("all");
    const DesignRows frontier = FindDesignRows(request);
    if (options.Has("plot"))
    {
        options.Read("plot", [&](const std::string& path) {
            if (!boost::iends_with(path, ".svg"))
            {
                throw OrnError("the plot is SVG, so its name must end in .svg");
            }
            OrnWriteFile(path, OrnDrawPlot(PlotFrontier(request, frontier)));
        });
    }
    const bool overloaded = request.conditions && !frontier.front().estimate;
    if (!request.throughput && !request.latency && !overloaded)
    {
        ListFrontier(request, frontier, all, json);
        return 0;
    }
    return ReportChoice(request, ChooseDesign(request, frontier), json) ? 0 : 1;
}

const Command g_designCommand("design",
                              "find the best designs for a node count and a goal",
                              DeclareDesign,
                              ExecuteDesign);

} // namespace

} // namespace ns3::orncli
