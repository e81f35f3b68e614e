// SPDX-License-Identifier: GPL-2.0-only

#ifndef ORN_VALIANT_PATHS_H
#define ORN_VALIANT_PATHS_H

#include "orn-link-list.h"
#include "orn-plan.h"
#include "orn-storage.h"

namespace ns3
{

/**
 * The links of OrnVlbRouting's paths on a translation-invariant schedule. The nodes that start
 * cells at about the same time need the same few semi-paths, one for each difference, so each is
 * kept for as long as the schedule says that it holds.
 */
class OrnValiantPaths
{
  public:
    /// \return true if a plan's paths are such, and their slots do not matter
    static bool Serves(const OrnPlan& plan);

    explicit OrnValiantPaths(const OrnPlan& plan);

    /// Paths start in a slot from now on, which is not before the last.
    void SetStart(OrnSlot slot);

    /// List a new cell's links by a node. \return false, with nothing changed, if they do not fit
    bool TryList(OrnCell& cell, OrnNodeId via, OrnMatching& link)
    {
        const SemiPath& out = Find(0, OrnNodeId(cell.src), via);
        const SemiPath& back = Find(1, via, OrnNodeId(cell.dst));
        if (!m_list.Fits(out.bits + back.bits))
        {
            return false;
        }
        link = m_list.Store(out.links | static_cast<uint64_t>(back.links) << out.bits, cell);
        return true;
    }

  private:
    struct SemiPath
    {
        uint64_t end; ///< the first start for which it may not hold
        uint64_t links : 56;
        uint64_t bits : 8;
    };

    const SemiPath& Find(size_t half, OrnNodeId from, OrnNodeId to)
    {
        const OrnNodeId difference = m_schedule.Subtract(to, from);
        SemiPath& known = m_known[2 * size_t{difference} + half];
        if (m_starts[half] >= known.end)
        {
            known = Compute(difference, m_starts[half]);
        }
        return known;
    }

    SemiPath Compute(OrnNodeId difference, OrnStep start) const;

    const OrnSchedule& m_schedule;
    OrnLinkList m_list;
    std::array<OrnStep, 2> m_starts;
    OrnZeroedArray<SemiPath> m_known;
};

} // namespace ns3

#endif // ORN_VALIANT_PATHS_H
