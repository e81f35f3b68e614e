// SPDX-License-Identifier: GPL-2.0-only

#include "../base/orn-table-syntax.h"
#include "orn-collectives.h"
#include "orn-job-columns.h"

#include "ns3/orn-units.h"

#include <algorithm>

namespace ns3
{

namespace
{

bool
HasRepeatedIds(std::vector<uint64_t> ids)
{
    std::sort(ids.begin(), ids.end());
    return std::adjacent_find(ids.begin(), ids.end()) != ids.end();
}

bool
IsEarlierWaiter(const OrnWait& a, const OrnWait& b)
{
    return a.operation < b.operation;
}

} // namespace

OrnJobColumnWriter::OrnJobColumnWriter(const OrnWorkload& workload)
    : m_workload(workload),
      m_ids(workload.operations.size()),
      m_waits(workload.waits)
{
    workload.CheckJob();
    std::stable_sort(m_waits.begin(), m_waits.end(), IsEarlierWaiter);
    std::vector<uint64_t> ids(workload.flows.size());
    std::transform(workload.flows.begin(), workload.flows.end(), ids.begin(), [](auto& flow) {
        return flow.id;
    });
    uint64_t next = ids.empty() ? 0 : *std::max_element(ids.begin(), ids.end());
    m_keepsFlowIds = !HasRepeatedIds(ids) && next < UINT64_MAX - ORN_MAX_OPERATIONS;
    next = m_keepsFlowIds && !ids.empty() ? next + 1 : ids.size();
    for (size_t flow = 0; flow < ids.size(); ++flow)
    {
        if (const uint32_t operation = workload.flows[flow].operation; operation != ORN_NONE)
        {
            m_ids[operation] = GetIdOfFlow(flow);
        }
    }
    for (const OrnOperation& operation : workload.operations)
    {
        if (operation.kind != OrnOperation::Kind::TRANSFER)
        {
            ids.push_back(operation.id);
            m_computes = true;
            m_streams = m_streams || operation.stream != ORN_NONE;
        }
    }
    // The reader puts computations in the order of their ids, which breaks ties on a stream.
    const bool keeps = m_keepsFlowIds && !HasRepeatedIds(ids) &&
                       std::is_sorted(ids.begin() + workload.flows.size(), ids.end());
    for (size_t i = 0; i < m_ids.size(); ++i)
    {
        if (workload.operations[i].kind != OrnOperation::Kind::TRANSFER)
        {
            m_ids[i] = keeps ? workload.operations[i].id : next++;
        }
    }
}

std::string
OrnJobColumnWriter::GetHeader() const
{
    return std::string(",after") + (m_computes ? ",compute_s" : "") + (m_streams ? ",stream" : "") +
           (m_workload.collectives.empty()
                ? ""
                : ",collective,collective_kind,collective_bytes,collective_name");
}

uint64_t
OrnJobColumnWriter::GetIdOfFlow(size_t flow) const
{
    return m_keepsFlowIds ? m_workload.flows[flow].id : flow;
}

void
OrnJobColumnWriter::Append(std::string& row, uint32_t operation) const
{
    OrnOperation what;
    what.kind = OrnOperation::Kind::TRANSFER;
    what = operation == ORN_NONE ? what : m_workload.operations[operation];
    const auto [first, last] =
        std::equal_range(m_waits.begin(), m_waits.end(), OrnWait{operation}, IsEarlierWaiter);
    row += ',';
    for (auto wait = first; wait != last; ++wait)
    {
        row += wait == first ? "" : " ";
        row += std::to_string(m_ids[wait->other]);
        if (wait->until != OrnWait::END)
        {
            row += wait->until == OrnWait::START ? ":start" : ":" + std::to_string(wait->until);
        }
    }
    const bool computes = what.kind == OrnOperation::Kind::COMPUTATION;
    row += m_computes ? "," : "";
    if (what.kind != OrnOperation::Kind::TRANSFER)
    {
        OrnAppendSeconds(row, computes ? what.computePs : 0);
    }
    row += m_streams ? "," : "";
    row += computes && what.stream != ORN_NONE ? std::to_string(what.stream) : "";
    if (what.collective == ORN_NONE)
    {
        row += m_workload.collectives.empty() ? "" : ",,,,";
        return;
    }
    const OrnCollective& collective = m_workload.collectives[what.collective];
    row += ',' + std::to_string(what.collective) + ',' +
           OrnCollectiveKinds().at(static_cast<size_t>(collective.kind)) + ',' +
           std::to_string(collective.bytes) + ',' + OrnQuoteCsv(OrnOnOneLine(collective.name));
}

void
OrnAppendSeconds(std::string& row, int64_t picoseconds)
{
    row += std::to_string(picoseconds / ORN_PS_PER_SECOND);
    const size_t point = row.size();
    // The added second keeps the leading zeros, and its digit makes way for the point.
    row += std::to_string(picoseconds % ORN_PS_PER_SECOND + ORN_PS_PER_SECOND);
    row[point] = '.';
}

} // namespace ns3
