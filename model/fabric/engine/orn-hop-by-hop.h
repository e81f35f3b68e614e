// SPDX-License-Identifier: GPL-2.0-only

#ifndef ORN_HOP_BY_HOP_H
#define ORN_HOP_BY_HOP_H

#include "orn-link-control.h"
#include "orn-token-routes.h"

#include <array>
#include <list>
#include <unordered_map>

namespace ns3
{

/**
 * Hop-by-hop flow control. A cell's bucket is its destination and its stage along its path. A node
 * may have a budget of cells per link and bucket that the neighbour has not passed on; the
 * neighbour returns a token for each when it does. The last hop needs no token.
 *
 * A cell only ever waits for a later stage, or within the last stage for a link nearer to its
 * destination, so there is no deadlock.
 *
 * A token is a copy of the header of the cell that it acknowledges.
 */
class OrnHopByHop : public OrnLinkControl
{
  public:
    /// @param transit the queues that admitted cells join
    OrnHopByHop(const OrnPlan& plan, OrnNodeRange range, const OrnTransitQueues& transit);

    bool TryAdmit(const OrnCell& cell, OrnMatching link) override;
    size_t Admit(OrnCell* cells, OrnMatching* links, size_t count) override;
    void Leave(const OrnCell* cells, size_t count) override;
    void Refund(const OrnCell& cell, OrnMatching link, OrnRouted& freed) override;
    void SendTokens(const OrnTurn& turn, OrnBatch& tokens) override;
    void ReceiveTokens(const OrnCell* tokens, size_t count, OrnRouted& freed) override;
    void EndTick(uint64_t tick) override;
    uint64_t GetNextTick(uint64_t from) const override;
    size_t CountCells() const override;
    const uint32_t* GetBlocked() const override;
    uint32_t GetLongest() const override;

  private:
    /// A link's spent tokens. Nearly always they are few and no cell waits: half a cache line.
    struct Ledger
    {
        std::array<uint32_t, 8> words; ///< the buckets of spent tokens, or 0; then a count

        static constexpr size_t PLACES = 7;
        static constexpr size_t OVERFLOWS = 7; ///< the link's entries in m_overflow

        /// @return a bit for each place that holds @p bucket
        uint32_t Find(uint32_t bucket) const;
    };

    /// What does not fit in a link's ledger, for one bucket.
    struct Overflow
    {
        uint32_t spent{0};
        std::list<OrnCell> waiting;
    };

    size_t Index(uint32_t node, uint32_t link) const;
    uint32_t GetBucket(const OrnCell& cell, uint32_t back) const;
    bool NeedsToken(const OrnCell& cell, OrnMatching link) const;
    Overflow& GetOverflow(size_t index, uint32_t bucket);
    void NoteLength(const OrnCell& cell, OrnMatching link, uint32_t joining);
    bool Spend(size_t index, uint32_t bucket);
    void Restore(uint32_t node, OrnMatching link, uint32_t bucket, OrnRouted& freed);

    const OrnPlan& m_plan;
    OrnNodeRange m_range;
    const OrnTransitQueues& m_transit;
    uint32_t m_lastStage;
    OrnTokenRoutes m_routes;
    OrnZeroedArray<Ledger> m_ledgers;
    OrnZeroedArray<uint32_t> m_blocked;
    std::unordered_map<uint64_t, Overflow> m_overflow;
    boost::container::vector<uint32_t> m_charged; ///< positions in the batch being admitted
    OrnRouted m_owed;
    OrnBatch m_owedRelayed;
    OrnLinkQueues m_tokens;
    OrnAgenda<OrnCell> m_relayed; ///< tokens that have no link straight back, by their last hop
    size_t m_waiting{0};
    uint32_t m_longest{0};
};

} // namespace ns3

#endif // ORN_HOP_BY_HOP_H
