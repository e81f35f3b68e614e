// SPDX-License-Identifier: GPL-2.0-only

#include "orn-direct-routing.h"

#include "ns3/orn-type-names.h"

namespace ns3
{

NS_OBJECT_ENSURE_REGISTERED(OrnDirectRouting);
static const OrnAlias DIRECT_ROUTING_ALIAS("direct", OrnDirectRouting::GetTypeId());

TypeId
OrnDirectRouting::GetTypeId()
{
    static TypeId tid = TypeId("ns3::OrnDirectRouting")
                            .SetParent<OrnSemiPathRouting>()
                            .SetGroupName("Orn")
                            .AddConstructor<OrnDirectRouting>();
    return tid;
}

uint32_t
OrnDirectRouting::CountPaths(OrnNodeId /* src */, OrnNodeId /* dst */, OrnSlot /* start */) const
{
    return GetSemiPaths().GetNLanes();
}

OrnPath
OrnDirectRouting::GetPath(OrnNodeId src, OrnNodeId dst, OrnSlot start, uint32_t choice) const
{
    const OrnSchedule& schedule = GetSemiPaths();
    OrnPath path;
    schedule.AppendSemiPath(src, dst, schedule.GetStep(start, OrnPort(choice)), path);
    return path;
}

} // namespace ns3
