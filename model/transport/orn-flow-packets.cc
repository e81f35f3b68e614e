// SPDX-License-Identifier: GPL-2.0-only

#include "orn-flow-packets.h"

#include "ns3/inet-socket-address.h"
#include "ns3/orn-compat.h"

namespace ns3
{

NS_OBJECT_ENSURE_REGISTERED(OrnFlowTag);

TypeId
OrnFlowTag::GetTypeId()
{
    static TypeId tid =
        TypeId("ns3::OrnFlowTag").SetParent<Tag>().SetGroupName("Orn").AddConstructor<OrnFlowTag>();
    return tid;
}

TypeId
OrnFlowTag::GetInstanceTypeId() const
{
    return GetTypeId();
}

uint32_t
OrnFlowTag::GetSerializedSize() const
{
    return sizeof(flow) + sizeof(offset);
}

void
OrnFlowTag::Serialize(TagBuffer buffer) const
{
    buffer.WriteU32(flow);
    buffer.WriteU64(offset);
}

void
OrnFlowTag::Deserialize(TagBuffer buffer)
{
    flow = buffer.ReadU32();
    offset = buffer.ReadU64();
}

void
OrnFlowTag::Print(std::ostream& out) const
{
    out << "flow=" << flow << " offset=" << offset;
}

Address
OrnAimSocket(Socket& socket, Ipv4Address host, uint16_t port, bool urgent)
{
    const uint8_t tos = urgent ? ORN_URGENT_TOS : 0;
    InetSocketAddress address(host, port);
    socket.SetIpTos(tos);
    OrnSetAddressTos(address, tos, 0);
    return address;
}

} // namespace ns3
