// SPDX-License-Identifier: GPL-2.0-only

#include "orn-matching.h"

#include "orn-certificate.h"

#include <algorithm>
#include <limits>
#include <numeric>
#include <queue>
#include <tuple>

namespace ns3
{

namespace
{

bool
PairPrecedes(const OrnPairWeight& a, const OrnPairWeight& b)
{
    return std::tie(a.src, a.dst) < std::tie(b.src, b.dst);
}

/**
 * Adds one source at a time along a shortest augmenting path. Source a may also take a column of
 * its own, N + a, of no weight, which stands for any pair that is not listed.
 */
class HungarianMethod
{
  public:
    HungarianMethod(std::vector<OrnPairWeight> pairs, uint32_t nodes)
        : m_nodes(nodes),
          m_pairs(std::move(pairs)),
          m_firsts(nodes + 1),
          m_rowPrices(nodes),
          m_columnOf(nodes, NONE),
          m_columns(size_t{2} * nodes)
    {
        std::sort(m_pairs.begin(), m_pairs.end(), PairPrecedes);
        for (const OrnPairWeight& pair : m_pairs)
        {
            ++m_firsts[pair.src + 1];
            m_rowPrices[pair.src] = std::max(m_rowPrices[pair.src], pair.weight);
        }
        std::partial_sum(m_firsts.begin(), m_firsts.end(), m_firsts.begin());
    }

    OrnAssignment Solve(double& budget)
    {
        for (uint32_t row = 0; row < m_nodes; ++row)
        {
            if (m_rowPrices[row] > 0)
            {
                Augment(row, budget);
            }
            if (budget < 0)
            {
                throw OrnTooLargeError("the matchings that find the worst demand take too long; "
                                       "use fewer nodes");
            }
        }
        OrnAssignment best{0, Complete()};
        for (uint32_t row = 0; row < m_nodes; ++row)
        {
            best.weight += GetWeight(row, best.permutation[row]);
        }
        return best;
    }

  private:
    static constexpr uint32_t NONE = std::numeric_limits<uint32_t>::max();
    static constexpr int64_t FAR = std::numeric_limits<int64_t>::max();

    struct Column
    {
        int64_t price{0};
        int64_t distance{FAR};
        uint32_t row{NONE};
        uint32_t reachedFrom{NONE};
    };

    int64_t GetWeight(uint32_t src, uint32_t dst) const
    {
        const auto [first, last] = std::equal_range(m_pairs.begin(),
                                                    m_pairs.end(),
                                                    OrnPairWeight{src, dst, 0},
                                                    PairPrecedes);
        return first == last ? 0 : first->weight;
    }

    void Augment(uint32_t root, double& budget)
    {
        // Ties are the rule in symmetric designs; among them a free column ends the search.
        using Item = std::tuple<int64_t, bool, uint32_t>;
        std::priority_queue<Item, std::vector<Item>, std::greater<>> queue;
        std::vector<uint32_t> seen;
        const auto relax = [&](uint32_t row, int64_t base, uint32_t index, int64_t weight) {
            Column& column = m_columns[index];
            const int64_t distance = base + m_rowPrices[row] + column.price - weight;
            if (distance < column.distance)
            {
                if (column.distance == FAR)
                {
                    seen.push_back(index);
                }
                column.distance = distance;
                column.reachedFrom = row;
                queue.emplace(distance, column.row != NONE, index);
            }
        };
        int64_t length = 0;
        uint32_t end = NONE;
        for (uint32_t row = root; row != NONE; row = m_columns[end].row)
        {
            relax(row, length, m_nodes + row, 0);
            for (size_t i = m_firsts[row]; i < m_firsts[row + 1]; ++i)
            {
                relax(row, length, m_pairs[i].dst, m_pairs[i].weight);
            }
            // A step here costs about a quarter of following a hop.
            budget -= static_cast<double>(m_firsts[row + 1] - m_firsts[row]) / 4;
            do
            {
                std::tie(length, std::ignore, end) = queue.top();
                queue.pop();
            } while (length != m_columns[end].distance);
        }
        m_rowPrices[root] -= length;
        for (const uint32_t index : seen)
        {
            Column& column = m_columns[index];
            if (column.distance < length)
            {
                column.price += length - column.distance;
                m_rowPrices[column.row] -= length - column.distance;
            }
            column.distance = FAR;
        }
        while (end != NONE)
        {
            m_columns[end].row = m_columns[end].reachedFrom;
            std::swap(end, m_columnOf[m_columns[end].row]);
        }
    }

