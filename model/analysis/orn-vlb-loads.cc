// SPDX-License-Identifier: GPL-2.0-only

// Under VLB a pair's load on a link is a term of the source plus a term of the destination: the
// first semi-paths of the one and the second semi-paths of the other. Every permutation therefore
// puts the same load on it, that of all semi-paths together.

#include "orn-vlb-loads.h"

#include "../design/orn-path-check.h"

#include "ns3/orn-vlb-routing.h"

#include <algorithm>
#include <numeric>
#include <typeinfo>

namespace ns3
{

namespace
{

/// A semi-path and the starts, within one period, that share it.
struct SharedSemiPath
{
    uint64_t first;       ///< the first of the starts
    uint64_t end;         ///< one past the last
    uint64_t firstHalves; ///< how many of a period's slots and lanes begin a path with it
    uint64_t lastHalves;  ///< how many of them end a path with it
    OrnPath path;
};

/// Goes through the distinct semi-paths that VLB uses between two nodes.
class SemiPathSweep
{
  public:
    SemiPathSweep(const OrnSchedule& schedule, uint32_t sources, double workLimit)
        : m_schedule(schedule),
          m_links(sources == 1 ? OrnLinkTable(schedule, OrnRound(schedule))
                               : OrnLinkTable(schedule))
    {
        const uint64_t steps = m_links.GetNSteps();
        const double links = static_cast<double>(steps) * sources;
        OrnRequireWithin(links, ORN_MAX_ENTRIES, "links");
        OrnRequireWithin(static_cast<double>(steps),
                         std::min(workLimit, ORN_MAX_ENTRIES) / 8,
                         "steps");
        m_firstBefore.resize(steps + 1);
        m_lastBefore.resize(steps + 1);
        ForEachStart([&](OrnStep first, OrnStep second) {
            ++m_firstBefore[first + 1];
            ++m_lastBefore[second % steps + 1];
        });
        m_nextUsed.assign(steps + 1, steps);
        for (uint64_t step = steps; step-- > 0;)
        {
            const bool used = m_firstBefore[step + 1] + m_lastBefore[step + 1] != 0;
            m_nextUsed[step] = used ? step : m_nextUsed[step + 1];
        }
        std::partial_sum(m_firstBefore.begin(), m_firstBefore.end(), m_firstBefore.begin());
        std::partial_sum(m_lastBefore.begin(), m_lastBefore.end(), m_lastBefore.begin());

        const uint32_t nodes = schedule.GetNNodes();
        double work = 0;
        Visit(OrnNodeId(0), OrnNodeId(nodes - 1), [&](const SharedSemiPath& semi) {
            work += static_cast<double>(semi.path.size() + 2) * sources * nodes;
        });
        OrnRequireWithin(work + links, workLimit, "hops");
    }

    const OrnLinkTable& GetLinks() const
    {
        return m_links;
    }

    /// @return the slots whose starts stand for all: those of a period, or of a round
    uint32_t GetNSlots() const
    {
        return m_links.GetNSteps() / m_schedule.GetNUplinks();
    }

    /// Call visit(first, second) with the starts of the two semi-paths of each slot and lane.
    template <typename Visitor>
    void ForEachStart(Visitor visit) const
    {
        for (uint32_t slot = 0; slot < GetNSlots(); ++slot)
        {
            for (uint32_t lane = 0; lane < m_schedule.GetNLanes(); ++lane)
            {
                const OrnStep first = m_schedule.GetStep(OrnSlot(slot), OrnPort(lane));
                visit(first, m_schedule.GetSemiPathEnd(first));
            }
        }
    }

    /// Call visit(semi) for each semi-path that has a hop.
    template <typename Visitor>
    void Visit(OrnNodeId from, OrnNodeId to, Visitor visit) const
    {
        const uint64_t steps = m_links.GetNSteps();
        SharedSemiPath semi{};
        for (semi.first = m_nextUsed[0]; semi.first < steps; semi.first = m_nextUsed[semi.end])
        {
            const OrnStep start(semi.first);
            semi.path.clear();
            m_schedule.AppendSemiPath(from, to, start, semi.path);
            if (semi.path.empty() != (from == to))
            {
                throw OrnInvalidPath(from,
                                     to,
                                     m_schedule.GetSlot(start),
                                     from == to ? "has hops" : "has no hops");
            }
            semi.end = semi.first + 1;
            if (from != to)
            {
                const uint64_t last = m_schedule.GetLastStart(start, semi.path.front());
                semi.end = std::clamp(last + 1, semi.end, steps);
                semi.firstHalves = m_firstBefore[semi.end] - m_firstBefore[semi.first];
                semi.lastHalves = m_lastBefore[semi.end] - m_lastBefore[semi.first];
                visit(semi);
            }
        }
    }

  private:
    const OrnSchedule& m_schedule;
    OrnLinkTable m_links;
    std::vector<uint32_t> m_firstBefore;
    std::vector<uint32_t> m_lastBefore;
    std::vector<uint32_t> m_nextUsed;
};

/// For each start, the sum and the latest of the slots in which its semi-paths end.
class SemiPathEnds
{
  public:
    explicit SemiPathEnds(uint64_t steps)
        : m_tree(2 * steps)
    {
    }

    struct Ends
    {
        uint64_t sum{0};
        uint64_t latest{0};

        void Add(const Ends& other)
        {
            sum += other.sum;
            latest = std::max(latest, other.latest);
        }
    };

    // A segment tree: a range of starts is covered by a few nodes, and a start has a few above it.
    void Add(uint64_t first, uint64_t end, uint64_t slot)
    {
        for (first += m_tree.size() / 2, end += m_tree.size() / 2; first < end;
             first /= 2, end /= 2)
        {
            if (first % 2 != 0)
            {
                m_tree[first++].Add({slot, slot});
            }
            if (end % 2 != 0)
            {
                m_tree[--end].Add({slot, slot});
            }
        }
    }

