// SPDX-License-Identifier: GPL-2.0-only

#include "orn-wait-table.h"

#include "orn-path-search.h"

#include "ns3/orn-error.h"

#include <algorithm>

namespace ns3
{

/**
 * Allows one more hop at a time, until that shortens no wait. A layer holds the waits, by slot and
 * node, for a limit on hops and a number of them that fit in the first slot.
 */
class OrnWaitTable::Solver
{
  public:
    explicit Solver(const OrnWaitTable& table)
        : m_table(table),
          m_nodes(table.m_schedule.GetNNodes()),
          m_uplinks(table.m_schedule.GetNUplinks()),
          m_states(size_t{m_nodes} * table.m_period),
          m_targets(table.m_invariant ? 1 : m_nodes)
    {
        const OrnSchedule& schedule = table.m_schedule;
        RequireRoom(std::max<uint64_t>(m_targets, m_uplinks));
        for (size_t state = 0; state < m_states; ++state)
        {
            for (uint32_t port = 0; port < m_uplinks; ++port)
            {
                const OrnStep step = schedule.GetStep(OrnSlot(state / m_nodes), OrnPort(port));
                m_peers.push_back(
                    schedule.GetPeer(OrnNodeId(state % m_nodes), schedule.GetMatching(step)));
            }
        }
    }

    uint32_t CountTargets() const
    {
        return m_targets;
    }

    Target Solve(OrnNodeId dst)
    {
        m_dst = dst;
        m_layers.clear();
        Target target{{0}, {}};
        for (Layers more = AddHop(); !IsNoBetter(more); more = AddHop())
        {
            target.firsts.push_back(target.firsts.back() + more.size());
            m_layers.push_back(std::move(more));
            RequireRoom(uint64_t{m_targets} * target.firsts.back());
            if (m_layers.size() > OrnTimedRouting::MOST_HOPS)
            {
                throw OrnError("some paths to node ",
                               dst,
                               " take more than the limit of ",
                               OrnTimedRouting::MOST_HOPS,
                               " hops");
            }
        }
        target.waits.reserve(m_states * target.firsts.back());
        for (size_t state = 0; state < m_states; ++state)
        {
            for (const Layers& layers : m_layers)
            {
                for (const Layer& layer : layers)
                {
                    target.waits.push_back(layer[state]);
                }
            }
            if (target.waits.back() == NEVER)
            {
                throw OrnError("the schedule has no path from node ",
                               state % m_nodes,
                               " to node ",
                               dst);
            }
        }
        return target;
    }

  private:
    using Layer = std::vector<uint16_t>;
    using Layers = std::vector<Layer>; ///< by the hops, from 1, that fit in the first slot

    void RequireRoom(uint64_t layers) const
    {
        if (layers > OrnPathSearch::MAX_ENTRIES / m_states)
        {
            throw OrnError("the paths of ",
                           m_nodes,
                           " nodes over ",
                           m_table.m_period,
                           " slots need too large a table (the limit is ",
                           OrnPathSearch::MAX_ENTRIES,
                           " entries); use fewer nodes or more uplinks");
        }
    }

    static uint32_t Add(uint32_t wait, uint32_t slots)
    {
        if (wait != NEVER && slots >= NEVER - wait)
        {
            throw OrnError("some paths take more than the limit of ",
                           NEVER - 1,
                           " slots; use longer slots");
        }
        return wait == NEVER ? NEVER : wait + slots;
    }

    bool IsNoBetter(const Layers& more) const
    {
        bool same = !m_layers.empty();
        for (size_t now = 0; same && now < more.size(); ++now)
        {
            same = more[now] == m_layers.back()[std::min(now, m_layers.back().size() - 1)];
        }
        return same;
    }

    /// @return the waits of cells that leave in their first slot
    Layer Leave(uint32_t now) const
    {
        const uint32_t later = now > 1 ? 0 : m_table.m_slotsPerHop;
        const Layer* rest = m_layers.empty() ? nullptr
                            : now > 1        ? &m_layers.back()[now - 2]
                                             : &m_layers.back().back();
        Layer layer(m_states);
        const uint32_t* peer = m_peers.data();
        for (size_t slot = 0; slot < m_table.m_period; ++slot)
        {
            const size_t then = (slot + later) % m_table.m_period * m_nodes;
            for (uint32_t node = 0; node < m_nodes; ++node)
            {
                bool home = node == m_dst;
                uint32_t least = NEVER;
                for (const uint32_t* end = peer + m_uplinks; peer != end; ++peer)
                {
                    home |= *peer == m_dst;
                    if (rest != nullptr && *peer != node)
                    {
                        least = std::min<uint32_t>(least, (*rest)[then + *peer]);
                    }
                }
                layer[slot * m_nodes + node] = home ? 0 : Add(least, later);
            }
        }
        return layer;
    }

