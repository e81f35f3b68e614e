// SPDX-License-Identifier: GPL-2.0-only

#include "orn-test-policies.h"
#include "orn-test.h"

#include "ns3/ipv4-header.h"
#include "ns3/orn-compat.h"
#include "ns3/orn-hop-routing.h"
#include "ns3/udp-header.h"

using namespace ns3;

namespace
{

OrnTestSuite g_policySuite("orn-policy");

/// A round robin with direct routing: a pair has one link, with a turn in every N - 1 slots.
OrnHelper
MakeRoundRobin(const std::string& flowControl, const std::string& queue)
{
    OrnHelper helper;
    helper.SetSchedule("ns3::OrnEbsSchedule", "Order", UintegerValue(1));
    helper.SetRouting("ns3::OrnDirectRouting");
    helper.SetChannelAttribute("FlowControl", StringValue(flowControl));
    helper.SetChannelAttribute("Queue", StringValue(queue));
    return helper;
}

ORN_TEST(g_policySuite, PoliciesConserveCells, "under any policy, every cell is accounted for")
{
    uint32_t complete = 0;
    for (uint32_t seed = 0; seed < 120; ++seed)
    {
        OrnRandomScenario scenario(seed);
        OrnTestFabric fabric(scenario.helper, scenario.nodes);
        OrnChoosePolicies(fabric, seed);
        scenario.Load(fabric);
        for (const Time& stop : {NanoSeconds(1500), Seconds(1)})
        {
            Simulator::Stop(stop);
            Simulator::Run();
            const OrnStats stats = fabric.channel->GetStats();
            NS_TEST_ASSERT_MSG_EQ(stats.cellsInjected,
                                  stats.cellsDelivered + stats.cellsDropped + stats.cellsInFabric,
                                  "seed " << seed);
            NS_TEST_ASSERT_MSG_EQ(stats.cellsDelivered, fabric.delivered.size(), "seed " << seed);
        }
        NS_TEST_ASSERT_MSG_EQ(fabric.channel->GetStats().cellsInFabric, 0, "seed " << seed);
        if (scenario.allSourcesLive)
        {
            ++complete;
            NS_TEST_ASSERT_MSG_EQ(fabric.ended.size(), fabric.transfers, "seed " << seed);
        }
        if (scenario.lossless)
        {
            NS_TEST_ASSERT_MSG_EQ(fabric.delivered.size(), fabric.offered, "seed " << seed);
        }
        Simulator::Destroy();
    }
    NS_TEST_EXPECT_MSG_GT(complete, 60U, "most scenarios have no dead source");
}

ORN_TEST(g_policySuite, SignalsTakeRealTime, "stop and wait sends a cell in each round trip")
{
    // On two nodes every slot joins them. A cell and its answer each take a slot and the delay.
    OrnHelper helper = MakeRoundRobin("ns3::OrnTestWindow[Window=1|Timeout=1000]", "fifo");
    helper.SetChannelAttribute("SlotTime", StringValue("10ns"));
    helper.SetChannelAttribute("Delay", StringValue("30ns"));
    OrnTestFabric fabric(helper, 2);
    fabric.Send(Time(0), 0, 1, 10);
    Simulator::Run();
    NS_TEST_ASSERT_MSG_EQ(fabric.delivered.size(), 10U, "cells");
    for (uint64_t i = 0; i < 10; ++i)
    {
        NS_TEST_EXPECT_MSG_EQ(uint64_t{fabric.delivered[i].injected},
                              2 * (1 + 3) * i,
                              "cell " << i);
    }
    NS_TEST_EXPECT_MSG_EQ(fabric.channel->GetStats().controlCells, 10U, "answers");
    NS_TEST_EXPECT_MSG_EQ(fabric.sent.size(), 20U, "answers take links");
}

ORN_TEST(g_policySuite,
         HeldPairsBlockNoOthers,
         "a destination that never answers holds only itself")
{
    OrnHelper helper = MakeRoundRobin("ns3::OrnTestWindow[Window=4|Timeout=0]", "fifo");
    OrnTestFabric fabric(helper, 4);
    fabric.channel->FailNode(OrnNodeId(1), Time(0));
    fabric.Send(Time(0), 0, 1, 100);
    fabric.Send(Time(0), 0, 2, 100);
    Simulator::Run();
    NS_TEST_EXPECT_MSG_EQ(fabric.dropped.size(), 4U, "one window goes to the dead node");
    NS_TEST_EXPECT_MSG_EQ(fabric.delivered.size(), 100U, "the other flow ends");
}

ORN_TEST(g_policySuite, UpperLevelsOvertake, "a flow at the first level meets no queue of the last")
{
    OrnTestFabric fabric(MakeRoundRobin("none", "ns3::OrnTestOrder[Head=5]"), 4);
    fabric.Send(Time(0), 0, 1, 3000);
    fabric.Send(MicroSeconds(10), 0, 1, 5);
    Simulator::Run();
    // Five turns of the link, the wait for the first, and the slot in which the flow starts.
    const Time slot = PicoSeconds(fabric.channel->GetSlotPicoseconds());
    NS_TEST_ASSERT_MSG_EQ(fabric.ended.front().second.tag, 1U, "the short flow ends first");
    NS_TEST_EXPECT_MSG_LT_OR_EQ(fabric.ended.front().first,
                                MicroSeconds(10) + slot * (5 * 3 + 1),
                                "its time");
}

ORN_TEST(g_policySuite, LowerLevelsDoNotStarve, "a level in transit gets one turn in 16")
{
    // Nodes 0 and 3 of a square of 2 x 2 reach each other by two hops, and node 1 or 2 fills the
    // second with its own cells, which stay at the first level.
    OrnHelper helper;
    helper.SetRouting("ns3::OrnDirectRouting");
    helper.SetChannelAttribute("Queue",
                               StringValue("ns3::OrnTestOrder[Head=1000000|LastSource=0]"));
    OrnTestFabric fabric(helper, 4);
    fabric.Send(Time(0), 1, 3, 5000);
    fabric.Send(Time(0), 2, 3, 5000);
    fabric.Send(Time(0), 0, 3, 20);
    Simulator::Run();
    const Time slot = PicoSeconds(fabric.channel->GetSlotPicoseconds());
    NS_TEST_ASSERT_MSG_EQ(fabric.ended.front().second.tag, 2U, "the low flow ends first");
    NS_TEST_EXPECT_MSG_LT(fabric.ended.front().first, slot * (2 * 16 * 22), "a turn in 16");
    NS_TEST_EXPECT_MSG_GT(fabric.ended.front().first,
                          slot * (2 * 16 * 9),
                          "and no more, on two links");
}

bool
NoteArrival(std::vector<uint32_t>* sizes,
            Ptr<NetDevice>,
            Ptr<const Packet> packet,
            uint16_t,
            const Address&)
{
    sizes->push_back(packet->GetSize());
    return true;
}

ORN_TEST(g_policySuite,
         PacketFlowsOvertake,
         "a new flow's packet is not resequenced behind an old flow's")
{
    OrnTestFabric fabric(MakeRoundRobin("none", "ns3::OrnTestOrder[Head=5]"), 4);
    std::vector<uint32_t> sizes;
    const Ptr<NetDevice> to = fabric.devices.Get(1);
    to->SetReceiveCallback(MakeBoundCallback(&NoteArrival, &sizes));
    const auto send = [&](uint32_t bytes, uint16_t port) {
        UdpHeader udp;
        udp.SetSourcePort(port);
        Ipv4Header ip;
        ip.SetProtocol(17);
        const auto packet =
            Create<Packet>(bytes - udp.GetSerializedSize() - ip.GetSerializedSize());
        packet->AddHeader(udp);
        packet->AddHeader(ip);
        fabric.devices.Get(0)->Send(packet, to->GetAddress(), ORN_ETHERTYPE_IPV4);
    };
    std::vector<uint32_t> expected{100};
    for (uint32_t bytes = 1400; bytes < 1420; ++bytes)
    {
        send(bytes, 1);
        expected.push_back(bytes);
    }
    send(100, 2);
    Simulator::Run();
    NS_TEST_EXPECT_MSG_EQ((sizes == expected),
                          true,
                          "the short flow first, then the long in order");
}

/// Takes a second hop by a given matching.
class FixedHopRouting : public OrnHopRouting
{
  public:
    void Choose(OrnForwarding& cells) const override
    {
        for (size_t i = 0; i < cells.GetN(); ++i)
        {
            if (cells.GetHops(i) == 1)
            {
                cells.SetNext(i, link);
            }
        }
    }

