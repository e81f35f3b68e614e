// SPDX-License-Identifier: GPL-2.0-only

#include "../helper/orn-ideal-time.h"
#include "orn-test-hosts.h"

#include "ns3/orn-network-helper.h"
#include "ns3/string.h"
#include "ns3/uinteger.h"

#include <algorithm>
#include <deque>

namespace ns3
{

namespace
{

OrnTestSuite g_tcpSuite("orn-tcp");

OrnWorkload
MakeTcpFlows(uint32_t count, uint64_t bytes, int64_t gapPs)
{
    OrnWorkload workload;
    for (uint32_t flow = 0; flow < count; ++flow)
    {
        workload.flows.push_back({flow, 0, 1, bytes, flow * gapPs});
    }
    return workload;
}

ORN_TEST(g_tcpSuite, TcpBesideOwnSockets, "a user's sockets and two helpers' share their hosts")
{
    OrnHelper::SetTcpDefaults();
    const OrnTestHosts net(OrnHelper(), 4);
    OrnFlowHelper there(MakeTcpFlows(5, 20'000, 0));
    OrnFlowHelper back(MakeTcpFlows(5, 20'000, 0));
    there.Install(net.nodes);
    back.Install(NodeContainer(net.nodes.Get(1), net.nodes.Get(0)));
    std::deque<OrnCheckedStream> streams;
    streams.emplace_back(net.nodes.Get(0), net.nodes.Get(1), 50'000);
    streams.emplace_back(net.nodes.Get(1), net.nodes.Get(0), 50'000);
    Simulator::Run();
    NS_TEST_EXPECT_MSG_EQ(streams[0].IsIntact() && streams[1].IsIntact(), true, "the user's");
    for (const OrnFlowHelper* flows : {&there, &back})
    {
        for (const OrnFlowResult& result : flows->GetResults())
        {
            NS_TEST_EXPECT_MSG_EQ(result.bytesDelivered, 20'000U, "the helpers'");
        }
    }
}

ORN_TEST(g_tcpSuite, TcpOwnVariants, "the corrected variants serve a user's own sockets")
{
    for (const char* variant : {"ns3::OrnTcpCubic", "ns3::OrnTcpDctcp", "ns3::OrnTcpBbr"})
    {
        OrnHelper::SetTcpDefaults();
        Config::SetDefault("ns3::TcpL4Protocol::SocketType", StringValue(variant));
        const OrnTestHosts net(OrnHelper(), 4);
        const OrnCheckedStream stream(net.nodes.Get(0), net.nodes.Get(1), 11 * 1460);
        // Before ns-3's BBR would send the eleventh segment, at 1 ms / 2.89 / 10.
        Simulator::Stop(MicroSeconds(30));
        Simulator::Run();
        NS_TEST_EXPECT_MSG_EQ(stream.IsIntact(), true, variant);
        Simulator::Destroy();
    }
}

ORN_TEST(g_tcpSuite, TcpReusesPorts, "no flow waits for TIME-WAIT to pass")
{
    OrnHelper::SetTcpDefaults(1 << 16, Seconds(1));
    OrnHelper orn;
    orn.SetChannelAttribute("CellSize", UintegerValue(256));
    const OrnTestHosts net(orn, 4);
    // TIME-WAIT lasts 250 ms, and the ports come round in 82 ms.
    OrnFlowHelper flows(MakeTcpFlows(16'500, 100, 5'000'000));
    const std::vector<OrnFlowResult> results = OrnRunFlows(flows, net.nodes);
    const auto quick = std::count_if(results.begin(), results.end(), [](const auto& result) {
        return result.fctPs > 0 && result.fctPs < 5'000'000;
    });
    NS_TEST_EXPECT_MSG_EQ(quick, 16'500, "each ends before the next starts");
}

ORN_TEST(g_tcpSuite, IdealCountsFibres, "an ideal time counts both ends' fibres, in any topology")
{
    const NetDeviceContainer devices = OrnHelper().Install(NodeContainer(4));
    devices.Get(0)->SetAttribute("Delay", StringValue("1us"));
    devices.Get(1)->SetAttribute("Delay", StringValue("20us"));
    const OrnWorkload workload = MakeTcpFlows(1, 1, 0);
    const NodeContainer nodes(devices.Get(0)->GetNode(), devices.Get(1)->GetNode());
    // A cell takes 5.12 ns.
    NS_TEST_EXPECT_MSG_EQ(OrnIdealTimes(nodes, workload)[0], 21'005'120, "a lone fabric");
    OrnNetworkHelper helper;
    helper.SetRacks(1, DataRate("1Gbps"), MicroSeconds(3));
    const OrnNetwork network = helper.Install(devices);
    // A byte takes 8 ns.
    NS_TEST_EXPECT_MSG_EQ(OrnIdealTimes(network, workload)[0], 27'008'000, "a known network");
    NS_TEST_EXPECT_MSG_EQ(OrnIdealTimes(network.hosts, workload)[0], 27'008'000, "by search");
}

} // namespace

} // namespace ns3
