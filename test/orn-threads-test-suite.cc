// SPDX-License-Identifier: GPL-2.0-only

#include "orn-test-policies.h"
#include "orn-test.h"

using namespace ns3;

namespace
{

OrnTestSuite g_threadsSuite("orn-threads");

/// @return all that happens in a random scenario, as a list of numbers
std::vector<uint64_t>
RecordScenario(uint32_t seed, uint32_t threads)
{
    OrnRandomScenario scenario(seed);
    scenario.helper.SetChannelAttribute("Threads", UintegerValue(threads));
    scenario.helper.SetChannelAttribute("MinNodesPerThread", UintegerValue(1));
    OrnTestFabric fabric(scenario.helper, scenario.nodes);
    if (seed >= 60)
    {
        OrnChoosePolicies(fabric, seed);
    }
    scenario.Load(fabric);
    Simulator::Run();
    const OrnStats stats = fabric.channel->GetStats();
    std::vector<uint64_t> record{stats.latencySum,
                                 stats.queueMax,
                                 stats.nodeBufferMax,
                                 stats.cellsMarked};
    for (const auto* events : {&fabric.sent, &fabric.delivered, &fabric.dropped})
    {
        for (const OrnCellEvent& event : *events)
        {
            record.insert(record.end(),
                          {event.slot, event.injected, event.from, event.to, event.dst});
        }
    }
    for (const auto& [time, transfer] : fabric.ended)
    {
        record.insert(record.end(), {static_cast<uint64_t>(time.GetTimeStep()), transfer.tag});
    }
    Simulator::Destroy();
    return record;
}

ORN_TEST(g_threadsSuite,
         ThreadsChangeNothing,
         "every cell does the same, in the same order, on any number of threads")
{
    for (uint32_t seed = 0; seed < 110; ++seed)
    {
        const std::vector<uint64_t> alone = RecordScenario(seed, 1);
        NS_TEST_ASSERT_MSG_GT(alone.size(), 4U, "more than the totals, for seed " << seed);
        NS_TEST_ASSERT_MSG_EQ((RecordScenario(seed, 2 + seed % 3) == alone), true, "seed " << seed);
    }
}

} // namespace
