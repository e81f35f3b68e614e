// SPDX-License-Identifier: GPL-2.0-only

#ifndef ORN_RUN_RECORD_H
#define ORN_RUN_RECORD_H

#include "orn-fields.h"
#include "orn-job-figures.h"
#include "orn-meter.h"
#include "orn-packet-counter.h"
#include "orn-timeline.h"
#include "orn-windows.h"

#include "ns3/orn-flow.h"

namespace ns3
{

/// What a run knows of one fabric.
struct OrnFabricRecord
{
    Ptr<const OrnCircuitChannel> channel;
    std::string design;                ///< its schedule and routing in words
    OrnStats stats;                    ///< this rank's part
    uint64_t slots{0};                 ///< the length of the run
    std::vector<OrnSample> timeline{}; ///< this rank's part
};

/// The parts of a flow's completion time; -1 if they are not known.
struct OrnFlowTimes
{
    int64_t sourcePs{-1};
    int64_t relayPs{-1};
    int64_t fibrePs{-1};
    int64_t resequencerPs{-1};
    int64_t egressPs{-1};
};

/// The tables that a run has only if it asks.
struct OrnAskedTables
{
    bool nodes{false};
    bool links{false};
    bool flowTimes{false};
    bool job{false}; ///< by having operations
};

/// All that a finished or interrupted run has to say.
struct OrnRunRecord
{
    const OrnWorkload& workload;          ///< with every flow's transport and variant resolved
    std::vector<OrnFlowResult> results{}; ///< for each flow, merged over the ranks
    std::vector<int64_t> idealPs{}; ///< for each flow, the least completion time; -1 if not known
    std::vector<OrnWindowSample> windows{}; ///< those of all ranks, by flow
    std::vector<OrnFabricRecord> fabrics{};
    OrnPacketCounts packets{}; ///< this rank's part
    uint64_t nodes{0};         ///< of a network without a fabric
    int64_t slotPs{0};         ///< 0 if there are no slots, or several lengths of them
    int64_t endPs{0};          ///< a whole number of those slots, if there are any
    std::string design{};      ///< the network in words
    std::string stopReason{};
    OrnMeasurement measured{};
    OrnAskedTables asked{};
    std::vector<OrnFlowTimes> times{}; ///< if asked, this rank's part for each flow
    double wallSeconds{0};
    OrnFields settings{}; ///< the caller's own fields
    std::vector<OrnOperationResult> operations{};
    OrnJobFigures job{};
};

} // namespace ns3

#endif // ORN_RUN_RECORD_H
