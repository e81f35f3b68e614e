// SPDX-License-Identifier: GPL-2.0-only

#ifndef ORN_PATH_CENSUS_H
#define ORN_PATH_CENSUS_H

#include "orn-fraction.h"

#include "ns3/orn-timed-routing.h"

#include <vector>

namespace ns3
{

/**
 * @ingroup orn
 * The paths of cells that meet no queue: one for each pair of nodes and each slot of the period,
 * starting as the slot begins. Where a routing draws among paths, it is one such draw.
 */
struct OrnPathCensus
{
    uint64_t paths{0};            ///< their number
    std::vector<uint64_t> byHops; ///< how many have 1, 2 and more hops
    OrnFraction meanHops;         ///< their mean hops
    OrnFraction meanWait;         ///< the mean slots from the start to that of the last hop
    uint64_t maxWait{0};          ///< the most such slots
};

/**
 * @ingroup orn
 * Count paths. Throws OrnError if they are too many, or one is not valid.
 * @param routing a routing that has been built
 * @param timing that of the fabric
 * @param flowBytes the size of every flow
 */
OrnPathCensus OrnCountPaths(const OrnTimedRouting& routing,
                            const OrnSlotTiming& timing,
                            uint64_t flowBytes);

} // namespace ns3

#endif // ORN_PATH_CENSUS_H
