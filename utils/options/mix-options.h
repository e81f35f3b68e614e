// SPDX-License-Identifier: GPL-2.0-only

#ifndef ORN_MIX_OPTIONS_H
#define ORN_MIX_OPTIONS_H

#include "workload-options.h"

namespace ns3::orncli
{

/// Declare the options of a workload, and those that run more workloads beside it.
void AddMixOptions(Options& options);

/// @return false if all of the workload's options stand in some --workload
bool HasMainWorkload(const Options& options);

/// @return all flows that those options ask for @param list what ReadFlowList() gave
OrnWorkload MakeMix(const Options& options,
                    WorkloadContext context,
                    std::optional<OrnWorkload> list);

} // namespace ns3::orncli

#endif // ORN_MIX_OPTIONS_H
