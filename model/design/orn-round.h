// SPDX-License-Identifier: GPL-2.0-only

#ifndef ORN_ROUND_H
#define ORN_ROUND_H

#include "orn-schedule.h"

#include <numeric>

namespace ns3
{

/**
 * The fewest ticks after which a schedule repeats itself, if need be with its nodes rotated. What
 * happens to some nodes in round n happens to Rewind() of them in round 0.
 */
class OrnRound
{
  public:
    /// @param width the steps in a tick; by default a tick is a slot
    explicit OrnRound(const OrnSchedule& schedule, uint32_t width = 0)
        : m_schedule(&schedule),
          m_width(width != 0 ? width : schedule.GetNUplinks())
    {
        const uint32_t length = schedule.IsTranslationInvariant() ? schedule.GetRotationLength()
                                                                  : schedule.GetNMatchings();
        m_ticks = length / std::gcd(length, m_width);
        m_order = schedule.GetNMatchings() / length;
        m_turns = m_width / std::gcd(length, m_width) % m_order;
    }

    uint32_t GetNTicks() const
    {
        return m_ticks;
    }

    uint32_t GetWidth() const
    {
        return m_width;
    }

    uint64_t GetNSteps() const
    {
        return uint64_t{m_ticks} * m_width;
    }

    /// @return the node that stands, so many rounds later, where @p node does
    OrnNodeId Advance(OrnNodeId node, uint64_t rounds) const
    {
        return m_turns == 0 ? node : m_schedule->RotateNode(node, rounds * m_turns % m_order);
    }

    /// @return the node that stood, so many rounds earlier, where @p node does
    OrnNodeId Rewind(OrnNodeId node, uint64_t rounds) const
    {
        return m_turns == 0 ? node
                            : m_schedule->RotateNode(node, m_order - rounds * m_turns % m_order);
    }

  private:
    const OrnSchedule* m_schedule;
    uint32_t m_width;
    uint32_t m_ticks;
    uint32_t m_order; ///< the rotations in a cycle of matchings
    uint32_t m_turns; ///< the rotations in a round
};

} // namespace ns3

#endif // ORN_ROUND_H
