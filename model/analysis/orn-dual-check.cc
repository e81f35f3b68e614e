// SPDX-License-Identifier: GPL-2.0-only

#include "orn-cheapest-path.h"
#include "orn-link-table.h"
#include "orn-optimum.h"

namespace ns3
{

// Read as a demand, a link's costs request their largest row or column sum z, so a routing that
// guarantees r puts at most z / (r d) of that demand on the link. Summed over the links, this load
// is what the routing's paths cost, which is at least what the cheapest paths cost.
OrnFraction
OrnCheckDual(const OrnSchedule& schedule, uint32_t latency, const OrnLinkCosts& costs)
{
    const OrnLinkTable table(schedule);
    const uint64_t nodes = schedule.GetNNodes();
    const uint64_t links = nodes * table.GetNSteps();
    const auto outOfRange = [](int64_t cost) { return cost < 0 || cost > (int64_t{1} << 40); };
    if (costs.size() != __uint128_t{links} * nodes * nodes ||
        std::any_of(costs.begin(), costs.end(), outOfRange))
    {
        throw OrnError("a dual solution has a cost from 0 to 2^40 for every pair and link");
    }
    OrnInteger requested = 0;
    for (uint64_t link = 0; link < links; ++link)
    {
        std::vector<int64_t> sums(2 * nodes);
        for (uint64_t pair = 0; pair < nodes * nodes; ++pair)
        {
            sums[pair / nodes] += costs[pair * links + link];
            sums[nodes + pair % nodes] += costs[pair * links + link];
        }
        requested += *std::max_element(sums.begin(), sums.end());
    }
    OrnInteger cheapest = 0;
    for (uint64_t pair = 0; pair < nodes * nodes; ++pair)
    {
        const auto cost = [&](OrnNodeId at, OrnStep step) {
            return costs[pair * links + table.GetIndex(at, step)];
        };
        const OrnNodeId src(pair / nodes);
        const OrnNodeId dst(pair % nodes);
        for (uint32_t slot = 0; slot < schedule.GetPeriod(); ++slot)
        {
            cheapest += OrnFindCheapestPath(schedule, src, dst, OrnSlot(slot), latency, cost).cost;
        }
    }
    if (cheapest.is_zero())
    {
        throw OrnError("these costs prove nothing: every pair has a free path");
    }
    return OrnRatio(requested, cheapest * schedule.GetNUplinks());
}

} // namespace ns3
