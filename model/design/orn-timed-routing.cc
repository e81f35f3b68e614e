// SPDX-License-Identifier: GPL-2.0-only

#include "orn-timed-routing.h"

#include "ns3/orn-error.h"

namespace ns3
{

NS_OBJECT_ENSURE_REGISTERED(OrnTimedRouting);

TypeId
OrnTimedRouting::GetTypeId()
{
    static TypeId tid = TypeId("ns3::OrnTimedRouting").SetParent<OrnRouting>().SetGroupName("Orn");
    return tid;
}

void
OrnTimedRouting::Prepare(const OrnSlotTiming& /* timing */) const
{
}

uint64_t
OrnTimedRouting::GetNextSize(const OrnWaypoint& /* cell */, const OrnSlotTiming& /* timing */) const
{
    return 0;
}

OrnStep
OrnTimedRouting::GetCheckedHop(const OrnWaypoint& cell, const OrnSlotTiming& timing) const
{
    const OrnSchedule& schedule = GetSchedule();
    const OrnStep step = ChooseHop(cell, timing);
    const bool past = step < schedule.GetStep(cell.slot);
    if (past || schedule.GetPeer(cell.at, schedule.GetMatching(step)) == cell.at)
    {
        throw OrnError(GetInstanceTypeId().GetName(),
                       " chose step ",
                       step,
                       " for a cell at node ",
                       cell.at,
                       " in slot ",
                       cell.slot,
                       past ? ", which has passed" : ", but that port is idle");
    }
    return step;
}

OrnPath
OrnTimedRouting::Follow(OrnWaypoint cell, const OrnSlotTiming& timing) const
{
    const OrnSchedule& schedule = GetSchedule();
    const auto waitUntil = [&](uint64_t slot) {
        cell.slot = OrnSlot(slot);
        cell.elapsed = 0;
        cell.hopsLeft = timing.hopsPerSlot;
    };
    OrnPath path;
    while (cell.at != cell.dst)
    {
        if (path.size() == MOST_HOPS)
        {
            throw OrnError(GetInstanceTypeId().GetName(),
                           " does not take a cell from node ",
                           cell.src,
                           " to node ",
                           cell.dst,
                           " within ",
                           MOST_HOPS,
                           " hops");
        }
        const OrnStep step = GetCheckedHop(cell, timing);
        path.push_back(step);
        cell.at = schedule.GetPeer(cell.at, schedule.GetMatching(step));
        if (schedule.GetSlot(step) != cell.slot)
        {
            waitUntil(schedule.GetSlot(step));
        }
        if (--cell.hopsLeft == 0)
        {
            waitUntil(cell.slot + timing.slotsPerHop);
        }
    }
    return path;
}

OrnRouting::Style
OrnTimedRouting::GetStyle() const
{
    return Style::TIMED;
}

bool
OrnTimedRouting::IsOblivious() const
{
    return false;
}

uint32_t
OrnTimedRouting::CountPaths(OrnNodeId /* src */, OrnNodeId /* dst */, OrnSlot /* start */) const
{
    return 1;
}

OrnPath
OrnTimedRouting::GetPath(OrnNodeId src, OrnNodeId dst, OrnSlot start, uint32_t /* choice */) const
{
    OrnPath path;
    GetSchedule().AppendSemiPath(src, dst, GetSchedule().GetStep(start), path);
    return path;
}

OrnWaypoint
OrnMakeWaypoint(OrnNodeId src,
                OrnNodeId dst,
                OrnSlot start,
                uint64_t flowBytes,
                const OrnSlotTiming& timing)
{
    const uint64_t random = OrnMix(OrnMix(start) + (uint64_t{src} << 32 | dst));
    return {src, src, dst, start, start, 0, 0, timing.hopsPerSlot, flowBytes, random};
}

} // namespace ns3
