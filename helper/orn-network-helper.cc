// SPDX-License-Identifier: GPL-2.0-only

#include "orn-network-helper.h"

#include "../model/base/orn-log.h"
#include "../model/fabric/orn-racks.h"
#include "../model/fabric/orn-sender.h"
#include "../model/hybrid/orn-marking-queue-disc.h"
#include "orn-defaults.h"
#include "orn-helper.h"
#include "orn-rack-helper.h"

#include "ns3/internet-stack-helper.h"
#include "ns3/ipv4-address-helper.h"
#include "ns3/ipv4-static-routing-helper.h"
#include "ns3/node-list.h"
#include "ns3/orn-error.h"
#include "ns3/orn-net-device.h"
#include "ns3/queue-size.h"
#include "ns3/string.h"
#include "ns3/uinteger.h"

namespace ns3
{

namespace
{

/// Set the defaults of the queue discs that are made next. @param buffer packets; 0 for no limit
void
SuggestQueueDiscs(uint32_t buffer)
{
    // Fair queueing alone: CoDel would take the wait for a slow schedule's circuit for congestion.
    OrnSuggestDefault("ns3::FqCoDelQueueDisc::Target", StringValue("1000s"));
    OrnSuggestDefault(
        "ns3::FqCoDelQueueDisc::MaxSize",
        QueueSizeValue(QueueSize(QueueSizeUnit::PACKETS, buffer != 0 ? buffer : INT32_MAX)));
    OrnSuggestDefault("ns3::FqCoDelQueueDisc::DropBatchSize", UintegerValue(1));
}

/// Have a device's queue disc mark by its length, unless the user has chosen marks by time.
void
MarkInQueueDisc(Ptr<NetDevice> device, uint32_t threshold)
{
    if (threshold != 0 && !OrnIsDefaultChosen("ns3::FqCoDelQueueDisc::CeThreshold"))
    {
        OrnInstallMarkingQueueDisc(device, threshold);
    }
}

void
InstallIpv4Stacks(const NetDeviceContainer& devices)
{
    // Not Ipv4AddressGenerator::IsAddressAllocated(), which some releases answer the wrong way.
    for (auto node = NodeList::Begin(); node != NodeList::End(); ++node)
    {
        if (const auto ip = (*node)->GetObject<Ipv4>();
            ip && ip->GetInterfaceForAddress("10.0.0.1") >= 0)
        {
            throw OrnError(
                "10.0.0.0/8 is taken; call SetIpv4StackInstall(false) and choose addresses");
        }
    }
    InternetStackHelper internet;
    internet.SetIpv6StackInstall(false);
    internet.SetRoutingHelper(Ipv4StaticRoutingHelper());
    for (auto device = devices.Begin(); device != devices.End(); ++device)
    {
        const Ptr<Node> node = (*device)->GetNode();
        if (node->GetObject<Ipv4>())
        {
            throw OrnError("node ",
                           node->GetId(),
                           " has an IP stack; call SetIpv4StackInstall(false)");
        }
        internet.Install(node);
    }
    Ipv4AddressHelper("10.0.0.0", "255.0.0.0").Assign(devices);
}

OrnPacketLinks
GetSwitchLinks(const OrnPacketSwitch& packetSwitch)
{
    DataRateValue rate;
    TimeValue delay;
    packetSwitch.GetAttribute("DataRate", rate);
    packetSwitch.GetAttribute("Delay", delay);
    return {rate.Get().GetBitRate(), delay.Get().GetPicoSeconds()};
}

} // namespace

void
OrnNetworkHelper::SetRacks(uint32_t hostsPerNode, DataRate rate, Time delay)
{
    if (hostsPerNode == 0 || rate.GetBitRate() == 0 || delay.IsStrictlyNegative())
    {
        throw OrnError("a rack needs a host, a rate above 0 and a delay that is not negative");
    }
    m_hostsPerNode = hostsPerNode;
    m_hostLinks = {rate.GetBitRate(), delay.GetPicoSeconds()};
}

void
OrnNetworkHelper::SetSwitchAttribute(const std::string& name, const AttributeValue& value)
{
    m_switch.Set(name, value);
    m_hybrid.SetSwitchAttribute(name, value);
}

void
OrnNetworkHelper::SetQueues(uint32_t buffer, uint32_t ecnThreshold, uint32_t circuitBuffer)
{
    m_buffer = buffer;
    m_ecnThreshold = ecnThreshold;
    m_hybrid.SetQueues(buffer, ecnThreshold, circuitBuffer);
    for (const auto& [name, packets] :
         {std::pair("Buffer", buffer), std::pair("EcnThreshold", ecnThreshold)})
    {
        if (packets != 0)
        {
            SetSwitchAttribute(name, UintegerValue(packets));
        }
    }
}

void
OrnNetworkHelper::SetTcpBuffer(uint32_t bytes)
{
    m_tcpBuffer = bytes;
}

void
OrnNetworkHelper::SetMinRto(Time minRto)
{
    m_minRtoPs = minRto.GetPicoSeconds();
}

void
OrnNetworkHelper::SetIpv4StackInstall(bool enable)
{
    m_withIp = enable;
}

void
OrnNetworkHelper::SetRackStackInstall(bool enable)
{
    m_racksWithIp = enable;
}

OrnNetwork
OrnNetworkHelper::Install(const NetDeviceContainer& devices) const
{
    NS_LOG_FUNCTION(this << devices.GetN() << m_steering);
    OrnNetwork network;
    network.devices = devices;
    network.channel = OrnHelper::GetChannel(devices);
    if (!m_steering.empty())
    {
        network.packetSwitch = m_hybrid.Install(devices);
    }
    InstallHosts(network);
    return network;
}

OrnNetwork
OrnNetworkHelper::InstallPacketSwitch(const NodeContainer& nodes) const
{
    NS_LOG_FUNCTION(this << nodes.GetN());
    if (!m_steering.empty())
    {
        throw OrnError("a hybrid network needs a fabric");
    }
    OrnNetwork network;
    network.packetSwitch = m_switch.Create<OrnPacketSwitch>();
    network.devices = network.packetSwitch->Install(nodes);
    InstallHosts(network);
    return network;
}

void
OrnNetworkHelper::InstallHosts(OrnNetwork& network) const
{
    network.hostsPerNode = m_hostsPerNode;
    network.hostLinks = m_hostLinks;
    if (network.packetSwitch)
    {
        network.switchLinks = GetSwitchLinks(*network.packetSwitch);
    }
    for (auto device = network.devices.Begin(); device != network.devices.End(); ++device)
    {
        network.hosts.Add((*device)->GetNode());
    }
    const bool racks = m_hostLinks.bitsPerSecond != 0;
    if (racks ? m_racksWithIp : m_withIp)
    {
        InstallStacks(network);
    }
    else if (racks)
    {
        const NodeContainer nodes = std::exchange(network.hosts, {});
        for (auto node = nodes.Begin(); node != nodes.End(); ++node)
        {
            network.hosts.Create(m_hostsPerNode, (*node)->GetSystemId());
        }
    }
    if (racks)
    {
        OrnRacks::Install(network.devices,
                          network.hosts,
                          m_hostLinks.bitsPerSecond,
                          m_hostLinks.delayPs,
                          m_buffer);
    }
}

void
OrnNetworkHelper::InstallStacks(OrnNetwork& network) const
{
    const bool racks = m_hostLinks.bitsPerSecond != 0;
    TuneTcp(network);
    // A host does not drop its own packets, but a rack's router may.
    SuggestQueueDiscs(racks ? m_buffer : 0);
    InstallIpv4Stacks(network.devices);
    for (auto device = network.devices.Begin(); device != network.devices.End(); ++device)
    {
        MarkInQueueDisc(*device, m_ecnThreshold);
        if (const auto own = DynamicCast<OrnNetDevice>(*device))
        {
            own->GetSender().SetFlowQueues(racks ? m_buffer : 0, m_ecnThreshold);
        }
    }
    if (racks)
    {
        SuggestQueueDiscs(0);
        OrnRackHelper helper;
        helper.SetHostLink(DataRate(m_hostLinks.bitsPerSecond), PicoSeconds(m_hostLinks.delayPs));
        helper.SetQueues(m_buffer, m_ecnThreshold);
        network.hosts = helper.Install(network.devices, m_hostsPerNode);
        for (auto host = network.hosts.Begin(); host != network.hosts.End(); ++host)
        {
            MarkInQueueDisc((*host)->GetObject<Ipv4>()->GetNetDevice(1), m_ecnThreshold);
        }
    }
}

} // namespace ns3
