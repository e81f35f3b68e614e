// SPDX-License-Identifier: GPL-2.0-only

// A fabric as a script meets it: the helper, the device, and ns-3's own applications and tools.

#include "../model/fabric/orn-resequencer.h"
#include "orn-test-hosts.h"

#include "ns3/boolean.h"
#include "ns3/bulk-send-helper.h"
#include "ns3/config-store.h"
#include "ns3/error-model.h"
#include "ns3/flow-monitor-helper.h"
#include "ns3/global-value.h"
#include "ns3/ipv4-global-routing-helper.h"
#include "ns3/ipv6-address-helper.h"
#include "ns3/on-off-helper.h"
#include "ns3/orn-net-device.h"
#include "ns3/packet-sink-helper.h"
#include "ns3/packet-sink.h"
#include "ns3/packet-socket-address.h"
#include "ns3/packet-socket-factory.h"
#include "ns3/packet-socket-helper.h"
#include "ns3/point-to-point-helper.h"
#include "ns3/pointer.h"
#include "ns3/queue-disc.h"
#include "ns3/string.h"
#include "ns3/traffic-control-helper.h"
#include "ns3/udp-echo-helper.h"
#include "ns3/udp-socket-factory.h"
#include "ns3/uinteger.h"

#if __has_include("ns3/ping-helper.h")
#include "ns3/ping-helper.h"
#else
#include "ns3/v4ping-helper.h"
#endif

#include <cstdlib>
#include <fstream>
#include <numeric>

