// SPDX-License-Identifier: GPL-2.0-only

#ifndef ORN_REPORT_FIGURES_H
#define ORN_REPORT_FIGURES_H

#include "orn-report-page.h"

namespace ns3
{

/// Some flows whose curves share a colour: a run's, a class's or a point's of a sweep.
struct OrnFlowCurves
{
    std::string label;
    /// Rows of fct-by-size.csv. A column NAME_ci95 gives error bars to the column NAME.
    OrnTable bySize;
    OrnTable fctCdf; ///< rows of fct-cdf.csv
};

/// \return completion time and slowdown by size, one plot per percentile, and their distribution
std::vector<OrnFigure> OrnCompareFlows(const std::vector<OrnFlowCurves>& groups,
                                       const std::string& note);

/// \return the plots of one run's completion times and slowdowns
std::vector<OrnFigure> OrnFlowFigures(const OrnResults& run);

/// \return the time from which the rows of timeline.csv are evenly spaced; 0 for most runs
double OrnTimelineStart(const OrnTable& timeline);

/// \return the plots of throughput, cell latency and queues, with the runs overlaid
std::vector<OrnFigure> OrnFabricFigures(const std::vector<OrnResults>& runs);

/// \return the plot of the runs' congestion windows
OrnFigure OrnWindowFigure(const std::vector<OrnResults>& runs);

/// \return the picture of a run's schedule
OrnFigure OrnScheduleFigure(const OrnResults& run, const std::string& name);

} // namespace ns3

#endif // ORN_REPORT_FIGURES_H
