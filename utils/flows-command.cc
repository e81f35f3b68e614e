// SPDX-License-Identifier: GPL-2.0-only

#include "command.h"
#include "options/attribute-options.h"
#include "options/design-options.h"
#include "options/link-options.h"
#include "options/workload-options.h"
#include "run-memory.h"

#include "ns3/orn-circuit-channel.h"
#include "ns3/orn-flow-file.h"
#include "ns3/orn-guarantee.h"

#include <iostream>

namespace ns3::orncli
{

namespace
{

void
DeclareFlowsOptions(Options& options)
{
    AddWorkloadOptions(options);
    AddDesignOptions(options);
    AddLinkOptions(options);
}

OrnWorkload
GenerateForDesign(Options& options, uint32_t nodes)
{
    if (options.Given("load") && !options.Has("cdf"))
    {
        throw options.Error("load", "paces a pattern as it runs, which a flow list cannot hold");
    }
    AdoptAttributes(options, OrnCircuitChannel::GetTypeId());
    WorkloadContext context;
    context.hosts = nodes != 0 ? nodes : DEFAULT_NODES;
    uint32_t uplinks = 1;
    // Any number of nodes will do for a list, so a schedule is built only where it matters.
    if (options.Given("schedule") || options.Given("radix") || options.Given("uplinks") ||
        HasAttributeWord(options, OrnSchedule::GetTypeId(), "Uplinks") ||
        options.Text("pattern") == "worst-case")
    {
        const Ptr<OrnSchedule> schedule = MakeSchedule(options, context.hosts);
        context.hosts = schedule->GetNNodes();
        uplinks = schedule->GetNUplinks();
        context.worstCase = [&options, schedule] {
            return OrnWorstPermutation(*MakeRouting(options, schedule));
        };
    }
    context.payloadBytesPerSecondPerHost = PayloadBytesPerSecond(options) * uplinks;
    context.admit = [](double flows, bool) { RequireMemory({0, 0, flows}); };
    return GenerateWorkload(options, context);
}

int
PrintFlows(Options& options)
{
    const auto nodes =
        static_cast<uint32_t>(options.Has("nodes") ? options.Count("nodes", 2, ORN_MAX_NODES) : 0);
    const std::optional<OrnWorkload> list = ReadFlowList(options, nodes);
    if (list)
    {
        OrnWriteFlows(std::cout, *list);
    }
    else
    {
        OrnWriteFlows(std::cout, GenerateForDesign(options, nodes));
    }
    return 0;
}

const Command g_flowsCommand("flows",
                             "generate a workload, or convert one, to CSV on standard output",
                             DeclareFlowsOptions,
                             PrintFlows);

} // namespace

} // namespace ns3::orncli
