// SPDX-License-Identifier: GPL-2.0-only

#include "orn-test-fabric.h"
#include "orn-test.h"

#include "ns3/orn-results-helper.h"

#include <map>

namespace ns3
{

namespace
{

OrnTestSuite g_hotSpotSuite("orn-hot-spot");

ORN_TEST(g_hotSpotSuite, NodesAgreeWithTraces, "each node's and link's counts are the traced cells")
{
    for (uint32_t seed = 0; seed < 60; ++seed)
    {
        OrnRandomScenario scenario(seed);
        OrnTestFabric fabric(scenario.helper, scenario.nodes);
        OrnResultsHelper helper;
        helper.Watch(fabric.devices);
        helper.WatchHotSpots(true);
        helper.SetTimeLimit(MicroSeconds(seed % 2 == 0 ? 3 : 30));
        scenario.Load(fabric);
        Simulator::Run();
        const OrnResults run = helper.GetResults();

        std::map<std::string, std::map<double, double>> traced;
        std::map<std::pair<double, double>, double> links;
        for (const OrnCellEvent& cell : fabric.sent)
        {
            ++traced["cells_sent"][cell.from];
            traced["cells_relayed"][cell.from] += cell.hops > 1 ? 1 : 0;
            ++links[{cell.from, cell.to}];
        }
        for (const OrnCellEvent& cell : fabric.delivered)
        {
            ++traced["cells_received"][cell.dst];
        }
        for (const OrnCellEvent& cell : fabric.dropped)
        {
            ++traced["cells_dropped"][cell.from];
        }
        NS_TEST_ASSERT_MSG_EQ(run.nodes.rows.size(), scenario.nodes, "seed " << seed);
        for (const char* column :
             {"cells_sent", "cells_relayed", "cells_received", "cells_dropped"})
        {
            for (uint32_t node = 0; node < scenario.nodes; ++node)
            {
                NS_TEST_ASSERT_MSG_EQ(run.nodes.Number(node, column),
                                      traced[column][node],
                                      column << " of node " << node << ", seed " << seed);
            }
        }
        NS_TEST_ASSERT_MSG_EQ(run.nodes.Quantile("buffer_cells_max", 1),
                              run.Number("node_buffer_cells_max"),
                              "seed " << seed);
        for (size_t row = 0; row < run.links.rows.size(); ++row)
        {
            links[{run.links.Number(row, "src"), run.links.Number(row, "dst")}] -=
                run.links.Number(row, "cells");
        }
        for (const auto& [ends, uncounted] : links)
        {
            NS_TEST_ASSERT_MSG_EQ(uncounted, 0, "link from " << ends.first << ", seed " << seed);
        }
        Simulator::Destroy();
    }
}

ORN_TEST(g_hotSpotSuite, QueuesOfANode, "a script sees the queue that forms before a busy receiver")
{
    // In a round robin with spraying, every relay has a queue for the receiver and for no other.
    constexpr uint32_t NODES = 8;
    OrnHelper orn;
    orn.SetSchedule("ns3::OrnEbsSchedule", "Order", UintegerValue(1));
    orn.SetRouting("ns3::OrnSprayRouting");
    OrnTestFabric fabric(orn, NODES);
    NS_TEST_EXPECT_MSG_EQ(fabric.channel->GetQueues(OrnNodeId(1)).cells, 0U, "");
    for (uint32_t src = 1; src < NODES; ++src)
    {
        fabric.Send(Time(0), src, 0, 1000);
    }
    Simulator::Stop(MicroSeconds(2));
    Simulator::Run();
    std::vector<uint64_t> held(NODES);
    for (const OrnCellEvent& cell : fabric.sent)
    {
        held[cell.to] += cell.to != cell.dst ? 1 : 0;
        held[cell.from] -= cell.hops > 1 ? 1 : 0;
    }
    NS_TEST_EXPECT_MSG_EQ(fabric.channel->GetQueues(OrnNodeId(0)).links.size(), 0U, "");
    for (uint32_t relay = 1; relay < NODES; ++relay)
    {
        const OrnNodeQueues queues = fabric.channel->GetQueues(OrnNodeId(relay));
        NS_TEST_EXPECT_MSG_EQ(queues.cells, held[relay], "");
        NS_TEST_ASSERT_MSG_EQ(queues.links.size(), 1U, "");
        NS_TEST_EXPECT_MSG_EQ(uint32_t{queues.links[0].peer}, 0U, "");
        NS_TEST_EXPECT_MSG_EQ(queues.links[0].cells, held[relay], "");
    }
    ORN_EXPECT_ERROR(fabric.channel->GetQueues(OrnNodeId(NODES)), "node 8");
}

} // namespace

} // namespace ns3
