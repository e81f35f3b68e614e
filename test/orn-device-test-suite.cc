// SPDX-License-Identifier: GPL-2.0-only

#include "orn-test-hosts.h"

#include "ns3/arp-cache.h"
#include "ns3/boolean.h"
#include "ns3/double.h"
#include "ns3/error-model.h"
#include "ns3/ipv4-interface.h"
#include "ns3/ipv4-l3-protocol.h"
#include "ns3/ipv4-route.h"
#include "ns3/ipv4-static-routing-helper.h"
#include "ns3/ipv6-address-helper.h"
#include "ns3/ipv6-l3-protocol.h"
#include "ns3/ipv6-route.h"
#include "ns3/ipv6-static-routing-helper.h"
#include "ns3/net-device-queue-interface.h"
#include "ns3/node-list.h"
#include "ns3/orn-net-device.h"
#include "ns3/orn-network-helper.h"
#include "ns3/orn-results-helper.h"
#include "ns3/pointer.h"
#include "ns3/queue-disc.h"
#include "ns3/simple-net-device-helper.h"
#include "ns3/string.h"
#include "ns3/traffic-control-helper.h"
#include "ns3/traffic-control-layer.h"
#include "ns3/uinteger.h"

#include <list>
#include <random>
#include <sstream>

using namespace ns3;

namespace
{

OrnTestSuite g_deviceSuite("orn-device");

/// Set aside for experiments, so that no transport answers it. The next is too.
constexpr uint8_t TRIAL_PROTOCOL = 253;

/// Send IPv4 packets of two flows by turns, all in this instant. They can carry an ECN mark.
void
SendIpBurst(Ptr<Node> from, Ipv4Address to, uint32_t count, uint32_t bytes, bool urgent = false)
{
    const auto ip = from->GetObject<Ipv4>();
    for (uint32_t i = 0; i < count; ++i)
    {
        const auto packet = Create<Packet>(bytes);
        SocketIpTosTag tos;
        tos.SetTos(Ipv4Header::ECN_ECT0);
        packet->AddPacketTag(tos);
        SocketPriorityTag priority;
        priority.SetPriority(urgent ? Socket::NS3_PRIO_INTERACTIVE : Socket::NS3_PRIO_BESTEFFORT);
        packet->AddPacketTag(priority);
        ip->Send(packet, ip->GetAddress(1, 0).GetLocal(), to, TRIAL_PROTOCOL + i % 2, nullptr);
    }
}

uint64_t
CountPacketsInQueueDiscs()
{
    uint64_t held = 0;
    for (auto node = NodeList::Begin(); node != NodeList::End(); ++node)
    {
        const auto layer = (*node)->GetObject<TrafficControlLayer>();
        for (uint32_t i = 0; layer && i < (*node)->GetNDevices(); ++i)
        {
            const auto disc = layer->GetRootQueueDiscOnDevice((*node)->GetDevice(i));
            held += disc ? disc->GetNPackets() : 0;
        }
    }
    return held;
}

/// Counts the IPv4 packets that all nodes send or deliver, by node, TTL and size.
struct IpTally
{
    explicit IpTally(const std::string& source)
    {
        Config::Connect("/NodeList/*/$ns3::Ipv4L3Protocol/" + source,
                        MakeCallback(&IpTally::Add, this));
    }

    // NOLINTNEXTLINE(performance-unnecessary-value-param): Config::Connect() demands it.
    void Add(std::string path, const Ipv4Header& header, Ptr<const Packet> packet, uint32_t)
    {
        ++counts[{path, header.GetTtl(), packet->GetSize()}];
        ++total;
        marked += header.GetEcn() == Ipv4Header::ECN_CE ? 1 : 0;
    }

