// SPDX-License-Identifier: GPL-2.0-only

#include "fabric-options.h"

#include "attribute-options.h"
#include "design-options.h"
#include "link-options.h"
#include "topology-options.h"
#include "transport-options.h"
#include "workload-options.h"

#include "ns3/orn-ebs-schedule.h"
#include "ns3/orn-fabric-files.h"
#include "ns3/orn-flow-control.h"
#include "ns3/orn-helper.h"
#include "ns3/orn-net-device.h"
#include "ns3/orn-type-names.h"
#include "ns3/orn-units.h"
#include "ns3/uinteger.h"

#include <cstring>
#include <unistd.h>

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
MakeUrgentDesign(const Options& options, const OrnSchedule& ordinary)
{
    RequireFor(options, "interleave", options.Has("urgent-order"), "--urgent-order");
    if (!options.Has("urgent-order"))
    {
        return nullptr;
    }
    const auto schedule = CreateObjectWithAttributes<OrnEbsSchedule>(
        "Order",
        UintegerValue(options.Count("urgent-order", 1, 64)),
        "Uplinks",
        UintegerValue(ordinary.GetNUplinks()));
    return options.Read("urgent-order", [&](const std::string&) {
        schedule->Build(ordinary.GetNNodes());
        return MakeRouting(options, schedule, false);
    });
}

void
CheckFabricOptions(const Options& options)
{
    if (options.Picoseconds("delay") > ORN_PS_PER_SECOND)
    {
        throw options.Error("delay", "may be at most 1s");
    }
    const std::string control = options.Read("flow-control", [](const std::string& text) {
        return OrnGetAlias(OrnFindType(OrnFlowControl::GetTypeId(), text).GetTypeId());
    });
    RequireFor(options, "tokens", control != "none", "--flow-control=hop-by-hop");
    RequireFor(options, "buffer-scope", options.Has("buffer"), "--buffer");
    options.Choice("buffer-scope", {"node", "queue"});
    RequireFor(options, "detection", options.Has("failures"), "--failures");
}

std::string
DefaultInterleave()
{
    return AttributeDefault(OrnCircuitChannel::GetTypeId(), "OrdinarySlots") + ":" +
           AttributeDefault(OrnCircuitChannel::GetTypeId(), "UrgentSlots");
}

} // namespace

void
AddFabricOptions(Options& options)
{
    options.Add("preset", "the settings of a design or a published system: " + OrnListPresets());
    AddAttributeOptions(options, {"timing", "flow-control", "queue", "tokens", "buffer"});
    options.Add("buffer-scope", "what --buffer limits: node or queue", "node");
    AddAttributeOptions(options, {"ecn", "resequence", "mtu"});
    options.Add("node-delays", "a table of each node's delay to the switch: node,delay_s");
    options.Add("failures", "a table of failures: node,peer,down_s,up_s");
    AddAttributeOptions(options, {"detection"});
    options.Add("urgent-order", "interleave EBS of this order, for small flows");
    options.Add("interleave",
                "slots of the main and of the urgent schedule in each round",
                DefaultInterleave());
    options.Add("urgent-size", "flows of fewer bytes take the urgent schedule or paths", "100kB");
    AddAttributeOptions(options, {"threads"});
}

