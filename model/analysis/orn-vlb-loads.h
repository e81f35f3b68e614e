// SPDX-License-Identifier: GPL-2.0-only

#ifndef ORN_VLB_LOADS_H
#define ORN_VLB_LOADS_H

#include "orn-link-table.h"

namespace ns3
{

/// @return true if a routing is VLB itself, and starts its second semi-paths at fixed times
bool OrnIsPlainVlb(const OrnRouting& routing);

/// OrnCertify() by the method SEPARABLE. @p linkLoads receives the links' loads, in some unit.
OrnCertificate OrnCertifyVlb(const OrnRouting& routing,
                             double workLimit,
                             std::vector<uint64_t>* linkLoads = nullptr);

/**
 * @param routing plain VLB
 * @param sent what each node sends in a slot
 * @param received what each node receives in a slot
 * @param workLimit the most hops to follow
 * @return the load on each link, times the number of paths that a pair has in a slot
 */
std::vector<OrnInteger> OrnGetVlbLoads(const OrnRouting& routing,
                                       const std::vector<OrnInteger>& sent,
                                       const std::vector<OrnInteger>& received,
                                       double workLimit);

} // namespace ns3

#endif // ORN_VLB_LOADS_H
