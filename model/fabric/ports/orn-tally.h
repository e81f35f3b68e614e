// SPDX-License-Identifier: GPL-2.0-only

#ifndef ORN_TALLY_H
#define ORN_TALLY_H

#include "../orn-fabric.h"

namespace ns3
{

/// Enters cells that the engine does not move in the counts and traces of one of its schedules.
class OrnTally
{
  public:
    /// Some cells of data that go together.
    struct Cells
    {
        uint64_t count;
        OrnSlot born;
        OrnNodeId dst;
        uint32_t hops; ///< so far
    };

    OrnTally(OrnFabric& fabric, uint8_t lane);

    /// Something happens at a time. Call this before the others.
    void Begin(int64_t nowPs)
    {
        if (nowPs > m_slotEndPs)
        {
            BeginSlot(nowPs);
        }
    }

    void Inject(uint64_t cells)
    {
        m_stats.cellsInjected += cells;
    }

    void InjectControl()
    {
        ++m_stats.controlCells;
    }

    void Detour()
    {
        ++m_stats.cellsDetoured;
    }

    /// A node holds so many more cells of data, or fewer.
    void Hold(OrnNodeId node, int64_t cells)
    {
        m_shard.GetBuffers().Adjust(node, cells);
    }

    /// So many cells wait for one link.
    void Queue(uint64_t cells)
    {
        m_stats.queueMax = std::max(m_stats.queueMax, cells);
    }

    /// Cells have crossed a circuit; their hops include that one.
    void Send(OrnNodeId from, OrnMatching link, OrnPort port, const Cells& cells);

    /// A header has crossed one. Links and nodes count headers by the cells that they would fill.
    void SendControl(OrnNodeId from, OrnMatching link, uint32_t bytes);

    void Deliver(const Cells& cells);
    void Drop(OrnNodeId at, const Cells& cells);

  private:
    void BeginSlot(int64_t nowPs);
    void Trace(OrnTickReport::Kind kind, OrnCellEvent event, const Cells& cells) const;

    OrnFabric& m_fabric;
    const OrnPlan& m_plan;
    OrnShard& m_shard;
    OrnStats& m_stats;
    OrnSlot m_slot;
    int64_t m_slotEndPs{-1};
    OrnZeroedArray<uint32_t> m_controlBytes; ///< by circuit and node, less than a cell's
};

} // namespace ns3

#endif // ORN_TALLY_H
