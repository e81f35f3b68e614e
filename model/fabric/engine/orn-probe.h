// SPDX-License-Identifier: GPL-2.0-only

#ifndef ORN_PROBE_H
#define ORN_PROBE_H

#include "orn-node-set.h"
#include "orn-plan.h"

#include <unordered_map>

namespace ns3
{

/// Counts what the nodes of one shard do, for a run that asks. It changes nothing that they do.
class OrnProbe
{
  public:
    /// What is wanted.
    struct Request
    {
        uint64_t fromSlot{0};       ///< the first slot of the fabric in which links are counted
        uint64_t toSlot{ORN_NEVER}; ///< the first in which they no longer are
        bool timed{false};          ///< follow messages too
    };

    /// By node of the range, its cells over the whole run.
    struct Nodes
    {
        explicit Nodes(size_t count)
            : started(count),
              control(count),
              received(count),
              dropped(count),
              peaks(count)
        {
        }

        std::vector<uint64_t> started; ///< of data, on their first hops
        std::vector<uint64_t> control; ///< sent, its own and others'
        std::vector<uint64_t> received;
        std::vector<uint64_t> dropped;
        std::vector<uint32_t> peaks; ///< the most held, which the buffers keep up
    };

    /// What a destination learns of a message.
    struct Journey
    {
        uint64_t left{0}; ///< the tick in which its last cell left the source
        uint32_t hops{0}; ///< those of the last cell to arrive
    };

    OrnProbe(const OrnPlan& plan, OrnNodeRange range, const Request& request);

    /// The cells of a batch are about to cross their links.
    void Send(const OrnTurn& turn, const OrnBatch& batch);

    /// Count, for its link alone, cells that a node sends outside the engine in a slot.
    void Carry(OrnSlot slot, OrnMatching circuit, OrnNodeId node, uint64_t cells);

    /// Cells of data have reached their destinations.
    void Deliver(const OrnCell* cells, size_t count);

    /// Cells of data have been dropped where they are.
    void Drop(const OrnBatch& cells);

    /**
     * A cell has no room for the time of its first hop, so a note tells its destination. Notes
     * travel with the reports of losses, which reach every thread and rank and take no capacity.
     * @return the notes that have yet to be posted
     */
    OrnBatch& GetNotes()
    {
        return m_notes;
    }

    /// Read the notes among some reports. @return the others
    const OrnBatch& TakeNotes(const OrnBatch& reports, uint64_t tick);

    /// @return the journey of a message that has ended, which is then forgotten
    Journey TakeJourney(uint32_t message);

    /// @return the cells that a circuit carried in the slots asked for; for @c matchings, those of
    /// all circuits in other slots
    uint64_t GetCarried(uint32_t circuit, uint32_t index) const
    {
        const size_t link = size_t{circuit} * m_range.count + index;
        const auto wraps = m_wraps.empty() ? m_wraps.end() : m_wraps.find(link);
        return m_carried[link] + (wraps == m_wraps.end() ? 0 : wraps->second << 32);
    }

    Nodes& GetNodes()
    {
        return m_nodes;
    }

  private:
    void Count(const OrnTurn& turn, const OrnBatch& batch);

    const OrnPlan& m_plan;
    OrnNodeRange m_range;
    Request m_request;
    OrnZeroedArray<uint32_t> m_carried;           ///< by circuit, then node
    std::unordered_map<size_t, uint64_t> m_wraps; ///< how often those have overflowed
    Nodes m_nodes;
    std::unordered_map<uint32_t, Journey> m_journeys; ///< by message
    OrnBatch m_notes;
    OrnBatch m_scratch;
};

} // namespace ns3

#endif // ORN_PROBE_H
