// SPDX-License-Identifier: GPL-2.0-only

#ifndef ORN_END_TO_END_H
#define ORN_END_TO_END_H

#include "orn-flow-control.h"

#include <unordered_map>

namespace ns3
{

/**
 * Each destination shares a window among the sources that it has lately heard from, and tells each,
 * about four times in its share, how many cells it may have sent in all. A later credit makes good
 * a lost one. A source that is held for long asks for the last credit again.
 */
class OrnEndToEndFlowControl : public OrnFlowControl
{
  public:
    static TypeId GetTypeId();

    Terms Start(const OrnControlPlane& plane) override;
    void OnReceipts(OrnControlPlane& plane, const std::vector<OrnReceipt>& receipts) override;
    void OnSignals(OrnControlPlane& plane, const std::vector<OrnSignal>& signals) override;
    void OnHeld(OrnControlPlane& plane, const std::vector<OrnNodePair>& pairs) override;
    void OnTimers(OrnControlPlane& plane, const std::vector<Timer>& timers) override;

  private:
    /// A pair as its destination knows it.
    struct Inflow
    {
        uint64_t received; ///< lost cells included
        uint64_t granted;
        uint64_t epoch;   ///< the last in which a cell came
        uint64_t lasting; ///< what @c received will be when it counts as such
    };

    /// Sources that share a window.
    struct Tally
    {
        uint64_t epoch{0};
        uint32_t sources{0}; ///< heard from in this epoch
        uint32_t before{0};  ///< in the one before
        uint32_t share{0};
    };

    /// Sources of short flows are gone before they could use a share, so they take none from
    /// others.
    struct Destination
    {
        Tally all;
        Tally
            lasting; ///< those that have sent more than a flow's free cells since they were silent
        OrnNodeId last; ///< the source of the last cell
        Inflow* inflow{nullptr};
    };

    /// A pair as its source knows it.
    struct Outflow
    {
        uint64_t granted;
        uint64_t timeout;
        uint64_t waitingSince{0};
        uint32_t unanswered{0};
        bool timing{false};
    };

    Inflow& GetInflow(OrnNodePair pair);
    Outflow& GetOutflow(OrnNodePair pair);
    void CountSource(Tally& tally, uint64_t epoch) const;
    void TakeCredit(OrnControlPlane& plane, OrnNodePair pair, uint32_t credit);

    uint32_t m_window{0};
    uint32_t m_firstWindow{0};
    uint32_t m_freeSize{0};
    uint64_t m_freeCells{0};
    bool m_evenStarts{false};
    uint64_t m_epochTicks{0};
    uint32_t m_dither{0}; ///< a credit takes effect within so many ticks
    uint64_t m_minTimeout{0};
    std::vector<Destination> m_destinations;
    std::unordered_map<uint64_t, Inflow> m_inflows;
    std::unordered_map<uint64_t, Outflow> m_outflows;
};

} // namespace ns3

#endif // ORN_END_TO_END_H
