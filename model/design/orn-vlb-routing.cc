// SPDX-License-Identifier: GPL-2.0-only

#include "orn-vlb-routing.h"

#include "ns3/boolean.h"
#include "ns3/orn-type-names.h"

namespace ns3
{

NS_OBJECT_ENSURE_REGISTERED(OrnVlbRouting);
static const OrnAlias VLB_ROUTING_ALIAS("vlb", OrnVlbRouting::GetTypeId());

TypeId
OrnVlbRouting::GetTypeId()
{
    static TypeId tid =
        TypeId("ns3::OrnVlbRouting")
            .SetParent<OrnSemiPathRouting>()
            .SetGroupName("Orn")
            .AddConstructor<OrnVlbRouting>()
            .AddAttribute("EarlyStart",
                          "Start the second semi-path as soon as the first has ended. That lowers "
                          "the mean latency, and often the guarantee.",
                          BooleanValue(false),
                          MakeBooleanAccessor(&OrnVlbRouting::m_early),
                          MakeBooleanChecker());
    return tid;
}

uint32_t
OrnVlbRouting::CountPaths(OrnNodeId /* src */, OrnNodeId /* dst */, OrnSlot /* start */) const
{
    return GetSchedule().GetNNodes() * GetSemiPaths().GetNLanes();
}

OrnPath
OrnVlbRouting::GetPath(OrnNodeId src, OrnNodeId dst, OrnSlot start, uint32_t choice) const
{
    const OrnSchedule& schedule = GetSemiPaths();
    const OrnNodeId via(choice % schedule.GetNNodes());
    const OrnPort lane(choice / schedule.GetNNodes());
    const OrnStep first = schedule.GetStep(start, lane);
    OrnPath path;
    schedule.AppendSemiPath(src, via, first, path);
    const OrnSlot arrival(m_early && !path.empty() ? schedule.GetSlot(path.back()) + 1
                                                   : uint64_t{start});
    schedule.AppendSemiPath(via,
                            dst,
                            m_early ? schedule.GetStep(arrival, lane)
                                    : schedule.GetSemiPathEnd(first),
                            path);
    return path;
}

uint32_t
OrnVlbRouting::CountEvenStarts(OrnSlot slot) const
{
    return m_early || GetUrgentRouting() ? 1 : GetSemiPaths().CountEvenStarts(slot);
}

} // namespace ns3
