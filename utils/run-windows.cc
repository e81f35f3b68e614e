// SPDX-License-Identifier: GPL-2.0-only

#include "run-windows.h"

#include "ns3/orn-units.h"
#include "ns3/simulator.h"
#include "ns3/socket.h"

namespace ns3::orncli
{

RunWindows::RunWindows(const Options& options, OrnFlowHelper& flows)
{
    options.Read("trace-flows", [this](const std::string& text) {
        std::istringstream list(text);
        for (std::string id; std::getline(list, id, ',');)
        {
            m_ids.insert(OrnParseCount(id));
        }
    });
    std::set<uint64_t> unknown = m_ids;
    for (const OrnFlow& flow : flows.GetWorkload().flows)
    {
        if (flow.transport == OrnTransport::TCP)
        {
            unknown.erase(flow.id);
        }
    }
    if (!unknown.empty())
    {
        throw options.Error("trace-flows", "there is no TCP flow with id ", *unknown.begin());
    }
    flows.SetSocketCallback(MakeCallback(&RunWindows::OnSocket, this));
}

void
RunWindows::OnSocket(const OrnFlow& flow, Ptr<Socket> socket)
{
    if (m_ids.count(flow.id) != 0)
    {
        socket->TraceConnectWithoutContext("CongestionWindow",
                                           MakeBoundCallback(&RunWindows::OnChange, this, flow.id));
    }
}

void
RunWindows::OnChange(RunWindows* self, uint64_t flow, uint32_t /* old */, uint32_t bytes)
{
    self->m_samples.push_back({flow, Simulator::Now().GetPicoSeconds(), bytes});
}

} // namespace ns3::orncli
