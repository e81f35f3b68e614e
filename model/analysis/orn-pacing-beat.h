// SPDX-License-Identifier: GPL-2.0-only

#ifndef ORN_PACING_BEAT_H
#define ORN_PACING_BEAT_H

#include <cstddef>
#include <cstdint>
#include <vector>

namespace ns3
{

/**
 * A source that is paced to about one or two cells a period starts them in the same few slots for
 * many periods, and so favours the first links that those slots lead to. This says by how much.
 */
class OrnPacingBeat
{
  public:
    /**
     * \param links how many there are
     * \param period in slots
     * \param interval the slots between two cells of a source
     * \param memory the slots over which a queue remembers its arrivals
     */
    OrnPacingBeat(size_t links, uint32_t period, double interval, double memory);

    /// Count a sampled path, by its first link and the slot of the period in which it starts.
    void Add(size_t link, uint32_t slot);

    /// \return the new cells that a link had before such a path came, over those it has on average
    double GetFactor(size_t link, uint32_t slot) const;

  private:
    uint32_t m_period;
    std::vector<double> m_earlier;  ///< by distance in the period, the share of the earlier cells
    std::vector<uint32_t> m_starts; ///< by link, then slot
};

} // namespace ns3

#endif // ORN_PACING_BEAT_H
