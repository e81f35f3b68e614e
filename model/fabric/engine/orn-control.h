// SPDX-License-Identifier: GPL-2.0-only

#ifndef ORN_CONTROL_H
#define ORN_CONTROL_H

#include "orn-flow-backlog.h"
#include "orn-messages.h"
#include "orn-switches.h"

namespace ns3
{

/// Runs the flow control of a range of nodes: it gathers a tick's events, and does as it is told.
class OrnControl final : private OrnControlPlane
{
  public:
    OrnControl(const OrnPlan& plan, OrnNodeRange range, OrnFlowBacklog& backlog);

    /// @return the terms of a plan's flow control. Throws OrnError if it refuses the plan.
    static OrnFlowControl::Terms AskTerms(const OrnPlan& plan);

    /// Note cells that are home, and take out the control cells. @return how many are left
    size_t Sift(OrnCell* cells, size_t count, OrnMessages& messages);

    /// Note cells whose destinations have learnt of their loss.
    void Lose(const OrnBatch& losses, OrnMessages& messages);

    /// Tell the policy of a tick's events, and queue its control cells. @return how many those are
    size_t EndTick(uint64_t tick, OrnSwitches& switches);

    /// @return the tick of the next timer
    uint64_t GetNextTick() const
    {
        return m_timers.GetNext();
    }

    uint64_t GetSignalsReceived() const
    {
        return m_signalsReceived;
    }

  private:
    const OrnRouting& GetRouting() const override;
    uint32_t GetTicksPerSlot() const override;
    uint32_t GetPayloadSize() const override;
    uint64_t GetDelayTicks() const override;
    uint64_t GetTick() const override;
    uint64_t GetRandom(OrnNodePair pair) const override;
    uint64_t GetSent(OrnNodePair pair) const override;
    bool IsHeld(OrnNodePair pair) const override;
    void SetLimit(OrnNodePair pair, uint64_t cells) override;
    void Send(const OrnSignal& signal) override;
    void SetTimer(OrnNodePair pair, uint64_t ticks, uint32_t tag) override;
    void CheckActsAt(OrnNodeId node, OrnNodeId other) const;

    const OrnPlan& m_plan;
    OrnNodeRange m_range;
    OrnFlowBacklog& m_backlog;
    Ptr<OrnFlowControl> m_policy;
    OrnFlowControl::Terms m_terms;
    uint64_t m_tick{0};
    std::vector<OrnReceipt> m_receipts;
    size_t m_losses{0}; ///< how many of the receipts, which come first, tell of a loss
    std::vector<OrnSignal> m_incoming;
    std::vector<OrnSignal> m_outgoing;
    std::vector<OrnNodePair> m_held;
    OrnAgenda<OrnFlowControl::Timer> m_timers;
    uint64_t m_signalsReceived{0};
};

} // namespace ns3

#endif // ORN_CONTROL_H
