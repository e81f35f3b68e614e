// SPDX-License-Identifier: GPL-2.0-only

// A sample of the routing's paths is followed through the schedule. At each link a cell waits for
// its turn, and for as many more as a queue with the link's certified load would make it miss.

#include "orn-estimate.h"

#include "orn-gated-queue.h"
#include "orn-pacing-beat.h"
#include "orn-pair-loads.h"
#include "orn-vlb-loads.h"

#include <algorithm>
#include <cmath>
#include <map>
#include <numeric>
#include <tuple>
#include <utility>

namespace ns3
{

namespace
{

/// The paths that are followed. They leave the 99th percentile about 2% to chance.
constexpr size_t ESTIMATE_PATHS = 1 << 15;

/// @return the loads, in any unit, of the links of an OrnLinkTable: node 0's if all are alike
std::vector<double>
FindWorstLoads(const OrnRouting& routing, const OrnCertificate& certificate, double workLimit)
{
    const OrnSchedule& schedule = routing.GetSchedule();
    if (OrnIsPlainVlb(routing))
    {
        std::vector<uint64_t> loads;
        OrnCertifyVlb(routing, workLimit, &loads);
        return {loads.begin(), loads.end()};
    }
    const OrnLinkTable links(schedule);
    const uint32_t nodes = schedule.GetNNodes();
    OrnRequireWithin(nodes * OrnEstimatePairWork(routing), workLimit, "hops");
    OrnRequireWithin(static_cast<double>(nodes * links.GetNSteps()), ORN_MAX_ENTRIES, "links");
    std::vector<double> loads(nodes * links.GetNSteps());
    for (uint64_t i = 0; i < uint64_t{nodes} * schedule.GetPeriod(); ++i)
    {
        const OrnNodeId src(i % nodes);
        const OrnNodeId dst(certificate.permutation[src]);
        const OrnSlot start(i / nodes);
        const auto sum = static_cast<double>(OrnSumWeights(routing, src, dst, start));
        const auto hop = [&](OrnNodeId at, OrnStep step, uint64_t weight) {
            loads[links.GetIndex(at, step)] += static_cast<double>(weight) / sum;
        };
        OrnFollowPaths(routing, src, dst, start, hop, [](uint64_t, uint64_t) {});
    }
    return loads;
}

class QueueEstimator
{
  public:
    QueueEstimator(const OrnRouting& routing, const OrnConditions& conditions)
        : m_routing(routing),
          m_schedule(routing.GetSchedule()),
          m_conditions(conditions),
          m_matchings(m_schedule.GetNMatchings()),
          m_sprayed(routing.GetTraits().sprayed)
    {
        FindCircuits();
    }

    /// @param permutation each node's destination; empty for any other node
    void DrawPaths(const std::vector<uint32_t>& permutation)
    {
        const uint32_t nodes = m_schedule.GetNNodes();
        uint64_t planned = 0;
        uint64_t taken = 0;
        while (m_cells.size() < ESTIMATE_PATHS)
        {
            const OrnNodeId src(OrnBelow(m_random(), nodes));
            const OrnNodeId dst(permutation.empty()
                                    ? (src + 1 + OrnBelow(m_random(), nodes - 1)) % nodes
                                    : permutation[src]);
            const OrnSlot start(OrnBelow(m_random(), m_schedule.GetPeriod()));
            OrnPath path =
                m_routing.GetPath(src, dst, start, m_routing.Draw(src, dst, start, m_random()));
            planned += path.size();
            // Under eager timing a cell leaves at its first touch of the destination.
            OrnNodeId at = src;
            for (size_t hop = 0; !m_conditions.strict && hop < path.size(); ++hop)
            {
                at = m_schedule.GetPeer(at, m_schedule.GetMatching(path[hop]));
                path.resize(at == dst ? hop + 1 : path.size());
            }
            taken += path.size();
            if (!path.empty())
            {
                m_cells.push_back({src, start, {path.begin(), path.end()}});
            }
        }
        m_taken = static_cast<double>(taken) / static_cast<double>(planned);
        m_transit = 1 - ESTIMATE_PATHS / static_cast<double>(taken);
    }

