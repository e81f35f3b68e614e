// SPDX-License-Identifier: GPL-2.0-only

#include "run-timeline.h"

namespace ns3::orncli
{

namespace
{

/// \return the power of two that divides so many slots into at most 256 parts
uint64_t
SampleSpacing(uint64_t slots)
{
    uint64_t spacing = 1;
    while (slots / spacing >= 256)
    {
        spacing *= 2;
    }
    return spacing;
}

} // namespace

RunTimeline::RunTimeline(Ptr<OrnCircuitChannel> channel)
    : m_channel(channel)
{
    if (channel)
    {
        channel->TraceConnectWithoutContext("Tick", MakeCallback(&RunTimeline::OnTick, this));
    }
}

void
RunTimeline::OnTick(OrnSlot slot)
{
    if (slot >= m_due)
    {
        m_before[slot] = m_channel->GetSnapshot();
        const uint64_t spacing = SampleSpacing(slot);
        m_due = (slot / spacing + 1) * spacing;
    }
}

std::vector<OrnSample>
RunTimeline::Finish(uint64_t slots, const Ranks& ranks) const
{
    const uint64_t spacing = SampleSpacing(slots);
    const OrnSnapshot last = m_channel->GetSnapshot();
    std::vector<OrnSnapshot> snapshots;
    for (uint64_t slot = spacing; slot <= slots; slot += spacing)
    {
        const auto found = m_before.lower_bound(slot);
        snapshots.push_back(found == m_before.end() ? last : found->second);
    }
    ranks.Collect(snapshots, [&snapshots](const std::vector<OrnSnapshot>& other) {
        for (size_t i = 0; i < other.size(); ++i)
        {
            snapshots[i].cellsInjected += other[i].cellsInjected;
            snapshots[i].cellsDelivered += other[i].cellsDelivered;
            snapshots[i].cellsDropped += other[i].cellsDropped;
            snapshots[i].fullestNode = std::max(snapshots[i].fullestNode, other[i].fullestNode);
        }
    });
    const double capacity = CellsPerFabricSlot(*m_channel) * static_cast<double>(spacing);
    std::vector<OrnSample> samples;
    uint64_t delivered = 0;
    for (const OrnSnapshot& now : snapshots)
    {
        samples.push_back(
            {static_cast<int64_t>((samples.size() + 1) * spacing) * m_channel->GetSlotPicoseconds(),
             static_cast<double>(now.cellsDelivered - delivered) / capacity,
             now.cellsInjected - now.cellsDelivered - now.cellsDropped,
             now.fullestNode});
        delivered = now.cellsDelivered;
    }
    return samples;
}

double
CellsPerFabricSlot(const OrnCircuitChannel& channel)
{
    const OrnSchedule& schedule = channel.GetRouting()->GetSchedule();
    // A port that keeps its circuits from the slot before sends during the guard too.
    const int64_t unguarded = channel.GetSlotPicoseconds() / channel.GetCellPicoseconds();
    const int64_t guarded = channel.GetCellsPerSlot();
    int64_t cells = 0;
    for (uint32_t matching = 0; matching < schedule.GetNMatchings(); ++matching)
    {
        cells += schedule.Reconfigures(OrnMatching(matching)) ? guarded : unguarded;
    }
    return static_cast<double>(cells) / schedule.GetNMatchings() * schedule.GetNNodes() *
           schedule.GetNUplinks();
}

} // namespace ns3::orncli
