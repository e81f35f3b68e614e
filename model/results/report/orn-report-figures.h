// SPDX-License-Identifier: GPL-2.0-only

#ifndef ORN_REPORT_FIGURES_H
#define ORN_REPORT_FIGURES_H

#include "orn-report-page.h"

namespace ns3
{

/// Why a plot of percentiles is empty.
constexpr const char* ORN_TOO_FEW_FLOWS = "too few finished flows";

/// What a caption says of slowdowns on one network.
constexpr const char* ORN_OWN_IDEAL =
    " Slowdown is completion time over the least that the links allow.";

/// The same for several.
constexpr const char* ORN_SHARED_IDEAL =
    " All curves share one ideal: each flow's least time on any of the networks.";

/// Some flows whose curves share a colour: a run's, a class's or a point's of a sweep.
struct OrnFlowCurves
{
    std::string label;
    /// Rows of fct-by-size.csv. NAME_ci95, or NAME_low and NAME_high, give NAME error bars.
    OrnTable bySize;
    OrnTable fctCdf; ///< rows of fct-cdf.csv
};

/// @return completion time and slowdown by size, one plot per percentile, and their distribution
std::vector<OrnFigure> OrnCompareFlows(const std::vector<OrnFlowCurves>& groups);

/// @return the plots of one run's completion times and slowdowns
std::vector<OrnFigure> OrnFlowFigures(const OrnResults& run);

/// @return the time from which the rows of timeline.csv are evenly spaced; 0 for most runs
double OrnTimelineStart(const OrnTable& timeline);

/// @return the plots of throughput, cell latency and queues, with the runs overlaid
std::vector<OrnFigure> OrnFabricFigures(const std::vector<OrnResults>& runs);

/// @return the plot of the runs' congestion windows
OrnFigure OrnWindowFigure(const std::vector<OrnResults>& runs);

/**
 * Make a plot the heat map of a column, in a table of a fabric's pairs of nodes or of groups.
 * @return the nodes in a group; 0 if there is nothing to draw
 */
uint64_t OrnMapNodePairs(const OrnResults& fabric,
                         const OrnTable& table,
                         const char* column,
                         OrnPlot& plot);

/// @return the picture of a run's schedule
OrnFigure OrnScheduleFigure(const OrnResults& run, const std::string& name);

} // namespace ns3

#endif // ORN_REPORT_FIGURES_H
