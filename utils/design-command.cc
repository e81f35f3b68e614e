// SPDX-License-Identifier: GPL-2.0-only

#include "command.h"
#include "design-frontier.h"
#include "options/attribute-options.h"
#include "options/design-options.h"
#include "options/estimate-options.h"
#include "options/link-options.h"

#include "ns3/double.h"
#include "ns3/orn-atomic-file.h"
#include "ns3/orn-bounds.h"
#include "ns3/orn-fields.h"
#include "ns3/orn-primitive-root-schedule.h"
#include "ns3/orn-semi-path-routing.h"
#include "ns3/orn-units.h"

#include <algorithm>
#include <boost/algorithm/string/predicate.hpp>
#include <boost/algorithm/string/split.hpp>
#include <cmath>
#include <iomanip>
#include <iostream>

namespace ns3::orncli
{

namespace
{

/// By OrnDesign::Family.
const std::vector<std::string> FAMILY_OPTIONS{"ebs", "vbs", "primitive-root", "shifts"};

void
DeclareDesign(Options& options)
{
    options.Add("nodes", "number of nodes", std::to_string(DEFAULT_NODES));
    options.Add("uplinks", "links on which a node sends at once", "1");
    options.Add("throughput", "the guarantee wanted, such as 0.3 or 1/4");
    options.Add("latency",
                "the maximum latency allowed, such as 2us or 300slots; with --load or --delay, "
                "the estimated 99th percentile");
    options.AddFlag("mean", "judge designs, and read --latency, by the mean latency");
    options.Add("families", "the schedules to try; by default ebs,vbs,primitive-root,shifts");
    options.Add("hop-price", "try only this price, on the primitive root or else on shifts");
    options.AddFlag("early-start",
                    "try only early starts, or if false none; by default --mean tries both");
    AddEstimateOptions(options);
    options.Add("plot", "draw the frontier over the bounds in this SVG or PDF file");
    options.AddFlag("all", "list every lookahead and price of a long frontier");
    options.AddFlag("json", "print JSON");
}

void
ReadDesignFamilies(const Options& options, DesignRequest& request)
{
    using Family = OrnDesign::Family;
    std::vector<std::string> names;
    if (options.Given("families"))
    {
        boost::split(names, options.Text("families"), [](char each) { return each == ','; });
    }
    for (const std::string& name : names)
    {
        const auto found = std::find(FAMILY_OPTIONS.begin(), FAMILY_OPTIONS.end(), name);
        if (found == FAMILY_OPTIONS.end())
        {
            throw options.Error("families",
                                "'",
                                name,
                                "' is not ebs, vbs, primitive-root or shifts");
        }
        request.families.insert(static_cast<Family>(found - FAMILY_OPTIONS.begin()));
    }
    SetAttributes(options,
                  OrnSemiPathRouting::GetTypeId(),
                  [&](const std::string&, const AttributeValue& price) {
                      request.hopPrice = dynamic_cast<const DoubleValue&>(price).Get();
                  });
    if (!request.hopPrice)
    {
        return;
    }
    if (request.families.count(Family::EBS) + request.families.count(Family::VBS) != 0)
    {
        throw options.Error("hop-price", "is tried on primitive-root and shifts alone");
    }
    if (request.families.empty())
    {
        request.families = {OrnPrimitiveRootSchedule::Fits(request.nodes) ? Family::PRIMITIVE_ROOT
                                                                          : Family::SHIFTS};
    }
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
    request.mean = options.Flag("mean");
    if (options.Given("early-start"))
    {
        request.earlyStart = options.Flag("early-start");
    }
    ReadDesignFamilies(options, request);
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
        request.latency = options.Read("latency", [&](std::string_view text) -> double {
            constexpr std::string_view UNIT = "slots";
            if (boost::ends_with(text, UNIT))
            {
                text.remove_suffix(UNIT.size());
                return request.mean ? static_cast<double>(OrnParseNumber(text))
                                    : static_cast<double>(OrnParseCount(text));
            }
            const int64_t time = OrnParseTime(text);
            const int64_t slots = time / request.slotPs;
            return request.mean ? static_cast<double>(time) / static_cast<double>(request.slotPs)
                                : static_cast<double>(slots);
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
    if (design.hopPrice)
    {
        words << " --hop-price=" << std::setprecision(13) << *design.hopPrice;
    }
    words << (design.earlyStart ? " --early-start" : "");
    return words.str();
}

double
GetDesignSeconds(const DesignRequest& request, double slots)
{
    return slots * static_cast<double>(request.slotPs) / ORN_PS_PER_SECOND;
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
        {"schedule", FAMILY_OPTIONS[static_cast<size_t>(design.family)]},
        {"nodes", design.nodes},
        {"uplinks", uint64_t{design.uplinks}},
        {"order", unlessZero(design.order)},
        {"lookahead", unlessZero(design.lookahead)},
        {"hop_price", design.hopPrice ? OrnValue(*design.hopPrice) : OrnValue()},
        {"early_start", design.earlyStart},
        {"throughput", design.throughput.str()},
        {"max_latency", design.maxLatency},
        {"max_latency_s", GetDesignSeconds(request, design.maxLatency)},
        {"lower_bound", OrnLatencyBound(request.nodes, design.throughput, design.uplinks)},
        {"exact", design.exact},
        {"buildable", design.buildable}};
    if (request.mean)
    {
        fields.emplace_back("mean_latency", design.meanLatency->str());
        fields.emplace_back("mean_lower_bound",
                            OrnMeanLatencyBound(request.nodes, design.throughput, design.uplinks));
    }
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
              << (request.mean ? "mean/slots  lower bound  " : "")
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
        if (request.mean)
        {
            std::cout << std::setprecision(1) << std::setw(12)
                      << design.meanLatency->convert_to<double>() << std::setw(13)
                      << OrnMeanLatencyBound(request.nodes, design.throughput, design.uplinks)
                      << std::setprecision(3);
        }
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
    std::cout << std::defaultfloat << std::setprecision(6)
              << (estimated
                      ? "~ Estimates, not bounds, with queues and fibres; designs are judged by ~" +
                            std::string(request.mean ? "mean.\n" : "p99.\n")
                      : "")
              << (inexact ? "* From a proven bound: the design is at least this good.\n" : "")
              << (relays ? "Nodes beyond those asked for serve as relays.\n" : "")
              << (unbuildable ? "A fabric of over 2^21 nodes or 2^20 matchings cannot be run.\n"
                              : "");
}

void
ListFrontier(const DesignRequest& request, const DesignRows& frontier, bool all, bool json)
{
    const DesignRows shown = all ? frontier : ThinFrontier(request, frontier);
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
        std::cout << "--all lists " << frontier.size() - shown.size()
                  << " more lookaheads and prices.\n";
    }
}

/// @return the quickest design with the throughput, else the best within the latency, or the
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
        return GetJudgedLatency(request, row) <= request.latency;
    });
}

