// SPDX-License-Identifier: GPL-2.0-only

#ifndef ORN_TRANSPORT_OPTIONS_H
#define ORN_TRANSPORT_OPTIONS_H

#include "options.h"

#include "ns3/orn-flow-helper.h"

namespace ns3::orncli
{

/// Declare transport, tcp and udp-rate.
void AddTransportOptions(Options& options);

/// Pass those options to the flows' helper.
void SetTransports(const Options& options, OrnFlowHelper& flows);

/// @return true if --transport names NDP
bool ChoosesNdp(const Options& options);

} // namespace ns3::orncli

#endif // ORN_TRANSPORT_OPTIONS_H
