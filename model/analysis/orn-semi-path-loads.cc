// SPDX-License-Identifier: GPL-2.0-only

// Every hop of a semi-path from node 0, moved and rotated, is a use of one of node 0's links in the
// first round. Under direct routing a pair's load on a link is the number of its uses. Under VLB
// first semi-paths load a link alike for all permutations. A second one that starts early carries
// the cells whose first has just ended, so its load depends on their sources too.

#include "orn-semi-path-loads.h"

#include "../design/orn-path-check.h"
#include "orn-matching.h"

#include "ns3/orn-direct-routing.h"
#include "ns3/orn-vlb-routing.h"

#include <algorithm>
#include <typeinfo>
#include <utility>

namespace ns3
{

namespace
{

class SemiPathLoads
{
  public:
    SemiPathLoads(const OrnSchedule& schedule, bool early)
        : m_schedule(schedule),
          m_round(schedule),
          m_nodes(schedule.GetNNodes()),
          m_early(early),
          m_starts(m_round.GetNTicks())
    {
    }

    OrnCertificate Certify(double workLimit, std::vector<uint64_t>* linkLoads)
    {
        const uint64_t semiPaths = uint64_t{m_nodes} * m_round.GetNTicks();
        OrnPath sample;
        m_schedule.AppendSemiPath(OrnNodeId(0), OrnNodeId(m_nodes - 1), OrnStep(0), sample);
        OrnRequireWithin(static_cast<double>(semiPaths * (sample.size() + 1)),
                         std::min(workLimit / 4, ORN_MAX_ENTRIES),
                         "weights");
        m_uses.resize(m_round.GetNSteps());
        for (uint64_t i = 0; i < semiPaths; ++i)
        {
            Follow(OrnNodeId(i % m_nodes), i / m_nodes);
        }
        const double work = m_early ? GroupArrivals() : 0;
        OrnRequireWithin(work, workLimit, "hops");

        std::vector<int64_t> fixed;
        uint64_t hops = 0;
        for (std::vector<Use>& uses : m_uses)
        {
            std::sort(uses.begin(), uses.end(), [](const Use& a, const Use& b) {
                return a.dst < b.dst;
            });
            fixed.push_back(m_early ? uses.size() : 0);
            hops += uses.size();
        }
        const auto weigh = [this](size_t link) { return Weigh(m_uses[link]); };
        const auto [link, worst] =
            OrnFindWorstLink(fixed, weigh, m_nodes, workLimit - work, linkLoads);
        OrnCertificate result;
        result.throughput =
            OrnRatio(m_early ? m_nodes : 1, OrnInteger(worst.weight) * m_schedule.GetNUplinks());
        result.meanHops = OrnRatio(m_early ? 2 * hops : hops, semiPaths);
        result.link = OrnLinkTable(m_schedule).GetLink(link);
        result.permutation = worst.permutation;
        for (uint32_t dst = 0; m_early && dst < m_nodes; ++dst)
        {
            result.permutation[worst.permutation[dst]] = dst;
        }
        SetLatency(result);
        return result;
    }

  private:
    /// A semi-path that takes a link of node 0.
    struct Use
    {
        OrnNodeId src;
        OrnNodeId dst;
        uint32_t slot;   ///< of its start, within a round
        uint32_t rounds; ///< from there to the link's
    };

    struct Arrival
    {
        OrnNodeId src;
        uint32_t count;
    };

    /// A slot of the first round, as the start of semi-paths and as the end of others.
    struct Start
    {
        uint64_t slots{0};   ///< that the semi-paths from it take, in all
        uint64_t longest{0}; ///< of those
        uint64_t ended{0};   ///< the semi-paths that have just ended at node 0
        uint64_t longestEnded{0};
        std::vector<Arrival> arrivals; ///< their sources
    };

    void Follow(OrnNodeId to, uint32_t slot)
    {
        const OrnNodeId zero(0);
        const OrnStep start = m_schedule.GetStep(OrnSlot(slot));
        OrnPath path;
        m_schedule.AppendSemiPath(zero, to, start, path);
        OrnFollowPath(m_schedule, zero, to, start, path, [&](OrnNodeId at, OrnStep step) {
            const uint32_t rounds = step / m_uses.size();
            m_uses[step % m_uses.size()].push_back(
                {m_round.Rewind(m_schedule.Subtract(zero, at), rounds),
                 m_round.Rewind(m_schedule.Subtract(to, at), rounds),
                 slot,
                 rounds});
        });
        const uint64_t end = path.empty() ? slot : m_schedule.GetSlot(path.back()) + 1;
        m_starts[slot].slots += end - slot;
        m_starts[slot].longest = std::max(m_starts[slot].longest, end - slot);
        if (m_early)
        {
            Start& next = m_starts[end % m_starts.size()];
            ++next.ended;
            next.longestEnded = std::max(next.longestEnded, end - slot);
            next.arrivals.push_back(
                {m_round.Rewind(m_schedule.Subtract(zero, to), end / m_starts.size()), 1});
        }
    }

