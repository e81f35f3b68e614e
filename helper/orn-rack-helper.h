// SPDX-License-Identifier: GPL-2.0-only

#ifndef ORN_RACK_HELPER_H
#define ORN_RACK_HELPER_H

#include "ns3/data-rate.h"
#include "ns3/ipv4-address.h"
#include "ns3/net-device-container.h"
#include "ns3/node-container.h"
#include "ns3/nstime.h"

namespace ns3
{

/**
 * @ingroup orn
 * Makes each node of a fabric or of a packet switch the IPv4 router of a rack of hosts, which it
 * creates with their links, stacks, addresses and routes, in linear time. If the fabric has an
 * urgent class, its packets go first on the hosts' links too.
 */
class OrnRackHelper
{
  public:
    /// Set the @p rate and @p delay of each host's link; at first 100 Gb/s and 500 ns.
    void SetHostLink(DataRate rate, Time delay);

    /**
     * Limit the queue from a node to each of its hosts. At first both are 0, which is no limit.
     * @param buffer the packets that it holds
     * @param ecnThreshold a packet that finds so many is marked
     */
    void SetQueues(uint32_t buffer, uint32_t ecnThreshold = 0);

    /// Give each link a /30 from an address on; at first 100.64.0.0. Install() moves it along.
    void SetBase(Ipv4Address base);

    /**
     * Hosts take their node's MTU and MPI rank. Throws OrnError if a node is not ready.
     * @param devices as OrnHelper or OrnPacketSwitch installed them, each with an IPv4 address
     * @param hostsPerNode the size of a rack
     * @return the hosts; host k is in rack k / hostsPerNode
     */
    NodeContainer Install(const NetDeviceContainer& devices, uint32_t hostsPerNode);

  private:
    DataRate m_rate{"100Gbps"};
    int64_t m_delayPs{500'000};
    uint32_t m_buffer{0};
    uint32_t m_ecnThreshold{0};
    uint32_t m_next{Ipv4Address("100.64.0.0").Get()};
};

} // namespace ns3

#endif // ORN_RACK_HELPER_H
