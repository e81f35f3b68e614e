// SPDX-License-Identifier: GPL-2.0-only

#include "orn-demand.h"

#include "orn-pair-loads.h"
#include "orn-vlb-loads.h"

#include "ns3/orn-error.h"

#include <algorithm>

namespace ns3
{

namespace
{

/// How much slower a hop is followed with integers of any size.
constexpr double LONG_INTEGER_COST = 4;

/// Denominators of more bits than this come from no decimals, and would make every sum slow.
constexpr unsigned MAX_DEMAND_BITS = 2048;

/// What each node sends and receives.
struct DemandSums
{
    explicit DemandSums(const OrnDemand& demand)
        : rows(demand.size()),
          columns(demand.size())
    {
        for (const auto& row : demand)
        {
            if (row.size() != demand.size())
            {
                throw OrnError("a demand must be a square matrix");
            }
            for (const OrnFraction& entry : row)
            {
                if (entry.sign() < 0)
                {
                    throw OrnError("a demand must not be negative");
                }
                if (!entry.is_zero() && unit % denominator(entry) != 0)
                {
                    unit = lcm(unit, denominator(entry));
                    if (msb(unit) > MAX_DEMAND_BITS)
                    {
                        throw OrnError("the demand's fractions have too large a common "
                                       "denominator; write them as decimals");
                    }
                }
            }
        }
        for (size_t src = 0; src < demand.size(); ++src)
        {
            for (size_t dst = 0; dst < demand.size(); ++dst)
            {
                const OrnInteger units = ToUnits(demand[src][dst]);
                rows[src] += units;
                columns[dst] += units;
                most = std::max({most, rows[src], columns[dst]});
            }
        }
    }

    OrnInteger ToUnits(const OrnFraction& entry) const
    {
        return entry.is_zero() ? 0 : numerator(entry) * (unit / denominator(entry));
    }

    OrnInteger unit{1}; ///< the sums are multiples of one over this
    std::vector<OrnInteger> rows;
    std::vector<OrnInteger> columns;
    OrnInteger most{0};
};

/// @return the load on each link, in the demand's units times @p choices, which is set
std::vector<OrnInteger>
GetDemandLoads(const OrnRouting& routing,
               const OrnDemand& demand,
               const DemandSums& sums,
               double workLimit,
               OrnInteger& choices)
{
    const OrnLinkTable links(routing.GetSchedule());
    const size_t nodes = demand.size();
    std::vector<std::pair<OrnNodeId, OrnNodeId>> pairs;
    for (size_t pair = 0; pair < nodes * nodes; ++pair)
    {
        if (!demand[pair / nodes][pair % nodes].is_zero())
        {
            pairs.emplace_back(pair / nodes, pair % nodes);
        }
    }
    OrnRequireWithin(static_cast<double>(links.GetNSteps() * nodes), ORN_MAX_ENTRIES / 2, "links");
    OrnRequireWithin(static_cast<double>(pairs.size()) * OrnEstimatePairWork(routing),
                     workLimit,
                     "hops");
    const uint32_t period = routing.GetSchedule().GetPeriod();
    uint64_t unit = 1;
    for (const auto& [src, dst] : pairs)
    {
        unit = OrnExtendUnit(unit, routing, src, dst);
    }
    std::vector<OrnInteger> loads(links.GetNSteps() * nodes);
    for (const auto& [src, dst] : pairs)
    {
        const OrnInteger units = sums.ToUnits(demand[src][dst]);
        for (uint32_t slot = 0; slot < period; ++slot)
        {
            const OrnSlot start(slot);
            const OrnInteger share = units * (unit / OrnSumWeights(routing, src, dst, start));
            const auto hop = [&](OrnNodeId at, OrnStep step, uint64_t weight) {
                loads[links.GetIndex(at, step)] += share * weight;
            };
            OrnFollowPaths(routing, src, dst, start, hop, [](uint64_t, uint64_t) {});
        }
    }
    choices = unit;
    return loads;
}

} // namespace

OrnFraction
OrnGetRequestedThroughput(const OrnDemand& demand)
{
    const DemandSums sums(demand);
    return OrnRatio(sums.most, sums.unit);
}

OrnDemand
OrnInflateDemand(OrnDemand demand, const OrnFraction& rate)
{
    const DemandSums sums(demand);
    if (OrnRatio(sums.most, sums.unit) > rate)
    {
        throw OrnError("the demand already requests more than ", rate.str());
    }
    // Rows and columns lack the same in total, and each step completes one or the other.
    size_t dst = 0;
    OrnFraction columnLacks;
    for (size_t src = 0; src < demand.size(); ++src)
    {
        for (OrnFraction rowLacks = rate - OrnRatio(sums.rows[src], sums.unit); rowLacks > 0;)
        {
            while (columnLacks.is_zero())
            {
                columnLacks = rate - OrnRatio(sums.columns[dst++], sums.unit);
            }
            const OrnFraction added = std::min(rowLacks, columnLacks);
            demand[src][dst - 1] += added;
            rowLacks -= added;
            columnLacks -= added;
        }
    }
    return demand;
}

OrnDemandCertificate
OrnCertifyDemand(const OrnRouting& routing, const OrnDemand& demand, double workLimit)
{
    OrnRequireOblivious(routing);
    const OrnSchedule& schedule = routing.GetSchedule();
    if (demand.size() != schedule.GetNNodes())
    {
        throw OrnError("the demand is for ", demand.size(), " nodes, not ", schedule.GetNNodes());
    }
    const DemandSums sums(demand);
    workLimit /= LONG_INTEGER_COST;
    OrnInteger choices = routing.CountPaths(OrnNodeId(0), OrnNodeId(1), OrnSlot(0));
    const std::vector<OrnInteger> loads =
        OrnIsPlainVlb(routing) ? OrnGetVlbLoads(routing, sums.rows, sums.columns, workLimit)
                               : GetDemandLoads(routing, demand, sums, workLimit, choices);
    const auto worst = std::max_element(loads.begin(), loads.end());
    if (worst->is_zero())
    {
        throw OrnError("the demand loads no link");
    }
    return {OrnRatio(sums.unit * choices, *worst),
            OrnRatio(sums.most * choices, *worst * schedule.GetNUplinks()),
            OrnLinkTable(schedule).GetLink(worst - loads.begin())};
}

} // namespace ns3
