// SPDX-License-Identifier: GPL-2.0-only

#ifndef ORN_LINK_OPTIONS_H
#define ORN_LINK_OPTIONS_H

#include "options.h"

#include "ns3/orn-circuit-channel.h"

namespace ns3::orncli
{

/// Declare rate, cell, header, guard, slot and delay.
void AddLinkOptions(Options& options);

/// @return the length of a slot
int64_t SlotPicoseconds(const Options& options);

/// @return the cells that a link carries in a slot
uint32_t CellsPerSlot(const Options& options);

/// @return the payload that one uplink carries in a second
double PayloadBytesPerSecond(const Options& options);

/// @return a channel, with no devices, that does the sums and the checks
Ptr<OrnCircuitChannel> MakeBareChannel(const Options& options);

} // namespace ns3::orncli

#endif // ORN_LINK_OPTIONS_H
