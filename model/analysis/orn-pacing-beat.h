// SPDX-License-Identifier: GPL-2.0-only

#ifndef ORN_PACING_BEAT_H
#define ORN_PACING_BEAT_H

#include <array>
#include <cstddef>
#include <cstdint>
#include <vector>

namespace ns3
{

/**
 * A source that is paced to about one or two cells a period starts them in the same few slots for
 * many periods, and so favours the links that those slots lead to. This draws the sources' phases a
 * number of times, and keeps the loads that each draw puts on the links.
 */
class OrnPacingBeat
{
  public:
    /// A link's loads over their means.
    struct Factors
    {
        double transit{1};
        double fresh{1}; ///< of new cells
    };

    /**
     * @param links how many there are
     * @param period in slots
     * @param interval the slots between two cells of a source
     * @param memory the slots over which a queue remembers its arrivals
     */
    OrnPacingBeat(size_t links, uint32_t period, double interval, double memory);

    /// Count a hop of a sampled path, which starts at a @p source in a @p slot of the period.
    void Add(size_t link, bool isNew, uint32_t source, uint32_t slot);

    /// @return what a cell finds on a link, which is more often a busy draw than an idle one
    Factors Draw(size_t link, bool isNew, double uniform) const;

  private:
    static constexpr size_t DRAWS = 64;

    struct Loads
    {
        double mean{0};
        std::array<double, DRAWS> drawn{};
    };

    std::vector<double> m_shares;              ///< by slot after its phase, of a source's cells
    std::vector<std::array<Loads, 2>> m_loads; ///< by link, in transit and new
};

} // namespace ns3

#endif // ORN_PACING_BEAT_H
