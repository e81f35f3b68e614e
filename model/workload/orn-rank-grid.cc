// SPDX-License-Identifier: GPL-2.0-only

#include "orn-rank-grid.h"

#include "ns3/orn-ebs-schedule.h"
#include "ns3/orn-error.h"

#include <algorithm>
#include <cmath>

namespace ns3
{

namespace
{

bool
LinksAllPairs(const OrnSchedule& schedule)
{
    const uint32_t nodes = schedule.GetNNodes();
    for (uint32_t node = 0; node < (schedule.IsTranslationInvariant() ? 1 : nodes); ++node)
    {
        std::vector<bool> linked(nodes);
        linked[node] = true;
        for (uint32_t matching = 0; matching < schedule.GetNMatchings(); ++matching)
        {
            linked[schedule.GetPeer(OrnNodeId(node), OrnMatching(matching))] = true;
        }
        if (std::find(linked.begin(), linked.end(), false) != linked.end())
        {
            return false;
        }
    }
    return true;
}

/// @return the digits of all hosts: a rack's, and then one for each phase
OrnRankGrid
GridOfNetwork(const OrnSchedule& schedule, uint32_t rackSize)
{
    const uint32_t nodes = schedule.GetNNodes();
    const bool ebs = dynamic_cast<const OrnEbsSchedule*>(&schedule) != nullptr;
    if (!ebs && !LinksAllPairs(schedule))
    {
        throw OrnError("the algorithm schedule follows EBS or a round robin, not ",
                       schedule.Describe());
    }
    const std::vector<uint32_t> radices =
        OrnEbsSchedule::GetRadices(nodes, ebs ? schedule.GetNSprayHops() : 1);
    const bool power = std::pow(radices[0], radices.size()) == nodes;
    OrnRankGrid grid;
    if (rackSize > 1)
    {
        grid.push_back({rackSize, 1, rackSize, true});
    }
    uint32_t weight = rackSize;
    for (const uint32_t radix : radices)
    {
        grid.push_back({radix, weight, power ? weight * radix : nodes * rackSize, false});
        weight *= radix;
    }
    return grid;
}

/// @return the phase that links the nodes of two hosts; 0 within a rack; -1 if none does
int
PhaseBetween(const OrnRankGrid& network, uint32_t from, uint32_t to)
{
    const uint32_t rackSize = network[0].local ? network[0].radix : 1;
    from -= from % rackSize;
    to -= to % rackSize;
    for (size_t phase = 0; from != to && phase < network.size(); ++phase)
    {
        const OrnRankDigit& digit = network[phase];
        const uint32_t ahead = (to + digit.modulus - from % digit.modulus) % digit.modulus;
        if (digit.Advance(from, digit.Of(ahead)) == to)
        {
            return static_cast<int>(phase) + 1;
        }
    }
    return from == to ? 0 : -1;
}

/// @return digits for a part of the hosts, taken from the first one's neighbours; empty if none fit
OrnRankGrid
GridOfGroup(const OrnRankGrid& network, const std::vector<uint32_t>& hosts)
{
    const auto ranks = static_cast<uint32_t>(hosts.size());
    OrnRankGrid grid;
    for (uint32_t weight = 1; weight < ranks; weight = grid.back().modulus)
    {
        const int phase = PhaseBetween(network, hosts[0], hosts[weight]);
        uint32_t radix = 2;
        while (radix * weight < ranks &&
               PhaseBetween(network, hosts[0], hosts[radix * weight]) == phase)
        {
            ++radix;
        }
        if (ranks % (radix * weight) != 0)
        {
            return {};
        }
        grid.push_back({radix, weight, radix * weight, phase == 0});
        for (uint32_t rank = 0; rank < ranks; ++rank)
        {
            for (uint32_t scale = 1; scale < radix; ++scale)
            {
                if (PhaseBetween(network, hosts[rank], hosts[grid.back().Advance(rank, scale)]) < 0)
                {
                    return {};
                }
            }
        }
    }
    return grid;
}

} // namespace

OrnRankGrid
OrnBinaryGrid(uint32_t ranks)
{
    OrnRankGrid grid;
    for (uint32_t weight = 1; weight < ranks; weight *= 2)
    {
        grid.push_back({2, weight, (ranks & (ranks - 1)) == 0 ? 2 * weight : ranks, false});
    }
    return grid;
}

OrnRankGrid
OrnScheduleGrid(const std::vector<uint32_t>& hosts, const OrnCollectiveMethod& method)
{
    if (!method.schedule || method.schedule->GetNMatchings() == 0 || method.hostsPerNode == 0)
    {
        throw OrnError("the algorithm schedule needs the network's schedule, and so its size");
    }
    const uint64_t all = uint64_t{method.schedule->GetNNodes()} * method.hostsPerNode;
    if (const uint32_t last = *std::max_element(hosts.begin(), hosts.end()); last >= all)
    {
        throw OrnError("host ", last, " is not among the ", all, " of the schedule");
    }
    OrnRankGrid network = GridOfNetwork(*method.schedule, method.hostsPerNode);
    const auto ranks = static_cast<uint32_t>(hosts.size());
    if (ranks == all && std::is_sorted(hosts.begin(), hosts.end()))
    {
        return network;
    }
    OrnRankGrid grid = GridOfGroup(network, hosts);
    if (grid.empty() && network.size() == (network[0].local ? 2 : 1))
    {
        return {{ranks, 1, ranks, false}};
    }
    if (grid.empty() && ranks > 1)
    {
        throw OrnError("the algorithm schedule cannot join the ",
                       ranks,
                       " hosts from ",
                       hosts.front(),
                       " to ",
                       hosts.back(),
                       " by single hops of ",
                       method.schedule->Describe(),
                       "; a group must be all hosts, or a block of the grid of n^h nodes");
    }
    return grid;
}

} // namespace ns3
