// SPDX-License-Identifier: GPL-2.0-only

#ifndef ORN_NETWORK_HELPER_H
#define ORN_NETWORK_HELPER_H

#include "orn-hybrid-helper.h"

#include "ns3/net-device-container.h"
#include "ns3/node-container.h"
#include "ns3/object-factory.h"
#include "ns3/orn-circuit-channel.h"
#include "ns3/orn-packet-switch.h"

#include <optional>
#include <string>
#include <utility>

namespace ns3
{

/**
 * @ingroup orn
 * The links that carry whole packets: those of hosts, or those of a packet switch.
 */
struct OrnPacketLinks
{
    uint64_t bitsPerSecond{0}; ///< 0 if there are none
    int64_t delayPs{0};        ///< the propagation delay of each
};

/**
 * @ingroup orn
 * What OrnNetworkHelper has built.
 */
struct OrnNetwork
{
    NodeContainer hosts;               ///< what flows name: the racks' hosts, else the nodes
    uint32_t hostsPerNode{1};          ///< the size of a rack
    NetDeviceContainer devices;        ///< each node's on the fabric, else on the packet switch
    Ptr<OrnCircuitChannel> channel;    ///< the fabric; null for a packet network
    Ptr<OrnPacketSwitch> packetSwitch; ///< null for a fabric alone
    OrnPacketLinks hostLinks;          ///< from the hosts to their nodes
    OrnPacketLinks switchLinks;        ///< from the nodes to the packet switch
};

/**
 * @ingroup orn
 * Builds the networks of the program: a fabric, a packet switch or both, with racks if wanted, and
 * with IPv4 stacks whose TCP and queue discs suit the network. It changes the defaults of ns-3's
 * attributes for that, but none that the user has set, by Config::SetDefault() or a command line.
 */
class OrnNetworkHelper
{
  public:
    /// Put @p hostsPerNode hosts behind each node, on links of a @p rate and a @p delay.
    void SetRacks(uint32_t hostsPerNode, DataRate rate, Time delay);

    /// Put a packet switch beside the fabric. The arguments are OrnHybridHelper::SetSteering()'s.
    template <typename... Attributes>
    void SetHybrid(const std::string& steering, Attributes&&... attributes)
    {
        m_hybrid.SetSteering(steering, std::forward<Attributes>(attributes)...);
        m_steering = steering;
    }

    /// Set an attribute of the OrnPacketSwitch, alone or in a hybrid.
    void SetSwitchAttribute(const std::string& name, const AttributeValue& value);

    /// Limit the queues of racks, packet switch and hybrid, as OrnHybridHelper::SetQueues() does.
    void SetQueues(uint32_t buffer, uint32_t ecnThreshold = 0, uint32_t circuitBuffer = 0);

    /// Set the @p bytes of each socket buffer; at first four times what a busy path holds.
    void SetTcpBuffer(uint32_t bytes);

    /// Set TCP's minimum RTO; at first 5 ms, or 16 round trips of a busy path if that is more.
    void SetMinRto(Time minRto);

    /// Say whether nodes get stacks, and addresses in 10.0.0.0/8; at first true. For racks, see
    /// below.
    void SetIpv4StackInstall(bool enable);

    /**
     * Say whether racks and their hosts get stacks and devices; at first true. The transports cell
     * and ndp need neither: they simulate the hosts' links themselves.
     */
    void SetRackStackInstall(bool enable);

    /**
     * Complete a network around a fabric. Throws OrnError if the settings do not suit it, or if
     * stacks are wanted and a node has one already, or the addresses are taken.
     * @param devices all the devices of a fabric, as OrnHelper::Install() returned them
     */
    OrnNetwork Install(const NetDeviceContainer& devices) const;

    /// As Install(), but join the @p nodes by a packet switch instead of a fabric.
    OrnNetwork InstallPacketSwitch(const NodeContainer& nodes) const;

    /// Fit TCP's defaults to a @p network, for stacks that you then install yourself.
    void TuneTcp(const OrnNetwork& network) const;

  private:
    void InstallHosts(OrnNetwork& network) const;
    void InstallStacks(OrnNetwork& network) const;

    OrnHybridHelper m_hybrid;
    std::string m_steering; ///< empty unless there is to be a hybrid
    ObjectFactory m_switch{"ns3::OrnPacketSwitch"};
    uint32_t m_hostsPerNode{1};
    OrnPacketLinks m_hostLinks;
    uint32_t m_buffer{0};
    uint32_t m_ecnThreshold{0};
    std::optional<uint32_t> m_tcpBuffer;
    std::optional<int64_t> m_minRtoPs;
    bool m_withIp{true};
    bool m_racksWithIp{true};
};

} // namespace ns3

#endif // ORN_NETWORK_HELPER_H
