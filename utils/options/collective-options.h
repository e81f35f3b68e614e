// SPDX-License-Identifier: GPL-2.0-only

#ifndef ORN_COLLECTIVE_OPTIONS_H
#define ORN_COLLECTIVE_OPTIONS_H

#include "workload-options.h"

namespace ns3::orncli
{

/// Declare the options of a collective, beside --pattern and --size.
void AddCollectiveOptions(Options& options);

/// @return true if --pattern is a collective; all-to-all is one beside any of those options
bool IsCollective(const Options& options);

/// Refuse those options where they would have no effect.
void CheckCollectiveOptions(const Options& options);

/// @return true if some workload has --algorithm=schedule
bool FollowsSchedule(const Options& options);

/// Refuse so many transfers if the context does not admit them, and say how to have fewer.
void AdmitCollectives(const WorkloadContext& context, double transfers);

/// @return the job of a collective pattern. @param bytes its --size
OrnWorkload GenerateCollective(const Options& options,
                               const WorkloadContext& context,
                               uint64_t bytes);

} // namespace ns3::orncli

#endif // ORN_COLLECTIVE_OPTIONS_H
