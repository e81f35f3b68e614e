// SPDX-License-Identifier: GPL-2.0-only

#include "orn-rotor-injector.h"

namespace ns3
{

OrnRotorInjector::OrnRotorInjector(const OrnSourceSite& site)
    : OrnInjector(site),
      m_backlog(size_t{site.range.count} * site.range.count, site.sent),
      m_pairs(size_t{site.range.count} * site.range.count),
      m_cells(site.range.count),
      m_capacity(site.plan.matchings),
      m_grants(size_t{site.range.count} * site.plan.uplinks)
{
    const OrnPlan& plan = site.plan;
    for (uint32_t matching = 0; matching < plan.matchings; ++matching)
    {
        const OrnMatching circuit = plan.circuits[matching];
        m_capacity[circuit] += plan.clock.ticksPerSlot - (circuit == matching ? plan.darkTicks : 0);
    }
}

bool
OrnRotorInjector::WantsToSend(uint32_t index) const
{
    return m_cells[index] != 0;
}

void
OrnRotorInjector::Store(const OrnSubmission& submission)
{
    m_backlog.Add(Index(submission.src, submission.dst), submission);
    m_pairs[Index(submission.src, submission.dst)].own += submission.cells;
    m_cells[submission.src] += submission.cells;
}

void
OrnRotorInjector::Settle(OrnNodeId node, Grant& grant, uint64_t cells)
{
    grant.cells -= cells;
    m_pairs[Index(node, grant.dst)].granted -= cells;
    m_pairs[Index(grant.relay, grant.dst)].promised -= cells;
}

/// A cell that is on a fibre when the next offers are made is in no queue, yet needs its room.
void
OrnRotorInjector::KeepPromise(const Grant& grant, uint64_t sent)
{
    const OrnPlan& plan = m_site.plan;
    const OrnClock& clock = plan.clock;
    const OrnSlot lands =
        clock.GetSlot(clock.GetFirstEnding(clock.GetEnd(sent) + plan.GetDelay(grant.relay, true)));
    if (lands != m_slot)
    {
        ++m_pairs[Index(grant.relay, grant.dst)].promised;
        m_landing.Add((lands + 1) * clock.ticksPerSlot, Index(grant.relay, grant.dst));
    }
}

void
OrnRotorInjector::Admit(uint64_t tick)
{
    const OrnPlan& plan = m_site.plan;
    if (plan.clock.GetSlot(tick) == m_slot)
    {
        return;
    }
    m_slot = plan.clock.GetSlot(tick);
    for (size_t i = 0; i < m_grants.size(); ++i)
    {
        for (Grant& grant : m_grants[i])
        {
            Settle(OrnNodeId(i / plan.uplinks), grant, grant.cells);
        }
        m_grants[i].clear();
    }
    m_landing.Take(tick, [this](const std::vector<size_t>& landed) {
        for (const size_t pair : landed)
        {
            --m_pairs[pair].promised;
        }
    });
    // A fabric that wakes in mid-slot had nothing to offer when the slot began.
    for (uint32_t port = 0; port < plan.uplinks && tick % plan.clock.ticksPerSlot == 0; ++port)
    {
        const OrnTurn turn = plan.GetTurn(tick, OrnPort(port));
        m_ready.ForEach(nullptr, [&](uint32_t node) { Offer(OrnNodeId(node), turn); });
    }
}

/// @return how many more cells a relay can deliver on its next circuit to a destination
uint64_t
OrnRotorInjector::GetRoom(OrnNodeId relay, OrnNodeId dst, uint64_t tick) const
{
    OrnCell probe{};
    probe.at = relay;
    probe.dst = dst;
    probe.bulk = 1;
    const OrnMatching link = m_site.switches.GetForwarder().Ask(probe, tick);
    const Pair& pair = m_pairs[Index(relay, dst)];
    const uint64_t taken =
        m_site.switches.GetWaiting().GetLength(relay, link) + pair.own + pair.promised;
    return m_capacity[link] - std::min(taken, m_capacity[link]);
}

void
OrnRotorInjector::Offer(OrnNodeId node, const OrnTurn& turn)
{
    const OrnPlan& plan = m_site.plan;
    const OrnNodeId relay = plan.schedule.GetPeer(node, turn.circuit);
    const uint64_t taken = m_site.switches.GetWaiting().GetLength(node, turn.circuit) +
                           m_pairs[Index(node, relay)].own;
    if (relay == node || taken >= plan.clock.ticksPerSlot ||
        plan.faults.GetKnown().IsCut(node, relay))
    {
        return;
    }
    std::vector<Grant>& grants = m_grants[size_t{node} * plan.uplinks + turn.port];
    for (uint32_t other = 0; other < m_site.range.count; ++other)
    {
        const OrnNodeId dst(other);
        const Pair& pair = m_pairs[Index(node, dst)];
        if (dst != relay && pair.own > pair.granted)
        {
            grants.push_back(
                {relay, dst, std::min(pair.own - pair.granted, GetRoom(relay, dst, turn.tick))});
        }
    }
    // Share the spare capacity fairly: the smallest wishes first, each at most an equal part.
    std::stable_sort(grants.begin(), grants.end(), [](const Grant& a, const Grant& b) {
        return a.cells < b.cells;
    });
    uint64_t spare = plan.clock.ticksPerSlot - taken;
    uint64_t sharers = grants.size();
    for (Grant& grant : grants)
    {
        grant.cells = std::min(grant.cells, (spare + sharers - 1) / sharers);
        spare -= grant.cells;
        --sharers;
        m_pairs[Index(node, grant.dst)].granted += grant.cells;
        m_pairs[Index(relay, grant.dst)].promised += grant.cells;
    }
}

void
OrnRotorInjector::Send(OrnNodeId node, OrnNodeId dst, uint64_t tick, OrnBatch& batch)
{
    m_backlog.Take(Index(node, dst), tick, batch.emplace_back());
    batch.back().bulk = 1;
    --m_pairs[Index(node, dst)].own;
    Account(node, tick, --m_cells[node] == 0);
}

void
OrnRotorInjector::Fill(const OrnTurn& turn, const OrnBusyLinks& busy, OrnBatch& batch)
{
    const OrnPlan& plan = m_site.plan;
    m_ready.ForEach(&busy, [&](uint32_t index) {
        const OrnNodeId node(index);
        const OrnNodeId peer = plan.schedule.GetPeer(node, turn.circuit);
        if (m_pairs[Index(node, peer)].own != 0)
        {
            Send(node, peer, turn.tick, batch);
            return;
        }
        std::vector<Grant>& grants = m_grants[size_t{node} * plan.uplinks + turn.port];
        for (; !grants.empty(); grants.pop_back())
        {
            Grant& grant = grants.back();
            if (grant.cells != 0 && m_pairs[Index(node, grant.dst)].own != 0)
            {
                Settle(node, grant, 1);
                KeepPromise(grant, turn.tick);
                Send(node, grant.dst, turn.tick, batch);
                return;
            }
            Settle(node, grant, grant.cells);
        }
    });
}

} // namespace ns3
