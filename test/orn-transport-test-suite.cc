// SPDX-License-Identifier: GPL-2.0-only

// TCP on fabrics, racks, packet switches and hybrid networks, and a user's transports.

#include "orn-test-hosts.h"

#include "ns3/object-vector.h"
#include "ns3/orn-cell-transport.h"
#include "ns3/orn-hybrid-helper.h"
#include "ns3/orn-rack-helper.h"
#include "ns3/orn-retcp.h"
#include "ns3/orn-steering.h"
#include "ns3/pointer.h"
#include "ns3/string.h"
#include "ns3/tcp-l4-protocol.h"
#include "ns3/tcp-socket-base.h"
#include "ns3/uinteger.h"

#include <deque>

namespace ns3
{

namespace
{

OrnTestSuite g_transportSuite("orn-transport");

/// @return direct circuits of 10 Gb/s, up for the last 90 us of every 100
OrnHelper
MakeSlowCircuits()
{
    OrnHelper orn;
    orn.SetSchedule("ns3::OrnEbsSchedule", "Order", UintegerValue(1));
    orn.SetRouting("ns3::OrnDirectRouting");
    orn.SetChannelAttribute("DataRate", StringValue("10Gbps"));
    orn.SetChannelAttribute("CellSize", UintegerValue(125));
    orn.SetChannelAttribute("HeaderSize", UintegerValue(0));
    orn.SetChannelAttribute("SlotTime", StringValue("100us"));
    orn.SetChannelAttribute("GuardTime", StringValue("10us"));
    return orn;
}

ORN_TEST(g_transportSuite, LossyIncastTest, "a 64-to-1 incast with finite buffers ends intact")
{
    OrnHelper::SetTcpDefaults();
    OrnHelper orn;
    orn.SetChannelAttribute("NodeBuffer", UintegerValue(200));
    const OrnTestHosts net(orn, 81);
    std::deque<OrnCheckedStream> streams;
    for (uint16_t node = 1; node <= 64; ++node)
    {
        streams.emplace_back(net.nodes.Get(node), net.nodes.Get(0), 30'000, node);
    }
    Simulator::Run();
    for (const OrnCheckedStream& stream : streams)
    {
        NS_TEST_EXPECT_MSG_EQ(stream.IsIntact(), true, "every byte, once and in order");
    }
    const OrnStats stats = net.channel->GetStats();
    NS_TEST_EXPECT_MSG_GT(stats.cellsDropped, 0U, "the buffers did overflow");
    NS_TEST_EXPECT_MSG_EQ(stats.cellsInjected, stats.cellsDelivered + stats.cellsDropped, "cells");
}

ORN_TEST(g_transportSuite, SocketsVanishTest, "more flows than ports leave no socket behind")
{
    OrnHelper::SetTcpDefaults(1 << 16, MicroSeconds(100));
    OrnHelper orn;
    orn.SetChannelAttribute("CellSize", UintegerValue(256));
    const OrnTestHosts net(orn, 4);
    OrnWorkload workload;
    for (int64_t flow = 0; flow < 17'000; ++flow)
    {
        workload.flows.push_back({0, 0, 1, 100, flow * 5'000'000});
    }
    OrnFlowHelper flows(workload);
    const std::vector<OrnFlowResult> results = OrnRunFlows(flows, net.nodes);
    const auto quick = std::count_if(results.begin(), results.end(), [](const auto& result) {
        return result.fctPs > 0 && result.fctPs < 5'000'000;
    });
    NS_TEST_EXPECT_MSG_EQ(quick, 17'000, "none waits for a port");
    for (const uint32_t node : {0, 1})
    {
        ObjectVectorValue sockets;
        net.nodes.Get(node)->GetObject<TcpL4Protocol>()->GetAttribute("SocketList", sockets);
        NS_TEST_EXPECT_MSG_EQ(sockets.GetN(), node, "only the receiver's listener is left");
    }
}

ORN_TEST(g_transportSuite, RackStreamsTest, "bytes cross racks, and stay in one")
{
    OrnHelper::SetTcpDefaults();
    const OrnTestHosts net(OrnHelper(), 4);
    const NodeContainer hosts = OrnRackHelper().Install(net.devices, 3);
    NS_TEST_ASSERT_MSG_EQ(hosts.GetN(), 12U, "hosts");
    const OrnPacketLog uplink0(net.devices.Get(0), "MacTx");
    const OrnPacketLog downlink3(net.devices.Get(3), "MacRx");
    const OrnCheckedStream within(hosts.Get(0), hosts.Get(2), 50'000);
    const OrnCheckedStream across(hosts.Get(3), hosts.Get(9), 50'000);
    const OrnCheckedStream toRouter(hosts.Get(4), net.nodes.Get(2), 50'000);
    Simulator::Run();
    NS_TEST_EXPECT_MSG_EQ(within.IsIntact() && across.IsIntact() && toRouter.IsIntact(), true, "");
    NS_TEST_EXPECT_MSG_EQ(uplink0.sizes.size(), 0U, "hosts 0 and 2 share rack 0");
    NS_TEST_EXPECT_MSG_GT(downlink3.sizes.size(), 50'000U / 1460, "host 9 is in rack 3");
    ORN_EXPECT_ERROR(OrnRackHelper().Install(OrnHelper().Install(NodeContainer(4)), 2), "IPv4");
    ORN_EXPECT_ERROR(OrnRackHelper().Install(net.devices, 0), "at least one host");
}

struct CircuitLog
{
    void Add(const OrnCircuitEvent& event)
    {
        if (event.src == 0)
        {
            text += std::to_string(Simulator::Now().GetMicroSeconds()) + (event.up ? ":+" : ":-") +
                    std::to_string(event.dst) + "@" + std::to_string(event.at.GetMicroSeconds()) +
                    " ";
        }
    }

    std::string text;
};

ORN_TEST(g_transportSuite, AnnouncerTest, "circuits are announced ahead, until all is idle")
{
    const OrnTestHosts net(MakeSlowCircuits(), 4);
    const auto announcer = OrnCircuitAnnouncer::Get(net.channel);
    announcer->SetAttribute("Lead", StringValue("30us"));
    CircuitLog log;
    announcer->TraceConnectWithoutContext("Circuit", MakeCallback(&CircuitLog::Add, &log));
    OrnFlowHelper flows({{{0, 0, 3, 100, 0, OrnTransport::UDP}}});
    OrnRunFlows(flows, net.nodes);
    const std::string expected = "0:+1@10 70:-1@100 70:+2@110 170:-2@200 170:+3@210 270:-3@300 ";
    NS_TEST_EXPECT_MSG_EQ(log.text.substr(0, expected.size()), expected, "now:circuit@when");
    NS_TEST_EXPECT_MSG_LT(Simulator::Now(), MicroSeconds(1000), "silent after a cycle");
}

ORN_TEST(g_transportSuite, ReTcpWindowTest, "reTCP doubles its window for its own circuit")
{
    const OrnTestHosts net(MakeSlowCircuits(), 4);
    const NodeContainer hosts = OrnRackHelper().Install(net.devices, 2);
    OrnCircuitAnnouncer::Get(net.channel)->SetAttribute("Lead", StringValue("30us"));
    const auto socket = Socket::CreateSocket(hosts.Get(1), TcpSocketFactory::GetTypeId());
    OrnReTcp::Install(socket, hosts.Get(5));
    PointerValue control;
    socket->GetAttribute("CongestionOps", control);
    const auto state = CreateObject<TcpSocketState>();
    state->m_segmentSize = 1000;
    state->m_cWnd = 10'000;
    state->m_ssThresh = 1000;
    std::string windows;
    // Rack 0 reaches rack 2 from 110 to 200 us and from 410 to 500.
    for (const int us : {60, 80, 190, 210, 360, 380, 510})
    {
        OrnScheduleCall(MicroSeconds(us), [&] {
            control.Get<TcpCongestionOps>()->IncreaseWindow(state, 0);
            windows += std::to_string(state->GetCwndInSegments()) + " ";
        });
    }
    OrnFlowHelper flows({{{0, 2, 7, 300'000, 0, OrnTransport::UDP}}});
    OrnRunFlows(flows, hosts);
    NS_TEST_EXPECT_MSG_EQ(windows, "10 20 20 10 10 20 10 ", "segments");
}

ORN_TEST(g_transportSuite, CircuitSteeringTest, "the circuit while it is up, else packets")
{
    const OrnTestHosts net(MakeSlowCircuits(), 4);
    OrnHybridHelper hybrid;
    hybrid.SetSwitchAttribute("DataRate", StringValue("1Gbps"));
    const OrnPacketLog switched(hybrid.Install(net.devices), "Tx");
    OrnFlowHelper flows({{{0, 0, 2, 1'000'000'000, 0, OrnTransport::UDP}}});
    Simulator::Stop(MicroSeconds(3000));
    OrnRunFlows(flows, net.nodes);
    const OrnStats stats = net.channel->GetStats();
    // In each of ten cycles, 900 cell times less the first hold 74 packets of 12 cells.
    NS_TEST_EXPECT_MSG_EQ(stats.cellsDelivered, 10U * 74 * 12, "on the circuit");
    NS_TEST_EXPECT_MSG_EQ(stats.latencyMax, 1U, "none is left for the next cycle");
    // For the other 210 us a frame of 1502 B takes 12.016 us, give or take one in each cycle.
    NS_TEST_EXPECT_MSG_EQ_TOL(1.0 * switched.sizes.size(), 10 * 210 / 12.016, 10, "on the switch");
}

/// A user's policy: odd nodes are reached by the packet switch.
class ParitySteering : public OrnSteering
{
  public:
    static TypeId GetTypeId()
    {
        static TypeId tid = TypeId("ns3::OrnTestParitySteering")
                                .SetParent<OrnSteering>()
                                .AddConstructor<ParitySteering>();
        return tid;
    }

    Way Steer(const Packet& /* packet */, OrnNodeId /* src */, OrnNodeId dst) override
    {
        return dst % 2 == 1 ? Way::PACKETS : Way::FABRIC;
    }
};

ORN_TEST(g_transportSuite, OtherSteeringTest, "steering by size, and by a user's policy")
{
    for (const TypeId& policy : {OrnSizeSteering::GetTypeId(), ParitySteering::GetTypeId()})
    {
        const OrnTestHosts net(OrnHelper(), 9);
        OrnHybridHelper hybrid;
        ORN_EXPECT_ERROR(hybrid.Install(net.devices), "direct routing");
        hybrid.SetSteering(policy.GetName());
        const OrnPacketLog switched(hybrid.Install(net.devices), "Tx");
        OrnFlowHelper flows({{{0, 0, 1, uint64_t{5} * 1472}, {1, 0, 2, uint64_t{100} * 1472}}});
        flows.SetTransport(OrnTransport::UDP);
        flows.SetUrgentSize(policy == OrnSizeSteering::GetTypeId() ? 10'000 : 0);
        for (const OrnFlowResult& result :
             OrnRunFlows(flows, OrnRackHelper().Install(net.devices, 1)))
        {
            NS_TEST_EXPECT_MSG_GT(result.fctPs, 0, policy.GetName());
        }
        NS_TEST_EXPECT_MSG_EQ(switched.sizes.size(), 5U, policy.GetName());
        // A packet of 1500 B is 29 cells of 52 B.
        NS_TEST_EXPECT_MSG_EQ(net.channel->GetStats().cellsDelivered, 100U * 29, policy.GetName());
        Simulator::Destroy();
    }
}

ORN_TEST(g_transportSuite, HybridBuffersTest, "a hybrid queue grows for an announced circuit")
{
    // Of a burst of 50 packets one leaves at once, and 10 or 30 are queued.
    for (const auto& [lead, lost] : {std::pair("0us", 49U - 10), std::pair("150us", 49U - 30)})
    {
        OrnHelper::SetTcpDefaults();
        const OrnTestHosts net(MakeSlowCircuits(), 4);
        OrnHybridHelper hybrid;
        hybrid.SetQueues(10, 0, 30);
        hybrid.Install(net.devices);
        OrnCircuitAnnouncer::Get(net.channel)->SetAttribute("Lead", StringValue(lead));
        const OrnPacketLog dropped(net.devices.Get(0), "PhyTxDrop");
        OrnFlowHelper flows({{{0, 0, 2, uint64_t{50} * 1472, 0, OrnTransport::UDP}}});
        flows.SetUdpRate(DataRate("1000Gbps"));
        const OrnCheckedStream stream(net.nodes.Get(1), net.nodes.Get(3), 300'000);
        OrnRunFlows(flows, net.nodes);
        NS_TEST_EXPECT_MSG_EQ(dropped.sizes.size(), lost, "lead " << lead);
        NS_TEST_EXPECT_MSG_EQ(stream.IsIntact(), true, "TCP over both networks, with losses");
        Simulator::Destroy();
    }
}

/// A user's transport with no network: it delivers a flow, and Extra bytes more, a microsecond
/// late.
class LateTransport : public OrnFlowTransport
{
  public:
    static TypeId GetTypeId()
    {
        static TypeId tid = TypeId("ns3::OrnTestLateTransport")
                                .SetParent<OrnFlowTransport>()
                                .AddConstructor<LateTransport>()
                                .AddAttribute("Extra",
                                              "Bytes too many",
                                              UintegerValue(0),
                                              MakeUintegerAccessor(&LateTransport::m_extra),
                                              MakeUintegerChecker<uint32_t>());
        return tid;
    }

    bool NeedsIp() const override
    {
        return false;
    }

    void Start(uint32_t flow) override
    {
        Count(flow, Event::TIMEOUT, 3);
        // ns-3 leaks an event that throws.
        refusal = OrnErrorOf([&] { Deliver(flow, m_extra); });
        OrnScheduleCall(MicroSeconds(1), [this, flow] { Deliver(flow, GetFlow(flow).bytes); });
    }

    static inline std::string refusal;

  private:
    uint32_t m_extra{0};
};

/// One that sends 125 B at a time, and waits for a reply to each.
class StopAndWaitTransport : public OrnCellTransport
{
  public:
    static TypeId GetTypeId()
    {
        static TypeId tid = TypeId("ns3::OrnTestStopAndWaitTransport")
                                .SetParent<OrnCellTransport>()
                                .AddConstructor<StopAndWaitTransport>();
        return tid;
    }

    void Start(uint32_t flow) override
    {
        SendData(flow, 125);
    }

  private:
    void ReceiveData(uint32_t flow, uint64_t /* bytes */, uint64_t arrived) override
    {
        if (!Deliver(flow, arrived))
        {
            SendReply(flow, 1);
        }
    }

    void ReceiveReply(uint32_t flow, uint64_t /* bytes */, uint64_t /* arrived */) override
    {
        Start(flow);
    }
};

const OrnAlias LATE_ALIAS("test-late", LateTransport::GetTypeId());
// Results must not show a class under the name of all flows.
const OrnAlias STOP_AND_WAIT_ALIAS("all", StopAndWaitTransport::GetTypeId());

ORN_TEST(g_transportSuite, OwnTransportsTest, "a user's transports run beside the built-in ones")
{
    const NodeContainer nodes(4);
    const NetDeviceContainer devices = MakeSlowCircuits().Install(nodes);
    OrnWorkload workload{{{0, 0, 1, uint64_t{3} * 125},
                          {1, 2, 3, 125, 0, static_cast<OrnTransport>(4)},
                          {2, 2, 3, 125, 0, static_cast<OrnTransport>(5)}}};
    workload.transports.insert(workload.transports.end(),
                               {"ns3::OrnTestLateTransport", "ns3::OrnCellTransport"});
    OrnFlowHelper flows(workload);
    flows.SetTransport("ns3::OrnTestStopAndWaitTransport");
    NS_TEST_EXPECT_MSG_EQ(flows.NeedsIp(), false, "none does");
    const std::vector<OrnFlowResult> results = OrnRunFlows(flows, nodes);
    std::string names;
    for (const OrnFlow& flow : flows.GetWorkload().flows)
    {
        names += flows.GetWorkload().GetTransportName(flow) + " ";
    }
    NS_TEST_EXPECT_MSG_EQ(names, "ns3::OrnTestStopAndWaitTransport test-late cell ", "names");
    // Data crosses in the first slot of each 300 us, after the guard, and replies in the third.
    NS_TEST_EXPECT_MSG_EQ(results[0].fctPs, 610'100'000, "two cycles, a guard and a cell");
    NS_TEST_EXPECT_MSG_EQ(results[1].fctPs, 1'000'000, "late");
    NS_TEST_EXPECT_MSG_EQ(results[1].timeouts, 3U, "counted");
    NS_TEST_EXPECT_MSG_EQ(results[2].fctPs, 10'100'000, "a guard and a cell");
    NS_TEST_EXPECT_MSG_EQ(OrnHelper::GetChannel(devices)->GetStats().cellsDelivered,
                          3U + 2 + 1,
                          "replies take cells too");
}

ORN_TEST(g_transportSuite, BadTransportsTest, "unknown and faulty transports are named")
{
    OrnWorkload workload{{{7, 0, 1, 100}}};
    OrnFlowHelper faulty(workload);
    ORN_EXPECT_ERROR(faulty.SetTransport("quic"),
                     "must be one of all, cell, ndp, tcp, test-late, udp");
    faulty.SetTransport("test-late", "Extra", UintegerValue(101));
    workload.flows[0].transport = static_cast<OrnTransport>(4);
    ORN_EXPECT_ERROR(OrnFlowHelper(workload).NeedsIp(), "flow 7 has a transport that");
    workload.transports.emplace_back("quic");
    ORN_EXPECT_ERROR(OrnFlowHelper(workload).Install(NodeContainer(2)), "flow 7: transport 'quic'");
    OrnRunFlows(faulty, NodeContainer(2));
    NS_TEST_EXPECT_MSG_NE(
        LateTransport::refusal.find("test-late delivers more than the 100 bytes of flow 7"),
        std::string::npos,
        LateTransport::refusal);
}

} // namespace

} // namespace ns3
