// SPDX-License-Identifier: GPL-2.0-only

#ifndef ORN_ROTOR_INJECTOR_H
#define ORN_ROTOR_INJECTOR_H

#include "orn-injector.h"

namespace ns3
{

/**
 * RotorLB. A link carries relayed cells first, then the node's own cells for that neighbour. When
 * a slot begins, the node offers its other cells to fill what is left, and the neighbour accepts
 * as many as it can deliver on its next circuit to their destinations.
 *
 * Offer and answer read both nodes' state at once, so one object serves the whole fabric.
 */
class OrnRotorInjector : public OrnInjector
{
  public:
    explicit OrnRotorInjector(const OrnSourceSite& site);

    void Fill(const OrnTurn& turn, const OrnBusyLinks& busy, OrnBatch& batch) override;

  private:
    /// Cells for one destination that a neighbour has agreed to relay.
    struct Grant
    {
        OrnNodeId relay;
        OrnNodeId dst;
        uint64_t cells;
    };

    /// The cells that one node has for another.
    struct Pair
    {
        uint64_t own;      ///< in its backlog
        uint64_t granted;  ///< of those, how many relays have accepted
        uint64_t promised; ///< that it has accepted from others and not yet received
    };

    bool WantsToSend(uint32_t index) const override;
    void Store(const OrnSubmission& submission) override;
    void Admit(uint64_t tick) override;
    void Offer(OrnNodeId node, const OrnTurn& turn);
    uint64_t GetRoom(OrnNodeId relay, OrnNodeId dst, uint64_t tick) const;
    void Settle(OrnNodeId node, Grant& grant, uint64_t cells);
    void KeepPromise(const Grant& grant, uint64_t sent);
    void Send(OrnNodeId node, OrnNodeId dst, uint64_t tick, OrnBatch& batch);

    size_t Index(OrnNodeId from, OrnNodeId to) const
    {
        return size_t{from} * m_site.range.count + to;
    }

    OrnBacklog m_backlog; ///< a ring for each pair
    OrnZeroedArray<Pair> m_pairs;
    std::vector<uint64_t> m_cells;            ///< by node, its whole backlog
    std::vector<uint64_t> m_capacity;         ///< by matching, the cells that its circuit carries
    std::vector<std::vector<Grant>> m_grants; ///< by node and port
    OrnAgenda<size_t>
        m_landing;             ///< the pair of each relayed cell that outlives its slot on a fibre
    OrnSlot m_slot{ORN_NEVER}; ///< the slot of the grants
};

} // namespace ns3

#endif // ORN_ROTOR_INJECTOR_H
