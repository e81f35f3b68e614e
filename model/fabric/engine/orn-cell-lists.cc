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

void
OrnCellLists::Push(const OrnCell& cell, OrnMatching matching)
{
    const uint32_t index = cell.at - m_range.first;
    List& list = m_lists[size_t{matching} * m_range.count + index];
    const uint32_t entry = m_entries.Add({cell, 0});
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
        m_entries[list.tail].next = entry;
    }
    list.tail = entry;
}

void
OrnCellLists::Pop(OrnMatching matching, uint32_t width, const OrnBusyLinks* busy, OrnBatch& batch)
{
    List* row = &m_lists[size_t{matching} * m_range.count];
    m_visits.clear();
    m_rows[matching].ForEach(busy, [this, row](uint32_t index) {
        __builtin_prefetch(&m_entries[row[index].head]);
        m_visits.push_back(index);
    });
    for (const uint32_t index : m_visits)
    {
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
    const Entry entry = m_entries[list.head];
    m_entries.Remove(list.head);
    list.head = entry.next;
    list.stuck = 0;
    if (--list.length == 0)
    {
        m_rows[matching].Set(index, false);
    }
    return entry.cell;
}

} // namespace ns3
