// SPDX-License-Identifier: GPL-2.0-only

#ifndef ORN_FAULTS_H
#define ORN_FAULTS_H

#include "ns3/orn-routing.h"

#include <map>
#include <optional>
#include <unordered_map>
#include <vector>

namespace ns3
{

/// A node, or the circuits between two nodes in both directions, going down or coming back.
struct OrnFault
{
    OrnNodeId a;
    OrnNodeId b; ///< equal to @c a for a node
    bool down;
};

/// Which nodes and links are down. Failures of one thing may overlap: each needs its own return.
class OrnOutages
{
  public:
    void Apply(const OrnFault& fault, uint32_t nodes);

    bool IsEmpty() const
    {
        return m_count == 0;
    }

    bool IsDown(OrnNodeId node) const
    {
        return m_count != 0 && m_nodes[node] != 0;
    }

    /// @return true if a cell cannot pass between two nodes
    bool IsCut(OrnNodeId from, OrnNodeId to) const
    {
        return IsDown(from) || IsDown(to) ||
               (!m_links.empty() && m_links.count(Key(from, to)) != 0);
    }

    /// @return true if a path is cut anywhere
    bool IsCut(const OrnSchedule& schedule, OrnNodeId from, const OrnPath& path) const;

  private:
    static uint64_t Key(uint32_t a, uint32_t b)
    {
        return uint64_t{std::min(a, b)} << 32 | std::max(a, b);
    }

    size_t m_count{0};
    std::vector<uint32_t> m_nodes;
    std::unordered_map<uint64_t, uint32_t> m_links;
};

/// What is down, and what the nodes believe to be down, as time passes.
class OrnFaults
{
  public:
    /// Plan a change that takes effect in one tick and is known everywhere from another.
    void Add(const OrnFault& fault, uint64_t tick, uint64_t knownTick);

    /// Make the changes that are due by a tick. @return the nodes that went down or came back
    std::vector<OrnNodeId> Advance(uint64_t tick, const OrnSchedule& schedule);

    /// @return the tick of the next change
    uint64_t GetNext() const;

    const OrnOutages& GetActual() const
    {
        return m_actual;
    }

    const OrnOutages& GetKnown() const
    {
        return m_known;
    }

    /// @return true if anything is down or believed to be
    bool IsAnyDown() const
    {
        return !m_actual.IsEmpty() || !m_known.IsEmpty();
    }

    /// @return true if anything has ever gone down
    bool HasChanged() const
    {
        return !m_isolated.empty();
    }

    /// @return one of a routing's paths that has hops and meets no known failure, if one is found
    std::optional<uint32_t> DrawAround(const OrnRouting& routing,
                                       OrnNodeId src,
                                       OrnNodeId dst,
                                       OrnSlot start,
                                       uint64_t random) const;

    /// @return true if a source should keep its new cells for another link than this one
    bool IsAvoided(OrnNodeId node, OrnNodeId peer) const
    {
        // A node with no live link sends all the same and loses its cells, so that the run ends.
        return m_known.IsCut(node, peer) && !m_isolated[node];
    }

  private:
    std::multimap<uint64_t, OrnFault> m_changes;
    std::multimap<uint64_t, OrnFault> m_news;
    OrnOutages m_actual;
    OrnOutages m_known;
    std::vector<bool> m_isolated;
};

} // namespace ns3

#endif // ORN_FAULTS_H
