// SPDX-License-Identifier: GPL-2.0-only

#ifndef ORN_RACKS_H
#define ORN_RACKS_H

#include "ns3/data-rate.h"
#include "ns3/net-device-container.h"
#include "ns3/node-container.h"

namespace ns3
{

/// Links of one kind that carry whole packets.
struct OrnHostLinks
{
    uint64_t bitsPerSecond{0}; ///< 0 if there are none
    int64_t delayPs{0};
    std::vector<uint64_t> sendRates{}; ///< by near end, which may have been slowed
};

/// The racks of a network, for the transports that need no IP stack and simulate its links.
class OrnRacks : public Object
{
  public:
    static TypeId GetTypeId();

    /// Give each host an OrnRackHost. Host k is behind device k / the size of a rack.
    static void Install(const NetDeviceContainer& devices,
                        const NodeContainer& hosts,
                        uint64_t bitsPerSecond,
                        int64_t delayPs,
                        uint32_t buffer);

    /// From now on throw OrnError if a host's own device sends, since that would share no link.
    void Claim();

    /// @return the links with their send rates
    OrnHostLinks GetLinks() const;

    NetDeviceContainer devices;
    NodeContainer hosts;
    uint32_t hostsPerNode{1};
    OrnHostLinks links; ///< without their send rates
    uint32_t buffer{0}; ///< the packets that can wait for a host at its node; 0 for any number

  private:
    void DoDispose() override;

    bool m_claimed{false};
};

/// Tells where a host is. It is aggregated to the host's node.
class OrnRackHost : public Object
{
  public:
    static TypeId GetTypeId();

    Ptr<OrnRacks> racks;
    uint32_t index{0};
    DataRate rate;

  private:
    void DoDispose() override;
};

/// What has befallen the packets that no device sees.
class OrnPortCounts : public Object
{
  public:
    static TypeId GetTypeId();

    /// @return the counts that are aggregated to a network's first node, which the first call makes
    static Ptr<OrnPortCounts> Of(const Ptr<Node>& node);

    uint64_t trimmed{0}; ///< packets of which a host has heard that they lost payload
    uint64_t dropped{0}; ///< packets, cells and headers that have vanished
};

} // namespace ns3

#endif // ORN_RACKS_H
