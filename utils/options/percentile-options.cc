// SPDX-License-Identifier: GPL-2.0-only

#include "percentile-options.h"

namespace ns3::orncli
{

void
AddPercentileOptions(Options& options)
{
    options.Add("short-flows",
                "a sweep's plots of short flows show those up to this size",
                "100kB");
    options.Add("long-flows", "its plots of long flows show those from this size up", "1MB");
    options.Add("tail", "the percentile that they show beside the median", "99");
}

OrnPercentileLimits
ReadPercentileLimits(const Options& options)
{
    const OrnPercentileLimits limits{options.Bytes("short-flows"),
                                     options.Bytes("long-flows"),
                                     options.Number("tail")};
    if (limits.tailPercent <= 50 || limits.tailPercent >= 100)
    {
        throw options.Error("tail", "must be above 50 and below 100, such as 99.9");
    }
    return limits;
}

} // namespace ns3::orncli
