// SPDX-License-Identifier: GPL-2.0-only

#include "orn-path-injector.h"

namespace ns3
{

namespace
{

uint32_t
FindSourceWindow(const OrnPlan& plan)
{
    // Paced sources offer their load whatever the fabric does with it, so that overload shows.
    const uint32_t window = plan.load != 0 ? UINT32_MAX : plan.sourceWindow;
    // New cells must leave room for cells in transit.
    return plan.nodeBuffer != 0 ? std::clamp(plan.nodeBuffer / 4, 1U, window) : window;
}

} // namespace

OrnPathInjector::OrnPathInjector(const OrnSourceSite& site)
    : OrnStreamInjector(site),
      m_window(FindSourceWindow(site.plan)),
      m_admitted(site.range.count)
{
    const uint64_t period = uint64_t{site.plan.schedule.GetPeriod()} * site.plan.clock.ticksPerSlot;
    m_rest = m_window >= 4 * period * site.plan.uplinks ? period : 0;
}

bool
OrnPathInjector::WantsToSend(uint32_t index) const
{
    const uint32_t levels = m_site.plan.levels;
    return OrnStreamInjector::WantsToSend(index) &&
           (m_admitted[index] < m_window || (levels > 1 && m_admitted[index] < 2 * m_window &&
                                             m_site.flows->Peek(index).level + 1U < levels));
}

/// Take a cell from each of some nodes, and strike out those that have none. @return how many are
/// left
template <typename Backlog>
size_t
OrnPathInjector::Take(Backlog& backlog,
                      uint32_t* senders,
                      size_t count,
                      uint64_t tick,
                      OrnCell* cells)
{
    const uint32_t room = m_site.plan.nodeBuffer;
    const OrnBuffers& buffers = m_site.switches.GetBuffers();
    size_t taken = 0;
    for (size_t i = 0; i < count; ++i)
    {
        const uint32_t index = senders[i];
        if (m_ready.Holds(index) &&
            (room == 0 || buffers.GetOccupancy(OrnNodeId(m_site.range.first + index)) < room))
        {
            const bool changed = backlog.Take(index, tick, cells[taken]);
            senders[taken++] = index;
            Account(index, tick, ++m_admitted[index] >= m_window || changed);
        }
    }
    return taken;
}

void
OrnPathInjector::Admit(uint64_t tick)
{
    const OrnPlan& plan = m_site.plan;
    const uint32_t rounds =
        plan.uplinks *
        (plan.terms.evenStarts ? plan.routing->CountEvenStarts(plan.clock.GetSlot(tick)) : 1);
    m_senders.clear();
    WithBacklog(tick, [&](auto& /* backlog */) {
        if (rounds != 0)
        {
            m_ready.ForEach(nullptr, [this](uint32_t index) { m_senders.push_back(index); });
        }
    });
    // A piece of the nodes stays in the cache through all the rounds.
    constexpr size_t PIECE = 128;
    std::array<OrnCell, PIECE> cells;
    for (size_t start = 0; start < m_senders.size(); start += PIECE)
    {
        uint32_t* senders = &m_senders[start];
        size_t count = std::min(PIECE, m_senders.size() - start);
        for (uint32_t round = 0; round < rounds && count != 0; ++round)
        {
            WithBacklog(tick, [&](auto& backlog) {
                count = Take(backlog, senders, count, tick, cells.data());
            });
            m_site.switches.Start(cells.data(), count, tick, round);
        }
    }
}

void
OrnPathInjector::Fill(const OrnTurn& turn, const OrnBusyLinks& /* busy */, OrnBatch& /* batch */)
{
    for (const OrnNodeId node : m_site.switches.GetStarted())
    {
        const uint32_t index = node - m_site.range.first;
        const uint32_t admitted = m_admitted[index]--;
        if (admitted != m_window && admitted != 2 * m_window)
        {
            continue;
        }
        // A guarantee holds for cells that start evenly over the period. Refilling the window as
        // cells leave would start them in just the slots that first hops use, so it waits a while.
        if (m_rest == 0)
        {
            Refresh(index, turn.tick);
        }
        else
        {
            const uint64_t random = m_site.plan.GetRandom(turn.tick, ~uint64_t{node});
            Sleep(index, turn.tick + 1 + OrnBelow(random, m_rest));
        }
    }
}

} // namespace ns3
