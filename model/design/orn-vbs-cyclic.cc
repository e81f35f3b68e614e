// SPDX-License-Identifier: GPL-2.0-only

#include "orn-ebs-schedule.h"
#include "orn-number-theory.h"
#include "orn-routing.h"
#include "orn-vbs-form.h"

#include "ns3/orn-error.h"

#include <algorithm>
#include <boost/container/static_vector.hpp>
#include <boost/integer/mod_inverse.hpp>
#include <cmath>
#include <numeric>

namespace ns3
{

namespace
{

/// The most table entries and candidate semi-paths to go through, for one choice of units.
constexpr double MAX_CYCLIC_WORK = 1e8;

/// The work spent on looking for better units, and the most choices tried.
constexpr double CYCLIC_SEARCH_WORK = 1e6;
constexpr double CYCLIC_SEARCH_TRIES = 32;

/// How often every hop-efficient semi-path is considered.
constexpr uint32_t CYCLIC_PASSES = 10;

/**
 * The phases come in blocks of h+1. Each block is a cyclic EBS of order h+1 multiplied by a unit
 * modulo N, and so a basis; different units make different differences hop-efficient.
 *
 * Outside a field those differences do not relieve all links alike, and taking every hop-efficient
 * semi-path would lower the guarantee. They are taken where they even the loads out.
 */
class CyclicVbsForm : public OrnVbsForm
{
  public:
    CyclicVbsForm(uint32_t nodes,
                  const std::vector<uint32_t>& radices,
                  uint32_t lookahead,
                  uint64_t seed)
        : m_nodes(nodes),
          m_order(radices.size() - 1),
          m_width(*std::max_element(radices.begin(), radices.end())),
          m_radices(radices)
    {
        const uint32_t blocks = 1 + lookahead / (m_order + 1);
        for (uint32_t block = 0; block < blocks; ++block)
        {
            uint64_t unit = block == 0 ? 1 : OrnBelow(OrnMix(seed * blocks + block), nodes);
            while (std::gcd(unit, uint64_t{nodes}) != 1)
            {
                ++unit;
            }
            m_inverses.push_back(
                boost::integer::mod_inverse<int64_t>(static_cast<int64_t>(unit), nodes));
            for (const uint32_t radix : m_radices)
            {
                m_generators.push_back(unit);
                m_lengths.push_back(radix - 1);
                unit = unit * radix % nodes;
            }
        }
        Balance(blocks, lookahead);
    }

    std::vector<uint32_t> GetPhaseLengths() const override
    {
        return m_lengths;
    }

    uint32_t GetShift(uint32_t phase, uint32_t scale) const override
    {
        return m_generators[phase] * scale % m_nodes;
    }

    uint32_t Add(uint32_t a, uint32_t b) const override
    {
        return std::min(a + b, a + b - m_nodes);
    }

    uint32_t Subtract(uint32_t a, uint32_t b) const override
    {
        return std::min(a - b, a - b + m_nodes);
    }

    const Hop* Decompose(uint32_t difference, uint32_t first, Scales& scales) const override
    {
        const size_t block = first / (m_order + 1);
        uint32_t number = m_inverses[block] * difference % m_nodes;
        for (uint32_t digit = 0; digit <= m_order; ++digit)
        {
            scales[digit] = number % m_radices[digit];
            number /= m_radices[digit];
        }
        return &m_efficient[(block * m_nodes + difference) * m_order];
    }

    /// @return the busiest link's load, in a unit common to all forms with this N and lookahead
    int64_t GetCongestion() const
    {
        return CountBusiest() * std::accumulate(m_lengths.begin(), m_lengths.end(), int64_t{0});
    }

  private:
    /// The matchings of a semi-path, as positions in m_loads.
    using Links = boost::container::static_vector<uint32_t, std::tuple_size_v<Scales>>;

    int32_t CountBusiest() const
    {
        return *std::max_element(m_loads.begin(), m_loads.end());
    }

    uint32_t GetPhase(uint32_t block, uint32_t ahead) const
    {
        return (block * (m_order + 1) + ahead) % m_lengths.size();
    }

    /// @return the links of a hop-efficient semi-path, or of the single-basis one if it is none
    Links GetLinks(uint32_t block, uint32_t difference, const Hop* hops) const
    {
        Links links;
        if (hops->scale != 0)
        {
            for (uint32_t hop = 0; hop < m_order; ++hop)
            {
                links.push_back(GetPhase(block, hops[hop].phase) * m_width + hops[hop].scale);
            }
            return links;
        }
        Scales scales;
        Decompose(difference, GetPhase(block, 0), scales);
        for (uint32_t hop = 0; hop <= m_order; ++hop)
        {
            if (scales[hop] != 0)
            {
                links.push_back(GetPhase(block, hop) * m_width + scales[hop]);
            }
        }
        return links;
    }

    void AddLoad(const Links& links, int32_t load)
    {
        for (const uint32_t link : links)
        {
            m_loads[link] += load;
        }
    }

    /// Make every semi-path single-basis.
    void Reset(uint32_t blocks)
    {
        m_efficient.assign(size_t{blocks} * m_nodes * m_order, {});
        m_loads.assign(m_lengths.size() * m_width, 0);
        for (uint32_t block = 0; block < blocks; ++block)
        {
            for (uint32_t difference = 1; difference < m_nodes; ++difference)
            {
                AddLoad(GetLinks(block, difference, m_efficient.data()), 1);
            }
        }
    }

