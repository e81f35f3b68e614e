// SPDX-License-Identifier: GPL-2.0-only

#include "orn-designer.h"

#include "../base/orn-log.h"
#include "../design/orn-number-theory.h"
#include "orn-candidates.h"

#include <algorithm>

namespace ns3
{

namespace
{

/**
 * @return the designs to estimate: a lookahead of VBS, or a price's latency, after each rise by a
 * quarter; and the prices that first reach the goal and the highest throughput
 */
std::vector<OrnDesign>
ListLoadedDesigns(const OrnCandidates& candidates, const OrnDesignQuery& query)
{
    std::map<OrnDesign::Family, OrnFraction> highest;
    for (const OrnDesign& design : candidates.Get())
    {
        highest[design.family] = std::max(highest[design.family], design.throughput);
    }
    std::vector<OrnDesign> kept;
    std::map<std::tuple<OrnDesign::Family, uint64_t, uint32_t, bool>, OrnDesign> lasts;
    for (const OrnDesign& design : candidates.Get())
    {
        OrnDesign& last = lasts[{design.family, design.nodes, design.order, design.earlyStart}];
        const auto reaches = [&](const OrnFraction& rate) {
            return last.throughput < rate && rate <= design.throughput;
        };
        const bool apart =
            design.hopPrice
                ? design.maxLatency > last.maxLatency + last.maxLatency / 4 ||
                      reaches(query.throughput.value_or(0)) || reaches(highest[design.family])
                : design.lookahead == 0 || design.lookahead > last.lookahead + last.lookahead / 4;
        if (design.buildable && apart)
        {
            kept.push_back(last = design);
        }
    }
    return kept;
}

} // namespace

std::vector<OrnEstimatedDesign>
OrnFindEstimatedFrontier(const OrnDesignQuery& query, const OrnConditions& conditions)
{
    const uint64_t nodes = query.nodes;
    if (nodes > ORN_MAX_NODES)
    {
        throw OrnError("estimates are for at most ", ORN_MAX_NODES, " nodes, not ", nodes);
    }
    std::vector<OrnEstimatedDesign> designs;
    // A goal for an estimate says nothing of which prices to try.
    OrnDesignQuery unloaded = query;
    unloaded.latency.reset();
    OrnCandidates candidates(unloaded);
    OrnEstimatedDesign nearest;
    for (const OrnDesign& design : ListLoadedDesigns(candidates, query))
    {
        nearest.design = design.throughput > nearest.design.throughput ? design : nearest.design;
        if (design.throughput.convert_to<double>() <= conditions.load)
        {
            continue;
        }
        const Ptr<OrnRouting> routing = candidates.Route(design);
        OrnCertificate certificate = design.earlyStart ? OrnCertify(*routing) : OrnCertificate();
        certificate.throughput = design.throughput;
        if (const auto estimate =
                OrnEstimateQueues(*routing, certificate, conditions, ORN_DESIGNER_WORK))
        {
            designs.push_back({design, estimate});
        }
    }
    if (nearest.design.nodes == 0)
    {
        throw OrnError("no design of ",
                       nodes,
                       " nodes with ",
                       query.uplinks,
                       " uplinks can be built");
    }
    const auto judge = [&query](const OrnEstimate& estimate) {
        return query.mean ? estimate.meanLatency : static_cast<double>(estimate.p99Latency);
    };
    std::stable_sort(designs.begin(), designs.end(), [&judge](const auto& a, const auto& b) {
        return std::pair(judge(*a.estimate), b.design.throughput) <
               std::pair(judge(*b.estimate), a.design.throughput);
    });
    std::vector<OrnEstimatedDesign> frontier;
    for (const OrnEstimatedDesign& each : designs)
    {
        if (frontier.empty() || each.design.throughput > frontier.back().design.throughput)
        {
            frontier.push_back(each);
        }
    }
    return frontier.empty() ? std::vector{nearest} : frontier;
}

std::vector<OrnDesign>
OrnFindFrontier(const OrnDesignQuery& query)
{
    std::vector<OrnDesign> designs = OrnCandidates(query).Get();
    std::vector<OrnDesign> frontier;
    for (OrnDesign& design : designs)
    {
        if (frontier.empty() || design.throughput > frontier.back().throughput)
        {
            frontier.push_back(std::move(design));
        }
    }
    NS_LOG_INFO(frontier.size() << " of " << designs.size() << " designs are on the frontier");
    return frontier;
}

std::vector<OrnDesign>
OrnFindFrontier(uint64_t nodes, uint32_t uplinks)
{
    OrnDesignQuery query{nodes, uplinks, {OrnDesign::Family::EBS, OrnDesign::Family::VBS}};
    constexpr uint64_t MOST_ROOT_LINKS = 1000;
    if (nodes <= MOST_ROOT_LINKS && nodes * uplinks <= MOST_ROOT_LINKS && OrnIsPrime(nodes))
    {
        query.families.insert(OrnDesign::Family::PRIMITIVE_ROOT);
        query.hopPrice = 0;
    }
    return OrnFindFrontier(query);
}

} // namespace ns3
