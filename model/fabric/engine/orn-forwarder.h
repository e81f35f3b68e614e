// SPDX-License-Identifier: GPL-2.0-only

#ifndef ORN_FORWARDER_H
#define ORN_FORWARDER_H

#include "orn-link-control.h"
#include "orn-timed-paths.h"
#include "orn-valiant-paths.h"

#include <memory>
#include <optional>

namespace ns3
{

/// Chooses the paths and the next links of the cells at a range of nodes.
class OrnForwarder
{
  public:
    /// Under strict timing, a cell that is more than a cycle early.
    struct Held
    {
        OrnCell cell;
        OrnMatching link;
    };

    /// @param control null, or what keeps cells out of @p transit
    OrnForwarder(const OrnPlan& plan,
                 OrnNodeRange range,
                 const OrnTransitQueues& transit,
                 const OrnLinkControl* control);

    /// @return the path of a new, source-routed cell, which only a known failure rules out
    uint32_t Draw(const OrnCell& cell, uint64_t tick, uint64_t random) const;

    /// Draw paths for new cells of data, and find their first links. @return how many are not held
    size_t Start(OrnCell* cells, OrnMatching* links, size_t count, uint64_t tick, uint32_t round);

    /// Find a source-routed cell's next link. @return false if it is held until its planned slot
    bool FollowPath(OrnCell& cell, OrnMatching& link, uint64_t from);

    /// Find the next links of cells that crossed one matching. @return how many are not held
    size_t Route(OrnCell* cells, OrnMatching* links, size_t count, uint64_t from);

    /// @return the link that the routing gives one cell that can leave in @p tick
    OrnMatching Ask(const OrnCell& cell, uint64_t tick) const;

    /// Give a cell a new Valiant path, from where it is, that meets no known failure.
    bool Detour(OrnCell& cell, uint64_t tick) const;

    OrnAgenda<Held>& GetHeld()
    {
        return m_held;
    }

    const OrnAgenda<Held>& GetHeld() const
    {
        return m_held;
    }

    /// @return what a routing may know of cells that crossed a link and can leave in a tick
    OrnArrival Describe(OrnMatching link, uint64_t from) const;

    /// Only under an OrnTimedRouting.
    const OrnTimedPaths& GetTimedPaths() const
    {
        return *m_timed;
    }

  private:
    const OrnPlan& m_plan;
    OrnNodeRange m_range;
    const OrnTransitQueues& m_transit;
    const OrnLinkControl* m_control;
    OrnLinkList m_list;
    std::optional<OrnValiantPaths> m_valiant;
    std::unique_ptr<OrnTimedPaths> m_timed;
    boost::container::vector<OrnNodeId> m_vias;
    OrnAgenda<Held> m_held;
};

} // namespace ns3

#endif // ORN_FORWARDER_H
