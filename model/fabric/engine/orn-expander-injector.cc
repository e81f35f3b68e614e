// SPDX-License-Identifier: GPL-2.0-only

#include "orn-expander-injector.h"

#include <algorithm>

namespace ns3
{

bool
OrnExpanderInjector::IsPathClear(OrnCell cell, uint64_t tick) const
{
    // Long enough to keep a link busy, short enough to drain before its circuit changes.
    constexpr uint32_t SHORT_QUEUE = 8;
    const OrnPlan& plan = m_site.plan;
    const OrnSwitches& switches = m_site.switches;
    const uint32_t limit =
        plan.queueBuffer != 0 ? std::min(plan.queueBuffer, SHORT_QUEUE) : SHORT_QUEUE;
    cell.born = tick;
    while (cell.at != cell.dst)
    {
        const OrnNodeId at(cell.at);
        const OrnMatching link = switches.GetForwarder().Ask(cell, tick);
        if (switches.GetTransit().GetLength(at, link) >= limit)
        {
            return false;
        }
        cell.at = plan.schedule.GetPeer(at, link);
    }
    return true;
}

bool
OrnExpanderInjector::TrySend(uint32_t index, uint64_t tick)
{
    const OrnPlan& plan = m_site.plan;
    OrnSwitches& switches = m_site.switches;
    // One of a node's links is about to change, so urgent cells reach it on the others alone.
    const uint32_t perTick = std::max(1U, plan.uplinks - (plan.staggered ? 1 : 0));
    const auto hasRoom = [&](const OrnCell& cell) {
        return m_pulled[cell.dst] < perTick && IsPathClear(cell, tick);
    };
    if (!m_ready.Holds(index) ||
        (plan.nodeBuffer != 0 &&
         switches.GetBuffers().GetOccupancy(OrnNodeId(index)) >= plan.nodeBuffer) ||
        !m_backlog.Seek(index, hasRoom))
    {
        return false;
    }
    OrnCell cell{};
    Account(index, tick, m_backlog.Take(index, tick, cell));
    ++m_pulled[cell.dst];
    switches.Inject(cell, switches.GetForwarder().Ask(cell, tick), tick);
    return true;
}

void
OrnExpanderInjector::Admit(uint64_t tick)
{
    if (m_ready.IsEmpty())
    {
        return;
    }
    m_pulled.assign(m_site.range.count, 0);
    m_senders.clear();
    m_ready.ForEach(nullptr, [this](uint32_t index) { m_senders.push_back(index); });
    // No source may always have the first claim on a destination.
    const uint32_t first = OrnBelow(m_site.plan.GetRandom(tick, ORN_NEVER), m_senders.size());
    std::rotate(m_senders.begin(), m_senders.begin() + first, m_senders.end());
    for (uint32_t port = 0; port < m_site.plan.uplinks; ++port)
    {
        size_t kept = 0;
        for (const uint32_t index : m_senders)
        {
            if (TrySend(index, tick))
            {
                m_senders[kept++] = index;
            }
        }
        m_senders.resize(kept);
    }
}

} // namespace ns3
