// SPDX-License-Identifier: GPL-2.0-only

#include "orn-transit-queues.h"

#include <algorithm>

namespace ns3
{

OrnTransitQueues::OrnTransitQueues(const OrnPlan& plan, OrnNodeRange range)
    : m_plan(plan),
      m_range(range),
      m_totals(plan.levels == 1 ? 0 : size_t{plan.matchings} * range.count)
{
    m_levels.reserve(plan.levels);
    while (m_levels.size() < plan.levels)
    {
        m_levels.push_back({{plan, range, 0}, {range, plan.levels == 1 ? 0 : plan.matchings}, {}});
    }
    m_lengths = plan.levels == 1 ? m_levels[0].booked.GetLengths() : m_totals.Data();
}

void
OrnTransitQueues::Push(const OrnCell* cells, const OrnMatching* links, size_t count, uint64_t from)
{
    if (m_plan.levels == 1)
    {
        m_levels[0].booked.Push(cells, links, count, from);
        return;
    }
    for (size_t i = 0; i < count; ++i)
    {
        const size_t index = size_t{links[i]} * m_range.count + (cells[i].at - m_range.first);
        m_longest = std::max(m_longest, ++m_totals[index]);
        m_levels[cells[i].level].arriving.Add(cells[i], links[i]);
    }
    for (Level& level : m_levels)
    {
        OrnRouted& own = level.arriving;
        if (!own.cells.empty())
        {
            level.booked.Push(own.cells.data(), own.links.data(), own.cells.size(), from);
            own.Clear();
        }
    }
}

void
OrnTransitQueues::Pop(const OrnTurn& turn, OrnBusyLinks& busy, OrnBatch& batch)
{
    if (m_plan.levels == 1)
    {
        m_levels[0].booked.Pop(turn, batch);
        return;
    }
    const size_t before = batch.size();
    ServeStarved(turn, busy, batch);
    uint8_t* taken = busy.GetFlags();
    for (Level& level : m_levels)
    {
        if (!level.late.IsEmpty(turn.circuit))
        {
            const size_t first = batch.size();
            level.late.Pop(turn.circuit, 1, &busy, batch);
            for (size_t i = first; i < batch.size(); ++i)
            {
                taken[batch[i].at - m_range.first] = 1;
            }
        }
        m_due.clear();
        level.booked.Pop(turn, m_due);
        for (const OrnCell& cell : m_due)
        {
            if (std::exchange(taken[cell.at - m_range.first], 1) == 0)
            {
                batch.push_back(cell);
            }
            else
            {
                level.late.Push(cell, turn.circuit);
            }
        }
    }
    uint32_t* row = &m_totals[size_t{turn.circuit} * m_range.count];
    for (size_t i = before; i < batch.size(); ++i)
    {
        --row[batch[i].at - m_range.first];
    }
}

/// Each level has a turn of its own in every few, which it takes if it has not moved since the
/// last.
void
OrnTransitQueues::ServeStarved(const OrnTurn& turn, OrnBusyLinks& busy, OrnBatch& batch)
{
    const uint32_t ticks = m_plan.clock.ticksPerSlot;
    const uint64_t number = turn.step / m_plan.matchings * ticks + turn.tick % ticks;
    const uint32_t level = number % OrnQueueOrder::MAX_LEVELS;
    if (level == 0 || level >= m_plan.levels)
    {
        return;
    }
    OrnCellLists& late = m_levels[level].late;
    late.ForEachStuck(turn.circuit, [&](OrnNodeId node, uint32_t /* checks */) {
        batch.push_back(late.Take(node, turn.circuit));
        busy.GetFlags()[node - m_range.first] = 1;
    });
}

bool
OrnTransitQueues::IsIdle(const OrnTurn& turn) const
{
    return std::all_of(m_levels.begin(), m_levels.end(), [&turn](const Level& level) {
        return level.booked.IsIdle(turn) &&
               (level.late.GetSize() == 0 || level.late.IsEmpty(turn.circuit));
    });
}

bool
OrnTransitQueues::IsEmpty() const
{
    return std::all_of(m_levels.begin(), m_levels.end(), [](const Level& level) {
        return level.booked.IsEmpty() && level.late.GetSize() == 0;
    });
}

uint32_t
OrnTransitQueues::GetLongest() const
{
    return std::max(m_longest, m_levels[0].booked.GetLongest());
}

size_t
OrnTransitQueues::CountCells() const
{
    size_t cells = 0;
    for (const Level& level : m_levels)
    {
        cells += level.booked.CountCells() + level.late.GetSize();
    }
    return cells;
}

} // namespace ns3
