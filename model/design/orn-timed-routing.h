// SPDX-License-Identifier: GPL-2.0-only

#ifndef ORN_TIMED_ROUTING_H
#define ORN_TIMED_ROUTING_H

#include "orn-routing.h"

namespace ns3
{

/**
 * @ingroup orn
 * How far a cell that meets no queue gets in a slot. OrnCircuitChannel::GetSlotTiming() gives it.
 */
struct OrnSlotTiming
{
    int64_t slotPs{1};         ///< the length of a slot
    uint64_t bitsPerSecond{1}; ///< the rate of an uplink
    uint32_t hopsPerSlot{1};   ///< the hops that a cell can begin, one after another, in one slot
    uint32_t slotsPerHop{1};   ///< from the slot of the last of them to the slot of the next
};

/**
 * @ingroup orn
 * A cell that needs its next hop.
 */
struct OrnWaypoint
{
    OrnNodeId src;          ///< where it entered the fabric
    OrnNodeId at;           ///< the node that holds it
    OrnNodeId dst;          ///< its destination, which is another node
    OrnSlot start;          ///< the slot in which it entered the fabric
    OrnSlot slot;           ///< the first slot in which it can leave
    double startElapsed{0}; ///< the share of @c start that had passed when it entered
    double elapsed{0};      ///< the share of @c slot that has passed
    uint32_t hopsLeft{1};   ///< the hops, at least 1, that it can still begin in @c slot
    uint64_t flowBytes{0};  ///< the size of its flow, to four digits or more; 0 if it is not known
    uint64_t random{0};     ///< random bits, which stay the same along its way
};

/**
 * @ingroup orn
 * A routing for long slots: a cell may take several hops in one slot, and may wait at any node for
 * a later circuit. A new one overrides ChooseHop().
 *
 * Where the chosen circuit is known to be down, or its queue is too long to drain before it ends,
 * the fabric asks again as if the cell had come in the following slot. A cell that has taken
 * MOST_HOPS hops goes on by the schedule's own semi-path.
 */
class OrnTimedRouting : public OrnRouting
{
  public:
    /// The most hops that ChooseHop() chooses for one cell.
    static constexpr uint32_t MOST_HOPS = 128;

    /// @return the object's TypeId
    static TypeId GetTypeId();

    /**
     * Get ready for a fabric's timing, or throw OrnError. It is called on the simulator's thread
     * before ChooseHop() meets that timing, and perhaps more than once.
     */
    virtual void Prepare(const OrnSlotTiming& timing) const;

    /**
     * It is called from several threads at once.
     * @return the step, in the cell's slot or a later one, in which the cell leaves its node
     */
    virtual OrnStep ChooseHop(const OrnWaypoint& cell, const OrnSlotTiming& timing) const = 0;

    /**
     * A topology file lists a path for each range of flow sizes.
     * @return the least size above the cell's at which its path may differ; by default 0, for none
     */
    virtual uint64_t GetNextSize(const OrnWaypoint& cell, const OrnSlotTiming& timing) const;

    /// @return ChooseHop(); throws OrnError if that is in the past or on an idle port
    OrnStep GetCheckedHop(const OrnWaypoint& cell, const OrnSlotTiming& timing) const;

    /// @return the steps of a cell that meets no queue; throws OrnError if it does not arrive
    OrnPath Follow(OrnWaypoint cell, const OrnSlotTiming& timing) const;

    /// @name Inherited from OrnRouting. The one path is the schedule's own semi-path.
    /// @{
    Style GetStyle() const final;
    bool IsOblivious() const final;
    uint32_t CountPaths(OrnNodeId src, OrnNodeId dst, OrnSlot start) const final;
    OrnPath GetPath(OrnNodeId src, OrnNodeId dst, OrnSlot start, uint32_t choice) const final;
    /// @}
};

/// @return a cell that enters the fabric as a slot begins; its random bits follow from the rest
OrnWaypoint OrnMakeWaypoint(OrnNodeId src,
                            OrnNodeId dst,
                            OrnSlot start,
                            uint64_t flowBytes,
                            const OrnSlotTiming& timing);

} // namespace ns3

#endif // ORN_TIMED_ROUTING_H
