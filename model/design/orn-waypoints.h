// SPDX-License-Identifier: GPL-2.0-only

#ifndef ORN_WAYPOINTS_H
#define ORN_WAYPOINTS_H

#include "orn-timed-routing.h"

namespace ns3
{

/// Under an OrnTimedRouting, a cell's choice holds its flow's size and this flag.
constexpr uint32_t ORN_CHOICE_OF_TRANSFER = 1U << 20;

/// @return a size as 16 bits of leading digits and a power of ten, so that round ones are exact
inline uint32_t
OrnPackFlowSize(uint64_t bytes)
{
    uint32_t power = 0;
    for (; bytes > UINT16_MAX; bytes /= 10)
    {
        ++power;
    }
    return power << 16 | bytes;
}

inline uint64_t
OrnUnpackFlowSize(uint32_t choice)
{
    uint64_t bytes = choice & UINT16_MAX;
    for (uint32_t power = choice >> 16 & 15; power > 0; --power)
    {
        bytes *= 10;
    }
    return bytes;
}

/// @return all but the hops left and the flow's size, for a cell whose source is still its own
inline OrnWaypoint
OrnLocate(const OrnArrival& arrival, const OrnCell& cell)
{
    const uint64_t born = arrival.tick - (static_cast<uint32_t>(arrival.tick) - cell.born);
    const uint32_t ticks = arrival.ticksPerSlot;
    OrnWaypoint point;
    point.src = OrnNodeId(cell.src);
    point.at = OrnNodeId(cell.at);
    point.dst = OrnNodeId(cell.dst);
    point.start = OrnSlot(born / ticks);
    point.slot = arrival.slot;
    point.startElapsed = static_cast<double>(born % ticks) / ticks;
    point.elapsed = static_cast<double>(arrival.tick % ticks) / ticks;
    point.random =
        OrnMix(OrnMix(arrival.lastingKey + born) + (uint64_t{point.src} << 32 | point.dst));
    return point;
}

} // namespace ns3

#endif // ORN_WAYPOINTS_H
