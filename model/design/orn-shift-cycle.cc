// SPDX-License-Identifier: GPL-2.0-only

#include "orn-shift-cycle.h"

namespace ns3
{

OrnShiftCycle::OrnShiftCycle(std::shared_ptr<const OrnRing> ring, uint32_t root)
    : m_ring(std::move(ring)),
      m_places(m_ring->GetSize())
{
    for (uint32_t least = 0; least < m_places.size(); ++least)
    {
        if (m_places[least].length != 0)
        {
            continue;
        }
        const auto first = static_cast<uint32_t>(m_members.size());
        uint32_t member = least;
        do
        {
            m_members.push_back(member);
            member = m_ring->Multiply(member, root);
        } while (member != least);
        const auto length = static_cast<uint32_t>(m_members.size() - first);
        for (uint32_t index = 0; index < length; ++index)
        {
            m_places[m_members[first + index]] = {first, length, index};
        }
    }
    SetBases({1});
}

std::vector<uint32_t>
OrnShiftCycle::ListFullOrbits() const
{
    std::vector<uint32_t> orbits;
    for (uint32_t number = 1; number < m_places.size(); ++number)
    {
        if (m_places[number].index == 0 && m_places[number].length == GetOrder())
        {
            orbits.push_back(number);
        }
    }
    return orbits;
}

void
OrnShiftCycle::SetBases(const std::vector<uint32_t>& bases)
{
    m_shifts.clear();
    for (uint32_t turns = 0; turns < GetOrder(); ++turns)
    {
        for (const uint32_t base : bases)
        {
            m_shifts.push_back(Rotate(base, turns));
        }
    }
}

} // namespace ns3
