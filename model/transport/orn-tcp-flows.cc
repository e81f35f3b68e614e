// SPDX-License-Identifier: GPL-2.0-only

#include "orn-tcp-flows.h"

#include "ns3/node.h"
#include "ns3/orn-error.h"
#include "ns3/simulator.h"
#include "ns3/tcp-congestion-ops.h"
#include "ns3/tcp-l4-protocol.h"
#include "ns3/uinteger.h"

#include <boost/algorithm/string/case_conv.hpp>
#include <boost/algorithm/string/join.hpp>
#include <boost/algorithm/string/predicate.hpp>

namespace ns3
{

namespace
{

/// Receivers listen on this port plus the variant's index: DCTCP's receiver differs from others'.
constexpr uint16_t FIRST_TCP_PORT = 5000;

/// Half of ns-3's ephemeral ports; the rest may be in TIME-WAIT.
constexpr uint32_t MOST_OPEN_FLOWS = 8192;

void
CountTimeout(OrnFlowResult* result,
             TcpSocketState::TcpCongState_t /* old */,
             TcpSocketState::TcpCongState_t state)
{
    result->timeouts += state == TcpSocketState::CA_LOSS ? 1 : 0;
}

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

OrnTcpFlows::OrnTcpFlows(OrnFlowLedger& ledger)
    : m_ledger(ledger),
      m_variants(1)
{
    for (size_t i = 1; i < ledger.workload.tcpVariants.size(); ++i)
    {
        m_variants.push_back(OrnFindTcpVariant(ledger.workload.tcpVariants[i]));
    }
}

Ptr<Socket>
OrnTcpFlows::CreateSocket(uint32_t host, uint8_t variant) const
{
    return m_ledger.hosts.Get(host)->GetObject<TcpL4Protocol>()->CreateSocket(m_variants[variant]);
}

void
OrnTcpFlows::Listen(uint32_t flow)
{
    const OrnFlow& what = m_ledger.workload.flows[flow];
    if (!m_listening.emplace(what.dst, what.tcp).second)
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
    const Address local = OrnFlowLedger::Aim(*socket,
                                             Ipv4Address::GetAny(),
                                             FIRST_TCP_PORT + what.tcp,
                                             m_ledger.urgentBytes != 0);
    if (socket->Bind(local) != 0 || socket->Listen() != 0)
    {
        throw OrnError("TCP port ", FIRST_TCP_PORT + what.tcp, " of host ", what.dst, " is in use");
    }
    socket->SetAcceptCallback(MakeNullCallback<bool, Ptr<Socket>, const Address&>(),
                              MakeCallback(&OrnTcpFlows::Accept, this));
}

void
OrnTcpFlows::Start(uint32_t flow)
{
    const OrnFlow& what = m_ledger.workload.flows[flow];
    Host& host = m_hosts[what.src];
    if (host.open == MOST_OPEN_FLOWS)
    {
        host.deferred.push_back(flow);
        return;
    }
    const Ptr<Socket> socket = CreateSocket(what.src, what.tcp);
    if (socket->Bind() != 0)
    {
        // Every port is in TIME-WAIT, which soon passes.
        Simulator::Schedule(MicroSeconds(100), &OrnTcpFlows::Start, this, flow);
        return;
    }
    ++host.open;
    m_senders[PeekPointer(socket)] = Sender{flow};
    const auto closed = MakeCallback(&OrnTcpFlows::SenderClosed, this);
    socket->SetConnectCallback(MakeCallback(&OrnTcpFlows::Connected, this), closed);
    socket->SetCloseCallbacks(closed, closed);
    socket->TraceConnectWithoutContext("Tx", MakeCallback(&OrnTcpFlows::OnSent, this));
    socket->TraceConnectWithoutContext("Rx", MakeCallback(&OrnTcpFlows::OnAcked, this));
    socket->TraceConnectWithoutContext("CongState",
                                       MakeBoundCallback(&CountTimeout, &m_ledger.results[flow]));
    m_ledger.onSocket(what, socket, m_variants[what.tcp]);
    const Address remote = OrnFlowLedger::Aim(*socket,
                                              m_ledger.addresses[what.dst],
                                              FIRST_TCP_PORT + what.tcp,
                                              m_ledger.IsUrgent(flow));
    if (socket->Connect(remote) != 0)
    {
        throw OrnError("host ", what.src, " has no route to host ", what.dst);
    }
}

void
OrnTcpFlows::Connected(Ptr<Socket> socket)
{
    socket->SetSendCallback(MakeCallback(&OrnTcpFlows::Write, this));
    Write(socket, socket->GetTxAvailable());
}

void
OrnTcpFlows::Write(Ptr<Socket> socket, uint32_t /* room */)
{
    const auto found = m_senders.find(PeekPointer(socket));
    if (found == m_senders.end())
    {
        return;
    }
    Sender& sender = found->second;
    const uint64_t bytes = m_ledger.workload.flows[sender.flow].bytes;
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
OrnTcpFlows::OnSent(Ptr<const Packet> packet,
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
        ++m_ledger.results[sender.flow].retransmissions;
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
OrnTcpFlows::OnAcked(Ptr<const Packet> /* packet */,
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
    m_ledger.results[sender.flow].meanRttPs =
        std::llround(sender.rttSumPs / static_cast<double>(++sender.rttSamples));
}

void
OrnTcpFlows::SenderClosed(Ptr<Socket> socket)
{
    const auto closed = m_senders.extract(PeekPointer(socket));
    if (!closed)
    {
        return;
    }
    Host& host = m_hosts[m_ledger.workload.flows[closed.mapped().flow].src];
    --host.open;
    if (!host.deferred.empty())
    {
        Simulator::ScheduleNow(&OrnTcpFlows::Start, this, host.deferred.front());
        host.deferred.pop_front();
    }
}

void
OrnTcpFlows::Accept(Ptr<Socket> socket, const Address& /* from */)
{
    m_receivers[PeekPointer(socket)] = {};
    const auto closed = MakeCallback(&OrnTcpFlows::ReceiverClosed, this);
    socket->SetCloseCallbacks(closed, closed);
    socket->SetRecvCallback(MakeCallback(&OrnTcpFlows::Read, this));
    socket->TraceConnectWithoutContext("Rx", MakeCallback(&OrnTcpFlows::OnSegment, this));
}

void
OrnTcpFlows::OnSegment(Ptr<const Packet> packet,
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
OrnTcpFlows::Read(Ptr<Socket> socket)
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
            m_ledger.results[receiver.flow].reordered = receiver.reordered;
            m_ledger.Deliver(receiver.flow, data->GetSize());
        }
    }
}

void
OrnTcpFlows::ReceiverClosed(Ptr<Socket> socket)
{
    Read(socket);
    if (m_receivers.erase(PeekPointer(socket)) != 0)
    {
        socket->Close();
    }
}

} // namespace ns3
