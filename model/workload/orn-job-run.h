// SPDX-License-Identifier: GPL-2.0-only

#ifndef ORN_JOB_RUN_H
#define ORN_JOB_RUN_H

#include "orn-job-waits.h"

#include <queue>
#include <tuple>
#include <unordered_map>

namespace ns3
{

/**
 * Works out when a job's operations start and end, from when its transfers do. It knows nothing of
 * the simulator. What it does depends only on the times that it is told, not on their order.
 */
class OrnJobRun
{
  public:
    /**
     * @param workload one that has passed CheckJob(), and outlives this
     * @param streams false to let all computations overlap
     */
    explicit OrnJobRun(const OrnWorkload& workload, bool streams = true);

    /// @return when something is next due; ORN_NOT_STARTED if nothing is
    int64_t GetNextPs() const
    {
        return m_due.empty() ? ORN_NOT_STARTED : std::get<int64_t>(m_due.top());
    }

    /**
     * Do all that is due by a time. Throws OrnError past ORN_LATEST_JOB_PS.
     * @param start is told the place in the list of each flow that starts, and when it does
     */
    void Advance(int64_t nowPs, const std::function<void(uint32_t, int64_t)>& start);

    /// A transfer ends at a time, which may lie ahead.
    void End(uint32_t operation, int64_t atPs);

    const std::vector<OrnOperationResult>& GetResults() const
    {
        return m_results;
    }

  private:
    /// At one moment in this order, so that all who become ready then compete for a stream.
    enum class Step : uint8_t
    {
        END,
        START,
        QUEUE
    };

    using Due = std::tuple<int64_t, Step, uint32_t>;

    struct Stream
    {
        int64_t freePs{0};
        uint32_t last{ORN_NONE};
    };

    void Plan(int64_t atPs, Step step, uint32_t operation);
    void Free(uint32_t operation, int64_t nowPs);
    void Queue(uint32_t operation, int64_t nowPs);
    void Report(uint32_t operation, uint32_t event, int64_t nowPs);

    const OrnWorkload& m_workload;
    bool m_useStreams;
    OrnJobWaits m_waits;
    std::vector<uint32_t> m_flows; ///< by operation, a transfer's place in the list
    std::vector<OrnOperationResult> m_results;
    std::priority_queue<Due, std::vector<Due>, std::greater<>> m_due;
    std::unordered_map<uint64_t, Stream> m_streams;
    std::vector<uint32_t> m_freed;
};

/// @return when the first of a workload's flows or operations starts; ORN_NOT_STARTED if it has
/// none
int64_t OrnFirstStartOf(const OrnWorkload& workload);

} // namespace ns3

#endif // ORN_JOB_RUN_H
