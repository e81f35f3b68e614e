// SPDX-License-Identifier: GPL-2.0-only

#ifndef ORN_SCHEDULE_H
#define ORN_SCHEDULE_H

#include "orn-cell.h"
#include "orn-types.h"

#include "ns3/object.h"

#include <memory>
#include <string>

namespace ns3
{

class OrnPathSearch;

/// A run of consecutive matchings in which a cell may take any one link.
struct OrnPhase
{
    OrnMatching first; ///< the phase's first matching
    uint32_t length;   ///< its number of matchings
};

/**
 * @ingroup orn
 * A cycle of matchings, and the semi-paths that join any two nodes over it.
 *
 * With d uplinks, port p in slot t runs matching (t * d + p) modulo the length of the cycle.
 *
 * A new schedule overrides DoBuild() and GetPeer(); it then has semi-paths of earliest arrival.
 * The other virtual methods let it offer better paths, symmetry or speed. After Build() the const
 * methods are called from several threads at once.
 */
class OrnSchedule : public Object
{
  public:
    /// @return the object's TypeId
    static TypeId GetTypeId();

    OrnSchedule();
    ~OrnSchedule() override;

    /**
     * Lay the schedule out. Throws OrnError, with values that work, if the attributes do not fit.
     * @param nodes the number of nodes
     */
    void Build(uint32_t nodes);

    /// @return the number of nodes
    uint32_t GetNNodes() const
    {
        return m_nodes;
    }

    /// @return the number of links on which a node sends at once
    uint32_t GetNUplinks() const
    {
        return m_uplinks;
    }

    /// @return the number of matchings in the cycle
    uint32_t GetNMatchings() const
    {
        return m_matchings;
    }

    /// @return the number of slots after which every port repeats itself
    uint32_t GetPeriod() const;

    /// @return the step of a port in a slot
    OrnStep GetStep(OrnSlot slot, OrnPort port = OrnPort(0)) const
    {
        return OrnStep(slot * m_uplinks + port);
    }

    /// @return the slot that holds a step
    OrnSlot GetSlot(OrnStep step) const
    {
        return OrnSlot(step / m_uplinks);
    }

    /// @return the matching that runs in a step
    OrnMatching GetMatching(OrnStep step) const
    {
        return OrnMatching(step % m_matchings);
    }

    /// @return the first step, not before @p from, in which a matching runs
    OrnStep GetNextStep(OrnMatching matching, OrnStep from) const;

    /// @return a few words that tell a user which schedule this is
    virtual std::string Describe() const;

    /// @return the node to which @p node sends in a matching; @p node itself if the port is idle
    virtual OrnNodeId GetPeer(OrnNodeId node, OrnMatching matching) const = 0;

    /// Move cells across a matching: GetPeer() for a batch, which a schedule may do faster.
    virtual void Cross(OrnMatching matching, OrnCell* cells, size_t count) const;

    /// @return false if a matching keeps the circuits of its port's previous slot, with no guard
    virtual bool Reconfigures(OrnMatching matching) const;

    /**
     * Append the hops of a semi-path to a path.
     * @param from where it starts
     * @param to where it ends
     * @param start the first step that it may use
     * @param path the path to extend
     */
    virtual void AppendSemiPath(OrnNodeId from, OrnNodeId to, OrnStep start, OrnPath& path) const;

    /**
     * @param start the start of a semi-path
     * @return the start of a second semi-path, in a slot after the last hop of any first one
     */
    virtual OrnStep GetSemiPathEnd(OrnStep start) const;

    /**
     * The certifier follows a semi-path once for all the starts that share it.
     * @param start the start of a semi-path
     * @param firstHop its first hop
     * @return a step up to which every start from @p start on gives the same semi-path
     */
    virtual OrnStep GetLastStart(OrnStep start, OrnStep firstHop) const;

    /**
     * @return over how many of a slot's steps the starts of paths must be spread for all links to
     * be loaded alike: 1, or the number of uplinks
     */
    virtual uint32_t GetNLanes() const;

    /**
     * Semi-paths that start in every slot may favour some links as their first and last. Starting
     * them in just some slots can even that out.
     * @return how many slots' worth of Valiant paths may start in a slot, if that costs no
     * throughput; by default 1. A period's values add up to its length.
     */
    virtual uint32_t CountEvenStarts(OrnSlot slot) const;

    /// @return how many hops, each in its own phase, take a cell to a nearly uniform node
    virtual uint32_t GetNSprayHops() const;

    /// @return the phase in which a cell sprays after crossing @p last
    virtual OrnPhase GetNextPhase(OrnMatching last) const;

    /**
     * Repeated from each node reached, this must lead to the destination.
     * @return the next link from @p at towards another node @p to, for a cell that crossed @p last
     */
    virtual OrnMatching GetDirectHop(OrnNodeId at, OrnNodeId to, OrnMatching last) const;

    /// GetDirectHop() for a batch of cells that all crossed @p last, into @p next.
    virtual void GetDirectHops(OrnMatching last,
                               const OrnCell* cells,
                               size_t count,
                               OrnMatching* next) const;

    /// @return true if no series of direct hops to one destination, whenever begun, has a cycle
    virtual bool HasAcyclicDirectHops() const;

    /**
     * @return true if the nodes form a group, with node 0 as its zero, in which every matching adds
     * a constant and a semi-path's steps depend on the difference of its ends alone
     */
    virtual bool IsTranslationInvariant() const;

    /// @return a + b in the group of a translation-invariant schedule; by default, modulo N
    virtual OrnNodeId Add(OrnNodeId a, OrnNodeId b) const;

    /// @return a - b in the group of a translation-invariant schedule; by default, modulo N
    virtual OrnNodeId Subtract(OrnNodeId a, OrnNodeId b) const;

    /**
     * A translation-invariant schedule may repeat itself within its cycle, semi-paths included,
     * with its nodes renamed by RotateNode(). Only so much of it is then searched and certified.
     * @return the matchings after which it does, a divisor of their number; by default all
     */
    virtual uint32_t GetRotationLength() const;

    /**
     * @return the node that takes the place of @p node after @p turns times GetRotationLength()
     * matchings. The renaming must preserve Add(). By default it is the node itself.
     */
    virtual OrnNodeId RotateNode(OrnNodeId node, uint32_t turns) const;

  protected:
    /**
     * Prepare for GetNNodes() nodes and GetNUplinks() uplinks, or throw OrnError.
     * @return the number of matchings in the cycle
     */
    virtual uint32_t DoBuild() = 0;

    /// @return true if the schedule overrides AppendSemiPath(), GetSemiPathEnd() and GetDirectHop()
    virtual bool HasOwnSemiPaths() const;

  private:
    uint32_t m_nodes{0};
    uint32_t m_uplinks{1};
    uint32_t m_matchings{0};
    std::unique_ptr<OrnPathSearch> m_earliest;
    /// If the uplinks do not divide the cycle, a matching does not tell where its slot ends.
    std::unique_ptr<OrnPathSearch> m_earliestByStep;
};

} // namespace ns3

#endif // ORN_SCHEDULE_H
