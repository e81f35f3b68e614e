// SPDX-License-Identifier: GPL-2.0-only

#include "orn-timed-paths.h"

#include "../../design/orn-waypoints.h"

namespace ns3
{

OrnTimedPaths::OrnTimedPaths(const OrnPlan& plan)
    : m_plan(plan),
      m_routing(dynamic_cast<const OrnTimedRouting&>(*plan.routing)),
      m_lasts(plan.matchings, 1)
{
    const OrnSchedule& schedule = plan.schedule;
    for (uint32_t link = 0; link < plan.matchings; ++link)
    {
        uint32_t& slots = m_lasts[link];
        while (slots < schedule.GetPeriod() && !schedule.Reconfigures(schedule.GetMatching(
                                                   OrnStep(link + uint64_t{slots} * plan.uplinks))))
        {
            ++slots;
        }
    }
}

OrnWaypoint
OrnTimedPaths::Locate(const OrnArrival& arrival, const OrnCell& cell) const
{
    OrnWaypoint point = OrnLocate(arrival, cell);
    const uint64_t later = (arrival.slot + 1) * arrival.ticksPerSlot - 1 - arrival.tick;
    point.hopsLeft = 1 + later / m_plan.hopTicks;
    point.flowBytes = OrnUnpackFlowSize(cell.choice);
    return point;
}

OrnTimedPaths::Hop
OrnTimedPaths::Ask(const OrnArrival& arrival, const OrnWaypoint& point) const
{
    const OrnSchedule& schedule = m_plan.schedule;
    const OrnStep step = m_routing.GetCheckedHop(point, m_plan.timing);
    const OrnMatching link = m_plan.circuits[schedule.GetMatching(step)];
    // A queue is served when its circuit is next up, whichever turn the routing meant.
    const OrnStep now = schedule.GetStep(arrival.slot, OrnPort(step % m_plan.uplinks));
    const OrnMatching present = schedule.GetMatching(now);
    const bool up = m_plan.circuits[present] == link;
    const uint64_t ticks = uint64_t{m_lasts[up ? present : link]} * arrival.ticksPerSlot;
    const uint64_t gone = m_plan.darkTicks + (up ? arrival.tick % arrival.ticksPerSlot : 0);
    const OrnOutages& known = m_plan.faults.GetKnown();
    const bool cut = !known.IsEmpty() && known.IsCut(point.at, schedule.GetPeer(point.at, link));
    return {link,
            schedule.GetSlot(step),
            up,
            cut || ticks <= gone
                ? 0
                : static_cast<uint32_t>(std::min<uint64_t>(ticks - gone, UINT32_MAX))};
}

OrnTimedPaths::Hop
OrnTimedPaths::Prefer(const OrnArrival& arrival, const OrnCell& cell) const
{
    return Ask(arrival, Locate(arrival, cell));
}

OrnMatching
OrnTimedPaths::Choose(const OrnArrival& arrival, const OrnCell& cell) const
{
    // Where all these are full the fabric is overloaded, and looking further only costs time.
    constexpr uint32_t MOST_TRIES = 32;
    if (cell.hops >= OrnTimedRouting::MOST_HOPS)
    {
        return m_plan.circuits[m_plan.schedule.GetDirectHop(OrnNodeId(cell.at),
                                                            OrnNodeId(cell.dst),
                                                            OrnMatching(cell.link))];
    }
    OrnWaypoint point = Locate(arrival, cell);
    const Hop first = Ask(arrival, point);
    Hop hop = first;
    for (uint32_t tries = 1; arrival.GetQueueLength(point.at, hop.link) >= hop.room; ++tries)
    {
        point.slot = OrnSlot(hop.slot + 1);
        point.elapsed = 0;
        point.hopsLeft = m_plan.timing.hopsPerSlot;
        if (tries == MOST_TRIES || point.slot >= arrival.slot + m_plan.schedule.GetPeriod())
        {
            return first.link;
        }
        hop = Ask(arrival, point);
    }
    return hop.link;
}

} // namespace ns3
