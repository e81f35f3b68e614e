// SPDX-License-Identifier: GPL-2.0-only

#ifndef ORN_PLAN_H
#define ORN_PLAN_H

#include "orn-faults.h"
#include "orn-settings.h"
#include "orn-timetable.h"

#include "ns3/orn-flow-control.h"
#include "ns3/orn-queue-order.h"
#include "ns3/orn-timed-routing.h"

namespace ns3
{

/// @return true if a cell has yet to leave its source
inline bool
OrnIsNew(const OrnCell& cell)
{
    return cell.leg == 0 && !cell.detoured;
}

/// @return true if a cell that has just crossed a link leaves the fabric
inline bool
OrnIsHome(const OrnCell& cell)
{
    return (static_cast<uint32_t>(cell.at ^ cell.dst) | cell.passing) == 0;
}

/// Which of the channel's trace sources have listeners.
struct OrnListeners
{
    bool sent{false};
    bool delivered{false};
    bool dropped{false};
};

/// @return the ticks from one in which a cell is sent to the first in which a relay can send it on
uint64_t OrnCountHopTicks(const OrnSettings& settings);

/// @return what an OrnTimedRouting knows of a fabric
OrnSlotTiming OrnGetSlotTiming(const OrnSettings& settings, const OrnTimetable& timetable);

/// All that the shards of one schedule share. It changes only between ticks.
struct OrnPlan : OrnSettings, OrnTimetable
{
    /// Throws OrnError if the settings and the routing do not go together.
    OrnPlan(const OrnSettings& settings, Ptr<const OrnRouting> routing);

    /// @return true if the flow control limits what a source sends to each destination
    bool HasLimits() const
    {
        return terms.firstLimit != UINT64_MAX;
    }

    /// @return true if sources keep their flows apart, for a policy to hold, rank or route them
    bool HasFlows() const
    {
        return ranked || HasLimits() || traits.timed;
    }

    /// @return the routing of a cell's class, while the cell's choice tells it
    const OrnRouting& GetRouting(const OrnCell& cell) const
    {
        return urgent && cell.choice >= ORN_MAX_CHOICES ? *urgent : *routing;
    }

    Ptr<const OrnRouting> routing;
    Ptr<const OrnRouting> urgent; ///< null, or the urgent class's on the same schedule
    OrnRouting::Traits traits;
    Ptr<OrnRouting> detour; ///< the paths by which cells go round failures
    bool hasShortPaths;     ///< sprayed cells are known to stay within ORN_MAX_HOPS
    OrnFlowControl::Terms terms;
    Ptr<const OrnQueueOrder> order;
    bool ranked; ///< the order is not plain FIFO
    uint32_t levels;
    uint64_t hopTicks;
    OrnSlotTiming timing;
    OrnFaults faults;
    OrnListeners listeners;
};

} // namespace ns3

#endif // ORN_PLAN_H
