// SPDX-License-Identifier: GPL-2.0-only

#ifndef ORN_SINKS_H
#define ORN_SINKS_H

#include "orn-messages.h"
#include "orn-plan.h"

#include "ns3/orn-stats.h"

namespace ns3
{

/// The receiving ends of a range of nodes: they count the cells of each message.
class OrnSinks
{
  public:
    /// @param ended receives each message whose last cell has arrived or been lost
    OrnSinks(const OrnPlan& plan,
             OrnMessages& messages,
             OrnStats& stats,
             std::vector<uint32_t>& ended);

    /// Cells are home at the end of a tick.
    void Deliver(const OrnCell* cells, size_t count, uint64_t tick);

    /// Destinations learn that cells were dropped.
    void Lose(const OrnBatch& losses);

  private:
    const OrnPlan& m_plan;
    OrnMessages& m_messages;
    OrnStats& m_stats;
    std::vector<uint32_t>& m_ended;
};

} // namespace ns3

#endif // ORN_SINKS_H
