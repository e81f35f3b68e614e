// SPDX-License-Identifier: GPL-2.0-only

#ifndef ORN_ECN_H
#define ORN_ECN_H

#include "ns3/packet.h"

namespace ns3
{

/**
 * Mark congestion in a packet whose transport understands it.
 * @param packet a packet that begins with its network header
 * @param protocol its EtherType; only IPv4 and IPv6 are marked
 */
void OrnMarkCongestion(Packet& packet, uint16_t protocol);

} // namespace ns3

#endif // ORN_ECN_H
