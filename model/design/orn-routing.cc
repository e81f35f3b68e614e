// SPDX-License-Identifier: GPL-2.0-only

#include "orn-routing.h"

#include "../base/orn-log.h"

#include "ns3/orn-error.h"

namespace ns3
{

NS_OBJECT_ENSURE_REGISTERED(OrnRouting);

TypeId
OrnRouting::GetTypeId()
{
    static TypeId tid = TypeId("ns3::OrnRouting").SetParent<Object>().SetGroupName("Orn");
    return tid;
}

void
OrnRouting::Build(Ptr<const OrnSchedule> schedule)
{
    NS_LOG_INFO("building " << GetInstanceTypeId().GetName() << " on " << schedule->Describe());
    m_schedule = schedule;
    DoBuild();
}

void
OrnRouting::DoBuild()
{
}

OrnRouting::Style
OrnRouting::GetStyle() const
{
    return Style::SOURCE_ROUTED;
}

OrnRouting::Traits
OrnRouting::GetTraits() const
{
    const Style style = GetStyle();
    return {style == Style::SOURCE_ROUTED,
            style == Style::SPRAYED,
            style == Style::ROTOR || style == Style::EXPANDER,
            style == Style::EXPANDER,
            style == Style::TIMED};
}

bool
OrnRouting::IsOblivious() const
{
    return true;
}

bool
OrnRouting::IsUniform() const
{
    return true;
}

uint64_t
OrnRouting::GetWeight(OrnNodeId /* src */,
                      OrnNodeId /* dst */,
                      OrnSlot /* start */,
                      uint32_t /* choice */) const
{
    return 1;
}

bool
OrnRouting::IsTranslationInvariant() const
{
    return false;
}

uint32_t
OrnRouting::CountEvenStarts(OrnSlot /* slot */) const
{
    return 1;
}

Ptr<const OrnRouting>
OrnRouting::GetUrgentRouting() const
{
    return nullptr;
}

uint32_t
OrnRouting::Draw(OrnNodeId src, OrnNodeId dst, OrnSlot start, uint64_t random) const
{
    const uint32_t count = CountPaths(src, dst, start);
    if (IsUniform())
    {
        return OrnBelow(random, count);
    }
    uint64_t total = 0;
    for (uint32_t choice = 0; choice < count; ++choice)
    {
        total += GetWeight(src, dst, start, choice);
    }
    uint64_t rest = (static_cast<__uint128_t>(random) * total) >> 64;
    uint32_t choice = 0;
    for (uint64_t weight = 0; rest >= (weight = GetWeight(src, dst, start, choice)); ++choice)
    {
        rest -= weight;
    }
    return choice;
}

void
OrnRouting::Forward(const OrnArrival& /* arrival */,
                    const OrnCell* /* cells */,
                    size_t /* count */,
                    OrnMatching* /* next */) const
{
    throw OrnError(GetInstanceTypeId().GetName(), " is not source routed and must define Forward");
}

} // namespace ns3
