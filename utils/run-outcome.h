// SPDX-License-Identifier: GPL-2.0-only

#ifndef ORN_RUN_OUTCOME_H
#define ORN_RUN_OUTCOME_H

#include "run-network.h"
#include "run-timeline.h"

#include "ns3/orn-flow-helper.h"

namespace ns3::orncli
{

/// A simulation that has stopped.
struct RunOutcome
{
    const Options& options;
    const Ranks& ranks;
    const RunNetwork& network;
    const OrnFlowHelper& flows;
    const RunTimeline& timeline;
    const std::vector<OrnWindowSample>& windows;
    int64_t stopPs; ///< the time limit; 0 for none
    bool interrupted;
    double wallSeconds;
};

/// Every rank calls this. \return in the first, the record of the whole run
OrnRunRecord MakeRecord(const RunOutcome& outcome);

} // namespace ns3::orncli

#endif // ORN_RUN_OUTCOME_H
