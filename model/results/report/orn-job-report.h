// SPDX-License-Identifier: GPL-2.0-only

#ifndef ORN_JOB_REPORT_H
#define ORN_JOB_REPORT_H

#include "orn-report-page.h"

namespace ns3
{

/// Add the timeline by host of each run that has a job, and the table of its collectives.
void OrnAddJobs(OrnReportPage& page, const std::vector<OrnResults>& runs);

} // namespace ns3

#endif // ORN_JOB_REPORT_H
