// SPDX-License-Identifier: GPL-2.0-only

#include "orn-control.h"

#include "ns3/orn-error.h"
#include "ns3/orn-type-names.h"

#include <utility>

namespace ns3
{

OrnControl::OrnControl(const OrnPlan& plan, OrnNodeRange range, OrnFlowBacklog& backlog)
    : m_plan(plan),
      m_range(range),
      m_backlog(backlog),
      m_policy(plan.flowControl.Create<OrnFlowControl>())
{
    m_terms = m_policy->Start(*this);
}

OrnFlowControl::Terms
OrnControl::AskTerms(const OrnPlan& plan)
{
    std::vector<OrnSent> sent;
    OrnFlowBacklog backlog(plan, {0, 0}, sent);
    return OrnControl(plan, {0, 0}, backlog).m_terms;
}

size_t
OrnControl::Sift(OrnCell* cells, size_t count, OrnMessages& messages)
{
    size_t kept = 0;
    for (size_t i = 0; i < count; ++i)
    {
        const OrnCell& cell = cells[i];
        const OrnNodeId dst(cell.dst);
        if (cell.signal)
        {
            m_incoming.push_back({OrnNodeId(cell.src), dst, cell.message});
            continue;
        }
        m_receipts.push_back({{messages[cell.message].src, dst}, false, cell.marked != 0});
        cells[kept++] = cell;
    }
    m_signalsReceived += count - kept;
    return kept;
}

void
OrnControl::Lose(const OrnBatch& losses, OrnMessages& messages)
{
    NS_ASSERT_MSG(m_losses == m_receipts.size(), "a tick's losses come before its cells");
    for (const OrnCell& cell : losses)
    {
        m_receipts.push_back({{messages[cell.message].src, OrnNodeId(cell.dst)}, true, false});
    }
    m_losses = m_receipts.size();
}

size_t
OrnControl::EndTick(uint64_t tick, OrnSwitches& switches)
{
    m_tick = tick;
    // Losses come in the order of the shards that dropped them.
    std::sort(
        m_receipts.data(),
        m_receipts.data() + std::exchange(m_losses, 0),
        [](const OrnReceipt& a, const OrnReceipt& b) { return a.pair.GetKey() < b.pair.GetKey(); });
    const auto report = [this](auto& events, auto handler) {
        if (!events.empty())
        {
            (PeekPointer(m_policy)->*handler)(*this, events);
            events.clear();
        }
    };
    report(m_receipts, &OrnFlowControl::OnReceipts);
    report(m_incoming, &OrnFlowControl::OnSignals);
    m_timers.Take(tick, [&](auto& due) { report(due, &OrnFlowControl::OnTimers); });
    while (!m_backlog.GetHeld().empty())
    {
        m_held.swap(m_backlog.GetHeld());
        report(m_held, &OrnFlowControl::OnHeld);
    }
    for (const OrnSignal& signal : m_outgoing)
    {
        OrnCell cell = OrnSubmission{signal.from, signal.to, signal.value, 1, 0, false}.GetCell();
        cell.signal = 1;
        cell.born = tick + 1;
        const uint64_t random = OrnMix(GetRandom({signal.from, signal.to}) + signal.value);
        if (m_plan.traits.sourceRouted)
        {
            cell.choice = switches.GetForwarder().Draw(cell, tick + 1, random);
            switches.Inject(cell, tick + 1);
        }
        else
        {
            const OrnPort port(OrnBelow(random, m_plan.uplinks));
            switches.Inject(cell, m_plan.GetTurn(tick + 1, port).circuit, tick + 1);
        }
    }
    const size_t sent = m_outgoing.size();
    m_outgoing.clear();
    return sent;
}

const OrnRouting&
OrnControl::GetRouting() const
{
    return *m_plan.routing;
}

uint32_t
OrnControl::GetTicksPerSlot() const
{
    return m_plan.clock.ticksPerSlot;
}

uint32_t
OrnControl::GetPayloadSize() const
{
    return m_plan.payload;
}

uint64_t
OrnControl::GetDelayTicks() const
{
    const std::vector<int64_t>& fibres = m_plan.fibrePs;
    const int64_t longest = fibres.empty() ? 0 : *std::max_element(fibres.begin(), fibres.end());
    const OrnClock& clock = m_plan.clock;
    const uint64_t last = uint64_t{clock.owned} * clock.ticksPerSlot - 1;
    const auto after = [&](uint64_t tick) {
        return clock.GetFirstEnding(clock.GetEnd(tick) + m_plan.delayPs + 2 * longest) - tick;
    };
    return std::max(after(0), after(last));
}

uint64_t
OrnControl::GetTick() const
{
    return m_tick;
}

uint64_t
OrnControl::GetRandom(OrnNodePair pair) const
{
    return m_plan.GetRandom(m_tick, OrnMix(~pair.GetKey()));
}

uint64_t
OrnControl::GetSent(OrnNodePair pair) const
{
    return m_backlog.GetSent(pair);
}

bool
OrnControl::IsHeld(OrnNodePair pair) const
{
    return m_backlog.IsHeld(pair);
}

void
OrnControl::CheckActsAt(OrnNodeId node, OrnNodeId other) const
{
    if (!m_range.Holds(node) || other == node || other >= m_plan.schedule.GetNNodes())
    {
        throw OrnError(OrnGetAlias(m_plan.flowControl.GetTypeId()),
                       " acted at node ",
                       node,
                       " towards node ",
                       other,
                       "; it must act where the event is, towards another node of the fabric");
    }
}

void
OrnControl::SetLimit(OrnNodePair pair, uint64_t cells)
{
    CheckActsAt(pair.src, pair.dst);
    m_backlog.SetLimit(pair, cells);
}

void
OrnControl::Send(const OrnSignal& signal)
{
    CheckActsAt(signal.from, signal.to);
    m_outgoing.push_back(signal);
}

void
OrnControl::SetTimer(OrnNodePair pair, uint64_t ticks, uint32_t tag)
{
    const OrnClock& clock = m_plan.clock;
    // Picoseconds are counted in 63 bits.
    const uint64_t horizon = INT64_MAX / 2 / clock.slotPs / clock.round * clock.ticksPerSlot;
    if (ticks == 0 || ticks > horizon || m_tick > horizon - ticks)
    {
        throw OrnError(OrnGetAlias(m_plan.flowControl.GetTypeId()),
                       " set a timer of ",
                       ticks,
                       " ticks, which is none or ends too late to simulate");
    }
    m_timers.Add(m_tick + ticks, {pair, tag});
}

} // namespace ns3
