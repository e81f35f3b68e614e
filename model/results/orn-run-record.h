// SPDX-License-Identifier: GPL-2.0-only

#ifndef ORN_RUN_RECORD_H
#define ORN_RUN_RECORD_H

#include "ns3/orn-flow.h"
#include "ns3/orn-schedule.h"

#include <string>
#include <utility>
#include <variant>
#include <vector>

namespace ns3
{

/// A value in summary.json; std::monostate is null.
using OrnValue = std::variant<std::monostate, bool, uint64_t, double, std::string>;

/// The fields of summary.json, in order.
using OrnFields = std::vector<std::pair<std::string, OrnValue>>;

/// The fabric at one moment.
struct OrnSample
{
    int64_t timePs;           ///< the end of the interval since the sample before
    double throughput;        ///< over that interval, as in summary.json
    uint64_t cellsInFabric;   ///< at its end
    uint64_t nodeBufferCells; ///< held by the fullest node at its end
};

/// The delivered cells whose latency was from \c first to \c last slots.
struct OrnLatencyBin
{
    uint64_t first;
    uint64_t last;
    uint64_t cells;
};

/// A change of one flow's congestion window.
struct OrnWindowSample
{
    uint64_t flow; ///< its id
    int64_t timePs;
    uint32_t bytes;
};

/// All that a finished or interrupted run has to say.
struct OrnRunRecord
{
    /**
     * The fabric's figures and the run's settings. Writing adds format_version and the figures
     * that follow from the flows. Among the fields are: partial, wall_s, slot_s, design (in
     * words), and guaranteed_throughput and latency_bound_slots, which are null if not certified.
     */
    OrnFields fields;
    OrnWorkload workload;               ///< with every flow's transport and variant resolved
    std::vector<OrnFlowResult> results; ///< for each flow
    std::vector<int64_t> idealPs;       ///< for each flow, the least completion time by physics
    std::vector<OrnSample> timeline;
    std::vector<OrnLatencyBin> latency;
    std::vector<OrnWindowSample> windows;
    Ptr<const OrnSchedule> schedule; ///< null for a run on a packet switch
};

} // namespace ns3

#endif // ORN_RUN_RECORD_H