    /// Let cells wait for the next slot, in which the waits are those of @p whole.
    void Wait(Layer& layer, const Layer& whole) const
    {
        for (size_t state = m_states; state-- > 0;)
        {
            const size_t next = state + m_nodes - (state + m_nodes < m_states ? 0 : m_states);
            layer[state] = std::min<uint32_t>(layer[state], Add(whole[next], 1));
        }
    }

    Layers AddHop() const
    {
        Layers layers;
        for (uint32_t now = 1; now <= std::min<size_t>(m_layers.size() + 1, m_table.m_hopsPerSlot);
             ++now)
        {
            layers.push_back(Leave(now));
        }
        // The period is a cycle, so the last layer goes round it twice.
        Wait(layers.back(), layers.back());
        for (auto layer = layers.rbegin(); layer != layers.rend(); ++layer)
        {
            Wait(*layer, layers.back());
        }
        return layers;
    }

    const OrnWaitTable& m_table;
    uint32_t m_nodes;
    uint32_t m_uplinks;
    size_t m_states;
    uint32_t m_targets;
    std::vector<uint32_t> m_peers; ///< by slot, node and port
    OrnNodeId m_dst;
    std::vector<Layers> m_layers; ///< by limit on hops, from 1
};

OrnWaitTable::OrnWaitTable(const OrnSchedule& schedule, const OrnSlotTiming& timing)
    : m_schedule(schedule),
      m_invariant(schedule.IsTranslationInvariant()),
      m_period(schedule.GetPeriod()),
      m_hopsPerSlot(timing.hopsPerSlot),
      m_slotsPerHop(timing.slotsPerHop)
{
    if (m_hopsPerSlot == 0 || m_slotsPerHop == 0)
    {
        throw OrnError("a timing has at least one hop in a slot, and one slot for a hop");
    }
    Solver solver(*this);
    for (uint32_t dst = 0; dst < solver.CountTargets(); ++dst)
    {
        m_targets.push_back(solver.Solve(OrnNodeId(dst)));
    }
}

OrnWaitTable::Row
OrnWaitTable::GetRow(OrnNodeId at, OrnNodeId dst, OrnSlot slot) const
{
    const Target& target = m_targets[m_invariant ? 0 : size_t{dst}];
    const size_t state = slot % m_period * m_schedule.GetNNodes() +
                         (m_invariant ? m_schedule.Subtract(at, dst) : at);
    Row row;
    row.m_waits = &target.waits[state * target.firsts.back()];
    row.m_firsts = &target.firsts;
    return row;
}

OrnStep
OrnWaitTable::GetFirstHop(const OrnWaypoint& cell, uint32_t hops) const
{
    uint32_t now = cell.hopsLeft;
    uint32_t wait = GetRow(cell.at, cell.dst, cell.slot).Get(hops, now);
    boost::container::small_vector<OrnStep, 16> best;
    for (uint64_t slot = cell.slot; best.empty(); ++slot, --wait, now = m_hopsPerSlot)
    {
        const uint32_t later = now > 1 ? 0 : m_slotsPerHop;
        // A path of one hop leaves in the slot in which it arrives.
        for (uint32_t port = 0; port < m_schedule.GetNUplinks() && (hops > 1 || wait == 0); ++port)
        {
            const OrnStep step = m_schedule.GetStep(OrnSlot(slot), OrnPort(port));
            const OrnNodeId peer = m_schedule.GetPeer(cell.at, m_schedule.GetMatching(step));
            if (peer == cell.dst ||
                (hops > 1 && peer != cell.at &&
                 later + GetRow(peer, cell.dst, OrnSlot(slot + later))
                             .Get(hops - 1, now > 1 ? now - 1 : m_hopsPerSlot) ==
                     wait))
            {
                best.push_back(step);
            }
        }
    }
    return best[OrnBelow(OrnMix(cell.random + cell.at), best.size())];
}

} // namespace ns3
