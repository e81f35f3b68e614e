// SPDX-License-Identifier: GPL-2.0-only

#include "orn-steering.h"

#include "ns3/socket.h"

#include <array>

namespace ns3
{

NS_OBJECT_ENSURE_REGISTERED(OrnSteering);
NS_OBJECT_ENSURE_REGISTERED(OrnCircuitSteering);
NS_OBJECT_ENSURE_REGISTERED(OrnSizeSteering);

TypeId
OrnSteering::GetTypeId()
{
    static TypeId tid = TypeId("ns3::OrnSteering").SetParent<Object>().SetGroupName("Orn");
    return tid;
}

TypeId
OrnCircuitSteering::GetTypeId()
{
    static TypeId tid = TypeId("ns3::OrnCircuitSteering")
                            .SetParent<OrnSteering>()
                            .SetGroupName("Orn")
                            .AddConstructor<OrnCircuitSteering>();
    return tid;
}

OrnSteering::Way
OrnCircuitSteering::Steer(const Packet& /* packet */, OrnNodeId /* src */, OrnNodeId /* dst */)
{
    return Way::CIRCUIT_IF_UP;
}

TypeId
OrnSizeSteering::GetTypeId()
{
    static TypeId tid = TypeId("ns3::OrnSizeSteering")
                            .SetParent<OrnSteering>()
                            .SetGroupName("Orn")
                            .AddConstructor<OrnSizeSteering>();
    return tid;
}

OrnSteering::Way
OrnSizeSteering::Steer(const Packet& packet, OrnNodeId /* src */, OrnNodeId /* dst */)
{
    // From the header, since a queue disc has taken the priority tag off.
    std::array<uint8_t, 2> head{};
    packet.CopyData(head.data(), head.size());
    const auto tos =
        static_cast<uint8_t>(head[0] >> 4 == 4 ? head[1] : head[0] << 4 | head[1] >> 4);
    return Socket::IpTos2Priority(tos) >= Socket::NS3_PRIO_INTERACTIVE_BULK ? Way::PACKETS
                                                                            : Way::FABRIC;
}

} // namespace ns3
