// SPDX-License-Identifier: GPL-2.0-only

#ifndef ORN_OPERA_SCHEDULE_H
#define ORN_OPERA_SCHEDULE_H

#include "orn-schedule.h"

#include <vector>

namespace ns3
{

/**
 * @ingroup orn
 * Opera's schedule. The ordered pairs of nodes are divided into N-1 random matchings, which are
 * dealt out to the uplinks. One uplink reconfigures between one slot and the next, so a circuit
 * lasts as many slots as there are uplinks, and the circuits that stay up form an expander.
 *
 * Two-way matchings are N in number, and each node is idle in one of them. If the uplinks are
 * not staggered, each takes its next matching in every slot.
 */
class OrnOperaSchedule : public OrnSchedule
{
  public:
    /// @return the object's TypeId
    static TypeId GetTypeId();

    std::string Describe() const override;
    OrnNodeId GetPeer(OrnNodeId node, OrnMatching matching) const override;
    bool Reconfigures(OrnMatching matching) const override;

  private:
    uint32_t DoBuild() override;

    uint32_t m_seed{1};
    bool m_twoWay{false};
    bool m_staggered{true};
    std::vector<std::vector<OrnNodeId>> m_permutations;
};

} // namespace ns3

#endif // ORN_OPERA_SCHEDULE_H
