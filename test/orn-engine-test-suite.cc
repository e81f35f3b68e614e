// SPDX-License-Identifier: GPL-2.0-only

#include "../model/fabric/engine/orn-clock.h"
#include "orn-test-fabric.h"
#include "orn-test.h"

#include <map>
#include <tuple>

using namespace ns3;

namespace
{

OrnTestSuite g_engineSuite("orn-engine");

/// A fabric whose slots are 10 ns, so that the default resolution shows them exactly.
OrnHelper
MakeTenNsHelper(const std::string& schedule, uint32_t order, const std::string& routing)
{
    OrnHelper helper;
    helper.SetSchedule("ns3::Orn" + schedule + "Schedule", "Order", UintegerValue(order));
    helper.SetRouting("ns3::Orn" + routing + "Routing");
    helper.SetChannelAttribute("GuardTime", StringValue("4.88ns"));
    return helper;
}

ORN_TEST(g_engineSuite, ClockMatchesItsTicks, "times map to the ticks that a listing of them gives")
{
    for (const OrnClock& clock : {OrnClock{10, 7, 1, 1, 0, 1},
                                  OrnClock{25, 7, 3, 1, 0, 1},
                                  OrnClock{25, 7, 2, 5, 0, 2},
                                  OrnClock{10, 10, 1, 5, 2, 3}})
    {
        std::vector<std::pair<int64_t, int64_t>> ticks;
        for (int64_t slot = 0; slot < 40; ++slot)
        {
            const bool owned =
                slot % clock.round >= clock.first && slot % clock.round < clock.first + clock.owned;
            const int64_t lit = (slot + 1) * clock.slotPs - clock.ticksPerSlot * clock.cellPs;
            for (int64_t cell = 0; owned && cell < clock.ticksPerSlot; ++cell)
            {
                ticks.emplace_back(cell == 0 ? slot * clock.slotPs : lit + cell * clock.cellPs,
                                   lit + (cell + 1) * clock.cellPs);
                NS_TEST_ASSERT_MSG_EQ(clock.GetEnd(ticks.size() - 1), ticks.back().second, "end");
            }
        }
        for (int64_t ps = 0; ps < 300; ++ps)
        {
            const uint64_t started = std::count_if(ticks.begin(), ticks.end(), [ps](auto tick) {
                return tick.first < ps;
            });
            const uint64_t ended = std::count_if(ticks.begin(), ticks.end(), [ps](auto tick) {
                return tick.second < ps;
            });
            NS_TEST_ASSERT_MSG_EQ(clock.GetFirstStarting(ps), started, "starting at " << ps);
            NS_TEST_ASSERT_MSG_EQ(clock.GetFirstEnding(ps), ended, "ending at " << ps);
        }
    }
}

ORN_TEST(g_engineSuite,
         LoneCellKeepsItsPath,
         "under strict timing a lone cell takes a path of its routing, to the slot")
{
    struct Design
    {
        const char* schedule;
        uint32_t order;
        uint32_t nodes;
        uint64_t bound; // 2h(n-1) and (n-1)(3+2h+2Q)-1
    };

    for (const Design& design : {Design{"Ebs", 2, 16, 12},
                                 Design{"Ebs", 3, 27, 12},
                                 Design{"Vbs", 1, 49, 53},
                                 Design{"Vbs", 2, 125, 51}})
    {
        OrnHelper helper = MakeTenNsHelper(design.schedule, design.order, "Vlb");
        if (design.schedule[0] == 'V')
        {
            helper.SetSchedule("ns3::OrnVbsSchedule",
                               "Order",
                               UintegerValue(design.order),
                               "Lookahead",
                               UintegerValue(design.order + 1));
        }
        helper.SetChannelAttribute("Timing", StringValue("strict"));
        OrnTestFabric fabric(helper, design.nodes);
        for (uint32_t trial = 0; trial < 150; ++trial)
        {
            const OrnNodeId src(trial * 7 % design.nodes);
            const OrnNodeId dst((src + 1 + trial * 5 % (design.nodes - 1)) % design.nodes);
            const OrnSlot start(trial * 101);
            fabric.sent.clear();
            fabric.Send(NanoSeconds(10 * start), src, dst, 1);
            Simulator::Run();
            OrnPath taken;
            for (const OrnCellEvent& hop : fabric.sent)
            {
                taken.emplace_back(hop.slot);
            }
            bool offered = false;
            for (uint32_t via = 0; via < design.nodes; ++via)
            {
                offered |= fabric.channel->GetRouting()->GetPath(src, dst, start, via) == taken;
            }
            NS_TEST_ASSERT_MSG_EQ(offered, true, design.schedule << " trial " << trial);
            NS_TEST_ASSERT_MSG_EQ(fabric.delivered.back().injected, start, "injected at once");
            NS_TEST_ASSERT_MSG_EQ(fabric.ended.back().first,
                                  NanoSeconds(10 * (taken.back() + 1)),
                                  "arrival");
        }
        NS_TEST_EXPECT_MSG_LT_OR_EQ(fabric.channel->GetStats().latencyMax, design.bound, "bound");
        Simulator::Destroy();
    }
}

ORN_TEST(g_engineSuite,
         IntermediatesAreUniform,
         "a saturated source draws every intermediate node equally often")
{
    constexpr uint32_t NODES = 16;
    constexpr double CELLS = 32000;
    OrnHelper helper = MakeTenNsHelper("Ebs", 1, "Vlb");
    helper.SetChannelAttribute("Timing", StringValue("strict"));
    OrnTestFabric fabric(helper, NODES);
    fabric.Send(Time(0), 0, 5, CELLS);
    Simulator::Run();
    std::vector<double> firstHops(NODES);
    for (const OrnCellEvent& hop : fabric.sent)
    {
        firstHops[hop.to] += hop.hops == 1 ? 1 : 0;
    }
    // The source and the destination as intermediates both give the direct link.
    double chiSquare = 0;
    for (uint32_t node = 1; node < NODES; ++node)
    {
        const double expected = CELLS / NODES * (node == 5 ? 2 : 1);
        chiSquare += (firstHops[node] - expected) * (firstHops[node] - expected) / expected;
    }
    NS_TEST_EXPECT_MSG_LT(chiSquare, 36.1, "the 99.9th percentile at 14 degrees of freedom");
}

ORN_TEST(g_engineSuite, IdleSlotsAreFree, "an idle fabric costs no event, and slots do not drift")
{
    OrnHelper helper;
    helper.SetSchedule("ns3::OrnEbsSchedule", "Order", UintegerValue(1));
    helper.SetRouting("ns3::OrnDirectRouting");
    OrnTestFabric fabric(helper, 8);
    Simulator::Run();
    const uint64_t before = Simulator::GetEventCount();
    // Slot 7e9 starts at exactly 39.424 s, and node 0 reaches node 3 two slots later.
    fabric.Send(MilliSeconds(39424), 0, 3, 1);
    Simulator::Run();
    NS_TEST_ASSERT_MSG_EQ(fabric.ended.size(), 1U, "delivered");
    NS_TEST_EXPECT_MSG_EQ(fabric.sent[0].slot, 7'000'000'002U, "slot");
    NS_TEST_EXPECT_MSG_EQ(fabric.ended[0].first,
                          MilliSeconds(39424) + NanoSeconds(17),
                          "16.896 ns, rounded up");
    NS_TEST_EXPECT_MSG_EQ(fabric.channel->GetStats().latencyMax, 3U, "latency");
    NS_TEST_EXPECT_MSG_EQ(Simulator::GetEventCount() - before,
                          3U,
                          "the start, injection and the hop");
}

ORN_TEST(g_engineSuite,
         LongSlotsCarryManyCells,
         "a long slot carries what fits after its guard, as it arrives")
{
    OrnHelper helper = MakeTenNsHelper("Ebs", 1, "Direct");
    helper.SetChannelAttribute("DataRate", StringValue("51.2Gbps"));
    helper.SetChannelAttribute("SlotTime", TimeValue(NanoSeconds(100)));
    helper.SetChannelAttribute("GuardTime", TimeValue(NanoSeconds(25)));
    OrnTestFabric fabric(helper, 3);
    // Cells take 10 ns, so 7 fit. Node 0 reaches node 1 in even slots.
    fabric.Send(Time(0), 0, 1, 16);
    fabric.Send(NanoSeconds(850), 0, 1, 1);
    Simulator::Run();
    NS_TEST_EXPECT_MSG_EQ(fabric.ended.at(0).first, NanoSeconds(450), "7, 7 and 2 cells");
    NS_TEST_EXPECT_MSG_EQ(fabric.ended.at(1).first, NanoSeconds(860), "in mid-slot");
}

ORN_TEST(g_engineSuite, FibresAddTheirDelays, "a hop takes the channel's delay and both fibres'")
{
    OrnHelper helper = MakeTenNsHelper("Ebs", 2, "Direct");
    helper.SetChannelAttribute("Delay", TimeValue(NanoSeconds(20)));
    OrnTestFabric fabric(helper, 4);
    for (const auto& [node, ns] : {std::pair(0, 40), std::pair(1, 100), std::pair(3, 300)})
    {
        fabric.devices.Get(node)->SetAttribute("Delay", TimeValue(NanoSeconds(ns)));
    }
    // The hypercube: bit 0 flips in even slots and bit 1 in odd ones. Neither cell has to wait.
    fabric.Send(Time(0), 0, 1, 1);
    fabric.Send(NanoSeconds(1000), 0, 3, 1);
    Simulator::Run();
    NS_TEST_EXPECT_MSG_EQ(fabric.ended.at(0).first, NanoSeconds(40 + 10 + 20 + 100), "one hop");
    NS_TEST_EXPECT_MSG_EQ(fabric.ended.at(1).first,
                          NanoSeconds(1000 + 170 + 100 + 10 + 20 + 300),
                          "two hops");
}

ORN_TEST(g_engineSuite,
         TokensSetTheRate,
         "a link sends its budget of cells in each round trip of a token")
{
    for (const uint32_t budget : {1, 3, 9})
    {
        OrnHelper helper = MakeTenNsHelper("Ebs", 2, "Direct");
        helper.SetChannelAttribute("Delay", TimeValue(NanoSeconds(200)));
        helper.SetChannelAttribute("FlowControl", StringValue("hop-by-hop"));
        helper.SetChannelAttribute("TokenBudget", UintegerValue(budget));
        helper.SetChannelAttribute("SourceWindow", UintegerValue(1000));
        OrnTestFabric fabric(helper, 4);
        fabric.Send(Time(0), 0, 3, 400);
        Simulator::Run();
        // Sent in slot 0, passed on in slot 21; the token leaves in slot 22 and is of use in 44.
        const auto firstHops =
            std::count_if(fabric.sent.begin(), fabric.sent.end(), [](const auto& hop) {
                return hop.from == 0 && hop.to == 1 && hop.slot < 440;
            });
        NS_TEST_EXPECT_MSG_EQ(firstHops, 10 * budget, "budget " << budget);
        NS_TEST_EXPECT_MSG_EQ(fabric.delivered.size(), 400U, "all arrive");
        Simulator::Destroy();
    }
}

ORN_TEST(g_engineSuite,
         LongQueuesKeepOrder,
         "a queue far beyond the calendar's horizon stays first in, first out")
{
    OrnTestFabric fabric(MakeTenNsHelper("Ebs", 2, "Direct"), 16);
    for (const uint32_t src : {1, 2, 3})
    {
        fabric.Send(Time(0), src, 4, 2000);
    }
    Simulator::Run();
    NS_TEST_ASSERT_MSG_GT(fabric.channel->GetStats().queueMax, 500U, "the test needs a long queue");
    std::vector<uint64_t> in;
    std::vector<uint64_t> out;
    std::vector<uint64_t> slots;
    for (const OrnCellEvent& hop : fabric.sent)
    {
        if (hop.to == 0)
        {
            in.push_back(hop.injected);
        }
        if (hop.from == 0)
        {
            out.push_back(hop.injected);
            slots.push_back(hop.slot);
        }
    }
    NS_TEST_EXPECT_MSG_EQ((in == out), true, "order");
    NS_TEST_EXPECT_MSG_EQ(slots.back() - slots.front(),
                          6 * (slots.size() - 1),
                          "no turn is missed");
}

ORN_TEST(g_engineSuite,
         TransitDoesNotStarveSources,
         "a new cell gets onto a link that transit overloads")
{
    // Every path from nodes 1, 2 and 3 to node 4 that corrects digit 0 first ends on link 0 to 4.
    OrnTestFabric fabric(MakeTenNsHelper("Ebs", 2, "Direct"), 16);
    for (const uint32_t src : {1, 2, 3})
    {
        fabric.Send(Time(0), src, 4, 4000);
    }
    fabric.Send(MicroSeconds(2), 0, 4, 1);
    Simulator::Run();
    NS_TEST_EXPECT_MSG_EQ(fabric.ended.at(0).second.tag, 3U, "the lone cell ends first");
    // In 200 slots node 0 has received at most 200 cells, and the link takes one in every 6 slots.
    NS_TEST_EXPECT_MSG_LT_OR_EQ(fabric.ended.at(0).first,
                                NanoSeconds(2000 + (200 + 2) * 60),
                                "it waits only for the cells that came before it");
}

ORN_TEST(g_engineSuite,
         FailuresLoseThenDetour,
         "a dead link loses cells until it is detected, and none after")
{
    OrnHelper helper = MakeTenNsHelper("Ebs", 1, "Direct");
    helper.SetChannelAttribute("DetectionDelay", TimeValue(NanoSeconds(400)));
    OrnTestFabric fabric(helper, 5);
    fabric.channel->FailLink(OrnNodeId(1), OrnNodeId(0), NanoSeconds(400), NanoSeconds(2000));
    fabric.Send(Time(0), 0, 1, 100);
    Simulator::Run();
    // The link has slots 0, 4, 8...; it is down in 40 to 199 and believed down in 80 to 239.
    NS_TEST_EXPECT_MSG_EQ(fabric.dropped.size(), 10U, "lost");
    NS_TEST_EXPECT_MSG_EQ(fabric.channel->GetStats().cellsDetoured, 40U, "detoured");
    NS_TEST_EXPECT_MSG_EQ(fabric.ended.at(0).second.bytesDelivered, 90U * 52, "delivered");
}

ORN_TEST(g_engineSuite, BadChannelsAreRefused, "settings that do not go together name the cause")
{
    const auto install = [](const std::string& name, const std::string& value) {
        OrnHelper helper = MakeTenNsHelper("Ebs", 2, "Spray");
        helper.SetChannelAttribute(name, StringValue(value));
        helper.Install(NodeContainer(4));
    };
    ORN_EXPECT_ERROR(install("HeaderSize", "64"), "at most 63 B");
    ORN_EXPECT_ERROR(install("SlotTime", "9ns"), "shortest that works is 10ns");
    ORN_EXPECT_ERROR(install("Timing", "strict"), "source routing");
    ORN_EXPECT_ERROR(install("Timing", "lazy"), "eager or strict");
    ORN_EXPECT_ERROR(install("FlowControl", "pfc"), "hop-by-hop, none");
    OrnTestFabric fabric(OrnHelper(), 4);
    ORN_EXPECT_ERROR(fabric.channel->FailNode(OrnNodeId(4), Time(0)), "0 to 3");
}

ORN_TEST(g_engineSuite,
         RandomFabricsKeepTheLaws,
         "random fabrics conserve cells, respect their links and come to an end")
{
    for (uint32_t seed = 0; seed < 300; ++seed)
    {
        OrnRandomScenario scenario(seed);
        OrnTestFabric fabric(scenario.helper, scenario.nodes);
        scenario.Load(fabric);
        OrnStats stats;
        for (const Time& span : {NanoSeconds(700), NanoSeconds(1900), MilliSeconds(20)})
        {
            Simulator::Stop(span);
            Simulator::Run();
            stats = fabric.channel->GetStats();
            NS_TEST_ASSERT_MSG_EQ(stats.cellsInjected,
                                  stats.cellsDelivered + stats.cellsDropped + stats.cellsInFabric,
                                  "seed " << seed);
        }
        NS_TEST_ASSERT_MSG_EQ(stats.cellsInFabric, 0, "seed " << seed);
        NS_TEST_ASSERT_MSG_EQ(stats.cellsDelivered, fabric.delivered.size(), "seed " << seed);
        NS_TEST_ASSERT_MSG_EQ(stats.cellsDropped, fabric.dropped.size(), "seed " << seed);
        if (scenario.allSourcesLive)
        {
            NS_TEST_ASSERT_MSG_EQ(stats.cellsInjected, fabric.offered, "seed " << seed);
            NS_TEST_ASSERT_MSG_EQ(fabric.ended.size(), fabric.transfers, "seed " << seed);
        }
        if (scenario.lossless)
        {
            NS_TEST_ASSERT_MSG_EQ(stats.cellsDelivered, fabric.offered, "seed " << seed);
            NS_TEST_ASSERT_MSG_EQ(stats.hops, fabric.sent.size(), "seed " << seed);
        }
        NS_TEST_ASSERT_MSG_EQ(
            (scenario.nodeBuffer == 0 || stats.nodeBufferMax <= scenario.nodeBuffer),
            true,
            "seed " << seed);
        const OrnSchedule& schedule = fabric.GetSchedule();
        std::map<std::tuple<uint64_t, uint32_t, uint32_t>, int64_t> carried;
        const int64_t capacity =
            fabric.channel->GetSlotPicoseconds() / fabric.channel->GetCellPicoseconds();
        for (const OrnCellEvent& hop : fabric.sent)
        {
            const int64_t cells = ++carried[{hop.slot, hop.from, hop.port}];
            NS_TEST_ASSERT_MSG_LT_OR_EQ(cells, capacity, "seed " << seed);
            const OrnMatching matching = schedule.GetMatching(schedule.GetStep(hop.slot, hop.port));
            NS_TEST_ASSERT_MSG_EQ(
                (scenario.interleaved || schedule.GetPeer(hop.from, matching) == hop.to),
                true,
                "seed " << seed);
        }
        Simulator::Destroy();
    }
}

ORN_TEST(g_engineSuite,
         InterleavedSchedulesShareSlots,
         "each of two schedules runs, in order, in its own slots of each round")
{
    OrnHelper helper = MakeTenNsHelper("Ebs", 1, "Direct");
    helper.SetUrgentSchedule("ns3::OrnEbsSchedule", "Order", UintegerValue(2));
    helper.SetChannelAttribute("OrdinarySlots", UintegerValue(3));
    OrnTestFabric fabric(helper, 4);
    fabric.Send(Time(0), 0, 2, 3);
    fabric.Send(Time(0), 1, 3, 3, true);
    Simulator::Run();
    std::map<uint32_t, std::vector<uint64_t>> slots;
    for (const OrnCellEvent& hop : fabric.sent)
    {
        slots[hop.from].push_back(hop.slot);
    }
    NS_TEST_EXPECT_MSG_EQ((slots[0] == std::vector<uint64_t>{1, 5, 9}),
                          true,
                          "the round robin's second matching");
    NS_TEST_EXPECT_MSG_EQ((slots[1] == std::vector<uint64_t>{7, 15, 23}),
                          true,
                          "the hypercube's second matching");
}

} // namespace
