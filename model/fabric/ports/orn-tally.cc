// SPDX-License-Identifier: GPL-2.0-only

#include "orn-tally.h"

namespace ns3
{

OrnTally::OrnTally(OrnFabric& fabric, uint8_t lane)
    : m_fabric(fabric),
      m_plan(fabric.GetEngine(lane).GetPlan()),
      m_shard(*fabric.GetEngine(lane).GetShards().front()),
      m_stats(m_shard.GetTotals()),
      m_controlBytes(size_t{m_plan.matchings} * m_plan.schedule.GetNNodes())
{
}

// As in the engine, what arrives as a slot ends belongs to that slot.
void
OrnTally::BeginSlot(int64_t nowPs)
{
    m_slot = OrnSlot(std::max<int64_t>(nowPs - 1, 0) / m_plan.clock.slotPs);
    m_slotEndPs = static_cast<int64_t>(m_slot + 1) * m_plan.clock.slotPs;
    m_fabric.BeginTick(m_slot);
}

void
OrnTally::Trace(OrnTickReport::Kind kind, OrnCellEvent event, const Cells& cells) const
{
    const TracedCallback<const OrnCellEvent&>& trace = m_fabric.GetCellTrace(kind);
    event.slot = m_slot;
    event.injected = cells.born;
    event.dst = cells.dst;
    event.hops = cells.hops;
    for (uint64_t cell = 0; !trace.IsEmpty() && cell < cells.count; ++cell)
    {
        trace(event);
    }
}

void
OrnTally::Send(OrnNodeId from, OrnMatching link, OrnPort port, const Cells& cells)
{
    m_stats.hopsSimulated += cells.count;
    if (OrnProbe* probe = m_shard.GetProbe())
    {
        probe->Carry(m_slot, link, from, cells.count);
        probe->GetNodes().started[from] += cells.hops == 1 ? cells.count : 0;
    }
    if (!m_fabric.GetCellTrace(OrnTickReport::SENT).IsEmpty())
    {
        Trace(OrnTickReport::SENT,
              {{}, {}, from, m_plan.schedule.GetPeer(from, link), {}, port, 0},
              cells);
    }
}

void
OrnTally::SendControl(OrnNodeId from, OrnMatching link, uint32_t bytes)
{
    ++m_stats.hopsSimulated;
    OrnProbe* probe = m_shard.GetProbe();
    if (probe == nullptr)
    {
        return;
    }
    uint32_t& sum = m_controlBytes[size_t{link} * m_plan.schedule.GetNNodes() + from];
    sum += bytes;
    if (sum >= m_plan.cellBytes)
    {
        sum -= m_plan.cellBytes;
        probe->Carry(m_slot, link, from, 1);
        ++probe->GetNodes().control[from];
    }
}

void
OrnTally::Deliver(const Cells& cells)
{
    const uint64_t latency = m_slot + 1 - cells.born;
    m_stats.cellsDelivered += cells.count;
    m_stats.hops += cells.count * cells.hops;
    m_stats.latencySum += cells.count * latency;
    m_stats.latencyMax = std::max(m_stats.latencyMax, latency);
    m_stats.latencyBins[OrnStats::GetLatencyBin(latency)] += cells.count;
    m_stats.busySlots = m_slot + 1;
    if (OrnProbe* probe = m_shard.GetProbe())
    {
        probe->GetNodes().received[cells.dst] += cells.count;
    }
    Trace(OrnTickReport::DELIVERED, {{}, {}, cells.dst, cells.dst, {}, {}, 0}, cells);
}

void
OrnTally::Drop(OrnNodeId at, const Cells& cells)
{
    m_stats.cellsDropped += cells.count;
    if (OrnProbe* probe = m_shard.GetProbe())
    {
        probe->GetNodes().dropped[at] += cells.count;
    }
    Trace(OrnTickReport::DROPPED, {{}, {}, at, at, {}, {}, 0}, cells);
}

} // namespace ns3
