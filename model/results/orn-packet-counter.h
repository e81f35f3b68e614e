// SPDX-License-Identifier: GPL-2.0-only

#ifndef ORN_PACKET_COUNTER_H
#define ORN_PACKET_COUNTER_H

#include "ns3/ipv4-l3-protocol.h"
#include "ns3/ipv6-l3-protocol.h"

namespace ns3
{

/// What has befallen the packets at this process's nodes.
struct OrnPacketCounts
{
    uint64_t dropped{0}; ///< by a device, a queue disc, a switch or IP
    uint64_t marked{0};  ///< those that reached their destinations with Congestion Experienced
    uint64_t trimmed{0}; ///< under NDP, those that lost payload at a full queue
};

/// Counts the drops and marks on all nodes of the simulation.
class OrnPacketCounter : public SimpleRefCount<OrnPacketCounter>
{
  public:
    /// Begin to listen when the simulation starts. Further calls do nothing.
    void Start();

    OrnPacketCounts GetCounts() const;

  private:
    void Connect();
    void ConnectNode(const Ptr<Node>& node);
    void OnDrop(Ptr<const Packet> packet);

    template <typename IpHeader, typename Protocol, typename Ip>
    void OnIpDrop(const IpHeader&,
                  Ptr<const Packet>,
                  typename Protocol::DropReason reason,
                  Ptr<Ip>,
                  uint32_t);

    template <typename IpHeader>
    void OnDeliver(const IpHeader& header, Ptr<const Packet>, uint32_t);

    bool m_started{false};
    OrnPacketCounts m_heard;
};

} // namespace ns3

#endif // ORN_PACKET_COUNTER_H
