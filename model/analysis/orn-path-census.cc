// SPDX-License-Identifier: GPL-2.0-only

#include "orn-path-census.h"

#include "ns3/orn-error.h"

namespace ns3
{

OrnPathCensus
OrnCountPaths(const OrnTimedRouting& routing, const OrnSlotTiming& timing, uint64_t flowBytes)
{
    // About a minute's work.
    constexpr uint64_t MOST_PATHS = 1ULL << 27;
    const OrnSchedule& schedule = routing.GetSchedule();
    const uint64_t nodes = schedule.GetNNodes();
    OrnPathCensus census;
    census.paths = nodes * (nodes - 1) * schedule.GetPeriod();
    if (census.paths > MOST_PATHS)
    {
        throw OrnError(census.paths,
                       " paths are more than the ",
                       MOST_PATHS,
                       " that can be counted");
    }
    routing.Prepare(timing);
    uint64_t hops = 0;
    uint64_t waits = 0;
    for (uint64_t pair = 0; pair < nodes * nodes; ++pair)
    {
        const OrnNodeId src(pair % nodes);
        const OrnNodeId dst(pair / nodes);
        for (uint32_t slot = 0; src != dst && slot < schedule.GetPeriod(); ++slot)
        {
            const OrnPath path =
                routing.Follow(OrnMakeWaypoint(src, dst, OrnSlot(slot), flowBytes, timing), timing);
            const uint64_t wait = schedule.GetSlot(path.back()) - slot;
            census.byHops.resize(std::max(census.byHops.size(), path.size()));
            ++census.byHops[path.size() - 1];
            census.maxWait = std::max(census.maxWait, wait);
            hops += path.size();
            waits += wait;
        }
    }
    census.meanHops = OrnFraction(hops) / census.paths;
    census.meanWait = OrnFraction(waits) / census.paths;
    return census;
}

} // namespace ns3
