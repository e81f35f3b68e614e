// SPDX-License-Identifier: GPL-2.0-only

#ifndef ORN_WORKLOAD_OPTIONS_H
#define ORN_WORKLOAD_OPTIONS_H

#include "options.h"

#include "ns3/orn-flow.h"
#include "ns3/orn-schedule.h"

#include <functional>
#include <optional>
#include <vector>

namespace ns3::orncli
{

/// What --cdf calls OrnSizeDistribution::HeavyTailed(), unless a file has that name.
constexpr const char* HEAVY_TAILED_SIZES = "heavy-tailed";

/// What a generated workload needs to know about the network.
struct WorkloadContext
{
    uint32_t hosts{0};                      ///< the number of hosts
    double payloadBytesPerSecondPerHost{0}; ///< the rate of which --load is a share
    /// The destination of each host under --pattern=worst-case; called only for that pattern.
    std::function<std::vector<uint32_t>()> worstCase;
    /// If set, it is told how many flows are to be made, and whether they start at once, and may
    /// throw.
    std::function<void(double, bool)> admit{};
    uint32_t hostsPerNode{1}; ///< the size of a rack
    int64_t streamOffset{0};  ///< tells the random numbers of workloads that run together apart
    Ptr<const OrnSchedule> schedule{}; ///< for --algorithm=schedule
};

/// The size of a pattern's flows, unless --size or a preset gives one.
constexpr uint64_t DEFAULT_FLOW_BYTES = 1'000'000;

/// Declare the options that choose a workload. The caller declares --nodes.
void AddWorkloadOptions(Options& options);

/**
 * Read every --flows into one workload, and say on stderr which formats and units were taken.
 * @param context its hosts are 0 if their number is to follow from the list
 * @return nothing without --flows
 */
std::optional<OrnWorkload> ReadFlowList(const Options& options, const WorkloadContext& context);

/**
 * @return the flows of --cdf or --pattern; with neither, a permutation. A pattern's flows all start
 * at once: pacing them to --load is left to the caller.
 */
OrnWorkload GenerateWorkload(const Options& options, const WorkloadContext& context);

} // namespace ns3::orncli

#endif // ORN_WORKLOAD_OPTIONS_H
