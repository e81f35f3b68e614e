// SPDX-License-Identifier: GPL-2.0-only

#include "orn-link-queues.h"

namespace ns3
{

namespace
{

/// Enough turns for all but overloaded links, within a calendar of modest size.
uint32_t
CountBookedTurns(const OrnPlan& plan)
{
    return plan.clock.ticksPerSlot == 1 && !plan.staggered
               ? std::clamp(65536 / plan.matchings, 3U, 31U)
               : 0;
}

} // namespace

OrnLinkQueues::OrnLinkQueues(const OrnPlan& plan, OrnNodeRange range, uint32_t widthLog2)
    : m_plan(plan),
      m_range(range),
      m_widthLog2(widthLog2),
      m_booked(CountBookedTurns(plan)),
      m_lengths(size_t{plan.matchings} * range.count),
      m_calendar(size_t{m_booked} * plan.matchings + plan.uplinks),
      m_lists(range, plan.matchings)
{
}

void
OrnLinkQueues::Push(const OrnCell* cells, const OrnMatching* links, size_t count, uint64_t from)
{
    const uint32_t matchings = m_plan.matchings;
    const uint64_t step = from * m_plan.uplinks;
    const uint32_t now = step % matchings;
    // Counting comes first, in a loop so short that many of its cache misses overlap.
    m_ahead.clear();
    uint32_t* ahead = OrnExtend(m_ahead, count);
    uint32_t* lengths = m_lengths.Data();
    const OrnNodeRange range = m_range;
    uint32_t longest = 0;
    for (size_t i = 0; i < count; ++i)
    {
        ahead[i] =
            lengths[links[i] * range.count + (static_cast<uint32_t>(cells[i].at) - range.first)]++;
        longest = std::max(longest, ahead[i] + 1);
    }
    m_longest = std::max(m_longest, longest);
    m_size += count;
    const uint32_t widthLog2 = m_widthLog2;
    const uint32_t booked = m_booked;
    const OrnCalendar::Pen pen(m_calendar);
    for (size_t i = 0; i < count; ++i)
    {
        const uint32_t turns = ahead[i] >> widthLog2;
        if (turns < booked)
        {
            const uint32_t wait = std::min(links[i] - now, links[i] - now + matchings);
            pen.Add(step + (wait + turns * matchings), cells[i]);
        }
        else
        {
            m_lists.Push(cells[i], links[i]);
        }
    }
}

void
OrnLinkQueues::Pop(const OrnTurn& turn, OrnBatch& batch)
{
    const size_t before = batch.size();
    if (m_booked == 0)
    {
        m_lists.Pop(turn.circuit, 1U << m_widthLog2, nullptr, batch);
    }
    else
    {
        m_calendar.Take(turn.step, batch);
        if (!m_lists.IsEmpty(turn.circuit))
        {
            m_promoted.clear();
            m_lists.Pop(turn.circuit, 1U << m_widthLog2, nullptr, m_promoted);
            for (const OrnCell& cell : m_promoted)
            {
                OrnCalendar::Pen(m_calendar)
                    .Add(turn.step + uint64_t{m_booked} * m_plan.matchings, cell);
            }
        }
    }
    uint32_t* row = &m_lengths[size_t{turn.circuit} * m_range.count];
    const uint32_t first = m_range.first;
    for (const OrnCell *cell = batch.data() + before, *end = batch.data() + batch.size();
         cell != end;
         ++cell)
    {
        NS_ASSERT_MSG(row[cell->at - first] != 0,
                      "a cell leaves by a link that it did not wait for");
        --row[cell->at - first];
    }
    m_size -= batch.size() - before;
}

} // namespace ns3
