// SPDX-License-Identifier: GPL-2.0-only

#ifndef ORN_RUN_TIMELINE_H
#define ORN_RUN_TIMELINE_H

#include "../model/results/orn-run-record.h"
#include "ranks.h"

#include "ns3/orn-circuit-channel.h"

namespace ns3::orncli
{

/// \return the cells that all nodes together can send in a slot
double CellsPerFabricSlot(const OrnCircuitChannel& channel);

/**
 * Samples a fabric without knowing how long the run will be: the spacing doubles whenever the
 * elapsed time does, and at the end the last spacing is applied to the whole run.
 */
class RunTimeline
{
  public:
    /// \param channel null if there is no fabric, and so nothing to finish
    explicit RunTimeline(Ptr<OrnCircuitChannel> channel);

    /// Every rank calls this. \return in the first, evenly spaced samples of so many slots
    std::vector<OrnSample> Finish(uint64_t slots, const Ranks& ranks) const;

  private:
    void OnTick(OrnSlot slot);

    Ptr<OrnCircuitChannel> m_channel;
    uint64_t m_due{0};
    std::map<uint64_t, OrnSnapshot> m_before; ///< by slot, the fabric as that slot began
};

} // namespace ns3::orncli

#endif // ORN_RUN_TIMELINE_H