    Ends Get(uint64_t start) const
    {
        Ends ends;
        for (start += m_tree.size() / 2; start > 0; start /= 2)
        {
            ends.Add(m_tree[start]);
        }
        return ends;
    }

  private:
    std::vector<Ends> m_tree;
};

/// A path ends with its second semi-path, or with its first if it goes by its own destination.
void
SetVlbLatency(const OrnSchedule& schedule,
              const SemiPathSweep& sweep,
              const SemiPathEnds& ends,
              uint64_t sources,
              OrnCertificate& result)
{
    const uint64_t nodes = schedule.GetNNodes();
    const uint64_t steps = sweep.GetLinks().GetNSteps();
    const __uint128_t semiPaths = sources * (nodes - 1);
    __uint128_t total = 0;
    sweep.ForEachStart([&](OrnStep first, OrnStep second) {
        const uint64_t slot = schedule.GetSlot(first);
        const uint64_t shift = schedule.GetSlot(OrnStep(second - second % steps));
        const SemiPathEnds::Ends out = ends.Get(first);
        const SemiPathEnds::Ends back = ends.Get(second % steps);
        if (out.latest > schedule.GetSlot(second))
        {
            throw OrnError("invalid routing: a semi-path that starts in slot ",
                           slot,
                           " has not ended when the second begins");
        }
        total += out.sum - semiPaths * slot;
        total += (back.sum + semiPaths * shift - semiPaths * slot) * nodes;
        result.maxLatency = std::max(result.maxLatency, back.latest + shift - slot);
    });
    result.meanLatency =
        OrnRatio(total,
                 OrnInteger(sources * nodes) * nodes * sweep.GetNSlots() * schedule.GetNLanes());
}

} // namespace

bool
OrnIsPlainVlb(const OrnRouting& routing)
{
    return typeid(routing) == typeid(OrnVlbRouting) &&
           !dynamic_cast<const OrnVlbRouting&>(routing).StartsEarly();
}

OrnCertificate
OrnCertifyVlb(const OrnRouting& routing, double workLimit, std::vector<uint64_t>* linkLoads)
{
    const OrnSchedule& schedule = OrnGetSemiPaths(routing);
    const uint32_t nodes = schedule.GetNNodes();
    const uint32_t sources = schedule.IsTranslationInvariant() ? 1 : nodes;
    const SemiPathSweep sweep(schedule, sources, workLimit);
    const OrnLinkTable& links = sweep.GetLinks();
    std::vector<uint64_t> loads(links.GetNSteps() * sources);
    SemiPathEnds ends(links.GetNSteps());
    for (uint64_t pair = 0; pair < uint64_t{sources} * nodes; ++pair)
    {
        const OrnNodeId from(pair / nodes);
        const OrnNodeId to(pair % nodes);
        sweep.Visit(from, to, [&](const SharedSemiPath& semi) {
            // With symmetry, exactly one shift of a path takes a given hop from node 0.
            OrnFollowPath(schedule,
                          from,
                          to,
                          OrnStep(semi.first),
                          semi.path,
                          [&](OrnNodeId at, OrnStep step) {
                              loads[links.GetIndex(sources == 1 ? from : at, step)] +=
                                  semi.firstHalves + semi.lastHalves;
                          });
            ends.Add(semi.first, semi.end, schedule.GetSlot(semi.path.back()) + 1);
        });
    }
    OrnCertificate result;
    const auto worst = std::max_element(loads.begin(), loads.end());
    const OrnInteger choices = OrnInteger(nodes) * schedule.GetNLanes();
    result.throughput = OrnRatio(choices, OrnInteger(*worst) * schedule.GetNUplinks());
    result.link = links.GetLink(worst - loads.begin());
    result.meanHops = OrnRatio(std::accumulate(loads.begin(), loads.end(), __uint128_t{0}),
                               choices * sources * sweep.GetNSlots());
    SetVlbLatency(schedule, sweep, ends, sources, result);
    // Any permutation will do. This one changes every digit, so few paths touch their end early.
    for (uint32_t node = 0; node < nodes; ++node)
    {
        result.permutation.push_back(schedule.Add(OrnNodeId(node), OrnNodeId(nodes - 1)));
    }
    if (linkLoads != nullptr)
    {
        *linkLoads = std::move(loads);
        OrnRepeatLoads(schedule, linkLoads);
    }
    return result;
}

std::vector<OrnInteger>
OrnGetVlbLoads(const OrnRouting& routing,
               const std::vector<OrnInteger>& sent,
               const std::vector<OrnInteger>& received,
               double workLimit)
{
    const OrnSchedule& schedule = OrnGetSemiPaths(routing);
    const uint32_t nodes = schedule.GetNNodes();
    const SemiPathSweep sweep(schedule, nodes, workLimit);
    const OrnLinkTable& links = sweep.GetLinks();
    std::vector<OrnInteger> loads(links.GetNSteps() * nodes);
    for (uint64_t pair = 0; pair < uint64_t{nodes} * nodes; ++pair)
    {
        const OrnNodeId from(pair / nodes);
        const OrnNodeId to(pair % nodes);
        sweep.Visit(from, to, [&](const SharedSemiPath& semi) {
            const OrnInteger load = sent[from] * semi.firstHalves + received[to] * semi.lastHalves;
            OrnFollowPath(
                schedule,
                from,
                to,
                OrnStep(semi.first),
                semi.path,
                [&](OrnNodeId at, OrnStep step) { loads[links.GetIndex(at, step)] += load; });
        });
    }
    return loads;
}

} // namespace ns3
