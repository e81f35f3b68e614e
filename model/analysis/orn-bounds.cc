// SPDX-License-Identifier: GPL-2.0-only

#include "orn-bounds.h"

#include "ns3/orn-error.h"

#include <algorithm>
#include <cmath>

namespace ns3
{

namespace
{

/// More hops than reach any number of nodes.
constexpr uint32_t ANY_HOPS = 64;

/// @return the h of 1/(2r) = h + 1 - eps; the margin keeps 1/(2r) = 3 from reading as 2.999...
double
GetOrderOfThroughput(double throughput)
{
    return std::max(1.0, std::floor(0.5 / throughput + 1e-12));
}

} // namespace

uint64_t
OrnCountReachable(uint64_t nodes, uint64_t slots, uint32_t hops, uint32_t uplinks)
{
    // With slots below N, as terms are, no product passes 2^96.
    slots = std::min(slots, nodes);
    __uint128_t term = 1;
    __uint128_t sum = 1;
    for (uint64_t k = 1; k <= hops && k <= slots && sum < nodes; ++k)
    {
        term = term * (slots - k + 1) * uplinks / k;
        sum += term;
    }
    return sum < nodes ? static_cast<uint64_t>(sum) : nodes;
}

OrnFraction
OrnThroughputCeiling(uint64_t nodes)
{
    return OrnRatio(nodes, 2 * (nodes - 1));
}

// The paper's dual solution with nothing rounded away; doc/theory.rst has the proof.
OrnFraction
OrnThroughputBound(uint64_t nodes, uint64_t latency, uint32_t uplinks)
{
    if (OrnCountReachable(nodes, latency, ANY_HOPS, uplinks) < nodes)
    {
        return 0;
    }
    OrnFraction least = OrnThroughputCeiling(nodes);
    uint64_t distances = 0;
    for (uint32_t hops = 0;; ++hops)
    {
        const uint64_t beyond = nodes - OrnCountReachable(nodes, latency, hops, uplinks);
        if (beyond == 0)
        {
            // Links also have to carry the fewest hops that any demand needs.
            return std::min(least, OrnRatio(nodes - 1, distances));
        }
        distances += beyond;
        const uint64_t near = OrnCountReachable(nodes, latency - 1, hops, uplinks);
        least = std::min(least, OrnRatio(nodes - 1 + near, 2 * distances));
    }
}

uint64_t
OrnLatencyBound(uint64_t nodes, const OrnFraction& throughput, uint32_t uplinks)
{
    if (throughput <= 0 || throughput > OrnThroughputCeiling(nodes))
    {
        throw OrnError("a guarantee on ",
                       nodes,
                       " nodes is above 0 and at most ",
                       OrnThroughputCeiling(nodes).str());
    }
    uint64_t tooShort = 0;
    uint64_t allowed = nodes - 1;
    while (allowed - tooShort > 1)
    {
        const uint64_t middle = (tooShort + allowed) / 2;
        (OrnThroughputBound(nodes, middle, uplinks) < throughput ? tooShort : allowed) = middle;
    }
    return allowed;
}

// The same dual solution limits the share of paths within each latency; see doc/theory.rst.
double
OrnMeanLatencyBound(uint64_t nodes, const OrnFraction& throughput, uint32_t uplinks)
{
    const uint64_t longest = OrnLatencyBound(nodes, throughput, uplinks);
    const auto count = static_cast<double>(nodes);
    const auto rate = throughput.convert_to<double>();
    double slots = count - 1;
    // No more paths end within a shorter latency, so long ones may be taken in strides.
    for (uint64_t latency = 1, last = 0; latency < longest;
         last = latency, latency += 1 + latency / 256)
    {
        const auto reach = [&](uint64_t within, uint32_t hops) {
            return static_cast<double>(OrnCountReachable(nodes, within, hops, uplinks));
        };
        double ended = reach(latency, ANY_HOPS);
        double reached = 0;
        for (uint32_t hops = 1; reach(latency, hops) < ended; ++hops)
        {
            reached += reach(latency, hops);
            const double paid = (count - 1 + reach(latency - 1, hops)) / (2 * rate);
            ended = std::min(ended, (paid - (count - 1) + reached) / hops);
        }
        slots += (count - ended) * static_cast<double>(latency - last);
    }
    return slots / count;
}

double
OrnExplicitLatencyBound(uint64_t nodes, double throughput, uint32_t uplinks)
{
    double bound = 0;
    const double order = GetOrderOfThroughput(throughput);
    for (const double hops : {order, order + 1})
    {
        const double excess = 2 * (hops + 1) * throughput - 1;
        const double share = excess * static_cast<double>(nodes) / (4 + 2 * excess);
        // The paper's counting lemma holds only for latencies of at least three times the hops.
        const double latency = std::exp((std::log(share) + std::lgamma(hops + 1)) / hops);
        if (std::pow(3 * hops, hops) <= share * std::tgamma(hops + 1))
        {
            bound = std::max(bound, latency);
        }
    }
    return bound / uplinks;
}

double
OrnScallopedLatency(uint64_t nodes, double throughput, uint32_t uplinks)
{
    const double order = GetOrderOfThroughput(throughput);
    const double epsilon = std::min(1.0, order + 1 - 0.5 / throughput);
    const auto count = static_cast<double>(nodes);
    return order * (std::pow(count, 1 / (order + 1)) + std::pow(epsilon * count, 1 / order)) /
           uplinks;
}

} // namespace ns3
