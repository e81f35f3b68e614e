// SPDX-License-Identifier: GPL-2.0-only

#ifndef ORN_SWITCHES_H
#define ORN_SWITCHES_H

#include "orn-buffers.h"
#include "orn-forwarder.h"
#include "orn-waiting-cells.h"

#include <memory>

namespace ns3
{

/// The cell switches of a range of nodes: which queue a cell joins, and which queue a link serves.
class OrnSwitches
{
  public:
    OrnSwitches(const OrnPlan& plan, OrnNodeRange range, OrnStats& stats);

    /**
     * Take each link's next cell: one in transit, else a waiting one.
     * @return the links that have a cell, marked until FreeLinks()
     */
    OrnBusyLinks& Dequeue(const OrnTurn& turn, OrnBatch& batch);

    /// A turn's batch is complete.
    void FreeLinks(const OrnBatch& batch)
    {
        m_busy.Clear(batch);
    }

    /// A cell cannot take its link, which is down. It is dropped unless it can take a detour.
    void TurnBack(OrnCell cell, const OrnTurn& turn, bool mayDetour);

    /// Route and queue cells that crossed one link in one tick and are not home.
    void Relay(OrnCell* cells, size_t count, uint64_t tick);

    /// Draw the paths of new cells of data, at different nodes, and queue them before a tick's
    /// turns.
    void Start(OrnCell* cells, size_t count, uint64_t tick, uint32_t round);

    /// Queue a new cell, whose path is chosen, at its source before a tick's turns.
    void Inject(OrnCell cell, uint64_t tick);

    /// Queue a new cell for a given link, among the cells in transit, before a tick's turns.
    void Inject(OrnCell cell, OrnMatching link, uint64_t tick);

    /// Pass tokens that have arrived to the link control.
    void TakeTokens(const OrnBatch& tokens);

    /// Queue the cells that tokens have freed, failures turned aside or timing held until now.
    void Resume(uint64_t tick);

    /// @return the first tick, from @p from on, in which there is work
    uint64_t GetNextTick(uint64_t from) const;

    /// @return the number of cells held, counted from the queues themselves
    size_t CountCells() const;

    /// @return the most cells in transit that have waited for one link
    uint32_t GetLongestQueue() const;

    const OrnBuffers& GetBuffers() const
    {
        return m_buffers;
    }

    OrnBuffers& GetBuffers()
    {
        return m_buffers;
    }

    const OrnForwarder& GetForwarder() const
    {
        return m_forwarder;
    }

    const OrnTransitQueues& GetTransit() const
    {
        return m_transit;
    }

    /// @return the bulk cells
    const OrnCellLists& GetWaiting() const
    {
        return m_waiting.GetLists();
    }

    /// @return the link control; null if there is none
    OrnLinkControl* GetLinkControl() const
    {
        return m_control.get();
    }

    /// @return the source of each new cell that stopped waiting in the last Dequeue()
    const std::vector<OrnNodeId>& GetStarted() const
    {
        return m_started;
    }

  private:
    /// @return true if a new cell need not leave the way free for all the cells in transit
    bool GoesAhead(const OrnCell& cell) const
    {
        return cell.signal || cell.level + 1U < m_plan.levels;
    }

    void RescueStarved(const OrnTurn& turn);
    void Place(OrnCell* cells, OrnMatching* links, size_t count, uint64_t from, bool transit);
    void Enqueue(OrnCell cell, OrnMatching link, uint64_t from);

    const OrnPlan& m_plan;
    OrnStats& m_stats;
    OrnTransitQueues m_transit;
    OrnWaitingCells m_waiting; ///< new and bulk cells
    std::unique_ptr<OrnLinkControl> m_control;
    OrnBuffers m_buffers;
    OrnForwarder m_forwarder;
    OrnBusyLinks m_busy;
    boost::container::vector<OrnMatching> m_links;
    OrnRouted m_freed;
    OrnRouted m_rescued;
    OrnBatch m_detoured;
    std::vector<OrnNodeId> m_started;
};

} // namespace ns3

#endif // ORN_SWITCHES_H
