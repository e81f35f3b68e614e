// SPDX-License-Identifier: GPL-2.0-only

#include "orn-plan.h"

#include "../../design/orn-plain-vlb.h"
#include "orn-control.h"

#include "ns3/orn-error.h"
#include "ns3/orn-type-names.h"

namespace ns3
{

OrnPlan::OrnPlan(const OrnSettings& settings, Ptr<const OrnRouting> routing)
    : OrnSettings(settings),
      OrnTimetable(routing->GetSchedule(), settings.slots),
      routing(routing),
      urgent(routing->GetUrgentRouting()),
      traits(routing->GetTraits()),
      detour(OrnMakeVlb(&schedule)),
      hasShortPaths(schedule.HasAcyclicDirectHops() && schedule.GetNSprayHops() < ORN_MAX_HOPS / 2),
      order(queueOrder.Create<OrnQueueOrder>()),
      ranked(queueOrder.GetTypeId() != OrnFifoOrder::GetTypeId()),
      levels(order->GetNLevels())
{
    terms = OrnControl::AskTerms(*this);
    if (strict && !traits.sourceRouted)
    {
        throw OrnError("strict timing needs a source routing, such as vlb or direct");
    }
    if (traits.rotorLb && (terms.tokens || HasLimits()))
    {
        throw OrnError(OrnGetAlias(flowControl.GetTypeId()),
                       " flow control does not go with RotorLB, which has its own");
    }
    if (traits.rotorLb && ranked)
    {
        throw OrnError("the order of service ",
                       OrnGetAlias(queueOrder.GetTypeId()),
                       " does not go with RotorLB, which has its own");
    }
    if (levels == 0 || levels > OrnQueueOrder::MAX_LEVELS)
    {
        throw OrnError(OrnGetAlias(queueOrder.GetTypeId()),
                       " has ",
                       levels,
                       " levels; an order of service has 1 to ",
                       OrnQueueOrder::MAX_LEVELS);
    }
    if (sourceWindow == 0)
    {
        // A link that finds no new cell wastes its turn. New cells pick their links at random, so
        // it takes tens of them for each link to make that rare.
        sourceWindow =
            std::min<uint64_t>(matchings * std::max<uint64_t>(32, uint64_t{2} * clock.ticksPerSlot),
                               1U << 30);
    }
}

} // namespace ns3
