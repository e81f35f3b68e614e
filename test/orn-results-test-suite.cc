// SPDX-License-Identifier: GPL-2.0-only

#include "orn-test.h"

#include "ns3/internet-stack-helper.h"
#include "ns3/ipv4-address-helper.h"
#include "ns3/ipv4-global-routing-helper.h"
#include "ns3/orn-atomic-file.h"
#include "ns3/orn-helper.h"
#include "ns3/orn-net-device.h"
#include "ns3/orn-network-helper.h"
#include "ns3/orn-results-helper.h"
#include "ns3/point-to-point-helper.h"
#include "ns3/string.h"
#include "ns3/uinteger.h"

#include <cmath>
#include <filesystem>

namespace ns3
{

namespace
{

OrnTestSuite g_resultsSuite("orn-results");

/// Four nodes that meet in turn, with cells of 100 bytes and no header or guard.
NetDeviceContainer
MakeRoundRobin(const NodeContainer& nodes, const std::string& rate)
{
    OrnHelper orn;
    orn.SetSchedule("ns3::OrnEbsSchedule", "Order", UintegerValue(1));
    orn.SetRouting("ns3::OrnDirectRouting");
    orn.SetChannelAttribute("DataRate", StringValue(rate));
    orn.SetChannelAttribute("CellSize", UintegerValue(100));
    orn.SetChannelAttribute("HeaderSize", UintegerValue(0));
    orn.SetChannelAttribute("GuardTime", StringValue("0ns"));
    return orn.Install(nodes);
}

void
SendCells(const NetDeviceContainer& devices, uint64_t cells)
{
    DynamicCast<OrnNetDevice>(devices.Get(0))->SendTransfer(OrnNodeId(1), cells * 100, 0);
}

OrnWorkload
OneFlowOf(uint32_t dst, uint64_t bytes, OrnTransport transport)
{
    OrnWorkload workload;
    workload.flows.push_back({7, 0, dst, bytes, 0, transport});
    return workload;
}

std::string
SummaryText(const OrnResults& results, const char* field)
{
    return OrnTextOf(OrnFieldOf(results.summary, field));
}

ORN_TEST(g_resultsSuite, ResultsOfTwoFabrics, "counts add up, and slots of two lengths do not")
{
    const NetDeviceContainer fast = MakeRoundRobin(NodeContainer(4), "8Gbps");
    const NetDeviceContainer slow = MakeRoundRobin(NodeContainer(4), "4Gbps");
    OrnResultsHelper helper;
    helper.Watch(NetDeviceContainer(fast, slow));
    helper.Watch(fast);
    helper.SetTimeLimit(MicroSeconds(6));
    SendCells(fast, 1000);
    SendCells(slow, 1000);
    Simulator::Run();
    const std::string directory = CreateTempDirFilename("two");
    const OrnResults run = helper.Write(directory);

    // 60 slots of 100 ns and 30 of 200 ns, in every third of which the pair has its circuit.
    NS_TEST_ASSERT_MSG_EQ(run.fabrics.rows.size(), 2U, "a fabric counts once");
    for (size_t fabric = 0; fabric < 2; ++fabric)
    {
        const double cells = fabric == 0 ? 20 : 10;
        NS_TEST_EXPECT_MSG_EQ(run.fabrics.Number(fabric, "slots"), 3 * cells, fabric);
        NS_TEST_EXPECT_MSG_EQ(run.fabrics.Number(fabric, "cells_delivered"), cells, fabric);
        const OrnTable timeline = run.timeline.Where("fabric", std::to_string(fabric));
        NS_TEST_EXPECT_MSG_EQ(double(timeline.rows.size()), 3 * cells, fabric);
        NS_TEST_EXPECT_MSG_EQ(timeline.Quantile("time_s", 1), 6e-6, fabric);
    }
    NS_TEST_EXPECT_MSG_EQ(run.Number("cells_delivered"), 30, "");
    NS_TEST_EXPECT_MSG_EQ(run.Number("nodes"), 8, "");
    NS_TEST_EXPECT_MSG_EQ(run.Number("mean_hops"), 1, "");
    NS_TEST_EXPECT_MSG_EQ_TOL(run.Number("throughput"), 1.0 / 12, 1e-15, "one of 12 circuits");
    for (const char* field : {"slots", "slot_s", "latency_slots_max", "guaranteed_throughput"})
    {
        NS_TEST_EXPECT_MSG_EQ(std::isnan(run.Number(field)), true, field);
    }
    NS_TEST_EXPECT_MSG_EQ(SummaryText(run, "stop_reason"), "time limit", "");

    const OrnResults read = OrnReadResults(directory);
    NS_TEST_EXPECT_MSG_EQ(OrnToJson(read.summary), OrnToJson(run.summary), "");
    NS_TEST_EXPECT_MSG_EQ(read.fabrics.ToCsv(), run.fabrics.ToCsv(), "");
    NS_TEST_EXPECT_MSG_EQ(read.timeline.ToCsv(), run.timeline.ToCsv(), "");
    const std::string page = OrnReadFile(OrnWriteReport({read}, CreateTempDirFilename("two.html")));
    NS_TEST_EXPECT_MSG_NE(page.find("fabric 1"), std::string::npos, "");
}

ORN_TEST(g_resultsSuite, ResultsOfNoFabric, "the ideal time takes the widest and the shortest path")
{
    // From 0 to 2 directly, at 10 Mb/s in 5 us; or through 1, at 100 Mb/s in 30 us.
    const NodeContainer nodes(3);
    InternetStackHelper().Install(nodes);
    Ipv4AddressHelper addresses("10.0.0.0", "255.255.255.0");
    const auto join = [&](uint32_t a, uint32_t b, const char* rate, const char* delay) {
        PointToPointHelper link;
        link.SetDeviceAttribute("DataRate", StringValue(rate));
        link.SetChannelAttribute("Delay", StringValue(delay));
        addresses.Assign(link.Install(nodes.Get(a), nodes.Get(b)));
        addresses.NewNetwork();
    };
    join(0, 2, "10Mbps", "5us");
    join(0, 1, "1Gbps", "10us");
    join(1, 2, "100Mbps", "20us");
    Ipv4GlobalRoutingHelper::PopulateRoutingTables();
    OrnFlowHelper flows(OneFlowOf(2, 10'000, OrnTransport::TCP));
    flows.Install(nodes);
    OrnResultsHelper helper;
    helper.WatchWindows(flows, {7});
    ORN_EXPECT_ERROR(helper.WatchWindows(flows, {8}), "no TCP flow with id 8");
    Simulator::Run();
    const std::string directory = CreateTempDirFilename("none");
    const OrnResults run = helper.Write(directory);
    NS_TEST_EXPECT_MSG_EQ(helper.GetFlows().Number(0, "ideal_s"), 805e-6, "");
    NS_TEST_EXPECT_MSG_GT(run.Number("fct_p50_s"), 8e-3, "the route is the slow link");
    NS_TEST_EXPECT_MSG_EQ(run.Number("fabrics"), 0, "");
    NS_TEST_EXPECT_MSG_EQ(std::isnan(run.Number("slots")), true, "");
    NS_TEST_EXPECT_MSG_EQ(SummaryText(run, "stop_reason"), "all flows finished", "");
    NS_TEST_EXPECT_MSG_GT(OrnReadResults(directory).windows.rows.size(), 0U, "");
    NS_TEST_EXPECT_MSG_EQ(std::filesystem::exists(directory + "/report.html"), true, "");
}

ORN_TEST(g_resultsSuite,
         ResultsOfRacks,
         "a network's description and its graph give one ideal time")
{
    OrnNetworkHelper racks;
    racks.SetRacks(2, DataRate("1Gbps"), MicroSeconds(1));
    const OrnNetwork network = racks.Install(MakeRoundRobin(NodeContainer(4), "8Gbps"));
    OrnFlowHelper flows(OneFlowOf(7, 1000, OrnTransport::UDP));
    flows.Install(network.hosts);
    OrnResultsHelper described;
    OrnResultsHelper searched;
    described.Watch(network);
    for (OrnResultsHelper* helper : {&described, &searched})
    {
        helper->Watch(flows);
        NS_TEST_EXPECT_MSG_EQ(helper->GetFlows().Number(0, "ideal_s"), 10e-6, "8 us and two links");
    }
}

ORN_TEST(g_resultsSuite, ResultsOfEachEnd, "the summary says why a simulation ended")
{
    for (const std::string reason : {"time limit", "interrupted", "flows cannot finish"})
    {
        const NodeContainer nodes(4);
        const NetDeviceContainer devices = MakeRoundRobin(nodes, "8Gbps");
        OrnFlowHelper flows(OneFlowOf(1, 10'000, OrnTransport::CELL));
        flows.Install(nodes);
        OrnResultsHelper helper;
        helper.Watch(devices);
        helper.Watch(flows);
        if (reason == "time limit")
        {
            Simulator::Stop(NanoSeconds(2950));
        }
        else if (reason == "interrupted")
        {
            Simulator::Schedule(NanoSeconds(2950), &OrnResultsHelper::Interrupt, &helper);
        }
        else
        {
            OrnHelper::GetChannel(devices)->FailNode(OrnNodeId(1), Time(0));
        }
        Simulator::Run();
        const OrnResults run = helper.GetResults();
        NS_TEST_EXPECT_MSG_EQ(SummaryText(run, "stop_reason"), reason, "");
        NS_TEST_EXPECT_MSG_EQ(SummaryText(run, "partial"),
                              (reason == "interrupted" ? "true" : "false"),
                              reason);
        NS_TEST_EXPECT_MSG_EQ(run.Number("slots"),
                              (reason == "flows cannot finish" ? 0 : 30),
                              reason);
        if (reason == "time limit")
        {
            Simulator::Run();
            NS_TEST_EXPECT_MSG_EQ(helper.GetResults().Number("cells_delivered"), 100, "it goes on");
        }
        Simulator::Destroy();
        ORN_EXPECT_ERROR(helper.GetResults(), "before Simulator::Destroy()");
    }
}

ORN_TEST(g_resultsSuite, ResultsMisused, "calls that would give wrong figures are refused")
{
    const NetDeviceContainer devices = MakeRoundRobin(NodeContainer(4), "8Gbps");
    OrnResultsHelper helper;
    ORN_EXPECT_ERROR(helper.GetResults(), "neither flows nor a fabric");
    helper.Watch(devices);
    helper.AddSetting("case", std::string("mine"));
    ORN_EXPECT_ERROR(helper.AddSetting("case", true), "already has");
    ORN_EXPECT_ERROR(helper.AddSetting("throughput", 1.0), "already has");
    SendCells(devices, 2);
    Simulator::Run();
    const OrnResults run = helper.GetResults();
    NS_TEST_EXPECT_MSG_EQ(SummaryText(run, "case"), "mine", "");
    NS_TEST_EXPECT_MSG_EQ(SummaryText(run, "stop_reason"), "no events left", "");
    ORN_EXPECT_ERROR(run.Number("throughpt"), "no field throughpt");
    ORN_EXPECT_ERROR(run.timeline.Quantile("time", 0.5), "no column time");
    ORN_EXPECT_ERROR(run.timeline.Quantile("time_s", 99), "from 0 to 1");
    ORN_EXPECT_ERROR(helper.Watch(devices), "before Simulator::Run()");
    const OrnFlowHelper flows(OneFlowOf(1, 1, OrnTransport::CELL));
    const OrnFlowHelper others(OneFlowOf(2, 1, OrnTransport::CELL));
    helper.Watch(flows);
    ORN_EXPECT_ERROR(helper.GetResults(), "never installed");
    helper.Watch(others);
    ORN_EXPECT_ERROR(helper.GetResults(), "never installed");

    for (const auto& [name, value] : run.summary)
    {
        const bool seconds = name.size() > 2 && name.substr(name.size() - 2) == "_s";
        NS_TEST_EXPECT_MSG_EQ((OrnUnitOf(name) == "s"), seconds, name);
    }
}

} // namespace

} // namespace ns3
