// SPDX-License-Identifier: GPL-2.0-only

#ifndef ORN_TCP_SOCKET_H
#define ORN_TCP_SOCKET_H

#include "ns3/ipv4-end-point.h"
#include "ns3/tcp-socket-base.h"

#include <memory>

namespace ns3
{

/**
 * ns-3's TCP socket as the transport tcp needs it. It reports every timeout, and keeps ECN for
 * urgent packets. Two shortcuts, which change no packet, avoid ns-3's linear searches: that of the
 * window for each segment sent, and that of the host's connections for each segment received.
 */
class OrnTcpSocket : public TcpSocketBase
{
  public:
    /**
     * As TcpL4Protocol::CreateSocket().
     * @param host a node with an IPv4 stack
     * @param variant the congestion control
     * @param stock true to do nothing but report
     */
    static Ptr<OrnTcpSocket> Make(Ptr<Node> host, TypeId variant, bool stock);

    OrnTcpSocket() = default;
    OrnTcpSocket(const OrnTcpSocket& listener);
    OrnTcpSocket& operator=(const OrnTcpSocket&) = delete;
    ~OrnTcpSocket() override;

    /// Be told when the timer of a SYN or of data expires.
    void SetTimeoutCallback(Callback<void> callback);

    /// Be told of the segments in a long window that ns-3 searches despite the shortcut.
    void SetSearchCallback(Callback<void, uint32_t> callback);

    /// As OrnAimSocket(). Call it once.
    Address Aim(Ipv4Address host, uint16_t port, bool urgent);

    /// Bind to an ephemeral port. @return false if all are in use
    bool BindFreePort();

    int Connect(const Address& address) override;

    /// @return the connection's end point; null once it has closed
    Ipv4EndPoint* GetEndPoint() const;

    bool IsInTimeWait() const;

  private:
    Ptr<TcpSocketBase> Fork() override;
    void CompleteFork(Ptr<Packet> packet,
                      const TcpHeader& header,
                      const Address& from,
                      const Address& to) override;
    void SendEmptyPacket(uint8_t flags) override;
    void ReTxTimeout() override;
    void ReceivedAck(Ptr<Packet> packet, const TcpHeader& header) override;
    uint32_t AvailableWindow() const override;

    void MoveToDemux(bool active);
    bool IsInOrder() const;
    void SendInOrder();

    bool m_stock{false};
    bool m_holding{false}; ///< ns-3 is to send nothing, since SendInOrder() will
    std::unique_ptr<Ipv4EndPoint> m_ownEndPoint;
    Callback<void> m_onTimeout;
    Callback<void, uint32_t> m_onSearch;
};

} // namespace ns3

#endif // ORN_TCP_SOCKET_H
