// SPDX-License-Identifier: GPL-2.0-only

// The search uses whole numbers, a fixed seed and a budget of work, not of time, so that every
// machine finds the same schedule. Any change here changes users' results.

#include "orn-path-search.h"
#include "orn-routing.h"
#include "orn-shift-cycle.h"
#include "orn-shift-schedule.h"

#include "ns3/uinteger.h"

#include <optional>
#include <set>

namespace ns3
{

namespace
{

/// Links looked at and paths followed, over all trials: under a second.
constexpr int64_t SHIFT_SEARCH_WORK = 12'000'000;

/// What a trial costs at least, so that small fabrics are quick.
constexpr int64_t SHIFT_TRIAL_WORK = SHIFT_SEARCH_WORK / 256;

/// A candidate, which needs no semi-paths of earliest arrival.
class ShiftTrial : public OrnShiftSchedule
{
  public:
    explicit ShiftTrial(OrnShiftCycle cycle)
        : m_matchings(SetCycle(std::move(cycle)))
    {
    }

  private:
    uint32_t DoBuild() override
    {
        return m_matchings;
    }

    bool HasOwnSemiPaths() const override
    {
        return true;
    }

    uint32_t m_matchings;
};

/// Tries random roots and bases, and then changes the bases of the best one at a time.
class ShiftSearch
{
  public:
    ShiftSearch(uint32_t nodes, uint32_t uplinks)
        : m_ring(std::make_shared<OrnRing>(nodes)),
          m_nodes(nodes),
          m_uplinks(uplinks)
    {
        for (uint32_t price = std::max(1U, nodes / 2 / uplinks); price != 0; price /= 3)
        {
            m_prices.push_back(price);
        }
    }

    OrnShiftCycle Run()
    {
        OrnShiftCycle first = DrawRoot();
        // More bases give more direct hops; fewer are easier to load alike.
        const uint32_t order = first.GetOrder();
        const uint32_t orbits = std::min<size_t>(first.ListFullOrbits().size(),
                                                 std::max(1U, ORN_MAX_MATCHINGS / order));
        const uint32_t fewest = std::min(orbits, (m_uplinks - 1) / order + 1);
        uint32_t most = orbits;
        while (most > fewest && GetWork(most) > SHIFT_SEARCH_WORK / 8)
        {
            --most;
        }
        if (uint64_t{fewest} * order < m_uplinks || GetWork(fewest) > SHIFT_SEARCH_WORK)
        {
            DrawBases(first, fewest);
            return first;
        }
        for (uint32_t bases = most; m_budget > 0; bases = bases / 2 >= fewest ? bases / 2 : most)
        {
            OrnShiftCycle cycle = DrawRoot();
            DrawBases(cycle, bases);
            Try(std::move(cycle));
            if (m_budget < SHIFT_SEARCH_WORK / 2 && m_best->GetBases().size() > 1)
            {
                break;
            }
        }
        while (m_budget > 0)
        {
            Try(ChangeBase(*m_best));
        }
        return *m_best;
    }

  private:
    uint32_t Draw(size_t bound)
    {
        return OrnBelow(OrnMix(++m_draws * 0x9e3779b97f4a7c15ULL), bound);
    }

    OrnShiftCycle DrawRoot()
    {
        uint32_t root = 0;
        while (!m_ring->IsPrimitive(root))
        {
            root = Draw(m_nodes);
        }
        return {m_ring, root};
    }

    /// The first base stays 1, whose orbit alone joins all nodes. No shift comes twice.
    void DrawBases(OrnShiftCycle& cycle, uint32_t count)
    {
        std::vector<uint32_t> bases = cycle.ListFullOrbits();
        for (uint32_t i = 1; i < count; ++i)
        {
            std::swap(bases[i], bases[i + Draw(bases.size() - i)]);
            bases[i] = cycle.Rotate(bases[i], Draw(cycle.GetOrder()));
        }
        bases.resize(count);
        cycle.SetBases(bases);
    }