    /// @param loads from FindWorstLoads(), or empty @param busiest that link's planned utilisation
    void SetLoads(const std::vector<double>& loads, double busiest)
    {
        if (loads.empty())
        {
            m_utilization.assign(m_matchings, busiest * m_taken);
            return;
        }
        const uint64_t steps = OrnLinkTable(m_schedule).GetNSteps();
        const uint64_t repeats = steps / m_matchings;
        const double scale = busiest * m_taken / *std::max_element(loads.begin(), loads.end());
        m_utilization.resize(loads.size() / repeats);
        for (size_t link = 0; link < loads.size(); ++link)
        {
            const uint32_t circuit = m_circuits[link % m_matchings];
            m_utilization[link / steps * m_matchings + circuit] +=
                loads[link] * scale / static_cast<double>(repeats * m_slots[circuit]);
        }
    }

    /**
     * Cells that come over one link, or from one paced source, do not bunch as a Poisson stream's
     * do. How much that matters depends on how often two cells of a link have the same origin.
     */
    void FindSmoothness()
    {
        std::vector<std::pair<size_t, uint32_t>> hops;
        for (const Cell& cell : m_cells)
        {
            OrnNodeId at = cell.src;
            uint32_t origin = m_matchings;
            for (const OrnStep step : cell.path)
            {
                const uint32_t circuit = m_circuits[m_schedule.GetMatching(step)];
                hops.emplace_back(GetLink(at, circuit), std::exchange(origin, circuit));
                at = m_schedule.GetPeer(at, OrnMatching(circuit));
            }
        }
        std::sort(hops.begin(), hops.end());
        const double perCycle = m_conditions.load * m_conditions.cellsPerSlot * m_matchings;
        m_paced = 1 / std::max<double>(perCycle, m_conditions.cellsPerSlot);
        double pairs = 0;
        double transitPairs = 0;
        double ofLink = 0;
        double ofOrigin = 0;
        for (size_t i = 1; i < hops.size(); ++i)
        {
            ofLink = hops[i].first == hops[i - 1].first ? ofLink + 1 : 0;
            ofOrigin = hops[i] == hops[i - 1] ? ofOrigin + 1 : 0;
            pairs += ofLink;
            const bool isNew = hops[i].second == m_matchings;
            const double apart =
                ofOrigin * (isNew ? m_paced : 1 / static_cast<double>(GetCapacity(hops[i].second)));
            m_smoothness += apart;
            transitPairs += isNew ? 0 : ofLink;
            m_transitSmoothness += isNew ? 0 : apart;
        }
        m_smoothness /= std::max(pairs, 1.0);
        m_transitSmoothness /= std::max(transitPairs, 1.0);
    }

    /// The sample shows a beat only in a short period; a long one has too many cells for a beat.
    void FindBeat()
    {
        const uint32_t period = m_schedule.GetPeriod();
        const double cells =
            m_conditions.load * m_conditions.cellsPerSlot * m_schedule.GetNUplinks();
        if (cells * period < 1e-3 || m_utilization.size() * period > ESTIMATE_PATHS / 8)
        {
            return;
        }
        // A queue relaxes in about 1 / (1 - utilisation)^2 turns.
        const double idle = 1 - *std::max_element(m_utilization.begin(), m_utilization.end());
        m_beat.emplace(m_utilization.size(), period, 1 / cells, period / (idle * idle));
        // Where one node's links stand for all, a source is known by where it lies from them.
        const bool alike =
            m_utilization.size() == m_matchings && m_schedule.IsTranslationInvariant();
        for (const Cell& cell : m_cells)
        {
            OrnNodeId at = cell.src;
            for (const OrnStep step : cell.path)
            {
                const uint32_t circuit = m_circuits[m_schedule.GetMatching(step)];
                m_beat->Add(GetLink(at, circuit),
                            step == cell.path.front(),
                            alike ? m_schedule.Subtract(cell.src, at) : cell.src,
                            cell.start);
                at = m_schedule.GetPeer(at, OrnMatching(circuit));
            }
        }
    }

    OrnEstimate Estimate()
    {
        std::vector<uint64_t> latencies;
        for (const Cell& cell : m_cells)
        {
            latencies.push_back(Follow(cell));
        }
        OrnEstimate estimate;
        estimate.meanLatency =
            std::accumulate(latencies.begin(), latencies.end(), 0.0) / ESTIMATE_PATHS;
        const auto p99 = latencies.begin() + ESTIMATE_PATHS * 99 / 100;
        std::nth_element(latencies.begin(), p99, latencies.end());
        estimate.p99Latency = *p99;
        if (m_conditions.load > 0)
        {
            SetBuffer(estimate);
        }
        return estimate;
    }

  private:
    struct Cell
    {
        OrnNodeId src;
        OrnSlot start;
        std::vector<OrnStep> path;
    };

