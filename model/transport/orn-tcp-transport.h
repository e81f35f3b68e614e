// SPDX-License-Identifier: GPL-2.0-only

#ifndef ORN_TCP_TRANSPORT_H
#define ORN_TCP_TRANSPORT_H

#include "orn-flow-packets.h"
#include "orn-flow-transport.h"
#include "orn-tcp-socket.h"

#include "ns3/tcp-header.h"

#include <deque>
#include <map>
#include <set>
#include <unordered_map>

namespace ns3
{

/// The transport tcp. A flow's sockets exist only from its start until it has closed.
class OrnTcpTransport : public OrnFlowTransport
{
  public:
    using SocketCallback = Callback<void, const OrnFlow&, Ptr<Socket>>;

    static TypeId GetTypeId();

    /// @param variants a workload's, which must be known, but for the first, which is empty
    void SetVariants(const std::vector<std::string>& variants);

    /// Leave DelAckCount as it is, even for BBR.
    void KeepDelayedAcks();

    /// Be told of each sender's socket before it connects.
    void SetSocketCallback(const SocketCallback& callback);

    void Prepare(uint32_t flow) override;
    void Start(uint32_t flow) override;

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
        uint32_t reordered{0}; ///< since the last read
    };

    struct Host
    {
        uint32_t open{0};
        bool outOfPorts{false};
        std::deque<uint32_t> deferred; ///< flows that wait for a port
    };

    Ptr<OrnTcpSocket> CreateSocket(uint32_t host, uint8_t variant) const;
    void RetryPorts(uint32_t index);
    void Write(Ptr<Socket> socket, uint32_t room);
    void Connected(Ptr<Socket> socket);
    void OnSent(Ptr<const Packet> packet, const TcpHeader& header, Ptr<const TcpSocketBase> socket);
    void OnAcked(Ptr<const Packet> packet,
                 const TcpHeader& header,
                 Ptr<const TcpSocketBase> socket);
    static void OnTimeout(OrnTcpTransport* self, uint32_t flow);
    void OnSearch(uint32_t segments);
    void SenderClosed(Ptr<Socket> socket);
    void Accept(Ptr<Socket> socket, const Address& from);
    void OnSegment(Ptr<const Packet> packet,
                   const TcpHeader& header,
                   Ptr<const TcpSocketBase> socket);
    void Read(Ptr<Socket> socket);
    void ReceiverClosed(Ptr<Socket> socket);

    bool m_stock{false};
    bool m_keepDelayedAcks{false};
    uint64_t m_searched{0};
    OrnSizeTagging m_sizeTags;
    SocketCallback m_onSocket;
    std::vector<TypeId> m_variants;
    std::set<std::pair<uint32_t, uint8_t>> m_listening;
    std::map<uint32_t, Host> m_hosts;
    std::unordered_map<const Socket*, Sender> m_senders;
    std::unordered_map<const Socket*, Receiver> m_receivers;
};

} // namespace ns3

#endif // ORN_TCP_TRANSPORT_H