void
ApplyPreset(Options& options)
{
    for (const char* type : {"ns3::OrnCircuitChannel",
                             "ns3::OrnNetDevice",
                             "ns3::OrnCircuitAnnouncer",
                             "ns3::OrnTcpTransport",
                             "ns3::OrnUdpTransport",
                             "ns3::OrnNdpTransport",
                             "ns3::TcpL4Protocol"})
    {
        AdoptAttributes(options, TypeId::LookupByName(type));
    }
    options.SetDefault("interleave", DefaultInterleave());
    ImplyPreset(options);
    if (!options.Has("preset"))
    {
        return;
    }
    const OrnPreset preset =
        options.Read("preset", [](const std::string& name) { return OrnFindPreset(name); });
    options.SetDefault("schedule", preset.schedule);
    options.SetDefault("routing", preset.routing);
    options.SetDefault("urgent-size", preset.urgentSize);
    SetAttributeDefaults(options, OrnCircuitChannel::GetTypeId(), preset);
    if (!preset.transport.empty())
    {
        options.SetDefault("transport", preset.transport);
    }
    if (preset.ndpQueue != 0)
    {
        options.SetDefault("ndp-queue", std::to_string(preset.ndpQueue));
    }
    if (preset.hostsPerNode != 0)
    {
        options.SetDefault("hosts-per-node", std::to_string(preset.hostsPerNode));
        options.SetDefault("host-delay", preset.hostDelay);
    }
    ApplyTopology(options);
    if (!preset.load.empty() && !options.Has("flows") && !options.Has("pattern") &&
        !options.Has("size"))
    {
        options.SetDefault("cdf", HEAVY_TAILED_SIZES);
    }
    if (!preset.load.empty() && options.Has("cdf"))
    {
        options.SetDefault("load", preset.load);
        options.SetDefault("duration", preset.duration);
    }
    if (!options.Has("flows") && !options.Has("cdf"))
    {
        options.SetDefault("size", preset.flowSize);
    }
}

Ptr<OrnRouting>
MakeDesign(Options& options, uint32_t nodesIfNotGiven)
{
    if (options.Has("preset"))
    {
        const OrnPreset preset = OrnFindPreset(
            options.Text("preset"),
            options.Has("nodes") ? options.Count("nodes", 2, ORN_MAX_NODES) : nodesIfNotGiven);
        SetAttributeDefaults(options, OrnSchedule::GetTypeId(), preset);
        nodesIfNotGiven = preset.nodes;
    }
    const Ptr<OrnSchedule> schedule =
        MakeSchedule(options, nodesIfNotGiven != 0 ? nodesIfNotGiven : DEFAULT_NODES);
    // The schedule's own defaults become the options', so that the results record them.
    for (const char* option : {"order", "uplinks"})
    {
        if (UintegerValue value;
            schedule->GetAttributeFailSafe(AttributeOfOption(option), value) && value.Get() != 0)
        {
            options.SetDefault(option, std::to_string(value.Get()));
        }
    }
    return MakeRouting(options, schedule);
}

void
CheckFabric(const Options& options, Ptr<const OrnRouting> routing)
{
    CheckFabricOptions(options);
    const Ptr<OrnCircuitChannel> channel = MakeBareChannel(options);
    channel->Check(routing);
    if (const Ptr<OrnRouting> urgent = MakeUrgentDesign(options, routing->GetSchedule()))
    {
        channel->Check(urgent);
    }
    SetAttributes(options, OrnNetDevice::GetTypeId(), [](const auto&, const auto&) {});
    options.Bytes("urgent-size");
    for (const char* name : {"node-delays", "failures"})
    {
        if (options.Has(name) && options.Text(name) != "-" &&
            access(options.Text(name).c_str(), R_OK) != 0)
        {
            throw options.Error(name, "cannot open the file: ", std::strerror(errno));
        }
    }
}

NetDeviceContainer
InstallFabric(const Options& options, const NodeContainer& nodes, Ptr<OrnRouting> routing)
{
    const Ptr<OrnRouting> urgent = MakeUrgentDesign(options, routing->GetSchedule());
    OrnHelper helper;
    SetAttributes(options,
                  OrnCircuitChannel::GetTypeId(),
                  [&helper](const std::string& name, const AttributeValue& value) {
                      helper.SetChannelAttribute(name, value);
                  });
    SetAttributes(options,
                  OrnNetDevice::GetTypeId(),
                  [&helper](const std::string& name, const AttributeValue& value) {
                      helper.SetDeviceAttribute(name, value);
                  });
    NetDeviceContainer devices = helper.Install(nodes, routing, urgent);
    RequireFor(options,
               "urgent-size",
               OrnHelper::GetChannel(devices)->HasUrgentClass() ||
                   (routing->GetTraits().rotorLb && ChoosesNdp(options)),
               "--urgent-order, --urgent-hop-price, --routing=opera, or NDP beside RotorLB");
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
