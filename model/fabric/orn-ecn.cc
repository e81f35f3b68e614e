// SPDX-License-Identifier: GPL-2.0-only

#include "orn-ecn.h"

#include "ns3/ipv4-header.h"
#include "ns3/ipv6-header.h"
#include "ns3/node.h"
#include "ns3/orn-compat.h"

namespace ns3
{

namespace
{

template <typename IpHeader>
void
MarkIpHeader(Packet& packet)
{
    IpHeader header;
    packet.RemoveHeader(header);
    if (header.GetEcn() != IpHeader::ECN_NotECT)
    {
        header.SetEcn(IpHeader::ECN_CE);
    }
    if constexpr (std::is_same_v<IpHeader, Ipv4Header>)
    {
        if (Node::ChecksumEnabled())
        {
            header.EnableChecksum();
        }
    }
    packet.AddHeader(header);
}

} // namespace

void
OrnMarkCongestion(Packet& packet, uint16_t protocol)
{
    if (protocol == ORN_ETHERTYPE_IPV4)
    {
        MarkIpHeader<Ipv4Header>(packet);
    }
    else if (protocol == ORN_ETHERTYPE_IPV6)
    {
        MarkIpHeader<Ipv6Header>(packet);
    }
}

} // namespace ns3
