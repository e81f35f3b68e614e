// SPDX-License-Identifier: GPL-2.0-only

#include "orn-transit-queues.h"

namespace ns3
{

OrnTransitQueues::OrnTransitQueues(const OrnPlan& plan, OrnNodeRange range)
    : m_plan(plan),
      m_range(range),
      m_booked(plan, range, 0)
{
    while (plan.levels > 1 && m_lists.size() < plan.levels)
    {
        m_lists.emplace_back(range, plan.matchings);
    }
}

void
OrnTransitQueues::Push(const OrnCell* cells, const OrnMatching* links, size_t count, uint64_t from)
{
    m_booked.Push(cells, links, count, from);
    const uint32_t last = m_plan.levels - 1;
    for (size_t i = 0; last != 0 && i < count; ++i)
    {
        if (cells[i].level != last)
        {
            m_lists[cells[i].level].Push(cells[i], links[i]);
        }
    }
}

size_t
OrnTransitQueues::Pop(const OrnTurn& turn, OrnBusyLinks& busy, OrnBatch& batch)
{
    const size_t before = batch.size();
    m_booked.Pop(turn, batch);
    ServeLists(turn, busy);
    if (m_served.empty())
    {
        return batch.size();
    }
    const uint8_t* taken = busy.GetFlags();
    const uint32_t first = m_range.first;
    OrnCell* cells = batch.data();
    size_t kept = batch.size();
    for (size_t i = kept; i-- > before;)
    {
        if (taken[cells[i].at - first] != 0)
        {
            if (cells[i].level + 1U == m_plan.levels)
            {
                m_lists.back().Push(cells[i], turn.circuit);
            }
            cells[i] = cells[--kept];
        }
    }
    NS_ASSERT_MSG(kept + m_served.size() == batch.size(), "a listed cell had booked no turn");
    std::copy(m_served.begin(), m_served.end(), cells + kept);
    return kept;
}

/// Take each link's first listed cell.
void
OrnTransitQueues::ServeLists(const OrnTurn& turn, OrnBusyLinks& busy)
{
    m_served.clear();
    if (m_lists.empty())
    {
        return;
    }
    // Each level has a turn of its own in every few, which it takes if it has not moved since.
    const uint32_t ticks = m_plan.clock.ticksPerSlot;
    const uint64_t number = turn.step / m_plan.matchings * ticks + turn.tick % ticks;
    const uint32_t favoured = number % OrnQueueOrder::MAX_LEVELS;
    if (favoured != 0 && favoured < m_lists.size())
    {
        m_lists[favoured].ForEachStuck(turn.circuit, [&](OrnNodeId node, uint32_t /* checks */) {
            m_served.push_back(m_lists[favoured].Take(node, turn.circuit));
        });
        busy.Mark(m_served, 0);
    }
    for (OrnCellLists& lists : m_lists)
    {
        const size_t before = m_served.size();
        lists.Pop(turn.circuit, 1, &busy, m_served);
        busy.Mark(m_served, before);
    }
}

} // namespace ns3
