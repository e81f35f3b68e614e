// SPDX-License-Identifier: GPL-2.0-only

#include "orn-hop-routing.h"

#include "ns3/orn-error.h"

namespace ns3
{

NS_OBJECT_ENSURE_REGISTERED(OrnHopRouting);

TypeId
OrnHopRouting::GetTypeId()
{
    static TypeId tid = TypeId("ns3::OrnHopRouting").SetParent<OrnRouting>().SetGroupName("Orn");
    return tid;
}

OrnRouting::Style
OrnHopRouting::GetStyle() const
{
    return Style::SPRAYED;
}

bool
OrnHopRouting::IsOblivious() const
{
    return false;
}

uint32_t
OrnHopRouting::CountPaths(OrnNodeId /* src */, OrnNodeId /* dst */, OrnSlot /* start */) const
{
    return 1;
}

OrnPath
OrnHopRouting::GetPath(OrnNodeId src, OrnNodeId dst, OrnSlot start, uint32_t /* choice */) const
{
    OrnPath path;
    GetSchedule().AppendSemiPath(src, dst, GetSchedule().GetStep(start), path);
    return path;
}

void
OrnHopRouting::Forward(const OrnArrival& arrival,
                       const OrnCell* cells,
                       size_t count,
                       OrnMatching* next) const
{
    const OrnSchedule& schedule = GetSchedule();
    schedule.GetDirectHops(arrival.link, cells, count, next);
    OrnForwarding forwarding(arrival, cells, count, next);
    Choose(forwarding);
    for (size_t i = 0; i < count; ++i)
    {
        if (next[i] >= schedule.GetNMatchings())
        {
            throw OrnError(GetInstanceTypeId().GetName(),
                           " chose matching ",
                           next[i],
                           " of a schedule that has ",
                           schedule.GetNMatchings());
        }
    }
}

} // namespace ns3
