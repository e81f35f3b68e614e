// SPDX-License-Identifier: GPL-2.0-only

#include "orn-tcp-transport.h"

#include "../base/orn-log.h"
#include "orn-flow-packets.h"
#include "orn-tcp-buffers.h"
#include "orn-tcp-variants.h"

#include "ns3/boolean.h"
#include "ns3/node.h"
#include "ns3/orn-error.h"
#include "ns3/orn-retcp.h"
#include "ns3/orn-type-names.h"
#include "ns3/simulator.h"
#include "ns3/uinteger.h"

#include <iostream>
#include <utility>

namespace ns3
{

namespace
{

/// Half of ns-3's ephemeral ports; the rest may be in TIME-WAIT.
constexpr uint32_t MOST_OPEN_FLOWS = 8192;

/// Segments in the windows that ns-3 has searched, by which that has taken some seconds.
constexpr uint64_t SLOW_SEARCHES = 100'000'000;

const OrnAlias TCP_TRANSPORT_ALIAS("tcp", OrnTcpTransport::GetTypeId());

} // namespace

NS_OBJECT_ENSURE_REGISTERED(OrnTcpTransport);

TypeId
OrnTcpTransport::GetTypeId()
{
    static TypeId tid =
        TypeId("ns3::OrnTcpTransport")
            .SetParent<OrnFlowTransport>()
            .SetGroupName("Orn")
            .AddConstructor<OrnTcpTransport>()
            .AddAttribute(
                "Stock",
                "Run ns-3's TCP as it is, without the module's corrections and shortcuts.",
                BooleanValue(false),
                MakeBooleanAccessor(&OrnTcpTransport::m_stock),
                MakeBooleanChecker());
    return tid;
}

void
OrnTcpTransport::SetVariants(const std::vector<std::string>& variants)
{
    m_variants.resize(1);
    for (size_t i = 1; i < variants.size(); ++i)
    {
        const TypeId variant = OrnFindTcpVariant(variants[i]);
        if (const std::string name = variant.GetName();
            name == "ns3::TcpIllinois" || name == "ns3::TcpLedbat" || name == "ns3::TcpLp")
        {
            std::cerr << "orn: " << name
                      << " measures delay in whole milliseconds, and sees no shorter queue\n";
        }
        m_variants.push_back(m_stock ? variant : OrnCorrectTcpVariant(variant));
    }
}

void
OrnTcpTransport::KeepDelayedAcks()
{
    m_keepDelayedAcks = true;
}

void
OrnTcpTransport::SetSocketCallback(const SocketCallback& callback)
{
    m_onSocket = callback;
}

Ptr<OrnTcpSocket>
OrnTcpTransport::CreateSocket(uint32_t host, uint8_t variant) const
{
    return OrnTcpSocket::Make(GetHost(host), m_variants[variant], m_stock);
}

void
OrnTcpTransport::Prepare(uint32_t flow)
{
    const OrnFlow what = GetFlow(flow);
    if (!IsLocal(what.dst) || !m_listening.emplace(what.dst, what.tcp).second)
    {
        return;
    }
    const Ptr<OrnTcpSocket> socket = CreateSocket(what.dst, what.tcp);
    if (OrnCorrectTcpVariant(m_variants[what.tcp]) == OrnTcpBbr::GetTypeId() && !m_keepDelayedAcks)
    {
        // Once BBR paces slower than the delayed acknowledgement's timer, which is longer than a
        // round trip here, it measures that timer as the bandwidth and never recovers.
        socket->SetAttribute("DelAckCount", UintegerValue(1));
    }
    // Each variant has a port, since DCTCP's receiver differs from others'.
    // Acknowledgements are urgent whatever their flow's size.
    const Address local =
        socket->Aim(Ipv4Address::GetAny(), GetFirstPort() + what.tcp, GetUrgentSize() != 0);
    if (socket->Bind(local) != 0 || socket->Listen() != 0)
    {
        throw OrnError("TCP port ", GetFirstPort() + what.tcp, " of host ", what.dst, " is in use");
    }
    socket->SetAcceptCallback(MakeNullCallback<bool, Ptr<Socket>, const Address&>(),
                              MakeCallback(&OrnTcpTransport::Accept, this));
}

void
OrnTcpTransport::Start(uint32_t flow)
{
    const OrnFlow what = GetFlow(flow);
    Host& host = m_hosts[what.src];
    if (host.open == MOST_OPEN_FLOWS || host.outOfPorts)
    {
        NS_LOG_LOGIC("flow " << what.id << " waits for a port of host " << what.src);
        host.deferred.push_back(flow);
        return;
    }
    const Ptr<OrnTcpSocket> socket = CreateSocket(what.src, what.tcp);
    if (!socket->BindFreePort())
    {
        // Every port is in TIME-WAIT, which stock TCP waits out.
        host.outOfPorts = true;
        host.deferred.push_front(flow);
        Simulator::Schedule(MicroSeconds(100), &OrnTcpTransport::RetryPorts, this, what.src);
        return;
    }
    ++host.open;
    m_senders[PeekPointer(socket)] = Sender{flow};
    const auto closed = MakeCallback(&OrnTcpTransport::SenderClosed, this);
    socket->SetConnectCallback(MakeCallback(&OrnTcpTransport::Connected, this), closed);
    socket->SetCloseCallbacks(closed, closed);
    socket->TraceConnectWithoutContext("Tx", MakeCallback(&OrnTcpTransport::OnSent, this));
    socket->TraceConnectWithoutContext("Rx", MakeCallback(&OrnTcpTransport::OnAcked, this));
    socket->SetTimeoutCallback(MakeBoundCallback(&OrnTcpTransport::OnTimeout, this, flow));
    socket->SetSearchCallback(MakeCallback(&OrnTcpTransport::OnSearch, this));
    const bool urgent = what.bytes < GetUrgentSize();
    if (!m_stock)
    {
        OrnTcpBuffers::Fit(*socket, GetHost(what.dst), urgent);
    }
    if (m_variants[what.tcp] == OrnReTcp::GetTypeId())
    {
        OrnReTcp::Install(socket, GetHost(what.dst));
    }
    if (!m_onSocket.IsNull())
    {
        m_onSocket(what, socket);
    }
    const Address remote = socket->Aim(GetAddress(what.dst), GetFirstPort() + what.tcp, urgent);
    if (socket->Connect(remote) != 0)
    {
        throw OrnError("host ", what.src, " has no route to host ", what.dst);
    }
}

void
OrnTcpTransport::RetryPorts(uint32_t index)
{
    Host& host = m_hosts[index];
    host.outOfPorts = false;
    while (!host.deferred.empty() && host.open < MOST_OPEN_FLOWS && !host.outOfPorts)
    {
        const uint32_t flow = host.deferred.front();
        host.deferred.pop_front();
        Start(flow);
    }
}

void
OrnTcpTransport::Connected(Ptr<Socket> socket)
{
    socket->SetSendCallback(MakeCallback(&OrnTcpTransport::Write, this));
    Write(socket, socket->GetTxAvailable());
}

void
OrnTcpTransport::Write(Ptr<Socket> socket, uint32_t /* room */)
{
    const auto found = m_senders.find(PeekPointer(socket));
    if (found == m_senders.end())
    {
        return;
    }
    Sender& sender = found->second;
    const uint64_t bytes = GetFlow(sender.flow).bytes;
    const uint32_t size = std::min<uint64_t>(bytes - sender.written, socket->GetTxAvailable());
    if (size == 0)
    {
        return;
    }
    const Ptr<Packet> data = Create<Packet>(size);
    if (sender.written == 0)
    {
        OrnFlowTag tag;
        tag.flow = sender.flow;
        data->AddByteTag(tag, 0, 1);
    }
    if (socket->Send(data) < 0)
    {
        return;
    }
    sender.written += size;
    if (sender.written == bytes)
    {
        socket->Close();
    }
}

void
OrnTcpTransport::OnSent(Ptr<const Packet> packet,
                        const TcpHeader& header,
                        Ptr<const TcpSocketBase> socket)
{
    const auto found = m_senders.find(PeekPointer(socket));
    if (found == m_senders.end() || packet->GetSize() == 0)
    {
        return;
    }
    Sender& sender = found->second;
    if (m_sizeTags.IsWanted())
    {
        OrnFlowSizeTag size(GetFlow(sender.flow).bytes);
        ConstCast<Packet>(packet)->ReplacePacketTag(size);
    }
    if (header.GetSequenceNumber() < sender.highest)
    {
        Count(sender.flow, Event::RETRANSMISSION);
        sender.timedPs = -1;
        return;
    }
    sender.highest = header.GetSequenceNumber() + static_cast<int32_t>(packet->GetSize());
    // What the trace source RTT reports differs between releases, so one segment at a time is
    // timed here, and none that was sent again.
    if (sender.timedPs < 0)
    {
        sender.timedEnd = sender.highest;
        sender.timedPs = Simulator::Now().GetPicoSeconds();
    }
}

void
OrnTcpTransport::OnAcked(Ptr<const Packet> /* packet */,
                         const TcpHeader& header,
                         Ptr<const TcpSocketBase> socket)
{
    const auto found = m_senders.find(PeekPointer(socket));
    if (found == m_senders.end() || found->second.timedPs < 0 ||
        header.GetAckNumber() < found->second.timedEnd)
    {
        return;
    }
    Sender& sender = found->second;
    sender.rttSumPs += static_cast<double>(Simulator::Now().GetPicoSeconds() - sender.timedPs);
    sender.timedPs = -1;
    SetMeanRtt(sender.flow,
               std::llround(sender.rttSumPs / static_cast<double>(++sender.rttSamples)));
}

void
OrnTcpTransport::OnTimeout(OrnTcpTransport* self, uint32_t flow)
{
    NS_LOG_LOGIC("flow " << self->GetFlow(flow).id << " times out");
    self->Count(flow, Event::TIMEOUT);
}

void
OrnTcpTransport::OnSearch(uint32_t segments)
{
    if (std::exchange(m_searched, m_searched + segments) < SLOW_SEARCHES &&
        m_searched >= SLOW_SEARCHES)
    {
        std::cerr << "orn: this run is slow because ns-3's TCP searches windows of " << segments
                  << " segments for each that it sends; a larger --mtu or a smaller --tcp-buffer "
                     "shortens them\n";
    }
}

void
OrnTcpTransport::SenderClosed(Ptr<Socket> socket)
{
    const auto closed = m_senders.extract(PeekPointer(socket));
    if (!closed)
    {
        return;
    }
    Host& host = m_hosts[GetFlow(closed.mapped().flow).src];
    --host.open;
    if (!host.deferred.empty() && !host.outOfPorts)
    {
        Simulator::ScheduleNow(&OrnTcpTransport::Start, this, host.deferred.front());
        host.deferred.pop_front();
    }
}

void
OrnTcpTransport::Accept(Ptr<Socket> socket, const Address& /* from */)
{
    m_receivers[PeekPointer(socket)] = {};
    const auto closed = MakeCallback(&OrnTcpTransport::ReceiverClosed, this);
    socket->SetCloseCallbacks(closed, closed);
    socket->SetRecvCallback(MakeCallback(&OrnTcpTransport::Read, this));
    socket->TraceConnectWithoutContext("Rx", MakeCallback(&OrnTcpTransport::OnSegment, this));
}

void
OrnTcpTransport::OnSegment(Ptr<const Packet> packet,
                           const TcpHeader& header,
                           Ptr<const TcpSocketBase> socket)
{
    const auto found = m_receivers.find(PeekPointer(socket));
    if (found != m_receivers.end() && packet->GetSize() != 0)
    {
        Receiver& receiver = found->second;
        receiver.reordered += header.GetSequenceNumber() < receiver.highest ? 1 : 0;
        receiver.highest = std::max(receiver.highest, header.GetSequenceNumber());
    }
}

void
OrnTcpTransport::Read(Ptr<Socket> socket)
{
    const auto found = m_receivers.find(PeekPointer(socket));
    for (Ptr<Packet> data;
         found != m_receivers.end() && (data = socket->Recv()) && data->GetSize() != 0;)
    {
        Receiver& receiver = found->second;
        if (OrnFlowTag tag; receiver.flow == UINT32_MAX && data->FindFirstMatchingByteTag(tag))
        {
            receiver.flow = tag.flow;
        }
        if (receiver.flow != UINT32_MAX)
        {
            Count(receiver.flow, Event::REORDERING, std::exchange(receiver.reordered, 0));
            Deliver(receiver.flow, data->GetSize());
        }
    }
}

void
OrnTcpTransport::ReceiverClosed(Ptr<Socket> socket)
{
    Read(socket);
    if (m_receivers.erase(PeekPointer(socket)) != 0)
    {
        socket->Close();
    }
}

} // namespace ns3
