// SPDX-License-Identifier: GPL-2.0-only

#ifndef ORN_SWEEP_POINTS_H
#define ORN_SWEEP_POINTS_H

#include "orn-sweep-report.h"

namespace ns3
{

/// The axis that tells overlaid sweeps apart.
constexpr const char* ORN_SWEEP_AXIS = "sweep";

/// The finished runs at one point of a sweep's grid.
struct OrnSweepPoint
{
    /// @return true if the backlog was still growing in half of its runs, or more
    bool IsGrowing() const;

    OrnFields keys{};    ///< the varied options, as the first columns of a row
    std::string label{}; ///< those in words
    std::string curve{}; ///< all but the last in words
    std::string x{};     ///< the last one's value
    std::vector<const OrnSweepRun*> runs{};
    OrnFields summary{};    ///< a row of points.csv
    OrnTable classes{};     ///< rows of classes.csv
    OrnTable bySize{};      ///< rows of fct-by-size.csv
    OrnTable percentiles{}; ///< rows of percentiles.csv
};

/// The points of one sweep, or of several that are overlaid.
struct OrnSweepPoints
{
    /// Throws OrnError unless the sweeps vary the same option last. They must outlive this.
    OrnSweepPoints(const std::vector<const OrnSweep*>& sweeps, const OrnPercentileLimits& limits);

    OrnPercentileLimits limits;
    std::vector<OrnSweepPoint> points;
    std::string xName;                ///< the last axis; empty if there is none
    std::vector<std::string> xValues; ///< its values
    bool sharedIdeal{false};          ///< slowdowns are not those of flows.csv
    bool flowsDiffer{false};          ///< between cases or sweeps, for one run at one point
    size_t withoutFlows{0};           ///< finished runs that have lost their flows.csv
};

} // namespace ns3

#endif // ORN_SWEEP_POINTS_H
