// SPDX-License-Identifier: GPL-2.0-only

#include "orn-schedule.h"

#include "../base/orn-log.h"
#include "orn-path-search.h"

#include "ns3/orn-error.h"
#include "ns3/uinteger.h"

#include <numeric>

namespace ns3
{

NS_OBJECT_ENSURE_REGISTERED(OrnSchedule);

TypeId
OrnSchedule::GetTypeId()
{
    static TypeId tid = TypeId("ns3::OrnSchedule")
                            .SetParent<Object>()
                            .SetGroupName("Orn")
                            .AddAttribute("Uplinks",
                                          "The number of links on which a node sends at once.",
                                          UintegerValue(1),
                                          MakeUintegerAccessor(&OrnSchedule::m_uplinks),
                                          MakeUintegerChecker<uint32_t>(1));
    return tid;
}

OrnSchedule::OrnSchedule() = default;

OrnSchedule::~OrnSchedule() = default;

void
OrnSchedule::Build(uint32_t nodes)
{
    if (nodes < 2 || nodes > ORN_MAX_NODES)
    {
        throw OrnError("a fabric has from 2 to ", ORN_MAX_NODES, " nodes, not ", nodes);
    }
    m_nodes = nodes;
    m_matchings = DoBuild();
    if (m_matchings == 0 || m_matchings > ORN_MAX_MATCHINGS)
    {
        throw OrnError("a schedule has from 1 to ",
                       ORN_MAX_MATCHINGS,
                       " matchings, not ",
                       m_matchings);
    }
    if (m_uplinks > m_matchings)
    {
        throw OrnError(m_uplinks,
                       " uplinks are more than the schedule has matchings; at most ",
                       m_matchings,
                       " work");
    }
    m_earliest = HasOwnSemiPaths() ? nullptr : std::make_unique<OrnPathSearch>(*this, 0);
    m_earliestByStep = m_earliest && m_matchings % m_uplinks != 0
                           ? std::make_unique<OrnPathSearch>(*this, 0, true)
                           : nullptr;
    NS_LOG_INFO(Describe() << " on " << nodes << " nodes has a period of " << GetPeriod()
                           << " slots");
}

uint32_t
OrnSchedule::GetPeriod() const
{
    return m_matchings / std::gcd(m_matchings, m_uplinks);
}

OrnStep
OrnSchedule::GetNextStep(OrnMatching matching, OrnStep from) const
{
    const OrnMatching now = GetMatching(from);
    return OrnStep(from + (matching >= now ? matching - now : matching + m_matchings - now));
}

std::string
OrnSchedule::Describe() const
{
    return GetInstanceTypeId().GetName();
}

void
OrnSchedule::Cross(OrnMatching matching, OrnCell* cells, size_t count) const
{
    for (size_t i = 0; i < count; ++i)
    {
        cells[i].at = GetPeer(OrnNodeId(cells[i].at), matching);
    }
}

bool
OrnSchedule::Reconfigures(OrnMatching /* matching */) const
{
    return true;
}

void
OrnSchedule::AppendSemiPath(OrnNodeId from, OrnNodeId to, OrnStep start, OrnPath& path) const
{
    m_earliest->Append(from, to, start, path);
}

OrnStep
OrnSchedule::GetSemiPathEnd(OrnStep start) const
{
    return OrnStep(start + uint64_t{m_earliest->GetLongest()} * m_uplinks);
}

OrnStep
OrnSchedule::GetLastStart(OrnStep start, OrnStep firstHop) const
{
    return m_earliest ? GetStep(GetSlot(firstHop)) : start;
}

uint32_t
OrnSchedule::GetNLanes() const
{
    return 1;
}

uint32_t
OrnSchedule::CountEvenStarts(OrnSlot /* slot */) const
{
    return 1;
}

uint32_t
OrnSchedule::GetNSprayHops() const
{
    return 1;
}

OrnPhase
OrnSchedule::GetNextPhase(OrnMatching /* last */) const
{
    return {OrnMatching(0), m_matchings};
}

OrnMatching
OrnSchedule::GetDirectHop(OrnNodeId at, OrnNodeId to, OrnMatching last) const
{
    if (!m_earliest)
    {
        throw OrnError(Describe(), " has its own semi-paths and must define GetDirectHop");
    }
    const OrnPathSearch& search = m_earliestByStep ? *m_earliestByStep : *m_earliest;
    return GetMatching(search.GetHopAfter(at, to, OrnStep(last)));
}

void
OrnSchedule::GetDirectHops(OrnMatching last,
                           const OrnCell* cells,
                           size_t count,
                           OrnMatching* next) const
{
    for (size_t i = 0; i < count; ++i)
    {
        next[i] = GetDirectHop(OrnNodeId(cells[i].at), OrnNodeId(cells[i].dst), last);
    }
}

bool
OrnSchedule::HasAcyclicDirectHops() const
{
    return false;
}

bool
OrnSchedule::IsTranslationInvariant() const
{
    return false;
}

OrnNodeId
OrnSchedule::Add(OrnNodeId a, OrnNodeId b) const
{
    return OrnNodeId((a + b) % m_nodes);
}

OrnNodeId
OrnSchedule::Subtract(OrnNodeId a, OrnNodeId b) const
{
    return OrnNodeId((a + m_nodes - b) % m_nodes);
}

uint32_t
OrnSchedule::GetRotationLength() const
{
    return m_matchings;
}

OrnNodeId
OrnSchedule::RotateNode(OrnNodeId node, uint32_t /* turns */) const
{
    return node;
}

bool
OrnSchedule::HasOwnSemiPaths() const
{
    return false;
}

} // namespace ns3
