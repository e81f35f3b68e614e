// SPDX-License-Identifier: GPL-2.0-only

#include "orn-ndp-network.h"

#include "../../fabric/orn-sender.h"
#include "../../hybrid/orn-access-link.h"

#include "ns3/node.h"
#include "ns3/orn-error.h"
#include "ns3/orn-net-device.h"
#include "ns3/orn-packet-switch.h"
#include "ns3/orn-type-names.h"

namespace ns3
{

namespace
{

/// @return a node's device on a fabric, else on a packet switch, else null
Ptr<NetDevice>
FindNdpDevice(const Ptr<Node>& node)
{
    Ptr<NetDevice> onFabric;
    Ptr<NetDevice> onSwitch;
    for (uint32_t i = node->GetNDevices(); i-- > 0;)
    {
        const Ptr<NetDevice> device = node->GetDevice(i);
        onFabric = DynamicCast<OrnNetDevice>(device) ? device : onFabric;
        onSwitch = OrnPacketSwitch::Get(device) ? device : onSwitch;
    }
    if (onFabric && onSwitch)
    {
        throw OrnError("the ndp transport runs on a fabric or on a packet switch, not on a hybrid "
                       "network, whose steering is for IP packets");
    }
    return onFabric ? onFabric : onSwitch;
}

void
RefuseSwitchedPacket(Ptr<const Packet> /* packet */)
{
    throw OrnError("a packet switch that carries NDP flows can carry no others");
}

uint64_t
GetDeviceRate(const ObjectBase& object)
{
    DataRateValue rate;
    object.GetAttribute("DataRate", rate);
    return rate.Get().GetBitRate();
}

void
CheckPlanForNdp(const OrnPlan& plan)
{
    const auto refuse = [](bool set, const auto&... what) {
        if (set)
        {
            throw OrnError(what..., " does not go with NDP, which has its own queues and control");
        }
    };
    const std::string control = OrnGetAlias(plan.flowControl.GetTypeId());
    refuse(control != "none", control, " flow control");
    refuse(plan.ranked, "the order of service ", OrnGetAlias(plan.queueOrder.GetTypeId()));
    refuse(plan.strict, "strict timing");
    refuse(plan.nodeBuffer != 0 || plan.queueBuffer != 0, "a limit on the fabric's buffers");
}

} // namespace

TypeId
OrnNdpNetwork::GetTypeId()
{
    static TypeId tid = TypeId("ns3::OrnNdpNetwork").SetParent<Object>().SetGroupName("Orn");
    return tid;
}

Ptr<OrnNdpNetwork>
OrnNdpNetwork::Of(const Ptr<Node>& host, const Settings& settings)
{
    const auto inRack = host->GetObject<OrnRackHost>();
    const Ptr<NetDevice> device =
        FindNdpDevice(inRack ? inRack->racks->devices.Get(0)->GetNode() : host);
    if (!device)
    {
        return nullptr;
    }
    Ptr<Object> owner = OrnPacketSwitch::Get(device);
    owner = owner ? owner : Ptr<Object>(device->GetChannel());
    const Ptr<OrnRacks> racks = inRack ? inRack->racks : nullptr;
    Ptr<OrnNdpNetwork> network = owner->GetObject<OrnNdpNetwork>();
    if (!network)
    {
        network = CreateObject<OrnNdpNetwork>();
        network->m_settings = settings;
        network->m_racks = racks;
        network->Join(device);
        owner->AggregateObject(network);
    }
    const Settings& shared = network->m_settings;
    if (std::tie(shared.queuePackets, shared.headerBytes, shared.relayFirst) !=
        std::tie(settings.queuePackets, settings.headerBytes, settings.relayFirst))
    {
        throw OrnError("all NDP flows of a network need the same Queue, HeaderSize and RelayFirst");
    }
    return network;
}

/// Take over the network of a device.
void
OrnNdpNetwork::Join(const Ptr<NetDevice>& device)
{
    if (const auto onFabric = DynamicCast<OrnNetDevice>(device))
    {
        m_fabric = &onFabric->GetSender().GetFabric();
        m_fabric->Lend(*this);
        for (const Ptr<OrnNetDevice>& each : m_fabric->GetDevices())
        {
            m_devices.Add(each);
        }
    }
    else
    {
        OrnPacketSwitch::Get(device)->TraceConnectWithoutContext(
            "Tx",
            MakeCallback(&RefuseSwitchedPacket));
        const Ptr<Node> center = OrnGetLinkPeer(device);
        for (uint32_t port = 0; port < center->GetNDevices(); ++port)
        {
            const Ptr<Channel> link = center->GetDevice(port)->GetChannel();
            m_devices.Add(link->GetDevice(link->GetDevice(0)->GetNode() == center ? 1 : 0));
        }
    }
    if (m_racks)
    {
        m_racks->Claim();
    }
    for (uint32_t i = 0; i < (m_racks ? m_racks->hosts.GetN() : m_devices.GetN()); ++i)
    {
        m_places[(m_racks ? m_racks->hosts.Get(i) : m_devices.Get(i)->GetNode())->GetId()] = i;
    }
    m_counts = OrnPortCounts::Of(m_devices.Get(0)->GetNode());
}

void
OrnNdpNetwork::DoDispose()
{
    m_racks = nullptr;
    m_devices = {};
    m_counts = nullptr;
    Object::DoDispose();
}

std::optional<uint32_t>
OrnNdpNetwork::Find(const Ptr<Node>& host) const
{
    const auto found = m_places.find(host->GetId());
    return found == m_places.end() ? std::nullopt : std::optional(found->second);
}

void
OrnNdpNetwork::Start()
{
    OrnPortLayout layout;
    layout.fabric = m_fabric;
    layout.nodes = m_devices.GetN();
    layout.mtu = m_devices.Get(0)->GetMtu();
    layout.headerBytes = m_settings.headerBytes;
    layout.queuePackets = m_settings.queuePackets;
    if (m_fabric != nullptr)
    {
        CheckPlanForNdp(m_fabric->GetEngine(0).GetPlan());
    }
    else
    {
        const Ptr<OrnPacketSwitch> center = OrnPacketSwitch::Get(m_devices.Get(0));
        TimeValue delay;
        center->GetAttribute("Delay", delay);
        layout.switchLinks = {GetDeviceRate(*center), delay.Get().GetPicoSeconds()};
        for (auto device = m_devices.Begin(); device != m_devices.End(); ++device)
        {
            layout.switchLinks.sendRates.push_back(GetDeviceRate(**device));
        }
    }
    if (m_racks)
    {
        layout.hostsPerNode = m_racks->hostsPerNode;
        layout.hostLinks = m_racks->GetLinks();
    }
    else if (m_fabric == nullptr)
    {
        // Hosts on a switch are one rack.
        std::swap(layout.hostLinks, layout.switchLinks);
        std::swap(layout.nodes, layout.hostsPerNode);
    }
    m_ndp = std::make_unique<OrnNdp>(layout, m_events, *m_counts);
    if (m_fabric != nullptr && m_fabric->GetRouting()->GetTraits().rotorLb)
    {
        m_rotorLb =
            std::make_unique<OrnHostRotorLb>(m_ndp->GetNetwork(), m_events, m_settings.relayFirst);
    }
}

void
OrnNdpNetwork::Add(const OrnHostFlow& flow, bool urgent, uint32_t window, int64_t timeoutPs)
{
    if (!m_ndp)
    {
        Start();
    }
    m_rotorLb && !urgent ? m_rotorLb->Add(flow) : m_ndp->Add(flow, urgent, window, timeoutPs);
}

uint64_t
OrnNdpNetwork::CountCells() const
{
    return (m_ndp ? m_ndp->GetNetwork().CountCells() : 0) +
           (m_rotorLb ? m_rotorLb->CountCells() : 0);
}

uint64_t
OrnNdpNetwork::CountQueued(size_t engine, OrnNodeId node, OrnMatching link) const
{
    if (!m_ndp)
    {
        return 0;
    }
    const OrnCircuits& circuits = *m_ndp->GetNetwork().GetCircuits(engine);
    const OrnPlan& plan = circuits.plan;
    const OrnNodeId peer = plan.schedule.GetPeer(node, link);
    // Relayed packets wait for any circuit to their rack, and are shown at the first.
    bool first = m_rotorLb && engine == 0 && plan.circuits[link] == link;
    for (uint32_t other = 0; first && other < link; ++other)
    {
        first = plan.circuits[other] != other ||
                plan.schedule.GetPeer(node, OrnMatching(other)) != peer;
    }
    return circuits.GetLength(node, link) + (first ? m_rotorLb->CountHeld(node, peer) : 0);
}

} // namespace ns3
