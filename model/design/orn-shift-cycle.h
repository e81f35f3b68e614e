// SPDX-License-Identifier: GPL-2.0-only

#ifndef ORN_SHIFT_CYCLE_H
#define ORN_SHIFT_CYCLE_H

#include "orn-ring.h"

#include <memory>

namespace ns3
{

/// A cycle of shifts in a ring: q bases, then the same times a root, and so on until they return.
class OrnShiftCycle
{
  public:
    /// A cycle whose one base is 1. @param root primitive in the ring
    OrnShiftCycle(std::shared_ptr<const OrnRing> ring, uint32_t root);

    const OrnRing& GetRing() const
    {
        return *m_ring;
    }

    uint32_t GetRoot() const
    {
        return Rotate(1, 1);
    }

    /// @return the root's order
    uint32_t GetOrder() const
    {
        return m_places[1].length;
    }

    /// @return a number times a power of the root
    uint32_t Rotate(uint32_t number, uint32_t turns) const
    {
        const Place& place = m_places[number];
        return m_members[place.first + (place.index + turns) % place.length];
    }

    /// @return the least number of a number's orbit under the root
    uint32_t GetOrbit(uint32_t number) const
    {
        return m_members[m_places[number].first];
    }

    /// @return the least number of each orbit that is as long as the root's order, from 1 on
    std::vector<uint32_t> ListFullOrbits() const;

    void SetBases(const std::vector<uint32_t>& bases);

    std::vector<uint32_t> GetBases() const
    {
        return {m_shifts.begin(), m_shifts.begin() + m_shifts.size() / GetOrder()};
    }

    const std::vector<uint32_t>& GetShifts() const
    {
        return m_shifts;
    }

  private:
    /// Where a number's orbit lies in m_members, and the number within it.
    struct Place
    {
        uint32_t first;
        uint32_t length;
        uint32_t index;
    };

    std::shared_ptr<const OrnRing> m_ring;
    std::vector<uint32_t> m_members;
    std::vector<Place> m_places;
    std::vector<uint32_t> m_shifts;
};

/// @return the best cycle that a search finds; it depends on its arguments alone
OrnShiftCycle OrnSearchShifts(uint32_t nodes, uint32_t uplinks);

} // namespace ns3

#endif // ORN_SHIFT_CYCLE_H
