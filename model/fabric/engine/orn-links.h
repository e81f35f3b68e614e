// SPDX-License-Identifier: GPL-2.0-only

#ifndef ORN_LINKS_H
#define ORN_LINKS_H

#include "orn-probe.h"
#include "orn-switches.h"

namespace ns3
{

/// The circuits that leave a range of nodes.
class OrnLinks
{
  public:
    OrnLinks(const OrnPlan& plan, OrnSwitches& switches);

    /// Carry a batch across its links, less the cells that failures stop. @p probe may be null.
    void Transmit(const OrnTurn& turn, OrnBatch& batch, OrnProbe* probe);

    /// @return while sending has listeners, where the cells of the last Transmit() came from
    const std::vector<OrnNodeId>& GetSenders() const
    {
        return m_senders;
    }

  private:
    void RemoveBlocked(const OrnTurn& turn, OrnBatch& batch);

    const OrnPlan& m_plan;
    OrnSwitches& m_switches;
    std::vector<OrnNodeId> m_senders;
};

} // namespace ns3

#endif // ORN_LINKS_H
