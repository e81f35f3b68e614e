// SPDX-License-Identifier: GPL-2.0-only

#ifndef ORN_RUN_PROGRESS_H
#define ORN_RUN_PROGRESS_H

#include "run-network.h"

#include <chrono>

namespace ns3::orncli
{

/// Begins each line of progress in a file.
constexpr const char* PROGRESS_PREFIX = "progress: ";

/// Shows how far a run has come and how long it may still take: on a terminal in one line, and
/// in a file by a line now and then.
class RunProgress
{
  public:
    /**
     * @param network whose ticks and packets drive the display
     * @param workload the flows
     * @param stopPs when the run ends at the latest; 0 for no limit
     * @param share the part of the cells that this process delivers
     */
    RunProgress(const RunNetwork& network,
                const OrnWorkload& workload,
                int64_t stopPs,
                double share);

    /// Clears the line.
    ~RunProgress();

  private:
    using Clock = std::chrono::steady_clock;

    void OnTick(OrnSlot slot);
    void OnPacket(Ptr<const Packet> packet);
    void Show();

    Ptr<OrnCircuitChannel> m_channel;
    int64_t m_stopPs;
    double m_bytes{0};    ///< that the fabric and the packet switch are to carry
    double m_switched{0}; ///< that the packet switch has
    Clock::time_point m_start{Clock::now()};
    Clock::time_point m_shown{m_start};
    uint32_t m_ticks{0};
    bool m_terminal;
};

} // namespace ns3::orncli

#endif // ORN_RUN_PROGRESS_H
