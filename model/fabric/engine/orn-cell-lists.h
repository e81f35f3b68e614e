// SPDX-License-Identifier: GPL-2.0-only

#ifndef ORN_CELL_LISTS_H
#define ORN_CELL_LISTS_H

#include "orn-node-set.h"

#include "ns3/orn-types.h"

namespace ns3
{

/// A linked first-in first-out list of cells for every node of a range and every matching.
class OrnCellLists
{
  public:
    OrnCellLists(OrnNodeRange range, uint32_t matchings);

    /// Append a cell to a list of the node that holds it.
    void Push(const OrnCell& cell, OrnMatching matching);

    /// Move up to \p width cells from the front of each node's list, but for busy nodes, to a
    /// batch.
    void Pop(OrnMatching matching, uint32_t width, const OrnBusyLinks* busy, OrnBatch& batch);

    /// Call \p visit with each node whose list has not moved, and for how many calls it has not.
    template <typename Visitor>
    void ForEachStuck(OrnMatching matching, Visitor visit)
    {
        List* row = &m_lists[size_t{matching} * m_range.count];
        m_rows[matching].ForEach(nullptr, [&](uint32_t index) {
            if (const uint32_t calls = row[index].stuck++)
            {
                visit(OrnNodeId(m_range.first + index), calls);
            }
        });
    }

    /// \return the first cell of a list that is not empty, which is removed
    OrnCell Take(OrnNodeId node, OrnMatching matching);

    bool IsEmpty(OrnMatching matching) const
    {
        return m_rows[matching].IsEmpty();
    }

    uint32_t GetLength(OrnNodeId node, OrnMatching matching) const
    {
        return m_lists[size_t{matching} * m_range.count + (node - m_range.first)].length;
    }

    size_t GetSize() const
    {
        return m_entries.GetSize();
    }

  private:
    struct Entry
    {
        OrnCell cell;
        uint32_t next;
    };

    struct List
    {
        uint32_t head;
        uint32_t tail;
        uint32_t length;
        uint32_t stuck; ///< calls of ForEachStuck() since a cell left
    };

    OrnNodeRange m_range;
    OrnZeroedArray<List> m_lists;
    std::vector<OrnNodeSet> m_rows; ///< by matching, the nodes whose list is not empty
    OrnPool<Entry> m_entries;
    std::vector<uint32_t> m_visits;
};

} // namespace ns3

#endif // ORN_CELL_LISTS_H
