// SPDX-License-Identifier: GPL-2.0-only

#ifndef ORN_FLOW_KEY_H
#define ORN_FLOW_KEY_H

#include "ns3/packet.h"

#include <optional>

namespace ns3
{

/// What a packet's headers say of its flow.
struct OrnFlowKey
{
    uint64_t hash{0};  ///< of the addresses, the protocol, the ports and the tag; 0 if it is not IP
    bool opens{false}; ///< it is a SYN, so that whatever had these ports before is another flow
    std::optional<uint32_t> tag{}; ///< its FlowIdTag, which tells apart the flows of one socket
};

/// @param protocol the packet's EtherType
OrnFlowKey OrnReadFlowKey(const Packet& packet, uint16_t protocol);

} // namespace ns3

#endif // ORN_FLOW_KEY_H
