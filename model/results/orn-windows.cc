// SPDX-License-Identifier: GPL-2.0-only

#include "orn-windows.h"

#include "../base/orn-exact-time.h"
#include "orn-rank-merge.h"

#include "ns3/orn-error.h"

#include <algorithm>

namespace ns3
{

void
OrnWindows::Add(const OrnWorkload& workload, const std::set<uint64_t>& ids)
{
    std::set<uint64_t> unknown = ids;
    for (const OrnFlow& flow : workload.flows)
    {
        if (flow.transport == OrnTransport::DEFAULT)
        {
            throw OrnError("install the flows before watching their windows");
        }
        if (flow.transport == OrnTransport::TCP)
        {
            unknown.erase(flow.id);
        }
    }
    if (!unknown.empty())
    {
        throw OrnError("there is no TCP flow with id ", *unknown.begin());
    }
    m_ids.insert(ids.begin(), ids.end());
}

void
OrnWindows::OnSocket(const OrnFlow& flow, Ptr<Socket> socket)
{
    if (m_ids.count(flow.id) != 0)
    {
        socket->TraceConnectWithoutContext(
            "CongestionWindow",
            MakeBoundCallback(&OrnWindows::OnChange, Ptr<OrnWindows>(this), flow.id));
    }
}

void
OrnWindows::OnChange(Ptr<OrnWindows> self, uint64_t flow, uint32_t /* old */, uint32_t bytes)
{
    self->m_numbers.insert(self->m_numbers.end(), {static_cast<int64_t>(flow), OrnNowPs(), bytes});
}

std::vector<OrnWindowSample>
OrnWindows::GetSamples() const
{
    const std::vector<int64_t> all = OrnJoinRanks(m_numbers);
    std::vector<OrnWindowSample> samples;
    for (size_t i = 0; i < all.size(); i += 3)
    {
        samples.push_back(
            {static_cast<uint64_t>(all[i]), all[i + 1], static_cast<uint32_t>(all[i + 2])});
    }
    std::stable_sort(samples.begin(), samples.end(), [](const auto& a, const auto& b) {
        return a.flow < b.flow;
    });
    return samples;
}

} // namespace ns3
