// SPDX-License-Identifier: GPL-2.0-only

#ifndef ORN_UDP_TRANSPORT_H
#define ORN_UDP_TRANSPORT_H

#include "orn-flow-packets.h"
#include "orn-flow-transport.h"

#include "ns3/data-rate.h"

#include <array>
#include <deque>
#include <map>
#include <unordered_map>

namespace ns3
{

/**
 * The transport udp: datagrams, at a fixed rate or as fast as the device takes them. For the
 * latter a host keeps a few datagrams in its queue disc, and adds more as its devices take them.
 * Where its devices keep flows apart, each flow keeps its own few in the device.
 */
class OrnUdpTransport : public OrnFlowTransport
{
  public:
    static TypeId GetTypeId();

    void Prepare(uint32_t flow) override;
    void Start(uint32_t flow) override;

  private:
    /// A host's flows of one class that are not paced. Urgent ones do not wait for the others.
    struct Lane
    {
        std::deque<OrnFlowTag> turns; ///< the next datagram of each
        uint32_t queued{0};
        bool refilling{false};
        bool overflowed{false}; ///< a datagram has been dropped since refilling began
    };

    struct Host
    {
        Ptr<Socket> socket;
        uint32_t datagram{0}; ///< the most bytes in one
        bool apart{true};     ///< all its devices keep flows apart
        std::array<Lane, 2> lanes;
    };

    bool IsUrgent(uint32_t flow) const;
    uint32_t GetFirstId() const;
    bool ReadOwnTag(const Packet& packet, OrnFlowTag& tag) const;
    Host& Open(uint32_t host);
    bool SendNext(Host& host, OrnFlowTag& next);
    void Pace(OrnFlowTag next);
    void Refill(uint32_t index, bool urgent);
    static void Taken(OrnUdpTransport* self, uint32_t index, Ptr<const Packet> packet);
    static void Dropped(OrnUdpTransport* self, uint32_t index, Ptr<const Packet> packet);
    void Replace(uint32_t index, uint32_t flow, const Time& delay);
    void SendMore(uint32_t flow, uint32_t datagrams);
    void Read(Ptr<Socket> socket);

    DataRate m_rate;
    OrnSizeTagging m_sizeTags;
    std::map<uint32_t, Host> m_hosts;
    std::unordered_map<uint32_t, OrnFlowTag> m_apart; ///< by flow on such a host, its next datagram
    std::unordered_map<uint32_t, uint64_t> m_highest; ///< by open flow, the last offset seen
};

} // namespace ns3

#endif // ORN_UDP_TRANSPORT_H
