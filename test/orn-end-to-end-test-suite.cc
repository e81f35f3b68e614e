// SPDX-License-Identifier: GPL-2.0-only

#include "orn-test-fabric.h"
#include "orn-test.h"

#include "ns3/orn-size-distribution.h"

#include <algorithm>

using namespace ns3;

namespace
{

OrnTestSuite g_endToEndSuite("orn-end-to-end");

OrnHelper
MakeControlled(const std::string& control = "end-to-end")
{
    OrnHelper helper;
    helper.SetPreset("ebs");
    helper.SetChannelAttribute("FlowControl", StringValue(control));
    return helper;
}

ORN_TEST(g_endToEndSuite, WindowsBoundTheFabric, "a lone flow has at most its window on its way")
{
    OrnTestFabric fabric(MakeControlled("end-to-end[Window=40|FreeSize=0]"), 16);
    fabric.Send(Time(0), 1, 2, 3000);
    uint64_t most = 0;
    while (fabric.ended.empty())
    {
        Simulator::Stop(NanoSeconds(5));
        Simulator::Run();
        const OrnSnapshot now = fabric.channel->GetSnapshot();
        most = std::max(most, now.cellsInjected - now.cellsDelivered);
    }
    NS_TEST_EXPECT_MSG_LT_OR_EQ(most, 40U, "the window");
    NS_TEST_EXPECT_MSG_GT(most, 20U, "it is used");
    NS_TEST_EXPECT_MSG_EQ_TOL(fabric.channel->GetStats().controlCells,
                              300U,
                              3U,
                              "four credits a window");
}

ORN_TEST(g_endToEndSuite,
         NewFlowsNeedNoCredit,
         "a short flow starts at once, however long the fibres")
{
    OrnHelper helper = MakeControlled("end-to-end[Window=8]");
    helper.SetChannelAttribute("Delay", StringValue("100us"));
    OrnTestFabric fabric(helper, 16);
    fabric.Send(Time(0), 1, 2, 10000);
    fabric.Send(MicroSeconds(20), 1, 2, 200);
    Simulator::Stop(MicroSeconds(50));
    Simulator::Run();
    // The first 16,000 B of the long flow are 308 cells of 52 B.
    NS_TEST_EXPECT_MSG_EQ(fabric.channel->GetStats().cellsInjected, 308U + 200, "free cells");
}

ORN_TEST(g_endToEndSuite, DefaultsFillTheLinks, "one flow gets 85% of its links on any timing")
{
    struct Links
    {
        uint32_t uplinks;
        const char* slot;
        const char* delay;
    };

    for (const Links& links : {Links{1, "0s", "0s"},
                               Links{1, "0s", "2us"},
                               Links{3, "0s", "300ns"},
                               Links{1, "200ns", "0s"}})
    {
        OrnHelper helper = MakeControlled();
        helper.SetSchedule("ns3::OrnEbsSchedule", "Uplinks", UintegerValue(links.uplinks));
        helper.SetChannelAttribute("SlotTime", StringValue(links.slot));
        helper.SetChannelAttribute("Delay", StringValue(links.delay));
        OrnTestFabric fabric(helper, 49);
        fabric.Send(Time(0), 0, 24, 80'000);
        Simulator::Run();
        const uint64_t turns = fabric.channel->GetStats().busySlots * links.uplinks *
                               fabric.channel->GetCellsPerSlot();
        NS_TEST_EXPECT_MSG_GT(80'000.0 / turns,
                              0.85,
                              links.uplinks << ' ' << links.slot << ' ' << links.delay);
        Simulator::Destroy();
    }
}

ORN_TEST(g_endToEndSuite,
         LostCreditsAreAskedFor,
         "a flow goes on after an outage that ate its credits")
{
    OrnTestFabric fabric(MakeControlled("end-to-end[Window=100|FreeSize=0]"), 16);
    fabric.channel->FailNode(OrnNodeId(2), MicroSeconds(5), MicroSeconds(205));
    fabric.Send(Time(0), 1, 2, 10'000);
    Simulator::Run();
    NS_TEST_ASSERT_MSG_EQ(fabric.ended.size(), 1U, "it ends");
    NS_TEST_EXPECT_MSG_GT(fabric.dropped.size(), 0U, "the outage is felt");
    NS_TEST_EXPECT_MSG_LT_OR_EQ(fabric.dropped.size(), 100U, "and costs at most a window");
    // Doubling timeouts make the wait at most the outage again; the cells take 56 us or more.
    NS_TEST_EXPECT_MSG_LT(fabric.ended[0].first, MicroSeconds(205 + 200 + 2 * 56), "its time");
}

ORN_TEST(g_endToEndSuite,
         DeadDestinationsAreGivenUp,
         "a run ends though a destination never answers")
{
    OrnTestFabric fabric(MakeControlled(), 16);
    fabric.channel->FailNode(OrnNodeId(2), Time(0));
    fabric.Send(Time(0), 1, 2, 5000);
    fabric.Send(Time(0), 1, 3, 5000);
    Simulator::Run();
    NS_TEST_ASSERT_MSG_EQ(fabric.ended.size(), 2U, "both end");
    NS_TEST_EXPECT_MSG_EQ(fabric.ended[0].second.tag, 1U, "the live one first");
    NS_TEST_EXPECT_MSG_EQ(fabric.dropped.size(), 5000U, "the other's cells are lost");
}

ORN_TEST(g_endToEndSuite,
         LongFlowsDoNotStarve,
         "a long flow ends amid short ones that fill its source")
{
    OrnTestFabric fabric(MakeControlled("none"), 16);
    fabric.Send(Time(0), 0, 5, 400);
    // Twice the line rate for 1 ms would be 355,000 cells.
    for (uint32_t i = 0; i < 1800; ++i)
    {
        fabric.Send(NanoSeconds(uint64_t{555} * i), 0, 1 + i % 15, 100);
    }
    Simulator::Run();
    const auto end = std::find_if(fabric.ended.begin(), fabric.ended.end(), [](const auto& each) {
        return each.second.tag == 0;
    });
    // Each of its seven turns of 64 cells comes after 4,096 slots, 23 us, and any older deadlines.
    NS_TEST_EXPECT_MSG_GT(end->first, MicroSeconds(6 * 23), "it gives way");
    NS_TEST_EXPECT_MSG_LT(end->first, MicroSeconds(1000), "but ends while they still come");
}

ORN_TEST(g_endToEndSuite, EvenStartsKeepTheGuarantee, "paths from even starts load all links alike")
{
    // A permutation's load is the same at every node. Node 0's paths show it for each matching.
    for (const uint32_t order : {2, 3})
    {
        OrnHelper helper;
        helper.SetSchedule("ns3::OrnEbsSchedule", "Order", UintegerValue(order));
        const Ptr<const OrnRouting> routing =
            OrnHelper::GetChannel(helper.Install(NodeContainer(64)))->GetRouting();
        const OrnSchedule& schedule = routing->GetSchedule();
        const uint32_t period = schedule.GetPeriod();
        std::vector<uint32_t> uses(period);
        std::vector<uint32_t> lasts(period);
        for (OrnSlot start(0); start < period; start = OrnSlot(start + 1))
        {
            for (uint32_t via = 0; via < 64; ++via)
            {
                const OrnPath path = routing->GetPath(OrnNodeId(0), OrnNodeId(21), start, via);
                for (const OrnStep step : path)
                {
                    uses[step % period] += routing->CountEvenStarts(start);
                }
                lasts[path.back() % period] += via == 21 ? 0 : routing->CountEvenStarts(start);
            }
        }
        // Each semi-path takes a link with a chance of 1 / radix; 63 of 64 have a last hop.
        const uint32_t radix = order == 2 ? 8 : 4;
        NS_TEST_EXPECT_MSG_EQ((uses == std::vector(period, period * 2 * 64 / radix)), true, order);
        NS_TEST_EXPECT_MSG_EQ((lasts == std::vector(period, 63U)), true, order);
    }
}

ORN_TEST(g_endToEndSuite, HeavyTailedSizes, "the built-in sizes are a bounded Pareto distribution")
{
    const OrnSizeDistribution sizes = OrnSizeDistribution::HeavyTailed();
    // Of shape 1/2, its mean is the geometric mean of its ends, and its median 500 / 0.5079^2.
    NS_TEST_EXPECT_MSG_EQ_TOL(sizes.GetMean(), 31'623, 30, "mean");
    NS_TEST_EXPECT_MSG_EQ_TOL(sizes.GetQuantile(0.5), 1938U, 2U, "median");
}

} // namespace
