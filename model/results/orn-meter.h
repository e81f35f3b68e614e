// SPDX-License-Identifier: GPL-2.0-only

#ifndef ORN_METER_H
#define ORN_METER_H

#include "ns3/orn-flow.h"

#include <functional>
#include <map>
#include <optional>

namespace ns3
{

/// The traffic of a run's measured interval. A figure that cannot be known is left out.
struct OrnMeasurement
{
    /// @return true if a flow counts in the statistics
    bool Covers(const OrnFlow& flow) const
    {
        return flow.startPs >= firstStartPs && flow.startPs <= lastStartPs;
    }

    int64_t firstStartPs{0};
    int64_t lastStartPs{INT64_MAX};
    std::optional<double> fromSeconds{};
    std::optional<double> toSeconds{};
    std::optional<double> offeredLoad{};
    std::optional<double> carriedLoad{};
    std::optional<bool> backlogGrowing{};
};

/// The traffic that a meter looks at.
struct OrnMeteredTraffic
{
    const OrnWorkload& workload;
    /// This rank's part of the flows' results; null if no flows are watched.
    std::function<std::vector<OrnFlowResult>()> results{};
    std::function<bool(uint32_t host)> isLocal{};
    /// The payload that this rank's part of the fabrics has delivered, in bytes.
    std::function<uint64_t()> fabricBytes{};
    uint32_t hostsPerNode{1}; ///< flows within a node load no link of the network
    double capacity{0};       ///< the bytes a second that make a load of 1; 0 if not known
    double pace{0};           ///< the bytes a second to which each host is held; 0 if it is not
    double paceUnit{1};       ///< the bytes in whole multiples of which a flow counts against that
};

/// Measures offered and carried load over an interval, from a few looks at the flows.
class OrnMeter
{
  public:
    /// Measure this interval, and only the flows that start in it.
    void Choose(int64_t fromPs, int64_t toPs);

    /// @return when the first flow or operation starts; nothing if there is none
    static std::optional<int64_t> GetFirstStart(const OrnWorkload& workload);

    /// @return the interval that is measured, if the traffic lasts from @p startPs to @p endPs
    std::pair<int64_t, int64_t> GetInterval(const OrnWorkload& workload,
                                            int64_t startPs,
                                            int64_t endPs) const;

    /// @return the times at which Look() is to be called @param limitPs when the run stops at last
    std::vector<int64_t> Plan(const OrnMeteredTraffic& traffic, int64_t limitPs);

    /// Note what has been delivered before one of those times, which is now.
    void Look(const OrnMeteredTraffic& traffic, int64_t nowPs);

    /**
     * Every rank calls this.
     * @param traffic as it is now
     * @param startPs when the traffic began
     * @param endPs when the run ended
     * @param cut true if it was stopped, so that nothing is known of later times
     */
    OrnMeasurement Read(const OrnMeteredTraffic& traffic,
                        int64_t startPs,
                        int64_t endPs,
                        bool cut) const;

  private:
    /// What has become of the flows that had started at some time.
    struct Progress
    {
        int64_t delivered{0};
        double squares{0}; ///< the sum of the squares of what each has yet to deliver
    };

    static Progress GetProgress(const OrnMeteredTraffic& traffic, int64_t nowPs);
    std::optional<Progress> Recall(const OrnMeteredTraffic& traffic,
                                   int64_t timePs,
                                   int64_t endPs) const;
    std::optional<bool> IsGrowing(const OrnMeteredTraffic& traffic, int64_t endPs, bool cut) const;

    std::optional<std::pair<int64_t, int64_t>> m_chosen;
    int64_t m_limitPs{INT64_MAX};
    int64_t m_firstPs{0}; ///< the start of the time within the interval in which traffic is offered
    int64_t m_middlePs{0}; ///< its middle
    int64_t m_lastPs{0};   ///< its end
    std::map<int64_t, Progress> m_seen;
};

} // namespace ns3

#endif // ORN_METER_H
