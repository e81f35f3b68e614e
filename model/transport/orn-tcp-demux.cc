// SPDX-License-Identifier: GPL-2.0-only

#include "orn-tcp-demux.h"

#include "ns3/ipv4-interface.h"
#include "ns3/ipv4.h"
#include "ns3/ipv6-interface.h"
#include "ns3/node.h"

#include <array>

namespace ns3
{

namespace
{

constexpr int TCP_PROTOCOL_NUMBER = 6;

/// An active socket's key is its port alone.
uint64_t
PassiveKey(uint16_t port, Ipv4Address peer, uint16_t peerPort)
{
    return uint64_t{peer.Get()} << 32 | uint64_t{peerPort} << 16 | port;
}

} // namespace

Ptr<OrnTcpDemux>
OrnTcpDemux::Get(Ptr<Node> host)
{
    const auto ip = host->GetObject<Ipv4>();
    const Ptr<IpL4Protocol> present = ip->GetProtocol(TCP_PROTOCOL_NUMBER);
    Ptr<OrnTcpDemux> demux = DynamicCast<OrnTcpDemux>(present);
    if (!demux)
    {
        demux = CreateObject<OrnTcpDemux>();
        demux->m_tcp = present;
        ip->Remove(present);
        ip->Insert(demux);
    }
    return demux;
}

void
OrnTcpDemux::Add(Ptr<OrnTcpSocket> socket, bool active)
{
    // ns-3 does not tell of every way in which a socket lets go of its end point.
    if (m_sockets.size() >= m_sweepAt)
    {
        for (auto each = m_sockets.begin(); each != m_sockets.end();)
        {
            each = each->second->GetEndPoint() == nullptr ? m_sockets.erase(each) : std::next(each);
        }
        m_sweepAt = m_sockets.size() + m_sockets.size() / 4 + 1;
    }
    Ipv4EndPoint& end = *socket->GetEndPoint();
    const uint16_t port = end.GetLocalPort();
    m_sockets[active ? port : PassiveKey(port, end.GetPeerAddress(), end.GetPeerPort())] = socket;
}

Ptr<OrnTcpSocket>
OrnTcpDemux::FindOpen(uint64_t key) const
{
    const auto found = m_sockets.find(key);
    return found != m_sockets.end() && found->second->GetEndPoint() != nullptr ? found->second
                                                                               : nullptr;
}

bool
OrnTcpDemux::IsPortInUse(uint16_t port) const
{
    const Ptr<OrnTcpSocket> socket = FindOpen(port);
    return socket && !socket->IsInTimeWait();
}

size_t
OrnTcpDemux::GetSize() const
{
    return m_sockets.size();
}

int
OrnTcpDemux::GetProtocolNumber() const
{
    return TCP_PROTOCOL_NUMBER;
}

IpL4Protocol::RxStatus
OrnTcpDemux::Receive(Ptr<Packet> packet, const Ipv4Header& header, Ptr<Ipv4Interface> interface)
{
    std::array<uint8_t, 4> ports{};
    packet->CopyData(ports.data(), ports.size());
    const uint16_t peerPort = ports[0] << 8 | ports[1];
    const uint16_t port = ports[2] << 8 | ports[3];
    for (const uint64_t key : {PassiveKey(port, header.GetSource(), peerPort), uint64_t{port}})
    {
        const Ptr<OrnTcpSocket> socket = FindOpen(key);
        Ipv4EndPoint* end = socket ? socket->GetEndPoint() : nullptr;
        if (end != nullptr && end->GetPeerPort() == peerPort &&
            end->GetPeerAddress() == header.GetSource())
        {
            end->ForwardUp(packet, header, peerPort, interface);
            return RX_OK;
        }
    }
    return m_tcp->Receive(packet, header, interface);
}

IpL4Protocol::RxStatus
OrnTcpDemux::Receive(Ptr<Packet> packet, const Ipv6Header& header, Ptr<Ipv6Interface> interface)
{
    return m_tcp->Receive(packet, header, interface);
}

void
OrnTcpDemux::ReceiveIcmp(Ipv4Address icmpSource,
                         uint8_t ttl,
                         uint8_t type,
                         uint8_t code,
                         uint32_t info,
                         Ipv4Address source,
                         Ipv4Address destination,
                         const uint8_t payload[8])
{
    m_tcp->ReceiveIcmp(icmpSource, ttl, type, code, info, source, destination, payload);
}

void
OrnTcpDemux::SetDownTarget(DownTargetCallback callback)
{
    m_tcp->SetDownTarget(callback);
}

void
OrnTcpDemux::SetDownTarget6(DownTargetCallback6 callback)
{
    m_tcp->SetDownTarget6(callback);
}

IpL4Protocol::DownTargetCallback
OrnTcpDemux::GetDownTarget() const
{
    return m_tcp->GetDownTarget();
}

IpL4Protocol::DownTargetCallback6
OrnTcpDemux::GetDownTarget6() const
{
    return m_tcp->GetDownTarget6();
}

} // namespace ns3
