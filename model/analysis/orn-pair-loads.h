// SPDX-License-Identifier: GPL-2.0-only

#ifndef ORN_PAIR_LOADS_H
#define ORN_PAIR_LOADS_H

#include "../design/orn-path-check.h"
#include "orn-link-table.h"

namespace ns3
{

/// Throw OrnError if a routing's paths depend on the traffic.
void OrnRequireOblivious(const OrnRouting& routing);

/// @return the sum of the weights of the paths of one source, destination and start; never 0
uint64_t OrnSumWeights(const OrnRouting& routing, OrnNodeId src, OrnNodeId dst, OrnSlot start);

/// @return the least multiple of @p unit that a pair's sums of weights divide, in every slot
uint64_t OrnExtendUnit(uint64_t unit, const OrnRouting& routing, OrnNodeId src, OrnNodeId dst);

/// @return about how many hops the paths of one pair have over a period
double OrnEstimatePairWork(const OrnRouting& routing);

/// OrnCertify() by the methods MATCHING or, with @p symmetric, SYMMETRY. @p linkLoads, unless null,
/// receives each link's worst load in some unit.
OrnCertificate OrnCertifyByMatching(const OrnRouting& routing,
                                    bool symmetric,
                                    double workLimit,
                                    std::vector<uint64_t>* linkLoads);

/**
 * Call hop(node, step, weight) for every hop, then end(latency, weight), for each path of a source,
 * destination and start that has a weight.
 */
template <typename HopVisitor, typename EndVisitor>
void
OrnFollowPaths(const OrnRouting& routing,
               OrnNodeId src,
               OrnNodeId dst,
               OrnSlot start,
               HopVisitor hop,
               EndVisitor end)
{
    const OrnSchedule& schedule = routing.GetSchedule();
    const bool uniform = routing.IsUniform();
    const uint32_t count = routing.CountPaths(src, dst, start);
    for (uint32_t choice = 0; choice < count; ++choice)
    {
        if (const uint64_t weight = uniform ? 1 : routing.GetWeight(src, dst, start, choice))
        {
            const OrnPath path = routing.GetPath(src, dst, start, choice);
            OrnFollowPath(schedule,
                          src,
                          dst,
                          schedule.GetStep(start),
                          path,
                          [&](OrnNodeId at, OrnStep step) { hop(at, step, weight); });
            end(path.empty() ? 0 : schedule.GetSlot(path.back()) + 1 - start, weight);
        }
    }
}

} // namespace ns3

#endif // ORN_PAIR_LOADS_H
