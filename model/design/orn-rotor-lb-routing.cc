// SPDX-License-Identifier: GPL-2.0-only

#include "orn-rotor-lb-routing.h"

#include "ns3/orn-error.h"
#include "ns3/orn-type-names.h"

#include <utility>

namespace ns3
{

NS_OBJECT_ENSURE_REGISTERED(OrnRotorLbRouting);
static const OrnAlias ROTOR_LB_ROUTING_ALIAS("rotorlb", OrnRotorLbRouting::GetTypeId());

namespace
{

constexpr OrnMatching NO_CIRCUIT(ORN_MAX_MATCHINGS);

} // namespace

TypeId
OrnRotorLbRouting::GetTypeId()
{
    static TypeId tid = TypeId("ns3::OrnRotorLbRouting")
                            .SetParent<OrnRouting>()
                            .SetGroupName("Orn")
                            .AddConstructor<OrnRotorLbRouting>();
    return tid;
}

void
OrnRotorLbRouting::DoBuild()
{
    // Every node keeps accounts for every other.
    constexpr size_t MOST_NODES = 4096;
    const OrnSchedule& schedule = GetSchedule();
    const size_t nodes = schedule.GetNNodes();
    if (nodes > MOST_NODES)
    {
        throw OrnError("RotorLB works with at most ", MOST_NODES, " nodes, not ", nodes);
    }
    const uint32_t matchings = schedule.GetNMatchings();
    m_direct.assign(nodes * nodes, NO_CIRCUIT);
    m_again.assign(nodes * matchings, NO_CIRCUIT);
    for (size_t from = 0; from < nodes; ++from)
    {
        OrnMatching* row = &m_direct[from * nodes];
        for (uint32_t link = matchings; link-- > 0;)
        {
            const OrnNodeId peer = schedule.GetPeer(OrnNodeId(from), OrnMatching(link));
            m_again[from * matchings + link] = std::exchange(row[peer], OrnMatching(link));
        }
        for (size_t to = 0; to < nodes; ++to)
        {
            if (to != from && row[to] == NO_CIRCUIT)
            {
                throw OrnError("RotorLB needs a circuit between every two nodes, as EBS of order 1 "
                               "has; this schedule has none from node ",
                               from,
                               " to node ",
                               to);
            }
        }
    }
}

OrnMatching
OrnRotorLbRouting::FindCircuit(size_t from, size_t to, OrnMatching now) const
{
    const OrnSchedule& schedule = GetSchedule();
    const OrnMatching first = m_direct[from * schedule.GetNNodes() + to];
    OrnMatching link = first;
    while (link < now)
    {
        link = m_again[from * schedule.GetNMatchings() + link];
    }
    return link == NO_CIRCUIT ? first : link;
}

OrnRouting::Style
OrnRotorLbRouting::GetStyle() const
{
    return Style::ROTOR;
}

bool
OrnRotorLbRouting::IsOblivious() const
{
    return false;
}

uint32_t
OrnRotorLbRouting::CountPaths(OrnNodeId /* src */, OrnNodeId /* dst */, OrnSlot /* start */) const
{
    return 1;
}

OrnPath
OrnRotorLbRouting::GetPath(OrnNodeId src, OrnNodeId dst, OrnSlot start, uint32_t /* choice */) const
{
    const OrnSchedule& schedule = GetSchedule();
    if (src == dst)
    {
        return {};
    }
    const OrnStep step = schedule.GetStep(start);
    return {schedule.GetNextStep(FindCircuit(src, dst, schedule.GetMatching(step)), step)};
}

void
OrnRotorLbRouting::Forward(const OrnArrival& arrival,
                           const OrnCell* cells,
                           size_t count,
                           OrnMatching* next) const
{
    const OrnMatching now = GetSchedule().GetMatching(GetSchedule().GetStep(arrival.slot));
    for (size_t i = 0; i < count; ++i)
    {
        next[i] = FindCircuit(cells[i].at, cells[i].dst, now);
    }
}

} // namespace ns3
