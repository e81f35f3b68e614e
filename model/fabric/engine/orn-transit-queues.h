// SPDX-License-Identifier: GPL-2.0-only

#ifndef ORN_TRANSIT_QUEUES_H
#define ORN_TRANSIT_QUEUES_H

#include "orn-link-queues.h"

namespace ns3
{

/**
 * The queues of the cells in transit at a range of nodes, with the levels of the order of service.
 *
 * Every cell books a turn of its link, first in, first out. A cell of any level but the last also
 * joins its level's list, and what it has booked only stands in for it. A link serves the lists
 * first. A cell of the last level that so loses its turn joins the last list.
 */
class OrnTransitQueues
{
  public:
    OrnTransitQueues(const OrnPlan& plan, OrnNodeRange range);

    /// As OrnLinkQueues::Push(), each cell at its level.
    void Push(const OrnCell* cells, const OrnMatching* links, size_t count, uint64_t from);

    /**
     * Append each link's next cell to a batch.
     * @param busy all clear; links that are taken may get marked
     * @return the position in the batch before which all cells are of the last level
     */
    size_t Pop(const OrnTurn& turn, OrnBusyLinks& busy, OrnBatch& batch);

    /// @return true if no cell can leave in a step
    bool IsIdle(const OrnTurn& turn) const
    {
        return m_booked.IsIdle(turn);
    }

    bool IsEmpty() const
    {
        return m_booked.IsEmpty();
    }

    /// @return the lengths, by matching and then node
    const uint32_t* GetLengths() const
    {
        return m_booked.GetLengths();
    }

    uint32_t GetLength(OrnNodeId node, OrnMatching link) const
    {
        return m_booked.GetLength(node, link);
    }

    /// @return the greatest length that any queue has had
    uint32_t GetLongest() const
    {
        return m_booked.GetLongest();
    }

    size_t CountCells() const
    {
        return m_booked.CountCells();
    }

  private:
    void ServeLists(const OrnTurn& turn, OrnBusyLinks& busy);

    const OrnPlan& m_plan;
    OrnNodeRange m_range;
    OrnLinkQueues m_booked;
    std::vector<OrnCellLists> m_lists; ///< by level; none if there is only one
    OrnBatch m_served;
};

} // namespace ns3

#endif // ORN_TRANSIT_QUEUES_H