namespace ns3
{

namespace
{

OrnTestSuite g_helperSuite("orn-helper");

/// @return a sink, on port 9, that counts a node's bytes
Ptr<PacketSink>
AddCountingSink(Ptr<Node> node, const char* factory = "ns3::UdpSocketFactory")
{
    PacketSinkHelper sink(factory, InetSocketAddress(Ipv4Address::GetAny(), 9));
    return DynamicCast<PacketSink>(sink.Install(node).Get(0));
}

/// Send datagrams to port 9, all at once, when a microsecond has passed.
void
SendBurst(Ptr<Node> from, Ipv4Address to, uint32_t count, uint32_t bytes, bool urgent = false)
{
    OrnScheduleCall(MicroSeconds(1), [=] {
        const auto socket = Socket::CreateSocket(from, UdpSocketFactory::GetTypeId());
        socket->SetAllowBroadcast(true);
        socket->SetPriority(urgent ? Socket::NS3_PRIO_INTERACTIVE : 0);
        for (uint32_t i = 0; i < count; ++i)
        {
            socket->SendTo(Create<Packet>(bytes), 0, InetSocketAddress(to, 9));
        }
    });
}

template <typename... Ignored>
void
CountCall(uint32_t* count, Ignored... /* arguments */)
{
    ++*count;
}

std::vector<std::string>
ReadTraceLines(const std::string& path)
{
    std::ifstream file(path);
    std::vector<std::string> lines;
    for (std::string line; std::getline(file, line);)
    {
        lines.push_back(line);
    }
    return lines;
}

// First, because ns-3 cannot begin to print packets once a process has sent one.
ORN_TEST(g_helperSuite, TraceFilesTest, "ASCII traces, and pcap that tshark decodes")
{
    const std::string ascii = CreateTempDirFilename("orn.tr");
    const std::string pcap = CreateTempDirFilename("orn.pcap");
    GlobalValue::Bind("ChecksumEnabled", BooleanValue(true));
    {
        OrnHelper orn;
        const OrnTestHosts net(orn, 4);
        orn.EnableAscii(AsciiTraceHelper().CreateFileStream(ascii), net.devices);
        orn.EnablePcap(pcap, net.devices.Get(3), false, true);
        AddCountingSink(net.nodes.Get(3));
        SendBurst(net.nodes.Get(0), net.addresses.GetAddress(3), 2, 100);
        Simulator::Run();
        Simulator::Destroy();
    }
    const std::vector<std::string> lines = ReadTraceLines(ascii);
    NS_TEST_ASSERT_MSG_EQ(lines.size(), 4U, "two packets, sent and received");
    NS_TEST_EXPECT_MSG_EQ(lines[0].rfind("+ 1e-06 /NodeList/0/DeviceList/0/", 0), 0U, lines[0]);
    NS_TEST_EXPECT_MSG_EQ(lines[3][0], 'r', lines[3]);
    NS_TEST_EXPECT_MSG_NE(lines[3].find("10.0.0.1 > 10.0.0.4"), std::string::npos, lines[3]);

    PcapFile file;
    file.Open(pcap, std::ios::in);
    NS_TEST_EXPECT_MSG_EQ(file.GetDataLinkType(), 1U, "the link type of Ethernet");
    if (std::system("command -v tshark >/dev/null") != 0)
    {
        std::cerr << "tshark is not installed, so the pcap file is not decoded\n";
        return;
    }
    const std::string command = "tshark -n -o ip.check_checksum:TRUE -T fields -E separator=, -e "
                                "ip.dst -e ip.checksum.status -e udp.length -r '" +
                                pcap + "' >'" + ascii + "' 2>/dev/null";
    NS_TEST_ASSERT_MSG_EQ(std::system(command.c_str()), 0, command);
    NS_TEST_EXPECT_MSG_EQ((ReadTraceLines(ascii) == std::vector<std::string>(2, "10.0.0.4,1,108")),
                          true,
                          "two datagrams with good checksums");
}

ORN_TEST(g_helperSuite, StockApplicationsTest, "the manual's script carries stock applications")
{
    NodeContainer nodes(64);
    OrnHelper orn;
    orn.SetSchedule("ns3::OrnEbsSchedule", "Order", UintegerValue(2));
    orn.SetRouting("ns3::OrnVlbRouting");
    orn.SetChannelAttribute("DataRate", StringValue("100Gbps"));
    NetDeviceContainer devices = orn.Install(nodes);
    InternetStackHelper().Install(nodes);
    const auto ip = Ipv4AddressHelper("10.0.0.0", "255.0.0.0").Assign(devices);

    BulkSendHelper bulk("ns3::TcpSocketFactory", InetSocketAddress(ip.GetAddress(63), 9));
    bulk.SetAttribute("MaxBytes", UintegerValue(100'000));
    bulk.Install(nodes.Get(0));
    const auto bulkSink = AddCountingSink(nodes.Get(63), "ns3::TcpSocketFactory");

    OnOffHelper onOff("ns3::UdpSocketFactory", InetSocketAddress(ip.GetAddress(20), 9));
    onOff.SetConstantRate(DataRate("1Gbps"), 1000);
    onOff.SetAttribute("MaxBytes", UintegerValue(50'000));
    onOff.Install(nodes.Get(1));
    const auto onOffSink = AddCountingSink(nodes.Get(20));

    UdpEchoServerHelper(7).Install(nodes.Get(30));
    UdpEchoClientHelper echo(ip.GetAddress(30), 7);
    echo.SetAttribute("MaxPackets", UintegerValue(1));
    const OrnPacketLog echoes(echo.Install(nodes.Get(2)).Get(0), "Rx");

    uint32_t pongs = 0;
#if __has_include("ns3/ping-helper.h")
    PingHelper ping(ip.GetAddress(40));
    const auto countPong = MakeBoundCallback(&CountCall<uint16_t, Time>, &pongs);
#else
    V4PingHelper ping(ip.GetAddress(40));
    const auto countPong = MakeBoundCallback(&CountCall<Time>, &pongs);
#endif
    ping.Install(nodes.Get(3)).Get(0)->TraceConnectWithoutContext("Rtt", countPong);

    Simulator::Stop(Seconds(2.5));
    Simulator::Run();
    NS_TEST_EXPECT_MSG_EQ(bulkSink->GetTotalRx(), 100'000U, "BulkSend");
    NS_TEST_EXPECT_MSG_EQ(onOffSink->GetTotalRx(), 50'000U, "OnOff");
    NS_TEST_EXPECT_MSG_EQ(pongs, 3U, "a ping every second");
    NS_TEST_ASSERT_MSG_EQ(echoes.sizes.size(), 1U, "UdpEcho");
    NS_TEST_EXPECT_MSG_LT(echoes.times[0], MicroSeconds(1), "no wait for address resolution");
    NS_TEST_EXPECT_MSG_EQ(OrnHelper::GetChannel(devices)->GetSlotPicoseconds(),
                          5632,
                          "not rounded");
}

ORN_TEST(g_helperSuite, TwoFabricsTest, "two fabrics, whose nodes' ids do not start at 0")
{
    OrnHelper::SetTcpDefaults();
    const NodeContainer bystanders(5);
    OrnHelper spraying;
    spraying.SetRouting("ns3::OrnSprayRouting");
    const OrnTestHosts first(OrnHelper(), 9, "10.1.0.0");
    const OrnTestHosts second(spraying, 16, "10.2.0.0");
    const OrnCheckedStream a(first.nodes.Get(8), first.nodes.Get(0), 100'000, 1);
    const OrnCheckedStream b(second.nodes.Get(0), second.nodes.Get(15), 200'000, 2);
    Simulator::Run();
    NS_TEST_EXPECT_MSG_EQ(a.IsIntact(), true, "first");
    NS_TEST_EXPECT_MSG_EQ(b.IsIntact(), true, "second");
    const double ratio =
        1.0 * second.channel->GetStats().cellsDelivered / first.channel->GetStats().cellsDelivered;
    NS_TEST_EXPECT_MSG_EQ_TOL(ratio, 2, 0.05, "each counts its own cells");
}

ORN_TEST(g_helperSuite, TwoSimulationsTest, "a second simulation repeats the first")
{
    OrnHelper::SetTcpDefaults();
    std::vector<int64_t> times;
    for (int round = 0; round < 2; ++round)
    {
        const OrnTestHosts net(OrnHelper(), 9);
        OrnFlowHelper flows({{{0, 1, 5, 50'000},
                              {1, 2, 5, 50'000, 0, OrnTransport::UDP},
                              {2, 3, 5, 50'000, 0, OrnTransport::CELL}}});
        for (const OrnFlowResult& result : OrnRunFlows(flows, net.nodes))
        {
            times.push_back(result.fctPs);
        }
        Simulator::Destroy();
    }
    for (size_t i = 0; i < 3; ++i)
    {
        NS_TEST_EXPECT_MSG_GT(times[i], 4'000'000, "50 kB take 4 us at 100 Gb/s");
        NS_TEST_EXPECT_MSG_EQ(times[i], times[i + 3], "flow " << i);
    }
}

ORN_TEST(g_helperSuite, BroadcastTest, "a broadcast reaches every other node once")
{
    const OrnTestHosts net(OrnHelper(), 9);
    std::vector<Ptr<PacketSink>> sinks;
    for (uint32_t node = 1; node < 9; ++node)
    {
        sinks.push_back(AddCountingSink(net.nodes.Get(node)));
    }
    SendBurst(net.nodes.Get(0), Ipv4Address::GetBroadcast(), 1, 100);
    SendBurst(net.nodes.Get(0), "10.0.255.255", 1, 1000);
    Simulator::Run();
    for (const auto& sink : sinks)
    {
        NS_TEST_EXPECT_MSG_EQ(sink->GetTotalRx(), 1100U, "to all, and to the subnet");
    }
}

ORN_TEST(g_helperSuite, DeviceTracesTest, "the standard traces and an error model")
{
    const OrnTestHosts net(OrnHelper(), 9);
    const auto errors = CreateObject<ReceiveListErrorModel>();
    errors->SetList({2, 5});
    net.devices.Get(4)->SetAttribute("ReceiveErrorModel", PointerValue(errors));
    const auto sink = AddCountingSink(net.nodes.Get(4));
    const OrnPacketLog sent(net.devices.Get(0), "MacTx");
    const OrnPacketLog refused(net.devices.Get(0), "MacTxDrop");
    const OrnPacketLog sniffed(net.devices.Get(0), "Sniffer");
    const OrnPacketLog arrived(net.devices.Get(4), "PhyRxEnd");
    const OrnPacketLog corrupt(net.devices.Get(4), "PhyRxDrop");
    const OrnPacketLog received(net.devices.Get(4), "MacRx");
    SendBurst(net.nodes.Get(0), net.addresses.GetAddress(4), 10, 1000);
    SendBurst(net.nodes.Get(0), "10.0.9.9", 1, 1000);
    Simulator::Run();
    NS_TEST_EXPECT_MSG_EQ((sent.sizes == std::vector<uint32_t>(10, 1028)), true, "IP packets");
    NS_TEST_EXPECT_MSG_EQ((sniffed.sizes == std::vector<uint32_t>(10, 1042)), true, "frames");
    NS_TEST_EXPECT_MSG_EQ(refused.sizes.size(), 1U, "nobody has the address");
    NS_TEST_EXPECT_MSG_EQ(corrupt.sizes.size(), 2U, "corrupt");
    NS_TEST_EXPECT_MSG_EQ(arrived.sizes.size(), 8U, "whole");
    NS_TEST_EXPECT_MSG_EQ(sink->GetTotalRx(), 8000U, "delivered");
    NS_TEST_ASSERT_MSG_EQ(received.sizes.size(), 8U, "handed up");
    NS_TEST_EXPECT_MSG_LT(received.times.back(), MicroSeconds(20), "no wait for a lost packet");
}

ORN_TEST(g_helperSuite, BackPressureTest, "a burst waits in the queue disc, and overflows there")
{
    const OrnTestHosts net(OrnHelper(), 9);
    TrafficControlHelper control;
    control.Uninstall(net.devices.Get(0));
    control.SetRootQueueDisc("ns3::FifoQueueDisc", "MaxSize", StringValue("50p"));
    const Ptr<QueueDisc> disc = control.Install(net.devices.Get(0)).Get(0);
    const auto sink = AddCountingSink(net.nodes.Get(4));
    SendBurst(net.nodes.Get(0), net.addresses.GetAddress(4), 200, 1472);
    Simulator::Run();
    NS_TEST_EXPECT_MSG_EQ(sink->GetTotalRx(), 58U * 1472, "the device takes 8 and the disc 50");
    NS_TEST_EXPECT_MSG_EQ(disc->GetStats().nTotalDroppedPackets, 142U, "the rest");
}

ORN_TEST(g_helperSuite, UrgentPriorityTest, "a socket's priority passes a backlog")
{
    OrnHelper orn;
    orn.SetSchedule("ns3::OrnEbsSchedule", "Order", UintegerValue(1));
    orn.SetUrgentSchedule("ns3::OrnEbsSchedule", "Order", UintegerValue(2));
    const OrnTestHosts net(orn, 16);
    AddCountingSink(net.nodes.Get(5));
    const OrnPacketLog received(net.devices.Get(5), "MacRx");
    SendBurst(net.nodes.Get(0), net.addresses.GetAddress(5), 100, 1472);
    OrnScheduleCall(MicroSeconds(1), [&net] {
        SendBurst(net.nodes.Get(0), net.addresses.GetAddress(5), 1, 10, true);
        SendBurst(net.nodes.Get(0), net.addresses.GetAddress(5), 1, 20, false);
    });
    Simulator::Run();
    const auto timeOf = [&received](uint32_t size) {
        const auto found = std::find(received.sizes.begin(), received.sizes.end(), size + 28);
        return received.times.at(found - received.sizes.begin()) - MicroSeconds(2);
    };
    // Two epochs of 6 slots, in every other slot, and the wait for the first.
    NS_TEST_EXPECT_MSG_LT(timeOf(10), NanoSeconds(26 * 6), "urgent");
    NS_TEST_EXPECT_MSG_GT(timeOf(20), MicroSeconds(1), "ordinary");
}

ORN_TEST(g_helperSuite, ResequencerBoundsTest, "the resequencer gives up at its limit and timeout")
{
    std::string log;
    const uint32_t limit = 3;
    const auto timeout = [] { return MicroSeconds(10); };
    OrnResequencer resequencer(limit, timeout, [&log](const OrnFrame& frame) {
        log += std::to_string(frame.number) + "@" +
               std::to_string(Simulator::Now().GetMicroSeconds()) + " ";
    });
    const auto add = [&resequencer](int64_t us, uint64_t number, uint32_t src = 0) {
        OrnScheduleCall(MicroSeconds(us), [&resequencer, number, src] {
            resequencer.Add({nullptr, number, OrnNodeId(src), {}, 0, 0, false, false});
        });
    };
    add(1, 1);
    add(2, 0, 7); // another source does not wait
    add(3, 0);
    for (const int number : {3, 4, 5, 6}) // the fourth is one too many
    {
        add(number + 1, number);
    }
    add(8, 2); // late, but not lost
    add(9, 8); // 7 never comes
    Simulator::Run();
    NS_TEST_EXPECT_MSG_EQ(log, "0@2 0@3 1@3 3@7 4@7 5@7 6@7 2@8 8@19 ", "number@microseconds");
}

ORN_TEST(g_helperSuite, FlowMonitorTest, "FlowMonitor counts what the module counts")
{
    OrnHelper::SetTcpDefaults();
    const OrnTestHosts net(OrnHelper(), 9);
    FlowMonitorHelper helper;
    const Ptr<FlowMonitor> monitor = helper.Install(net.nodes);
    const OrnPacketLog received(net.devices.Get(4), "MacRx");
    OrnFlowHelper flows(
        {{{0, 0, 4, 100'000, 1000}, {1, 1, 4, uint64_t{20} * 1472, 1000, OrnTransport::UDP}}});
    Simulator::Stop(MilliSeconds(10));
    const std::vector<OrnFlowResult> results = OrnRunFlows(flows, net.nodes);
    const auto& stats = monitor->GetFlowStats();
    NS_TEST_ASSERT_MSG_EQ(stats.size(), 3U, "TCP's data, UDP, and TCP's acknowledgements");
    for (const auto& [id, flow] : stats)
    {
        NS_TEST_EXPECT_MSG_EQ(flow.rxBytes, flow.txBytes, "nothing is lost of flow " << id);
    }
    const FlowMonitor::FlowStats& tcp = stats.at(1);
    const FlowMonitor::FlowStats& udp = stats.at(2);
    NS_TEST_EXPECT_MSG_EQ(tcp.rxPackets + udp.rxPackets, received.sizes.size(), "packets");
    NS_TEST_EXPECT_MSG_EQ(tcp.rxBytes + udp.rxBytes,
                          std::accumulate(received.sizes.begin(), received.sizes.end(), 0U),
                          "bytes");
    NS_TEST_EXPECT_MSG_EQ(udp.rxBytes - 28 * udp.rxPackets, results[1].bytesDelivered, "payload");
    NS_TEST_EXPECT_MSG_EQ(udp.timeLastRxPacket.GetPicoSeconds(), 1000 + results[1].fctPs, "end");
}

ORN_TEST(g_helperSuite, ConfigPathsTest, "Config paths reach the devices and the channel")
{
    const OrnTestHosts net(OrnHelper(), 4);
    Config::Set("/ChannelList/*/$ns3::OrnCircuitChannel/Delay", StringValue("1ms"));
    Config::Set("/NodeList/*/DeviceList/*/$ns3::OrnNetDevice/Mtu", UintegerValue(2000));
    uint32_t packets = 0;
    Config::ConnectWithoutContext("/NodeList/3/DeviceList/*/$ns3::OrnNetDevice/MacRx",
                                  MakeBoundCallback(&CountCall<Ptr<const Packet>>, &packets));
    AddCountingSink(net.nodes.Get(3));
    SendBurst(net.nodes.Get(0), net.addresses.GetAddress(3), 5, 1900);
    Simulator::Run();
    NS_TEST_EXPECT_MSG_EQ(packets, 5U, "not fragmented");
    NS_TEST_EXPECT_MSG_GT(Simulator::Now(), MilliSeconds(2), "two hops at least");
}

ORN_TEST(g_helperSuite, ConfigStoreTest, "ConfigStore saves and restores settings exactly")
{
    const std::string path = CreateTempDirFilename("orn-attributes.txt");
    for (const std::string mode : {"Save", "Load"})
    {
        OrnHelper orn;
        if (mode == "Save")
        {
            orn.SetChannelAttribute("GuardTime", StringValue("777ps"));
            orn.SetDeviceAttribute("Mtu", UintegerValue(4000));
        }
        const NetDeviceContainer devices = orn.Install(NodeContainer(4));
        Config::SetDefault("ns3::ConfigStore::Filename", StringValue(path));
        Config::SetDefault("ns3::ConfigStore::Mode", StringValue(mode));
        ConfigStore().ConfigureAttributes();
        NS_TEST_EXPECT_MSG_EQ(OrnHelper::GetChannel(devices)->GetSlotPicoseconds(), 5897, mode);
        NS_TEST_EXPECT_MSG_EQ(devices.Get(3)->GetMtu(), 4000, mode);
        Simulator::Destroy();
    }
}

ORN_TEST(g_helperSuite, PacketSocketTest, "packet sockets, with no IP stack")
{
    const NodeContainer nodes(9);
    const NetDeviceContainer devices = OrnHelper().Install(nodes);
    PacketSocketHelper().Install(nodes);
    PacketSocketAddress address;
    address.SetSingleDevice(0);
    address.SetPhysicalAddress(devices.Get(7)->GetAddress());
    address.SetProtocol(0x88b5);
    OnOffHelper source("ns3::PacketSocketFactory", address);
    source.SetConstantRate(DataRate("1Gbps"), 500);
    source.SetAttribute("MaxBytes", UintegerValue(5000));
    source.Install(nodes.Get(0));
    const ApplicationContainer sinks = PacketSinkHelper("ns3::PacketSocketFactory", address)
                                           .Install(NodeContainer(nodes.Get(7), nodes.Get(8)));
    Simulator::Stop(MilliSeconds(1));
    Simulator::Run();
    NS_TEST_EXPECT_MSG_EQ(DynamicCast<PacketSink>(sinks.Get(0))->GetTotalRx(), 5000U, "addressed");
    NS_TEST_EXPECT_MSG_EQ(DynamicCast<PacketSink>(sinks.Get(1))->GetTotalRx(), 0U, "another");
}

ORN_TEST(g_helperSuite, Ipv6StreamTest, "TCP over IPv6")
{
    // IPv6's header is 20 B longer than IPv4's.
    OrnHelper::SetTcpDefaults(1 << 20, MilliSeconds(5), 1480);
    const NodeContainer nodes(9);
    const NetDeviceContainer devices = OrnHelper().Install(nodes);
    InternetStackHelper().Install(nodes);
    const auto ip = Ipv6AddressHelper(Ipv6Address("2001:db8::"), Ipv6Prefix(64)).Assign(devices);
    // Until duplicate address detection has ended.
    Simulator::Stop(Seconds(2));
    Simulator::Run();
    const OrnCheckedStream stream(nodes.Get(1),
                                  nodes.Get(8),
                                  Inet6SocketAddress(Ipv6Address::GetAny(), 80),
                                  Inet6SocketAddress(ip.GetAddress(8, 1), 80),
                                  100'000);
    Simulator::Stop(MilliSeconds(1));
    Simulator::Run();
    NS_TEST_EXPECT_MSG_EQ(stream.IsIntact(), true, "within a millisecond");
}

ORN_TEST(g_helperSuite, GlobalRoutingTest, "global routing finds hosts behind a fabric")
{
    OrnHelper::SetTcpDefaults();
    const OrnTestHosts net(OrnHelper(), 4);
    const NodeContainer hosts(2);
    InternetStackHelper().Install(hosts);
    PointToPointHelper link;
    link.SetDeviceAttribute("DataRate", StringValue("10Gbps"));
    Ipv4AddressHelper("10.1.0.0", "/24").Assign(link.Install(hosts.Get(0), net.nodes.Get(0)));
    Ipv4AddressHelper("10.2.0.0", "/24").Assign(link.Install(hosts.Get(1), net.nodes.Get(3)));
    Ipv4GlobalRoutingHelper::PopulateRoutingTables();
    const OrnCheckedStream stream(hosts.Get(0), hosts.Get(1), 100'000);
    Simulator::Stop(MilliSeconds(1));
    Simulator::Run();
    NS_TEST_EXPECT_MSG_EQ(stream.IsIntact(), true, "across two routers");
}

ORN_TEST(g_helperSuite, LargePacketsTest, "jumbo frames and IP fragments")
{
    OrnHelper orn;
    orn.SetDeviceAttribute("Mtu", UintegerValue(9000));
    const OrnTestHosts net(orn, 9);
    const auto sink = AddCountingSink(net.nodes.Get(4));
    const OrnPacketLog received(net.devices.Get(4), "MacRx");
    SendBurst(net.nodes.Get(0), net.addresses.GetAddress(4), 1, 8972);
    SendBurst(net.nodes.Get(1), net.addresses.GetAddress(4), 1, 30'000);
    Simulator::Run();
    NS_TEST_EXPECT_MSG_EQ(sink->GetTotalRx(), 38'972U, "bytes");
    NS_TEST_EXPECT_MSG_EQ(received.sizes.size(), 5U, "one frame and four fragments");
    NS_TEST_EXPECT_MSG_EQ(std::count(received.sizes.begin(), received.sizes.end(), 9000),
                          1,
                          "full");
}

} // namespace

} // namespace ns3
