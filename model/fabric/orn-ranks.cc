// SPDX-License-Identifier: GPL-2.0-only

#include "orn-ranks.h"

#include "../base/orn-exact-time.h"
#include "orn-net-device.h"

#include "ns3/node.h"
#include "ns3/orn-error.h"
#include "ns3/simulator.h"

namespace ns3
{

namespace
{

struct PieceHeader
{
    uint32_t rank;
    uint32_t number;
    uint32_t last;
};

constexpr size_t PIECE_BYTES = OrnRankLink::MOST_BYTES - sizeof(PieceHeader);

enum class RecordKind : uint8_t
{
    MESSAGE,
    MAIL
};

template <typename T>
void
PutRecord(std::vector<uint8_t>& bytes, const T* values, size_t count = 1)
{
    const auto* first = reinterpret_cast<const uint8_t*>(values);
    bytes.insert(bytes.end(), first, first + count * sizeof(T));
}

template <typename T>
void
GetRecord(const uint8_t*& cursor, T* values, size_t count = 1)
{
    std::copy_n(cursor, count * sizeof(T), reinterpret_cast<uint8_t*>(values));
    cursor += count * sizeof(T);
}

/// Call @p visit with a pointer to each field of a message that its destination needs.
template <typename Message, typename Visitor>
void
VisitAnnounced(Message& message, Visitor visit)
{
    visit(&message.missing);
    visit(&message.bytes);
    visit(&message.number);
    visit(&message.src);
    visit(&message.dst);
    visit(&message.to);
    visit(&message.protocol);
    visit(&message.trafficClass);
    visit(&message.stream);
}

} // namespace

bool
OrnRanks::IsSpread(const std::vector<Ptr<OrnNetDevice>>& devices)
{
    return std::any_of(devices.begin(), devices.end(), [&](const auto& device) {
        return device->GetNode()->GetSystemId() != devices[0]->GetNode()->GetSystemId();
    });
}

OrnRanks::OrnRanks(const std::vector<Ptr<OrnNetDevice>>& devices,
                   int64_t delayPs,
                   OrnMessages& messages,
                   Importer importer)
    : m_devices(devices),
      m_delayPs(delayPs),
      m_messages(messages),
      m_importer(std::move(importer))
{
    if (PicoSeconds(delayPs) < TimeStep(3))
    {
        throw OrnError("a fabric that spans ranks needs a propagation delay: it is the lookahead "
                       "by which one rank may run ahead of another");
    }
    for (uint32_t node = 0; node < devices.size(); ++node)
    {
        const uint32_t rank = devices[node]->GetNode()->GetSystemId();
        if (rank == m_peers.size())
        {
            m_peers.emplace_back().nodes.first = node;
        }
        if (rank + 1 != m_peers.size())
        {
            throw OrnError("each rank needs one block of the fabric's nodes, rank 0 first; node ",
                           node,
                           " is on rank ",
                           rank);
        }
        ++m_peers.back().nodes.count;
    }
    Join();
}

/// Mail must come before, not with, the tick that takes it in.
Time
OrnRanks::GetLookahead() const
{
    return PicoSeconds(m_delayPs) - TimeStep(2);
}

void
OrnRanks::Join()
{
    OrnRankLink::Ends ends{{}, GetLookahead(), MakeCallback(&OrnRanks::Receive, this)};
    for (const Peer& peer : m_peers)
    {
        ends.devices.emplace_back(m_devices[peer.nodes.first]);
    }
    m_link = OrnRankLink::GetMaker()(ends);
    m_rank = m_link->GetRank();
}

void
OrnRanks::CheckDelay(int64_t delayPs) const
{
    if (delayPs < m_delayPs)
    {
        throw OrnError(
            "the delay of a fabric that spans ranks cannot be lowered once it is installed");
    }
}

uint32_t
OrnRanks::Announce(const OrnMessage& message)
{
    Peer& peer = m_peers[m_devices[message.dst]->GetNode()->GetSystemId()];
    const uint32_t id = OrnMessages::FOREIGN | (peer.announced * m_peers.size() + m_rank);
    peer.announced = (peer.announced + 1) % (OrnMessages::FOREIGN / m_peers.size());
    const RecordKind kind = RecordKind::MESSAGE;
    PutRecord(peer.outgoing, &kind);
    PutRecord(peer.outgoing, &id);
    VisitAnnounced(message, [&peer](const auto* field) { PutRecord(peer.outgoing, field); });
    const uint32_t size = message.packet ? message.packet->GetSerializedSize() : 0;
    PutRecord(peer.outgoing, &size);
    if (message.packet)
    {
        std::vector<uint8_t> serialized(size);
        message.packet->Serialize(serialized.data(), size);
        PutRecord(peer.outgoing, serialized.data(), size);
    }
    return id;
}

void
OrnRanks::Export(uint8_t engine, OrnMail& mail, uint64_t tick, int64_t endPs)
{
    const uint32_t ports = mail.cells.size();
    for (Peer& peer : m_peers)
    {
        if (&peer == &m_peers[m_rank])
        {
            continue;
        }
        const size_t before = peer.outgoing.size();
        const RecordKind kind = RecordKind::MAIL;
        PutRecord(peer.outgoing, &kind);
        PutRecord(peer.outgoing, &engine);
        PutRecord(peer.outgoing, &tick);
        PutRecord(peer.outgoing, &ports);
        size_t items = 0;
        for (size_t slot = 0; slot < mail.GetNBatches(); ++slot)
        {
            m_scratch.clear();
            OrnSplit(mail.GetBatch(slot), peer.nodes, m_scratch);
            const uint32_t count = m_scratch.size();
            PutRecord(peer.outgoing, &count);
            PutRecord(peer.outgoing, m_scratch.data(), count);
            items += count;
            m_away += slot < ports ? count : 0;
        }
        if (items == 0)
        {
            peer.outgoing.resize(before);
        }
        Flush(peer, endPs + m_delayPs);
    }
}

void
OrnRanks::Flush(Peer& peer, int64_t arrivalPs)
{
    if (peer.outgoing.empty())
    {
        return;
    }
    // An engine that starts late first catches up with past failures, in ticks that are long over.
    const Time wait = std::max(OrnDelayUntil(arrivalPs) - TimeStep(1), GetLookahead());
    std::vector<uint8_t> piece;
    for (size_t start = 0; start < peer.outgoing.size(); start += PIECE_BYTES)
    {
        const size_t size = std::min(PIECE_BYTES, peer.outgoing.size() - start);
        const PieceHeader header{m_rank,
                                 peer.piecesSent++,
                                 start + size == peer.outgoing.size() ? 1U : 0U};
        piece.clear();
        PutRecord(piece, &header);
        PutRecord(piece, &peer.outgoing[start], size);
        m_link->Send(&peer - m_peers.data(),
                     Create<Packet>(piece.data(), piece.size()),
                     Simulator::Now() + wait);
    }
    peer.outgoing.clear();
}

void
OrnRanks::Receive(Ptr<Packet> piece)
{
    PieceHeader header{};
    piece->CopyData(reinterpret_cast<uint8_t*>(&header), sizeof(header));
    Peer& peer = m_peers[header.rank];
    peer.early.emplace(header.number, piece);
    while (const auto next = peer.early.extract(peer.piecesRead))
    {
        ++peer.piecesRead;
        Packet& packet = *next.mapped();
        packet.CopyData(reinterpret_cast<uint8_t*>(&header), sizeof(header));
        packet.RemoveAtStart(sizeof(header));
        const size_t before = peer.incoming.size();
        peer.incoming.resize(before + packet.GetSize());
        packet.CopyData(&peer.incoming[before], packet.GetSize());
        if (header.last != 0)
        {
            Read(peer.incoming);
            peer.incoming.clear();
        }
    }
}

void
OrnRanks::Read(const std::vector<uint8_t>& batch)
{
    for (const uint8_t* cursor = batch.data(); cursor != batch.data() + batch.size();)
    {
        RecordKind kind{};
        uint32_t size = 0;
        GetRecord(cursor, &kind);
        if (kind == RecordKind::MESSAGE)
        {
            uint32_t id = 0;
            OrnMessage message;
            GetRecord(cursor, &id);
            VisitAnnounced(message, [&cursor](auto* field) { GetRecord(cursor, field); });
            GetRecord(cursor, &size);
            std::vector<uint8_t> serialized(size);
            GetRecord(cursor, serialized.data(), size);
            if (size != 0)
            {
                message.packet = Create<Packet>(serialized.data(), size, true);
            }
            if (!m_messages.AddForeign(id, std::move(message)))
            {
                throw OrnError("a transfer between ranks outlasted two billion later messages");
            }
            continue;
        }
        uint8_t engine = 0;
        uint64_t tick = 0;
        uint32_t ports = 0;
        GetRecord(cursor, &engine);
        GetRecord(cursor, &tick);
        GetRecord(cursor, &ports);
        m_mail.cells.resize(ports);
        for (size_t slot = 0; slot < m_mail.GetNBatches(); ++slot)
        {
            GetRecord(cursor, &size);
            GetRecord(cursor, OrnExtend(m_mail.GetBatch(slot), size), size);
            m_away -= slot < ports ? size : 0;
        }
        m_importer(engine, m_mail, tick);
    }
}

} // namespace ns3
