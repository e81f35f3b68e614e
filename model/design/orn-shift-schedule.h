// SPDX-License-Identifier: GPL-2.0-only

#ifndef ORN_SHIFT_SCHEDULE_H
#define ORN_SHIFT_SCHEDULE_H

#include "orn-schedule.h"

#include <memory>

namespace ns3
{

class OrnShiftCycle;

/**
 * @ingroup orn
 * The primitive-root schedule's counterpart for any N. The nodes form a ring, with a finite field
 * for each prime power in N, and matching jq + i adds base i times a root to the power j. A search,
 * the same on every run, chooses the root and the q bases to serve every price on hops.
 */
class OrnShiftSchedule : public OrnSchedule
{
  public:
    /// @return the object's TypeId
    static TypeId GetTypeId();

    std::string Describe() const override;
    OrnNodeId GetPeer(OrnNodeId node, OrnMatching matching) const override;
    bool IsTranslationInvariant() const override;
    OrnNodeId Add(OrnNodeId a, OrnNodeId b) const override;
    OrnNodeId Subtract(OrnNodeId a, OrnNodeId b) const override;
    uint32_t GetRotationLength() const override;
    OrnNodeId RotateNode(OrnNodeId node, uint32_t turns) const override;

  protected:
    /// For the module's own subclasses. @return the number of matchings
    uint32_t SetCycle(OrnShiftCycle cycle);

  private:
    uint32_t DoBuild() override;

    std::shared_ptr<const OrnShiftCycle> m_cycle;
};

} // namespace ns3

#endif // ORN_SHIFT_SCHEDULE_H
