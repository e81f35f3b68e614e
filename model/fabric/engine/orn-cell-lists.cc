// SPDX-License-Identifier: GPL-2.0-only

#include "orn-cell-lists.h"

#include "ns3/assert.h"

namespace ns3
{

OrnCellLists::OrnCellLists(OrnNodeRange range, uint32_t matchings)
    : m_range(range),
      m_lists(size_t{matchings} * range.count),
      m_rows(matchings)
{
}

inline uint32_t
OrnCellLists::Allocate()
{
    if (!m_free.empty())
    {
        const uint32_t entry = m_free.back();
        m_free.pop_back();
        return entry;
    }
    if (m_used >> SLAB_BITS == m_slabs.size())
    {
        if (m_used > INT32_MAX)
        {
            throw std::bad_alloc();
        }
        m_slabs.emplace_back(size_t{1} << SLAB_BITS);
    }
    return m_used++;
}

__attribute__((flatten)) void
OrnCellLists::Push(const OrnCell* cells, size_t count, OrnMatching matching)
{
    constexpr size_t AHEAD = 16;
    const List* row = &m_lists[size_t{matching} * m_range.count];
    for (size_t i = 0; i < count; ++i)
    {
        if (i + 2 * AHEAD < count && m_used != 0)
        {
            __builtin_prefetch(&row[cells[i + 2 * AHEAD].at - m_range.first], 1);
            __builtin_prefetch(&GetEntry(row[cells[i + AHEAD].at - m_range.first].tail), 1);
        }
        if (m_free.size() > AHEAD)
        {
            __builtin_prefetch(&GetEntry(m_free[m_free.size() - AHEAD]), 1);
        }
        Push(cells[i], matching);
    }
}

void
OrnCellLists::Push(const OrnCell& cell, OrnMatching matching)
{
    const uint32_t index = cell.at - m_range.first;
    List& list = m_lists[size_t{matching} * m_range.count + index];
    const uint32_t entry = Allocate();
    GetEntry(entry).cell = cell;
    if (list.length++ == 0)
    {
        list.head = entry;
        if (!m_rows[matching].HasCapacity())
        {
            m_rows[matching] = OrnNodeSet(m_range.count);
        }
        m_rows[matching].Set(index, true);
    }
    else
    {
        GetEntry(list.tail).next = entry;
    }
    list.tail = entry;
}

__attribute__((flatten)) void
OrnCellLists::Pop(OrnMatching matching, uint32_t width, const OrnBusyLinks* busy, OrnBatch& batch)
{
    if (IsEmpty(matching))
    {
        return;
    }
    List* row = &m_lists[size_t{matching} * m_range.count];
    m_visits.clear();
    m_rows[matching].ForEach(busy, [this, row](uint32_t index) {
        __builtin_prefetch(&row[index], 1);
        m_visits.push_back(index);
    });
    constexpr size_t AHEAD = 24;
    for (size_t i = 0; i < m_visits.size() + AHEAD; ++i)
    {
        if (i < m_visits.size())
        {
            __builtin_prefetch(&GetEntry(row[m_visits[i]].head), 1);
        }
        if (i < AHEAD)
        {
            continue;
        }
        const uint32_t index = m_visits[i - AHEAD];
        for (uint32_t taken = 0; taken < width && row[index].length != 0; ++taken)
        {
            batch.push_back(Take(OrnNodeId(m_range.first + index), matching));
        }
    }
}

OrnCell
OrnCellLists::Take(OrnNodeId node, OrnMatching matching)
{
    const uint32_t index = node - m_range.first;
    List& list = m_lists[size_t{matching} * m_range.count + index];
    NS_ASSERT(list.length != 0);
    const Entry& entry = GetEntry(list.head);
    m_free.push_back(list.head);
    list.head = entry.next;
    list.stuck = 0;
    if (--list.length == 0)
    {
        m_rows[matching].Set(index, false);
    }
    return entry.cell;
}

} // namespace ns3
