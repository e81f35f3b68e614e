// SPDX-License-Identifier: GPL-2.0-only

#ifndef ORN_SWEEP_CASES_H
#define ORN_SWEEP_CASES_H

#include "ns3/orn-sweep-report.h"

namespace ns3::orncli
{

/**
 * Give the runs of the later cases the options with which they draw the first case's flows: its
 * number of hosts, the rate of which the load is a share, and what its preset says of the workload.
 * Throws OrnError if 'orn run' would not know an option of a case.
 */
void ShareFlowsAmongCases(OrnSweep& grid);

} // namespace ns3::orncli

#endif // ORN_SWEEP_CASES_H
