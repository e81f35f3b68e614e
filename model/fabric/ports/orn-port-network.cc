// SPDX-License-Identifier: GPL-2.0-only

#include "orn-port-network.h"

#include "ns3/orn-error.h"
#include "ns3/rng-seed-manager.h"

#include <utility>

namespace ns3
{

OrnPortNetwork::OrnPortNetwork(const OrnPortLayout& layout,
                               OrnEventQueue& events,
                               OrnPortCounts& counts,
                               Hosts hosts)
    : m_layout(layout),
      m_events(events),
      m_counts(counts),
      m_hosts(std::move(hosts)),
      m_arrival(events.AddKind<OrnPiece>([this](OrnPiece& piece) { Arrive(piece); })),
      m_waking(events.AddKind<OrnOutput>([this](OrnOutput& output) {
          output.waking = false;
          std::exchange(output.missed, false) ? Reroute(output) : Serve(output);
      })),
      m_racks(layout.hostLinks.bitsPerSecond != 0),
      m_cellBytes(layout.mtu),
      m_coin(OrnMix(uint64_t{RngSeedManager::GetSeed()} << 32 ^ RngSeedManager::GetRun()))
{
    double rate = static_cast<double>(layout.hostLinks.bitsPerSecond);
    double pace = 1;
    if (layout.fabric != nullptr)
    {
        layout.fabric->GetEngine(0);
        while (m_lanes.size() < layout.fabric->GetEngines().size())
        {
            m_lanes.push_back(std::make_unique<OrnCircuits>(*layout.fabric, m_lanes.size()));
        }
        const OrnPlan& plan = m_lanes.front()->plan;
        m_cellBytes = plan.payload;
        pace = plan.load != 0 ? plan.load : 1;
        // A node that is its own host sends as fast as all of its uplinks.
        const double cells = plan.clock.ticksPerSlot - 1.0 * plan.darkTicks / plan.uplinks;
        rate = m_racks ? rate
                       : 8e12 * plan.payload * plan.uplinks * cells /
                             static_cast<double>(plan.clock.slotPs);
    }
    constexpr uint32_t MOST_CELLS = 64;
    m_packetBytes = m_cellBytes * std::clamp(layout.mtu / m_cellBytes, 1U, MOST_CELLS);
    m_queueBytes = uint64_t{m_packetBytes} * layout.queuePackets;
    if (m_packetBytes <= layout.headerBytes)
    {
        throw OrnError("NDP's header of ",
                       layout.headerBytes,
                       " B leaves no payload in a packet of ",
                       m_packetBytes,
                       " B, which is at most the MTU or one cell, and at most ",
                       MOST_CELLS,
                       " cells");
    }
    for (uint32_t host = 0; host < layout.nodes * layout.hostsPerNode; ++host)
    {
        AddOutput(m_hostOutputs,
                  OrnOutput::HOST,
                  pace * (m_racks ? static_cast<double>(layout.hostLinks.sendRates[host]) : rate));
        AddOutput(m_downlinks, OrnOutput::DOWNLINK, rate);
    }
    for (const uint64_t sendRate : layout.switchLinks.sendRates)
    {
        AddOutput(m_uplinks, OrnOutput::UPLINK, static_cast<double>(sendRate));
        AddOutput(m_switchOutputs,
                  OrnOutput::SWITCH,
                  static_cast<double>(layout.switchLinks.bitsPerSecond));
    }
}

void
OrnPortNetwork::AddOutput(std::vector<OrnOutput>& outputs,
                          OrnOutput::Kind kind,
                          double bitsPerSecond)
{
    OrnOutput& output = outputs.emplace_back();
    output.kind = kind;
    output.wire = &m_wires.emplace_back(8e12 / bitsPerSecond);
}

int64_t
OrnPortNetwork::GetLongestRoundTrip() const
{
    const double waits = m_layout.queuePackets + 1.0;
    const auto across = [&](const std::vector<OrnOutput>& outputs, const OrnHostLinks& links) {
        return outputs.empty()
                   ? 0
                   : 2 * (waits * static_cast<double>(outputs[0].wire->GetTime(m_packetBytes)) +
                          static_cast<double>(links.delayPs));
    };
    double fabricPs = 0;
    for (const auto& lane : m_lanes)
    {
        const OrnPlan& plan = lane->plan;
        const OrnClock& clock = plan.clock;
        const double cells = waits * m_packetBytes / m_cellBytes;
        const double cyclePs = static_cast<double>(clock.slotPs) * plan.matchings * clock.round /
                               clock.owned / plan.uplinks;
        const int64_t fibrePs =
            plan.fibrePs.empty() ? 0 : *std::max_element(plan.fibrePs.begin(), plan.fibrePs.end());
        const auto delayPs = static_cast<double>(plan.delayPs + 2 * fibrePs);
        // An expander's paths are longer than Valiant's, but wait for no circuit.
        constexpr double EXPANDER_HOPS = 8;
        fabricPs =
            std::max(fabricPs,
                     plan.traits.urgentPaths
                         ? EXPANDER_HOPS * (cells * static_cast<double>(clock.cellPs) + delayPs)
                         : 2.0 * plan.schedule.GetNSprayHops() *
                               (cyclePs * (1 + std::ceil(cells / clock.ticksPerSlot)) + delayPs));
    }
    const double oneWay = fabricPs + across(m_hostOutputs, m_layout.hostLinks) +
                          across(m_switchOutputs, m_layout.switchLinks);
    return static_cast<int64_t>(std::min(2 * oneWay, 1e15));
}

bool
OrnPortNetwork::IsBrokenForGood() const
{
    return !m_lanes.empty() && m_lanes[0]->plan.faults.IsAnyDown() &&
           m_lanes[0]->plan.faults.GetNext() == ORN_NEVER;
}

uint64_t
OrnPortNetwork::CountCells() const
{
    return std::count_if(m_pieces.begin(), m_pieces.end(), [](const OrnPiece& piece) {
        return piece.route.inside && piece.kind == OrnPiece::DATA;
    });
}

OrnPiece&
OrnPortNetwork::Allocate()
{
    return m_free == nullptr ? m_pieces.emplace_back() : *std::exchange(m_free, m_free->next);
}

void
OrnPortNetwork::Free(OrnPiece& piece)
{
    piece.route.inside = false;
    piece.next = std::exchange(m_free, &piece);
}

void
OrnPortNetwork::Drop(OrnPiece& piece)
{
    if (piece.route.inside && piece.kind == OrnPiece::DATA)
    {
        m_lanes[GetLane(piece)]->tally.Drop(piece.at, Describe(piece));
    }
    ++m_counts.dropped;
    Free(piece);
}

void
OrnPortNetwork::Send(const OrnPieceHeader& header, bool resent)
{
    OrnPiece& piece = Allocate();
    static_cast<OrnPieceHeader&>(piece) = header;
    piece.at = OrnNodeId(header.src / m_layout.hostsPerNode);
    OrnOutput& output = m_hostOutputs[header.src];
    (header.kind != OrnPiece::DATA ? output.headers
     : resent                      ? output.resent
                                   : output.data)
        .Push(piece);
    Serve(output);
}

void
OrnPortNetwork::Arrive(OrnPiece& piece)
{
    switch (piece.stop)
    {
    case OrnPiece::FIRST_NODE:
        Split(piece);
        break;
    case OrnPiece::NODE:
        Switch(piece);
        break;
    case OrnPiece::SWITCH:
        Enqueue(m_switchOutputs[piece.dst / m_layout.hostsPerNode], piece);
        break;
    case OrnPiece::HOST:
        m_hosts.received(piece);
        Free(piece);
        break;
    }
}

/// A packet has reached its source's node. From here on its cells go their own ways.
void
OrnPortNetwork::Split(OrnPiece& packet)
{
    if (packet.kind != OrnPiece::DATA || m_cellBytes == m_packetBytes)
    {
        Switch(packet);
        return;
    }
    for (uint64_t left = packet.cells; left != 0; left &= left - 1)
    {
        OrnPiece& piece = Allocate() = packet;
        piece.cell = __builtin_ctzll(left);
        piece.bytes = std::min(m_cellBytes, packet.whole - piece.cell * m_cellBytes);
        OrnOutput* output = FindOutput(piece);
        // One header for a packet that does not fit costs less than one for each of its cells.
        const bool refused = output != nullptr && left == packet.cells &&
                             output->data.bytes + packet.bytes > m_queueBytes;
        if (refused)
        {
            Trim(piece);
            piece.cell = OrnPiece::ALL_CELLS;
        }
        if (output != nullptr)
        {
            Enqueue(*output, piece);
        }
        if (refused)
        {
            break;
        }
    }
    Free(packet);
}

/// A piece is at a node.
void
OrnPortNetwork::Switch(OrnPiece& piece)
{
    if (OrnOutput* output = FindOutput(piece))
    {
        Enqueue(*output, piece);
    }
}

/// Where paths are chosen for the moment, what has missed its circuit does not wait a cycle for it.
void
OrnPortNetwork::Reroute(OrnOutput& output)
{
    std::array lists{std::exchange(output.headers, {}), std::exchange(output.data, {})};
    for (const OrnPiece* piece = lists[1].first; piece != nullptr; piece = piece->next)
    {
        Count(output, -1);
    }
    for (OrnPieceList& list : lists)
    {
        while (list.first != nullptr)
        {
            Switch(list.Pop());
        }
    }
}

/// @return null if the piece has been dropped, or passed to a node that is its host
OrnOutput*
OrnPortNetwork::FindOutput(OrnPiece& piece)
{
    const int64_t nowPs = m_events.GetNow();
    const OrnNodeId target(piece.dst / m_layout.hostsPerNode);
    OrnPieceRoute& route = piece.route;
    OrnCircuits* circuits = GetCircuits(GetLane(piece));
    if (circuits != nullptr)
    {
        circuits->tally.Begin(nowPs);
    }
    if (piece.at == target)
    {
        if (std::exchange(route.inside, false) && piece.kind == OrnPiece::DATA)
        {
            circuits->tally.Deliver(Describe(piece));
        }
        if (m_racks)
        {
            return &m_downlinks[piece.dst];
        }
        piece.stop = OrnPiece::HOST;
        m_events.Add(nowPs, m_arrival, piece);
        return nullptr;
    }
    if (circuits == nullptr)
    {
        return &m_uplinks[piece.at];
    }
    if (!route.inside)
    {
        route = {};
        route.inside = true;
        route.born = OrnSlot(nowPs / circuits->plan.clock.slotPs);
        route.origin = piece.at;
        route.target = target;
        piece.kind == OrnPiece::DATA ? circuits->tally.Inject(1) : circuits->tally.InjectControl();
    }
    OrnOutput* output = circuits->Route(piece, nowPs);
    if (output == nullptr)
    {
        Drop(piece);
    }
    return output;
}

void
OrnPortNetwork::Trim(OrnPiece& piece)
{
    if (piece.route.inside)
    {
        OrnTally& tally = m_lanes[GetLane(piece)]->tally;
        tally.Drop(piece.at, Describe(piece));
        tally.InjectControl();
    }
    // What a cell of a larger packet needs to name itself.
    constexpr uint32_t NAME_BYTES = 8;
    piece.kind = OrnPiece::TRIMMED;
    piece.bytes =
        std::min(piece.bytes, m_cellBytes == m_packetBytes ? m_layout.headerBytes : NAME_BYTES);
}

/// A cell of data joins or leaves an output.
void
OrnPortNetwork::Count(const OrnOutput& output, int change)
{
    if (output.kind == OrnOutput::CIRCUIT)
    {
        OrnCircuits& circuits = *m_lanes[output.lane];
        circuits.tally.Queue(circuits.GetLength(output.node, output.link) += change);
        circuits.tally.Hold(output.node, change);
    }
}

void
OrnPortNetwork::Enqueue(OrnOutput& output, OrnPiece& piece)
{
    OrnPieceList& data = output.data;
    if (piece.kind == OrnPiece::DATA)
    {
        const uint32_t leaving = output.freePs > m_events.GetNow() ? output.sending : 0;
        if (data.bytes + leaving + piece.bytes <= m_queueBytes)
        {
            data.Push(piece);
            Count(output, 1);
            Serve(output);
            return;
        }
        // A coin chooses between this and the queue's last, so that no flow is locked out by phase.
        if (data.first != nullptr && data.last->bytes >= piece.bytes && OrnMix(++m_coin) >> 63 != 0)
        {
            data.bytes -= data.last->bytes - piece.bytes;
            std::swap(*data.last, piece);
            data.last->next = nullptr;
        }
        Trim(piece);
    }
    if (output.headers.bytes + piece.bytes <= m_queueBytes)
    {
        output.headers.Push(piece);
        Serve(output);
    }
    else if (piece.kind == OrnPiece::TRIMMED)
    {
        piece.kind = OrnPiece::RETURNED;
        piece.route.inside = false;
        std::swap(piece.src, piece.dst);
        piece.stop = output.kind == OrnOutput::SWITCH ? OrnPiece::SWITCH : OrnPiece::NODE;
        Arrive(piece);
    }
    else
    {
        Drop(piece);
    }
}

void
OrnPortNetwork::WakeAt(OrnOutput& output, int64_t ps)
{
    output.waking = true;
    m_events.Add(ps, m_waking, output);
}

/// Send an output's next piece if it can go now, and see to it that the others will.
void
OrnPortNetwork::Serve(OrnOutput& output)
{
    if (output.waking)
    {
        return;
    }
    constexpr uint8_t HEADER_TURNS = 10;
    const int64_t nowPs = m_events.GetNow();
    const bool contested = output.kind != OrnOutput::HOST && output.data.first != nullptr;
    const bool header =
        output.headers.first != nullptr && (!contested || output.turns < HEADER_TURNS);
    OrnPieceList& list = header                           ? output.headers
                         : output.resent.first != nullptr ? output.resent
                                                          : output.data;
    uint32_t bytes = list.first->bytes;
    int64_t startPs = std::max(nowPs, output.freePs);
    if (output.kind == OrnOutput::CIRCUIT && startPs == nowPs)
    {
        OrnCircuits& circuits = *m_lanes[output.lane];
        const int64_t closePs = output.closePs;
        bytes = circuits.GetSize(*list.first);
        startPs = circuits.FindStart(output, bytes, nowPs);
        if (output.closePs != closePs && nowPs <= closePs && closePs != 0 &&
            (circuits.plan.traits.timed || circuits.plan.traits.urgentPaths))
        {
            output.missed = true;
            WakeAt(output, closePs);
            return;
        }
    }
    if (startPs == nowPs)
    {
        startPs = output.wire->WaitForBulk(std::max(output.freePs, output.openPs), nowPs);
        output.freePs = startPs;
        output.sending = 0;
    }
    if (startPs != nowPs)
    {
        WakeAt(output, startPs);
        return;
    }
    OrnPiece& piece = list.Pop();
    output.turns = header && contested ? output.turns + 1 : 0;
    output.sending = header ? 0 : piece.bytes;
    output.freePs = nowPs + output.wire->GetTime(bytes);
    output.wire->Count(bytes);
    if (!output.IsEmpty())
    {
        WakeAt(output, output.freePs);
    }
    Transmit(output, piece, output.freePs);
}

void
OrnPortNetwork::Transmit(OrnOutput& output, OrnPiece& piece, int64_t endPs)
{
    int64_t arrivalPs = endPs + m_layout.hostLinks.delayPs;
    switch (output.kind)
    {
    case OrnOutput::CIRCUIT:
        Cross(output, piece, endPs);
        return;
    case OrnOutput::HOST:
        if (piece.kind == OrnPiece::DATA)
        {
            m_hosts.sent(piece);
        }
        // A node that is its own host only paces itself.
        arrivalPs = m_racks ? arrivalPs : m_events.GetNow();
        if (!m_lanes.empty() && piece.at != piece.dst / m_layout.hostsPerNode)
        {
            const std::vector<int64_t>& fibres = m_lanes[0]->plan.fibrePs;
            arrivalPs += fibres.empty() ? 0 : fibres[piece.at];
        }
        piece.stop = OrnPiece::FIRST_NODE;
        break;
    case OrnOutput::DOWNLINK:
        piece.stop = OrnPiece::HOST;
        break;
    case OrnOutput::UPLINK:
        arrivalPs = endPs + m_layout.switchLinks.delayPs;
        piece.stop = OrnPiece::SWITCH;
        break;
    case OrnOutput::SWITCH:
        arrivalPs = endPs + m_layout.switchLinks.delayPs;
        piece.at = OrnNodeId(piece.dst / m_layout.hostsPerNode);
        piece.stop = OrnPiece::NODE;
        break;
    }
    m_events.Add(arrivalPs, m_arrival, piece);
}

void
OrnPortNetwork::Cross(const OrnOutput& output, OrnPiece& piece, int64_t endPs)
{
    OrnCircuits& circuits = *m_lanes[output.lane];
    const OrnPlan& plan = circuits.plan;
    const OrnNodeId peer = plan.schedule.GetPeer(output.node, output.link);
    const bool data = piece.kind == OrnPiece::DATA;
    circuits.tally.Begin(m_events.GetNow() + 1);
    if (data)
    {
        Count(output, -1);
    }
    if (plan.faults.GetActual().IsCut(output.node, peer))
    {
        Drop(piece);
        return;
    }
    OrnPieceRoute& route = piece.route;
    route.link = output.link;
    ++route.leg;
    // A cell that is sprayed to an idle port stays where it is, which is no hop.
    if (peer != output.node)
    {
        ++route.hops;
        data ? circuits.tally.Send(output.node,
                                   output.link,
                                   circuits.GetPort(*output.wire),
                                   Describe(piece))
             : circuits.tally.SendControl(output.node, output.link, circuits.GetSize(piece));
    }
    piece.at = peer;
    piece.stop = OrnPiece::NODE;
    m_events.Add(endPs + plan.GetDelay(peer, peer != route.target), m_arrival, piece);
}

} // namespace ns3
