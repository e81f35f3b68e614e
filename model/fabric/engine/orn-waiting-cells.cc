// SPDX-License-Identifier: GPL-2.0-only

#include "orn-waiting-cells.h"

#include <utility>

namespace ns3
{

OrnWaitingCells::OrnWaitingCells(OrnNodeRange range, uint32_t matchings)
    : m_first(range.first),
      m_new(matchings),
      m_lists(range, matchings)
{
}

void
OrnWaitingCells::AddNew(const OrnCell* cells, const OrnMatching* links, size_t count)
{
    const OrnCalendar::Pen pen(m_new);
    for (size_t i = 0; i < count; ++i)
    {
        pen.Add(links[i], cells[i]);
    }
    m_newCount += count;
}

void
OrnWaitingCells::Pop(OrnMatching link, OrnBusyLinks& busy, OrnBatch& batch)
{
    uint8_t* taken = busy.GetFlags();
    const size_t before = batch.size();
    m_lists.Pop(link, 1, &busy, batch);
    busy.Mark(batch, before);
    m_due.clear();
    m_new.Take(link, m_due);
    m_newCount -= m_due.size();
    OrnCell* leaving = OrnExtend(batch, m_due.size());
    OrnCell* staying = m_due.data();
    for (const OrnCell cell : m_due)
    {
        // Writing to both spares a branch that cannot be predicted.
        const uint8_t stays = std::exchange(taken[cell.at - m_first], 1);
        *leaving = cell;
        *staying = cell;
        leaving += 1 - stays;
        staying += stays;
    }
    batch.resize(leaving - batch.data(), boost::container::default_init);
    m_lists.Push(m_due.data(), staying - m_due.data(), link);
}

} // namespace ns3
