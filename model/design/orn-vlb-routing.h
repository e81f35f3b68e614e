// SPDX-License-Identifier: GPL-2.0-only

#ifndef ORN_VLB_ROUTING_H
#define ORN_VLB_ROUTING_H

#include "orn-semi-path-routing.h"

namespace ns3
{

/**
 * @ingroup orn
 * Valiant load balancing: a semi-path to a node drawn uniformly from all, then one to the
 * destination. Path number c + N * lane goes by node c and starts at that lane's step of its slot.
 */
class OrnVlbRouting : public OrnSemiPathRouting
{
  public:
    /// @return the object's TypeId
    static TypeId GetTypeId();

    uint32_t CountPaths(OrnNodeId src, OrnNodeId dst, OrnSlot start) const override;
    OrnPath GetPath(OrnNodeId src, OrnNodeId dst, OrnSlot start, uint32_t choice) const override;
    uint32_t CountEvenStarts(OrnSlot slot) const override;

    /// @return true if the second semi-path starts when the first has ended, not when all have
    bool StartsEarly() const
    {
        return m_early;
    }

  private:
    bool m_early{false};
};

} // namespace ns3

#endif // ORN_VLB_ROUTING_H
