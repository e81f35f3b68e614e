// SPDX-License-Identifier: GPL-2.0-only

#include "orn-host-rotor-lb.h"

#include <cmath>
#include <utility>

namespace ns3
{

OrnHostRotorLb::OrnHostRotorLb(OrnPortNetwork& network, OrnEventQueue& events, bool relayFirst)
    : m_network(network),
      m_events(events),
      m_circuits(*network.GetCircuits()),
      m_plan(m_circuits.plan),
      m_relayFirst(relayFirst),
      m_hostLinks(network.GetLayout().hostLinks.bitsPerSecond != 0),
      m_racks(network.GetLayout().nodes),
      m_size(network.GetLayout().hostsPerNode),
      m_payload(m_plan.payload -
                (network.GetPacketBytes() == m_plan.payload ? network.GetLayout().headerBytes : 0)),
      m_flightPs(m_plan.delayPs),
      m_beginning(events.AddKind<OrnHostRotorLb>([](OrnHostRotorLb& self) { self.BeginSlot(); })),
      m_closing(events.AddKind<Round>([this](Round& round) { Close(round); })),
      m_landing(events.AddKind<Round>([this](Round& round) { Land(round); })),
      m_sending(m_racks),
      m_shelves(size_t{m_racks} * m_racks),
      m_sendCredits(size_t{m_racks} * m_size),
      m_ownCredits(m_sendCredits),
      m_receiveCredits(m_sendCredits),
      m_uplinkCredits(size_t{m_racks} * m_plan.uplinks),
      m_pairs(size_t{m_size} * m_size),
      m_offered(m_sendCredits.size())
{
    if (!m_plan.fibrePs.empty())
    {
        m_flightPs += 2 * *std::max_element(m_plan.fibrePs.begin(), m_plan.fibrePs.end());
    }
    if (m_hostLinks)
    {
        m_flightPs += 2 * (network.GetLayout().hostLinks.delayPs +
                           network.GetDownlinkWire(0).GetTime(m_plan.payload));
    }
}

void
OrnHostRotorLb::Add(const OrnHostFlow& flow)
{
    m_sending[GetRack(flow.src)].push_back(
        m_flows.Add({flow, OrnCountCells(flow.bytes, m_payload), flow.bytes}));
    m_movedPs = m_events.GetNow();
    Wake(m_movedPs);
}

/// Act again as the first slot from a time on begins.
void
OrnHostRotorLb::Wake(int64_t fromPs)
{
    const OrnClock& clock = m_plan.clock;
    const uint64_t slot = clock.GetSlot(clock.GetFirstStarting(fromPs) + clock.ticksPerSlot - 1);
    const int64_t ps =
        static_cast<int64_t>(clock.GetFabricSlot(slot * clock.ticksPerSlot)) * clock.slotPs;
    if (ps < m_wakePs)
    {
        m_wakePs = ps;
        m_events.Add(ps, m_beginning, *this);
    }
}

void
OrnHostRotorLb::BeginSlot()
{
    const int64_t nowPs = m_events.GetNow();
    if (nowPs != m_wakePs)
    {
        return;
    }
    m_wakePs = INT64_MAX;
    m_circuits.tally.Begin(nowPs + 1);
    const OrnClock& clock = m_plan.clock;
    const uint64_t tick = clock.GetFirstStarting(nowPs);
    for (uint32_t port = 0; port < m_plan.uplinks; ++port)
    {
        const OrnTurn turn = m_plan.GetTurn(tick, OrnPort(port));
        if (turn.circuit != m_plan.schedule.GetMatching(turn.step) && clock.round == 1)
        {
            continue;
        }
        if (m_idleRounds.empty())
        {
            m_idleRounds.push_back(&m_rounds.emplace_back());
        }
        Round& round = *m_idleRounds.back();
        round.circuit = turn.circuit;
        round.turn = m_turn = m_circuits.FindTurn(turn.circuit, nowPs);
        // Flows within a rack need no circuit, and go first every other time.
        const bool localFirst = OrnMix(turn.step) >> 63 != 0;
        for (uint32_t index = 0; index < m_racks; ++index)
        {
            const OrnNodeId rack(index);
            const OrnNodeId peer = m_plan.schedule.GetPeer(rack, turn.circuit);
            Agree(round, rack, localFirst ? rack : peer);
            if (peer != rack)
            {
                Agree(round, rack, localFirst ? peer : rack);
            }
        }
        if (!round.moves.empty())
        {
            m_idleRounds.pop_back();
            m_movedPs = round.turn.closePs + m_flightPs;
            m_events.Add(round.turn.closePs, m_closing, round);
        }
    }
    if (m_flows.GetSize() == 0)
    {
        return;
    }
    // Once failures have stopped everything for two cycles, only a change can help.
    const auto cyclePs = static_cast<int64_t>(std::min(
        1e17,
        1.0 * m_plan.schedule.GetPeriod() * clock.round * static_cast<double>(clock.slotPs)));
    const bool held = std::any_of(m_sending.begin(), m_sending.end(), [this](const auto& flows) {
        return std::any_of(flows.begin(), flows.end(), [this](uint32_t flow) {
            return !m_plan.faults.GetActual().IsCut(GetRack(m_flows[flow].src),
                                                    GetRack(m_flows[flow].dst));
        });
    });
    if (held || m_parcels.GetSize() != 0 || nowPs - m_movedPs <= 2 * cyclePs)
    {
        Wake(nowPs + 1);
    }
    else if (const uint64_t change = m_plan.faults.GetNext(); change != ORN_NEVER)
    {
        m_movedPs = std::max(nowPs, clock.GetEnd(change)) + 1;
        Wake(m_movedPs);
    }
}

template <typename Taker>
void
OrnHostRotorLb::TakeFrom(Shelf& shelf, Taker take)
{
    shelf.last = 0;
    for (uint32_t* link = &shelf.first; *link != 0;)
    {
        Parcel& parcel = m_parcels[*link];
        take(parcel);
        if (parcel.packets == 0)
        {
            m_parcels.Remove(std::exchange(*link, parcel.next));
            continue;
        }
        shelf.last = *link;
        link = &parcel.next;
    }
}

void
OrnHostRotorLb::Agree(Round& round, OrnNodeId rack, OrnNodeId peer)
{
    const std::vector<uint32_t>& flows = m_sending[rack];
    const bool local = rack == peer;
    if (local ? std::none_of(flows.begin(),
                             flows.end(),
                             [&](uint32_t flow) { return GetRack(m_flows[flow].dst) == rack; })
              : flows.empty() && GetShelf(rack, peer).first == 0)
    {
        return;
    }
    if (!local && m_plan.faults.GetKnown().IsCut(rack, peer))
    {
        TakeFrom(GetShelf(rack, peer), [&](Parcel& parcel) {
            m_circuits.tally.Hold(rack, -static_cast<int64_t>(parcel.packets));
            Lose(parcel, rack, 1);
            parcel.packets = 0;
        });
    }
    if (!local && m_plan.faults.GetActual().IsCut(rack, peer))
    {
        return;
    }
    FindLimits(rack, peer);
    m_grants.clear();
    ClaimRelayed(rack, peer);
    ClaimDirect(rack, peer);
    if (!local)
    {
        ClaimIndirect(rack, peer);
    }
    CutToHosts();
    if (!local)
    {
        Credit& credit = m_uplinkCredits[size_t{rack} * m_plan.uplinks + m_turn.port];
        const int64_t cells = (m_turn.closePs - m_turn.openPs) / m_plan.clock.cellPs;
        const uint64_t limit =
            Renew(credit, &m_circuits.GetWire(rack, m_turn.port), static_cast<double>(cells), 1);
        // More hosts than uplinks can agree on more than a circuit carries.
        const auto own = std::stable_partition(m_grants.begin(), m_grants.end(), [](auto& grant) {
            return grant.flow == 0;
        });
        uint64_t sent = 0;
        for (const auto& [begin, end] :
             {std::pair(m_grants.begin(), own), std::pair(own, m_grants.end())})
        {
            m_shares.Scale(begin, end, limit - sent);
            std::for_each(begin, end, [&sent](const OrnClaim& grant) { sent += grant.packets; });
        }
        credit.packets -= static_cast<double>(sent);
    }
    Dispatch(round, rack, peer);
}

/**
 * Bring a link's credit up to now.
 * @param wire null, or the link, whose other traffic is taken off
 * @param packets what it can carry for one circuit
 * @param sharers the circuits that it serves at once
 * @return what it may carry for this one
 */
uint64_t
OrnHostRotorLb::Renew(Credit& credit, OrnWire* wire, double packets, uint32_t sharers) const
{
    const int64_t nowPs = m_events.GetNow();
    if (const int64_t waitPs = nowPs - std::exchange(credit.sincePs, nowPs); waitPs != 0)
    {
        const double turns =
            static_cast<double>(waitPs) / static_cast<double>(m_turn.slots * m_plan.clock.slotPs);
        const double taken =
            wire != nullptr ? static_cast<double>(wire->TakeCount()) / m_plan.payload : 0;
        // The circuits that come up together draw on one credit.
        const double most = packets * std::ceil(1.0 * sharers / m_turn.slots) + 1;
        credit.packets = std::clamp(credit.packets + turns * packets * sharers - taken, 0.0, most);
    }
    return static_cast<uint64_t>(std::min(credit.packets + 1e-6, std::ceil(packets)));
}

void
OrnHostRotorLb::FindLimits(OrnNodeId rack, OrnNodeId peer)
{
    const auto spanPs = static_cast<double>(m_turn.closePs - m_turn.openPs);
    const double cells = std::floor(spanPs / static_cast<double>(m_plan.clock.cellPs));
    const auto fullPs = static_cast<double>(m_network.GetDownlinkWire(0).GetTime(m_plan.payload));
    m_share = m_hostLinks ? spanPs / fullPs / m_plan.uplinks : cells;
    // So that all of a rack's relays together overrun neither the host nor the circuit.
    m_pairLimit = std::max<uint64_t>(static_cast<uint64_t>(std::min(m_share, cells)) / m_size, 1);
    m_sendLimits.clear();
    m_ownLimits.clear();
    m_receiveLeft.clear();
    for (uint32_t i = 0; i < m_size; ++i)
    {
        const uint32_t from = rack * m_size + i;
        const uint32_t to = peer * m_size + i;
        OrnWire& out = m_network.GetHostWire(from);
        const double pace = fullPs / static_cast<double>(out.GetTime(m_plan.payload));
        m_sendLimits.push_back(Renew(m_sendCredits[from], &out, m_share, m_plan.uplinks));
        m_ownLimits.push_back(
            pace < 1 ? Renew(m_ownCredits[from], nullptr, m_share * pace, m_plan.uplinks)
                     : UINT64_MAX);
        m_receiveLeft.push_back(
            Renew(m_receiveCredits[to], &m_network.GetDownlinkWire(to), m_share, m_plan.uplinks));
    }
    m_sendLeft = m_sendLimits;
}

void
OrnHostRotorLb::ClaimRelayed(OrnNodeId rack, OrnNodeId peer)
{
    for (uint32_t index = GetShelf(rack, peer).first; index != 0; index = m_parcels[index].next)
    {
        const Parcel& parcel = m_parcels[index];
        const uint32_t from = parcel.host - rack * m_size;
        const uint32_t to = parcel.dst - peer * m_size;
        uint64_t& held = m_pairs[from * m_size + to];
        if (held == 0)
        {
            m_grants.push_back({0, from, to, 0, from, to});
        }
        held += parcel.packets;
    }
    for (OrnClaim& grant : m_grants)
    {
        const uint64_t held = std::exchange(m_pairs[grant.from * m_size + grant.to], 0);
        m_circuits.tally.Queue(held);
        grant.packets = std::min(held, m_pairLimit);
    }
    m_shares.Share(m_grants, m_sendLeft, m_receiveLeft);
    for (uint32_t i = 0; i < m_size; ++i)
    {
        m_sendLeft[i] = std::min(m_sendLeft[i], m_ownLimits[i]);
    }
}

void
OrnHostRotorLb::ClaimDirect(OrnNodeId rack, OrnNodeId peer)
{
    m_claims.clear();
    for (const uint32_t index : m_sending[rack])
    {
        const Flow& flow = m_flows[index];
        if (const uint32_t to = flow.dst - peer * m_size; to < m_size)
        {
            const uint32_t from = flow.src - rack * m_size;
            m_claims.push_back({flow.unsent, from, to, index, from, to});
        }
    }
    m_shares.Share(m_claims, m_sendLeft, m_receiveLeft);
    m_grants.insert(m_grants.end(), m_claims.begin(), m_claims.end());
}

/// Each host offers what is left of its share to all the hosts of the far rack at once.
void
OrnHostRotorLb::ClaimIndirect(OrnNodeId rack, OrnNodeId peer)
{
    m_offers.clear();
    for (const uint32_t index : m_sending[rack])
    {
        const Flow& flow = m_flows[index];
        const OrnNodeId target = GetRack(flow.dst);
        if (target != peer && target != rack && !m_plan.faults.GetKnown().IsCut(peer, target))
        {
            const uint32_t from = flow.src - rack * m_size;
            m_offers.push_back({flow.unsent, from, 0, index, from, 0});
        }
    }
    m_movedPs = std::max(m_movedPs, m_offers.empty() ? 0 : m_events.GetNow());
    m_unlimited.assign(1, UINT64_MAX / 2);
    m_shares.Share(m_offers, m_sendLeft, m_unlimited);
    FindRoom(peer);
    m_claims.clear();
    for (const OrnClaim& offer : m_offers)
    {
        for (uint32_t i = 0; i < m_size; ++i)
        {
            // No relay is always the first.
            const uint32_t to = (i + offer.flow + rack) % m_size;
            m_claims.push_back(
                {offer.packets, offer.from, to, offer.flow, to, offer.second * m_size + to});
        }
    }
    m_shares.Share(m_claims, m_receiveLeft, m_room);
    auto begin = m_claims.begin();
    for (const OrnClaim& offer : m_offers)
    {
        const auto end = std::find_if(begin, m_claims.end(), [&offer](const OrnClaim& claim) {
            return claim.flow != offer.flow;
        });
        m_shares.Scale(begin, end, m_relayFirst ? offer.packets : m_flows[offer.flow].unsent);
        begin = end;
    }
    m_grants.insert(m_grants.end(), m_claims.begin(), m_claims.end());
}

/// Find how much each host of a rack can take for the destination of each offer.
void
OrnHostRotorLb::FindRoom(OrnNodeId peer)
{
    // What it can deliver in two cycles, as in opera-sim. A lone host has only itself to wait for.
    const uint64_t room = (m_size > 1 ? 2 : 1) * m_pairLimit;
    const auto occupy = [this, peer](uint32_t host, uint32_t dst, uint64_t packets) {
        uint64_t& left = m_room[(m_offered[dst] - 1) * m_size + host - peer * m_size];
        left -= std::min(left, packets);
    };
    m_room.clear();
    for (OrnClaim& offer : m_offers)
    {
        const uint32_t dst = m_flows[offer.flow].dst;
        if (m_offered[dst] == 0)
        {
            m_room.resize(m_room.size() + m_size, room);
            m_offered[dst] = m_room.size() / m_size;
            for (uint32_t index = GetShelf(peer, GetRack(dst)).first; index != 0;
                 index = m_parcels[index].next)
            {
                if (const Parcel& parcel = m_parcels[index]; parcel.dst == dst)
                {
                    occupy(parcel.host, dst, parcel.packets);
                }
            }
        }
        offer.second = m_offered[dst] - 1;
    }
    for (size_t i = 0; !m_offers.empty() && i < m_sending[peer].size(); ++i)
    {
        if (const Flow& own = m_flows[m_sending[peer][i]]; m_offered[own.dst] != 0)
        {
            occupy(own.src, own.dst, own.unsent);
        }
    }
    for (const OrnClaim& offer : m_offers)
    {
        m_offered[m_flows[offer.flow].dst] = 0;
    }
}

/// Several relays may have accepted the same offer, which is more than its host can send.
void
OrnHostRotorLb::CutToHosts()
{
    std::sort(m_grants.begin(), m_grants.end(), [](const OrnClaim& a, const OrnClaim& b) {
        return std::tie(a.from, a.flow) != std::tie(b.from, b.flow)
                   ? std::tie(a.from, a.flow) < std::tie(b.from, b.flow)
                   : a.to < b.to;
    });
    for (auto begin = m_grants.begin(); begin != m_grants.end();)
    {
        const uint32_t from = begin->from;
        const auto end = std::find_if(begin, m_grants.end(), [from](const OrnClaim& grant) {
            return grant.from != from;
        });
        const auto own =
            std::find_if(begin, end, [](const OrnClaim& grant) { return grant.flow != 0; });
        m_shares.Scale(own, end, m_ownLimits[from]);
        m_shares.Scale(begin, end, m_sendLimits[from]);
        begin = end;
    }
}

/// Turn the grants into moves.
void
OrnHostRotorLb::Dispatch(Round& round, OrnNodeId rack, OrnNodeId peer)
{
    const size_t first = round.moves.size();
    const OrnSlot slot(m_turn.openPs / m_plan.clock.slotPs);
    for (const OrnClaim& grant : m_grants)
    {
        const uint32_t from = rack * m_size + grant.from;
        const uint32_t to = peer * m_size + grant.to;
        m_sendCredits[from].packets -= static_cast<double>(grant.packets);
        m_receiveCredits[to].packets -= static_cast<double>(grant.packets);
        if (grant.flow == 0)
        {
            m_pairs[grant.from * m_size + grant.to] = grant.packets;
        }
        else if (grant.packets != 0)
        {
            Flow& flow = m_flows[grant.flow];
            flow.unsent -= grant.packets;
            m_ownCredits[from].packets -= static_cast<double>(grant.packets);
            m_circuits.tally.Inject(rack != peer ? grant.packets : 0);
            round.moves.push_back(
                {{grant.packets, slot, grant.flow, flow.dst, to, 0}, from, false});
        }
    }
    TakeFrom(GetShelf(rack, peer), [&](Parcel& parcel) {
        uint64_t& granted =
            m_pairs[(parcel.host - rack * m_size) * m_size + parcel.dst - peer * m_size];
        if (const uint64_t packets = std::min(granted, parcel.packets); packets != 0)
        {
            granted -= packets;
            parcel.packets -= packets;
            m_circuits.tally.Hold(rack, -static_cast<int64_t>(packets));
            round.moves.push_back({{packets, parcel.born, parcel.flow, parcel.dst, parcel.dst, 0},
                                   parcel.host,
                                   true});
        }
    });
    Load(round, first, true);
    // Where shares are too small to divide, the first flows get them.
    std::vector<uint32_t>& flows = m_sending[rack];
    flows.erase(std::remove_if(flows.begin(),
                               flows.end(),
                               [this](uint32_t flow) { return m_flows[flow].unsent == 0; }),
                flows.end());
    if (flows.size() > 1)
    {
        std::swap(flows.front(), flows[OrnBelow(OrnMix(m_turn.openPs + peer), flows.size())]);
    }
}

/// Put a round's moves, from one of them on, on their wires, or take them off.
void
OrnHostRotorLb::Load(const Round& round, size_t first, bool add)
{
    const OrnCircuits::Turn& turn = round.turn;
    const int64_t spanPs = turn.closePs - turn.openPs;
    const auto load = [&](OrnWire& wire, uint64_t packets, uint32_t bytes) {
        add ? wire.AddBulk(packets, bytes, spanPs, turn.openPs) : wire.RemoveBulk(packets, spanPs);
    };
    for (size_t i = first; i < round.moves.size(); ++i)
    {
        const auto& [parcel, from, relayed] = round.moves[i];
        if (m_hostLinks)
        {
            load(m_network.GetHostWire(from), parcel.packets, m_plan.payload);
            load(m_network.GetDownlinkWire(parcel.host), parcel.packets, m_plan.payload);
        }
        if (GetRack(from) != GetRack(parcel.host))
        {
            load(m_circuits.GetWire(GetRack(from), turn.port), parcel.packets, m_plan.cellBytes);
        }
    }
}

void
OrnHostRotorLb::Close(Round& round)
{
    m_circuits.tally.Begin(m_events.GetNow());
    Load(round, 0, false);
    for (auto& [parcel, from, relayed] : round.moves)
    {
        const OrnNodeId rack = GetRack(from);
        const OrnNodeId peer = GetRack(parcel.host);
        if (rack != peer && m_plan.faults.GetActual().IsCut(rack, peer))
        {
            Lose(parcel, rack, relayed ? 1 : 0);
            parcel.packets = 0;
        }
        else if (rack != peer)
        {
            m_circuits.tally.Send(
                rack,
                round.circuit,
                round.turn.port,
                {parcel.packets, parcel.born, GetRack(parcel.dst), relayed ? 2U : 1U});
        }
    }
    m_events.Add(round.turn.closePs + m_flightPs, m_landing, round);
}

void
OrnHostRotorLb::Land(Round& round)
{
    m_circuits.tally.Begin(m_events.GetNow());
    for (Move& move : round.moves)
    {
        const Parcel parcel = move.parcel;
        const OrnNodeId rack = GetRack(parcel.host);
        if (std::exchange(move.parcel.packets, 0) == 0)
        {
            continue;
        }
        if (parcel.host != parcel.dst)
        {
            Shelf& shelf = GetShelf(rack, GetRack(parcel.dst));
            const uint32_t index = m_parcels.Add(parcel);
            (shelf.first == 0 ? shelf.first : m_parcels[shelf.last].next) = index;
            shelf.last = index;
            m_circuits.tally.Hold(rack, static_cast<int64_t>(parcel.packets));
            continue;
        }
        if (GetRack(move.from) != rack)
        {
            m_circuits.tally.Deliver({parcel.packets, parcel.born, rack, move.relayed ? 2U : 1U});
        }
        Deliver(parcel);
    }
    round.moves.clear();
    m_idleRounds.push_back(&round);
}

// Packets are only counted, so the one that is not full is taken to arrive last.
void
OrnHostRotorLb::Deliver(const Parcel& parcel)
{
    Flow& flow = m_flows[parcel.flow];
    const uint64_t bytes = std::min(flow.absent, parcel.packets * m_payload);
    flow.absent -= bytes;
    if (flow.absent == 0)
    {
        m_flows.Remove(parcel.flow);
    }
    flow.listener->OnArrival(flow.number, bytes);
}

void
OrnHostRotorLb::Lose(const Parcel& parcel, OrnNodeId at, uint32_t hops)
{
    Flow& flow = m_flows[parcel.flow];
    m_circuits.tally.Drop(at, {parcel.packets, parcel.born, GetRack(parcel.dst), hops});
    if (flow.unsent == 0)
    {
        m_sending[GetRack(flow.src)].push_back(parcel.flow);
    }
    flow.unsent += parcel.packets;
    m_movedPs = std::max(m_movedPs, m_events.GetNow());
    flow.listener->OnResending(flow.number, parcel.packets);
}

uint64_t
OrnHostRotorLb::CountHeld(OrnNodeId rack, OrnNodeId target) const
{
    uint64_t packets = 0;
    for (uint32_t index = GetShelf(rack, target).first; index != 0; index = m_parcels[index].next)
    {
        packets += m_parcels[index].packets;
    }
    return packets;
}

uint64_t
OrnHostRotorLb::CountCells() const
{
    uint64_t cells = 0;
    for (uint32_t index = 1; index < m_parcels.GetEnd(); ++index)
    {
        cells += m_parcels[index].packets;
    }
    for (const Round& round : m_rounds)
    {
        for (const Move& move : round.moves)
        {
            cells += GetRack(move.from) != GetRack(move.parcel.host) ? move.parcel.packets : 0;
        }
    }
    return cells;
}

} // namespace ns3
