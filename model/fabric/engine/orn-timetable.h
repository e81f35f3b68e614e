// SPDX-License-Identifier: GPL-2.0-only

#ifndef ORN_TIMETABLE_H
#define ORN_TIMETABLE_H

#include "orn-clock.h"

#include "ns3/orn-schedule.h"

#include <vector>

namespace ns3
{

/// One port in one tick.
struct OrnTurn
{
    uint64_t tick;
    OrnPort port;
    OrnStep step;
    OrnMatching circuit; ///< the matching, as OrnTimetable::circuits names it
};

/// Which circuit each port has in each tick.
struct OrnTimetable
{
    /// Throws OrnError if the schedule is too large. @param slots as if every port had every guard
    OrnTimetable(const OrnSchedule& schedule, const OrnClock& slots);

    /// @return true if a port is reconfiguring while the others send
    bool IsDark(const OrnTurn& turn) const;

    /// @return a port in a tick
    OrnTurn GetTurn(uint64_t tick, OrnPort port) const
    {
        const OrnStep step = schedule.GetStep(clock.GetSlot(tick), port);
        return {tick, port, step, circuits[schedule.GetMatching(step)]};
    }

    /// @return the first tick, from @p from on, with a turn that is @p wanted; there must be one
    template <typename Predicate>
    uint64_t FindTick(uint64_t from, Predicate wanted) const
    {
        OrnTurn turn = GetTurn(from, OrnPort(0));
        uint32_t matching = schedule.GetMatching(turn.step);
        while (!wanted(turn))
        {
            matching = matching + 1 == matchings ? 0 : matching + 1;
            turn.step = OrnStep(turn.step + 1);
            turn.circuit = circuits[matching];
        }
        return std::max<uint64_t>(from, schedule.GetSlot(turn.step) * clock.ticksPerSlot);
    }

    const OrnSchedule& schedule;
    OrnClock clock;
    uint32_t matchings;
    uint32_t uplinks;
    /// For each matching, the one that set its circuits up: the two share their queues.
    std::vector<OrnMatching> circuits;
    bool staggered{false}; ///< ports reconfigure in turn
    bool hasIdlePorts{false};
    uint32_t darkTicks{0};
};

} // namespace ns3

#endif // ORN_TIMETABLE_H
