// SPDX-License-Identifier: GPL-2.0-only

#include "orn-opera-routing.h"

#include "orn-listed-routing.h"
#include "orn-waypoints.h"

#include "ns3/boolean.h"
#include "ns3/orn-error.h"
#include "ns3/orn-type-names.h"

namespace ns3
{

NS_OBJECT_ENSURE_REGISTERED(OrnOperaRouting);
static const OrnAlias OPERA_ROUTING_ALIAS("opera", OrnOperaRouting::GetTypeId());

TypeId
OrnOperaRouting::GetTypeId()
{
    static TypeId tid =
        TypeId("ns3::OrnOperaRouting")
            .SetParent<OrnRotorLbRouting>()
            .SetGroupName("Orn")
            .AddConstructor<OrnOperaRouting>()
            .AddAttribute("ListedPaths",
                          "Urgent cells take the paths of the schedule's file, if it lists any.",
                          BooleanValue(true),
                          MakeBooleanAccessor(&OrnOperaRouting::m_takesListed),
                          MakeBooleanChecker())
            .AddAttribute("OnePath",
                          "Within a slot, urgent cells between two nodes all take the same "
                          "shortest path, as in opera-sim's usual topologies.",
                          BooleanValue(false),
                          MakeBooleanAccessor(&OrnOperaRouting::m_onePath),
                          MakeBooleanChecker());
    return tid;
}

OrnRouting::Style
OrnOperaRouting::GetStyle() const
{
    return Style::EXPANDER;
}

void
OrnOperaRouting::DoBuild()
{
    m_listed = m_takesListed ? OrnFindListedPaths(GetSchedule()) : nullptr;
    m_lasting.clear();
    m_distances.clear();
    for (uint32_t slot = 0; slot < GetSchedule().GetPeriod(); ++slot)
    {
        MeasureSlot(OrnSlot(slot));
    }
    OrnRotorLbRouting::DoBuild();
}

void
OrnOperaRouting::MeasureSlot(OrnSlot slot)
{
    const OrnSchedule& schedule = GetSchedule();
    const uint32_t nodes = schedule.GetNNodes();
    std::vector<OrnMatching>& lasting = m_lasting.emplace_back();
    for (uint32_t port = 0; port < schedule.GetNUplinks(); ++port)
    {
        if (!schedule.Reconfigures(
                schedule.GetMatching(schedule.GetStep(OrnSlot(slot + 1), OrnPort(port)))))
        {
            lasting.push_back(schedule.GetMatching(schedule.GetStep(slot, OrnPort(port))));
        }
    }
    std::vector<OrnNodeId> reached;
    for (uint32_t from = 0; from < nodes; ++from)
    {
        m_distances.resize(m_distances.size() + nodes, UINT8_MAX);
        uint8_t* distances = &m_distances[m_distances.size() - nodes];
        distances[from] = 0;
        reached.assign(1, OrnNodeId(from));
        for (size_t i = 0; i < reached.size() && distances[reached[i]] < UINT8_MAX - 1; ++i)
        {
            for (const OrnMatching link : lasting)
            {
                const OrnNodeId peer = schedule.GetPeer(reached[i], link);
                if (distances[peer] == UINT8_MAX)
                {
                    distances[peer] = distances[reached[i]] + 1;
                    reached.push_back(peer);
                }
            }
        }
        if (reached.size() != nodes)
        {
            throw OrnError("the circuits that stay up after slot ",
                           slot,
                           " do not join node ",
                           from,
                           " to all others; Opera's routing needs Opera's schedule, with more "
                           "uplinks or another Seed");
        }
    }
}

uint32_t
OrnOperaRouting::GetDistance(OrnNodeId from, OrnNodeId to, OrnSlot slot) const
{
    const size_t nodes = GetSchedule().GetNNodes();
    return m_distances[(slot % m_lasting.size() * nodes + from) * nodes + to];
}

const OrnListedPaths*
OrnOperaRouting::GetListedPaths() const
{
    return m_listed;
}

OrnMatching
OrnOperaRouting::DrawNearer(OrnNodeId at, OrnNodeId dst, OrnSlot slot, uint64_t random) const
{
    const uint32_t distance = GetDistance(at, dst, slot);
    boost::container::small_vector<OrnMatching, 16> nearer;
    for (const OrnMatching link : m_lasting[slot % m_lasting.size()])
    {
        if (GetDistance(GetSchedule().GetPeer(at, link), dst, slot) < distance)
        {
            nearer.push_back(link);
        }
    }
    return nearer.at(OrnBelow(m_onePath ? OrnMix(at) : random, nearer.size()));
}

OrnPath
OrnOperaRouting::GetShortestPath(OrnWaypoint cell) const
{
    const OrnSchedule& schedule = GetSchedule();
    OrnPath path;
    while (cell.at != cell.dst)
    {
        const OrnMatching link =
            DrawNearer(cell.at, cell.dst, cell.slot, OrnMix(cell.random + cell.at));
        path.push_back(schedule.GetNextStep(link, schedule.GetStep(cell.slot)));
        cell.at = schedule.GetPeer(cell.at, link);
    }
    return path;
}

void
OrnOperaRouting::Forward(const OrnArrival& arrival,
                         const OrnCell* cells,
                         size_t count,
                         OrnMatching* next) const
{
    OrnRotorLbRouting::Forward(arrival, cells, count, next);
    for (size_t i = 0; i < count; ++i)
    {
        if (cells[i].bulk)
        {
            continue;
        }
        const OrnNodeId at(cells[i].at);
        const std::optional<OrnStep> listed =
            m_listed != nullptr && !cells[i].detoured
                ? m_listed->Follow(GetSchedule(), OrnLocate(arrival, cells[i]))
                : std::nullopt;
        next[i] =
            listed ? GetSchedule().GetMatching(*listed)
                   : DrawNearer(at, OrnNodeId(cells[i].dst), arrival.slot, arrival.GetRandom(at));
    }
}

} // namespace ns3
