// SPDX-License-Identifier: GPL-2.0-only

#ifndef ORN_ACCESS_LINK_H
#define ORN_ACCESS_LINK_H

#include "ns3/data-rate.h"
#include "ns3/node.h"
#include "ns3/nstime.h"
#include "ns3/point-to-point-net-device.h"

namespace ns3
{

/// A point-to-point link from a node to a switch.
struct OrnAccessLink
{
    /// @return the node's device, which leaves queueing to a queue disc, and the switch's
    std::pair<Ptr<PointToPointNetDevice>, Ptr<PointToPointNetDevice>> Install(
        Ptr<Node> node,
        Ptr<Node> packetSwitch) const;

    DataRate rate;
    Time delay;
    uint16_t mtu;
    uint32_t buffer;       ///< the packets that the switch's port holds; 0 for no limit
    uint32_t ecnThreshold; ///< a packet that finds so many there is marked; 0 for none
    bool urgentFirst{
        false}; ///< urgent packets go ahead there, and the two limits hold for each class
};

/// @return the node at the other end of a point-to-point device's link; null for other devices
Ptr<Node> OrnGetLinkPeer(Ptr<NetDevice> device);

} // namespace ns3

#endif // ORN_ACCESS_LINK_H
