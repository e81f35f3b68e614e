// SPDX-License-Identifier: GPL-2.0-only

#include "orn-plan.h"

#include "../../design/orn-plain-vlb.h"
#include "orn-control.h"
#include "orn-shoal-feedback.h"

#include "ns3/orn-error.h"
#include "ns3/orn-type-names.h"

namespace ns3
{

uint64_t
OrnCountHopTicks(const OrnSettings& settings)
{
    const int64_t longest = settings.fibrePs.empty() ? 0
                                                     : *std::max_element(settings.fibrePs.begin(),
                                                                         settings.fibrePs.end());
    const int64_t cellPs = settings.slots.cellPs;
    return 1 + (settings.delayPs + 2 * longest + cellPs - 1) / cellPs;
}

OrnSlotTiming
OrnGetSlotTiming(const OrnSettings& settings, const OrnTimetable& timetable)
{
    const OrnClock& clock = timetable.clock;
    const uint64_t ticks = OrnCountHopTicks(settings);
    const uint32_t hops = 1 + (clock.ticksPerSlot - 1) / ticks;
    // A delay also runs during guards, so it ends in an earlier tick of a later slot.
    const int64_t delayPs = settings.fibrePs.empty()
                                ? settings.delayPs
                                : static_cast<int64_t>(ticks - 1) * clock.cellPs;
    const uint64_t next = clock.GetFirstEnding(clock.GetEnd((hops - 1) * ticks) + delayPs) + 1;
    return {clock.slotPs * clock.round / clock.owned,
            settings.bitsPerSecond,
            hops,
            static_cast<uint32_t>(std::clamp<uint64_t>(clock.GetSlot(next), 1, UINT32_MAX))};
}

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
      levels(order->GetNLevels()),
      hopTicks(OrnCountHopTicks(settings)),
      timing(OrnGetSlotTiming(settings, *this))
{
    terms = OrnControl::AskTerms(*this);
    if (terms.feedback)
    {
        OrnShoalFeedback::Check(*this);
    }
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
    if (traits.timed)
    {
        const auto timed = DynamicCast<const OrnTimedRouting>(routing);
        if (!timed)
        {
            throw OrnError("only an OrnTimedRouting has the style TIMED");
        }
        timed->Prepare(timing);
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
