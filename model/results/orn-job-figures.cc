// SPDX-License-Identifier: GPL-2.0-only

#include "orn-job-figures.h"

#include "../workload/orn-job-run.h"
#include "orn-run-record.h"

#include "ns3/orn-error.h"

#include <algorithm>

namespace ns3
{

namespace
{

void
MeasureFlowsAsJob(const OrnRunRecord& record, OrnJobFigures& job)
{
    int64_t endPs = 0;
    int64_t idealEndPs = 0;
    bool ended = true;
    bool known = true;
    for (size_t i = 0; i < record.results.size(); ++i)
    {
        const int64_t startPs = record.workload.flows[i].startPs;
        job.startPs = i == 0 ? startPs : std::min(job.startPs, startPs);
        ended = ended && record.results[i].fctPs >= 0;
        endPs = std::max(endPs, startPs + record.results[i].fctPs);
        known = known && record.idealPs[i] >= 0 && record.idealPs[i] < INT64_MAX - startPs;
        idealEndPs = known ? std::max(idealEndPs, startPs + record.idealPs[i]) : 0;
    }
    job.lengthPs = ended && job.startPs >= 0 ? endPs - job.startPs : -1;
    job.idealPs = known && job.startPs >= 0 ? idealEndPs - job.startPs : -1;
}

bool
EndsEarlier(const OrnOperationResult& a, const OrnOperationResult& b)
{
    return a.endPs < b.endPs;
}

/// Streams are left out, since with them a faster transfer can make a job slower.
int64_t
FindIdealLength(const OrnRunRecord& record)
{
    OrnJobRun run(record.workload, false);
    const int64_t firstPs = run.GetNextPs();
    try
    {
        run.Advance(ORN_LATEST_JOB_PS, [&](uint32_t flow, int64_t startPs) {
            const int64_t idealPs = record.idealPs[flow];
            if (idealPs < 0 || idealPs > ORN_LATEST_JOB_PS)
            {
                throw OrnError("a flow's ideal time is not known");
            }
            run.End(record.workload.flows[flow].operation, startPs + idealPs);
        });
    }
    catch (const OrnError&)
    {
        return -1;
    }
    const std::vector<OrnOperationResult>& results = run.GetResults();
    return std::max_element(results.begin(), results.end(), EndsEarlier)->endPs - firstPs;
}

void
TraceCriticalPath(const OrnRunRecord& record, OrnJobFigures& job)
{
    const std::vector<OrnOperationResult>& results = record.operations;
    const auto last = std::max_element(results.begin(), results.end(), EndsEarlier);
    job.lengthPs = last->endPs - job.startPs;
    job.computingPs = job.communicatingPs = 0;
    bool ended = true;
    for (auto at = static_cast<uint32_t>(last - results.begin()); at != ORN_NONE;)
    {
        const bool transfer = record.workload.operations[at].kind == OrnOperation::Kind::TRANSFER;
        (transfer ? job.communicatingPs : job.computingPs) +=
            ended ? results[at].endPs - results[at].startPs : 0;
        job.critical[at] = ended;
        ended = results[at].causeEnded;
        at = results[at].cause;
    }
    job.delayPs = job.lengthPs - job.computingPs - job.communicatingPs;
}

std::vector<OrnCollectiveTime>
TimeCollectives(const OrnRunRecord& record)
{
    std::vector<OrnCollectiveTime> times(record.workload.collectives.size());
    std::vector<bool> open(times.size());
    for (size_t i = 0; i < record.operations.size(); ++i)
    {
        const OrnOperation& operation = record.workload.operations[i];
        const OrnOperationResult& result = record.operations[i];
        if (operation.collective == ORN_NONE || operation.kind != OrnOperation::Kind::TRANSFER)
        {
            continue;
        }
        OrnCollectiveTime& time = times[operation.collective];
        if (result.startPs >= 0 && (time.startPs < 0 || result.startPs < time.startPs))
        {
            time.startPs = result.startPs;
        }
        open[operation.collective] = open[operation.collective] || result.endPs < 0;
        time.endPs = open[operation.collective] ? -1 : std::max(time.endPs, result.endPs);
    }
    return times;
}

} // namespace

double
OrnJobFigures::GetBusBits(const OrnCollective& collective)
{
    const auto n = double(collective.hosts.size());
    const double factor = collective.kind == OrnCollective::Kind::BROADCAST    ? 1
                          : collective.kind == OrnCollective::Kind::ALL_REDUCE ? 2 * (n - 1) / n
                                                                               : (n - 1) / n;
    return 8 * double(collective.bytes) * factor;
}

OrnJobFigures
OrnAnalyzeJob(const OrnRunRecord& record)
{
    OrnJobFigures job;
    if (record.operations.empty())
    {
        MeasureFlowsAsJob(record, job);
        return job;
    }
    for (const OrnOperationResult& result : record.operations)
    {
        job.ended += result.endPs >= 0 ? 1 : 0;
        if (result.startPs >= 0 && (job.startPs < 0 || result.startPs < job.startPs))
        {
            job.startPs = result.startPs;
        }
    }
    job.critical.resize(record.operations.size());
    if (job.ended == record.operations.size())
    {
        TraceCriticalPath(record, job);
    }
    job.idealPs = FindIdealLength(record);
    job.collectives = TimeCollectives(record);
    return job;
}

} // namespace ns3
