// SPDX-License-Identifier: GPL-2.0-only

#ifndef ORN_HOT_SPOT_FIGURES_H
#define ORN_HOT_SPOT_FIGURES_H

#include "orn-report-page.h"

namespace ns3
{

/**
 * Add the fullest nodes, their queues, the map of the links and the parts of flows' times, for
 * those runs that have them.
 * @param page the page
 * @param runs the runs
 * @param fabrics each of their fabrics as a run of its own
 */
void OrnAddHotSpots(OrnReportPage& page,
                    const std::vector<OrnResults>& runs,
                    const std::vector<OrnResults>& fabrics);

} // namespace ns3

#endif // ORN_HOT_SPOT_FIGURES_H
