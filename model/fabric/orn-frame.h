// SPDX-License-Identifier: GPL-2.0-only

#ifndef ORN_FRAME_H
#define ORN_FRAME_H

#include "ns3/mac48-address.h"
#include "ns3/orn-types.h"
#include "ns3/packet.h"

namespace ns3
{

/// A packet on its way between a device and the fabric.
struct OrnFrame
{
    Ptr<Packet> packet;
    uint64_t number; ///< its place among those of its source, class and stream
    OrnNodeId src;
    Mac48Address to;
    uint16_t protocol;
    uint8_t trafficClass;
    bool marked;         ///< one of its cells was marked
    bool lost;           ///< one of its cells was dropped: it only fills its place
    uint32_t stream{0};  ///< where sources keep their flows apart, its flow; else 0
    bool counted{false}; ///< it is lost, and another part has counted the drop
};

} // namespace ns3

#endif // ORN_FRAME_H
