// SPDX-License-Identifier: GPL-2.0-only

#include "orn-test.h"

#include "ns3/internet-stack-helper.h"
#include "ns3/ipv4-address-generator.h"
#include "ns3/orn-flow-helper.h"
#include "ns3/orn-helper.h"
#include "ns3/orn-net-device.h"
#include "ns3/orn-network-helper.h"
#include "ns3/string.h"
#include "ns3/uinteger.h"

namespace ns3
{

namespace
{

OrnTestSuite g_networkSuite("orn-network");

NodeContainer
MakeFourNodes()
{
    NodeContainer nodes;
    nodes.Create(4);
    return nodes;
}

std::string
GetTcpSocketDefault(const std::string& name)
{
    TypeId::AttributeInformation attribute;
    TypeId::LookupByName("ns3::TcpSocket").LookupAttributeByName(name, &attribute);
    return attribute.initialValue->SerializeToString(attribute.checker);
}

ORN_TEST(g_networkSuite, NetworkKinds, "TCP crosses each kind of network, at its hosts' rate")
{
    for (const std::string kind : {"fabric", "packet", "hybrid"})
    {
        OrnNetworkHelper helper;
        helper.SetRacks(2, DataRate("1Gbps"), MicroSeconds(1));
        if (kind == "hybrid")
        {
            helper.SetHybrid("ns3::OrnSizeSteering");
        }
        const OrnNetwork network = kind == "packet"
                                       ? helper.InstallPacketSwitch(MakeFourNodes())
                                       : helper.Install(OrnHelper().Install(MakeFourNodes()));
        NS_TEST_EXPECT_MSG_EQ(network.hosts.GetN(), 8U, kind);
        NS_TEST_EXPECT_MSG_EQ(bool(network.channel), (kind != "packet"), kind);
        NS_TEST_EXPECT_MSG_EQ(bool(network.packetSwitch), (kind != "fabric"), kind);
        OrnWorkload workload;
        workload.hosts = 8;
        OrnFlow& flow = workload.flows.emplace_back();
        flow.src = 0;
        flow.dst = 7;
        flow.bytes = 146'000;
        OrnFlowHelper flows(workload);
        flows.Install(network.hosts);
        Simulator::Run();
        // 100 packets of 1,502 bytes at 1 Gb/s take 1.2 ms; the handshake and hops add a little.
        NS_TEST_EXPECT_MSG_EQ_TOL(flows.GetResults()[0].fctPs / 1e9, 1.25, 0.05, kind);
        Simulator::Destroy();
    }
}

ORN_TEST(g_networkSuite, NetworkKeepsDefaults, "tuning replaces its own defaults, not the user's")
{
    // This is ns-3's own value.
    Config::SetDefault("ns3::TcpSocket::SegmentSize", UintegerValue(536));
    OrnNetworkHelper helper;
    helper.SetIpv4StackInstall(false);
    helper.SetSwitchAttribute("DataRate", StringValue("80Gbps"));
    helper.SetSwitchAttribute("Delay", StringValue("10us"));
    const OrnNetwork network = helper.InstallPacketSwitch(MakeFourNodes());
    NS_TEST_EXPECT_MSG_EQ(bool(network.hosts.Get(0)->GetObject<Ipv4>()), false, "no stack");
    helper.TuneTcp(network);
    // Four times a round trip of four links, each with 100,000 bytes in flight and a packet.
    NS_TEST_EXPECT_MSG_EQ_TOL(std::stod(GetTcpSocketDefault("SndBufSize")), 16 * 101'500, 1, "");
    helper.SetTcpBuffer(50'000);
    helper.TuneTcp(network);
    NS_TEST_EXPECT_MSG_EQ(GetTcpSocketDefault("SndBufSize"), "50000", "tuned again");
    NS_TEST_EXPECT_MSG_EQ(GetTcpSocketDefault("SegmentSize"), "536", "the user's");
    OrnHelper::SetTcpDefaults();
    NS_TEST_EXPECT_MSG_EQ(GetTcpSocketDefault("SegmentSize"), "1460", "replaced on request");
}

ORN_TEST(g_networkSuite, PresetKeepsDefaults, "a preset yields to the user's defaults")
{
    Config::SetDefault("ns3::OrnCircuitChannel::CellSize", UintegerValue(128));
    Config::SetDefault("ns3::OrnEbsSchedule::Order", UintegerValue(2));
    OrnHelper orn;
    orn.SetPreset("shoal");
    const auto channel = OrnHelper::GetChannel(orn.Install(MakeFourNodes()));
    NS_TEST_EXPECT_MSG_EQ(channel->GetPayloadSize(), 120U, "the user's cell, Shoal's header");
    NS_TEST_EXPECT_MSG_EQ(channel->GetRouting()->GetSchedule().GetPeriod(), 2U, "h (n - 1)");
}

ORN_TEST(g_networkSuite, NetworkWithoutIp, "two helpers' cell or NDP flows share a host's link")
{
    for (const std::string transport : {"cell", "ndp"})
    {
        for (const bool stacks : {false, true})
        {
            OrnNetworkHelper helper;
            helper.SetRacks(2, DataRate("1Gbps"), MicroSeconds(1));
            helper.SetRackStackInstall(stacks);
            const OrnNetwork network = helper.Install(OrnHelper().Install(MakeFourNodes()));
            OrnWorkload workload;
            workload.flows.push_back({0, 0, 7, 500'000});
            OrnFlowHelper first(workload);
            workload.flows[0].src = 3;
            OrnFlowHelper second(workload);
            for (OrnFlowHelper* flows : {&first, &second})
            {
                flows->SetTransport(transport);
                flows->Install(network.hosts);
            }
            Simulator::Run();
            const int64_t lastPs =
                std::max(first.GetResults()[0].fctPs, second.GetResults()[0].fctPs);
            // A megabyte takes 8 ms at 1 Gb/s. Under NDP it is 720 packets of 28 cells of 52 B,
            // and each of the 40 in the first windows may be trimmed and need another pull.
            const int64_t packetPs = 28 * 52 * 8000;
            const int64_t leastPs = transport == "ndp" ? 718 * packetPs : 8'000'000'000;
            NS_TEST_EXPECT_MSG_GT(lastPs, leastPs, transport);
            NS_TEST_EXPECT_MSG_LT(lastPs, leastPs + 42 * packetPs, transport);
            if (transport == "ndp")
            {
                const auto device = DynamicCast<OrnNetDevice>(network.devices.Get(0));
                ORN_EXPECT_ERROR(device->SendTransfer(OrnNodeId(1), 1, 0), "cannot share");
            }
            Simulator::Destroy();
            Ipv4AddressGenerator::Reset();
        }
    }
}

ORN_TEST(g_networkSuite, NetworkRefusals, "what cannot be built is refused")
{
    OrnNetworkHelper helper;
    ORN_EXPECT_ERROR(helper.SetRacks(0, DataRate("1Gbps"), Time(0)), "a rack needs a host");
    ORN_EXPECT_ERROR(helper.Install({}), "not on a fabric");
    ORN_EXPECT_ERROR(helper.TuneTcp({}), "no devices");
    const NodeContainer nodes = MakeFourNodes();
    InternetStackHelper().Install(nodes);
    ORN_EXPECT_ERROR(helper.InstallPacketSwitch(nodes), "has an IP stack");
    helper.InstallPacketSwitch(MakeFourNodes());
    ORN_EXPECT_ERROR(helper.InstallPacketSwitch(MakeFourNodes()), "10.0.0.0/8 is taken");
    helper.SetHybrid("ns3::OrnSizeSteering");
    ORN_EXPECT_ERROR(helper.InstallPacketSwitch(MakeFourNodes()), "needs a fabric");
}

} // namespace

} // namespace ns3
