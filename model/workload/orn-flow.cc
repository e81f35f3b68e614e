// SPDX-License-Identifier: GPL-2.0-only

#include "orn-flow.h"

#include "orn-flow-file.h"

#include "ns3/orn-error.h"

#include <algorithm>
#include <numeric>
#include <utility>

namespace ns3
{

namespace
{

/// @return the place of each of some names in a list, to which those that are new are added
std::vector<uint8_t>
JoinNames(std::vector<std::string>& all, const std::vector<std::string>& names, const char* kind)
{
    std::vector<uint8_t> places;
    for (const std::string& name : names)
    {
        const size_t place = std::find(all.begin(), all.end(), name) - all.begin();
        if (place > UINT8_MAX)
        {
            throw OrnError("the workloads name more than the limit of ", UINT8_MAX, " ", kind);
        }
        if (place == all.size())
        {
            all.push_back(name);
        }
        places.push_back(static_cast<uint8_t>(place));
    }
    return places;
}

/// @return the ids of a workload's flows and of its other operations
std::vector<uint64_t>
IdsOfWorkload(const OrnWorkload& workload)
{
    std::vector<uint64_t> ids(workload.flows.size());
    std::transform(workload.flows.begin(), workload.flows.end(), ids.begin(), [](auto& flow) {
        return flow.id;
    });
    for (const OrnOperation& operation : workload.operations)
    {
        if (operation.kind != OrnOperation::Kind::TRANSFER)
        {
            ids.push_back(operation.id);
        }
    }
    return ids;
}

/// @return what the ids of a workload must be raised by, so that an earlier has none of them
uint64_t
ShiftOfIds(const OrnWorkload& earlier, const OrnWorkload& later)
{
    std::vector<uint64_t> taken = IdsOfWorkload(earlier);
    std::sort(taken.begin(), taken.end());
    bool clash = false;
    uint64_t highest = 0;
    for (const uint64_t id : IdsOfWorkload(later))
    {
        clash = clash || std::binary_search(taken.begin(), taken.end(), id);
        highest = std::max(highest, id);
    }
    if (clash && highest >= UINT64_MAX - taken.back())
    {
        throw OrnError("the workloads share ids that are too large to be moved apart");
    }
    return clash ? taken.back() + 1 : 0;
}

uint64_t
AddBytesOfFlow(uint64_t bytes, const OrnFlow& flow)
{
    if (flow.bytes > UINT64_MAX - bytes)
    {
        throw OrnError("the flows add up to more than the limit of ", UINT64_MAX, " bytes");
    }
    return bytes + flow.bytes;
}

void
CheckSizeOfJob(uint64_t operations, uint64_t waits)
{
    if (operations > ORN_MAX_OPERATIONS)
    {
        throw OrnError("the job has more than the limit of ", ORN_MAX_OPERATIONS, " operations");
    }
    if (waits > ORN_MAX_WAITS)
    {
        throw OrnError("the job has more than the limit of ", ORN_MAX_WAITS, " dependencies");
    }
}

/// Append the operations, waits and collectives of another workload.
void
AppendJob(OrnWorkload& all, const OrnWorkload& other, uint64_t idShift, size_t firstPart)
{
    const auto first = static_cast<uint32_t>(all.operations.size());
    for (OrnOperation operation : other.operations)
    {
        operation.id += idShift;
        operation.part += firstPart;
        operation.collective += operation.collective == ORN_NONE ? 0 : all.collectives.size();
        all.operations.push_back(operation);
    }
    for (const OrnWait& wait : other.waits)
    {
        all.waits.push_back({first + wait.operation, first + wait.other, wait.until});
    }
    all.collectives.insert(all.collectives.end(),
                           other.collectives.begin(),
                           other.collectives.end());
}

} // namespace

uint32_t
OrnWorkload::AddJoin(uint32_t host)
{
    CheckSizeOfJob(operations.size() + 1, 0);
    OrnOperation join;
    join.id = operations.size();
    join.host = host;
    operations.push_back(join);
    hosts = std::max(hosts, host + 1);
    return join.id;
}

uint32_t
OrnWorkload::AddComputation(uint32_t host, int64_t picoseconds, uint32_t stream)
{
    const uint32_t index = AddJoin(host);
    operations[index].kind = OrnOperation::Kind::COMPUTATION;
    operations[index].computePs = picoseconds;
    operations[index].stream = stream;
    return index;
}

uint32_t
OrnWorkload::MakeTransfer(size_t flow)
{
    OrnFlow& what = flows.at(flow);
    if (what.operation == ORN_NONE)
    {
        what.operation = AddJoin(what.src);
        OrnOperation& transfer = operations.back();
        transfer.kind = OrnOperation::Kind::TRANSFER;
        transfer.id = what.id;
        transfer.delayPs = std::exchange(what.startPs, 0);
        transfer.part = what.part;
        hosts = std::max(hosts, what.dst + 1);
    }
    return what.operation;
}

uint32_t
OrnWorkload::AddTransfer(const OrnFlow& flow)
{
    CheckSizeOfJob(std::max(operations.size(), flows.size()) + 1, 0);
    flows.push_back(flow);
    flows.back().operation = ORN_NONE;
    return MakeTransfer(flows.size() - 1);
}

void
OrnWorkload::AddWait(uint32_t operation, uint32_t other, uint32_t until)
{
    CheckSizeOfJob(0, waits.size() + 1);
    waits.push_back({operation, other, until});
}

uint64_t
OrnWorkload::Add(const OrnWorkload& other, const std::string& name)
{
    if (flows.size() + other.flows.size() > ORN_MAX_FLOWS)
    {
        throw OrnError("the workloads have more than the limit of ", ORN_MAX_FLOWS, " flows");
    }
    CheckSizeOfJob(operations.size() + other.operations.size(), waits.size() + other.waits.size());
    const size_t firstPart = flows.empty() && operations.empty() ? 0 : parts.size();
    if (firstPart + other.parts.size() > UINT16_MAX)
    {
        throw OrnError("at most ", UINT16_MAX, " workloads can run together");
    }
    std::accumulate(other.flows.begin(),
                    other.flows.end(),
                    std::accumulate(flows.begin(), flows.end(), uint64_t{0}, AddBytesOfFlow),
                    AddBytesOfFlow);
    const uint64_t shift = ShiftOfIds(*this, other);
    const auto transportOf = JoinNames(transports, other.transports, "transports");
    const auto tcpOf = JoinNames(tcpVariants, other.tcpVariants, "TCP variants");
    parts.resize(firstPart);
    for (const std::string& part : other.parts)
    {
        parts.push_back(part.empty() ? name : part);
    }
    hosts = std::max(hosts, other.hosts);
    if (other.arrivalsEndPs > 0)
    {
        arrivalsStartPs =
            std::min(arrivalsEndPs > 0 ? arrivalsStartPs : INT64_MAX, other.arrivalsStartPs);
        arrivalsEndPs = std::max(arrivalsEndPs, other.arrivalsEndPs);
    }
    const auto earlier = static_cast<std::ptrdiff_t>(flows.size());
    flows.reserve(flows.size() + other.flows.size());
    for (OrnFlow flow : other.flows)
    {
        flow.id += shift;
        flow.transport = OrnTransport{transportOf.at(static_cast<size_t>(flow.transport))};
        flow.tcp = tcpOf.at(flow.tcp);
        flow.part += firstPart;
        flow.operation += flow.operation == ORN_NONE ? 0 : operations.size();
        flows.push_back(flow);
    }
    AppendJob(*this, other, shift, firstPart);
    const auto sooner = [](const OrnFlow& a, const OrnFlow& b) { return a.startPs < b.startPs; };
    if (operations.empty())
    {
        std::inplace_merge(flows.begin(), flows.begin() + earlier, flows.end(), sooner);
    }
    else if (!std::is_sorted(flows.begin(), flows.end(), sooner))
    {
        std::stable_sort(flows.begin(), flows.end(), sooner);
    }
    return shift;
}

} // namespace ns3
