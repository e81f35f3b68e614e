// SPDX-License-Identifier: GPL-2.0-only

#ifndef ORN_JOB_WAITS_H
#define ORN_JOB_WAITS_H

#include "orn-flow.h"

namespace ns3
{

/// No operation starts or ends later, so that the sum of two times fits in 64 bits.
constexpr int64_t ORN_LATEST_JOB_PS = INT64_MAX / 2;

/// Counts off the waits of a job as its operations start and end. It knows nothing of time.
class OrnJobWaits
{
  public:
    /// @param workload whose waits name only operations that it has
    explicit OrnJobWaits(const OrnWorkload& workload);

    /// @return the operations that wait for nothing
    std::vector<uint32_t> GetRoots() const;

    /**
     * An operation has started or ended.
     * @param event OrnWait::START or OrnWait::END
     * @param freed is extended by the operations whose last wait this ends
     */
    void Report(uint32_t operation, uint32_t event, std::vector<uint32_t>& freed);

    /// @return how many waits an operation has
    uint32_t GetTotal(uint32_t operation) const
    {
        return m_counts[operation].total;
    }

    /// @return how many of them are over
    uint32_t GetOver(uint32_t operation) const
    {
        return m_counts[operation].over;
    }

  private:
    struct Waiter
    {
        uint32_t until;
        uint32_t operation;
    };

    struct Count
    {
        uint32_t total{0};
        uint32_t over{0};
    };

    std::vector<uint32_t> m_first; ///< by operation, where those that wait for it begin
    std::vector<Waiter> m_waiters; ///< for each operation, in order of `until`
    std::vector<Count> m_counts;
    std::vector<std::pair<uint32_t, uint32_t>> m_events; ///< those that Report() has yet to pass on
};

} // namespace ns3

#endif // ORN_JOB_WAITS_H
