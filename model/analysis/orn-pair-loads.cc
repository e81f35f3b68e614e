// SPDX-License-Identifier: GPL-2.0-only

#include "orn-pair-loads.h"

#include "orn-matching.h"

#include <algorithm>
#include <numeric>

namespace ns3
{

namespace
{

constexpr uint64_t MAX_WEIGHT_SUM = 1ULL << 61;

void
RequireExact(bool fits)
{
    if (!fits)
    {
        throw OrnTooLargeError("the routing's probabilities have too large a common denominator; "
                               "let the weights of every source, destination and start have the "
                               "same sum");
    }
}

/// Gathers w(a,b,e), as whole multiples of a common unit, and finds the link with the worst demand.
class PairLoads
{
  public:
    PairLoads(const OrnRouting& routing, bool symmetric)
        : m_routing(routing),
          m_schedule(routing.GetSchedule()),
          m_links(m_schedule),
          m_nodes(m_schedule.GetNNodes()),
          m_sources(symmetric ? 1 : m_nodes)
    {
    }

    OrnCertificate Certify(double workLimit, std::vector<uint64_t>* linkLoads)
    {
        const uint64_t pairs = uint64_t{m_sources} * m_nodes;
        const uint64_t links = m_nodes * m_links.GetNSteps();
        OrnRequireWithin(static_cast<double>(links), ORN_MAX_ENTRIES, "links");
        OrnRequireWithin(static_cast<double>(pairs) * OrnEstimatePairWork(m_routing),
                         workLimit,
                         "hops");
        for (uint64_t pair = 0; pair < pairs; ++pair)
        {
            m_unit = OrnExtendUnit(m_unit,
                                   m_routing,
                                   OrnNodeId(pair / m_nodes),
                                   OrnNodeId(pair % m_nodes));
        }
        m_scratch.resize(links);
        m_weights.resize(m_sources * m_links.GetNSteps());
        for (uint64_t pair = 0; pair < pairs; ++pair)
        {
            AddPair(OrnNodeId(pair / m_nodes), OrnNodeId(pair % m_nodes));
            // Judge the whole by a part, once the part is large enough to stand for it.
            if (m_entries > ORN_MAX_ENTRIES / 32)
            {
                const double done = static_cast<double>(pair + 1) / static_cast<double>(pairs);
                OrnRequireWithin(m_entries / done, ORN_MAX_ENTRIES, "weights");
            }
        }
        const OrnInteger total = OrnInteger(m_unit) * pairs * m_schedule.GetPeriod();
        m_result.meanHops = OrnRatio(m_hops, total);
        m_result.meanLatency = OrnRatio(m_latency, total);
        FindWorst(workLimit, linkLoads);
        return m_result;
    }

  private:
    void AddPair(OrnNodeId src, OrnNodeId dst)
    {
        const uint64_t most = MAX_WEIGHT_SUM / m_nodes;
        for (uint32_t slot = 0; slot < m_schedule.GetPeriod(); ++slot)
        {
            const OrnSlot start(slot);
            const uint64_t factor = m_unit / OrnSumWeights(m_routing, src, dst, start);
            const auto hop = [&](OrnNodeId at, OrnStep step, uint64_t weight) {
                const uint64_t index = m_links.GetIndex(at, step);
                if (m_scratch[index] == 0)
                {
                    m_touched.push_back(index);
                }
                m_scratch[index] += weight * factor;
                RequireExact(m_scratch[index] < most);
            };
            const auto end = [&](uint64_t latency, uint64_t weight) {
                m_latency += __uint128_t{latency} * weight * factor;
                m_result.maxLatency = std::max(m_result.maxLatency, latency);
            };
            OrnFollowPaths(m_routing, src, dst, start, hop, end);
        }
        for (const uint64_t index : m_touched)
        {
            const auto weight = static_cast<int64_t>(m_scratch[index]);
            m_hops += m_scratch[index];
            m_scratch[index] = 0;
            if (m_sources == m_nodes)
            {
                m_weights[index].push_back({src, dst, weight});
                continue;
            }
            // Shift the path so that this hop leaves node 0.
            const OrnNodeId at = m_links.GetLink(index).node;
            m_weights[index % m_links.GetNSteps()].push_back(
                {m_schedule.Subtract(src, at), m_schedule.Subtract(dst, at), weight});
        }
        m_entries += static_cast<double>(m_touched.size());
        m_touched.clear();
    }

