// SPDX-License-Identifier: GPL-2.0-only

#include "orn-circuits.h"

#include "../../design/orn-waypoints.h"

#include "ns3/orn-error.h"

namespace ns3
{

OrnCircuits::OrnCircuits(OrnFabric& fabric, uint8_t lane)
    : plan(fabric.GetEngine(lane).GetPlan()),
      tally(fabric, lane),
      m_lane(lane),
      m_nodes(plan.schedule.GetNNodes()),
      m_outputs(size_t{plan.matchings} * m_nodes),
      m_lengths(size_t{plan.matchings} * m_nodes),
      m_wires(size_t{plan.uplinks} * m_nodes,
              OrnWire(static_cast<double>(plan.clock.cellPs) / plan.cellBytes)),
      m_sprayed(m_nodes)
{
    if (plan.traits.timed)
    {
        m_timed.emplace(plan);
    }
}

OrnCircuits::Turn
OrnCircuits::FindTurn(OrnMatching circuit, int64_t ps) const
{
    const OrnSchedule& schedule = plan.schedule;
    const OrnClock& clock = plan.clock;
    const auto after = [&](uint64_t step) {
        return schedule.GetMatching(OrnStep(step + plan.uplinks));
    };
    const auto startOf = [&](uint64_t step) {
        const uint64_t tick = step / plan.uplinks * clock.ticksPerSlot;
        return static_cast<int64_t>(clock.GetFabricSlot(tick)) * clock.slotPs;
    };
    for (uint64_t slot = GetSlot(ps);; ++slot)
    {
        const OrnStep from = schedule.GetStep(OrnSlot(slot));
        uint64_t first = schedule.GetNextStep(circuit, from);
        for (OrnMatching kept = after(circuit);
             plan.staggered && kept != circuit && plan.circuits[kept] == circuit;
             kept = after(kept))
        {
            first = std::min<uint64_t>(first, schedule.GetNextStep(kept, from));
        }
        uint64_t last = first;
        while (plan.staggered && clock.round == 1 && after(last) != circuit &&
               plan.circuits[after(last)] == circuit)
        {
            last += plan.uplinks;
        }
        // Where ports reconfigure in turn the guard ends a slot; else it begins it.
        const bool darkens = plan.staggered && schedule.Reconfigures(after(last));
        const Turn turn{startOf(first) + (plan.staggered ? 0 : plan.guardPs),
                        startOf(last) + clock.slotPs - (darkens ? plan.guardPs : 0),
                        static_cast<uint32_t>((last - first) / plan.uplinks + 1),
                        OrnPort(first % plan.uplinks)};
        if (turn.closePs > ps)
        {
            return turn;
        }
    }
}

int64_t
OrnCircuits::FindStart(OrnOutput& output, uint32_t bytes, int64_t ps)
{
    const int64_t sendingPs = m_wires.front().GetTime(bytes);
    while (std::max(ps, output.openPs) + sendingPs > output.closePs)
    {
        const Turn turn = FindTurn(output.link, std::max(ps, output.closePs));
        output.openPs = turn.openPs;
        output.closePs = turn.closePs;
        output.wire = &GetWire(output.node, turn.port);
    }
    return std::max(ps, output.openPs);
}

bool
OrnCircuits::IsAvoided(OrnNodeId node, OrnMatching link) const
{
    const OrnOutages& known = plan.faults.GetKnown();
    return !known.IsEmpty() && known.IsCut(node, plan.schedule.GetPeer(node, link));
}

const OrnRouting&
OrnCircuits::GetRouting(const OrnPiece& piece) const
{
    return piece.route.detoured          ? *plan.detour
           : piece.urgent && plan.urgent ? *plan.urgent
                                         : *plan.routing;
}

/// Give a piece a path from where it is. @return false if each one meets a known failure
bool
OrnCircuits::Draw(OrnPiece& piece, int64_t nowPs)
{
    OrnPieceRoute& route = piece.route;
    const OrnRouting& routing = GetRouting(piece);
    route.origin = piece.at;
    route.start = plan.clock.GetSlot(plan.clock.GetFirstStarting(nowPs));
    route.leg = 0;
    const std::optional<uint32_t> choice =
        plan.faults.GetKnown().IsEmpty()
            ? routing.Draw(piece.at, route.target, route.start, GetRandom())
            : plan.faults.DrawAround(routing, piece.at, route.target, route.start, GetRandom());
    route.choice = choice.value_or(0);
    return choice.has_value();
}

OrnMatching
OrnCircuits::Follow(OrnPiece& piece) const
{
    OrnPieceRoute& route = piece.route;
    const OrnStep first = plan.schedule.GetStep(route.start);
    if (route.leg % OrnPieceRoute::KEPT == 0)
    {
        const OrnPath path =
            GetRouting(piece).GetPath(route.origin, route.target, route.start, route.choice);
        route.length = std::min<size_t>(path.size(), ORN_MAX_HOPS);
        for (size_t i = 0; i < OrnPieceRoute::KEPT && route.leg + i < path.size(); ++i)
        {
            route.steps[i] = path[route.leg + i] - first;
        }
    }
    if (route.leg >= route.length)
    {
        throw OrnError(GetRouting(piece).GetInstanceTypeId().GetName(),
                       " gave a path from node ",
                       route.origin,
                       " that does not reach node ",
                       route.target);
    }
    return plan.schedule.GetMatching(OrnStep(first + route.steps[route.leg % OrnPieceRoute::KEPT]));
}

/// @return the link of a node's next turn that no earlier new cell has been given
OrnMatching
OrnCircuits::Spray(OrnNodeId node, int64_t nowPs)
{
    const uint64_t soonest = plan.clock.GetFirstStarting(nowPs) * plan.uplinks;
    const uint64_t cycle = uint64_t{plan.matchings} * plan.clock.ticksPerSlot;
    OrnMatching link;
    for (uint64_t tries = 0; tries == 0 || (tries < cycle && IsAvoided(node, link)); ++tries)
    {
        const uint64_t turn = std::max(m_sprayed[node], soonest);
        m_sprayed[node] = turn + 1;
        link = plan.GetTurn(turn / plan.uplinks, OrnPort(turn % plan.uplinks)).circuit;
    }
    return link;
}

OrnMatching
OrnCircuits::Forward(OrnPiece& piece, int64_t nowPs)
{
    OrnPieceRoute& route = piece.route;
    // A timed routing counts on the cell times that are left whole.
    const uint64_t tick =
        m_timed ? plan.clock.GetFirstStarting(nowPs) : plan.clock.GetFirstEnding(nowPs + 1);
    route.tick = route.leg == 0 ? static_cast<uint32_t>(tick) : route.tick;
    OrnCell cell{};
    cell.at = piece.at;
    cell.src = route.origin;
    cell.dst = route.target;
    cell.choice = m_timed ? OrnPackFlowSize(piece.flowBytes) : 0;
    cell.detoured = route.deflected ? 1 : 0;
    cell.link = route.link;
    cell.hops = route.hops;
    cell.leg = route.leg;
    cell.born = route.tick;
    const OrnArrival arrival{route.link,
                             plan.clock.GetSlot(tick),
                             GetRandom(),
                             m_lengths.Data(),
                             nullptr,
                             0,
                             m_nodes,
                             tick,
                             plan.clock.ticksPerSlot,
                             plan.key};
    if (m_timed)
    {
        return m_timed->Choose(arrival, cell);
    }
    OrnMatching link;
    plan.routing->Forward(arrival, &cell, 1, &link);
    return link;
}

/// @return on an expander, any live link that outlasts the slot, if there is one
std::optional<OrnMatching>
OrnCircuits::Deflect(const OrnPiece& piece, int64_t nowPs)
{
    const OrnSchedule& schedule = plan.schedule;
    const uint32_t first = OrnBelow(GetRandom(), plan.uplinks);
    for (uint32_t i = 0; i < plan.uplinks; ++i)
    {
        const OrnStep step = schedule.GetStep(GetSlot(nowPs), OrnPort((first + i) % plan.uplinks));
        const OrnMatching link = schedule.GetMatching(step);
        if (!schedule.Reconfigures(schedule.GetMatching(OrnStep(step + plan.uplinks))) &&
            !IsAvoided(piece.at, link) && schedule.GetPeer(piece.at, link) != piece.at)
        {
            return link;
        }
    }
    return std::nullopt;
}

std::optional<OrnMatching>
OrnCircuits::Choose(OrnPiece& piece, int64_t nowPs)
{
    OrnPieceRoute& route = piece.route;
    const bool follows = plan.traits.sourceRouted || route.detoured;
    if (route.hops == ORN_MAX_HOPS || route.leg == ORN_MAX_HOPS)
    {
        if (!plan.faults.HasChanged())
        {
            throw OrnError("a packet has not arrived after ",
                           ORN_MAX_HOPS,
                           " hops, the most that can be simulated");
        }
        return std::nullopt;
    }
    if (plan.faults.GetKnown().IsDown(route.target))
    {
        return std::nullopt;
    }
    if (!follows || route.leg != 0 || Draw(piece, nowPs))
    {
        const OrnMatching link = follows                                 ? Follow(piece)
                                 : plan.traits.sprayed && route.leg == 0 ? Spray(piece.at, nowPs)
                                                                         : Forward(piece, nowPs);
        if (!IsAvoided(piece.at, link))
        {
            return link;
        }
    }
    if (piece.kind == OrnPiece::DATA)
    {
        tally.Detour();
    }
    if (const auto link =
            plan.traits.urgentPaths && !route.detoured ? Deflect(piece, nowPs) : std::nullopt)
    {
        route.deflected = true;
        return link;
    }
    route.detoured = true;
    return Draw(piece, nowPs) ? std::optional(Follow(piece)) : std::nullopt;
}

OrnOutput*
OrnCircuits::Route(OrnPiece& piece, int64_t nowPs)
{
    const std::optional<OrnMatching> link = Choose(piece, nowPs);
    if (!link)
    {
        return nullptr;
    }
    OrnOutput& output = m_outputs[Index(piece.at, plan.circuits[*link])];
    output.node = piece.at;
    output.link = plan.circuits[*link];
    output.lane = m_lane;
    return &output;
}

} // namespace ns3