    /// Count each source's arrivals in one entry. @return about the work of weighing all links
    double GroupArrivals()
    {
        std::vector<uint32_t> counts(m_nodes);
        for (Start& start : m_starts)
        {
            std::vector<Arrival> grouped;
            for (const Arrival& arrival : start.arrivals)
            {
                if (counts[arrival.src]++ == 0)
                {
                    grouped.push_back(arrival);
                }
            }
            for (Arrival& arrival : grouped)
            {
                arrival.count = std::exchange(counts[arrival.src], 0);
            }
            start.arrivals = std::move(grouped);
        }
        double work = 0;
        for (const std::vector<Use>& uses : m_uses)
        {
            for (const Use& use : uses)
            {
                work += static_cast<double>(m_starts[use.slot].arrivals.size());
            }
        }
        return work;
    }

    /**
     * @return the weights of a link's pairs. With an early start a few destinations each have many
     * sources, so the matrix is transposed, which the Hungarian method solves far sooner.
     */
    std::vector<OrnPairWeight> Weigh(const std::vector<Use>& uses) const
    {
        std::vector<OrnPairWeight> pairs;
        std::vector<int64_t> weights(m_nodes);
        std::vector<OrnNodeId> sources;
        const auto add = [&](OrnNodeId src, uint32_t count) {
            if (weights[src] == 0)
            {
                sources.push_back(src);
            }
            weights[src] += count;
        };
        for (size_t i = 0; i < uses.size(); ++i)
        {
            const Use& use = uses[i];
            if (!m_early)
            {
                add(use.src, 1);
            }
            for (const Arrival& arrival : m_starts[use.slot].arrivals)
            {
                add(m_schedule.Add(use.src, m_round.Rewind(arrival.src, use.rounds)),
                    arrival.count);
            }
            if (i + 1 < uses.size() && uses[i + 1].dst == use.dst)
            {
                continue;
            }
            for (const OrnNodeId src : sources)
            {
                const int64_t weight = std::exchange(weights[src], 0);
                pairs.push_back(m_early ? OrnPairWeight{use.dst, src, weight}
                                        : OrnPairWeight{src, use.dst, weight});
            }
            sources.clear();
            OrnRequireWithin(static_cast<double>(pairs.size()), ORN_MAX_ENTRIES, "weights");
        }
        return pairs;
    }

    void SetLatency(OrnCertificate& result) const
    {
        OrnInteger total = 0;
        for (const Start& start : m_starts)
        {
            total += OrnInteger(start.slots) * (m_nodes + start.ended);
            result.maxLatency = std::max(result.maxLatency, start.longestEnded + start.longest);
        }
        result.meanLatency = OrnRatio(total, OrnInteger(m_nodes) * m_nodes * m_starts.size());
    }

    const OrnSchedule& m_schedule;
    OrnRound m_round;
    uint32_t m_nodes;
    bool m_early;
    std::vector<Start> m_starts;
    std::vector<std::vector<Use>> m_uses; ///< by link
};

} // namespace

bool
OrnHasSemiPathLoads(const OrnRouting& routing)
{
    const bool direct = typeid(routing) == typeid(OrnDirectRouting);
    if (!direct && typeid(routing) != typeid(OrnVlbRouting))
    {
        return false;
    }
    const OrnSchedule& schedule = OrnGetSemiPaths(routing);
    return schedule.IsTranslationInvariant() && schedule.GetNLanes() == 1 &&
           (direct ? schedule.GetRotationLength() < schedule.GetNMatchings()
                   : dynamic_cast<const OrnVlbRouting&>(routing).StartsEarly());
}

OrnCertificate
OrnCertifyBySemiPaths(const OrnRouting& routing, double workLimit, std::vector<uint64_t>* linkLoads)
{
    const OrnSchedule& schedule = OrnGetSemiPaths(routing);
    OrnCertificate result = SemiPathLoads(schedule, typeid(routing) == typeid(OrnVlbRouting))
                                .Certify(workLimit, linkLoads);
    OrnRepeatLoads(schedule, linkLoads);
    return result;
}

} // namespace ns3
