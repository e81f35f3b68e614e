// SPDX-License-Identifier: GPL-2.0-only

#include "fabric-options.h"

#include "../../helper/orn-presets.h"
#include "design-options.h"
#include "link-options.h"

#include "ns3/boolean.h"
#include "ns3/double.h"
#include "ns3/orn-ebs-schedule.h"
#include "ns3/orn-fabric-files.h"
#include "ns3/orn-helper.h"
#include "ns3/orn-units.h"
#include "ns3/string.h"
#include "ns3/uinteger.h"

namespace ns3::orncli
{

namespace
{

/// Refuse an option that would have no effect.
void
RequireFor(const Options& options, const std::string& name, bool met, const char* requirement)
{
    if (options.Given(name) && !met)
    {
        throw options.Error(name, "applies only with ", requirement);
    }
}

Ptr<OrnRouting>
MakeUrgentDesign(const Options& options, const OrnSchedule& ordinary, OrnHelper& helper)
{
    RequireFor(options, "interleave", options.Has("urgent-order"), "--urgent-order");
    if (!options.Has("urgent-order"))
    {
        return nullptr;
    }
    const auto [first, second] = options.Read("interleave", [](const std::string& text) {
        const size_t colon = text.find(':');
        if (colon == std::string::npos)
        {
            throw OrnError("must be two counts of slots, such as 3:1");
        }
        return std::pair(OrnParseCount(text.substr(0, colon)),
                         OrnParseCount(text.substr(colon + 1)));
    });
    if (std::min(first, second) < 1 || std::max(first, second) > UINT16_MAX)
    {
        throw options.Error("interleave", "each count must be from 1 to ", UINT16_MAX);
    }
    helper.SetChannelAttribute("OrdinarySlots", UintegerValue(first));
    helper.SetChannelAttribute("UrgentSlots", UintegerValue(second));
    const auto schedule = CreateObjectWithAttributes<OrnEbsSchedule>(
        "Order",
        UintegerValue(options.Count("urgent-order", 1, 64)),
        "Uplinks",
        UintegerValue(ordinary.GetNUplinks()));
    return options.Read("urgent-order", [&](const std::string&) {
        schedule->Build(ordinary.GetNNodes());
        return MakeRouting(options, schedule);
    });
}

void
SetQueueing(const Options& options, OrnHelper& helper)
{
    const std::string& control = options.Choice("flow-control", {"none", "hop-by-hop"});
    RequireFor(options, "tokens", control != "none", "--flow-control=hop-by-hop");
    RequireFor(options, "buffer-scope", options.Has("buffer"), "--buffer");
    helper.SetChannelAttribute("FlowControl", StringValue(control));
    helper.SetChannelAttribute("TokenBudget",
                               UintegerValue(options.Count("tokens", 1, UINT32_MAX)));
    const bool perNode = options.Choice("buffer-scope", {"node", "queue"}) == "node";
    for (const auto& [option, attribute] :
         {std::pair("buffer", perNode ? "NodeBuffer" : "QueueBuffer"),
          std::pair("ecn", "EcnThreshold")})
    {
        if (options.Has(option))
        {
            helper.SetChannelAttribute(attribute,
                                       UintegerValue(options.Count(option, 1, UINT32_MAX)));
        }
    }
    // Poisson arrivals make their own load.
    if (options.Has("load") && !options.Has("cdf"))
    {
        const double load = options.Number("load");
        if (load < 1e-9 || load > 1)
        {
            throw options.Error("load", "must be from 1e-9 to 1");
        }
        helper.SetChannelAttribute("SourceLoad", DoubleValue(load));
    }
}

} // namespace

void
AddFabricOptions(Options& options)
{
    options.Add(
        "preset",
        "a published system's settings: shoal, sirius, shale, rotornet, opera or hypercube");
    options.Add("timing", "eager, or strict: never before the planned slot", "eager");
    options.Add("flow-control", "none or hop-by-hop", "none");
    options.Add("tokens", "hop-by-hop: unacknowledged cells per link and bucket", "1");
    options.Add("buffer", "cells that a node or queue can hold; by default any number");
    options.Add("buffer-scope", "what --buffer limits: node or queue", "node");
    options.Add("ecn", "mark a cell that finds so many ahead of it in a queue; by default none");
    options.AddFlag("resequence", "put packets back in order at the receiver", true);
    options.Add("mtu", "the largest packet, in bytes", "1500");
    options.Add("node-delays", "a table of each node's delay to the switch: node,delay_s");
    options.Add("failures", "a table of failures: node,peer,down_s,up_s");
    options.Add("detection", "the time until all nodes know of a failure or a return", "1us");
    options.Add("urgent-order", "interleave EBS of this order, for small flows");
    options.Add("interleave", "slots of the main and of the urgent schedule in each round", "1:1");
    options.Add("urgent-size", "flows of fewer bytes take the urgent schedule or paths", "100kB");
    options.Add("threads", "threads that share a slot's work", "1");
}

void
ApplyPreset(Options& options)
{
    if (!options.Has("preset"))
    {
        return;
    }
    const OrnPreset preset = options.Read("preset", OrnFindPreset);
    const std::vector<std::pair<const char*, std::string>> defaults{
        {"schedule", preset.schedule},
        {"order", preset.order == 0 ? "" : std::to_string(preset.order)},
        {"uplinks", std::to_string(preset.uplinks)},
        {"routing", preset.routing},
        {"flow-control", preset.flowControl},
        {"rate", preset.rate},
        {"cell", std::to_string(preset.cell)},
        {"header", std::to_string(preset.header)},
        {"guard", preset.guard},
        {"slot", preset.slot},
        {"delay", preset.delay},
        {"urgent-size", preset.urgentSize}};
    for (const auto& [name, value] : defaults)
    {
        options.SetDefault(name, value);
    }
    if (!options.Has("flows") && !options.Has("cdf"))
    {
        options.SetDefault("size", preset.flowSize);
    }
}

Ptr<OrnRouting>
MakeDesign(Options& options, uint32_t nodesIfNotGiven)
{
    const OrnPreset* preset =
        options.Has("preset") ? &OrnFindPreset(options.Text("preset")) : nullptr;
    if (nodesIfNotGiven == 0)
    {
        nodesIfNotGiven = preset != nullptr ? preset->nodes : DEFAULT_NODES;
    }
    if (preset != nullptr && preset->hypercube)
    {
        const uint32_t nodes =
            options.Has("nodes") ? options.Count("nodes", 2, ORN_MAX_NODES) : nodesIfNotGiven;
        options.SetDefault("order", std::to_string(OrnGetHypercubeOrder(nodes)));
    }
    const Ptr<OrnSchedule> schedule = MakeSchedule(options, nodesIfNotGiven);
    // The schedule's own defaults become the options', so that the results record them.
    for (const auto& [option, attribute] :
         {std::pair("order", "Order"), std::pair("uplinks", "Uplinks")})
    {
        if (UintegerValue value;
            schedule->GetAttributeFailSafe(attribute, value) && value.Get() != 0)
        {
            options.SetDefault(option, std::to_string(value.Get()));
        }
    }
    return MakeRouting(options, schedule);
}

NetDeviceContainer
InstallFabric(const Options& options, const NodeContainer& nodes, Ptr<OrnRouting> routing)
{
    OrnHelper helper;
    ApplyLinkOptions(options, [&helper](const std::string& name, const AttributeValue& value) {
        helper.SetChannelAttribute(name, value);
    });
    if (options.Picoseconds("delay") > ORN_PS_PER_SECOND)
    {
        throw options.Error("delay", "may be at most 1s");
    }
    SetQueueing(options, helper);
    RequireFor(options, "detection", options.Has("failures"), "--failures");
    helper.SetChannelAttribute("Timing",
                               StringValue(options.Choice("timing", {"eager", "strict"})));
    helper.SetChannelAttribute("DetectionDelay",
                               TimeValue(PicoSeconds(options.Picoseconds("detection"))));
    helper.SetChannelAttribute("Threads", UintegerValue(options.Count("threads", 1, 1024)));
    helper.SetDeviceAttribute("Resequencing", BooleanValue(options.Flag("resequence")));
    helper.SetDeviceAttribute("Mtu", UintegerValue(options.Count("mtu", 576, UINT16_MAX)));
    const Ptr<OrnRouting> urgent = MakeUrgentDesign(options, routing->GetSchedule(), helper);
    NetDeviceContainer devices = helper.Install(nodes, routing, urgent);
    RequireFor(options,
               "urgent-size",
               OrnHelper::GetChannel(devices)->HasUrgentClass(),
               "--urgent-order or --routing=opera");
    // Past the streams of the workload generators.
    constexpr int64_t FABRIC_STREAM = 1000;
    OrnHelper::AssignStreams(devices, FABRIC_STREAM);
    if (options.Has("node-delays"))
    {
        OrnLoadNodeDelays(options.Text("node-delays"), devices);
    }
    if (options.Has("failures"))
    {
        OrnLoadFailures(options.Text("failures"), devices);
    }
    return devices;
}

} // namespace ns3::orncli
