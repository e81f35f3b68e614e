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

    /// Push() for many cells and one matching.
    void Push(const OrnCell* cells, size_t count, OrnMatching matching);

    /// Move up to @p width cells from the front of each node's list, but for busy nodes, to a
    /// batch.
    void Pop(OrnMatching matching, uint32_t width, const OrnBusyLinks* busy, OrnBatch& batch);

    /// Call @p visit with each node whose list has not moved, and for how many calls it has not.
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

    /// @return the first cell of a list that is not empty, which is removed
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
        return m_used - m_free.size();
    }

  private:
    static constexpr uint32_t SLAB_BITS = 19;

    struct alignas(32) Entry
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

    Entry& GetEntry(uint32_t entry) const
    {
        return m_slabs[entry >> SLAB_BITS][entry & ((1U << SLAB_BITS) - 1)];
    }

    uint32_t Allocate();

    OrnNodeRange m_range;
    OrnZeroedArray<List> m_lists;
    std::vector<OrnNodeSet> m_rows;             ///< by matching, the nodes whose list is not empty
    std::vector<OrnZeroedArray<Entry>> m_slabs; ///< unlike one vector, they grow without a copy
    uint32_t m_used{0};                         ///< entries that have ever been given out
    boost::container::vector<uint32_t> m_free;  ///< those that are free again
    std::vector<uint32_t> m_visits;
};

} // namespace ns3

#endif // ORN_CELL_LISTS_H
