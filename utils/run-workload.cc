// SPDX-License-Identifier: GPL-2.0-only

#include "run-workload.h"

#include "options/collective-options.h"
#include "options/fabric-options.h"
#include "options/mix-options.h"
#include "run-network.h"

#include "ns3/orn-direct-routing.h"

#include <iostream>

namespace ns3::orncli
{

namespace
{

/// @return a design for the hosts of a list, or of the design's usual size if they are too few
Ptr<OrnRouting>
MakeDesignForList(Options& options, const OrnWorkload& list)
{
    const uint32_t size = HostsPerNode(options);
    const uint32_t nodes = std::max((list.hosts + size - 1) / size, 2U);
    try
    {
        return MakeDesign(options, nodes);
    }
    catch (const OrnError& error)
    {
        Ptr<OrnRouting> usual;
        try
        {
            usual = MakeDesign(options, 0);
        }
        catch (const OrnError&)
        {
            throw error;
        }
        if (usual->GetSchedule().GetNNodes() < nodes)
        {
            throw;
        }
        std::cerr << "orn: the design does not suit the " << nodes
                  << " nodes that the flows need, so it has " << usual->GetSchedule().GetNNodes()
                  << "; --nodes chooses another size\n";
        return usual;
    }
}

} // namespace

MemoryNeed
NeedOfNetwork(const Options& options, uint32_t nodes, bool withIp)
{
    const bool racks = options.Has("hosts-per-node");
    return {1.0 * nodes,
            withIp ? nodes * (racks ? 1.0 + HostsPerNode(options) : 1.0) : 0.0,
            0,
            0,
            options.Text("transport")};
}

std::pair<Ptr<OrnRouting>, OrnWorkload>
MakeDesignAndWorkload(Options& options)
{
    // Other workloads, and presets, keep the routing that they expect.
    if (FollowsSchedule(options) && !options.Has("workload") && !options.Has("preset"))
    {
        options.SetDefault("routing", "direct");
    }
    const bool sized = options.Has("nodes") || options.Has("radix") ||
                       options.Text("schedule").rfind("file:", 0) == 0;
    Ptr<OrnRouting> routing = sized ? MakeDesign(options, 0) : nullptr;
    WorkloadContext hosts = sized ? DescribeHosts(options, routing) : WorkloadContext();
    hosts.schedule = sized ? &routing->GetSchedule() : nullptr;
    std::optional<OrnWorkload> list = ReadFlowList(options, hosts);
    if (!sized)
    {
        routing = list ? MakeDesignForList(options, *list) : MakeDesign(options, 0);
    }
    if (options.Text("network") != "packet")
    {
        CheckFabric(options, routing);
        if (FollowsSchedule(options) && !DynamicCast<OrnDirectRouting>(routing))
        {
            options.Warn("--algorithm=schedule",
                         "is routed by " + options.Text("routing") +
                             ", which need not take its single hops; --routing=direct does");
        }
    }
    hosts = DescribeHosts(options, routing);
    hosts.schedule = &routing->GetSchedule();
    hosts.admit = [&](double flows, bool atOnce) {
        const std::string& transport = options.Text("transport");
        MemoryNeed need = NeedOfNetwork(options,
                                        routing->GetSchedule().GetNNodes(),
                                        transport == "tcp" || transport == "udp");
        need.flows = flows;
        need.flowsAtOnce = atOnce ? flows / options.Number("ranks") : 0;
        RequireMemory(need);
    };
    return {routing, MakeMix(options, hosts, std::move(list))};
}

} // namespace ns3::orncli
