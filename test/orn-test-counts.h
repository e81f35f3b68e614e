// SPDX-License-Identifier: GPL-2.0-only

#ifndef ORN_TEST_COUNTS_H
#define ORN_TEST_COUNTS_H

// The figures of EBS and VBS under VLB, counted from their definitions with none of the library's
// schedules or paths.

#include "orn-test-designs.h"

#include "ns3/orn-certificate.h"

#include <set>

namespace ns3::designs
{

/// @return the figures of EBS of order h on n^h nodes
inline OrnCertificate
CountEbs(uint32_t n, uint32_t h)
{
    const uint32_t period = h * (n - 1);
    // The slots so far reach, for each digit, one more value than its phase has had slots.
    uint64_t nodes = 0;
    uint64_t reachedSum = 0;
    for (uint32_t start = 0; start < period; ++start)
    {
        std::vector<uint64_t> values(h, 1);
        nodes = 1;
        for (uint32_t slot = start; slot < start + period; ++slot)
        {
            reachedSum += nodes;
            uint64_t& own = values[slot % period / (n - 1)];
            nodes = nodes / own * (own + 1);
            ++own;
        }
    }
    const OrnFraction semiPath = period - OrnRatio(reachedSum, nodes * period);
    OrnCertificate counted;
    // Each semi-path sets each digit with probability (n - 1) / n, and all links are loaded alike.
    counted.meanHops = OrnRatio(2 * uint64_t{period}, n);
    counted.throughput = 1 / counted.meanHops;
    counted.maxLatency = 2 * uint64_t{period};
    // The second semi-path starts a period late. If it is empty, the first one's end counts.
    counted.meanLatency =
        semiPath + OrnRatio((nodes - 1) * period, nodes) + semiPath * OrnRatio(1, nodes);
    return counted;
}

/// @return for each k, the differences that VBS of order h spans with hops in k of some phases
inline std::vector<std::set<std::vector<uint32_t>>>
SpanVbs(uint32_t n, uint32_t h, uint32_t firstPhase, uint32_t phases, uint32_t mostHops)
{
    std::vector<std::set<std::vector<uint32_t>>> spans(mostHops + 1);
    spans[0].emplace(h + 1, 0U);
    for (uint32_t phase = firstPhase; phase < firstPhase + phases; ++phase)
    {
        for (uint32_t hops = mostHops; hops > 0; --hops)
        {
            for (std::vector<uint32_t> digits : spans[hops - 1])
            {
                for (uint32_t scale = 1; scale < n; ++scale)
                {
                    uint32_t power = 1;
                    for (uint32_t& digit : digits)
                    {
                        digit = (digit + power) % n;
                        power = power * phase % n;
                    }
                    spans[hops].insert(digits);
                }
            }
        }
    }
    return spans;
}

/// @return the differences that have a hop-efficient semi-path from phase 0
inline std::set<std::vector<uint32_t>>
SpanHopEfficient(uint32_t n, uint32_t h, uint32_t lookahead)
{
    return SpanVbs(n, h, h + 1, lookahead, h).back();
}

/// @return the figures, but for the mean latency, of VBS of order h on n^(h+1) nodes
inline OrnCertificate
CountVbs(uint32_t n, uint32_t h, uint32_t lookahead)
{
    // A linear map takes each phase's vector to the next, so phase 0 stands for every start.
    const auto efficient = SpanHopEfficient(n, h, lookahead);
    const auto basis = SpanVbs(n, h, 0, h + 1, h + 1);
    uint64_t nodes = 0;
    uint64_t hopSum = 0;
    for (uint32_t hops = 0; hops < basis.size(); ++hops)
    {
        for (const std::vector<uint32_t>& difference : basis[hops])
        {
            ++nodes;
            hopSum += efficient.count(difference) != 0 ? h : hops;
        }
    }
    OrnCertificate counted;
    counted.meanHops = OrnRatio(2 * hopSum, nodes);
    counted.throughput = 1 / counted.meanHops;
    // Up to n - 2 slots until a phase begins, then two semi-paths of h + 1 + Q phases.
    counted.maxLatency = n - 2 + uint64_t{2} * (h + 1 + lookahead) * (n - 1);
    return counted;
}

/// @return small designs with all four figures
inline std::vector<std::pair<Ptr<OrnSchedule>, OrnCertificate>>
Counted()
{
    // With n = 5, h = 1 and Q = 1, the semi-paths from a phase's start end in slots 9 to 12 (once
    // each), 5 to 8 (four times each) and 1 to 4 (once each): a mean of 156/25 over 25 differences.
    // They join as EBS's do, 12 slots apart, and all but the empty path first wait 3/2 slots.
    OrnCertificate vbs = CountVbs(5, 1, 1);
    vbs.meanLatency = OrnRatio(156, 25) * OrnRatio(26, 25) + 12 * OrnRatio(24, 25) +
                      OrnRatio(3, 2) * OrnRatio(624, 625);
    return {{Ebs(4, 1), CountEbs(4, 1)},
            {Ebs(9, 2), CountEbs(3, 2)},
            {Ebs(16, 2), CountEbs(4, 2)},
            {Ebs(8, 3), CountEbs(2, 3)},
            {Vbs(25, 1, 1), vbs}};
}

} // namespace ns3::designs

#endif // ORN_TEST_COUNTS_H
