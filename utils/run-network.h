// SPDX-License-Identifier: GPL-2.0-only

#ifndef ORN_RUN_NETWORK_H
#define ORN_RUN_NETWORK_H

#include "options/workload-options.h"
#include "ranks.h"

#include "ns3/orn-network-helper.h"

namespace ns3::orncli
{

/// The simulated network of a run.
struct RunNetwork : OrnNetwork
{
    uint64_t urgentBytes{0}; ///< smaller flows are marked as urgent
};

/// Declare the options of racks, packet networks and the hosts' network stacks.
void AddNetworkOptions(Options& options);

/// Refuse options that do not suit --network, and let it give the defaults of others.
void ApplyNetworkKind(Options& options);

/// @return the size of a rack; 1 without racks
uint32_t HostsPerNode(const Options& options);

/// @return what a generated workload needs to know of the hosts of a design
WorkloadContext DescribeHosts(const Options& options, Ptr<const OrnRouting> routing);

/// @param withIp false if no flow needs an IP stack
RunNetwork BuildNetwork(const Options& options,
                        Ptr<OrnRouting> routing,
                        const Ranks& ranks,
                        bool withIp);

} // namespace ns3::orncli

#endif // ORN_RUN_NETWORK_H