    OrnMatching link;
};

ORN_TEST(g_policySuite, HopRoutingsChoose, "a hop routing's choice is taken, and checked")
{
    const auto schedule =
        ObjectFactory("ns3::OrnEbsSchedule", "Order", UintegerValue(1)).Create<OrnSchedule>();
    schedule->Build(8);
    const auto routing = CreateObject<FixedHopRouting>();
    routing->link = OrnMatching(2);
    routing->Build(schedule);
    const NetDeviceContainer devices = OrnHelper().Install(NodeContainer(8), routing, nullptr);
    DynamicCast<OrnNetDevice>(devices.Get(0))->SendTransfer(OrnNodeId(4), uint64_t{7} * 52, 0);
    Simulator::Run();
    // The seven cells spray to each other node. One is home, one is a step of 3 short of it.
    NS_TEST_EXPECT_MSG_EQ(OrnHelper::GetChannel(devices)->GetStats().hops, 1U + 2 + 5 * 3, "hops");

    routing->link = OrnMatching(7);
    OrnCell cell{};
    cell.dst = 4;
    cell.leg = 1;
    OrnMatching next;
    ORN_EXPECT_ERROR(routing->Forward({}, &cell, 1, &next),
                     "chose matching 7 of a schedule that has 7");
}

ORN_TEST(g_policySuite, PoliciesAreChecked, "what cannot work is refused with the reason")
{
    const NodeContainer nodes(4);
    ORN_EXPECT_ERROR(MakeRoundRobin("fifo", "fifo").Install(nodes), "hop-by-hop");
    ORN_EXPECT_ERROR(MakeRoundRobin("none", "ns3::OrnTestOrder[Levels=9]").Install(nodes),
                     "1 to 8");
    OrnHelper rotor = MakeRoundRobin("ns3::OrnTestWindow", "fifo");
    rotor.SetRouting("ns3::OrnRotorLbRouting");
    ORN_EXPECT_ERROR(rotor.Install(nodes), "RotorLB");
}

} // namespace
