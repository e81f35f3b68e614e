// SPDX-License-Identifier: GPL-2.0-only

#ifndef ORN_TIMED_PATHS_H
#define ORN_TIMED_PATHS_H

#include "orn-plan.h"

namespace ns3
{

/// Asks an OrnTimedRouting for cells' next links, and keeps them out of queues that cannot drain.
class OrnTimedPaths
{
  public:
    /// A link, and when a cell could take it.
    struct Hop
    {
        OrnMatching link;
        OrnSlot slot;
        bool up;       ///< its circuit is up now
        uint32_t room; ///< the cells that it can yet send before it changes; 0 if it is down
    };

    explicit OrnTimedPaths(const OrnPlan& plan);

    /// @return the routing's first choice
    Hop Prefer(const OrnArrival& arrival, const OrnCell& cell) const;

    /// @return the first choice, from ever later slots, that has room; else the very first
    OrnMatching Choose(const OrnArrival& arrival, const OrnCell& cell) const;

  private:
    OrnWaypoint Locate(const OrnArrival& arrival, const OrnCell& cell) const;
    Hop Ask(const OrnArrival& arrival, const OrnWaypoint& point) const;

    const OrnPlan& m_plan;
    const OrnTimedRouting& m_routing;
    std::vector<uint32_t>
        m_lasts; ///< by matching, the slots from its own on that its circuit lasts
};

} // namespace ns3

#endif // ORN_TIMED_PATHS_H
