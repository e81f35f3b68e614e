// SPDX-License-Identifier: GPL-2.0-only

#ifndef ORN_FLOW_CONTROL_H
#define ORN_FLOW_CONTROL_H

#include "ns3/orn-routing.h"

#include <vector>

namespace ns3
{

/**
 * @ingroup orn
 * A source and a destination.
 */
struct OrnNodePair
{
    OrnNodeId src; ///< the node that sends the data
    OrnNodeId dst; ///< the node that receives them

    /// @return a number that no other pair has
    uint64_t GetKey() const
    {
        return uint64_t{src} << 32 | dst;
    }
};

/**
 * @ingroup orn
 * A cell of data as its destination sees it.
 */
struct OrnReceipt
{
    OrnNodePair pair; ///< its ends
    bool lost;        ///< it was dropped on its way
    bool marked;      ///< it met a queue longer than the ECN threshold
};

/**
 * @ingroup orn
 * A control cell. It takes a path and a link's time as a cell of data does, at the first level of
 * every queue. It may overtake another, and it may be lost without notice.
 */
struct OrnSignal
{
    OrnNodeId from; ///< the node that sends it
    OrnNodeId to;   ///< another node
    uint32_t value; ///< what it says
};

/**
 * @ingroup orn
 * What a flow control can see and do. Time is in ticks: cell times of its own schedule. A method
 * acts at one node, which must be the node of the event that is being handled.
 */
class OrnControlPlane
{
  public:
    virtual ~OrnControlPlane() = default;

    /// @return the routing, and through it the schedule
    virtual const OrnRouting& GetRouting() const = 0;

    /// @return the ticks of a slot
    virtual uint32_t GetTicksPerSlot() const = 0;

    /// @return the bytes of a cell's payload
    virtual uint32_t GetPayloadSize() const = 0;

    /// @return the ticks that propagation adds to a hop, at most
    virtual uint64_t GetDelayTicks() const = 0;

    /// @return the present tick
    virtual uint64_t GetTick() const = 0;

    /// @return random bits that depend on the run, the tick and the pair alone
    virtual uint64_t GetRandom(OrnNodePair pair) const = 0;

    /// @return at a source, the cells that it has sent to a destination
    virtual uint64_t GetSent(OrnNodePair pair) const = 0;

    /// @return at a source, true if it has cells for a destination that its limit holds back
    virtual bool IsHeld(OrnNodePair pair) const = 0;

    /// At a source, let it send to a destination until it has sent so many cells in all.
    virtual void SetLimit(OrnNodePair pair, uint64_t cells) = 0;

    /// At @c from, send a control cell.
    virtual void Send(const OrnSignal& signal) = 0;

    /// At either node of a pair, have OnTimers() called with it after some ticks, at least 1.
    virtual void SetTimer(OrnNodePair pair, uint64_t ticks, uint32_t tag) = 0;
};

/**
 * @ingroup orn
 * Decides how much may be on its way. The channel's attribute FlowControl names the class.
 *
 * The engine makes one object for each schedule and each block of nodes that a thread or a rank
 * simulates. So that results do not depend on those blocks, what an object does at one node must
 * not depend on what it has seen at another. It must not call the simulator.
 */
class OrnFlowControl : public Object
{
  public:
    /// What the engine enforces.
    struct Terms
    {
        /// Every pair's limit until SetLimit(). If there is none, no event is reported.
        uint64_t firstLimit{UINT64_MAX};
        /// A flow's first cells that may leave whatever the limit. They count towards it.
        uint64_t freeCells{0};
        /// Cells need hop-by-hop tokens, of which the channel's TokenBudget gives the number.
        bool tokens{false};
        /// Source-routed cells start as OrnRouting::CountEvenStarts() has it.
        bool evenStarts{false};
        /// Relays report their queues' lengths, and sources wait for them to drain, as in Shoal.
        bool feedback{false};
    };

    /// A timer that has run out.
    struct Timer
    {
        OrnNodePair pair; ///< as given to SetTimer()
        uint32_t tag;     ///< likewise
    };

    /// @return the object's TypeId
    static TypeId GetTypeId();

    /// Prepare, or throw OrnError. @return the terms, which must be the same for every object
    virtual Terms Start(const OrnControlPlane& plane) = 0;

    /// At destinations: cells have arrived, or are known to be lost.
    virtual void OnReceipts(OrnControlPlane& plane, const std::vector<OrnReceipt>& receipts);

    /// At each signal's @c to: control cells have arrived.
    virtual void OnSignals(OrnControlPlane& plane, const std::vector<OrnSignal>& signals);

    /// At sources: these pairs have met their limits with cells left to send.
    virtual void OnHeld(OrnControlPlane& plane, const std::vector<OrnNodePair>& pairs);

    /// At the nodes that set them: timers have run out.
    virtual void OnTimers(OrnControlPlane& plane, const std::vector<Timer>& timers);
};

} // namespace ns3

#endif // ORN_FLOW_CONTROL_H
