// SPDX-License-Identifier: GPL-2.0-only

#include "orn-watched-flows.h"

#include "ns3/node.h"

#include <algorithm>
#include <map>
#include <set>

namespace ns3
{

namespace
{

/// Give a workload's hosts other numbers. Those of a helper that is not installed stay.
void
RenumberHosts(OrnWorkload& workload, const NodeContainer& own, const NodeContainer& all)
{
    std::map<Ptr<Node>, uint32_t> numbers;
    for (uint32_t host = 0; host < all.GetN(); ++host)
    {
        numbers.emplace(all.Get(host), host);
    }
    const auto renumber = [&](uint32_t& host) {
        host = host < own.GetN() ? numbers[own.Get(host)] : host;
    };
    for (OrnFlow& flow : workload.flows)
    {
        renumber(flow.src);
        renumber(flow.dst);
    }
    for (OrnOperation& operation : workload.operations)
    {
        renumber(operation.host);
    }
    for (OrnCollective& collective : workload.collectives)
    {
        std::for_each(collective.hosts.begin(), collective.hosts.end(), renumber);
    }
    workload.hosts = all.GetN();
}

} // namespace

OrnWatchedFlows::Member&
OrnWatchedFlows::Add(const OrnFlowHelper& helper)
{
    const auto known = std::find_if(m_members.begin(), m_members.end(), [&](const Member& member) {
        return member.helper == &helper;
    });
    return known != m_members.end() ? *known : m_members.emplace_back(Member{&helper});
}

const OrnWorkload&
OrnWatchedFlows::GetWorkload() const
{
    if (m_members.size() == 1)
    {
        return m_members.front().helper->GetWorkload();
    }
    const NodeContainer hosts = GetHosts();
    m_joined = OrnWorkload();
    std::vector<int64_t> startsPs;
    size_t number = 0;
    for (const Member& member : m_members)
    {
        OrnWorkload own = member.helper->GetWorkload();
        RenumberHosts(own, member.helper->GetHosts(), hosts);
        // Flows that start together keep their order.
        for (OrnFlow& flow : own.flows)
        {
            startsPs.push_back(flow.startPs);
            flow.startPs = 0;
        }
        member.idShift = m_joined.Add(own, "flows " + std::to_string(++number));
    }
    for (size_t flow = 0; flow < startsPs.size(); ++flow)
    {
        m_joined.flows[flow].startPs = startsPs[flow];
    }
    return m_joined;
}

NodeContainer
OrnWatchedFlows::GetHosts() const
{
    NodeContainer all = m_members.empty() ? NodeContainer() : m_members.front().helper->GetHosts();
    if (m_members.size() > 1)
    {
        std::set<Ptr<Node>> known(all.Begin(), all.End());
        for (const Member& member : m_members)
        {
            const NodeContainer& hosts = member.helper->GetHosts();
            for (auto host = hosts.Begin(); host != hosts.End(); ++host)
            {
                if (known.insert(*host).second)
                {
                    all.Add(*host);
                }
            }
        }
    }
    return all;
}

std::vector<OrnFlowResult>
OrnWatchedFlows::GetResults() const
{
    if (m_members.size() == 1)
    {
        return m_members.front().helper->GetResults();
    }
    std::vector<OrnFlowResult> all;
    for (const Member& member : m_members)
    {
        const std::vector<OrnFlowResult> own = member.helper->GetResults();
        all.insert(all.end(), own.begin(), own.end());
    }
    return all;
}

std::vector<OrnOperationResult>
OrnWatchedFlows::GetOperationResults() const
{
    std::vector<OrnOperationResult> all;
    for (const Member& member : m_members)
    {
        const size_t first = all.size();
        all.reserve(first + member.helper->GetWorkload().operations.size());
        for (OrnOperationResult result : member.helper->GetOperationResults())
        {
            result.cause += result.cause == ORN_NONE ? 0 : first;
            all.push_back(result);
        }
    }
    return all;
}

std::vector<OrnFlowTimes>
OrnWatchedFlows::GetTimes() const
{
    std::vector<OrnFlowTimes> all;
    for (const Member& member : m_members)
    {
        const size_t end = all.size() + member.helper->GetWorkload().flows.size();
        if (member.timer)
        {
            all.insert(all.end(), member.timer->GetTimes().begin(), member.timer->GetTimes().end());
        }
        all.resize(end);
    }
    return all;
}

std::vector<OrnWindowSample>
OrnWatchedFlows::GetWindows() const
{
    std::vector<OrnWindowSample> all;
    for (const Member& member : m_members)
    {
        for (OrnWindowSample sample : member.windows->GetSamples())
        {
            sample.flow += member.idShift;
            all.push_back(sample);
        }
    }
    return all;
}

} // namespace ns3
