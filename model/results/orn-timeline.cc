// SPDX-License-Identifier: GPL-2.0-only

#include "orn-timeline.h"

namespace ns3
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

OrnTimeline::OrnTimeline(Ptr<OrnCircuitChannel> channel)
    : m_channel(channel)
{
    channel->TraceConnectWithoutContext("Tick", MakeCallback(&OrnTimeline::OnTick, this));
}

OrnTimeline::~OrnTimeline()
{
    m_channel->TraceDisconnectWithoutContext("Tick", MakeCallback(&OrnTimeline::OnTick, this));
}

void
OrnTimeline::OnTick(OrnSlot slot)
{
    if (slot >= m_due)
    {
        m_before[slot] = m_channel->GetSnapshot();
        const uint64_t spacing = SampleSpacing(slot);
        m_due = (slot / spacing + 1) * spacing;
    }
}

std::vector<OrnSample>
OrnTimeline::GetSamples(uint64_t slots) const
{
    const uint64_t spacing = SampleSpacing(slots);
    const double capacity = OrnCellsPerFabricSlot(*m_channel) * static_cast<double>(spacing);
    const OrnSnapshot last = m_channel->GetSnapshot();
    std::vector<OrnSample> samples;
    for (uint64_t slot = spacing; slot <= slots; slot += spacing)
    {
        const auto found = m_before.lower_bound(slot);
        samples.push_back({static_cast<int64_t>(slot) * m_channel->GetSlotPicoseconds(),
                           capacity,
                           samples.empty() ? OrnSnapshot() : samples.back().after,
                           found == m_before.end() ? last : found->second});
    }
    return samples;
}

double
OrnCellsPerFabricSlot(const OrnCircuitChannel& channel)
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

} // namespace ns3
