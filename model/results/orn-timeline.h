// SPDX-License-Identifier: GPL-2.0-only

#ifndef ORN_TIMELINE_H
#define ORN_TIMELINE_H

#include "ns3/orn-circuit-channel.h"

#include <map>
#include <optional>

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

/// @return the cells that all nodes together can send in a slot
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

    /// Say when the traffic begins, if that is known before the run; else it does with its first
    /// cell.
    void SetStart(int64_t startPs);

    /// Every rank calls this. @return when the traffic began
    int64_t GetStart() const;

    /**
     * Every rank calls this.
     * @return evenly spaced samples of so many slots; from the traffic's start, if the fabric was
     * idle for most of them
     */
    std::vector<OrnSample> GetSamples(uint64_t slots) const;

  private:
    /// The snapshots that cover the time from some slot on.
    struct Track
    {
        uint64_t first{0};
        uint64_t due{0};
        std::map<uint64_t, OrnSnapshot> before{}; ///< by slot, the fabric as that slot began
    };

    void OnTick(OrnSlot slot);
    int64_t GetStartSlot() const;

    Ptr<OrnCircuitChannel> m_channel;
    Track m_whole;
    std::optional<Track> m_busy;
};

} // namespace ns3

#endif // ORN_TIMELINE_H