    OrnShiftCycle ChangeBase(OrnShiftCycle cycle)
    {
        std::vector<uint32_t> bases = cycle.GetBases();
        const std::vector<uint32_t> orbits = cycle.ListFullOrbits();
        const uint32_t changed = 1 + Draw(bases.size() - 1);
        const uint32_t orbit = orbits[1 + Draw(orbits.size() - 1)];
        for (uint32_t& base : bases)
        {
            base = cycle.GetOrbit(base) == orbit ? bases[changed] : base;
        }
        bases[changed] = cycle.Rotate(orbit, Draw(cycle.GetOrder()));
        cycle.SetBases(bases);
        return cycle;
    }

    int64_t GetWork(uint32_t bases) const
    {
        const int64_t slots = bases / std::gcd(bases, m_uplinks);
        return slots * m_nodes * (m_uplinks + 2) * static_cast<int64_t>(m_prices.size());
    }

    /// @return VLB's guarantee, times 2^32, if the N semi-paths of a start have so many hops
    int64_t GetRate(uint64_t hops) const
    {
        return (int64_t{m_nodes} << 31) / static_cast<int64_t>(hops);
    }

    /// @return the hops that N semi-paths of so many slots need at least, by the counting lemma
    uint64_t CountFewestHops(uint64_t slots) const
    {
        uint64_t hops = 0;
        uint64_t term = 1;
        for (uint64_t k = 1, reached = 1; reached < m_nodes; reached += term, ++k)
        {
            hops += m_nodes - reached;
            term = term * (slots - k + 1) * m_uplinks / k;
        }
        return hops;
    }

    /// @return how far the guarantee at a price is below that of ideal semi-paths as long
    int64_t GetShortfall(const OrnSchedule& schedule, uint32_t price) const
    {
        const OrnPathSearch search(schedule, price * ORN_PRICE_UNIT);
        const OrnRound round(schedule);
        std::vector<uint64_t> loads(round.GetNSteps());
        OrnPath path;
        for (uint32_t slot = 0; slot < round.GetNTicks(); ++slot)
        {
            for (uint32_t to = 1; to < m_nodes; ++to)
            {
                path.clear();
                search.Append(OrnNodeId(0), OrnNodeId(to), schedule.GetStep(OrnSlot(slot)), path);
                for (const OrnStep step : path)
                {
                    ++loads[step % loads.size()];
                }
            }
        }
        // A cycle that is too short to use a high price is charged for it.
        return GetRate(CountFewestHops(std::max(search.GetLongest(), price))) -
               GetRate(*std::max_element(loads.begin(), loads.end()) * m_uplinks);
    }

    void Try(OrnShiftCycle cycle)
    {
        m_budget -= std::max(SHIFT_TRIAL_WORK, GetWork(cycle.GetBases().size()));
        if (!m_tried.emplace(cycle.GetRoot(), cycle.GetBases()).second)
        {
            return;
        }
        const auto trial = CreateObject<ShiftTrial>(cycle);
        trial->SetAttribute("Uplinks", UintegerValue(m_uplinks));
        trial->Build(m_nodes);
        int64_t shortfall = 0;
        for (size_t i = 0; i < m_prices.size() && shortfall < m_shortfall; ++i)
        {
            shortfall += GetShortfall(*trial, m_prices[i]);
        }
        if (shortfall < m_shortfall)
        {
            m_shortfall = shortfall;
            m_best = std::move(cycle);
        }
    }

    std::shared_ptr<const OrnRing> m_ring;
    uint32_t m_nodes;
    uint32_t m_uplinks;
    std::vector<uint32_t> m_prices;
    uint64_t m_draws{0};
    int64_t m_budget{SHIFT_SEARCH_WORK};
    std::set<std::pair<uint32_t, std::vector<uint32_t>>> m_tried;
    std::optional<OrnShiftCycle> m_best;
    int64_t m_shortfall{INT64_MAX};
};

} // namespace

OrnShiftCycle
OrnSearchShifts(uint32_t nodes, uint32_t uplinks)
{
    return ShiftSearch(nodes, uplinks).Run();
}

} // namespace ns3
