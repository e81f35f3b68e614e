// SPDX-License-Identifier: GPL-2.0-only

#include "orn-tcp-socket.h"

#include "orn-flow-packets.h"
#include "orn-tcp-demux.h"

#include "ns3/node.h"
#include "ns3/object-factory.h"
#include "ns3/rtt-estimator.h"
#include "ns3/tcp-congestion-ops.h"
#include "ns3/tcp-header.h"
#include "ns3/tcp-l4-protocol.h"
#include "ns3/tcp-recovery-ops.h"
#include "ns3/tcp-tx-buffer.h"

#include <utility>

namespace ns3
{

namespace
{

constexpr uint32_t EPHEMERAL_PORTS = 16384;

/// Searching a window of more segments costs more than all else that is done for one.
constexpr uint32_t LONG_WINDOW_SEGMENTS = 2000;

/// With more sockets on a host, even adding one to TcpL4Protocol's list is slow.
constexpr size_t MOST_LISTED_SOCKETS = 1024;

template <typename Part>
Ptr<Part>
MakeSocketPart(TypeId type)
{
    ObjectFactory factory;
    factory.SetTypeId(type);
    return factory.Create<Part>();
}

// ns-3 sets ECT only on a socket without a type of service, so that is added to each packet.
void
MakeSegmentUrgent(Ptr<const Packet> segment, const TcpHeader&, Ptr<const TcpSocketBase>)
{
    const Ptr<Packet> packet = ConstCast<Packet>(segment);
    SocketIpTosTag tos;
    tos.SetTos(ORN_URGENT_TOS | (packet->PeekPacketTag(tos) ? tos.GetTos() : 0));
    packet->ReplacePacketTag(tos);
    SocketPriorityTag priority;
    priority.SetPriority(Socket::IpTos2Priority(ORN_URGENT_TOS));
    packet->ReplacePacketTag(priority);
}

} // namespace

Ptr<OrnTcpSocket>
OrnTcpSocket::Make(Ptr<Node> host, TypeId variant, bool stock)
{
    const auto tcp = host->GetObject<TcpL4Protocol>();
    TypeIdValue estimator;
    TypeIdValue recovery;
    tcp->GetAttribute("RttEstimatorType", estimator);
    tcp->GetAttribute("RecoveryType", recovery);
    auto socket = CreateObject<OrnTcpSocket>();
    socket->m_stock = stock;
    socket->SetNode(host);
    socket->SetTcp(tcp);
    socket->SetRtt(MakeSocketPart<RttEstimator>(estimator.Get()));
    socket->SetCongestionControlAlgorithm(MakeSocketPart<TcpCongestionOps>(variant));
    socket->SetRecoveryAlgorithm(MakeSocketPart<TcpRecoveryOps>(recovery.Get()));
    if (!stock)
    {
        socket->m_pacingTimer.SetFunction(&OrnTcpSocket::SendInOrder, PeekPointer(socket));
    }
    return socket;
}

OrnTcpSocket::OrnTcpSocket(const OrnTcpSocket& listener)
    : TcpSocketBase(listener),
      m_stock(listener.m_stock)
{
}

OrnTcpSocket::~OrnTcpSocket()
{
    if (m_ownEndPoint)
    {
        m_endPoint = nullptr;
    }
}

void
OrnTcpSocket::SetTimeoutCallback(Callback<void> callback)
{
    m_onTimeout = callback;
}

void
OrnTcpSocket::SetSearchCallback(Callback<void, uint32_t> callback)
{
    m_onSearch = callback;
}

Address
OrnTcpSocket::Aim(Ipv4Address host, uint16_t port, bool urgent)
{
    if (urgent && !m_stock)
    {
        // A listener's connections inherit this.
        m_txTrace.ConnectWithoutContext(MakeCallback(&MakeSegmentUrgent));
    }
    return OrnAimSocket(*this, host, port, urgent && m_stock);
}

// ns-3 still counts the ports off, so that queue discs hash a connection as they otherwise would.
bool
OrnTcpSocket::BindFreePort()
{
    if (m_stock)
    {
        return Bind() == 0;
    }
    const Ptr<OrnTcpDemux> demux = OrnTcpDemux::Get(m_node);
    for (uint32_t tries = 0; tries < EPHEMERAL_PORTS; ++tries)
    {
        m_endPoint = m_tcp->Allocate();
        if (m_endPoint == nullptr)
        {
            return false;
        }
        if (!demux->IsPortInUse(m_endPoint->GetLocalPort()))
        {
            m_tcp->AddSocket(this);
            return SetupCallback() == 0;
        }
        m_tcp->DeAllocate(std::exchange(m_endPoint, nullptr));
    }
    return false;
}

int
OrnTcpSocket::Connect(const Address& address)
{
    const int status = TcpSocketBase::Connect(address);
    MoveToDemux(true);
    return status;
}

Ipv4EndPoint*
OrnTcpSocket::GetEndPoint() const
{
    return m_endPoint;
}

bool
OrnTcpSocket::IsInTimeWait() const
{
    return m_state == TIME_WAIT;
}

Ptr<TcpSocketBase>
OrnTcpSocket::Fork()
{
    return CopyObject<OrnTcpSocket>(this);
}

void
OrnTcpSocket::CompleteFork(Ptr<Packet> packet,
                           const TcpHeader& header,
                           const Address& from,
                           const Address& to)
{
    TcpSocketBase::CompleteFork(packet, header, from, to);
    MoveToDemux(false);
}

// To close, ns-3 asks its own demux to delete the end point, which ignores one that it lacks.
void
OrnTcpSocket::MoveToDemux(bool active)
{
    if (m_stock || m_endPoint == nullptr || m_ownEndPoint)
    {
        return;
    }
    m_ownEndPoint =
        std::make_unique<Ipv4EndPoint>(m_endPoint->GetLocalAddress(), m_endPoint->GetLocalPort());
    m_ownEndPoint->SetPeer(m_endPoint->GetPeerAddress(), m_endPoint->GetPeerPort());
    m_ownEndPoint->BindToNetDevice(m_endPoint->GetBoundNetDevice());
    m_ownEndPoint->SetRxCallback(MakeCallback(&OrnTcpSocket::ForwardUp, this));
    m_endPoint->SetDestroyCallback(MakeNullCallback<void>());
    m_tcp->DeAllocate(std::exchange(m_endPoint, m_ownEndPoint.get()));
    const Ptr<OrnTcpDemux> demux = OrnTcpDemux::Get(m_node);
    demux->Add(this, active);
    if (demux->GetSize() > MOST_LISTED_SOCKETS)
    {
        m_tcp->RemoveSocket(this);
    }
}

void
OrnTcpSocket::SendEmptyPacket(uint8_t flags)
{
    if (m_state == SYN_SENT && (flags & TcpHeader::SYN) != 0 && !m_onTimeout.IsNull())
    {
        m_onTimeout();
    }
    TcpSocketBase::SendEmptyPacket(flags);
}

void
OrnTcpSocket::ReTxTimeout()
{
    if (m_txBuffer->Size() != 0 && !m_onTimeout.IsNull())
    {
        m_onTimeout();
    }
    TcpSocketBase::ReTxTimeout();
}

void
OrnTcpSocket::ReceivedAck(Ptr<Packet> packet, const TcpHeader& header)
{
    m_holding = !m_stock && IsInOrder();
    TcpSocketBase::ReceivedAck(packet, header);
    if (std::exchange(m_holding, false))
    {
        SendInOrder();
    }
    else if (const uint32_t segments = UnAckDataCount() / m_tcb->m_segmentSize;
             segments > LONG_WINDOW_SEGMENTS && m_state == ESTABLISHED && !m_onSearch.IsNull())
    {
        m_onSearch(segments);
    }
}

uint32_t
OrnTcpSocket::AvailableWindow() const
{
    return m_holding ? 0 : TcpSocketBase::AvailableWindow();
}

/// @return true if data is under way, none is missing, and only window and pacing hold back the
/// rest
bool
OrnTcpSocket::IsInOrder() const
{
    const TcpSocketState::TcpCongState_t state = m_tcb->m_congState;
    return m_state == ESTABLISHED && m_noDelay &&
           (state == TcpSocketState::CA_OPEN || state == TcpSocketState::CA_CWR) &&
           m_txBuffer->GetLost() == 0 && m_txBuffer->GetSacked() == 0 &&
           m_txBuffer->GetRetransmitsCount() == 0 && UnAckDataCount() != 0 &&
           m_tcb->m_nextTxSequence == m_tcb->m_highTxMark;
}

// With nothing to send again, the next segment is known without a search.
void
OrnTcpSocket::SendInOrder()
{
    // Pacing that has yet to begin, after the first window, is left to ns-3.
    while (IsInOrder() && IsPacingEnabled() == m_tcb->m_pacing)
    {
        const SequenceNumber32 next = m_tcb->m_nextTxSequence;
        const uint32_t size = std::min(m_txBuffer->SizeFromSequence(next), m_tcb->m_segmentSize);
        if (AvailableWindow() < size || size == 0 ||
            (IsPacingEnabled() && !m_pacingTimer.IsExpired()))
        {
            return;
        }
        m_tcb->m_nextTxSequence += SendDataPacket(next, size, m_connected);
    }
    SendPendingData(m_connected);
}

} // namespace ns3