/// @return true if the design meets the goal
bool
ReportChoice(const DesignRequest& request, const OrnEstimatedDesign& row, bool json)
{
    const bool overloaded = request.conditions && !row.estimate;
    const OrnFraction lacking =
        std::max(OrnFraction(0), request.throughput.value_or(0) - row.design.throughput);
    const double latency = overloaded ? 0 : GetJudgedLatency(request, row);
    const double late = latency - std::min(latency, request.latency.value_or(latency));
    const OrnValue lateSlots =
        request.mean ? OrnValue(late) : OrnValue(static_cast<uint64_t>(late));
    const bool met = lacking.is_zero() && late == 0 && !overloaded;
    if (json)
    {
        OrnFields fields = GetDesignFields(request, row);
        fields.emplace_back("goal_met", met);
        fields.emplace_back("throughput_missed_by", lacking.str());
        fields.emplace_back("latency_missed_by", overloaded ? OrnValue() : lateSlots);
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
        std::cout << "No design meets the goal: the nearest misses the latency by "
                  << OrnTextOf(lateSlots) << " slots, " << GetDesignSeconds(request, late) * 1e6
                  << " us.\n";
    }
    return met;
}

int
ExecuteDesign(Options& options)
{
    const DesignRequest request = ReadDesignRequest(options);
    const bool json = options.Flag("json");
    const bool all = options.Flag("all");
    const DesignRows frontier = FindDesignRows(request);
    if (frontier.empty())
    {
        throw OrnError(
            "no design of the kinds asked for is found on ",
            request.nodes,
            " nodes; the primitive root needs a prime's power, and it and shifts at most ",
            ORN_MAX_PRICED_NODES,
            " nodes");
    }
    if (options.Has("plot"))
    {
        options.Read("plot", [&](const std::string& path) {
            if (!boost::iends_with(path, ".svg") && !boost::ends_with(path, ".pdf"))
            {
                throw OrnError("the plot's name must end in .svg or .pdf");
            }
            OrnWritePlot(PlotFrontier(request, frontier), path);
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
