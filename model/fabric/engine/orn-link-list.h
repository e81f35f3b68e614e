// SPDX-License-Identifier: GPL-2.0-only

#ifndef ORN_LINK_LIST_H
#define ORN_LINK_LIST_H

#include "ns3/orn-error.h"
#include "ns3/orn-schedule.h"

namespace ns3
{

/**
 * Writes the rest of a path into a cell, in place of the source and choice that it came from, so
 * that it is worked out once rather than at every hop. Most paths fit.
 */
class OrnLinkList
{
  public:
    explicit OrnLinkList(const OrnSchedule& schedule)
        : m_schedule(schedule),
          m_bits(32 - __builtin_clz(schedule.GetNMatchings()))
    {
    }

    /// Links in the form that a cell holds: the first is in the lowest bits.
    struct Packed
    {
        uint64_t links;
        uint32_t bits; ///< how many they take; above 64 if they do not fit
    };

    /// @return the links of a path's hops from one on
    Packed Pack(const OrnPath& path, size_t first) const
    {
        uint64_t list = 0;
        for (size_t hop = path.size(); hop > first; --hop)
        {
            list = list << m_bits | (m_schedule.GetMatching(path[hop - 1]) + 1);
        }
        return {list, static_cast<uint32_t>((path.size() - first) * m_bits)};
    }

    /// @return true if a cell has room for all but the first of links that take so many bits
    bool Fits(uint32_t bits) const
    {
        return bits <= SRC_BITS + CHOICE_BITS + m_bits;
    }

    /// List all but the first of some links, which must fit. @return the first
    OrnMatching Store(uint64_t links, OrnCell& cell) const
    {
        Write(links >> m_bits, cell);
        cell.listed = 1;
        return OrnMatching((links & ((1U << m_bits) - 1)) - 1);
    }

    /// List the hops that follow the cell's next one, if there is room.
    void TryStore(const OrnPath& path, OrnCell& cell) const
    {
        if (Fits((path.size() - cell.leg) * m_bits))
        {
            Store(Pack(path, cell.leg).links, cell);
        }
    }

    /// @return the first link of a cell's list, which is removed
    OrnMatching Pop(OrnCell& cell) const
    {
        const uint64_t list = static_cast<uint64_t>(cell.choice) << SRC_BITS | cell.src;
        if (list == 0)
        {
            throw OrnError("the routing gave a path that does not reach node ", uint64_t{cell.dst});
        }
        return Store(list, cell);
    }

  private:
    static constexpr uint32_t SRC_BITS = 21;
    static constexpr uint32_t CHOICE_BITS = 22;

    static void Write(uint64_t list, OrnCell& cell)
    {
        cell.src = list;
        cell.choice = list >> SRC_BITS;
    }

    const OrnSchedule& m_schedule;
    uint32_t m_bits; ///< for each link, which is stored plus 1 so that 0 ends the list
};

} // namespace ns3

#endif // ORN_LINK_LIST_H
