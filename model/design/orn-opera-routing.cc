// SPDX-License-Identifier: GPL-2.0-only

#include "orn-opera-routing.h"

#include "ns3/orn-error.h"
#include "ns3/orn-type-names.h"

namespace ns3
{

NS_OBJECT_ENSURE_REGISTERED(OrnOperaRouting);
static const OrnAlias OPERA_ROUTING_ALIAS("opera", OrnOperaRouting::GetTypeId());

TypeId
OrnOperaRouting::GetTypeId()
{
    static TypeId tid = TypeId("ns3::OrnOperaRouting")
                            .SetParent<OrnRotorLbRouting>()
                            .SetGroupName("Orn")
                            .AddConstructor<OrnOperaRouting>();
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

void
OrnOperaRouting::Forward(const OrnArrival& arrival,
                         const OrnCell* cells,
                         size_t count,
                         OrnMatching* next) const
{
    OrnRotorLbRouting::Forward(arrival, cells, count, next);
    const std::vector<OrnMatching>& lasting = m_lasting[arrival.slot % m_lasting.size()];
    for (size_t i = 0; i < count; ++i)
    {
        if (cells[i].bulk)
        {
            continue;
        }
        const OrnNodeId at(cells[i].at);
        const OrnNodeId dst(cells[i].dst);
        const uint32_t distance = GetDistance(at, dst, arrival.slot);
        boost::container::small_vector<OrnMatching, 16> nearer;
        for (const OrnMatching link : lasting)
        {
            if (GetDistance(GetSchedule().GetPeer(at, link), dst, arrival.slot) < distance)
            {
                nearer.push_back(link);
            }
        }
        next[i] = nearer[OrnBelow(arrival.GetRandom(at), nearer.size())];
    }
}

} // namespace ns3
