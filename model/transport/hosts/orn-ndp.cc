// SPDX-License-Identifier: GPL-2.0-only

#include "orn-ndp.h"

#include "ns3/orn-units.h"

#include <utility>

namespace ns3
{

template <typename Packet>
void
OrnNdp::Window<Packet>::Advance()
{
    for (; stale < packets.size() && packets[stale].IsDone(); ++stale)
    {
        ++first;
    }
    if (2 * stale >= packets.size())
    {
        packets.erase(packets.begin(), packets.begin() + std::exchange(stale, 0));
    }
}

OrnNdp::OrnNdp(const OrnPortLayout& layout, OrnEventQueue& events, OrnPortCounts& counts)
    : m_events(events),
      m_counts(counts),
      m_network(layout,
                events,
                counts,
                {[this](const OrnPieceHeader& header) { OnSent(header); },
                 [this](const OrnPieceHeader& header) { OnReceived(header); }}),
      m_headerBytes(layout.headerBytes),
      m_payload(m_network.GetPacketBytes() - m_headerBytes),
      m_pullPs(m_network.GetDownlinkWire(0).GetTime(m_network.GetPacketBytes())),
      m_usualTimeoutPs(std::max(ORN_PS_PER_SECOND / 1000, m_network.GetLongestRoundTrip())),
      m_starting(events.AddKind<Flow>([this](Flow& flow) { Start(flow); })),
      m_timer(events.AddKind<Flow>([this](Flow& flow) { OnTimer(flow); })),
      m_pacing(events.AddKind<Pacer>([this](Pacer& pacer) { OnPacer(pacer); })),
      m_pacers(size_t{layout.nodes} * layout.hostsPerNode)
{
}

void
OrnNdp::Add(const OrnHostFlow& flow, bool urgent, uint32_t window, int64_t timeoutPs)
{
    const uint64_t id = m_added++;
    Flow& added = m_flows[id] = {flow, id, OrnCountCells(flow.bytes, m_payload), urgent, {}, {}};
    added.sender.credit = window;
    added.sender.timeoutPs = timeoutPs != 0 ? timeoutPs : m_usualTimeoutPs;
    m_events.Add(m_events.GetNow(), m_starting, added);
}

uint32_t
OrnNdp::GetPayload(const Flow& flow, uint64_t number) const
{
    return std::min<uint64_t>(m_payload, flow.bytes - number * m_payload);
}

/// @return a bit for each cell of a packet of so many bytes
uint64_t
OrnNdp::GetCells(uint32_t bytes) const
{
    return UINT64_MAX >> (63 - (bytes - 1) / m_network.GetCellBytes());
}

void
OrnNdp::Start(Flow& flow)
{
    flow.sender.heardPs = m_events.GetNow();
    m_events.Add(flow.sender.heardPs + flow.sender.timeoutPs, m_timer, flow);
    SendAllowed(flow);
}

/// Spend a sender's credit, on refused packets first.
void
OrnNdp::SendAllowed(Flow& flow)
{
    Sender& sender = flow.sender;
    Window<Sent>& window = sender.window;
    while (sender.credit != 0 && sender.nextRefused < sender.refused.size())
    {
        const uint64_t number = sender.refused[sender.nextRefused++];
        if (number >= window.first && window[number].state == Sent::REFUSED)
        {
            --sender.credit;
            ++sender.away;
            SendPacket(flow, number);
        }
    }
    if (sender.nextRefused == sender.refused.size())
    {
        sender.refused.clear();
        sender.nextRefused = 0;
    }
    for (; sender.credit != 0 && window.GetEnd() < flow.packets; --sender.credit)
    {
        const uint64_t number = window.GetEnd();
        window.packets.push_back(
            {GetCells(GetPayload(flow, number) + m_headerBytes), -1, Sent::AT_HOST, 0, false});
        ++sender.away;
        SendPacket(flow, number);
    }
}

/// Send those cells of a packet that are not known to have arrived.
void
OrnNdp::SendPacket(Flow& flow, uint64_t number)
{
    Sent& sent = flow.sender.window[number];
    const bool again = sent.leftPs >= 0;
    OrnPieceHeader header{};
    header.src = flow.src;
    header.dst = flow.dst;
    header.whole = GetPayload(flow, number) + m_headerBytes;
    header.cells = sent.missing;
    const uint32_t cellBytes = m_network.GetCellBytes();
    const uint32_t before = __builtin_popcountll(sent.missing) - 1;
    const uint32_t last = 63 - __builtin_clzll(sent.missing);
    header.bytes = before * cellBytes + std::min(cellBytes, header.whole - last * cellBytes);
    header.flowBytes = flow.bytes;
    header.kind = OrnPiece::DATA;
    header.urgent = flow.urgent;
    header.attempt = sent.attempt += again ? 1 : 0;
    header.flow = flow.id;
    header.number = number;
    header.pulls = std::exchange(sent.returned, false) ? 1 : 0;
    sent.state = Sent::AT_HOST;
    if (again)
    {
        flow.listener->OnResending(flow.number, 1);
    }
    m_network.Send(header, again);
}

void
OrnNdp::OnSent(const OrnPieceHeader& header)
{
    const auto found = m_flows.find(header.flow);
    if (found == m_flows.end())
    {
        return;
    }
    Window<Sent>& window = found->second.sender.window;
    if (header.number >= window.first && window[header.number].state == Sent::AT_HOST)
    {
        window[header.number].state = Sent::FLYING;
        window[header.number].leftPs = m_events.GetNow();
    }
}

void
OrnNdp::OnReceived(const OrnPieceHeader& header)
{
    if (const auto found = m_flows.find(header.flow); found != m_flows.end())
    {
        const bool forward = header.kind == OrnPiece::DATA || header.kind == OrnPiece::TRIMMED;
        forward ? OnData(found->second, header) : OnAnswer(found->second, header);
    }
}

void
OrnNdp::OnAnswer(Flow& flow, const OrnPieceHeader& header)
{
    Sender& sender = flow.sender;
    Window<Sent>& window = sender.window;
    const auto acknowledge = [&sender](Sent& sent) {
        sender.away -= sent.state == Sent::AT_HOST || sent.state == Sent::FLYING ? 1 : 0;
        sent.state = Sent::ACKED;
    };
    const bool returned = header.kind == OrnPiece::RETURNED;
    sender.heardPs = m_events.GetNow();
    sender.silences = 0;
    if (header.kind != OrnPiece::PULL && header.number >= window.first)
    {
        Sent& sent = window[header.number];
        const bool awaited = sent.state == Sent::FLYING && sent.attempt == header.attempt;
        if (awaited && header.kind == OrnPiece::ACK)
        {
            sender.roundTripsPs += static_cast<double>(sender.heardPs - sent.leftPs);
            flow.listener->OnRoundTrip(
                flow.number,
                std::llround(sender.roundTripsPs / static_cast<double>(++sender.roundTrips)));
        }
        if (header.kind == OrnPiece::ACK)
        {
            acknowledge(sent);
        }
        else if (awaited)
        {
            sent.missing &= returned ? UINT64_MAX : ~header.cells;
            sent.state = Sent::REFUSED;
            sent.returned = returned;
            m_counts.trimmed += returned ? 1 : 0;
            --sender.away;
            sender.refused.push_back(header.number);
        }
    }
    if (!returned)
    {
        for (uint64_t number = window.first; number < header.acked; ++number)
        {
            acknowledge(window[number]);
        }
        window.Advance();
        sender.answers += header.kind != OrnPiece::PULL ? 1 : 0;
        sender.credit += header.pulls - std::min(header.pulls, sender.pulls);
        sender.pulls = std::max(sender.pulls, header.pulls);
    }
    // A returned packet brings no pull, so nothing else may be left to move the flow.
    if (sender.credit == 0 && sender.away == 0 && sender.pulls >= sender.answers)
    {
        sender.credit = 1;
    }
    SendAllowed(flow);
}

void
OrnNdp::OnData(Flow& flow, const OrnPieceHeader& header)
{
    Receiver& receiver = flow.receiver;
    Window<Received>& window = receiver.window;
    if (header.number >= window.GetEnd())
    {
        window.packets.resize(window.packets.size() + header.number + 1 - window.GetEnd());
    }
    if (header.number < window.first || window[header.number].whole)
    {
        if (header.cell == __builtin_ctzll(header.cells) || header.cell == OrnPiece::ALL_CELLS)
        {
            Answer(flow, header, OrnPiece::ACK, 0);
        }
        return;
    }
    Received& packet = window[header.number];
    packet.cells |= header.kind == OrnPiece::DATA ? uint64_t{1} << header.cell : 0;
    if (packet.cells == GetCells(header.whole))
    {
        packet.whole = true;
        window.Advance();
        if (header.number < receiver.highest && header.attempt == 0)
        {
            flow.listener->OnReordering(flow.number);
        }
        receiver.highest = std::max(receiver.highest, header.number);
        Answer(flow, header, OrnPiece::ACK, 0);
        flow.listener->OnArrival(flow.number, header.whole - m_headerBytes);
        return;
    }
    if (std::exchange(packet.attempt, header.attempt) != header.attempt)
    {
        packet.seen = 0;
    }
    if (++packet.seen == __builtin_popcountll(header.cells) || header.cell == OrnPiece::ALL_CELLS)
    {
        ++m_counts.trimmed;
        Answer(flow, header, OrnPiece::NACK, packet.cells);
    }
}

OrnPieceHeader
OrnNdp::MakeControl(const Flow& flow, OrnPiece::Kind kind) const
{
    OrnPieceHeader header{};
    header.src = flow.dst;
    header.dst = flow.src;
    header.bytes = m_headerBytes;
    header.kind = kind;
    header.urgent = true;
    header.flow = flow.id;
    header.pulls = flow.receiver.pulls;
    header.acked = flow.receiver.window.first;
    return header;
}

/// Answer a packet at once. Its pull goes along if the pacer is free, and else waits its turn.
void
OrnNdp::Answer(Flow& flow, const OrnPieceHeader& data, OrnPiece::Kind kind, uint64_t cells)
{
    Receiver& receiver = flow.receiver;
    Pacer& pacer = m_pacers[flow.dst];
    const int64_t nowPs = m_events.GetNow();
    uint64_t pulls = receiver.window.first == flow.packets ? 0 : 1 + data.pulls;
    if (pulls != 0 && !pacer.waking && pacer.duePs <= nowPs)
    {
        --pulls;
        ++receiver.pulls;
        pacer.duePs = nowPs + m_pullPs;
    }
    if (pulls != 0 && receiver.owed == 0)
    {
        pacer.ring.push_back(flow.id);
    }
    receiver.owed += pulls;
    if (pulls != 0 && !std::exchange(pacer.waking, true))
    {
        m_events.Add(pacer.duePs, m_pacing, pacer);
    }
    OrnPieceHeader header = MakeControl(flow, kind);
    header.number = data.number;
    header.attempt = data.attempt;
    header.cells = cells;
    m_network.Send(header);
}

void
OrnNdp::OnPacer(Pacer& pacer)
{
    std::list<uint64_t>& ring = pacer.ring;
    for (const int64_t nowPs = m_events.GetNow(); !ring.empty() && pacer.duePs <= nowPs;)
    {
        const auto found = m_flows.find(ring.front());
        if (found == m_flows.end() || found->second.receiver.window.first == found->second.packets)
        {
            ring.pop_front();
            continue;
        }
        Receiver& receiver = found->second.receiver;
        ++receiver.pulls;
        --receiver.owed == 0 ? ring.pop_front() : ring.splice(ring.end(), ring, ring.begin());
        pacer.duePs = nowPs + m_pullPs;
        m_network.Send(MakeControl(found->second, OrnPiece::PULL));
    }
    pacer.waking = !ring.empty();
    if (pacer.waking)
    {
        m_events.Add(pacer.duePs, m_pacing, pacer);
    }
}

void
OrnNdp::OnTimer(Flow& flow)
{
    constexpr uint32_t MOST_DOUBLINGS = 6;
    constexpr uint32_t MOST_SILENCES = 16;
    Sender& sender = flow.sender;
    Window<Sent>& window = sender.window;
    const int64_t nowPs = m_events.GetNow();
    if (window.first == flow.packets ||
        (sender.silences >= MOST_SILENCES && m_network.IsBrokenForGood()))
    {
        m_flows.erase(uint64_t{flow.id});
        return;
    }
    const auto findWait = [&sender] {
        const double meanPs = sender.roundTripsPs / std::max<double>(sender.roundTrips, 1);
        return std::max(sender.timeoutPs, static_cast<int64_t>(2 * meanPs))
               << std::min(sender.silences, uint32_t{MOST_DOUBLINGS});
    };
    const int64_t overduePs = nowPs - findWait();
    int64_t oldestPs = nowPs;
    bool expired = false;
    for (uint64_t number = window.first; number < window.GetEnd(); ++number)
    {
        if (const Sent& sent = window[number]; sent.state == Sent::FLYING)
        {
            expired |= sent.leftPs <= overduePs;
            sent.leftPs <= overduePs ? SendPacket(flow, number)
                                     : void(oldestPs = std::min(oldestPs, sent.leftPs));
        }
    }
    // The last pull may have been lost.
    if (sender.away == 0 && sender.heardPs <= overduePs)
    {
        expired = true;
        sender.credit = 1;
        SendAllowed(flow);
    }
    else if (sender.away == 0)
    {
        oldestPs = sender.heardPs;
    }
    if (expired)
    {
        sender.silences += sender.heardPs <= overduePs ? 1 : 0;
        flow.listener->OnTimeout(flow.number);
    }
    m_events.Add(oldestPs + findWait(), m_timer, flow);
}

} // namespace ns3
