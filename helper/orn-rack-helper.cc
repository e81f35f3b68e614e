// SPDX-License-Identifier: GPL-2.0-only

#include "orn-rack-helper.h"

#include "../model/base/orn-log.h"
#include "../model/hybrid/orn-access-link.h"
#include "../model/hybrid/orn-marking-queue-disc.h"

#include "ns3/internet-stack-helper.h"
#include "ns3/ipv4-static-routing-helper.h"
#include "ns3/orn-circuit-channel.h"
#include "ns3/orn-error.h"
#include "ns3/orn-net-device.h"
#include "ns3/orn-packet-switch.h"
#include "ns3/traffic-control-helper.h"

namespace ns3
{

namespace
{

/// Ipv4AddressHelper would compare each subnet with all the others. @return the new interface
uint32_t
AddLinkAddress(const Ptr<NetDevice>& device, Ipv4Address address)
{
    const auto ip = device->GetNode()->GetObject<Ipv4>();
    const uint32_t interface = ip->AddInterface(device);
    ip->AddAddress(interface, Ipv4InterfaceAddress(address, Ipv4Mask("/30")));
    ip->SetUp(interface);
    return interface;
}

Ptr<Ipv4StaticRouting>
GetStaticRoutes(const Ptr<Node>& node)
{
    const auto ip = node->GetObject<Ipv4>();
    return ip ? Ipv4StaticRoutingHelper().GetStaticRouting(ip) : nullptr;
}

} // namespace

void
OrnRackHelper::SetHostLink(DataRate rate, Time delay)
{
    m_rate = rate;
    m_delayPs = delay.GetPicoSeconds();
}

void
OrnRackHelper::SetQueues(uint32_t buffer, uint32_t ecnThreshold)
{
    m_buffer = buffer;
    m_ecnThreshold = ecnThreshold;
}

void
OrnRackHelper::SetBase(Ipv4Address base)
{
    m_next = base.Get() & ~3U;
}

NodeContainer
OrnRackHelper::Install(const NetDeviceContainer& devices, uint32_t hostsPerNode)
{
    NS_LOG_FUNCTION(this << devices.GetN() << hostsPerNode);
    if (hostsPerNode == 0 || uint64_t{hostsPerNode} * devices.GetN() > (UINT32_MAX - m_next) / 4)
    {
        throw OrnError("a rack needs at least one host, and each host four addresses");
    }
    InternetStackHelper internet;
    internet.SetIpv6StackInstall(false);
    internet.SetRoutingHelper(Ipv4StaticRoutingHelper());
    TrafficControlHelper queueDiscs = TrafficControlHelper::Default();
    NodeContainer hosts;
    for (uint32_t rack = 0; rack < devices.GetN(); ++rack)
    {
        const Ptr<NetDevice> uplink = devices.Get(rack);
        const Ptr<Node> node = uplink->GetNode();
        const auto fabric = DynamicCast<OrnNetDevice>(uplink);
        const auto packetSwitch = OrnPacketSwitch::Get(uplink);
        const auto routes = GetStaticRoutes(node);
        const int32_t out = routes ? node->GetObject<Ipv4>()->GetInterfaceForDevice(uplink) : -1;
        if (out < 0 || (!fabric && !packetSwitch))
        {
            throw OrnError("rack ",
                           rack,
                           " needs a device on a fabric or a packet switch, with an IPv4 address "
                           "and static routing");
        }
        // With no gateway: the network knows behind which node each host is.
        routes->SetDefaultRoute(Ipv4Address::GetZero(), out);
        const OrnAccessLink link{
            m_rate,
            PicoSeconds(m_delayPs),
            uplink->GetMtu(),
            m_buffer,
            m_ecnThreshold,
            fabric && DynamicCast<OrnCircuitChannel>(fabric->GetChannel())->HasUrgentClass()};
        for (uint32_t i = 0; i < hostsPerNode; ++i, m_next += 4)
        {
            const auto host = CreateObject<Node>(node->GetSystemId());
            hosts.Add(host);
            internet.Install(host);
            const auto [own, port] = link.Install(host, node);
            const Ipv4Address gateway(m_next + 1);
            const Ipv4Address address(m_next + 2);
            AddLinkAddress(port, gateway);
            GetStaticRoutes(host)->SetDefaultRoute(gateway, AddLinkAddress(own, address));
            queueDiscs.Install(own);
            if (link.urgentFirst)
            {
                OrnInstallPriorityQueueDisc(own, 0);
            }
            for (const Ipv4Address& each : {gateway, address})
            {
                fabric ? fabric->AddProxiedAddress(each)
                       : packetSwitch->AddProxiedAddress(each, rack);
            }
        }
    }
    return hosts;
}

} // namespace ns3