    std::vector<uint32_t> Complete() const
    {
        std::vector<uint32_t> to = m_columnOf;
        uint32_t spare = 0;
        for (uint32_t& dst : to)
        {
            if (dst >= m_nodes)
            {
                while (m_columns[spare].row != NONE)
                {
                    ++spare;
                }
                dst = spare++;
            }
        }
        for (uint32_t a = 0; a < m_nodes; ++a)
        {
            for (uint32_t offset = 1; to[a] == a && offset < m_nodes; ++offset)
            {
                const uint32_t b = (a + offset) % m_nodes;
                if (GetWeight(a, to[b]) + GetWeight(b, a) >= GetWeight(a, a) + GetWeight(b, to[b]))
                {
                    std::swap(to[a], to[b]);
                }
            }
        }
        return to;
    }

    uint32_t m_nodes;
    std::vector<OrnPairWeight> m_pairs;
    std::vector<size_t> m_firsts;
    std::vector<int64_t> m_rowPrices;
    std::vector<uint32_t> m_columnOf;
    std::vector<Column> m_columns;
};

} // namespace

int64_t
OrnBoundAssignment(const std::vector<OrnPairWeight>& pairs, uint32_t nodes)
{
    std::vector<int64_t> rows(nodes);
    std::vector<int64_t> columns(nodes);
    for (const OrnPairWeight& pair : pairs)
    {
        rows[pair.src] = std::max(rows[pair.src], pair.weight);
        columns[pair.dst] = std::max(columns[pair.dst], pair.weight);
    }
    return std::min(std::accumulate(rows.begin(), rows.end(), int64_t{0}),
                    std::accumulate(columns.begin(), columns.end(), int64_t{0}));
}

OrnAssignment
OrnMaximizeAssignment(std::vector<OrnPairWeight> pairs, uint32_t nodes, double& budget)
{
    return HungarianMethod(std::move(pairs), nodes).Solve(budget);
}

std::pair<size_t, OrnAssignment>
OrnFindWorstLink(const std::vector<int64_t>& fixed,
                 const std::function<std::vector<OrnPairWeight>(size_t)>& weigh,
                 uint32_t nodes,
                 double budget,
                 std::vector<uint64_t>* loads)
{
    std::vector<std::pair<int64_t, size_t>> order;
    for (size_t link = 0; link < fixed.size(); ++link)
    {
        // A lone link needs no bound.
        if (fixed.size() == 1)
        {
            order.emplace_back(-1, link);
        }
        else if (const std::vector<OrnPairWeight> pairs = weigh(link); !pairs.empty())
        {
            order.emplace_back(-fixed[link] - OrnBoundAssignment(pairs, nodes), link);
        }
    }
    std::sort(order.begin(), order.end());
    std::vector<uint64_t> all(fixed.begin(), fixed.end());
    std::pair<size_t, OrnAssignment> worst;
    for (const auto& [negatedBound, link] : order)
    {
        if (loads == nullptr && -negatedBound <= worst.second.weight)
        {
            break;
        }
        OrnAssignment found = OrnMaximizeAssignment(weigh(link), nodes, budget);
        all[link] = found.weight += fixed[link];
        if (found.weight > worst.second.weight)
        {
            worst = {link, std::move(found)};
        }
    }
    if (loads != nullptr)
    {
        *loads = std::move(all);
    }
    return worst;
}

} // namespace ns3
