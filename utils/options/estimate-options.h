// SPDX-License-Identifier: GPL-2.0-only

#ifndef ORN_ESTIMATE_OPTIONS_H
#define ORN_ESTIMATE_OPTIONS_H

#include "options.h"

#include "ns3/orn-estimate.h"
#include "ns3/orn-fields.h"

namespace ns3::orncli
{

/// Declare load, timing and the options of the links.
void AddEstimateOptions(Options& options);

/// @return the conditions, if --load or --delay asks for estimates
std::optional<OrnConditions> ReadConditions(const Options& options);

/// @return the JSON fields of an estimate, which are null if there is none
OrnFields GetEstimateFields(const OrnConditions& conditions,
                            const std::optional<OrnEstimate>& estimate);

} // namespace ns3::orncli

#endif // ORN_ESTIMATE_OPTIONS_H
