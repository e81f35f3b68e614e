// SPDX-License-Identifier: GPL-2.0-only

#ifndef ORN_SHOAL_FEEDBACK_H
#define ORN_SHOAL_FEEDBACK_H

#include "orn-link-control.h"
#include "orn-token-routes.h"

namespace ns3
{

/**
 * Shoal's feedback, on a round robin. A relay answers each new cell, on its next circuit to the
 * source, with the length of its queue to the cell's destination. The source sends that relay no
 * more for that destination until the answer is in and the queue has had time to drain.
 *
 * An answer is a copy of the cell's header. It gives the length as the tick in which the queue will
 * have drained, which either end can work out from the schedule.
 */
class OrnShoalFeedback : public OrnLinkControl
{
  public:
    /// Throws OrnError if the fabric is not one that Shoal's rule is defined on.
    static void Check(const OrnPlan& plan);

    OrnShoalFeedback(const OrnPlan& plan, OrnNodeRange range, const OrnTransitQueues& transit);

    /// List the destinations for which a cell that joins a link's queue in a turn is too early.
    void ListHeld(OrnNodeId node, const OrnTurn& turn, std::vector<OrnNodeId>& held);

    /// @return true if one of the node's own cells is in a link's queue, which takes no second
    bool HasOwnCell(OrnNodeId node, OrnMatching link) const;

    /// So many destinations' cells wait to join a link's queue. Until its next turn they count in
    /// its length, so that relayed cells leave them room.
    void SetWaiting(OrnNodeId node, const OrnTurn& turn, uint32_t count);

    bool TryAdmit(const OrnCell& cell, OrnMatching link) override;
    size_t Admit(OrnCell* cells, OrnMatching* links, size_t count) override;
    void Reject(const OrnCell& cell) override;
    void Leave(const OrnCell* cells, size_t count) override;
    void Refund(const OrnCell& cell, OrnMatching link, OrnRouted& freed) override;
    void SendTokens(const OrnTurn& turn, OrnBatch& tokens) override;
    void ReceiveTokens(const OrnCell* tokens, size_t count, OrnRouted& freed) override;
    void EndTick(uint64_t tick) override;
    uint64_t GetNextTick(uint64_t from) const override;

  private:
    /// A destination for which a link takes no cell that would leave before a tick.
    struct Hold
    {
        uint64_t until; ///< ORN_NEVER while the answer is awaited
        uint32_t dst;
        uint32_t next; ///< the link's next hold
    };

    struct Link
    {
        uint64_t waitingEnd; ///< the step from which @c waiting is out of date
        uint32_t holds;      ///< the first
        uint32_t waiting : 31;
        uint32_t own : 1;
    };

    Link& GetLink(uint32_t node, uint32_t link) const;
    Hold* FindHold(const Link& link, uint32_t dst);
    uint64_t GetTick(OrnStep step, uint64_t turnsLater) const;
    uint64_t GetDrained(OrnNodeId relay, OrnNodeId dst, const OrnTurn& turn) const;
    void OweAnswer(const OrnCell& cell);

    const OrnPlan& m_plan;
    OrnNodeRange m_range;
    const OrnTransitQueues& m_transit;
    OrnTokenRoutes m_routes;
    OrnZeroedArray<Link> m_links;
    OrnPool<Hold> m_holds;
    OrnRouted m_owed;
    OrnLinkQueues m_answers;
};

} // namespace ns3

#endif // ORN_SHOAL_FEEDBACK_H
