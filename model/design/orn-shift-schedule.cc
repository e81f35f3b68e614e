// SPDX-License-Identifier: GPL-2.0-only

#include "orn-shift-schedule.h"

#include "orn-shift-cycle.h"

#include "ns3/orn-type-names.h"

namespace ns3
{

NS_OBJECT_ENSURE_REGISTERED(OrnShiftSchedule);
static const OrnAlias SHIFT_SCHEDULE_ALIAS("shifts", OrnShiftSchedule::GetTypeId());

TypeId
OrnShiftSchedule::GetTypeId()
{
    static TypeId tid = TypeId("ns3::OrnShiftSchedule")
                            .SetParent<OrnSchedule>()
                            .SetGroupName("Orn")
                            .AddConstructor<OrnShiftSchedule>();
    return tid;
}

uint32_t
OrnShiftSchedule::SetCycle(OrnShiftCycle cycle)
{
    m_cycle = std::make_shared<OrnShiftCycle>(std::move(cycle));
    return m_cycle->GetShifts().size();
}

uint32_t
OrnShiftSchedule::DoBuild()
{
    return SetCycle(OrnSearchShifts(GetNNodes(), GetNUplinks()));
}

std::string
OrnShiftSchedule::Describe() const
{
    if (!m_cycle)
    {
        return "searched shifts";
    }
    const uint32_t bases = GetRotationLength();
    return "searched shifts: " + (bases > 1 ? std::to_string(bases) + " bases times " : "") +
           "powers of " + std::to_string(m_cycle->GetRoot()) + " in " +
           m_cycle->GetRing().Describe();
}

OrnNodeId
OrnShiftSchedule::GetPeer(OrnNodeId node, OrnMatching matching) const
{
    return OrnNodeId(m_cycle->GetRing().Add(node, m_cycle->GetShifts()[matching]));
}

bool
OrnShiftSchedule::IsTranslationInvariant() const
{
    return true;
}

OrnNodeId
OrnShiftSchedule::Add(OrnNodeId a, OrnNodeId b) const
{
    return OrnNodeId(m_cycle->GetRing().Add(a, b));
}

OrnNodeId
OrnShiftSchedule::Subtract(OrnNodeId a, OrnNodeId b) const
{
    return OrnNodeId(m_cycle->GetRing().Subtract(a, b));
}

uint32_t
OrnShiftSchedule::GetRotationLength() const
{
    return m_cycle->GetShifts().size() / m_cycle->GetOrder();
}

OrnNodeId
OrnShiftSchedule::RotateNode(OrnNodeId node, uint32_t turns) const
{
    return OrnNodeId(m_cycle->Rotate(node, turns));
}

} // namespace ns3
