// SPDX-License-Identifier: GPL-2.0-only

#include "orn-listed-routing.h"

#include "orn-file-schedule.h"
#include "orn-topology-file.h"

#include "ns3/orn-error.h"
#include "ns3/orn-type-names.h"

namespace ns3
{

NS_OBJECT_ENSURE_REGISTERED(OrnListedRouting);
static const OrnAlias LISTED_ROUTING_ALIAS("listed", OrnListedRouting::GetTypeId());

const OrnListedPaths*
OrnFindListedPaths(const OrnSchedule& schedule)
{
    const auto* file = dynamic_cast<const OrnFileSchedule*>(&schedule);
    return file != nullptr && file->HasPaths() ? &OrnTopologyFile::Of(*file).paths : nullptr;
}

TypeId
OrnListedRouting::GetTypeId()
{
    static TypeId tid = TypeId("ns3::OrnListedRouting")
                            .SetParent<OrnTimedRouting>()
                            .SetGroupName("Orn")
                            .AddConstructor<OrnListedRouting>();
    return tid;
}

void
OrnListedRouting::DoBuild()
{
    m_paths = OrnFindListedPaths(GetSchedule());
    if (m_paths == nullptr)
    {
        throw OrnError("the schedule is not from a topology file that lists paths");
    }
}

OrnStep
OrnListedRouting::ChooseHop(const OrnWaypoint& cell, const OrnSlotTiming& /* timing */) const
{
    if (const std::optional<OrnStep> step = m_paths->Follow(GetSchedule(), cell))
    {
        return *step;
    }
    const OrnSlicePaths& paths = m_paths->GetSlice(cell.slot, cell.elapsed);
    return OrnStep(GetSchedule().GetStep(cell.slot) +
                   paths.Draw(cell.at, cell.dst, cell.flowBytes, 0).front());
}

} // namespace ns3
