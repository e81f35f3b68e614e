// SPDX-License-Identifier: GPL-2.0-only

#include "orn-job-run.h"

#include "ns3/orn-error.h"
#include "ns3/orn-units.h"

namespace ns3
{

OrnJobRun::OrnJobRun(const OrnWorkload& workload, bool streams)
    : m_workload(workload),
      m_useStreams(streams),
      m_waits(workload),
      m_flows(workload.operations.size()),
      m_results(workload.operations.size())
{
    for (uint32_t flow = 0; flow < workload.flows.size(); ++flow)
    {
        if (const uint32_t operation = workload.flows[flow].operation; operation != ORN_NONE)
        {
            m_flows[operation] = flow;
        }
    }
    for (const uint32_t root : m_waits.GetRoots())
    {
        Free(root, 0);
    }
}

void
OrnJobRun::Plan(int64_t atPs, Step step, uint32_t operation)
{
    if (atPs > ORN_LATEST_JOB_PS)
    {
        throw OrnError("the job would run for more than ",
                       ORN_LATEST_JOB_PS / ORN_PS_PER_SECOND,
                       " s, longer than can be simulated");
    }
    m_due.emplace(atPs, step, operation);
}

/// An operation's waits are over.
void
OrnJobRun::Free(uint32_t operation, int64_t nowPs)
{
    const OrnOperation& what = m_workload.operations[operation];
    const bool queues =
        m_useStreams && what.kind == OrnOperation::Kind::COMPUTATION && what.stream != ORN_NONE;
    Plan(nowPs + what.delayPs, queues ? Step::QUEUE : Step::START, operation);
}

/// A computation takes its place behind those that its stream already has.
void
OrnJobRun::Queue(uint32_t operation, int64_t nowPs)
{
    const OrnOperation& what = m_workload.operations[operation];
    Stream& stream = m_streams[uint64_t{what.host} << 32 | what.stream];
    if (stream.freePs > nowPs)
    {
        m_results[operation].cause = stream.last;
        m_results[operation].causeEnded = true;
    }
    const int64_t startPs = std::max(stream.freePs, nowPs);
    Plan(startPs, Step::START, operation);
    stream = {startPs + what.computePs, operation};
}

void
OrnJobRun::Report(uint32_t operation, uint32_t event, int64_t nowPs)
{
    m_freed.clear();
    m_waits.Report(operation, event, m_freed);
    for (const uint32_t freed : m_freed)
    {
        m_results[freed].cause = operation;
        m_results[freed].causeEnded = event == OrnWait::END;
        Free(freed, nowPs);
    }
}

void
OrnJobRun::Advance(int64_t nowPs, const std::function<void(uint32_t, int64_t)>& start)
{
    while (!m_due.empty() && GetNextPs() <= nowPs)
    {
        const auto [atPs, step, operation] = m_due.top();
        m_due.pop();
        const OrnOperation& what = m_workload.operations[operation];
        if (step == Step::QUEUE)
        {
            Queue(operation, atPs);
        }
        else if (step == Step::END)
        {
            m_results[operation].endPs = atPs;
            Report(operation, OrnWait::END, atPs);
        }
        else
        {
            m_results[operation].startPs = atPs;
            Report(operation, OrnWait::START, atPs);
            if (what.kind == OrnOperation::Kind::TRANSFER)
            {
                start(m_flows[operation], atPs);
            }
            else
            {
                End(operation, atPs + (what.kind == OrnOperation::Kind::JOIN ? 0 : what.computePs));
            }
        }
    }
}

void
OrnJobRun::End(uint32_t operation, int64_t atPs)
{
    Plan(atPs, Step::END, operation);
}

int64_t
OrnFirstStartOf(const OrnWorkload& workload)
{
    int64_t firstPs = ORN_NOT_STARTED;
    for (const OrnFlow& flow : workload.flows)
    {
        firstPs = flow.operation == ORN_NONE ? std::min(firstPs, flow.startPs) : firstPs;
    }
    std::vector<bool> waits(workload.operations.size());
    for (const OrnWait& wait : workload.waits)
    {
        waits.at(wait.operation) = true;
    }
    for (size_t i = 0; i < waits.size(); ++i)
    {
        firstPs = waits[i] ? firstPs : std::min(firstPs, workload.operations[i].delayPs);
    }
    return firstPs;
}

} // namespace ns3
