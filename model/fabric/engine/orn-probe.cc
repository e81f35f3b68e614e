// SPDX-License-Identifier: GPL-2.0-only

#include "orn-probe.h"

namespace ns3
{

OrnProbe::OrnProbe(const OrnPlan& plan, OrnNodeRange range, const Request& request)
    : m_plan(plan),
      m_range(range),
      m_request(request),
      m_carried((plan.matchings + size_t{1}) * range.count),
      m_nodes(range.count)
{
}

void
OrnProbe::Send(const OrnTurn& turn, const OrnBatch& batch)
{
    if (!m_plan.hasIdlePorts)
    {
        Count(turn, batch);
        return;
    }
    m_scratch.clear();
    std::copy_if(batch.begin(),
                 batch.end(),
                 std::back_inserter(m_scratch),
                 [&](const OrnCell& cell) {
                     return m_plan.schedule.GetPeer(OrnNodeId(cell.at), turn.circuit) != cell.at;
                 });
    Count(turn, m_scratch);
}

void
OrnProbe::Count(const OrnTurn& turn, const OrnBatch& batch)
{
    const uint64_t slot = m_plan.clock.GetFabricSlot(turn.tick);
    const bool wanted = slot >= m_request.fromSlot && slot < m_request.toSlot;
    const size_t row = size_t{wanted ? turn.circuit : m_plan.matchings} * m_range.count;
    uint32_t* carried = &m_carried[row];
    // Cells come in no order of nodes, which the processor's own prefetching cannot follow.
    constexpr size_t PER_LINE = 16;
    for (size_t i = 0; batch.size() * PER_LINE > m_range.count && i < m_range.count; i += PER_LINE)
    {
        __builtin_prefetch(carried + i, 1);
    }
    uint64_t* started = m_nodes.started.data();
    const uint32_t first = m_range.first;
    uint32_t rare = 0;
    for (const OrnCell& cell : batch)
    {
        const uint32_t index = cell.at - first;
        rare |= static_cast<uint32_t>(++carried[index] == 0) | cell.signal;
        started[index] += static_cast<uint64_t>(cell.hops == 0);
    }
    // A node has one cell in a batch, so a count of 0 has just overflowed.
    for (size_t i = 0; rare != 0 && i < batch.size(); ++i)
    {
        const uint32_t index = batch[i].at - first;
        if (carried[index] == 0)
        {
            ++m_wraps[row + index];
        }
        if (batch[i].signal)
        {
            ++m_nodes.control[index];
            started[index] -= batch[i].hops == 0 ? 1 : 0;
        }
    }
    for (size_t i = 0; m_request.timed && i < batch.size(); ++i)
    {
        if (OrnCell note = batch[i]; !note.signal && note.hops == 0)
        {
            note.at = note.dst;
            note.signal = 1;
            note.born = static_cast<uint32_t>(turn.tick);
            m_notes.push_back(note);
        }
    }
}

void
OrnProbe::Carry(OrnSlot slot, OrnMatching circuit, OrnNodeId node, uint64_t cells)
{
    const bool wanted = slot >= m_request.fromSlot && slot < m_request.toSlot;
    const size_t link =
        size_t{wanted ? circuit : m_plan.matchings} * m_range.count + (node - m_range.first);
    const uint64_t sum = m_carried[link] + cells;
    m_carried[link] = static_cast<uint32_t>(sum);
    if (sum >> 32 != 0)
    {
        m_wraps[link] += sum >> 32;
    }
}

void
OrnProbe::Deliver(const OrnCell* cells, size_t count)
{
    uint64_t* received = m_nodes.received.data();
    const uint32_t first = m_range.first;
    for (size_t i = 0; i < count; ++i)
    {
        ++received[cells[i].at - first];
    }
    for (size_t i = 0; m_request.timed && i < count; ++i)
    {
        m_journeys[cells[i].message].hops = cells[i].hops;
    }
}

void
OrnProbe::Drop(const OrnBatch& cells)
{
    for (const OrnCell& cell : cells)
    {
        ++m_nodes.dropped[cell.at - m_range.first];
    }
}

// The loss of a control cell is never reported, so its mark is free to tell a note.
const OrnBatch&
OrnProbe::TakeNotes(const OrnBatch& reports, uint64_t tick)
{
    m_scratch.clear();
    for (const OrnCell& report : reports)
    {
        if (report.signal)
        {
            uint64_t& left = m_journeys[report.message].left;
            left = std::max(left, OrnClock::Widen(report.born, tick));
        }
        else
        {
            m_scratch.push_back(report);
        }
    }
    return m_scratch;
}

OrnProbe::Journey
OrnProbe::TakeJourney(uint32_t message)
{
    const auto taken = m_journeys.extract(message);
    return taken ? taken.mapped() : Journey();
}

} // namespace ns3
