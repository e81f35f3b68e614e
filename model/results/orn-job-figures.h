// SPDX-License-Identifier: GPL-2.0-only

#ifndef ORN_JOB_FIGURES_H
#define ORN_JOB_FIGURES_H

#include "ns3/orn-flow.h"

namespace ns3
{

struct OrnRunRecord;

/// From the first start of a collective's transfers to their last end.
struct OrnCollectiveTime
{
    int64_t startPs{-1}; ///< -1 if none has started
    int64_t endPs{-1};   ///< -1 unless it has some, and all have ended
};

/// A run's job as a whole. Without operations it is all of the flows. A time is -1 if not known.
struct OrnJobFigures
{
    /// @return the bits that NCCL's tests take each host's link to carry in a collective
    static double GetBusBits(const OrnCollective& collective);

    int64_t startPs{-1};
    int64_t lengthPs{-1};
    int64_t idealPs{-1}; ///< the length if no transfer or computation were in another's way
    uint64_t ended{0};   ///< operations
    /// The critical path: the chain of causes behind the last end. Its three parts make the length.
    int64_t computingPs{-1};
    int64_t communicatingPs{-1};
    int64_t delayPs{-1};
    std::vector<bool> critical{}; ///< by operation, whether the path waits for its end
    std::vector<OrnCollectiveTime> collectives{};
};

/// @param record with its workload, results, ideal times and operations
OrnJobFigures OrnAnalyzeJob(const OrnRunRecord& record);

} // namespace ns3

#endif // ORN_JOB_FIGURES_H
