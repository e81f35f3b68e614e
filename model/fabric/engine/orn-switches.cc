// SPDX-License-Identifier: GPL-2.0-only

#include "orn-switches.h"

#include "orn-hop-by-hop.h"
#include "orn-shoal-feedback.h"

namespace ns3
{

namespace
{

std::unique_ptr<OrnLinkControl>
MakeLinkControl(const OrnPlan& plan, OrnNodeRange range, const OrnTransitQueues& transit)
{
    if (plan.terms.feedback)
    {
        return std::make_unique<OrnShoalFeedback>(plan, range, transit);
    }
    return plan.terms.tokens ? std::make_unique<OrnHopByHop>(plan, range, transit) : nullptr;
}

} // namespace

OrnSwitches::OrnSwitches(const OrnPlan& plan, OrnNodeRange range, OrnStats& stats)
    : m_plan(plan),
      m_stats(stats),
      m_transit(plan, range),
      m_waiting(range, plan.matchings),
      m_control(MakeLinkControl(plan, range, m_transit)),
      m_buffers(plan, range, stats, m_control.get()),
      m_forwarder(plan, range, m_transit, m_control.get()),
      m_busy(range)
{
}

OrnBusyLinks&
OrnSwitches::Dequeue(const OrnTurn& turn, OrnBatch& batch)
{
    const size_t ahead = m_transit.Pop(turn, m_busy, batch);
    m_buffers.Vacate(batch, 0, m_busy);
    m_started.clear();
    for (size_t i = ahead; m_plan.traits.sourceRouted && i < batch.size(); ++i)
    {
        if (GoesAhead(batch[i]) && OrnIsNew(batch[i]) && !batch[i].signal)
        {
            m_started.emplace_back(uint64_t{batch[i].at});
        }
    }
    if (!m_waiting.IsEmpty(turn.circuit))
    {
        const size_t transit = batch.size();
        m_waiting.Pop(turn.circuit, m_busy, batch);
        m_buffers.Vacate(batch, transit, m_busy);
        for (size_t i = transit; i < batch.size(); ++i)
        {
            m_started.emplace_back(uint64_t{batch[i].at});
        }
        RescueStarved(turn);
    }
    if (m_control)
    {
        m_control->Leave(batch.data(), batch.size());
    }
    return m_busy;
}

/**
 * Transit would for ever keep new cells from an overloaded link. Their packets would never end and
 * they would fill their source's window, so after a long wait they join the cells in transit.
 */
void
OrnSwitches::RescueStarved(const OrnTurn& turn)
{
    constexpr uint32_t TURNS_PER_CHECK = 16;
    constexpr uint32_t PATIENT_CHECKS = 32;
    const uint32_t ticks = m_plan.clock.ticksPerSlot;
    if (!m_plan.traits.sourceRouted || turn.tick % ticks != 0 ||
        turn.step / m_plan.matchings % std::max(TURNS_PER_CHECK / ticks, 1U) != 0)
    {
        return;
    }
    // Longer than chance makes a queue on a link that is not overloaded.
    const uint32_t overloaded = std::max(64U, 2 * ticks);
    const uint32_t limit = m_plan.queueBuffer != 0 ? m_plan.queueBuffer : UINT32_MAX;
    m_waiting.GetLists().ForEachStuck(turn.circuit, [&](OrnNodeId node, uint32_t checks) {
        const uint32_t queued = m_transit.GetLength(node, turn.circuit);
        if (queued < overloaded && checks < PATIENT_CHECKS)
        {
            return;
        }
        const uint32_t room = limit - std::min(limit, queued);
        const uint32_t waiting = m_waiting.GetLists().GetLength(node, turn.circuit);
        for (uint32_t left = std::min({waiting, room, queued + overloaded}); left > 0; --left)
        {
            m_rescued.Add(m_waiting.GetLists().Take(node, turn.circuit), turn.circuit);
            m_started.push_back(node);
        }
    });
}

void
OrnSwitches::TurnBack(OrnCell cell, const OrnTurn& turn, bool mayDetour)
{
    if (m_control)
    {
        m_control->Refund(cell, turn.circuit, m_freed);
    }
    // A detour would make a control cell forget its source.
    if (mayDetour && !cell.signal && m_forwarder.Detour(cell, turn.tick))
    {
        ++m_stats.cellsDetoured;
        m_detoured.push_back(cell);
    }
    else
    {
        m_buffers.Drop(cell);
    }
}

void
OrnSwitches::Relay(OrnCell* cells, size_t count, uint64_t tick)
{
    count = m_buffers.Occupy(cells, count);
    if (count == 0)
    {
        return;
    }
    m_links.resize(count, boost::container::default_init);
    count = m_forwarder.Route(cells, m_links.data(), count, tick + 1);
    Place(cells, m_links.data(), count, tick + 1, !m_plan.traits.rotorLb);
}

void
OrnSwitches::Start(OrnCell* cells, size_t count, uint64_t tick, uint32_t round)
{
    count = m_buffers.Occupy(cells, count);
    m_links.resize(count, boost::container::default_init);
    count = m_forwarder.Start(cells, m_links.data(), count, tick, round);
    if (!m_control &&
        std::none_of(cells, cells + count, [this](const OrnCell& cell) { return GoesAhead(cell); }))
    {
        m_waiting.AddNew(cells, m_links.data(), count);
        return;
    }
    Place(cells, m_links.data(), count, tick, false);
}

void
OrnSwitches::Inject(OrnCell cell, uint64_t tick)
{
    OrnMatching link;
    if (m_buffers.Occupy(&cell, 1) == 1 && m_forwarder.FollowPath(cell, link, tick))
    {
        Place(&cell, &link, 1, tick, false);
    }
}

void
OrnSwitches::Inject(OrnCell cell, OrnMatching link, uint64_t tick)
{
    Place(&cell, &link, m_buffers.Occupy(&cell, 1), tick, true);
}

void
OrnSwitches::TakeTokens(const OrnBatch& tokens)
{
    if (m_control)
    {
        m_control->ReceiveTokens(tokens.data(), tokens.size(), m_freed);
    }
}

void
OrnSwitches::Resume(uint64_t tick)
{
    if (!m_rescued.cells.empty())
    {
        m_transit.Push(m_rescued.cells.data(),
                       m_rescued.links.data(),
                       m_rescued.cells.size(),
                       tick + 1);
        m_rescued.Clear();
    }
    // A cell that is dropped here hands its token on, which can lengthen the list.
    for (size_t i = 0; i < m_freed.cells.size(); ++i)
    {
        Enqueue(m_freed.cells[i], m_freed.links[i], tick + 1);
    }
    m_freed.Clear();
    for (const OrnCell& cell : m_detoured)
    {
        Inject(cell, tick + 1);
    }
    m_detoured.clear();
    m_forwarder.GetHeld().Take(tick, [this, tick](std::vector<OrnForwarder::Held>& due) {
        for (OrnForwarder::Held& held : due)
        {
            Place(&held.cell, &held.link, 1, tick + 1, false);
        }
    });
}

/// @param transit true if all the cells are known to belong in the transit queues
void
OrnSwitches::Place(OrnCell* cells, OrnMatching* links, size_t count, uint64_t from, bool transit)
{
    if (m_control)
    {
        count = m_control->Admit(cells, links, count);
    }
    if (transit && m_plan.queueBuffer == 0 && m_plan.ecnThreshold == 0)
    {
        m_transit.Push(cells, links, count, from);
        return;
    }
    for (size_t i = 0; i < count; ++i)
    {
        Enqueue(cells[i], links[i], from);
    }
}

void
OrnSwitches::Enqueue(OrnCell cell, OrnMatching link, uint64_t from)
{
    const OrnNodeId at(cell.at);
    if (OrnIsNew(cell) && m_plan.traits.sourceRouted)
    {
        GoesAhead(cell) ? m_transit.Push(&cell, &link, 1, from) : m_waiting.AddNew(&cell, &link, 1);
        return;
    }
    const bool bulk = cell.bulk && !cell.detoured;
    const uint32_t length =
        bulk ? m_waiting.GetLists().GetLength(at, link) : m_transit.GetLength(at, link);
    if (m_plan.queueBuffer != 0 && length >= m_plan.queueBuffer)
    {
        m_buffers.Evict(cell);
        if (m_control)
        {
            m_control->Refund(cell, link, m_freed);
        }
        return;
    }
    cell.marked |= m_plan.ecnThreshold != 0 && length >= m_plan.ecnThreshold ? 1 : 0;
    if (bulk)
    {
        m_stats.queueMax = std::max<uint64_t>(m_stats.queueMax, length + 1);
        m_waiting.GetLists().Push(cell, link);
    }
    else
    {
        m_transit.Push(&cell, &link, 1, from);
    }
}

uint64_t
OrnSwitches::GetNextTick(uint64_t from) const
{
    if (m_buffers.HasDropped() || !m_freed.cells.empty())
    {
        return from;
    }
    uint64_t next = m_forwarder.GetHeld().GetNext();
    if (!m_transit.IsEmpty() || m_waiting.GetSize() != 0)
    {
        next = std::min(next, m_plan.FindTick(from, [this](const OrnTurn& turn) {
            return !m_transit.IsIdle(turn) || !m_waiting.IsEmpty(turn.circuit);
        }));
    }
    return m_control && next > from ? std::min(next, m_control->GetNextTick(from)) : next;
}

size_t
OrnSwitches::CountCells() const
{
    return m_transit.CountCells() + m_waiting.GetSize() + m_forwarder.GetHeld().GetSize() +
           m_freed.cells.size() + (m_control ? m_control->CountCells() : 0);
}

uint32_t
OrnSwitches::GetLongestQueue() const
{
    return std::max(m_transit.GetLongest(), m_control ? m_control->GetLongest() : 0);
}

} // namespace ns3