    // A link's price grows exponentially with its load. The growth is gentle at first, so that
    // saving a hop pays, and steep at last, so that only the busiest links count.
    void Balance(uint32_t blocks, uint32_t lookahead)
    {
        Reset(blocks);
        const int32_t plain = CountBusiest();
        for (uint32_t pass = 0; pass < CYCLIC_PASSES; ++pass)
        {
            const double gentle = std::min(4.0 / plain, 0.25);
            const double growth = gentle * std::pow(1.5 / gentle, pass / (CYCLIC_PASSES - 1.0));
            const int32_t busiest = CountBusiest();
            const auto price = [&](const Links& links) {
                double sum = 0;
                for (const uint32_t link : links)
                {
                    sum += std::exp(growth * (m_loads[link] - busiest));
                }
                return sum;
            };
            for (uint32_t block = 0; block < blocks; ++block)
            {
                std::vector<uint32_t> chosen(m_order);
                std::iota(chosen.begin(), chosen.end(), m_order + 1);
                do
                {
                    Offer(block, chosen, price);
                } while (OrnNextSubset(chosen, m_order + 1 + lookahead));
            }
        }
        if (CountBusiest() > plain)
        {
            Reset(blocks);
        }
    }

    /// Let each difference that the chosen phases span take the cheapest of its semi-paths.
    template <typename Price>
    void Offer(uint32_t block, const std::vector<uint32_t>& chosen, Price price)
    {
        const std::vector<Hop> none(m_order);
        std::vector<Hop> hops(m_order);
        for (uint32_t hop = 0; hop < m_order; ++hop)
        {
            hops[hop] = {static_cast<uint16_t>(chosen[hop]), 1};
        }
        for (uint32_t carry = 0; carry < m_order;)
        {
            uint32_t difference = 0;
            for (const Hop& hop : hops)
            {
                difference = Add(difference, GetShift(GetPhase(block, hop.phase), hop.scale));
            }
            Hop* entry = &m_efficient[(size_t{block} * m_nodes + difference) * m_order];
            Links taken = GetLinks(block, difference, entry);
            AddLoad(taken, -1);
            for (const Hop* rival : std::array<const Hop*, 2>{none.data(), hops.data()})
            {
                const Links links = GetLinks(block, difference, rival);
                if (price(links) < price(taken))
                {
                    std::copy_n(rival, m_order, entry);
                    taken = links;
                }
            }
            AddLoad(taken, 1);
            for (carry = 0;
                 carry < m_order && ++hops[carry].scale > m_lengths[GetPhase(block, chosen[carry])];
                 ++carry)
            {
                hops[carry].scale = 1;
            }
        }
    }

    uint32_t m_nodes;
    uint32_t m_order;
    uint32_t m_width; ///< the largest radix
    std::vector<uint32_t> m_radices;
    std::vector<uint32_t> m_lengths;    ///< by phase
    std::vector<uint64_t> m_generators; ///< by phase
    std::vector<uint64_t> m_inverses;   ///< of each block's unit
    std::vector<Hop> m_efficient;       ///< by block and difference
    std::vector<int32_t> m_loads;       ///< the semi-paths on each phase and scale
};

/**
 * A radix that shares a factor with N confines the higher phases to a subgroup, and the few links
 * that leave it can then get no relief.
 * @param step 1 or -1, the direction in which to look
 * @return radices near EBS's, all but the last coprime to N
 */
std::vector<uint32_t>
GetCoprimeRadices(uint32_t nodes, uint32_t digits, int step)
{
    std::vector<uint32_t> radices;
    uint32_t rest = nodes;
    for (; digits > 1; --digits)
    {
        uint32_t radix = OrnCeilRoot(rest, digits);
        while (std::gcd(radix, nodes) != 1)
        {
            radix += step;
        }
        radices.push_back(radix);
        rest = (rest + radix - 1) / radix;
    }
    radices.push_back(rest);
    return radices;
}

} // namespace

std::unique_ptr<OrnVbsForm>
OrnVbsForm::MakeCyclic(uint32_t nodes, uint32_t order, uint32_t lookahead, uint32_t uplinks)
{
    const auto length = static_cast<double>(OrnCeilRoot(nodes, order + 1) - 1);
    const auto estimate = [&](uint32_t ahead) {
        const uint32_t blocks = 1 + ahead / (order + 1);
        return (nodes + CYCLIC_PASSES * OrnChoose(ahead, order) * std::pow(length, order)) *
               blocks * order;
    };
    uint32_t feasible = lookahead;
    while (feasible > order + 1 && estimate(feasible) > MAX_CYCLIC_WORK)
    {
        feasible -= order + 1;
    }
    if (feasible != lookahead)
    {
        throw OrnError("the tables for a lookahead of ",
                       lookahead,
                       " would be too large; at most ",
                       feasible,
                       " works with this order and node count");
    }
    std::vector<std::vector<uint32_t>> radices{OrnEbsSchedule::GetRadices(nodes, order + 1)};
    for (const int step : {1, -1})
    {
        const std::vector<uint32_t> coprime = GetCoprimeRadices(nodes, order + 1, step);
        const auto [least, most] = std::minmax_element(coprime.begin(), coprime.end());
        if (*least > uplinks && *most < 2 * *least && coprime != radices.back())
        {
            radices.push_back(coprime);
        }
    }
    // Some units do much better than others. The search is the same on every run.
    const auto tries = static_cast<uint32_t>(
        std::min(CYCLIC_SEARCH_WORK / estimate(lookahead), CYCLIC_SEARCH_TRIES));
    std::unique_ptr<CyclicVbsForm> best;
    for (uint32_t seed = 0; seed < std::max<size_t>(tries, radices.size()); ++seed)
    {
        auto form =
            std::make_unique<CyclicVbsForm>(nodes, radices[seed % radices.size()], lookahead, seed);
        if (!best || form->GetCongestion() < best->GetCongestion())
        {
            best = std::move(form);
        }
    }
    return best;
}

} // namespace ns3
