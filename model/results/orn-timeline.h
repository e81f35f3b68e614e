// SPDX-License-Identifier: GPL-2.0-only

#ifndef ORN_TIMELINE_H
#define ORN_TIMELINE_H

#include "ns3/orn-circuit-channel.h"

#include <map>

namespace ns3
{

/// One rank's part of a fabric over an interval.
struct OrnSample
{
    int64_t timePs;     ///< the end of the interval
    double capacity;    ///< the cells that all nodes could send in it
    OrnSnapshot before; ///< at its start
    OrnSnapshot after;  ///< at its end
};

/// \return the cells that all nodes together can send in a slot
double OrnCellsPerFabricSlot(const OrnCircuitChannel& channel);

/**
 * Samples a fabric without knowing how long the run will be: the spacing doubles whenever the
 * elapsed time does, and at the end the last spacing is applied to the whole run.
 */
class OrnTimeline
{
  public:
    explicit OrnTimeline(Ptr<OrnCircuitChannel> channel);
    ~OrnTimeline();
    OrnTimeline(const OrnTimeline&) = delete;
    OrnTimeline& operator=(const OrnTimeline&) = delete;

    Ptr<OrnCircuitChannel> GetChannel() const
    {
        return m_channel;
    }

    /// \return evenly spaced samples of so many slots
    std::vector<OrnSample> GetSamples(uint64_t slots) const;

  private:
    void OnTick(OrnSlot slot);

    Ptr<OrnCircuitChannel> m_channel;
    uint64_t m_due{0};
    std::map<uint64_t, OrnSnapshot> m_before; ///< by slot, the fabric as that slot began
};

} // namespace ns3

#endif // ORN_TIMELINE_H
