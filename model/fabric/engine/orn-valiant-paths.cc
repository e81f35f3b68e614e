// SPDX-License-Identifier: GPL-2.0-only

#include "orn-valiant-paths.h"

#include "ns3/orn-vlb-routing.h"

#include <typeinfo>

namespace ns3
{

bool
OrnValiantPaths::Serves(const OrnPlan& plan)
{
    const OrnRouting& routing = *plan.routing;
    return typeid(routing) == typeid(OrnVlbRouting) && !plan.strict &&
           routing.IsTranslationInvariant() && plan.schedule.GetNLanes() == 1;
}

OrnValiantPaths::OrnValiantPaths(const OrnPlan& plan)
    : m_schedule(plan.schedule),
      m_list(plan.schedule),
      m_known(size_t{2} * plan.schedule.GetNNodes())
{
}

void
OrnValiantPaths::SetStart(OrnSlot slot)
{
    const OrnStep first = m_schedule.GetStep(slot);
    const OrnStep second = m_schedule.GetSemiPathEnd(first);
    if (second < m_starts[1])
    {
        // Nothing obliges a user's schedule to end later semi-paths later.
        m_known = OrnZeroedArray<SemiPath>(size_t{2} * m_schedule.GetNNodes());
    }
    m_starts = {first, second};
}

OrnValiantPaths::SemiPath
OrnValiantPaths::Compute(OrnNodeId difference, OrnStep start) const
{
    OrnPath path;
    m_schedule.AppendSemiPath(OrnNodeId(0), difference, start, path);
    const OrnLinkList::Packed packed = m_list.Pack(path, 0);
    const OrnStep last = path.empty() ? start : m_schedule.GetLastStart(start, path.front());
    return {last + 1,
            packed.links & ((1ULL << 56) - 1),
            static_cast<uint8_t>(packed.bits <= 56 ? packed.bits : 255)};
}

} // namespace ns3
