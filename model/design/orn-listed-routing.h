// SPDX-License-Identifier: GPL-2.0-only

#ifndef ORN_LISTED_ROUTING_H
#define ORN_LISTED_ROUTING_H

#include "orn-listed-paths.h"

namespace ns3
{

/// @return the paths of the topology file that a schedule was read from; null if there are none
const OrnListedPaths* OrnFindListedPaths(const OrnSchedule& schedule);

/**
 * @ingroup orn
 * The paths that the schedule's topology file lists. A cell draws one of its pair's. If it misses a
 * circuit, each node sends it on by the first path that is listed from there.
 */
class OrnListedRouting : public OrnTimedRouting
{
  public:
    /// @return the object's TypeId
    static TypeId GetTypeId();

    OrnStep ChooseHop(const OrnWaypoint& cell, const OrnSlotTiming& timing) const override;

  private:
    void DoBuild() override;

    const OrnListedPaths* m_paths{nullptr};
};

} // namespace ns3

#endif // ORN_LISTED_ROUTING_H
