// SPDX-License-Identifier: GPL-2.0-only

#ifndef ORN_WAITING_CELLS_H
#define ORN_WAITING_CELLS_H

#include "orn-calendar.h"
#include "orn-cell-lists.h"

namespace ns3
{

/**
 * The cells of a range of nodes that take the turns that cells in transit leave.
 *
 * New cells are only sorted by matching until its turn comes. Its lists are then handled together,
 * while they are in the cache, and a cell whose link is free never joins one.
 */
class OrnWaitingCells
{
  public:
    OrnWaitingCells(OrnNodeRange range, uint32_t matchings);

    /// Add cells that GetLists() need not show before their links' next turn.
    void AddNew(const OrnCell* cells, const OrnMatching* links, size_t count);

    /// Move each node's first cell for a link that is not busy to a batch. Those get marked.
    void Pop(OrnMatching link, OrnBusyLinks& busy, OrnBatch& batch);

    bool IsEmpty(OrnMatching link) const
    {
        return m_new.IsEmpty(link) && m_lists.IsEmpty(link);
    }

    size_t GetSize() const
    {
        return m_newCount + m_lists.GetSize();
    }

    OrnCellLists& GetLists()
    {
        return m_lists;
    }

    const OrnCellLists& GetLists() const
    {
        return m_lists;
    }

  private:
    uint32_t m_first;
    OrnCalendar m_new; ///< by matching
    size_t m_newCount{0};
    OrnCellLists m_lists;
    OrnBatch m_due;
};

} // namespace ns3

#endif // ORN_WAITING_CELLS_H
