// SPDX-License-Identifier: GPL-2.0-only

#include "orn-trace-builder.h"

#include "ns3/orn-error.h"

#include <algorithm>

namespace ns3
{

OrnTraceBuilder::OrnTraceBuilder(std::string name,
                                 OrnFlowFile file,
                                 std::function<std::string(uint32_t)> describe)
    : m_name(std::move(name)),
      m_file(std::move(file)),
      m_describe(std::move(describe))
{
}

void
OrnTraceBuilder::Tally(std::string_view note, uint64_t times)
{
    const auto known = std::find_if(m_tallies.begin(), m_tallies.end(), [note](const auto& tally) {
        return tally.first == note;
    });
    if (known != m_tallies.end())
    {
        known->second += times;
    }
    else if (times > 0)
    {
        m_tallies.emplace_back(note, times);
    }
}

void
OrnTraceBuilder::Check() const
{
    try
    {
        m_file.workload.CheckJob(m_describe);
    }
    catch (const OrnError& error)
    {
        throw OrnError(m_name, ": ", error.what());
    }
}

void
OrnTraceBuilder::Refuse(uint32_t operation, const std::string& cause) const
{
    throw OrnError(m_name, ": ", m_describe(operation), " ", cause);
}

OrnFlowFile
OrnTraceBuilder::Finish()
{
    Check();
    if (Job().flows.empty())
    {
        throw OrnError(m_name, ": the trace sends nothing, so there is no network to simulate");
    }
    uint64_t bytes = 0;
    for (const OrnFlow& flow : Job().flows)
    {
        if (flow.bytes > UINT64_MAX - bytes)
        {
            Refuse(flow.operation,
                   "brings the flows past the limit of " + std::to_string(UINT64_MAX) + " bytes");
        }
        bytes += flow.bytes;
    }
    for (const auto& [note, times] : m_tallies)
    {
        m_file.notes.push_back(std::string(note) + ": " + std::to_string(times) + " here");
    }
    return std::move(m_file);
}

} // namespace ns3
