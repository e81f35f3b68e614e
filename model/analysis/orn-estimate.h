// SPDX-License-Identifier: GPL-2.0-only

#ifndef ORN_ESTIMATE_H
#define ORN_ESTIMATE_H

#include "orn-certificate.h"

#include <optional>

namespace ns3
{

/**
 * @ingroup orn
 * How a fabric is built and used, beyond its design.
 */
struct OrnConditions
{
    double load{0};           ///< what each node sends and receives, as a share of its line rate
    double delay{0};          ///< the propagation delay of a hop, in slots
    uint32_t cellsPerSlot{1}; ///< what a link carries in one slot
    bool strict{false};       ///< strict timing, not eager
};

/**
 * @ingroup orn
 * What a queueing model expects of paced sources. Unlike a certificate, it is no bound.
 */
struct OrnEstimate
{
    double meanLatency{0};   ///< in slots, from a cell's injection to its delivery
    uint64_t p99Latency{0};  ///< likewise
    double meanNodeCells{0}; ///< the cells that the fullest node holds on average
    uint64_t nodeCells{0};   ///< the cells within which that node stays 99% of the time
};

/**
 * @ingroup orn
 * Estimate latency and buffers with queues and fibres, for the certificate's worst permutation;
 * under VLB, for a random one. The same arguments always give the same figures. Throws OrnError
 * for conditions out of range.
 * @param routing an oblivious routing that has been built
 * @param certificate its certificate; under VLB only the throughput is needed
 * @param conditions the load and the links
 * @param workLimit the most hops to follow; beyond it, every link is taken to be the busiest
 * @return nothing if the load is not below the guarantee, so that queues need not settle
 */
std::optional<OrnEstimate> OrnEstimateQueues(const OrnRouting& routing,
                                             const OrnCertificate& certificate,
                                             const OrnConditions& conditions,
                                             double workLimit = ORN_WORK_LIMIT);

} // namespace ns3

#endif // ORN_ESTIMATE_H
