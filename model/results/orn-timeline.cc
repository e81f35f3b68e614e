// SPDX-License-Identifier: GPL-2.0-only

#include "orn-timeline.h"

#include "orn-rank-merge.h"

namespace ns3
{

namespace
{

/// @return the power of two that divides so many slots into at most 256 parts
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
OrnTimeline::SetStart(int64_t startPs)
{
    const uint64_t first = startPs / m_channel->GetSlotPicoseconds();
    m_busy = {first, first};
}

void
OrnTimeline::OnTick(OrnSlot slot)
{
    if (!m_busy)
    {
        m_busy = {slot, slot};
    }
    for (Track* track : {&m_whole, &*m_busy})
    {
        if (slot >= track->due)
        {
            track->before[slot] = m_channel->GetSnapshot();
            const uint64_t spacing = SampleSpacing(slot - track->first);
            track->due = track->first + ((slot - track->first) / spacing + 1) * spacing;
        }
    }
}

int64_t
OrnTimeline::GetStartSlot() const
{
    const int64_t first = -OrnMaxOfRanks(m_busy ? -int64_t(m_busy->first) : -INT64_MAX);
    return first == INT64_MAX ? 0 : first;
}

int64_t
OrnTimeline::GetStart() const
{
    return GetStartSlot() * m_channel->GetSlotPicoseconds();
}

std::vector<OrnSample>
OrnTimeline::GetSamples(uint64_t slots) const
{
    // Ranks that saw their first cells in different slots have no other snapshots in common.
    const uint64_t start = GetStartSlot();
    const bool agreed = OrnMaxOfRanks(m_busy && m_busy->first == start ? 0 : 1) == 0;
    const Track& track = agreed && start > slots / 2 && start < slots ? *m_busy : m_whole;
    const uint64_t spacing = SampleSpacing(slots - track.first);
    const double capacity = OrnCellsPerFabricSlot(*m_channel) * static_cast<double>(spacing);
    const OrnSnapshot last = m_channel->GetSnapshot();
    const auto before = [&](uint64_t slot) {
        const auto found = track.before.lower_bound(slot);
        return found == track.before.end() ? last : found->second;
    };
    std::vector<OrnSample> samples;
    for (uint64_t slot = track.first + spacing; slot <= slots; slot += spacing)
    {
        samples.push_back({static_cast<int64_t>(slot) * m_channel->GetSlotPicoseconds(),
                           capacity,
                           slot == spacing ? OrnSnapshot() : before(slot - spacing),
                           before(slot)});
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
