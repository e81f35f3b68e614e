// SPDX-License-Identifier: GPL-2.0-only

#ifndef ORN_PERCENTILE_OPTIONS_H
#define ORN_PERCENTILE_OPTIONS_H

#include "options.h"

#include "ns3/orn-sweep-report.h"

namespace ns3::orncli
{

/// Declare the options that say which flows and which percentile a sweep's plots show.
void AddPercentileOptions(Options& options);

OrnPercentileLimits ReadPercentileLimits(const Options& options);

} // namespace ns3::orncli

#endif // ORN_PERCENTILE_OPTIONS_H
