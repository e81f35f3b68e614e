// SPDX-License-Identifier: GPL-2.0-only

#include "orn-timetable.h"

#include "ns3/orn-error.h"

namespace ns3
{

namespace
{

/// Queues cost address space even while they cost no memory.
constexpr uint64_t MAX_LINK_QUEUES = 1ULL << 30;

bool
FindIdlePort(const OrnSchedule& schedule)
{
    const uint32_t nodes = schedule.IsTranslationInvariant() ? 1 : schedule.GetNNodes();
    for (uint32_t matching = 0; matching < schedule.GetNMatchings(); ++matching)
    {
        for (uint32_t node = 0; node < nodes; ++node)
        {
            if (schedule.GetPeer(OrnNodeId(node), OrnMatching(matching)) == node)
            {
                return true;
            }
        }
    }
    return false;
}

} // namespace

OrnTimetable::OrnTimetable(const OrnSchedule& schedule, const OrnClock& slots)
    : schedule(schedule),
      clock(slots),
      matchings(schedule.GetNMatchings()),
      uplinks(schedule.GetNUplinks())
{
    if (uint64_t{schedule.GetNNodes()} * matchings > MAX_LINK_QUEUES || matchings > UINT16_MAX)
    {
        throw OrnError(schedule.GetNNodes(),
                       " nodes with ",
                       matchings,
                       " matchings are more than the ",
                       MAX_LINK_QUEUES,
                       " queues or ",
                       UINT16_MAX,
                       " matchings that can be simulated; use a higher order or fewer nodes");
    }
    if (uint64_t{schedule.GetNNodes()} * schedule.GetNLanes() > ORN_MAX_CHOICES)
    {
        throw OrnError("nodes times uplinks may be at most ",
                       ORN_MAX_CHOICES,
                       " unless the uplinks divide the length of every phase");
    }
    hasIdlePorts = FindIdlePort(schedule);
    for (uint32_t matching = 0; matching < matchings; ++matching)
    {
        uint32_t circuit = matching;
        for (uint32_t back = 0; back < matchings && !schedule.Reconfigures(OrnMatching(circuit));
             ++back)
        {
            circuit = (circuit + matchings - uplinks) % matchings;
            staggered = true;
        }
        circuits.emplace_back(circuit);
    }
    if (staggered)
    {
        // Only the port that is about to change stops for the guard, at the end of the slot.
        const uint32_t lit = clock.ticksPerSlot;
        clock.ticksPerSlot = clock.slotPs / clock.cellPs;
        darkTicks = clock.ticksPerSlot - lit;
    }
}

bool
OrnTimetable::IsDark(const OrnTurn& turn) const
{
    return darkTicks != 0 && turn.tick % clock.ticksPerSlot >= clock.ticksPerSlot - darkTicks &&
           schedule.Reconfigures(schedule.GetMatching(OrnStep(turn.step + uplinks)));
}

} // namespace ns3
