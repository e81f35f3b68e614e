// SPDX-License-Identifier: GPL-2.0-only

#ifndef ORN_TCP_DEMUX_H
#define ORN_TCP_DEMUX_H

#include "orn-tcp-socket.h"

#include "ns3/ip-l4-protocol.h"

#include <unordered_map>

namespace ns3
{

/**
 * Stands between a host's IPv4 and its TCP, and finds an OrnTcpSocket's connection in a hash table.
 * All else goes on to TCP, which searches a list.
 */
class OrnTcpDemux : public IpL4Protocol
{
  public:
    /// @return a host's demux, which is put in place if it has none
    static Ptr<OrnTcpDemux> Get(Ptr<Node> host);

    /// Keep a connected socket until it has closed. An @p active one has its port to itself.
    void Add(Ptr<OrnTcpSocket> socket, bool active);

    /**
     * Ports are taken in turn, so one in TIME-WAIT has had 16,383 connections after it, and is
     * free. @return true if an active socket has the port
     */
    bool IsPortInUse(uint16_t port) const;

    /// @return how many sockets are kept, of which some may have closed
    size_t GetSize() const;

    int GetProtocolNumber() const override;
    RxStatus Receive(Ptr<Packet> packet,
                     const Ipv4Header& header,
                     Ptr<Ipv4Interface> interface) override;
    RxStatus Receive(Ptr<Packet> packet,
                     const Ipv6Header& header,
                     Ptr<Ipv6Interface> interface) override;
    using IpL4Protocol::ReceiveIcmp;
    void ReceiveIcmp(Ipv4Address icmpSource,
                     uint8_t ttl,
                     uint8_t type,
                     uint8_t code,
                     uint32_t info,
                     Ipv4Address source,
                     Ipv4Address destination,
                     const uint8_t payload[8]) override;
    void SetDownTarget(DownTargetCallback callback) override;
    void SetDownTarget6(DownTargetCallback6 callback) override;
    DownTargetCallback GetDownTarget() const override;
    DownTargetCallback6 GetDownTarget6() const override;

  private:
    Ptr<OrnTcpSocket> FindOpen(uint64_t key) const;

    Ptr<IpL4Protocol> m_tcp;
    std::unordered_map<uint64_t, Ptr<OrnTcpSocket>> m_sockets;
    size_t m_sweepAt{0}; ///< the size at which closed sockets are next let go
};

} // namespace ns3

#endif // ORN_TCP_DEMUX_H
