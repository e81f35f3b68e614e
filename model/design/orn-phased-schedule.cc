// SPDX-License-Identifier: GPL-2.0-only

#include "orn-phased-schedule.h"

#include "ns3/orn-error.h"

#include <algorithm>
#include <numeric>

namespace ns3
{

NS_OBJECT_ENSURE_REGISTERED(OrnPhasedSchedule);

TypeId
OrnPhasedSchedule::GetTypeId()
{
    static TypeId tid =
        TypeId("ns3::OrnPhasedSchedule").SetParent<OrnSchedule>().SetGroupName("Orn");
    return tid;
}

uint32_t
OrnPhasedSchedule::SetPhases(const std::vector<uint32_t>& lengths)
{
    const uint32_t uplinks = GetNUplinks();
    const uint32_t shortest = *std::min_element(lengths.begin(), lengths.end());
    if (uplinks > shortest)
    {
        throw OrnError(uplinks,
                       " uplinks are more than a phase has matchings; at most ",
                       shortest,
                       " work with this order and node count");
    }
    const auto fits = [uplinks](uint32_t length) { return length % uplinks == 0; };
    m_runs = std::all_of(lengths.begin(), lengths.end(), fits) ? 1 : 2;
    const uint64_t total = std::accumulate(lengths.begin(), lengths.end(), uint64_t{0}) * m_runs;
    if (total > ORN_MAX_MATCHINGS)
    {
        throw OrnError("the schedule would have ",
                       total,
                       " matchings and the limit is ",
                       ORN_MAX_MATCHINGS,
                       "; use fewer nodes or a higher order");
    }
    m_baseStarts.assign(1, 0);
    m_places.clear();
    for (uint32_t phase = 0; phase < lengths.size(); ++phase)
    {
        m_baseStarts.push_back(m_baseStarts.back() + lengths[phase]);
        for (uint32_t run = 0; run < m_runs; ++run)
        {
            for (uint32_t scale = 1; scale <= lengths[phase]; ++scale)
            {
                m_places.push_back({phase, scale, run});
            }
        }
    }
    return total;
}

OrnNodeId
OrnPhasedSchedule::GetPeer(OrnNodeId node, OrnMatching matching) const
{
    return Move(node, Locate(matching).phase, Locate(matching).scale);
}

OrnStep
OrnPhasedSchedule::ToBase(OrnStep step) const
{
    const Place& place = Locate(GetMatching(step));
    return OrnStep(step / GetNMatchings() * m_baseStarts.back() + m_baseStarts[place.phase] +
                   place.scale - 1);
}

OrnStep
OrnPhasedSchedule::FromBase(OrnStep step, uint32_t run) const
{
    const uint32_t within = step % m_baseStarts.back();
    // Twice a base matching falls in one of the two runs of the same phase.
    const uint32_t phase = m_places[size_t{2} * within].phase;
    return OrnStep(step / m_baseStarts.back() * GetNMatchings() + GetPhase(phase, run).first +
                   within - m_baseStarts[phase]);
}

void
OrnPhasedSchedule::AppendSemiPath(OrnNodeId from, OrnNodeId to, OrnStep start, OrnPath& path) const
{
    if (!IsDoubled())
    {
        AppendBaseSemiPath(from, to, start, path);
        return;
    }
    const size_t before = path.size();
    AppendBaseSemiPath(from, to, ToBase(start), path);
    for (size_t hop = before; hop < path.size(); ++hop)
    {
        path[hop] = FromBase(path[hop], Locate(GetMatching(start)).run);
    }
}

OrnStep
OrnPhasedSchedule::GetSemiPathEnd(OrnStep start) const
{
    return IsDoubled() ? FromBase(GetBaseSemiPathEnd(ToBase(start)), Locate(GetMatching(start)).run)
                       : GetBaseSemiPathEnd(start);
}

OrnStep
OrnPhasedSchedule::GetLastStart(OrnStep start, OrnStep firstHop) const
{
    if (!IsDoubled())
    {
        return GetLastBaseStart(start, firstHop);
    }
    // Starts in the next run keep to other runs.
    const Place& place = Locate(GetMatching(start));
    const uint64_t restOfRun = GetPhase(place.phase, place.run).length - place.scale;
    const OrnStep base = ToBase(start);
    return OrnStep(start + std::min(restOfRun, GetLastBaseStart(base, ToBase(firstHop)) - base));
}

uint32_t
OrnPhasedSchedule::GetNLanes() const
{
    return IsDoubled() ? GetNUplinks() : 1;
}

OrnPhase
OrnPhasedSchedule::GetNextPhase(OrnMatching last) const
{
    const Place& place = Locate(last);
    return GetPhase(place.phase + 2 == m_baseStarts.size() ? 0 : place.phase + 1, place.run);
}

bool
OrnPhasedSchedule::HasOwnSemiPaths() const
{
    return true;
}

} // namespace ns3
