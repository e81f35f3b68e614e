// SPDX-License-Identifier: GPL-2.0-only

#ifndef ORN_DESIGN_FRONTIER_H
#define ORN_DESIGN_FRONTIER_H

#include "ns3/orn-designer.h"
#include "ns3/orn-plot.h"

namespace ns3::orncli
{

/// What a user asked of `design`.
struct DesignRequest : OrnDesignQuery
{
    int64_t slotPs{0};
    std::optional<OrnConditions> conditions; ///< if estimates decide
};

using DesignRows = std::vector<OrnEstimatedDesign>;

/// @return the frontier, by rising judged latency
DesignRows FindDesignRows(const DesignRequest& request);

/// @return the latency by which a design is judged, in slots
double GetJudgedLatency(const DesignRequest& request, const OrnEstimatedDesign& row);

/// @return a long frontier without the lookaheads and prices that lie close to the design before
DesignRows ThinFrontier(const DesignRequest& request, const DesignRows& frontier);

/// @return the frontier of each kind of design over the bounds, with the estimates of @p frontier
OrnPlot PlotFrontier(const DesignRequest& request, const DesignRows& frontier);

} // namespace ns3::orncli

#endif // ORN_DESIGN_FRONTIER_H
