// SPDX-License-Identifier: GPL-2.0-only

#include "orn-passage.h"

namespace ns3
{

NS_OBJECT_ENSURE_REGISTERED(OrnPassageTag);

TypeId
OrnPassageTag::GetTypeId()
{
    static TypeId tid = TypeId("ns3::OrnPassageTag")
                            .SetParent<Tag>()
                            .SetGroupName("Orn")
                            .AddConstructor<OrnPassageTag>();
    return tid;
}

TypeId
OrnPassageTag::GetInstanceTypeId() const
{
    return GetTypeId();
}

uint32_t
OrnPassageTag::GetSerializedSize() const
{
    return sizeof(passage);
}

void
OrnPassageTag::Serialize(TagBuffer buffer) const
{
    buffer.Write(reinterpret_cast<const uint8_t*>(&passage), sizeof(passage));
}

void
OrnPassageTag::Deserialize(TagBuffer buffer)
{
    buffer.Read(reinterpret_cast<uint8_t*>(&passage), sizeof(passage));
}

void
OrnPassageTag::Print(std::ostream& out) const
{
    out << "left=" << passage.leftPs << " arrived=" << passage.arrivedPs;
}

void
OrnPassageTag::Stamp(Packet& packet) const
{
    OrnPassageTag earlier;
    packet.RemovePacketTag(earlier);
    packet.AddPacketTag(*this);
}

} // namespace ns3