    std::map<std::tuple<std::string, uint8_t, uint32_t>, uint64_t> counts;
    uint64_t total{0};
    uint64_t marked{0};
};

NetDeviceContainer
InstallMedium(const std::string& medium, const NodeContainer& nodes)
{
    if (medium == "stock")
    {
        SimpleNetDeviceHelper stock;
        stock.SetDeviceAttribute("DataRate", StringValue("10Gbps"));
        NetDeviceContainer devices = stock.Install(nodes);
        std::for_each(devices.Begin(), devices.End(), [](auto each) { each->SetMtu(1500); });
        return devices;
    }
    if (medium == "switch")
    {
        return CreateObject<OrnPacketSwitch>()->Install(nodes);
    }
    OrnHelper orn;
    if (medium == "rotornet")
    {
        orn.SetPreset(medium);
    }
    if (medium == "classes")
    {
        orn.SetUrgentSchedule("ns3::OrnEbsSchedule");
    }
    NetDeviceContainer devices = orn.Install(nodes);
    if (medium == "hybrid")
    {
        OrnHybridHelper hybrid;
        hybrid.SetSteering("ns3::OrnSizeSteering");
        hybrid.Install(devices);
    }
    return devices;
}

/// Bursts between nine nodes of one link, while routes change and an address moves among them.
class SeededScript
{
  public:
    SeededScript(const std::string& medium, const std::string& disc, uint32_t seed)
        : m_random(seed),
          m_nodes(NODES)
    {
        const NetDeviceContainer devices = InstallMedium(medium, m_nodes);
        InternetStackHelper internet;
        internet.SetIpv6StackInstall(false);
        internet.Install(m_nodes);
        TrafficControlHelper control;
        const UintegerValue quota(seed % 3 == 0 ? 1 + Below(9) : 64);
        if (disc == "Mq")
        {
            control = TrafficControlHelper::Default(medium == "classes" ? 2 : 1);
        }
        else
        {
            // Stock devices, too, strand packets under a small quota.
            const bool stock = medium == "stock" || medium == "switch";
            control.SetRootQueueDisc("ns3::" + disc + "QueueDisc",
                                     "Quota",
                                     stock ? UintegerValue(100000) : quota);
        }
        if (seed % 2 == 1 && medium != "stock" && medium != "switch")
        {
            control.SetQueueLimits("ns3::DynamicQueueLimits");
        }
        control.Install(devices);
        m_addresses = Ipv4AddressHelper("10.0.0.0", "255.255.0.0").Assign(devices);
        GetIp(m_owner)->AddAddress(1, {m_moving, Ipv4Mask::GetOnes()});
        for (uint32_t step = 1; step <= STEPS; ++step)
        {
            Simulator::Schedule(MilliSeconds(100 * step), &SeededScript::Step, this, step);
        }
        // PIE's timer never ends.
        Simulator::Stop(MilliSeconds(100 * (STEPS + 1)));
    }

    uint64_t deliverable{0};

  private:
    static constexpr uint32_t NODES = 9;
    static constexpr uint32_t STEPS = 4;

    uint32_t Below(uint32_t bound)
    {
        return m_random() % bound;
    }

    Ptr<Ipv4L3Protocol> GetIp(uint32_t node) const
    {
        return m_nodes.Get(node)->GetObject<Ipv4L3Protocol>();
    }

    void Step(uint32_t step)
    {
        GetIp(m_owner)->RemoveAddress(1, m_moving);
        m_owner = 1 + Below(NODES - 1);
        GetIp(m_owner)->AddAddress(1, {m_moving, Ipv4Mask::GetOnes()});
        // Node 0 alone has a route through a gateway, so there is no loop.
        const auto routes = Ipv4StaticRoutingHelper().GetStaticRouting(GetIp(0));
        if (step > 1)
        {
            routes->RemoveRoute(routes->GetNRoutes() - 1);
        }
        const Ipv4Address routed = step % 2 == 0 ? m_moving : m_addresses.GetAddress(1);
        routes->AddHostRouteTo(routed, m_addresses.GetAddress(2 + Below(NODES - 2)), 1);
        for (uint32_t node = 0; node < NODES; ++node)
        {
            if (const auto cache = GetIp(node)->GetInterface(1)->GetArpCache())
            {
                cache->Flush();
            }
        }
        // A burst's size tells its step.
        const auto send = [&](uint32_t from, Ipv4Address to, uint32_t count, uint32_t bytes) {
            SendIpBurst(m_nodes.Get(from), to, count, bytes + step, Below(2) == 0);
            return count;
        };
        deliverable += send(0, m_addresses.GetAddress(1), 200 + Below(300), 0);
        send(0, "10.0.200.200", 100, 10);
        deliverable += send(0, m_moving, 1 + Below(50), 20);
        const uint32_t from = Below(NODES);
        deliverable += send(from, m_addresses.GetAddress(Below(NODES)), 30, 1400);
        deliverable += (NODES - 1) * send(from, "10.0.255.255", 2, 100);
    }

