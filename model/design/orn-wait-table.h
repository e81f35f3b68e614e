// SPDX-License-Identifier: GPL-2.0-only

#ifndef ORN_WAIT_TABLE_H
#define ORN_WAIT_TABLE_H

#include "orn-timed-routing.h"

#include <vector>

namespace ns3
{

/**
 * For each destination, slot, node and limit on hops: the fewest slots until the last hop, where a
 * slot may hold several. The best path at any price of a hop is one of these, so one table serves
 * all flow sizes, where an OrnPathSearch holds the paths of one price.
 */
class OrnWaitTable
{
  public:
    /// No path has so few hops.
    static constexpr uint32_t NEVER = UINT16_MAX;

    /// The waits of one cell.
    class Row
    {
      public:
        /// @return the limit on hops beyond which no wait is shorter
        uint32_t GetMostHops() const
        {
            return m_firsts->size() - 1;
        }

        /// @return the wait with at most @p hops hops, of which @p now fit in the present slot
        uint32_t Get(uint32_t hops, uint32_t now) const
        {
            return m_waits[std::min((*m_firsts)[hops - 1] + std::min(now, hops),
                                    (*m_firsts)[hops]) -
                           1];
        }

      private:
        friend class OrnWaitTable;

        const uint16_t* m_waits{nullptr};
        const std::vector<uint32_t>* m_firsts{nullptr};
    };

    /// Throws OrnError if the table would be too large, or some node cannot reach another.
    OrnWaitTable(const OrnSchedule& schedule, const OrnSlotTiming& timing);

    /// @return true if the table is right for a timing
    bool Serves(const OrnSlotTiming& timing) const
    {
        return timing.hopsPerSlot == m_hopsPerSlot && timing.slotsPerHop == m_slotsPerHop;
    }

    Row GetRow(OrnNodeId at, OrnNodeId dst, OrnSlot slot) const;

    /// @return the first hop of a path that has the least wait with so many hops; of such paths,
    /// a random one of those that leave first
    OrnStep GetFirstHop(const OrnWaypoint& cell, uint32_t hops) const;

  private:
    class Solver;

    struct Target
    {
        /// By limit on hops from 1, where its waits begin in a row; then the length of a row.
        std::vector<uint32_t> firsts;
        std::vector<uint16_t> waits; ///< the rows, by slot of the period and node
    };

    const OrnSchedule& m_schedule;
    bool m_invariant;
    uint32_t m_period;
    uint32_t m_hopsPerSlot;
    uint32_t m_slotsPerHop;
    std::vector<Target> m_targets; ///< by destination; if the schedule is invariant, node 0 alone
};

} // namespace ns3

#endif // ORN_WAIT_TABLE_H
