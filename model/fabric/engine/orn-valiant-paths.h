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
    /// @return true if a plan's paths are such, and their slots do not matter
    static bool Serves(const OrnPlan& plan);

    explicit OrnValiantPaths(const OrnPlan& plan);

    /**
     * List the links of new cells, where they fit, and give those cells their first.
     * @param slot when they start: not before the last call's
     * @param vias their intermediate nodes
     * @return how many are listed
     */
    size_t List(OrnSlot slot,
                OrnCell* cells,
                const OrnNodeId* vias,
                size_t count,
                OrnMatching* links);

  private:
    struct SemiPath
    {
        uint64_t end; ///< the first start for which it may not hold
        uint64_t links : 56;
        uint64_t bits : 8;
    };

    void Compute(size_t index, OrnStep start);
    bool IsRouted(OrnSlot slot, const OrnCell& cell, OrnNodeId via, uint64_t links) const;

    const OrnPlan& m_plan;
    const OrnSchedule& m_semiPaths;
    OrnLinkList m_list;
    OrnStep m_lastSecond;
    OrnZeroedArray<SemiPath> m_known; ///< by difference, a first and a second
    boost::container::vector<uint32_t> m_wanted;
};

} // namespace ns3

#endif // ORN_VALIANT_PATHS_H
