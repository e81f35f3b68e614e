// SPDX-License-Identifier: GPL-2.0-only

#ifndef ORN_DIRECT_ROUTING_H
#define ORN_DIRECT_ROUTING_H

#include "orn-semi-path-routing.h"

namespace ns3
{

/**
 * @ingroup orn
 * One semi-path with no detour: the fewest hops, and a poor guarantee. A path's number is its lane.
 */
class OrnDirectRouting : public OrnSemiPathRouting
{
  public:
    /// @return the object's TypeId
    static TypeId GetTypeId();

    uint32_t CountPaths(OrnNodeId src, OrnNodeId dst, OrnSlot start) const override;
    OrnPath GetPath(OrnNodeId src, OrnNodeId dst, OrnSlot start, uint32_t choice) const override;
};

} // namespace ns3

#endif // ORN_DIRECT_ROUTING_H
