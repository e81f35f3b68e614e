// SPDX-License-Identifier: GPL-2.0-only

#include "orn-forwarder.h"

#include "ns3/orn-error.h"

namespace ns3
{

OrnForwarder::OrnForwarder(const OrnPlan& plan,
                           OrnNodeRange range,
                           const OrnTransitQueues& transit,
                           const OrnLinkControl* control)
    : m_plan(plan),
      m_range(range),
      m_transit(transit),
      m_control(control),
      m_list(plan.schedule),
      m_timed(plan.traits.timed ? std::make_unique<OrnTimedPaths>(plan) : nullptr)
{
    if (OrnValiantPaths::Serves(plan))
    {
        m_valiant.emplace(plan);
    }
}

size_t
OrnForwarder::Start(OrnCell* cells, OrnMatching* links, size_t count, uint64_t tick, uint32_t round)
{
    const bool quick = m_valiant && m_plan.faults.GetKnown().IsEmpty();
    const uint32_t nodes = m_plan.schedule.GetNNodes();
    const uint64_t key = m_plan.GetKey(tick);
    const auto draw = [key, round](const OrnCell& cell) {
        return OrnSettings::Salt(key, (round + uint64_t{1}) << 32 | cell.src);
    };
    if (quick)
    {
        m_vias.resize(count, boost::container::default_init);
        for (size_t i = 0; i < count; ++i)
        {
            m_vias[i] = OrnNodeId(OrnBelow(draw(cells[i]), nodes));
        }
        if (m_valiant->List(m_plan.clock.GetSlot(tick), cells, m_vias.data(), count, links) ==
            count)
        {
            return count;
        }
    }
    size_t kept = 0;
    for (size_t i = 0; i < count; ++i)
    {
        if (!cells[i].listed)
        {
            cells[i].choice = Draw(cells[i], tick, draw(cells[i]));
            if (!FollowPath(cells[i], links[i], tick))
            {
                continue;
            }
        }
        cells[kept] = cells[i];
        links[kept++] = links[i];
    }
    return kept;
}

uint32_t
OrnForwarder::Draw(const OrnCell& cell, uint64_t tick, uint64_t random) const
{
    const OrnNodeId src(cell.src);
    const OrnNodeId dst(cell.dst);
    const OrnSlot start = m_plan.clock.GetSlot(tick);
    const OrnRouting& routing = m_plan.GetRouting(cell);
    const auto around = m_plan.faults.GetKnown().IsEmpty()
                            ? std::nullopt
                            : m_plan.faults.DrawAround(routing, src, dst, start, random);
    const uint32_t choice = around ? *around : routing.Draw(src, dst, start, random);
    if (choice >= ORN_MAX_CHOICES)
    {
        throw OrnError("a routing may offer at most ", ORN_MAX_CHOICES, " paths for one pair");
    }
    return choice | (cell.choice & ORN_MAX_CHOICES);
}

OrnArrival
OrnForwarder::Describe(OrnMatching link, uint64_t from) const
{
    return {link,
            m_plan.clock.GetSlot(from),
            m_plan.GetRandom(from, link),
            m_transit.GetLengths(),
            m_control != nullptr ? m_control->GetBlocked() : nullptr,
            m_range.first,
            m_range.count,
            from,
            m_plan.clock.ticksPerSlot,
            m_plan.key};
}

OrnMatching
OrnForwarder::Ask(const OrnCell& cell, uint64_t tick) const
{
    if (m_timed)
    {
        return m_timed->Choose(Describe(OrnMatching(0), tick), cell);
    }
    OrnMatching link;
    m_plan.routing->Forward(Describe(OrnMatching(0), tick), &cell, 1, &link);
    return m_plan.circuits[link];
}

bool
OrnForwarder::FollowPath(OrnCell& cell, OrnMatching& link, uint64_t from)
{
    if (cell.listed)
    {
        link = m_plan.circuits[m_list.Pop(cell)];
        return true;
    }
    const OrnRouting& routing = cell.detoured ? *m_plan.detour : m_plan.GetRouting(cell);
    const OrnSchedule& schedule = m_plan.schedule;
    const OrnSlot start = m_plan.clock.GetSlot(OrnClock::Widen(cell.born, from));
    const OrnPath path = routing.GetPath(OrnNodeId(cell.src),
                                         OrnNodeId(cell.dst),
                                         start,
                                         cell.choice % ORN_MAX_CHOICES);
    if (cell.leg >= path.size() || path.size() > ORN_MAX_HOPS)
    {
        throw OrnError(routing.GetInstanceTypeId().GetName(),
                       " gave a path from node ",
                       uint64_t{cell.src},
                       " that does not reach node ",
                       uint64_t{cell.dst},
                       " within ",
                       ORN_MAX_HOPS,
                       " hops");
    }
    const OrnStep planned = path[cell.leg];
    link = m_plan.circuits[schedule.GetMatching(planned)];
    if (!m_plan.strict || cell.detoured)
    {
        // A control cell's receiver needs to know its source.
        if (!cell.signal)
        {
            m_list.TryStore(path, cell);
        }
        return true;
    }
    cell.passing = cell.leg + 1U < path.size();
    const uint64_t tick = schedule.GetSlot(planned) * m_plan.clock.ticksPerSlot;
    const bool early = m_plan.staggered ? tick > from
                                        : planned >= schedule.GetStep(m_plan.clock.GetSlot(from)) +
                                                         m_plan.matchings;
    if (early)
    {
        m_held.Add(tick - 1, {cell, link});
    }
    return !early;
}

size_t
OrnForwarder::Route(OrnCell* cells, OrnMatching* links, size_t count, uint64_t from)
{
    const bool sourceRouted = m_plan.traits.sourceRouted;
    if (m_timed)
    {
        const OrnArrival arrival = Describe(OrnMatching(cells[0].link), from);
        for (size_t i = 0; i < count; ++i)
        {
            links[i] = cells[i].detoured ? OrnMatching(0) : m_timed->Choose(arrival, cells[i]);
        }
    }
    else if (!sourceRouted)
    {
        m_plan.routing->Forward(Describe(OrnMatching(cells[0].link), from), cells, count, links);
        if (m_plan.hasShortPaths && !m_plan.staggered && !m_plan.faults.HasChanged())
        {
            return count;
        }
    }
    size_t kept = 0;
    for (size_t i = 0; i < count; ++i)
    {
        if (cells[i].listed && kept == i && sourceRouted)
        {
            links[kept++] = m_plan.circuits[m_list.Pop(cells[i])];
            continue;
        }
        if (cells[i].leg == ORN_MAX_HOPS)
        {
            throw OrnError("a cell has not arrived after ",
                           ORN_MAX_HOPS,
                           " hops, the most that can be simulated");
        }
        OrnMatching link = sourceRouted ? OrnMatching(0) : m_plan.circuits[links[i]];
        if ((!sourceRouted && !cells[i].detoured) || FollowPath(cells[i], link, from))
        {
            cells[kept] = cells[i];
            links[kept++] = link;
        }
    }
    return kept;
}

bool
OrnForwarder::Detour(OrnCell& cell, uint64_t tick) const
{
    const OrnNodeId at(cell.at);
    const OrnSlot start = m_plan.clock.GetSlot(OrnClock::Widen(cell.born, tick));
    const uint64_t random = m_plan.GetRandom(tick, uint64_t{cell.born} << 21 | at);
    const auto choice =
        m_plan.faults.DrawAround(*m_plan.detour, at, OrnNodeId(cell.dst), start, random);
    if (!choice ||
        cell.hops + m_plan.detour->GetPath(at, OrnNodeId(cell.dst), start, *choice).size() >
            ORN_MAX_HOPS)
    {
        return false;
    }
    cell.src = at;
    cell.choice = *choice;
    cell.leg = 0;
    cell.passing = 0;
    cell.listed = 0;
    cell.detoured = 1;
    return true;
}

} // namespace ns3
