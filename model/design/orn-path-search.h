// SPDX-License-Identifier: GPL-2.0-only

#ifndef ORN_PATH_SEARCH_H
#define ORN_PATH_SEARCH_H

#include "orn-hop-price.h"
#include "orn-round.h"

#include <vector>

namespace ns3
{

/**
 * The semi-paths, over any schedule, that minimise arrival + price * hops. Of equal costs they have
 * the fewest hops, and then leave first. At a price of 0 they are those of earliest arrival.
 */
class OrnPathSearch
{
  public:
    /// Half a gigabyte of table.
    static constexpr uint64_t MAX_ENTRIES = 1ULL << 27;

    /**
     * Throws OrnError if some node cannot reach another, or the table would be too large.
     * @param price of a hop, in slots times ORN_PRICE_UNIT
     * @param byStep keep hops a whole slot's steps apart, which is right wherever slots begin
     */
    OrnPathSearch(const OrnSchedule& schedule, uint64_t price, bool byStep = false);

    /// @see OrnSchedule::AppendSemiPath
    void Append(OrnNodeId from, OrnNodeId to, OrnStep start, OrnPath& path) const;

    /// @return the first hop towards another node for a cell that has just taken a step
    OrnStep GetHopAfter(OrnNodeId at, OrnNodeId to, OrnStep last) const;

    /// @return the most ticks, slots or steps, that any semi-path takes
    uint32_t GetLongest() const
    {
        return m_longest;
    }

  private:
    class Solver;

    OrnStep GetNextHop(OrnNodeId at, OrnNodeId to, uint64_t tick) const;

    const OrnSchedule& m_schedule;
    bool m_invariant;
    OrnRound m_round;
    uint32_t m_hop; ///< the ticks that a hop takes
    uint32_t m_longest{0};
    /// By destination, tick of a round and node: the steps from the tick's first to the next hop.
    std::vector<uint32_t> m_waits;
};

} // namespace ns3

#endif // ORN_PATH_SEARCH_H
