// SPDX-License-Identifier: GPL-2.0-only

#ifndef ORN_TCP_FLOWS_H
#define ORN_TCP_FLOWS_H

#include "orn-flow-ledger.h"

#include "ns3/tcp-header.h"
#include "ns3/tcp-socket-base.h"

#include <deque>
#include <map>
#include <set>
#include <unordered_map>

namespace ns3
{

/// \return the congestion control of a name such as cubic, newreno or ns3::TcpBbr; or throws
TypeId OrnFindTcpVariant(const std::string& name);

/// Carries flows over TCP. A flow's sockets exist only from its start until it has closed.
class OrnTcpFlows
{
  public:
    /// Every variant of the ledger's workload but the first, which is empty, must be known.
    explicit OrnTcpFlows(OrnFlowLedger& ledger);

    /// Make sure that a flow's destination listens for it.
    void Listen(uint32_t flow);

    /// Begin a flow, in its source's context.
    void Start(uint32_t flow);

  private:
    struct Sender
    {
        uint32_t flow;
        uint64_t written{0};
        SequenceNumber32 highest{0};
        uint64_t rttSamples{0};
        double rttSumPs{0};
        SequenceNumber32 timedEnd{0}; ///< the end of the segment that is being timed
        int64_t timedPs{-1};          ///< when it was sent; -1 if none is
    };

    struct Receiver
    {
        uint32_t flow{UINT32_MAX}; ///< not known until the stream's first byte is read
        SequenceNumber32 highest{0};
        uint32_t reordered{0};
    };

    struct Host
    {
        uint32_t open{0};
        std::deque<uint32_t> deferred; ///< flows that wait for a port
    };

    Ptr<Socket> CreateSocket(uint32_t host, uint8_t variant) const;
    void Write(Ptr<Socket> socket, uint32_t room);
    void Connected(Ptr<Socket> socket);
    void OnSent(Ptr<const Packet> packet, const TcpHeader& header, Ptr<const TcpSocketBase> socket);
    void OnAcked(Ptr<const Packet> packet,
                 const TcpHeader& header,
                 Ptr<const TcpSocketBase> socket);
    void SenderClosed(Ptr<Socket> socket);
    void Accept(Ptr<Socket> socket, const Address& from);
    void OnSegment(Ptr<const Packet> packet,
                   const TcpHeader& header,
                   Ptr<const TcpSocketBase> socket);
    void Read(Ptr<Socket> socket);
    void ReceiverClosed(Ptr<Socket> socket);

    OrnFlowLedger& m_ledger;
    std::vector<TypeId> m_variants;
    std::set<std::pair<uint32_t, uint8_t>> m_listening;
    std::map<uint32_t, Host> m_hosts;
    std::unordered_map<const Socket*, Sender> m_senders;
    std::unordered_map<const Socket*, Receiver> m_receivers;
};

} // namespace ns3

#endif // ORN_TCP_FLOWS_H
