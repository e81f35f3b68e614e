// SPDX-License-Identifier: GPL-2.0-only

#ifndef ORN_LINK_QUEUES_H
#define ORN_LINK_QUEUES_H

#include "orn-calendar.h"
#include "orn-cell-lists.h"
#include "orn-plan.h"

namespace ns3
{

/**
 * A first-in first-out queue for every link of a range of nodes.
 *
 * When a slot is one cell time, a queue's length tells a newcomer in which step it will leave, so
 * it is filed under that step at once. A slot then reads its cells from one contiguous run, and a
 * hop touches one counter instead of chasing a list. Cells beyond the calendar's horizon, and all
 * cells when slots are long, wait in lists.
 */
class OrnLinkQueues
{
  public:
    /// @param widthLog2 each link carries up to two to this power in a cell time
    OrnLinkQueues(const OrnPlan& plan, OrnNodeRange range, uint32_t widthLog2);

    /**
     * Queue cells at the nodes that hold them.
     * @param from the first tick that has not been popped
     */
    void Push(const OrnCell* cells, const OrnMatching* links, size_t count, uint64_t from);

    /// Append the cells that leave on a link to a batch. No step with cells may be skipped.
    void Pop(const OrnTurn& turn, OrnBatch& batch);

    /// @return true if no cell can leave in a step
    bool IsIdle(const OrnTurn& turn) const
    {
        return m_booked != 0 ? m_calendar.IsEmpty(turn.step) : m_lists.IsEmpty(turn.circuit);
    }

    bool IsEmpty() const
    {
        return m_size == 0;
    }

    /// @return the lengths, by matching and then node
    const uint32_t* GetLengths() const
    {
        return m_lengths.Data();
    }

    uint32_t GetLength(OrnNodeId node, OrnMatching link) const
    {
        return m_lengths[size_t{link} * m_range.count + (node - m_range.first)];
    }

    /// @return the greatest length that any queue has had
    uint32_t GetLongest() const
    {
        return m_longest;
    }

    size_t CountCells() const
    {
        return m_calendar.CountCells() + m_lists.GetSize();
    }

  private:
    const OrnPlan& m_plan;
    OrnNodeRange m_range;
    uint32_t m_widthLog2;
    uint32_t m_booked; ///< how many turns of each link the calendar holds
    OrnZeroedArray<uint32_t> m_lengths;
    OrnCalendar m_calendar;
    OrnCellLists m_lists;
    OrnBatch m_promoted;
    boost::container::vector<uint32_t> m_ahead;
    uint32_t m_longest{0};
    size_t m_size{0};
};

} // namespace ns3

#endif // ORN_LINK_QUEUES_H
