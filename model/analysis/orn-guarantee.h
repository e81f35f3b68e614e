// SPDX-License-Identifier: GPL-2.0-only

#ifndef ORN_GUARANTEE_H
#define ORN_GUARANTEE_H

#include "ns3/orn-routing.h"

#include <optional>
#include <vector>

namespace ns3
{

/// The two figures of a certificate that a run is compared with.
struct OrnGuarantee
{
    double throughput;   ///< as a share of the line rate
    uint64_t maxLatency; ///< in slots
};

/**
 * @return a routing's guarantee; nothing if it is not oblivious, or if finding it would take more
 * than about 0.1 s
 */
std::optional<OrnGuarantee> OrnQuickGuarantee(const OrnRouting& routing);

/**
 * Throws OrnError if the design is too large to certify.
 * @return each node's destination in the demand that loads a link most, with no node as its own
 * where that costs nothing; for a routing that is not oblivious, VLB's on the same schedule
 */
std::vector<uint32_t> OrnWorstPermutation(const OrnRouting& routing);

} // namespace ns3

#endif // ORN_GUARANTEE_H
