// SPDX-License-Identifier: GPL-2.0-only

#ifndef ORN_SEMI_PATH_LOADS_H
#define ORN_SEMI_PATH_LOADS_H

#include "orn-link-table.h"

namespace ns3
{

/// @return true if OrnCertifyBySemiPaths() applies, and is quicker than following every path
bool OrnHasSemiPathLoads(const OrnRouting& routing);

/**
 * OrnCertify() by the method SYMMETRY, for direct routing and for VLB with an early start, from the
 * semi-paths of one round. @p linkLoads, unless null, receives each link's worst load in some unit.
 */
OrnCertificate OrnCertifyBySemiPaths(const OrnRouting& routing,
                                     double workLimit,
                                     std::vector<uint64_t>* linkLoads);

} // namespace ns3

#endif // ORN_SEMI_PATH_LOADS_H
