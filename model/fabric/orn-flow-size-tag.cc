// SPDX-License-Identifier: GPL-2.0-only

#include "orn-flow-size-tag.h"

#include "orn-circuit-channel.h"

#include "ns3/channel-list.h"

#include <algorithm>

namespace ns3
{

NS_OBJECT_ENSURE_REGISTERED(OrnFlowSizeTag);

TypeId
OrnFlowSizeTag::GetTypeId()
{
    static TypeId tid = TypeId("ns3::OrnFlowSizeTag")
                            .SetParent<Tag>()
                            .SetGroupName("Orn")
                            .AddConstructor<OrnFlowSizeTag>();
    return tid;
}

OrnFlowSizeTag::OrnFlowSizeTag(uint64_t bytes)
    : m_bytes(bytes)
{
}

uint64_t
OrnFlowSizeTag::GetBytes() const
{
    return m_bytes;
}

bool
OrnFlowSizeTag::IsRead()
{
    return std::any_of(ChannelList::Begin(), ChannelList::End(), [](const Ptr<Channel>& channel) {
        const auto fabric = DynamicCast<OrnCircuitChannel>(channel);
        return fabric && fabric->GetNDevices() != 0 && fabric->GetRouting()->GetTraits().timed;
    });
}

TypeId
OrnFlowSizeTag::GetInstanceTypeId() const
{
    return GetTypeId();
}

uint32_t
OrnFlowSizeTag::GetSerializedSize() const
{
    return sizeof(m_bytes);
}

void
OrnFlowSizeTag::Serialize(TagBuffer buffer) const
{
    buffer.WriteU64(m_bytes);
}

void
OrnFlowSizeTag::Deserialize(TagBuffer buffer)
{
    m_bytes = buffer.ReadU64();
}

void
OrnFlowSizeTag::Print(std::ostream& out) const
{
    out << "bytes=" << m_bytes;
}

} // namespace ns3
