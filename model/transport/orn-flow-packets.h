// SPDX-License-Identifier: GPL-2.0-only

#ifndef ORN_FLOW_PACKETS_H
#define ORN_FLOW_PACKETS_H

#include "ns3/ipv4-address.h"
#include "ns3/orn-flow-size-tag.h"
#include "ns3/socket.h"
#include "ns3/tag.h"

#include <optional>

// What the transports over IP share.

namespace ns3
{

/// Names the flow, by its index, to which a datagram or the start of a TCP stream belongs.
class OrnFlowTag : public Tag
{
  public:
    static TypeId GetTypeId();
    TypeId GetInstanceTypeId() const override;
    uint32_t GetSerializedSize() const override;
    void Serialize(TagBuffer buffer) const override;
    void Deserialize(TagBuffer buffer) override;
    void Print(std::ostream& out) const override;

    uint32_t flow{0};
    uint64_t offset{0}; ///< of a datagram's first byte
};

/// Remembers whether packets need their flows' sizes.
class OrnSizeTagging
{
  public:
    bool IsWanted()
    {
        if (!m_wanted)
        {
            m_wanted = OrnFlowSizeTag::IsRead();
        }
        return *m_wanted;
    }

  private:
    std::optional<bool> m_wanted; ///< looked up for the first packet, when the network stands
};

/// The type of service of urgent packets: low delay. Unlike a priority, it survives a router.
constexpr uint8_t ORN_URGENT_TOS = 0x10;

/// Mark a socket's packets as urgent, or not, and return the address to reach a host's port.
Address OrnAimSocket(Socket& socket, Ipv4Address host, uint16_t port, bool urgent);

} // namespace ns3

#endif // ORN_FLOW_PACKETS_H
