// SPDX-License-Identifier: GPL-2.0-only

#ifndef ORN_SWEEP_FIGURES_H
#define ORN_SWEEP_FIGURES_H

#include "orn-report-page.h"
#include "orn-sweep-points.h"

namespace ns3
{

/// Add the pooled percentiles of short and of long flows, against the last axis.
void OrnAddPercentileFigures(OrnReportPage& page, const OrnSweepPoints& all);

/// Add the means of whole runs and of classes, against the last axis.
void OrnAddMeanFigures(OrnReportPage& page, const OrnSweepPoints& all);

/// Add the pooled percentiles by flow size.
void OrnAddSizeFigures(OrnReportPage& page, const OrnSweepPoints& all);

} // namespace ns3

#endif // ORN_SWEEP_FIGURES_H
