// SPDX-License-Identifier: GPL-2.0-only

#ifndef ORN_FABRIC_OPTIONS_H
#define ORN_FABRIC_OPTIONS_H

#include "options.h"

#include "ns3/net-device-container.h"
#include "ns3/node-container.h"
#include "ns3/orn-routing.h"

namespace ns3::orncli
{

/// Declare the options of a simulated fabric, beyond those of its design and its links.
void AddFabricOptions(Options& options);

/// Let the --ns3:: words, and then --preset, give the defaults of other options.
void ApplyPreset(Options& options);

/**
 * @param nodesIfNotGiven the node count unless an option gives one; 0 for that of the preset, or 64
 * @return the routing, built with its schedule
 */
Ptr<OrnRouting> MakeDesign(Options& options, uint32_t nodesIfNotGiven);

/// @return the devices of a fabric on the nodes, with its delays and failures
NetDeviceContainer InstallFabric(const Options& options,
                                 const NodeContainer& nodes,
                                 Ptr<OrnRouting> routing);

/// Refuse what InstallFabric() would, as far as that takes no nodes. Call it first.
void CheckFabric(const Options& options, Ptr<const OrnRouting> routing);

} // namespace ns3::orncli

#endif // ORN_FABRIC_OPTIONS_H
