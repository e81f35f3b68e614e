// SPDX-License-Identifier: GPL-2.0-only

#include "orn-flow-key.h"

#include "ns3/flow-id-tag.h"
#include "ns3/hash.h"
#include "ns3/orn-compat.h"
#include "ns3/orn-routing.h"

#include <algorithm>
#include <array>

namespace ns3
{

OrnFlowKey
OrnReadFlowKey(const Packet& packet, uint16_t protocol)
{
    constexpr uint8_t TCP = 6;
    constexpr uint8_t UDP = 17;
    constexpr size_t TCP_FLAGS = 13;
    constexpr uint8_t SYN = 2;
    const bool ipv4 = protocol == ORN_ETHERTYPE_IPV4;
    if (!ipv4 && protocol != ORN_ETHERTYPE_IPV6)
    {
        return {};
    }
    // ns-3's header classes would need a copy of the packet, and check what is of no concern here.
    std::array<uint8_t, 60 + TCP_FLAGS + 1> bytes{};
    packet.CopyData(bytes.data(), bytes.size());
    const uint8_t transport = bytes[ipv4 ? 9 : 6];
    const bool fragment = ipv4 && ((bytes[6] & 0x3f) | bytes[7]) != 0;
    const bool hasPorts = !fragment && (transport == TCP || transport == UDP);
    const size_t ports = ipv4 ? size_t{4} * (bytes[0] & 0xf) : 40;
    std::array<char, 1 + 4 + 32> key{static_cast<char>(transport)};
    std::copy_n(&bytes[ports], hasPorts ? 4 : 0, &key[1]);
    std::copy_n(&bytes[ipv4 ? 12 : 8], ipv4 ? 8 : 32, &key[5]);
    OrnFlowKey found{Hash64(key.data(), key.size()),
                     hasPorts && transport == TCP && (bytes[ports + TCP_FLAGS] & SYN) != 0};
    if (FlowIdTag tag; packet.PeekPacketTag(tag))
    {
        found.tag = tag.GetFlowId();
        found.hash = OrnMix(found.hash + tag.GetFlowId());
    }
    return found;
}

} // namespace ns3
