// SPDX-License-Identifier: GPL-2.0-only

#include "orn-switches.h"

#include "orn-hop-by-hop.h"

#include "ns3/orn-error.h"

namespace ns3
{

OrnSwitches::OrnSwitches(const OrnPlan& plan, OrnNodeRange range, OrnStats& stats)
    : m_plan(plan),
      m_range(range),
      m_stats(stats),
      m_transit(plan, range, 0),
      m_waiting(range, plan.matchings),
      m_occupancy(range.count),
      m_busy(range),
      m_list(plan.schedule)
{
    if (plan.tokenBudget != 0)
    {
        m_control = std::make_unique<OrnHopByHop>(plan, range, m_transit);
    }
}

OrnBusyLinks&
OrnSwitches::Dequeue(const OrnTurn& turn, OrnBatch& batch)
{
    m_transit.Pop(turn, batch);
    Vacate(batch, 0);
    m_started.clear();
    if (!m_waiting.IsEmpty(turn.circuit))
    {
        const size_t transit = batch.size();
        m_waiting.Pop(turn.circuit, 1, &m_busy, batch);
        Vacate(batch, transit);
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
    if (m_plan.style != OrnRouting::Style::SOURCE_ROUTED || turn.tick % ticks != 0 ||
        turn.step / m_plan.matchings % std::max(TURNS_PER_CHECK / ticks, 1U) != 0)
    {
        return;
    }
    // Longer than chance makes a queue on a link that is not overloaded.
    const uint32_t overloaded = std::max(64U, 2 * ticks);
    const uint32_t limit = m_plan.queueBuffer != 0 ? m_plan.queueBuffer : UINT32_MAX;
    m_waiting.ForEachStuck(turn.circuit, [&](OrnNodeId node, uint32_t checks) {
        const uint32_t queued = m_transit.GetLength(node, turn.circuit);
        if (queued < overloaded && checks < PATIENT_CHECKS)
        {
            return;
        }
        const uint32_t waiting = m_waiting.GetLength(node, turn.circuit);
        for (uint32_t left = std::min({waiting, limit - queued, queued + overloaded}); left > 0;
             --left)
        {
            m_rescued.Add(m_waiting.Take(node, turn.circuit), turn.circuit);
            m_started.push_back(node);
        }
    });
}

/// The cells of a batch, from position \p from on, leave their nodes and take their links.
void
OrnSwitches::Vacate(const OrnBatch& batch, size_t from)
{
    uint32_t* occupancy = m_occupancy.data();
    uint8_t* busy = m_busy.GetFlags();
    const uint32_t first = m_range.first;
    for (const OrnCell *cell = batch.data() + from, *end = batch.data() + batch.size(); cell != end;
         ++cell)
    {
        const uint32_t index = cell->at - first;
        --occupancy[index];
        busy[index] = 1;
    }
}

void
OrnSwitches::Transmit(const OrnTurn& turn, OrnBatch& batch)
{
    m_busy.Clear(batch);
    if (m_plan.faults.IsAnyDown())
    {
        RemoveBlocked(turn, batch);
    }
    if (m_plan.hasIdlePorts)
    {
        // A cell that is sprayed to an idle port stays where it is, which is no hop.
        for (OrnCell& cell : batch)
        {
            const OrnNodeId at(cell.at);
            cell.hops -= m_plan.schedule.GetPeer(at, turn.circuit) == at ? 1 : 0;
        }
    }
    m_senders.clear();
    for (size_t i = 0; m_plan.listeners.sent && i < batch.size(); ++i)
    {
        m_senders.emplace_back(uint64_t{batch[i].at});
    }
    const OrnMatching link = turn.circuit;
    for (OrnCell *cell = batch.data(), *end = cell + batch.size(); cell != end; ++cell)
    {
        cell->link = link;
        ++cell->hops;
        ++cell->leg;
    }
    m_plan.schedule.Cross(link, batch.data(), batch.size());
}

void
OrnSwitches::Relay(OrnCell* cells, size_t count, uint64_t tick)
{
    count = Occupy(cells, count);
    if (count == 0)
    {
        return;
    }
    m_links.resize(count, boost::container::default_init);
    count = Route(cells, m_links.data(), count, tick + 1);
    Place(cells, m_links.data(), count, tick + 1, !m_plan.HasBulk());
}

void
OrnSwitches::Inject(OrnCell cell, uint64_t tick)
{
    OrnMatching link;
    if (Occupy(&cell, 1) == 1 && FollowPath(cell, link, tick))
    {
        Place(&cell, &link, 1, tick, false);
    }
}

void
OrnSwitches::Inject(OrnCell cell, OrnMatching link, uint64_t tick)
{
    Place(&cell, &link, Occupy(&cell, 1), tick, true);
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
    m_held.Take(tick, [this, tick](std::vector<Held>& due) {
        for (Held& held : due)
        {
            Place(&held.cell, &held.link, 1, tick + 1, false);
        }
    });
}

/// Give cells room in their nodes, and drop those that find none. \return how many are left
size_t
OrnSwitches::Occupy(OrnCell* cells, size_t count)
{
    uint32_t* occupancy = m_occupancy.data();
    const uint32_t first = m_range.first;
    uint32_t fullest = m_stats.nodeBufferMax;
    size_t kept = m_plan.nodeBuffer == 0 ? count : 0;
    for (size_t i = 0; i < kept; ++i)
    {
        fullest = std::max(fullest, ++occupancy[cells[i].at - first]);
    }
    for (size_t i = kept; i < count; ++i)
    {
        if (occupancy[cells[i].at - first] < m_plan.nodeBuffer)
        {
            fullest = std::max(fullest, ++occupancy[cells[i].at - first]);
            cells[kept++] = cells[i];
            continue;
        }
        if (m_control)
        {
            m_control->Leave(&cells[i], 1);
        }
        Drop(cells[i]);
    }
    m_stats.nodeBufferMax = fullest;
    return kept;
}

OrnArrival
OrnSwitches::Describe(OrnMatching link, uint64_t from) const
{
    return {link,
            m_plan.clock.GetSlot(from),
            m_plan.GetRandom(from, link),
            m_transit.GetLengths(),
            m_control ? m_control->GetBlocked() : nullptr,
            m_range.first,
            m_range.count};
}

OrnMatching
OrnSwitches::Ask(const OrnCell& cell, uint64_t tick) const
{
    OrnMatching link;
    m_plan.routing->Forward(Describe(OrnMatching(0), tick), &cell, 1, &link);
    return m_plan.circuits[link];
}

/// Find a source-routed cell's next link. \return false if it is held until its planned slot
bool
OrnSwitches::FollowPath(OrnCell& cell, OrnMatching& link, uint64_t from)
{
    if (cell.listed)
    {
        link = m_plan.circuits[m_list.Pop(cell)];
        return true;
    }
    const OrnRouting& routing = cell.detoured ? *m_plan.detour : *m_plan.routing;
    const OrnSchedule& schedule = m_plan.schedule;
    const OrnSlot start = m_plan.clock.GetSlot(OrnClock::Widen(cell.born, from));
    const OrnPath path =
        routing.GetPath(OrnNodeId(cell.src), OrnNodeId(cell.dst), start, cell.choice);
    if (cell.leg >= path.size() || path.size() > ORN_MAX_HOPS)
    {
        throw OrnError(routing.GetInstanceTypeId().GetName(),
                       " gave a path from node ",
                       uint64_t{cell.src},
                       " that does not reach node ",
                       uint64_t{cell.dst},
                       " within ",
                       ORN_MAX_HOPS,
                       " hops");
    }
    const OrnStep planned = path[cell.leg];
    link = m_plan.circuits[schedule.GetMatching(planned)];
    if (!m_plan.strict || cell.detoured)
    {
        m_list.TryStore(path, cell);
        return true;
    }
    cell.passing = cell.leg + 1U < path.size();
    const uint64_t tick = schedule.GetSlot(planned) * m_plan.clock.ticksPerSlot;
    const bool early = m_plan.staggered ? tick > from
                                        : planned >= schedule.GetStep(m_plan.clock.GetSlot(from)) +
                                                         m_plan.matchings;
    if (early)
    {
        m_held.Add(tick - 1, {cell, link});
    }
    return !early;
}

/// Find the cells' next links. \return how many cells are left to queue now
size_t
OrnSwitches::Route(OrnCell* cells, OrnMatching* links, size_t count, uint64_t from)
{
    const bool sourceRouted = m_plan.style == OrnRouting::Style::SOURCE_ROUTED;
    if (!sourceRouted)
    {
        m_plan.routing->Forward(Describe(OrnMatching(cells[0].link), from), cells, count, links);
        if (m_plan.hasShortPaths && !m_plan.staggered && !m_plan.faults.HasChanged())
        {
            return count;
        }
    }
    size_t kept = 0;
    for (size_t i = 0; i < count; ++i)
    {
        if (cells[i].leg == ORN_MAX_HOPS)
        {
            throw OrnError("a cell has not arrived after ",
                           ORN_MAX_HOPS,
                           " hops, the most that can be simulated");
        }
        OrnMatching link = sourceRouted ? OrnMatching(0) : m_plan.circuits[links[i]];
        if ((!sourceRouted && !cells[i].detoured) || FollowPath(cells[i], link, from))
        {
            cells[kept] = cells[i];
            links[kept++] = link;
        }
    }
    return kept;
}

/// \param transit true if all the cells are known to belong in the transit queues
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
    if (OrnIsNew(cell) && m_plan.style == OrnRouting::Style::SOURCE_ROUTED)
    {
        m_waiting.Push(cell, link);
        return;
    }
    const bool bulk = cell.bulk && !cell.detoured;
    const uint32_t length = bulk ? m_waiting.GetLength(at, link) : m_transit.GetLength(at, link);
    if (m_plan.queueBuffer != 0 && length >= m_plan.queueBuffer)
    {
        --m_occupancy[at - m_range.first];
        if (m_control)
        {
            m_control->Leave(&cell, 1);
            m_control->Refund(cell, link, m_freed);
        }
        Drop(cell);
        return;
    }
    cell.marked |= m_plan.ecnThreshold != 0 && length >= m_plan.ecnThreshold ? 1 : 0;
    if (bulk)
    {
        m_stats.queueMax = std::max<uint64_t>(m_stats.queueMax, length + 1);
        m_waiting.Push(cell, link);
    }
    else
    {
        m_transit.Push(&cell, &link, 1, from);
    }
}

/// Take out the cells whose link is down, or is believed to be.
void
OrnSwitches::RemoveBlocked(const OrnTurn& turn, OrnBatch& batch)
{
    const OrnOutages& actual = m_plan.faults.GetActual();
    const OrnOutages& known = m_plan.faults.GetKnown();
    size_t kept = 0;
    for (OrnCell cell : batch)
    {
        const OrnNodeId at(cell.at);
        const OrnNodeId peer = m_plan.schedule.GetPeer(at, turn.circuit);
        const bool avoided = known.IsCut(at, peer);
        if (!avoided && !actual.IsCut(at, peer))
        {
            batch[kept++] = cell;
            continue;
        }
        if (m_control)
        {
            m_control->Refund(cell, turn.circuit, m_freed);
        }
        if (avoided && !actual.IsDown(at) && Detour(cell, turn.tick))
        {
            ++m_stats.cellsDetoured;
            m_detoured.push_back(cell);
        }
        else
        {
            Drop(cell);
        }
    }
    batch.resize(kept);
}

/// Give a cell a new Valiant path, from where it is, that meets no known failure.
bool
OrnSwitches::Detour(OrnCell& cell, uint64_t tick) const
{
    const OrnNodeId at(cell.at);
    const OrnSlot start = m_plan.clock.GetSlot(OrnClock::Widen(cell.born, tick));
    const uint64_t random = m_plan.GetRandom(tick, uint64_t{cell.born} << 21 | at);
    const auto choice =
        m_plan.faults.DrawAround(*m_plan.detour, at, OrnNodeId(cell.dst), start, random);
    if (!choice ||
        cell.hops + m_plan.detour->GetPath(at, OrnNodeId(cell.dst), start, *choice).size() >
            ORN_MAX_HOPS)
    {
        return false;
    }
    cell.src = at;
    cell.choice = *choice;
    cell.leg = 0;
    cell.passing = 0;
    cell.listed = 0;
    cell.detoured = 1;
    return true;
}

void
OrnSwitches::Drop(const OrnCell& cell)
{
    ++m_stats.cellsDropped;
    m_dropped.push_back(cell);
}

uint64_t
OrnSwitches::GetNextTick(uint64_t from) const
{
    if (!m_dropped.empty() || !m_freed.cells.empty())
    {
        return from;
    }
    uint64_t next = m_held.GetNext();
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
    return m_transit.CountCells() + m_waiting.GetSize() + m_held.GetSize() + m_freed.cells.size() +
           (m_control ? m_control->CountCells() : 0);
}

uint32_t
OrnSwitches::GetLongestQueue() const
{
    return std::max(m_transit.GetLongest(), m_control ? m_control->GetLongest() : 0);
}

uint32_t
OrnSwitches::GetFullest() const
{
    return *std::max_element(m_occupancy.begin(), m_occupancy.end());
}

} // namespace ns3
