// SPDX-License-Identifier: GPL-2.0-only

#ifndef ORN_CLOCK_H
#define ORN_CLOCK_H

#include "ns3/orn-types.h"

#include <algorithm>

namespace ns3
{

/**
 * Converts between picoseconds and ticks. A tick is a cell time: each link carries at most one cell
 * in it. The first tick of a slot includes the guard and any time too short for another cell.
 *
 * A schedule that is interleaved with another owns some slots of each round, and counts its own
 * slots and ticks only.
 */
struct OrnClock
{
    int64_t slotPs{1};
    int64_t cellPs{1};
    uint32_t ticksPerSlot{1};
    uint32_t round{1}; ///< slots in a round of interleaving
    uint32_t first{0}; ///< the first that this schedule owns
    uint32_t owned{1}; ///< how many it owns

    /// @return the schedule's slot that holds a tick
    OrnSlot GetSlot(uint64_t tick) const
    {
        return OrnSlot(ticksPerSlot == 1 ? tick : tick / ticksPerSlot);
    }

    /// @return the fabric's slot that holds a tick
    OrnSlot GetFabricSlot(uint64_t tick) const
    {
        const OrnSlot slot = GetSlot(tick);
        return round == 1 ? slot : OrnSlot(slot / owned * round + first + slot % owned);
    }

    /// @return when a tick ends
    int64_t GetEnd(uint64_t tick) const
    {
        const uint64_t following = (GetSlot(tick) + 1) * ticksPerSlot - tick - 1;
        return static_cast<int64_t>((GetFabricSlot(tick) + 1) * slotPs - following * cellPs);
    }

    /// @return the first tick that ends at or after a time
    uint64_t GetFirstEnding(int64_t ps) const
    {
        const uint64_t slot = std::max<int64_t>(ps - 1, 0) / slotPs;
        const uint64_t position = slot % round;
        if (position - first >= owned)
        {
            return (slot / round + (position < first ? 0 : 1)) * owned * ticksPerSlot;
        }
        const uint64_t following =
            std::min<uint64_t>(((slot + 1) * slotPs - ps) / cellPs, ticksPerSlot - 1);
        return (slot / round * owned + position - first + 1) * ticksPerSlot - 1 - following;
    }

    /// @return the first tick that starts at or after a time
    uint64_t GetFirstStarting(int64_t ps) const
    {
        const uint64_t tick = GetFirstEnding(ps + 1);
        const int64_t start = tick % ticksPerSlot == 0
                                  ? static_cast<int64_t>(GetFabricSlot(tick)) * slotPs
                                  : GetEnd(tick - 1);
        return start >= ps ? tick : tick + 1;
    }

    /// @return the tick, not after @p now, whose low bits a cell carries
    static uint64_t Widen(uint32_t born, uint64_t now)
    {
        return now - (static_cast<uint32_t>(now) - born);
    }
};

} // namespace ns3

#endif // ORN_CLOCK_H
