// SPDX-License-Identifier: GPL-2.0-only

#ifndef ORN_PACKET_SWITCH_H
#define ORN_PACKET_SWITCH_H

#include "ns3/data-rate.h"
#include "ns3/net-device-container.h"
#include "ns3/node-container.h"
#include "ns3/nstime.h"
#include "ns3/traced-callback.h"

#include <memory>
#include <vector>

namespace ns3
{

class OrnDirectory;

/**
 * @ingroup orn
 * An ideal packet switch: store and forward, with a queue at each output and no other contention.
 * Nodes join it by ordinary point-to-point links, and their addresses may all be in one subnet. It
 * has a node of its own, with no IP stack, and forwards in constant time.
 */
class OrnPacketSwitch : public Object
{
  public:
    /// @return the object's TypeId
    static TypeId GetTypeId();

    OrnPacketSwitch();
    ~OrnPacketSwitch() override;

    /**
     * Join nodes to the switch, once. Throws OrnError if they lie on several MPI ranks.
     * @param nodes the nodes
     * @return a device for each
     */
    NetDeviceContainer Install(const NodeContainer& nodes);

    /// @return the switch to which a device leads; null if there is none
    static Ptr<OrnPacketSwitch> Get(Ptr<NetDevice> device);

    /// As OrnNetDevice::AddProxiedAddress(), for the node on a @p port.
    void AddProxiedAddress(const Address& address, uint32_t port);

  private:
    void DoDispose() override;
    bool Forward(Ptr<NetDevice> in, Ptr<const Packet> packet, uint16_t protocol, const Address&);

    DataRate m_rate;
    Time m_delay;
    uint16_t m_mtu{0};
    uint32_t m_buffer{0};
    uint32_t m_ecnThreshold{0};
    std::vector<Ptr<NetDevice>> m_ports;
    std::unique_ptr<OrnDirectory> m_directory;
    TracedCallback<Ptr<const Packet>> m_txTrace;
    TracedCallback<Ptr<const Packet>> m_dropTrace;
};

} // namespace ns3

#endif // ORN_PACKET_SWITCH_H
