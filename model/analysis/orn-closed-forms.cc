// SPDX-License-Identifier: GPL-2.0-only

#include "../design/orn-number-theory.h"
#include "orn-designer.h"

#include "ns3/orn-ebs-schedule.h"

#include <algorithm>

namespace ns3
{

namespace
{

/// Set a design's latency and size from those of its schedule for one uplink.
void
RollDesign(OrnDesign& design,
           uint64_t latency,
           uint64_t period,
           uint64_t longestPhase,
           bool doubled)
{
    const uint64_t uplinks = design.uplinks;
    design.maxLatency = latency / uplinks;
    if (doubled)
    {
        // A lane, and a gap between the semi-paths, each add less than a slot before the doubling,
        // which stretches any interval to at most twice its length and a phase.
        design.maxLatency = (2 * latency + longestPhase) / uplinks + 4;
        design.exact = false;
    }
    design.buildable =
        design.nodes <= ORN_MAX_NODES && period * (doubled ? 2 : 1) <= ORN_MAX_MATCHINGS;
}

/// @return at least how many hops the hop-efficient semi-paths save, summed over all differences
OrnInteger
CountSavedHops(uint32_t radix, uint32_t order, uint32_t lookahead)
{
    const OrnInteger length = radix - 1;
    if (order == 1)
    {
        return length * lookahead;
    }
    OrnInteger choices = 1;
    for (uint32_t i = 0; i < order; ++i)
    {
        choices = choices * (lookahead - i) / (i + 1);
    }
    // Each choice of h phases reaches (n-1)^h differences, and two share at most (n-1)^(h-1).
    // The size of their union follows by the inequality of Dawson and Sankoff.
    const OrnInteger singles = choices * pow(length, order);
    const OrnInteger pairs = choices * (choices - 1) / 2 * pow(length, order - 1);
    const OrnInteger k = 1 + 2 * pairs / singles;
    const OrnInteger reached = 2 * (k * singles - pairs) / (k * (k + 1));
    // A difference saves one hop, less one for each zero among its single-basis scales. So many
    // of one choice's differences, and of all differences, have a zero in a given place.
    const OrnInteger zeros = (pow(length, order) + (order % 2 == 0 ? length : -length)) / radix;
    const OrnInteger all = pow(OrnInteger(radix), order);
    return reached - std::min(choices * zeros, all) * (order + 1);
}

} // namespace

OrnDesign
OrnPredictEbs(uint64_t nodes, uint32_t order, uint32_t uplinks)
{
    const std::vector<uint32_t> radices = OrnEbsSchedule::GetRadices(nodes, order);
    uint64_t period = 0;
    uint64_t busiest = 0;
    uint64_t weight = 1;
    bool doubled = false;
    for (const uint32_t radix : radices)
    {
        // Of the non-zero digits, 1 is the commonest among the differences from 0 to N-1.
        const uint64_t cycle = weight * radix;
        const uint64_t ones =
            nodes / cycle * weight + std::clamp(nodes % cycle, weight, 2 * weight) - weight;
        busiest = std::max(busiest, ones);
        period += radix - 1;
        doubled = doubled || (radix - 1) % uplinks != 0;
        weight = cycle;
    }
    OrnDesign design{OrnDesign::Family::EBS, nodes, uplinks, order};
    design.throughput = OrnRatio(nodes, OrnInteger(2 * period) * busiest);
    RollDesign(design, 2 * period, period, radices[0] - 1, doubled);
    return design;
}

OrnDesign
OrnPredictVbs(uint32_t radix, uint32_t order, uint32_t lookahead, uint32_t uplinks)
{
    const uint64_t nodes = OrnPower(radix, order + 1);
    const uint64_t length = radix - 1;
    OrnDesign design{OrnDesign::Family::VBS, nodes, uplinks, order, lookahead};
    // All links are loaded alike, so the throughput is one over the mean hops.
    const OrnInteger hops =
        OrnInteger(nodes / radix) * length * (order + 1) - CountSavedHops(radix, order, lookahead);
    design.throughput = OrnRatio(nodes, 2 * hops);
    design.exact = order == 1;
    const uint64_t latency = length * (3 + 2 * order + uint64_t{2} * lookahead) - 1;
    RollDesign(design, latency, length * radix, length, length % uplinks != 0);
    return design;
}

} // namespace ns3