    void FindWorst(double budget, std::vector<uint64_t>* linkLoads)
    {
        auto [link, worst] = OrnFindWorstLink(
            std::vector<int64_t>(m_weights.size()),
            [this](size_t index) { return m_weights[index]; },
            m_nodes,
            budget,
            linkLoads);
        m_result.link = m_links.GetLink(link);
        m_result.throughput = OrnRatio(m_unit, OrnInteger(worst.weight) * m_schedule.GetNUplinks());
        m_result.permutation = std::move(worst.permutation);
    }

    const OrnRouting& m_routing;
    const OrnSchedule& m_schedule;
    OrnLinkTable m_links;
    uint32_t m_nodes;
    uint32_t m_sources;
    uint64_t m_unit{1};
    std::vector<uint64_t> m_scratch; ///< one pair's load on every link
    std::vector<uint64_t> m_touched;
    std::vector<std::vector<OrnPairWeight>> m_weights; ///< by link
    double m_entries{0};
    __uint128_t m_hops{0};
    __uint128_t m_latency{0};
    OrnCertificate m_result;
};

} // namespace

void
OrnRequireOblivious(const OrnRouting& routing)
{
    if (routing.GetTraits().timed)
    {
        throw OrnError(routing.GetInstanceTypeId().GetName(),
                       " is not oblivious: its paths depend on flows' sizes and on the queues, and "
                       "take several hops in a slot; 'orn paths' counts them");
    }
    if (!routing.IsOblivious())
    {
        throw OrnError(routing.GetInstanceTypeId().GetName(),
                       " is not oblivious: its paths depend on the traffic, so only a simulation "
                       "can judge it");
    }
}

uint64_t
OrnSumWeights(const OrnRouting& routing, OrnNodeId src, OrnNodeId dst, OrnSlot start)
{
    const uint32_t count = routing.CountPaths(src, dst, start);
    const bool uniform = routing.IsUniform();
    __uint128_t sum = uniform ? count : 0;
    for (uint32_t choice = 0; !uniform && choice < count; ++choice)
    {
        sum += routing.GetWeight(src, dst, start, choice);
    }
    if (sum == 0)
    {
        throw OrnInvalidPath(src, dst, start, "is missing");
    }
    RequireExact(sum <= MAX_WEIGHT_SUM);
    return static_cast<uint64_t>(sum);
}

uint64_t
OrnExtendUnit(uint64_t unit, const OrnRouting& routing, OrnNodeId src, OrnNodeId dst)
{
    const uint32_t period = routing.GetSchedule().GetPeriod();
    for (uint32_t start = 0; start < period; ++start)
    {
        const uint64_t sum = OrnSumWeights(routing, src, dst, OrnSlot(start));
        const uint64_t factor = unit % sum == 0 ? 1 : sum / std::gcd(unit, sum);
        RequireExact(factor <= MAX_WEIGHT_SUM / unit);
        unit *= factor;
    }
    return unit;
}

double
OrnEstimatePairWork(const OrnRouting& routing)
{
    const OrnNodeId src(0);
    const OrnNodeId dst(routing.GetSchedule().GetNNodes() - 1);
    const uint32_t count = routing.CountPaths(src, dst, OrnSlot(0));
    const size_t hops = count == 0 ? 0 : routing.GetPath(src, dst, OrnSlot(0), count / 2).size();
    // Making a path costs about as much as following two hops.
    return static_cast<double>(hops + 2) * (count + 1) * routing.GetSchedule().GetPeriod();
}

OrnCertificate
OrnCertifyByMatching(const OrnRouting& routing,
                     bool symmetric,
                     double workLimit,
                     std::vector<uint64_t>* linkLoads)
{
    return PairLoads(routing, symmetric).Certify(workLimit, linkLoads);
}

} // namespace ns3
