// SPDX-License-Identifier: GPL-2.0-only

#include "orn-test.h"

#include "ns3/internet-stack-helper.h"
#include "ns3/ipv4-address-helper.h"
#include "ns3/orn-collectives.h"
#include "ns3/orn-helper.h"
#include "ns3/orn-results-helper.h"
#include "ns3/string.h"
#include "ns3/uinteger.h"

namespace ns3
{

namespace
{

OrnTestSuite g_jobSuite("orn-job");

NetDeviceContainer
MakeJobFabric(const NodeContainer& nodes, const char* queue = "fifo")
{
    OrnHelper orn;
    orn.SetSchedule("ns3::OrnEbsSchedule", "Order", UintegerValue(1));
    orn.SetChannelAttribute("Queue", StringValue(queue));
    NetDeviceContainer devices = orn.Install(nodes);
    InternetStackHelper().Install(nodes);
    Ipv4AddressHelper("10.0.0.0", "255.0.0.0").Assign(devices);
    return devices;
}

/// Send each flow back by the next transport, until there have been seven.
void
ReturnFlow(OrnFlowHelper* flows, const OrnFlow& flow, const OrnFlowResult& result)
{
    if (flow.id < 6)
    {
        const auto transport = static_cast<OrnTransport>(1 + (flow.id + 1) % 3);
        flows->AddFlow({flow.id + 1, flow.dst, flow.src, result.bytesDelivered, 0, transport});
    }
}

ORN_TEST(g_jobSuite, JobOfScript, "a script starts a flow when another ends")
{
    const NodeContainer nodes(3);
    const NetDeviceContainer devices = MakeJobFabric(nodes);
    OrnFlowHelper flows(OrnWorkload{{{0, 0, 1, 5000}}});
    ORN_EXPECT_ERROR(flows.AddFlow({}), "Install()");
    flows.TraceConnectWithoutContext("FlowEnd", MakeBoundCallback(&ReturnFlow, &flows));
    flows.Install(nodes);
    ORN_EXPECT_ERROR(flows.AddFlow({9, 0, 3, 1}), "host 3");
    OrnResultsHelper helper;
    helper.Watch(devices);
    helper.WatchFlowTimes(flows);
    Simulator::Run();
    const OrnResults results = helper.GetResults();
    NS_TEST_EXPECT_MSG_EQ(results.Number("bytes_delivered"), 7 * 5000, "");
    NS_TEST_EXPECT_MSG_EQ(results.flowTimes.rows.size(), 7, "");
    const OrnTable rows = helper.GetFlows();
    double end = 0;
    for (size_t row = 0; row < rows.rows.size(); ++row)
    {
        NS_TEST_EXPECT_MSG_EQ_TOL(rows.Number(row, "start_s"), end, 1e-15, "");
        end += rows.Number(row, "fct_s");
    }
    NS_TEST_EXPECT_MSG_EQ_TOL(results.Number("job_s"), end, 1e-15, "");
}

ORN_TEST(g_jobSuite, JobHelpersShareHosts, "two helpers run on the same hosts")
{
    for (const char* queue : {"fifo", "short-first"})
    {
        const NodeContainer nodes(3);
        const NetDeviceContainer devices = MakeJobFabric(nodes, queue);
        const auto make = [](uint32_t src, uint32_t dst, uint64_t bytes) {
            OrnWorkload workload;
            for (const auto transport : {OrnTransport::TCP, OrnTransport::UDP, OrnTransport::CELL})
            {
                workload.flows.push_back({workload.flows.size(), src, dst, bytes, 0, transport});
            }
            return workload;
        };
        OrnFlowHelper first(make(0, 1, 120'000));
        OrnFlowHelper second(make(1, 0, 150'000));
        first.Install(nodes);
        second.Install(NodeContainer(nodes.Get(1), nodes.Get(0)));
        OrnResultsHelper helper;
        helper.Watch(devices);
        helper.Watch(first);
        helper.WatchWindows(second, {0});
        Simulator::Run();
        const OrnTable rows = helper.GetFlows();
        for (size_t row = 0; row < 6; ++row)
        {
            NS_TEST_EXPECT_MSG_EQ(rows.Number(row, "bytes_delivered"),
                                  (row < 3 ? 120'000 : 150'000),
                                  queue);
            NS_TEST_EXPECT_MSG_EQ(rows.Number(row, "id"), row, "");
            NS_TEST_EXPECT_MSG_EQ(rows.Number(row, "dst"), 1, "in the first helper's numbers");
        }
        NS_TEST_EXPECT_MSG_EQ(helper.GetResults().windows.Number(0, "id"), 3, "");
        Simulator::Destroy();
    }
}

ORN_TEST(g_jobSuite, JobAroundCollective, "a collective waits for its entries, and holds its exits")
{
    const NodeContainer nodes(3);
    MakeJobFabric(nodes);
    constexpr int64_t LATE_PS = 50'000'000;
    OrnWorkload job;
    const OrnCollective sum{OrnCollective::Kind::ALL_REDUCE, {2, 0, 1}, 3000};
    const OrnCollectiveEnds ends = OrnAddCollective(job, sum, {"tree"});
    job.AddWait(ends.entries[2], job.AddComputation(1, LATE_PS));
    OrnFlowHelper flows(job);
    flows.Install(nodes);
    Simulator::Run();
    for (const uint32_t exit : ends.exits)
    {
        NS_TEST_EXPECT_MSG_GT(flows.GetOperationResults()[exit].endPs, LATE_PS, "");
    }
    NodeContainer apart(2);
    apart.Create(1, 1);
    ORN_EXPECT_ERROR(OrnFlowHelper(job).Install(apart), "cannot span ranks");
    ORN_EXPECT_ERROR(OrnFlowHelper(job).Install(nodes), "in the past");
    job.AddWait(ends.entries[0], ends.exits[1]);
    ORN_EXPECT_ERROR(OrnFlowHelper(job).Install(nodes), "cycle");
    ORN_EXPECT_ERROR(OrnAddCollective(job, {sum.kind, {1, 1}, 8}), "twice");
}

} // namespace

} // namespace ns3
