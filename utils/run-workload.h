// SPDX-License-Identifier: GPL-2.0-only

#ifndef ORN_RUN_WORKLOAD_H
#define ORN_RUN_WORKLOAD_H

#include "options/options.h"
#include "run-memory.h"

#include "ns3/orn-flow.h"
#include "ns3/orn-routing.h"

namespace ns3::orncli
{

/// @param withIp whether the nodes get IP stacks, as racks always do
MemoryNeed NeedOfNetwork(const Options& options, uint32_t nodes, bool withIp);

/// The design and the flows decide each other's size, so they are made together.
std::pair<Ptr<OrnRouting>, OrnWorkload> MakeDesignAndWorkload(Options& options);

} // namespace ns3::orncli

#endif // ORN_RUN_WORKLOAD_H
