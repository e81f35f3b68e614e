// SPDX-License-Identifier: GPL-2.0-only

#ifndef ORN_SWITCHES_H
#define ORN_SWITCHES_H

#include "orn-flow-control.h"
#include "orn-link-list.h"

#include "ns3/orn-stats.h"

namespace ns3
{

/// The cell switches of a range of nodes: their queues, and the choice of each cell's next link.
class OrnSwitches
{
  public:
    OrnSwitches(const OrnPlan& plan, OrnNodeRange range, OrnStats& stats);

    /**
     * Take each link's next cell: one in transit, else a waiting one.
     * \return the links that have a cell, marked until Transmit()
     */
    OrnBusyLinks& Dequeue(const OrnTurn& turn, OrnBatch& batch);

    /// Carry a batch across its links, less the cells that failures stop.
    void Transmit(const OrnTurn& turn, OrnBatch& batch);

    /// Route and queue cells that crossed one link in one tick and are not home.
    void Relay(OrnCell* cells, size_t count, uint64_t tick);

    /// Queue a new cell, whose path is chosen, at its source before a tick's turns.
    void Inject(OrnCell cell, uint64_t tick);

    /// Queue a new cell for a given link, among the cells in transit, before a tick's turns.
    void Inject(OrnCell cell, OrnMatching link, uint64_t tick);

    /// Pass tokens that have arrived to the flow control.
    void TakeTokens(const OrnBatch& tokens);

    /// Queue the cells that tokens have freed, failures turned aside or timing held until now.
    void Resume(uint64_t tick);

    /// \return the link that the routing gives one cell that can leave in \p tick
    OrnMatching Ask(const OrnCell& cell, uint64_t tick) const;

    /// \return the first tick, from \p from on, in which there is work
    uint64_t GetNextTick(uint64_t from) const;

    /// \return the number of cells held, counted from the queues themselves
    size_t CountCells() const;

    /// \return the most cells in transit that have waited for one link
    uint32_t GetLongestQueue() const;

    /// \return the cells that the fullest node holds now
    uint32_t GetFullest() const;

    uint32_t GetOccupancy(OrnNodeId node) const
    {
        return m_occupancy[node - m_range.first];
    }

    const OrnLinkQueues& GetTransit() const
    {
        return m_transit;
    }

    const OrnCellLists& GetWaiting() const
    {
        return m_waiting;
    }

    /// \return the flow control; null if there is none
    OrnFlowControl* GetFlowControl() const
    {
        return m_control.get();
    }

    /// \return the node of each cell that stopped waiting behind transit in the last Dequeue()
    const std::vector<OrnNodeId>& GetStarted() const
    {
        return m_started;
    }

    /// \return while sending has listeners, where the cells of the last Transmit() came from
    const std::vector<OrnNodeId>& GetSenders() const
    {
        return m_senders;
    }

    /// \return the cells dropped since the caller last emptied this batch
    OrnBatch& GetDropped()
    {
        return m_dropped;
    }

  private:
    struct Held
    {
        OrnCell cell;
        OrnMatching link;
    };

    void Vacate(const OrnBatch& batch, size_t from);
    void RescueStarved(const OrnTurn& turn);
    size_t Occupy(OrnCell* cells, size_t count);
    OrnArrival Describe(OrnMatching link, uint64_t from) const;
    bool FollowPath(OrnCell& cell, OrnMatching& link, uint64_t from);
    size_t Route(OrnCell* cells, OrnMatching* links, size_t count, uint64_t from);
    void Place(OrnCell* cells, OrnMatching* links, size_t count, uint64_t from, bool transit);
    void Enqueue(OrnCell cell, OrnMatching link, uint64_t from);
    void RemoveBlocked(const OrnTurn& turn, OrnBatch& batch);
    bool Detour(OrnCell& cell, uint64_t tick) const;
    void Drop(const OrnCell& cell);

    const OrnPlan& m_plan;
    OrnNodeRange m_range;
    OrnStats& m_stats;
    OrnLinkQueues m_transit;
    OrnCellLists m_waiting; ///< new and bulk cells, which take the turns that transit leaves
    OrnAgenda<Held> m_held; ///< under strict timing, cells that are more than a cycle early
    std::unique_ptr<OrnFlowControl> m_control;
    std::vector<uint32_t> m_occupancy;
    OrnBusyLinks m_busy;
    OrnLinkList m_list;
    boost::container::vector<OrnMatching> m_links;
    OrnRouted m_freed;
    OrnRouted m_rescued;
    OrnBatch m_detoured;
    OrnBatch m_dropped;
    std::vector<OrnNodeId> m_started;
    std::vector<OrnNodeId> m_senders;
};

} // namespace ns3

#endif // ORN_SWITCHES_H