    std::mt19937 m_random;
    NodeContainer m_nodes;
    Ipv4InterfaceContainer m_addresses;
    Ipv4Address m_moving{"10.0.9.9"};
    uint32_t m_owner{1};
};

ORN_TEST(g_deviceSuite,
         SameAsStockDevices,
         "bursts, queue discs, routes and moving addresses deliver what they do on stock devices")
{
    const std::vector<std::string> limited{"Fifo",
                                           "PfifoFast",
                                           "Red",
                                           "CoDel",
                                           "FqCoDel",
                                           "Pie",
                                           "FqPie",
                                           "Cobalt",
                                           "FqCobalt",
                                           "Tbf"};
    std::vector<std::string> discs{"Prio", "Mq"};
    for (const std::string& disc : limited)
    {
        Config::SetDefault("ns3::" + disc + "QueueDisc::MaxSize", StringValue("10000p"));
        discs.push_back(disc);
    }
    Config::SetDefault("ns3::RedQueueDisc::MinTh", DoubleValue(5000));
    Config::SetDefault("ns3::RedQueueDisc::MaxTh", DoubleValue(9000));
    Config::SetDefault("ns3::TbfQueueDisc::Rate", StringValue("100Mbps"));
    Config::SetDefault("ns3::TbfQueueDisc::Burst", UintegerValue(10000));
    Config::SetDefault("ns3::ArpCache::PendingQueueSize", UintegerValue(10000));
    for (uint32_t seed = 0; seed < discs.size(); ++seed)
    {
        decltype(IpTally::counts) stock;
        for (const std::string medium : {"stock", "ebs", "rotornet", "classes", "hybrid", "switch"})
        {
            const std::string where = discs[seed] + " on " + medium;
            SeededScript script(medium, discs[seed], seed);
            IpTally delivered("LocalDeliver");
            Simulator::Run();
            stock = medium == "stock" ? delivered.counts : stock;
            NS_TEST_EXPECT_MSG_EQ(delivered.total, script.deliverable, where);
            NS_TEST_EXPECT_MSG_EQ((delivered.counts == stock), true, where);
            NS_TEST_EXPECT_MSG_EQ(CountPacketsInQueueDiscs(), 0U, where);
            Simulator::Destroy();
        }
    }
}

ORN_TEST(g_deviceSuite,
         Ipv6RoutesAndAddresses,
         "IPv6 follows its gateway, and an address that moves")
{
    Config::SetDefault("ns3::Icmpv6L4Protocol::DAD", BooleanValue(false));
    Config::SetDefault("ns3::Ipv6L3Protocol::SendIcmpv6Redirect", BooleanValue(false));
    const NodeContainer nodes(4);
    const NetDeviceContainer devices = OrnHelper().Install(nodes);
    InternetStackHelper().Install(nodes);
    Ipv6InterfaceContainer addresses = Ipv6AddressHelper("2001:1::", 64).Assign(devices);
    const auto ip = [&](uint32_t node) { return nodes.Get(node)->GetObject<Ipv6L3Protocol>(); };
    const Ipv6Address moving("2001:1::99");
    ip(1)->SetForwarding(1, true);
    Ipv6StaticRoutingHelper().GetStaticRouting(ip(0))->AddHostRouteTo(moving,
                                                                      addresses.GetAddress(1, 1),
                                                                      1);
    std::list<OrnPacketLog> logs;
    for (uint32_t node = 1; node < 4; ++node)
    {
        logs.emplace_back(devices.Get(node), "MacRx");
    }
    for (const uint32_t owner : {2, 3})
    {
        OrnScheduleCall(MilliSeconds(owner), [&, owner] {
            ip(2)->RemoveAddress(1, moving);
            ip(owner)->AddAddress(1, Ipv6InterfaceAddress(moving, Ipv6Prefix(128)));
            for (uint32_t i = 0; i < 5 * owner; ++i)
            {
                ip(0)->Send(Create<Packet>(960), addresses.GetAddress(0, 1), moving, 17, nullptr);
            }
        });
    }
    Simulator::Stop(MilliSeconds(4));
    Simulator::Run();
    auto log = logs.begin();
    for (const int64_t expected : {25, 10, 15})
    {
        NS_TEST_EXPECT_MSG_EQ(std::count(log->sizes.begin(), log->sizes.end(), 1000),
                              expected,
                              "the gateway, then each owner");
        ++log;
    }
}

ORN_TEST(g_deviceSuite, LinkAddressesMove, "a frame goes to the device that has its address now")
{
    const NetDeviceContainer devices = OrnHelper().Install(NodeContainer(4));
    const Address address = devices.Get(1)->GetAddress();
    OrnPacketLog before(devices.Get(1), "MacRx");
    OrnPacketLog after(devices.Get(2), "MacRx");
    devices.Get(0)->Send(Create<Packet>(1), address, 0x88b5);
    OrnScheduleCall(MilliSeconds(1), [&] {
        devices.Get(1)->SetAddress(Mac48Address::Allocate());
        devices.Get(2)->SetAddress(address);
        devices.Get(0)->Send(Create<Packet>(2), address, 0x88b5);
    });
    Simulator::Run();
    NS_TEST_EXPECT_MSG_EQ((before.sizes == std::vector<uint32_t>{1}), true, "the first owner");
    NS_TEST_EXPECT_MSG_EQ((after.sizes == std::vector<uint32_t>{2}), true, "the second");
}

ORN_TEST(g_deviceSuite,
         ByteLimitsAndBacklog,
         "byte queue limits, and a new TxBacklog, stop the queue")
{
    for (const bool limits : {true, false})
    {
        OrnTestHosts net(OrnHelper(), 4);
        const Ptr<NetDevice> device = net.devices.Get(0);
        TrafficControlHelper control;
        control.Uninstall(device);
        control.SetRootQueueDisc("ns3::FifoQueueDisc");
        if (limits)
        {
            control.SetQueueLimits("ns3::DynamicQueueLimits",
                                   "MinLimit",
                                   UintegerValue(2500),
                                   "MaxLimit",
                                   UintegerValue(2500));
        }
        control.Install(device);
        OrnPacketLog taken(device, "MacTx");
        IpTally delivered("LocalDeliver");
        const auto send = [&](uint32_t count) {
            SendIpBurst(net.nodes.Get(0), net.addresses.GetAddress(1), count, 980);
        };
        OrnScheduleCall(MilliSeconds(1), [&] { send(1); });
        OrnScheduleCall(MilliSeconds(2), [&] {
            device->SetAttribute("TxBacklog", UintegerValue(limits ? 0 : 50));
            send(100);
        });
        Simulator::Run();
        // A packet has 1,000 B and 20 cells, so the third passes either limit.
        NS_TEST_EXPECT_MSG_EQ(std::count(taken.times.begin(), taken.times.end(), MilliSeconds(2)),
                              3,
                              "taken at once");
        NS_TEST_EXPECT_MSG_EQ(delivered.total, 101U, "all arrive");
        Simulator::Destroy();
    }
}

/// @return what a function writes to standard error
template <typename Function>
std::string
WarningsOf(Function function)
{
    std::ostringstream text;
    std::streambuf* usual = std::cerr.rdbuf(text.rdbuf());
    function();
    std::cerr.rdbuf(usual);
    return text.str();
}

ORN_TEST(g_deviceSuite,
         LateAttributes,
         "an attribute that is set too late draws a warning and stays")
{
    const NetDeviceContainer devices = OrnHelper().Install(NodeContainer(4));
    const auto packetSwitch = CreateObject<OrnPacketSwitch>();
    packetSwitch->Install(NodeContainer(2));
    const Ptr<OrnCircuitChannel> channel = OrnHelper::GetChannel(devices);
    NS_TEST_EXPECT_MSG_EQ(WarningsOf([&] { channel->SetAttribute("Delay", StringValue("1ns")); }),
                          "",
                          "in time");
    DynamicCast<OrnNetDevice>(devices.Get(0))->SendTransfer(OrnNodeId(1), 1, 0);
    std::map<std::string, std::string> others{{"UintegerValue", "3"},
                                              {"DoubleValue", "0.5"},
                                              {"DataRateValue", "3Gbps"},
                                              {"TimeValue", "7us"},
                                              {"StringValue", "7us"}};
    for (const Ptr<Object>& object :
         std::vector<Ptr<Object>>{channel, packetSwitch, devices.Get(0)})
    {
        const TypeId type = object->GetInstanceTypeId();
        for (size_t i = 0; i < type.GetAttributeN(); ++i)
        {
            const auto attribute = type.GetAttribute(i);
            const std::string& name = attribute.name;
            if (type == OrnNetDevice::GetTypeId() && name != "Delay")
            {
                continue;
            }
            const auto set = [&](const std::string& text) {
                return WarningsOf([&] { object->SetAttribute(name, StringValue(text)); });
            };
            StringValue before;
            StringValue after;
            object->GetAttribute(name, before);
            NS_TEST_EXPECT_MSG_EQ(set(before.Get()), "", name << " is not changed");
            const std::string kind = attribute.checker->GetValueTypeName();
            const std::string warning = set(others.at(kind.substr(kind.rfind(':') + 1)));
            NS_TEST_EXPECT_MSG_NE(warning.find("::" + name + " "), std::string::npos, name);
            object->GetAttribute(name, after);
            NS_TEST_EXPECT_MSG_EQ(after.Get(),
                                  (name == "DetectionDelay" ? "7us" : before.Get()),
                                  name);
        }
    }
    NS_TEST_EXPECT_MSG_NE(WarningsOf([&] { channel->AssignStreams(1); }), "", "streams");
}

ORN_TEST(g_deviceSuite,
         UplinksCountPackets,
         "a rack's uplink marks and drops by its length, exactly")
{
    for (const uint32_t threshold : {1, 4, 5, 8})
    {
        OrnHelper orn;
        // The packets of a burst that leave the queue at once. The device takes the first.
        uint32_t gone = 1;
        orn.SetDeviceAttribute("TxBacklog", UintegerValue(threshold == 5 ? 0 : 1));
        if (threshold == 5)
        {
            // The device is the queue.
            gone = 0;
            orn.SetChannelAttribute("Queue", StringValue("short-first"));
        }
        if (threshold == 4)
        {
            // With two transmit queues, ns-3 sets the second aside.
            gone = 2;
            orn.SetUrgentSchedule("ns3::OrnEbsSchedule");
        }
        OrnNetworkHelper helper;
        helper.SetRacks(1, DataRate("100Gbps"), NanoSeconds(500));
        helper.SetQueues(100, threshold);
        const OrnNetwork network = helper.Install(orn.Install(NodeContainer(4)));
        OrnResultsHelper results;
        results.Watch(network);
        const auto send = [&](uint32_t count) {
            SendIpBurst(network.devices.Get(0)->GetNode(), "10.0.0.2", count, 1400);
        };
        OrnScheduleCall(MilliSeconds(1), [&] { send(50); });
        OrnScheduleCall(MilliSeconds(2), [&] {
            NS_TEST_EXPECT_MSG_EQ(results.GetResults().Number("packets_marked"),
                                  50 - gone - threshold,
                                  "marks");
            send(gone + 101);
        });
        Simulator::Run();
        NS_TEST_EXPECT_MSG_EQ(results.GetResults().Number("packets_dropped"), 1, "drops");
        Simulator::Destroy();
    }
}

/// @return a seeded mix of network, racks, buffers, marks, bit errors and an outage
OrnNetwork
InstallLossyNetwork(uint32_t seed)
{
    std::mt19937 random(seed);
    OrnNetworkHelper helper;
    helper.SetMinRto(MicroSeconds(500));
    helper.SetQueues(3 + random() % 20, 1 + random() % 5);
    if (seed / 4 % 2 == 0)
    {
        helper.SetRacks(2, DataRate("100Gbps"), NanoSeconds(500));
    }
    const NodeContainer nodes(4);
    if (seed % 4 == 0)
    {
        return helper.InstallPacketSwitch(nodes);
    }
    OrnHelper orn;
    orn.SetChannelAttribute("NodeBuffer", UintegerValue(seed % 4 == 1 ? 200 : 0));
    orn.SetChannelAttribute("EcnThreshold", UintegerValue(20));
    if (seed % 4 == 3)
    {
        orn.SetSchedule("ns3::OrnEbsSchedule", "Order", UintegerValue(1));
        orn.SetRouting("ns3::OrnDirectRouting");
        orn.SetChannelAttribute("SlotTime", StringValue("20us"));
    }
    if (seed % 4 >= 2)
    {
        helper.SetHybrid(seed % 4 == 2 ? "ns3::OrnSizeSteering" : "ns3::OrnCircuitSteering");
    }
    OrnNetwork network = helper.Install(orn.Install(nodes));
    network.channel->FailNode(OrnNodeId(seed % 3), MicroSeconds(5), MicroSeconds(60));
    const auto errors = CreateObject<RateErrorModel>();
    errors->SetRate(1e-5);
    network.devices.Get(0)->SetAttribute("ReceiveErrorModel", PointerValue(errors));
    return network;
}

ORN_TEST(g_deviceSuite,
         PacketsAreConserved,
         "each packet that is sent is delivered or counts as dropped")
{
    for (uint32_t seed = 0; seed < 16; ++seed)
    {
        const OrnNetwork network = InstallLossyNetwork(seed);
        OrnResultsHelper results;
        results.Watch(network);
        IpTally sent("SendOutgoing");
        IpTally delivered("LocalDeliver");
        const Ptr<Node> sink = network.hosts.Get(0);
        OrnWorkload workload;
        for (uint32_t host = 1; host < network.hosts.GetN(); ++host)
        {
            const Ptr<Node> from = network.hosts.Get(host);
            workload.flows.push_back({host, host, 0, 30000});
            OrnScheduleCall(MicroSeconds(1), [=] {
                const Ipv4Address to = sink->GetObject<Ipv4>()->GetAddress(1, 0).GetLocal();
                SendIpBurst(from, to, 80, 1400, host % 2 == 0);
                SendIpBurst(from, "10.9.9.9", 2, 100);
            });
        }
        OrnFlowHelper flows(workload);
        results.Watch(flows);
        OrnRunFlows(flows, network.hosts);
        const OrnResults run = results.GetResults();
        const std::string where = "seed " + std::to_string(seed);
        NS_TEST_EXPECT_MSG_EQ(run.Number("packets_dropped"), sent.total - delivered.total, where);
        NS_TEST_EXPECT_MSG_GT(run.Number("packets_dropped"), 2 * workload.flows.size(), where);
        NS_TEST_EXPECT_MSG_EQ(run.Number("packets_marked"), delivered.marked, where);
        NS_TEST_EXPECT_MSG_GT(delivered.marked, 0U, where);
        NS_TEST_EXPECT_MSG_EQ(CountPacketsInQueueDiscs(), 0U, where);
        Simulator::Destroy();
    }
}

} // namespace
