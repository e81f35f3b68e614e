// SPDX-License-Identifier: GPL-2.0-only

#ifndef ORN_TRANSIT_QUEUES_H
#define ORN_TRANSIT_QUEUES_H

#include "orn-link-queues.h"

namespace ns3
{

/**
 * The queues of the cells in transit at a range of nodes, with the levels of the order of service.
 *
 * Each level books its links' turns as if it were alone. A cell whose turn another level takes goes
 * to a list of late cells, which later ones of its level join until it is empty.
 */
class OrnTransitQueues
{
  public:
    OrnTransitQueues(const OrnPlan& plan, OrnNodeRange range);

    /// As OrnLinkQueues::Push(), each cell at its level.
    void Push(const OrnCell* cells, const OrnMatching* links, size_t count, uint64_t from);

    /// Append each link's next cell to a batch. \param busy all clear; links taken may get marked
    void Pop(const OrnTurn& turn, OrnBusyLinks& busy, OrnBatch& batch);

    /// \return true if no cell can leave in a step
    bool IsIdle(const OrnTurn& turn) const;

    bool IsEmpty() const;

    /// \return the lengths, by matching and then node
    const uint32_t* GetLengths() const
    {
        return m_lengths;
    }

    uint32_t GetLength(OrnNodeId node, OrnMatching link) const
    {
        return m_lengths[size_t{link} * m_range.count + (node - m_range.first)];
    }

    /// \return the greatest length that any queue has had
    uint32_t GetLongest() const;

    size_t CountCells() const;

  private:
    struct Level
    {
        OrnLinkQueues booked;
        OrnCellLists late;
        OrnRouted arriving;
    };

    void ServeStarved(const OrnTurn& turn, OrnBusyLinks& busy, OrnBatch& batch);

    const OrnPlan& m_plan;
    OrnNodeRange m_range;
    std::vector<Level> m_levels;
    OrnZeroedArray<uint32_t> m_totals; ///< unused with one level
    const uint32_t* m_lengths;
    uint32_t m_longest{0};
    OrnBatch m_due;
};

} // namespace ns3

#endif // ORN_TRANSIT_QUEUES_H
