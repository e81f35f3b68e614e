// SPDX-License-Identifier: GPL-2.0-only

#include "orn-sinks.h"

namespace ns3
{

OrnSinks::OrnSinks(const OrnPlan& plan,
                   OrnMessages& messages,
                   OrnStats& stats,
                   std::vector<uint32_t>& ended)
    : m_plan(plan),
      m_messages(messages),
      m_stats(stats),
      m_ended(ended)
{
    stats.latencyBins.resize(OrnStats::GetLatencyBin(ORN_NEVER) + 1);
}

void
OrnSinks::Deliver(const OrnCell* cells, size_t count, uint64_t tick)
{
    if (count == 0)
    {
        return;
    }
    const OrnClock clock = m_plan.clock;
    const uint64_t end = clock.GetFabricSlot(tick) + 1;
    uint64_t* bins = m_stats.latencyBins.data();
    uint64_t hops = 0;
    uint64_t sum = 0;
    uint64_t longest = m_stats.latencyMax;
    for (size_t i = 0; i < count; ++i)
    {
        const OrnCell& cell = cells[i];
        const uint64_t latency = end - clock.GetFabricSlot(OrnClock::Widen(cell.born, tick));
        hops += cell.hops;
        sum += latency;
        longest = std::max(longest, latency);
        ++bins[OrnStats::GetLatencyBin(latency)];
        OrnMessage& message = m_messages[cell.message];
        NS_ASSERT_MSG(message.missing != 0 && message.dst == cell.dst, "a cell has no message");
        if (cell.marked)
        {
            message.marked = true;
            ++m_stats.cellsMarked;
        }
        if (--message.missing == 0)
        {
            m_ended.push_back(cell.message);
        }
    }
    m_stats.cellsDelivered += count;
    m_stats.hops += hops;
    m_stats.latencySum += sum;
    m_stats.latencyMax = longest;
    m_stats.busySlots = end;
}

void
OrnSinks::Lose(const OrnBatch& losses)
{
    for (const OrnCell& cell : losses)
    {
        OrnMessage& message = m_messages[cell.message];
        ++message.lost;
        if (--message.missing == 0)
        {
            m_ended.push_back(cell.message);
        }
    }
}

} // namespace ns3
