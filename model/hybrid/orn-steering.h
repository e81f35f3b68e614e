// SPDX-License-Identifier: GPL-2.0-only

#ifndef ORN_STEERING_H
#define ORN_STEERING_H

#include "ns3/object.h"
#include "ns3/orn-types.h"
#include "ns3/packet.h"

namespace ns3
{

/**
 * @ingroup orn
 * Decides which network of a hybrid carries a packet. Each node has an object of its own. A new
 * policy is a subclass with a TypeId.
 */
class OrnSteering : public Object
{
  public:
    /// The ways that a packet can go.
    enum class Way : uint8_t
    {
        FABRIC,       ///< by the fabric's routing
        PACKETS,      ///< by the packet switch
        CIRCUIT_IF_UP ///< by the fabric if, when its turn comes, a circuit joins the two nodes
    };

    /// @return the object's TypeId
    static TypeId GetTypeId();

    /**
     * @param packet an IP packet, with its header and tags
     * @param src the node that is about to queue it
     * @param dst the node for which it is meant
     * @return its way
     */
    virtual Way Steer(const Packet& packet, OrnNodeId src, OrnNodeId dst) = 0;
};

/**
 * @ingroup orn
 * The circuit while it is up, else packets. It needs direct routing and slots of many packets.
 */
class OrnCircuitSteering : public OrnSteering
{
  public:
    /// @return the object's TypeId
    static TypeId GetTypeId();

    Way Steer(const Packet& packet, OrnNodeId src, OrnNodeId dst) override;
};

/**
 * @ingroup orn
 * Small flows take the packet switch and large ones the fabric. Only a sender knows its flow's
 * size, and marks a small one as urgent: by OrnFlowHelper::SetUrgentSize(), or by a socket's
 * low-delay type of service.
 */
class OrnSizeSteering : public OrnSteering
{
  public:
    /// @return the object's TypeId
    static TypeId GetTypeId();

    Way Steer(const Packet& packet, OrnNodeId src, OrnNodeId dst) override;
};

} // namespace ns3

#endif // ORN_STEERING_H