    /// Matchings that keep their port's circuits make one long turn, with one queue.
    void FindCircuits()
    {
        const uint32_t uplinks = m_schedule.GetNUplinks() % m_matchings;
        m_slots.resize(m_matchings);
        for (uint32_t matching = 0; matching < m_matchings; ++matching)
        {
            uint32_t circuit = matching;
            for (uint32_t back = 0;
                 back < m_matchings && !m_schedule.Reconfigures(OrnMatching(circuit));
                 ++back)
            {
                circuit = (circuit + m_matchings - uplinks) % m_matchings;
            }
            m_circuits.push_back(circuit);
            ++m_slots[circuit];
        }
    }

    size_t GetLink(OrnNodeId node, uint32_t circuit) const
    {
        return (uint64_t{node} * m_matchings + circuit) % m_utilization.size();
    }

    uint64_t GetCapacity(uint32_t circuit) const
    {
        return uint64_t{m_slots[circuit]} * m_conditions.cellsPerSlot;
    }

    /// Links whose idle shares are within half a percent of each other have one model.
    /// @param share the part of the link's mean load that is to be queued
    const OrnGatedQueue& GetQueue(size_t link, bool transitOnly, double share)
    {
        // A beat that would overload the link has no steady state, and is taken to stop just short.
        constexpr double LEAST_OF_IDLE = 0.1;
        const double utilization =
            std::min(m_utilization[link] * share, 1 - LEAST_OF_IDLE * (1 - m_utilization[link]));
        const uint64_t capacity = GetCapacity(link % m_matchings);
        const std::tuple key(std::lround(200 * std::log1p(-utilization)), capacity, transitOnly);
        return m_queues
            .try_emplace(key,
                         utilization,
                         capacity,
                         transitOnly ? m_transitSmoothness : m_smoothness)
            .first->second;
    }

    /// Cells in transit do not notice new ones, and a sprayed cell starts on a free link.
    OrnGatedQueue::Wait DrawWait(size_t link, bool isNew)
    {
        if (isNew && m_sprayed)
        {
            return {0, 0};
        }
        const OrnPacingBeat::Factors beat =
            m_beat ? m_beat->Draw(link, isNew, static_cast<double>(m_random()) * 0x1p-64)
                   : OrnPacingBeat::Factors();
        const double transit = m_transit * beat.transit;
        const double share = transit + (isNew ? (1 - m_transit) * beat.fresh : 0);
        const OrnGatedQueue& queue = GetQueue(link, !isNew, share);
        const double priority = isNew && share > 0 ? transit / share : 0;
        return queue.Draw(priority,
                          (1 - priority) * (1 - (isNew ? m_paced : m_transitSmoothness)),
                          m_random);
    }

    /// @return a cell's latency. Time runs in cell times, with the guard spread over them.
    uint64_t Follow(const Cell& cell)
    {
        const uint64_t ticks = m_conditions.cellsPerSlot;
        const uint64_t uplinks = m_schedule.GetNUplinks();
        const auto delay =
            static_cast<uint64_t>(std::ceil(m_conditions.delay * static_cast<double>(ticks)));
        uint64_t now = cell.start * ticks + OrnBelow(m_random(), ticks);
        OrnNodeId at = cell.src;
        for (const OrnStep planned : cell.path)
        {
            const bool isNew = planned == cell.path.front();
            const uint32_t circuit = m_circuits[m_schedule.GetMatching(planned)];
            const uint64_t from =
                m_conditions.strict ? std::max(now, m_schedule.GetSlot(planned) * ticks) : now;
            // A cycle ahead, so that a turn that is under way has a start.
            const uint64_t ahead = uint64_t{m_matchings} * uplinks;
            const OrnStep turn = m_schedule.GetNextStep(
                OrnMatching(circuit),
                OrnStep(ahead + (from / ticks + 1 - m_slots[circuit]) * uplinks));
            const OrnGatedQueue::Wait wait = DrawWait(GetLink(at, circuit), isNew);
            const uint64_t tick = (turn + wait.turns * m_matchings) / uplinks * ticks + wait.rank;
            const uint64_t sent = std::max(tick, from + m_matchings * ticks) - m_matchings * ticks;
            m_held += static_cast<double>(sent + 1 - now);
            now = sent + 1 + delay;
            at = m_schedule.GetPeer(at, OrnMatching(circuit));
        }
        return (now - 1) / ticks + 1 - cell.start;
    }

