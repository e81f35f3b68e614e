// SPDX-License-Identifier: GPL-2.0-only

#ifndef ORN_SWEEP_REPORT_H
#define ORN_SWEEP_REPORT_H

#include "../output-directory.h"
#include "../results-text.h"
#include "sweep-grid.h"

namespace ns3::orncli
{

/// Add a sweep's tables, plots and page to its directory's next set of files.
void AddSweepResults(OutputDirectory& directory, const SweepGrid& grid);

/// \return for each point of a sweep, the means of its main figures with their intervals
TextTable SweepOverview(const SweepGrid& grid);

} // namespace ns3::orncli

#endif // ORN_SWEEP_REPORT_H
