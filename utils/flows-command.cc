// SPDX-License-Identifier: GPL-2.0-only

#include "command.h"
#include "options/attribute-options.h"
#include "options/collective-options.h"
#include "options/design-options.h"
#include "options/fabric-options.h"
#include "options/idle-settings.h"
#include "options/link-options.h"
#include "options/mix-options.h"
#include "options/topology-options.h"
#include "run-memory.h"
#include "run-network.h"
#include "run-workload.h"
#include "sweep/sweep-grid.h"

#include "ns3/orn-circuit-channel.h"
#include "ns3/orn-flow-file.h"
#include "ns3/orn-guarantee.h"
#include "ns3/orn-presets.h"

#include <iostream>

namespace ns3::orncli
{

namespace
{

void
DeclareFlowsOptions(Options& options)
{
    AddMixOptions(options);
    AddDesignOptions(options);
    AddLinkOptions(options);
    options.Add("preset", "draw the flows that 'orn run' would for a system: " + OrnListPresets());
    options.Add("hosts-per-node", "hosts behind each node; by default the nodes are the hosts");
    options.Add("host-rate", "the rate of each host's link [--rate]");
}

void
RefusePacing(const Options& options)
{
    if (options.Given("load") && !options.Has("cdf") && !options.Has("flows"))
    {
        throw options.Error("load", "paces a pattern as it runs, which a flow list cannot hold");
    }
}

/// @return the flows of 'orn run' with the same options
OrnWorkload
GenerateAsRun(const Options& options)
{
    std::vector<std::string> words = options.Ns3Words();
    for (const std::string& name : options.Names())
    {
        for (const std::string& value : options.All(name))
        {
            words.push_back("--" + name + "=" + value);
        }
    }
    Options run = OptionsOfRun();
    run.Parse(words);
    ApplyPreset(run);
    ApplyNetworkKind(run);
    RefusePacing(run);
    // A list needs no memory for sockets.
    run.SetDefault("transport", "cell");
    return MakeDesignAndWorkload(run).second;
}

/// Without a preset or racks, any number of nodes will do, so a schedule is built only if needed.
OrnWorkload
GenerateForNodes(Options& options)
{
    const auto nodes =
        static_cast<uint32_t>(options.Has("nodes") ? options.Count("nodes", 2, ORN_MAX_NODES) : 0);
    WorkloadContext context;
    context.hosts = nodes;
    if (nodes != 0 && options.Has("flows") && FollowsSchedule(options))
    {
        context.schedule = MakeSchedule(options, nodes);
    }
    std::optional<OrnWorkload> list = ReadFlowList(options, context);
    RefusePacing(options);
    if (list && !options.Has("workload"))
    {
        return MakeMix(options, {}, std::move(list));
    }
    AdoptAttributes(options, OrnCircuitChannel::GetTypeId());
    context.hosts = nodes != 0 ? nodes : list ? std::max(list->hosts, 2U) : DEFAULT_NODES;
    uint32_t uplinks = 1;
    if (options.Given("schedule") || options.Given("radix") || options.Given("uplinks") ||
        HasAttributeWord(options, OrnSchedule::GetTypeId(), "Uplinks") || DrawsWorstCase(options) ||
        FollowsSchedule(options))
    {
        const Ptr<OrnSchedule> schedule = MakeSchedule(options, context.hosts);
        context.hosts = schedule->GetNNodes();
        context.schedule = schedule;
        uplinks = schedule->GetNUplinks();
        context.worstCase = [&options, schedule] {
            return OrnWorstPermutation(*MakeRouting(options, schedule));
        };
    }
    context.payloadBytesPerSecondPerHost = PayloadBytesPerSecond(options) * uplinks;
    context.admit = [](double flows, bool atOnce) {
        RequireMemory({0, 0, flows, atOnce ? flows : 0});
    };
    return MakeMix(options, context, std::move(list));
}

int
PrintFlows(Options& options)
{
    const bool asRun = options.Has("preset") || options.Has("hosts-per-node") ||
                       options.Has("host-rate") || FindTopology(options);
    const OrnWorkload workload = asRun ? GenerateAsRun(options) : GenerateForNodes(options);
    WarnOfListSettings(options, workload.arrivalsEndPs > 0);
    OrnWriteFlows(std::cout, workload);
    return 0;
}

const Command g_flowsCommand("flows",
                             "generate a workload, or convert one, to CSV on standard output",
                             DeclareFlowsOptions,
                             PrintFlows);

} // namespace

} // namespace ns3::orncli
