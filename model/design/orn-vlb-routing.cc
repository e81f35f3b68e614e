// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/orn-vlb-routing.h"

#include "ns3/orn-type-names.h"

namespace ns3
{

NS_OBJECT_ENSURE_REGISTERED(OrnVlbRouting);
static const OrnAlias VLB_ROUTING_ALIAS("vlb", OrnVlbRouting::GetTypeId());

TypeId
OrnVlbRouting::GetTypeId()
{
    static TypeId tid = TypeId("ns3::OrnVlbRouting")
                            .SetParent<OrnRouting>()
                            .SetGroupName("Orn")
                            .AddConstructor<OrnVlbRouting>();
    return tid;
}

uint32_t
OrnVlbRouting::CountPaths(OrnNodeId /* src */, OrnNodeId /* dst */, OrnSlot /* start */) const
{
    return GetSchedule().GetNNodes() * GetSchedule().GetNLanes();
}

OrnPath
OrnVlbRouting::GetPath(OrnNodeId src, OrnNodeId dst, OrnSlot start, uint32_t choice) const
{
    const OrnSchedule& schedule = GetSchedule();
    const OrnNodeId via(choice % schedule.GetNNodes());
    const OrnStep first = schedule.GetStep(start, OrnPort(choice / schedule.GetNNodes()));
    OrnPath path;
    schedule.AppendSemiPath(src, via, first, path);
    schedule.AppendSemiPath(via, dst, schedule.GetSemiPathEnd(first), path);
    return path;
}

bool
OrnVlbRouting::IsTranslationInvariant() const
{
    return GetSchedule().IsTranslationInvariant();
}

uint32_t
OrnVlbRouting::CountEvenStarts(OrnSlot slot) const
{
    return GetSchedule().CountEvenStarts(slot);
}

} // namespace ns3
