// SPDX-License-Identifier: GPL-2.0-only

#include "orn-tcp-transport.h"

#include "../base/orn-log.h"
#include "orn-flow-packets.h"

#include "ns3/node.h"
#include "ns3/orn-error.h"
#include "ns3/orn-retcp.h"
#include "ns3/orn-type-names.h"
#include "ns3/simulator.h"
#include "ns3/tcp-congestion-ops.h"
#include "ns3/tcp-l4-protocol.h"
#include "ns3/uinteger.h"

#include <boost/algorithm/string/case_conv.hpp>
#include <boost/algorithm/string/join.hpp>
#include <boost/algorithm/string/predicate.hpp>
#include <utility>

namespace ns3
{

namespace
{

/// Receivers listen on this port plus the variant's index: DCTCP's receiver differs from others'.
constexpr uint16_t FIRST_TCP_PORT = 5000;

/// Half of ns-3's ephemeral ports; the rest may be in TIME-WAIT.
constexpr uint32_t MOST_OPEN_FLOWS = 8192;

const OrnAlias TCP_TRANSPORT_ALIAS("tcp", OrnTcpTransport::GetTypeId());

} // namespace

TypeId
OrnFindTcpVariant(const std::string& name)
{
    std::set<std::string> names;
    for (uint16_t i = 0; i < TypeId::GetRegisteredN(); ++i)
    {
        const TypeId type = TypeId::GetRegistered(i);
        // Some releases register Cubic under the wrong parent.
        if ((!type.IsChildOf(TcpCongestionOps::GetTypeId()) && type.GetName() != "ns3::TcpCubic") ||
            !type.HasConstructor())
        {
            continue;
        }
        std::string brief = boost::to_lower_copy(type.GetName());
        for (const std::string prefix : {"ns3::", "orn", "tcp"})
        {
            brief.erase(0, boost::starts_with(brief, prefix) ? prefix.size() : 0);
        }
        if (boost::iequals(name, brief) || boost::iequals(name, type.GetName()) ||
            boost::iequals("ns3::" + name, type.GetName()))
        {
            return type;
        }
        names.insert(brief);
    }
    throw OrnError("'", name, "' is not a TCP variant; there are ", boost::join(names, ", "));
}

NS_OBJECT_ENSURE_REGISTERED(OrnTcpTransport);

TypeId
OrnTcpTransport::GetTypeId()
{
    static TypeId tid = TypeId("ns3::OrnTcpTransport")
                            .SetParent<OrnFlowTransport>()
                            .SetGroupName("Orn")
                            .AddConstructor<OrnTcpTransport>();
    return tid;
}

void
OrnTcpTransport::SetVariants(const std::vector<std::string>& variants)
{
    m_variants.resize(1);
    for (size_t i = 1; i < variants.size(); ++i)
    {
        m_variants.push_back(OrnFindTcpVariant(variants[i]));
    }
}

void
OrnTcpTransport::SetSocketCallback(const SocketCallback& callback)
{
    m_onSocket = callback;
}

Ptr<Socket>
OrnTcpTransport::CreateSocket(uint32_t host, uint8_t variant) const
{
    return GetHost(host)->GetObject<TcpL4Protocol>()->CreateSocket(m_variants[variant]);
}

void
OrnTcpTransport::Prepare(uint32_t flow)
{
    const OrnFlow what = GetFlow(flow);
    if (!IsLocal(what.dst) || !m_listening.emplace(what.dst, what.tcp).second)
    {
        return;
    }
    const Ptr<Socket> socket = CreateSocket(what.dst, what.tcp);
    if (m_variants[what.tcp].GetName() == "ns3::TcpBbr")
    {
        // Once BBR paces slower than the delayed acknowledgement's timer, which is longer than a
        // round trip here, it measures that timer as the bandwidth and never recovers.
        socket->SetAttribute("DelAckCount", UintegerValue(1));
    }
    // Acknowledgements are urgent whatever their flow's size.
    const Address local = OrnAimSocket(*socket,
                                       Ipv4Address::GetAny(),
                                       FIRST_TCP_PORT + what.tcp,
                                       GetUrgentSize() != 0);
    if (socket->Bind(local) != 0 || socket->Listen() != 0)
    {
        throw OrnError("TCP port ", FIRST_TCP_PORT + what.tcp, " of host ", what.dst, " is in use");
    }
    socket->SetAcceptCallback(MakeNullCallback<bool, Ptr<Socket>, const Address&>(),
                              MakeCallback(&OrnTcpTransport::Accept, this));
}

void
OrnTcpTransport::Start(uint32_t flow)
{
    const OrnFlow what = GetFlow(flow);
    Host& host = m_hosts[what.src];
    if (host.open == MOST_OPEN_FLOWS)
    {
        NS_LOG_LOGIC("flow " << what.id << " waits for a port of host " << what.src);
        host.deferred.push_back(flow);
        return;
    }
    const Ptr<Socket> socket = CreateSocket(what.src, what.tcp);
    if (socket->Bind() != 0)
    {
        // Every port is in TIME-WAIT, which soon passes.
        Simulator::Schedule(MicroSeconds(100), &OrnTcpTransport::Start, this, flow);
        return;
    }
    ++host.open;
    m_senders[PeekPointer(socket)] = Sender{flow};
    const auto closed = MakeCallback(&OrnTcpTransport::SenderClosed, this);
    socket->SetConnectCallback(MakeCallback(&OrnTcpTransport::Connected, this), closed);
    socket->SetCloseCallbacks(closed, closed);
    socket->TraceConnectWithoutContext("Tx", MakeCallback(&OrnTcpTransport::OnSent, this));
    socket->TraceConnectWithoutContext("Rx", MakeCallback(&OrnTcpTransport::OnAcked, this));
    socket->TraceConnectWithoutContext("CongState",
                                       MakeBoundCallback(&OrnTcpTransport::OnState, this, flow));
    if (m_variants[what.tcp] == OrnReTcp::GetTypeId())
    {
        OrnReTcp::Install(socket, GetHost(what.dst));
    }
    if (!m_onSocket.IsNull())
    {
        m_onSocket(what, socket);
    }
    const Address remote = OrnAimSocket(*socket,
                                        GetAddress(what.dst),
                                        FIRST_TCP_PORT + what.tcp,
                                        what.bytes < GetUrgentSize());
    if (socket->Connect(remote) != 0)
    {
        throw OrnError("host ", what.src, " has no route to host ", what.dst);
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
OrnTcpTransport::OnState(OrnTcpTransport* self,
                         uint32_t flow,
                         TcpSocketState::TcpCongState_t /* old */,
                         TcpSocketState::TcpCongState_t state)
{
    if (state == TcpSocketState::CA_LOSS)
    {
        NS_LOG_LOGIC("flow " << self->GetFlow(flow).id << " times out");
        self->Count(flow, Event::TIMEOUT);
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
    if (!host.deferred.empty())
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