    /// A node holds what its links' turns left behind, and a Poisson number of newer cells.
    void SetBuffer(OrnEstimate& estimate)
    {
        struct Node
        {
            double load{0};
            double left{0};
            double variance{0};
        };

        std::vector<Node> nodes(m_utilization.size() / m_matchings);
        Node mean;
        for (size_t link = 0; link < m_utilization.size(); ++link)
        {
            if (m_slots[link % m_matchings] != 0)
            {
                const OrnGatedQueue& queue = GetQueue(link, m_sprayed, m_sprayed ? m_transit : 1);
                Node& node = nodes[link / m_matchings];
                node.load += m_utilization[link];
                node.left += queue.GetMeanLeft();
                node.variance += queue.GetVarianceLeft();
                mean.load += m_utilization[link] / static_cast<double>(nodes.size());
                mean.left += queue.GetMeanLeft() / static_cast<double>(nodes.size());
            }
        }
        // Little's law.
        const double held = m_conditions.load * m_schedule.GetNUplinks() * m_held / ESTIMATE_PATHS;
        for (const Node& node : nodes)
        {
            const double newer = std::max(held - mean.left, 0.0) * node.load / mean.load;
            const double cells = node.left + newer;
            if (cells > estimate.meanNodeCells)
            {
                // The gamma distribution's 99th percentile, by the formula of Wilson and Hilferty.
                constexpr double NORMAL_P99 = 2.326;
                const double spread = std::min(std::sqrt(node.variance + newer) / cells / 3, 1.0);
                estimate.meanNodeCells = cells;
                estimate.nodeCells = static_cast<uint64_t>(
                    std::ceil(cells * std::pow(1 + spread * (NORMAL_P99 - spread), 3)));
            }
        }
    }

    const OrnRouting& m_routing;
    const OrnSchedule& m_schedule;
    OrnConditions m_conditions;
    uint32_t m_matchings;
    bool m_sprayed;
    std::vector<uint32_t> m_circuits;  ///< by matching, the one that set its circuits up
    std::vector<uint32_t> m_slots;     ///< by such a matching, the slots for which they last
    std::vector<double> m_utilization; ///< by node and such a matching
    std::map<std::tuple<long, uint64_t, bool>, OrnGatedQueue> m_queues;
    OrnGatedQueue::Random m_random;
    std::optional<OrnPacingBeat> m_beat;
    std::vector<Cell> m_cells;
    double m_taken{1};             ///< the share of the planned hops that cells take
    double m_transit{0};           ///< the share of those that are not first hops
    double m_held{0};              ///< the cell times that the sampled cells spent in nodes
    double m_smoothness{0};        ///< of a link's arrivals, as for OrnGatedQueue
    double m_transitSmoothness{0}; ///< of those in transit
    double m_paced{0};             ///< of the new ones
};

} // namespace

std::optional<OrnEstimate>
OrnEstimateQueues(const OrnRouting& routing,
                  const OrnCertificate& certificate,
                  const OrnConditions& conditions,
                  double workLimit)
{
    OrnRequireOblivious(routing);
    constexpr double LONGEST_DELAY = 1e15;
    if (!(conditions.load >= 0) || conditions.cellsPerSlot == 0 || !(conditions.delay >= 0) ||
        conditions.delay * conditions.cellsPerSlot > LONGEST_DELAY)
    {
        throw OrnError("an estimate needs a load of 0 or more, a cell in each slot, and a delay of "
                       "0 to ",
                       LONGEST_DELAY,
                       " cell times");
    }
    const bool vlb = OrnIsPlainVlb(routing);
    const uint32_t nodes = routing.GetSchedule().GetNNodes();
    const std::vector<uint32_t>& worst = certificate.permutation;
    if (!vlb && (worst.size() != nodes || *std::max_element(worst.begin(), worst.end()) >= nodes))
    {
        throw OrnError("the certificate is not that of this routing");
    }
    // A load that was rounded from the guarantee is not below it.
    const auto guarantee = certificate.throughput.convert_to<double>();
    if (conditions.load >= guarantee * (1 - 1e-9))
    {
        return std::nullopt;
    }
    std::vector<double> loads;
    try
    {
        loads = conditions.load > 0 ? FindWorstLoads(routing, certificate, workLimit) : loads;
    }
    catch (const OrnTooLargeError&)
    {
        loads.clear();
    }
    QueueEstimator estimator(routing, conditions);
    estimator.DrawPaths(vlb ? std::vector<uint32_t>() : worst);
    estimator.SetLoads(loads, conditions.load / guarantee);
    estimator.FindSmoothness();
    estimator.FindBeat();
    return estimator.Estimate();
}

} // namespace ns3
