// SPDX-License-Identifier: GPL-2.0-only

#include "orn-valiant-paths.h"

#include "ns3/orn-vlb-routing.h"

#include <typeinfo>
#include <utility>

namespace ns3
{

bool
OrnValiantPaths::Serves(const OrnPlan& plan)
{
    const auto* vlb = dynamic_cast<const OrnVlbRouting*>(PeekPointer(plan.routing));
    return vlb != nullptr && typeid(*vlb) == typeid(OrnVlbRouting) && !vlb->StartsEarly() &&
           !plan.urgent && !plan.strict && vlb->IsTranslationInvariant() &&
           vlb->GetSemiPaths().GetNLanes() == 1;
}

OrnValiantPaths::OrnValiantPaths(const OrnPlan& plan)
    : m_plan(plan),
      m_semiPaths(dynamic_cast<const OrnVlbRouting&>(*plan.routing).GetSemiPaths()),
      m_list(plan.schedule),
      m_known(size_t{2} * plan.schedule.GetNNodes())
{
}

size_t
OrnValiantPaths::List(OrnSlot slot,
                      OrnCell* cells,
                      const OrnNodeId* vias,
                      size_t count,
                      OrnMatching* links)
{
    const OrnSchedule& schedule = m_semiPaths;
    const OrnStep first = schedule.GetStep(slot);
    const OrnStep second = schedule.GetSemiPathEnd(first);
    // Nothing obliges a user's schedule to end later semi-paths later.
    if (second < std::exchange(m_lastSecond, second))
    {
        m_known = OrnZeroedArray<SemiPath>(size_t{2} * schedule.GetNNodes());
    }
    m_wanted.resize(2 * count, boost::container::default_init);
    uint32_t* wanted = m_wanted.data();
    const SemiPath* known = m_known.Data();
    for (size_t i = 0; i < count; ++i)
    {
        wanted[2 * i] = 2 * schedule.Subtract(vias[i], OrnNodeId(cells[i].src));
        wanted[2 * i + 1] = 2 * schedule.Subtract(OrnNodeId(cells[i].dst), vias[i]) + 1;
        __builtin_prefetch(&known[wanted[2 * i]]);
        __builtin_prefetch(&known[wanted[2 * i + 1]]);
    }
    size_t listed = 0;
    for (size_t i = 0; i < count; ++i)
    {
        const SemiPath& out = known[wanted[2 * i]];
        const SemiPath& back = known[wanted[2 * i + 1]];
        if (first >= out.end)
        {
            Compute(wanted[2 * i], first);
        }
        if (second >= back.end)
        {
            Compute(wanted[2 * i + 1], second);
        }
        if (m_list.Fits(out.bits + back.bits))
        {
            const uint64_t both = out.links | static_cast<uint64_t>(back.links) << out.bits;
            NS_ASSERT_MSG(IsRouted(slot, cells[i], vias[i], both), "a kept semi-path is stale");
            links[i] = m_plan.circuits[m_list.Store(both, cells[i])];
            ++listed;
        }
    }
    return listed;
}

void
OrnValiantPaths::Compute(size_t index, OrnStep start)
{
    OrnPath path;
    m_semiPaths.AppendSemiPath(OrnNodeId(0), OrnNodeId(index / 2), start, path);
    const OrnLinkList::Packed packed = m_list.Pack(path, 0);
    const OrnStep last = path.empty() ? start : m_semiPaths.GetLastStart(start, path.front());
    m_known[index] = {last + 1,
                      packed.links & ((1ULL << 56) - 1),
                      static_cast<uint8_t>(packed.bits <= 56 ? packed.bits : 255)};
}

/// @return true if the routing itself gives a cell these links
bool
OrnValiantPaths::IsRouted(OrnSlot slot, const OrnCell& cell, OrnNodeId via, uint64_t links) const
{
    const OrnPath path =
        m_plan.routing->GetPath(OrnNodeId(cell.src), OrnNodeId(cell.dst), slot, via);
    return m_list.Pack(path, 0).links == links;
}

} // namespace ns3
