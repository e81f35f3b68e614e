// SPDX-License-Identifier: GPL-2.0-only

#ifndef ORN_BOUNDS_H
#define ORN_BOUNDS_H

#include "orn-fraction.h"

#include <cstdint>

// What no schedule and oblivious routing can beat. N is from 2 to 2^32 and the number of uplinks d
// is at least 1; a throughput is a positive share of what a node's uplinks can send.

namespace ns3
{

/**
 * @ingroup orn
 * The counting lemma: the sum of C(slots, k) d^k over k from 0 to @p hops.
 * @return the most nodes, itself included, that a node reaches in so many slots and hops
 */
uint64_t OrnCountReachable(uint64_t nodes, uint64_t slots, uint32_t hops, uint32_t uplinks = 1);

/// @return N / (2(N-1)), the most that any design guarantees, whatever its latency
OrnFraction OrnThroughputCeiling(uint64_t nodes);

/// @return a throughput that no design with this maximum latency exceeds; proven for every N and d
OrnFraction OrnThroughputBound(uint64_t nodes, uint64_t latency, uint32_t uplinks = 1);

/**
 * @ingroup orn
 * Throws OrnError if the throughput is not positive or is above the ceiling.
 * @return the least maximum latency that OrnThroughputBound() allows; proven for every N and d
 */
uint64_t OrnLatencyBound(uint64_t nodes, const OrnFraction& throughput, uint32_t uplinks = 1);

/// @return a mean latency below which no design has this throughput; proven for every N and d
double OrnMeanLatencyBound(uint64_t nodes, const OrnFraction& throughput, uint32_t uplinks = 1);

/// @return the paper's closed-form bound, weaker than OrnLatencyBound(); 0 if N is too small for it
double OrnExplicitLatencyBound(uint64_t nodes, double throughput, uint32_t uplinks = 1);

/**
 * @ingroup orn
 * The least latency up to a constant factor, and so not itself a bound. Above a throughput of 1/2
 * it keeps its value there.
 * @return L*(r,N) / d, where L* = h (N^(1/(h+1)) + (eps N)^(1/h)) and 1/(2r) = h + 1 - eps
 */
double OrnScallopedLatency(uint64_t nodes, double throughput, uint32_t uplinks = 1);

} // namespace ns3

#endif // ORN_BOUNDS_H
