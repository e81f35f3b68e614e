// SPDX-License-Identifier: GPL-2.0-only

#include "orn-test.h"

#include "ns3/orn-compat.h"
#include "ns3/orn-helper.h"
#include "ns3/orn-net-device.h"
#include "ns3/orn-results-helper.h"
#include "ns3/orn-traffic-generator.h"
#include "ns3/string.h"
#include "ns3/uinteger.h"

#include <cmath>
#include <sstream>

namespace ns3
{

namespace
{

OrnTestSuite g_measureSuite("orn-measure");

/// Two nodes, each of which sends the other 100 bytes in every slot of 100 ns.
NetDeviceContainer
MakeMeasuredPair(const NodeContainer& nodes)
{
    OrnHelper orn;
    orn.SetSchedule("ns3::OrnEbsSchedule", "Order", UintegerValue(1));
    orn.SetRouting("ns3::OrnDirectRouting");
    for (const auto& [name, value] : {std::pair("DataRate", "8Gbps"),
                                      std::pair("CellSize", "100"),
                                      std::pair("HeaderSize", "0"),
                                      std::pair("GuardTime", "0ns")})
    {
        orn.SetChannelAttribute(name, StringValue(value));
    }
    return orn.Install(nodes);
}

ORN_TEST(g_measureSuite, MeasureWithoutFlows, "a script's own cells are measured from the first")
{
    const NetDeviceContainer devices = MakeMeasuredPair(NodeContainer(2));
    OrnResultsHelper whole;
    OrnResultsHelper chosen;
    whole.Watch(devices);
    chosen.Watch(devices);
    // The transfer lasts for 100 us, and so for half of this interval.
    chosen.SetMeasured(MicroSeconds(1'000'050), MicroSeconds(1'000'150));
    ORN_EXPECT_ERROR(chosen.SetMeasured(Seconds(1), Seconds(1)), "ends after");
    OrnScheduleCall(Seconds(1), [&] {
        DynamicCast<OrnNetDevice>(devices.Get(0))->SendTransfer(OrnNodeId(1), 100'000, 0);
    });
    Simulator::Run();
    const OrnResults run = whole.GetResults();
    NS_TEST_EXPECT_MSG_EQ_TOL(run.Number("measured_from_s"), 1, 2e-7, "");
    NS_TEST_EXPECT_MSG_EQ_TOL(run.Number("carried_load"), 0.5, 0.01, "one of two nodes sends");
    NS_TEST_EXPECT_MSG_EQ(std::isnan(run.Number("offered_load")), true, "");
    NS_TEST_EXPECT_MSG_EQ(run.timeline.Quantile("throughput", 0.5), 0.5, "");
    NS_TEST_EXPECT_MSG_EQ_TOL(chosen.GetResults().Number("carried_load"), 0.25, 0.01, "");
    ORN_EXPECT_ERROR(whole.SetMeasured(Seconds(0), Seconds(1)), "before Simulator::Run()");
}

ORN_TEST(g_measureSuite, MeasureArrivals, "Poisson arrivals bring their interval with them")
{
    const NodeContainer nodes(2);
    const NetDeviceContainer devices = MakeMeasuredPair(nodes);
    std::istringstream table("bytes,cdf\n100,1\n");
    const OrnSizeDistribution sizes(table, "sizes");
    OrnTrafficGenerator generator(2);
    generator.AssignStreams(1);
    ORN_EXPECT_ERROR(generator.Poisson(sizes, 1e9, 1, {{0, 2}}), "below 2");
    ORN_EXPECT_ERROR(generator.Poisson(sizes, 1e9, 1, {{0, 1, 0}}), "any traffic");
    // One node is offered twice what it can send, for 200 us.
    OrnFlowHelper flows(generator.Poisson(sizes, 2e9, 200'000'000, {{0, 1}}));
    flows.SetTransport("cell");
    flows.Install(nodes);
    OrnResultsHelper helper;
    helper.Watch(devices);
    helper.Watch(flows);
    Simulator::Run();
    const OrnResults run = helper.GetResults();
    NS_TEST_EXPECT_MSG_EQ(run.Number("measured_to_s"), 200e-6, "");
    NS_TEST_EXPECT_MSG_EQ_TOL(run.Number("offered_load"), 1, 4 / std::sqrt(4000), "");
    NS_TEST_EXPECT_MSG_EQ_TOL(run.Number("carried_load"), 0.5, 0.01, "");
    NS_TEST_EXPECT_MSG_EQ(OrnTextOf(OrnFieldOf(run.summary, "backlog_growing")), "true", "");
}

} // namespace

} // namespace ns3
