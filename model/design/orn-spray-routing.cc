// SPDX-License-Identifier: GPL-2.0-only

#include "orn-spray-routing.h"

#include "ns3/orn-type-names.h"

#include <limits>
#include <numeric>

namespace ns3
{

NS_OBJECT_ENSURE_REGISTERED(OrnSprayRouting);
static const OrnAlias SPRAY_ROUTING_ALIAS("spray", OrnSprayRouting::GetTypeId());
NS_OBJECT_ENSURE_REGISTERED(OrnShortestQueueRouting);
static const OrnAlias SHORTEST_QUEUE_ROUTING_ALIAS("shortest-queue",
                                                   OrnShortestQueueRouting::GetTypeId());

namespace
{

/**
 * Give each cell its direct hop, or if it still sprays, what @p choose makes of a random link of
 * the next phase. Which cells spray cannot be predicted, so they are listed without a branch.
 */
template <typename Chooser>
void
ForwardSprayed(const OrnSchedule& schedule,
               const OrnArrival arrival,
               const OrnCell* cells,
               size_t count,
               OrnMatching* next,
               Chooser choose)
{
    schedule.GetDirectHops(arrival.link, cells, count, next);
    const uint32_t sprays = schedule.GetNSprayHops();
    const OrnPhase phase = schedule.GetNextPhase(arrival.link);
    boost::container::small_vector<uint32_t, 256> list(count, boost::container::default_init);
    uint32_t* spraying = list.data();
    for (size_t i = 0; i < count; ++i)
    {
        *spraying = i;
        spraying += static_cast<size_t>(cells[i].leg < sprays);
    }
    for (const uint32_t* i = list.data(); i != spraying; ++i)
    {
        const OrnNodeId at(cells[*i].at);
        next[*i] = OrnMatching(
            choose(at, phase, phase.first + OrnBelow(arrival.GetRandom(at), phase.length)));
    }
}

} // namespace

TypeId
OrnSprayRouting::GetTypeId()
{
    static TypeId tid = TypeId("ns3::OrnSprayRouting")
                            .SetParent<OrnRouting>()
                            .SetGroupName("Orn")
                            .AddConstructor<OrnSprayRouting>();
    return tid;
}

OrnRouting::Style
OrnSprayRouting::GetStyle() const
{
    return Style::SPRAYED;
}

uint32_t
OrnSprayRouting::CountPaths(OrnNodeId /* src */, OrnNodeId /* dst */, OrnSlot start) const
{
    // The ports of one slot can lead to phases of different lengths. With a common multiple of
    // their counts for each, all paths are equally likely.
    const OrnSchedule& schedule = GetSchedule();
    uint32_t perPort = 1;
    for (uint32_t port = 0; port < schedule.GetNUplinks(); ++port)
    {
        uint32_t count = 1;
        OrnMatching last = schedule.GetMatching(schedule.GetStep(start, OrnPort(port)));
        for (uint32_t hop = 1; hop < schedule.GetNSprayHops(); ++hop)
        {
            const OrnPhase phase = schedule.GetNextPhase(last);
            count *= phase.length;
            last = phase.first;
        }
        perPort = std::lcm(perPort, count);
    }
    return perPort * schedule.GetNUplinks();
}

OrnPath
OrnSprayRouting::GetPath(OrnNodeId src, OrnNodeId dst, OrnSlot start, uint32_t choice) const
{
    const OrnSchedule& schedule = GetSchedule();
    OrnStep step = schedule.GetStep(start, OrnPort(choice % schedule.GetNUplinks()));
    choice /= schedule.GetNUplinks();
    OrnPath path;
    OrnNodeId at = src;
    for (uint32_t hops = 1; at != dst; ++hops)
    {
        const OrnMatching last = schedule.GetMatching(step);
        const OrnNodeId peer = schedule.GetPeer(at, last);
        if (peer != at)
        {
            path.push_back(step);
        }
        at = peer;
        if (at == dst)
        {
            break;
        }
        OrnMatching next;
        if (hops < schedule.GetNSprayHops())
        {
            const OrnPhase phase = schedule.GetNextPhase(last);
            next = OrnMatching(phase.first + choice % phase.length);
            choice /= phase.length;
        }
        else
        {
            next = schedule.GetDirectHop(at, dst, last);
        }
        step = schedule.GetNextStep(next, schedule.GetStep(OrnSlot(schedule.GetSlot(step) + 1)));
    }
    return path;
}

bool
OrnSprayRouting::IsTranslationInvariant() const
{
    return GetSchedule().IsTranslationInvariant();
}

void
OrnSprayRouting::Forward(const OrnArrival& arrival,
                         const OrnCell* cells,
                         size_t count,
                         OrnMatching* next) const
{
    ForwardSprayed(GetSchedule(),
                   arrival,
                   cells,
                   count,
                   next,
                   [](OrnNodeId, OrnPhase, uint32_t link) { return link; });
}

TypeId
OrnShortestQueueRouting::GetTypeId()
{
    static TypeId tid = TypeId("ns3::OrnShortestQueueRouting")
                            .SetParent<OrnSprayRouting>()
                            .SetGroupName("Orn")
                            .AddConstructor<OrnShortestQueueRouting>();
    return tid;
}

bool
OrnShortestQueueRouting::IsOblivious() const
{
    return false;
}

void
OrnShortestQueueRouting::Forward(const OrnArrival& arrival,
                                 const OrnCell* cells,
                                 size_t count,
                                 OrnMatching* next) const
{
    // The search starts at the random link, which breaks ties, and ends at an empty queue.
    const auto search = [arrival](OrnNodeId at, OrnPhase phase, uint32_t link) {
        const auto nth = [phase, offset = link - phase.first](uint32_t tried) {
            return OrnMatching(phase.first +
                               std::min(offset + tried, offset + tried - phase.length));
        };
        // A queue's length above the number of tries before it: the least of these is the choice.
        uint64_t best = std::numeric_limits<uint64_t>::max();
        for (uint32_t tried = 0; tried < phase.length && best >> 32 != 0; ++tried)
        {
            best = std::min(best, uint64_t{arrival.GetQueueLength(at, nth(tried))} << 32 | tried);
        }
        return nth(static_cast<uint32_t>(best));
    };
    ForwardSprayed(GetSchedule(), arrival, cells, count, next, search);
}

} // namespace ns3
