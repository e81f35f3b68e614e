// SPDX-License-Identifier: GPL-2.0-only

#ifndef ORN_HYBRID_HELPER_H
#define ORN_HYBRID_HELPER_H

#include "ns3/net-device-container.h"
#include "ns3/object-factory.h"
#include "ns3/orn-packet-switch.h"

#include <string>
#include <utility>

namespace ns3
{

/**
 * @ingroup orn
 * Puts a packet switch beside a fabric. Each node keeps its one device and address; the device
 * queues IP packets by destination, and a policy says which network they take.
 */
class OrnHybridHelper
{
  public:
    OrnHybridHelper();

    /// Choose an OrnSteering by its TypeId's name and attributes; at first ns3::OrnCircuitSteering.
    template <typename... Attributes>
    void SetSteering(const std::string& type, Attributes&&... attributes)
    {
        m_steering = ObjectFactory(type, std::forward<Attributes>(attributes)...);
    }

    /// Set an attribute of the OrnPacketSwitch.
    void SetSwitchAttribute(const std::string& name, const AttributeValue& value);

    /**
     * Limit each of a node's queues, in packets. At first all three are 0, which is no limit.
     * @param buffer what it holds
     * @param ecnThreshold a packet that finds so many is marked
     * @param circuitBuffer if more, what it holds from its circuit's announcement to its end
     */
    void SetQueues(uint32_t buffer, uint32_t ecnThreshold = 0, uint32_t circuitBuffer = 0);

    /**
     * Throws OrnError if the fabric has an urgent class, spans ranks, or does not suit the policy.
     * @param devices all the devices of a fabric, as OrnHelper::Install() returned them
     * @return the switch
     */
    Ptr<OrnPacketSwitch> Install(const NetDeviceContainer& devices) const;

  private:
    ObjectFactory m_steering;
    ObjectFactory m_switch;
    uint32_t m_buffer{0};
    uint32_t m_ecnThreshold{0};
    uint32_t m_circuitBuffer{0};
};

} // namespace ns3

#endif // ORN_HYBRID_HELPER_H
