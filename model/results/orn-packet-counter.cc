// SPDX-License-Identifier: GPL-2.0-only

#include "orn-packet-counter.h"

#include "../fabric/orn-racks.h"
#include "../fabric/orn-receiver.h"
#include "../fabric/orn-sender.h"

#include "ns3/arp-cache.h"
#include "ns3/arp-l3-protocol.h"
#include "ns3/ipv4-interface.h"
#include "ns3/node-list.h"
#include "ns3/orn-net-device.h"
#include "ns3/orn-packet-switch.h"
#include "ns3/queue-disc.h"
#include "ns3/simulator.h"
#include "ns3/traffic-control-layer.h"

namespace ns3
{

void
OrnPacketCounter::Start()
{
    if (!m_started)
    {
        m_started = true;
        Simulator::ScheduleNow(&OrnPacketCounter::Connect, Ptr<OrnPacketCounter>(this));
    }
}

void
OrnPacketCounter::OnDrop(Ptr<const Packet> /* packet */)
{
    ++m_heard.dropped;
}

template <typename IpHeader, typename Protocol, typename Ip>
void
OrnPacketCounter::OnIpDrop(const IpHeader&,
                           Ptr<const Packet>,
                           typename Protocol::DropReason reason,
                           Ptr<Ip>,
                           uint32_t)
{
    // The missing fragment was counted where it was lost.
    m_heard.dropped += reason == Protocol::DROP_FRAGMENT_TIMEOUT ? 0 : 1;
}

template <typename IpHeader>
void
OrnPacketCounter::OnDeliver(const IpHeader& header, Ptr<const Packet>, uint32_t)
{
    m_heard.marked += header.GetEcn() == IpHeader::ECN_CE ? 1 : 0;
}

void
OrnPacketCounter::Connect()
{
    for (auto node = NodeList::Begin(); node != NodeList::End(); ++node)
    {
        ConnectNode(*node);
    }
}

/// The trace sources keep the counter alive, and are ignored where a class lacks them.
void
OrnPacketCounter::ConnectNode(const Ptr<Node>& node)
{
    using Self = OrnPacketCounter;
    const Ptr<Self> self(this);
    const auto listen = [&](const Ptr<Object>& object, const char* source, auto method) {
        if (object)
        {
            object->TraceConnectWithoutContext(source, MakeCallback(method, self));
        }
    };
    const auto packetSwitch = node->GetObject<OrnPacketSwitch>();
    listen(packetSwitch, "Drop", &Self::OnDrop);
    for (uint32_t i = 0; i < node->GetNDevices(); ++i)
    {
        if (const Ptr<NetDevice> device = node->GetDevice(i); !DynamicCast<OrnNetDevice>(device))
        {
            // A switch reports what its ports refuse.
            listen(packetSwitch ? nullptr : device, "MacTxDrop", &Self::OnDrop);
            listen(device, "PhyTxDrop", &Self::OnDrop);
            listen(device, "PhyRxDrop", &Self::OnDrop);
        }
    }
    listen(node->GetObject<TrafficControlLayer>(), "TcDrop", &Self::OnDrop);
    listen(node->GetObject<ArpL3Protocol>(), "Drop", &Self::OnDrop);
    const auto ipv4 = node->GetObject<Ipv4L3Protocol>();
    for (uint32_t i = 0; ipv4 && i < ipv4->GetNInterfaces(); ++i)
    {
        listen(ipv4->GetInterface(i)->GetArpCache(), "Drop", &Self::OnDrop);
    }
    listen(ipv4, "Drop", &Self::OnIpDrop<Ipv4Header, Ipv4L3Protocol, Ipv4>);
    listen(ipv4, "LocalDeliver", &Self::OnDeliver<Ipv4Header>);
    const auto ipv6 = node->GetObject<Ipv6L3Protocol>();
    listen(ipv6, "Drop", &Self::OnIpDrop<Ipv6Header, Ipv6L3Protocol, Ipv6>);
    listen(ipv6, "LocalDeliver", &Self::OnDeliver<Ipv6Header>);
}

/// Queue discs and the fabric's devices count for themselves.
OrnPacketCounts
OrnPacketCounter::GetCounts() const
{
    OrnPacketCounts counts = m_heard;
    for (auto node = NodeList::Begin(); node != NodeList::End(); ++node)
    {
        if (const auto ports = (*node)->GetObject<OrnPortCounts>())
        {
            counts.dropped += ports->dropped;
            counts.trimmed += ports->trimmed;
        }
        const auto layer = (*node)->GetObject<TrafficControlLayer>();
        for (uint32_t i = 0; i < (*node)->GetNDevices(); ++i)
        {
            const Ptr<NetDevice> device = (*node)->GetDevice(i);
            if (const auto own = DynamicCast<OrnNetDevice>(device); own && own->IsLinkUp())
            {
                counts.dropped += own->GetSender().GetDrops() + own->GetReceiver().GetDrops();
            }
            if (const auto disc = layer ? layer->GetRootQueueDiscOnDevice(device) : nullptr)
            {
                counts.dropped += disc->GetStats().nTotalDroppedPackets;
            }
        }
    }
    return counts;
}

} // namespace ns3
