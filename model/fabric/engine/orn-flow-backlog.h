// SPDX-License-Identifier: GPL-2.0-only

#ifndef ORN_FLOW_BACKLOG_H
#define ORN_FLOW_BACKLOG_H

#include "orn-backlog.h"
#include "orn-node-set.h"
#include "orn-plan.h"

#include <unordered_map>

namespace ns3
{

/**
 * The flows whose cells have yet to be injected at a range of nodes, where a policy ranks or limits
 * them. Each node has a heap of the flows that may send. Any other flow waits for its rank, or is
 * parked at its pair's limit. Nodes are known by their position in the range.
 */
class OrnFlowBacklog
{
  public:
    /// @param sent receives each packet whose last cell has been taken
    OrnFlowBacklog(const OrnPlan& plan, OrnNodeRange range, std::vector<OrnSent>& sent);

    /// Take a message, which may be sent after the next Settle().
    void Add(const OrnSubmission& submission);

    /// Rank the flows that need it. @return the nodes that have gained flows since the last call
    const std::vector<uint32_t>& Settle(uint64_t tick);

    bool IsSettled() const
    {
        return m_unranked.empty() && m_changed.empty();
    }

    /// @return true if a node has no cell that it may send
    bool IsEmpty(size_t index) const
    {
        return m_heaps[index].empty();
    }

    /// @return a node's next cell, not yet born
    const OrnCell& Peek(size_t index) const
    {
        return m_flows[m_heaps[index].front().flow].cell;
    }

    /// Take the cell that Peek() shows. @return true if the node's next cell is another flow's
    bool Take(size_t index, uint64_t tick, OrnCell& cell);

    /// Pass flows over until Take(), to reach a cell that is @p wanted. @return false if none is
    template <typename Predicate>
    bool Seek(size_t index, Predicate wanted)
    {
        while (!IsEmpty(index) && !wanted(Peek(index)))
        {
            m_passed.push_back(PopTop(index));
            ParkHeld(index);
        }
        const bool found = !IsEmpty(index);
        if (!found)
        {
            Restore(index);
        }
        return found;
    }

    /// @name As in OrnControlPlane
    /// @{
    uint64_t GetSent(OrnNodePair pair) const;
    bool IsHeld(OrnNodePair pair) const;
    void SetLimit(OrnNodePair ends, uint64_t cells);

    /// @}

    /// @return the pairs that have met their limits since the caller last emptied this
    std::vector<OrnNodePair>& GetHeld()
    {
        return m_held;
    }

  private:
    struct Flow
    {
        OrnCell cell;
        uint64_t left;   ///< cells of its present message
        uint64_t sent;   ///< cells of all its messages
        uint64_t ranked; ///< what @c sent will be when its rank is used up
        uint32_t pair;
        uint32_t id;          ///< as OrnSubmission::flow
        uint32_t packetCells; ///< the present packet's size; 0 for a transfer
        uint32_t first;       ///< the packets that follow
        uint32_t last;
        uint8_t trafficClass;
        uint64_t whole; ///< as in OrnSubmission
    };

    struct Packet
    {
        uint32_t message;
        uint32_t cells;
        uint32_t next;
        uint32_t choice; ///< as its cells have it
    };

    /// A flow's place among its node's.
    struct Place
    {
        uint64_t order;
        uint64_t turn;
        uint32_t flow;

        /// The standard heap has its greatest element first.
        bool operator<(const Place& other) const
        {
            return std::tie(order, turn) > std::tie(other.order, other.turn);
        }
    };

    struct Pair
    {
        uint64_t sent;
        uint64_t limit;
        std::vector<Place> parked;
    };

    uint32_t FindPair(OrnNodePair pair);
    void Push(size_t index, const Place& place);
    Place PopTop(size_t index);
    void ParkHeld(size_t index);
    void Restore(size_t index);
    void EndMessage(uint32_t id);

    const OrnPlan& m_plan;
    OrnNodeRange m_range;
    std::vector<OrnSent>& m_sent;
    std::vector<std::vector<Place>> m_heaps;
    OrnPool<Flow> m_flows;
    OrnPool<Packet> m_packets;
    std::vector<Pair> m_pairs;
    std::unordered_map<uint64_t, uint32_t> m_pairIndex;
    std::unordered_map<uint64_t, uint32_t> m_packetFlows; ///< by source and OrnSubmission::flow
    uint64_t m_turns{0};
    std::vector<uint32_t> m_unranked;
    std::vector<uint32_t> m_changed;
    std::vector<uint32_t> m_settled;
    std::vector<Place> m_passed;
    std::vector<OrnNodePair> m_held;
    std::vector<OrnWaitingFlow> m_asked;
    std::vector<OrnRank> m_ranks;
};

} // namespace ns3

#endif // ORN_FLOW_BACKLOG_H
