// SPDX-License-Identifier: GPL-2.0-only

#include "orn-shard.h"

#include "orn-expander-injector.h"
#include "orn-path-injector.h"
#include "orn-rotor-injector.h"
#include "orn-shoal-injector.h"
#include "orn-spray-injector.h"
#include "orn-timed-injector.h"

namespace ns3
{

OrnShard::OrnShard(const OrnPlan& plan,
                   const std::vector<OrnNodeRange>& ranges,
                   size_t index,
                   OrnMessages& messages)
    : m_plan(plan),
      m_ranges(ranges),
      m_index(index),
      m_messages(messages),
      m_switches(plan, ranges[index], m_stats),
      m_links(plan, m_switches),
      m_sinks(plan, messages, m_stats, m_report.ended),
      m_fibres(plan),
      m_mail(ranges.size() + 1, OrnMail(plan.uplinks)),
      m_signals(plan.uplinks)
{
    if (plan.HasFlows())
    {
        m_flows = std::make_unique<OrnFlowBacklog>(plan, ranges[index], m_report.sent);
    }
    if (plan.HasLimits())
    {
        m_control = std::make_unique<OrnControl>(plan, ranges[index], *m_flows);
    }
    const OrnSourceSite site{plan,
                             ranges[index],
                             m_switches,
                             m_stats,
                             m_report.sent,
                             m_flows.get()};
    if (plan.traits.sourceRouted)
    {
        m_injectors.push_back(std::make_unique<OrnPathInjector>(site));
    }
    if (plan.terms.feedback)
    {
        m_injectors.push_back(std::make_unique<OrnShoalInjector>(site));
    }
    else if (plan.traits.sprayed)
    {
        m_injectors.push_back(std::make_unique<OrnSprayInjector>(site));
    }
    if (plan.traits.timed)
    {
        m_injectors.push_back(std::make_unique<OrnTimedInjector>(site));
    }
    if (plan.traits.rotorLb)
    {
        m_injectors.push_back(std::make_unique<OrnRotorInjector>(site));
    }
    if (plan.traits.urgentPaths)
    {
        m_injectors.push_back(std::make_unique<OrnExpanderInjector>(site));
    }
}

void
OrnShard::AddProbe(const OrnProbe::Request& request)
{
    m_probe = std::make_unique<OrnProbe>(m_plan, GetRange(), request);
    m_switches.GetBuffers().KeepPeaks(m_probe->GetNodes().peaks.data());
}

void
OrnShard::Send(uint64_t tick)
{
    m_work = 0;
    for (OrnMail& mail : m_mail)
    {
        mail.Clear();
    }
    m_submitted.Take(tick, [this, tick](const std::vector<OrnSubmission>& due) {
        for (const OrnSubmission& submission : due)
        {
            m_injectors[submission.trafficClass % m_injectors.size()]->Add(submission, tick);
        }
    });
    for (const auto& injector : m_injectors)
    {
        injector->Begin(tick);
    }
    for (uint32_t port = 0; port < m_plan.uplinks; ++port)
    {
        const OrnTurn turn = m_plan.GetTurn(tick, OrnPort(port));
        if (m_plan.IsDark(turn))
        {
            continue;
        }
        const OrnBusyLinks& busy = m_switches.Dequeue(turn, m_batch);
        m_injectors.front()->Fill(turn, busy, m_batch);
        m_links.Transmit(turn, m_batch, m_probe.get());
        m_work += m_batch.size();
        LogSent(turn);
        Post(m_batch, port);
        if (OrnLinkControl* control = m_switches.GetLinkControl())
        {
            control->SendTokens(turn, m_batch);
            Post(m_batch, m_plan.uplinks);
        }
    }
    m_stats.hopsSimulated += m_work;
    PostLosses(tick);
}

void
OrnShard::Receive(uint64_t tick, const std::vector<std::unique_ptr<OrnShard>>& shards)
{
    const auto arrive = [this, tick](const OrnBatch& batch) { Arrive(batch, tick); };
    if (m_plan.HasDelay())
    {
        for (const auto& shard : shards)
        {
            m_fibres.Add(shard->m_mail[m_index], tick);
        }
        m_signals.Clear();
        m_fibres.TakeSignals(tick, m_signals);
        TakeSignals(m_signals, tick);
        m_switches.Resume(tick);
        m_fibres.TakeCells(tick, arrive);
    }
    else
    {
        for (const auto& shard : shards)
        {
            TakeSignals(shard->m_mail[m_index], tick);
        }
        m_switches.Resume(tick);
        for (uint32_t port = 0; port < m_plan.uplinks; ++port)
        {
            for (const auto& shard : shards)
            {
                arrive(shard->m_mail[m_index].cells[port]);
            }
        }
    }
    if (m_control)
    {
        m_stats.controlCells += m_control->EndTick(tick, m_switches);
    }
    if (OrnLinkControl* control = m_switches.GetLinkControl())
    {
        control->EndTick(tick);
    }
}

void
OrnShard::TakeSignals(const OrnMail& mail, uint64_t tick)
{
    const OrnBatch& losses = m_probe ? m_probe->TakeNotes(mail.losses, tick) : mail.losses;
    if (m_control)
    {
        m_control->Lose(losses, m_messages);
    }
    m_sinks.Lose(losses);
    m_switches.TakeTokens(mail.tokens);
}

/// Deliver or relay cells that crossed one link in one tick.
void
OrnShard::Arrive(const OrnBatch& batch, uint64_t tick)
{
    // A piece that stays in the first-level cache through all the steps.
    constexpr size_t PIECE = 256;
    std::array<OrnCell, PIECE> home;
    std::array<OrnCell, PIECE> onward;
    for (size_t start = 0; start < batch.size(); start += PIECE)
    {
        const size_t count = std::min(PIECE, batch.size() - start);
        const OrnCell* cells = &batch[start];
        OrnCell* nextHome = home.data();
        OrnCell* nextOnward = onward.data();
        for (const OrnCell* cell = cells; cell != cells + count; ++cell)
        {
            // Writing to both spares a branch that cannot be predicted.
            const auto isHome = static_cast<size_t>(OrnIsHome(*cell));
            *nextHome = *cell;
            *nextOnward = *cell;
            nextHome += isHome;
            nextOnward += 1 - isHome;
        }
        const size_t ending = nextHome - home.data();
        const size_t homes = m_control ? m_control->Sift(home.data(), ending, m_messages) : ending;
        for (size_t i = 0; m_plan.listeners.delivered && i < homes; ++i)
        {
            Log(OrnTickReport::DELIVERED, home[i], tick, OrnPort(0));
        }
        if (m_probe)
        {
            m_probe->Deliver(home.data(), homes);
        }
        m_sinks.Deliver(home.data(), homes, tick);
        m_switches.Relay(onward.data(), count - ending, tick);
    }
}

/// Empty a batch into batch number @p slot of the mail for the nodes that its items reach.
void
OrnShard::Post(OrnBatch& batch, size_t slot)
{
    const OrnNodeRange own = m_ranges[m_index];
    const auto stays = [own](const OrnCell& cell) { return own.Holds(cell.at); };
    if (own.count != m_plan.schedule.GetNNodes() && !std::all_of(batch.begin(), batch.end(), stays))
    {
        for (size_t shard = 0; shard < m_ranges.size(); ++shard)
        {
            if (shard != m_index)
            {
                OrnSplit(batch, m_ranges[shard], m_mail[shard].GetBatch(slot));
            }
        }
        // What is not of this process: a range that wraps round from its end to its start.
        const uint32_t end = m_ranges.back().first + m_ranges.back().count;
        if (end - m_ranges.front().first != m_plan.schedule.GetNNodes())
        {
            OrnSplit(batch, {end, m_ranges.front().first - end}, m_mail.back().GetBatch(slot));
        }
    }
    OrnBatch& kept = m_mail[m_index].GetBatch(slot);
    if (kept.empty())
    {
        kept.swap(batch);
        return;
    }
    kept.insert(kept.end(), batch.begin(), batch.end());
    batch.clear();
}

void
OrnShard::PostLosses(uint64_t tick)
{
    OrnBatch& dropped = m_switches.GetBuffers().GetDropped();
    if (m_probe)
    {
        m_probe->Drop(dropped);
        Post(m_probe->GetNotes(), m_plan.uplinks + 1);
    }
    if (dropped.empty())
    {
        return;
    }
    for (OrnCell& cell : dropped)
    {
        if (m_plan.listeners.dropped)
        {
            Log(OrnTickReport::DROPPED, cell, tick, OrnPort(0));
        }
        cell.at = cell.dst;
    }
    Post(dropped, m_plan.uplinks + 1);
}

void
OrnShard::Log(OrnTickReport::Kind kind, const OrnCell& cell, uint64_t tick, OrnPort port)
{
    const OrnClock& clock = m_plan.clock;
    m_report.events[kind].push_back({clock.GetFabricSlot(tick),
                                     clock.GetFabricSlot(OrnClock::Widen(cell.born, tick)),
                                     OrnNodeId(cell.at),
                                     OrnNodeId(cell.at),
                                     OrnNodeId(cell.dst),
                                     port,
                                     static_cast<uint32_t>(cell.hops)});
}

void
OrnShard::LogSent(const OrnTurn& turn)
{
    for (size_t i = 0; m_plan.listeners.sent && i < m_batch.size(); ++i)
    {
        const OrnNodeId from = m_links.GetSenders()[i];
        if (from != m_batch[i].at)
        {
            Log(OrnTickReport::SENT, m_batch[i], turn.tick, turn.port);
            m_report.events[OrnTickReport::SENT].back().from = from;
        }
    }
}

void
OrnShard::Submit(const OrnSubmission& submission, uint64_t tick)
{
    m_submitted.Add(tick, submission);
}

void
OrnShard::Refresh(OrnNodeId node, uint64_t tick)
{
    for (const auto& injector : m_injectors)
    {
        injector->Refresh(node - m_ranges[m_index].first, tick);
    }
}

uint64_t
OrnShard::GetNextTick(uint64_t from) const
{
    uint64_t next = std::min(m_submitted.GetNext(), m_fibres.GetNextTick());
    next = m_control ? std::min(next, m_control->GetNextTick()) : next;
    for (const auto& injector : m_injectors)
    {
        next = std::min(next, injector->GetNextTick(from));
    }
    return next <= from ? from : std::min(next, m_switches.GetNextTick(from));
}

OrnStats
OrnShard::GetStats() const
{
    OrnStats stats = m_stats;
    stats.cellsInFabric = static_cast<int64_t>(m_switches.CountCells() + m_fibres.CountCells());
    if (m_control)
    {
        const uint64_t ended =
            m_control->GetSignalsReceived() + m_switches.GetBuffers().GetSignalsDropped();
        stats.cellsInFabric -= static_cast<int64_t>(stats.controlCells - ended);
    }
    stats.queueMax = std::max<uint64_t>(stats.queueMax, m_switches.GetLongestQueue());
    return stats;
}

} // namespace ns3
