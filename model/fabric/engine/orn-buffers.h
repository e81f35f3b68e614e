// SPDX-License-Identifier: GPL-2.0-only

#ifndef ORN_BUFFERS_H
#define ORN_BUFFERS_H

#include "orn-link-control.h"

#include "ns3/orn-stats.h"

namespace ns3
{

/// The memory of a range of nodes: how many cells each holds, and those that find no room.
class OrnBuffers
{
  public:
    /// @param control null, or what must know of each cell that leaves a node
    OrnBuffers(const OrnPlan& plan, OrnNodeRange range, OrnStats& stats, OrnLinkControl* control);

    /// Give cells room in their nodes, and drop those that find none. @return how many are left
    size_t Occupy(OrnCell* cells, size_t count);

    /// The cells of a batch, from position @p from on, leave their nodes and take their links.
    void Vacate(const OrnBatch& batch, size_t from, OrnBusyLinks& busy);

    /// Drop a cell that has room in its node.
    void Evict(const OrnCell& cell);

    /// Drop a cell that has none.
    void Drop(const OrnCell& cell);

    /// A node holds so many more cells, or fewer, that are in none of the engine's queues.
    void Adjust(OrnNodeId node, int64_t cells)
    {
        const uint32_t index = node - m_range.first;
        const uint32_t held = m_occupancy[index] += static_cast<uint32_t>(cells);
        m_stats.nodeBufferMax = std::max<uint64_t>(m_stats.nodeBufferMax, held);
        if (m_peaks != nullptr)
        {
            m_peaks[index] = std::max(m_peaks[index], held);
        }
    }

    /// From now on keep, for each node of the range, the most cells that it has held.
    void KeepPeaks(uint32_t* peaks)
    {
        m_peaks = peaks;
    }

    uint32_t GetOccupancy(OrnNodeId node) const
    {
        return m_occupancy[node - m_range.first];
    }

    /// @return the cells that the fullest node holds now
    uint32_t GetFullest() const;

    /// @return the cells of data dropped since the caller last emptied this batch
    OrnBatch& GetDropped()
    {
        return m_dropped;
    }

    bool HasDropped() const
    {
        return !m_dropped.empty();
    }

    uint64_t GetSignalsDropped() const
    {
        return m_signalsDropped;
    }

  private:
    const OrnPlan& m_plan;
    OrnNodeRange m_range;
    OrnStats& m_stats;
    OrnLinkControl* m_control;
    std::vector<uint32_t> m_occupancy;
    uint32_t* m_peaks{nullptr};
    OrnBatch m_dropped;
    uint64_t m_signalsDropped{0};
};

} // namespace ns3

#endif // ORN_BUFFERS_H
