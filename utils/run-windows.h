// SPDX-License-Identifier: GPL-2.0-only

#ifndef ORN_RUN_WINDOWS_H
#define ORN_RUN_WINDOWS_H

#include "../model/results/orn-run-record.h"
#include "options/options.h"

#include "ns3/orn-flow-helper.h"

#include <set>

namespace ns3::orncli
{

/// Records the congestion windows of the flows that --trace-flows names.
class RunWindows
{
  public:
    RunWindows(const Options& options, OrnFlowHelper& flows);

    const std::vector<OrnWindowSample>& GetSamples() const
    {
        return m_samples;
    }

  private:
    void OnSocket(const OrnFlow& flow, Ptr<Socket> socket);
    static void OnChange(RunWindows* self, uint64_t flow, uint32_t old, uint32_t bytes);

    std::set<uint64_t> m_ids;
    std::vector<OrnWindowSample> m_samples;
};

} // namespace ns3::orncli

#endif // ORN_RUN_WINDOWS_H
