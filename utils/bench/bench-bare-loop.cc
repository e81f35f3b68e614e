// SPDX-License-Identifier: GPL-2.0-only

#include "bench-bare-loop.h"

#include "ns3/orn-error.h"
#include "ns3/orn-routing.h"
#include "ns3/orn-units.h"

#include <boost/algorithm/string/split.hpp>
#include <numeric>
#include <vector>

namespace ns3::orncli
{

namespace
{

/// Every link has a linked list of cells. A digit of a node's number is a field of bits.
class BareFabric
{
  public:
    BareFabric(uint32_t bits, uint32_t order)
        : m_bits(bits),
          m_order(order),
          m_scales((1U << bits) - 1),
          m_nodes(1U << bits * order),
          m_targets(m_nodes),
          m_queues(size_t{order} * m_scales * m_nodes),
          m_leaving(m_nodes)
    {
        std::iota(m_targets.begin(), m_targets.end(), 0);
        for (uint32_t node = m_nodes - 1; node > 0; --node)
        {
            std::swap(m_targets[node], m_targets[Draw(node)]);
        }
    }

    /// @return the cells that a slot delivers
    uint32_t Step(uint64_t slot)
    {
        const uint32_t matching = slot % (uint64_t{m_order} * m_scales);
        const uint32_t phase = matching / m_scales;
        const uint32_t field = m_scales << phase * m_bits;
        const uint32_t shift = (matching % m_scales + 1) << phase * m_bits;
        for (uint32_t node = 0; node < m_nodes; ++node)
        {
            Queue& queue = m_queues[size_t{matching} * m_nodes + node];
            m_leaving[node] = queue.head != 0 ? queue.head : Make(m_targets[node]);
            queue.head = m_cells[m_leaving[node]].next;
        }
        uint32_t delivered = 0;
        for (uint32_t node = 0; node < m_nodes; ++node)
        {
            const uint32_t peer = (node & ~field) | ((node + shift) & field);
            if (peer == m_cells[m_leaving[node]].dst)
            {
                m_free.push_back(m_leaving[node]);
                ++delivered;
            }
            else
            {
                Relay(m_leaving[node], peer, phase);
            }
        }
        return delivered;
    }

  private:
    struct Cell
    {
        uint32_t dst;
        uint32_t hops;
        uint32_t next;
    };

    struct Queue
    {
        uint32_t head;
        uint32_t tail;
    };

    uint32_t Draw(uint32_t bound)
    {
        return OrnBelow(OrnMix(++m_draws), bound);
    }

    uint32_t Make(uint32_t dst)
    {
        if (m_free.empty())
        {
            m_free.push_back(m_cells.size());
            m_cells.emplace_back();
        }
        const uint32_t cell = m_free.back();
        m_free.pop_back();
        m_cells[cell] = {dst, 0, 0};
        return cell;
    }

    void Relay(uint32_t index, uint32_t at, uint32_t phase)
    {
        Cell& cell = m_cells[index];
        const bool sprays = ++cell.hops < m_order;
        uint32_t scale = 0;
        while (scale == 0)
        {
            phase = phase + 1 == m_order ? 0 : phase + 1;
            scale = sprays ? 1 + Draw(m_scales)
                           : ((cell.dst >> phase * m_bits) - (at >> phase * m_bits)) & m_scales;
        }
        Queue& queue = m_queues[size_t{phase * m_scales + scale - 1} * m_nodes + at];
        (queue.head == 0 ? queue.head : m_cells[queue.tail].next) = index;
        queue.tail = index;
        cell.next = 0;
    }

    uint32_t m_bits;
    uint32_t m_order;
    uint32_t m_scales;
    uint32_t m_nodes;
    uint64_t m_draws{0};
    std::vector<uint32_t> m_targets;
    std::vector<Queue> m_queues;
    std::vector<uint32_t> m_leaving;
    std::vector<Cell> m_cells{1}; ///< cell 0 stands for none
    std::vector<uint32_t> m_free;
};

} // namespace

double
RunBareLoop(const std::string& shape)
{
    std::vector<std::string> words;
    boost::split(words, shape, [](char letter) { return letter == ','; });
    if (words.size() != 3)
    {
        throw OrnError("must be RADIX,ORDER,SLOTS, such as 64,2,10000");
    }
    const uint64_t radix = OrnParseCount(words[0]);
    const uint64_t order = OrnParseCount(words[1]);
    const uint64_t slots = OrnParseCount(words[2]);
    const uint32_t bits = __builtin_ctzll(radix | 1U << 20);
    if (radix < 2 || radix != 1U << bits || order == 0 || order > 20 || bits * (order + 1) > 26 ||
        slots == 0)
    {
        throw OrnError("needs a radix that is a power of two, an order and slots above 0, and at "
                       "most 2^26 for radix^(order + 1)");
    }
    BareFabric fabric(bits, order);
    uint64_t delivered = 0;
    for (uint64_t slot = 0; slot < slots; ++slot)
    {
        delivered += fabric.Step(slot);
    }
    return static_cast<double>(delivered) / static_cast<double>(slots << bits * order);
}

} // namespace ns3::orncli
