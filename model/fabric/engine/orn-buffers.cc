// SPDX-License-Identifier: GPL-2.0-only

#include "orn-buffers.h"

#include "ns3/assert.h"

namespace ns3
{

OrnBuffers::OrnBuffers(const OrnPlan& plan,
                       OrnNodeRange range,
                       OrnStats& stats,
                       OrnLinkControl* control)
    : m_plan(plan),
      m_range(range),
      m_stats(stats),
      m_control(control),
      m_occupancy(range.count)
{
}

size_t
OrnBuffers::Occupy(OrnCell* cells, size_t count)
{
    uint32_t* occupancy = m_occupancy.data();
    const uint32_t first = m_range.first;
    uint32_t fullest = m_stats.nodeBufferMax;
    size_t kept = m_plan.nodeBuffer == 0 ? count : 0;
    for (size_t i = 0; i < kept; ++i)
    {
        NS_ASSERT_MSG(m_range.Holds(cells[i].at), "a cell is in the wrong shard");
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
        if (m_control != nullptr)
        {
            m_control->Reject(cells[i]);
        }
        Drop(cells[i]);
    }
    m_stats.nodeBufferMax = fullest;
    if (uint32_t* peaks = m_peaks)
    {
        for (size_t i = 0; i < kept; ++i)
        {
            const uint32_t index = cells[i].at - first;
            peaks[index] = std::max(peaks[index], occupancy[index]);
        }
    }
    return kept;
}

void
OrnBuffers::Vacate(const OrnBatch& batch, size_t from, OrnBusyLinks& busy)
{
    uint32_t* occupancy = m_occupancy.data();
    uint8_t* taken = busy.GetFlags();
    const uint32_t first = m_range.first;
    for (const OrnCell *cell = batch.data() + from, *end = batch.data() + batch.size(); cell != end;
         ++cell)
    {
        const uint32_t index = cell->at - first;
        NS_ASSERT_MSG(occupancy[index] != 0, "a cell leaves a node that holds none");
        --occupancy[index];
        taken[index] = 1;
    }
}

void
OrnBuffers::Evict(const OrnCell& cell)
{
    --m_occupancy[cell.at - m_range.first];
    if (m_control != nullptr)
    {
        m_control->Leave(&cell, 1);
    }
    Drop(cell);
}

void
OrnBuffers::Drop(const OrnCell& cell)
{
    if (cell.signal)
    {
        ++m_signalsDropped;
        return;
    }
    ++m_stats.cellsDropped;
    m_dropped.push_back(cell);
}

uint32_t
OrnBuffers::GetFullest() const
{
    return *std::max_element(m_occupancy.begin(), m_occupancy.end());
}

} // namespace ns3
