// SPDX-License-Identifier: GPL-2.0-only

#include "orn-flow.h"
#include "orn-job-waits.h"

#include "ns3/orn-error.h"
#include "ns3/orn-units.h"

#include <algorithm>

namespace ns3
{

namespace
{

using OperationNamer = std::function<std::string(uint32_t)>;

void
CheckTransfersOfJob(const OrnWorkload& workload, const OperationNamer& name)
{
    const std::vector<OrnOperation>& operations = workload.operations;
    std::vector<bool> carried(operations.size());
    for (const OrnFlow& flow : workload.flows)
    {
        if (flow.operation == ORN_NONE)
        {
            continue;
        }
        if (flow.operation >= operations.size() || carried[flow.operation] ||
            operations[flow.operation].kind != OrnOperation::Kind::TRANSFER)
        {
            throw OrnError("flow ", flow.id, " names an operation that is no transfer of its own");
        }
        carried[flow.operation] = true;
    }
    for (uint32_t i = 0; i < operations.size(); ++i)
    {
        if (operations[i].kind == OrnOperation::Kind::TRANSFER && !carried[i])
        {
            throw OrnError(name(i), " is a transfer, but no flow names it");
        }
    }
}

void
CheckFieldsOfJob(const OrnWorkload& workload, const OperationNamer& name)
{
    const std::vector<OrnOperation>& operations = workload.operations;
    for (uint32_t i = 0; i < operations.size(); ++i)
    {
        const OrnOperation& each = operations[i];
        if (std::min(each.delayPs, each.computePs) < 0)
        {
            throw OrnError(name(i), " has a negative length or delay");
        }
        if (each.part >= workload.parts.size() ||
            (each.collective != ORN_NONE && each.collective >= workload.collectives.size()))
        {
            throw OrnError(name(i), " belongs to a part or a collective that does not exist");
        }
    }
    for (const OrnWait& wait : workload.waits)
    {
        if (const uint32_t last = std::max(wait.operation, wait.other); last >= operations.size())
        {
            throw OrnError("a wait names operation ", last, ", but there are ", operations.size());
        }
    }
}

/// Follow the waits that never end from an operation that never starts, until they close a cycle.
OrnError
DescribeCycle(const OrnWorkload& workload, const OrnJobWaits& state, const OperationNamer& name)
{
    std::vector<uint32_t> blocker(workload.operations.size(), ORN_NONE);
    uint32_t at = ORN_NONE;
    for (const OrnWait& wait : workload.waits)
    {
        const bool counted = wait.until != OrnWait::END && wait.until != OrnWait::START;
        if (state.GetOver(wait.other) < (counted ? wait.until : state.GetTotal(wait.other)) &&
            blocker[wait.operation] == ORN_NONE)
        {
            blocker[wait.operation] = wait.other;
            at = std::min(at, wait.operation);
        }
    }
    for (std::vector<bool> seen(blocker.size()); !seen[at]; at = blocker[at])
    {
        seen[at] = true;
    }
    if (blocker[at] == at)
    {
        return OrnError(name(at), " can never start: it waits for itself");
    }
    constexpr uint32_t MOST_NAMED = 8;
    std::string text = name(at) + " waits for ";
    uint32_t length = 1;
    for (uint32_t next = blocker[at]; next != at; next = blocker[next])
    {
        text += ++length <= MOST_NAMED ? name(next) + ", which waits for " : "";
    }
    if (length > MOST_NAMED)
    {
        text += std::to_string(length - MOST_NAMED) + " more in turn, the last for ";
    }
    return OrnError("a cycle can never start: ", text, name(at));
}

} // namespace

void
OrnWorkload::CheckJob(const std::function<std::string(uint32_t)>& name) const
{
    const OperationNamer namer = name ? name : [this](uint32_t index) {
        const OrnOperation& operation = operations[index];
        return (operation.kind == OrnOperation::Kind::TRANSFER ? "flow "
                : operation.kind == OrnOperation::Kind::JOIN   ? "join "
                                                               : "computation ") +
               std::to_string(operation.id);
    };
    CheckTransfersOfJob(*this, namer);
    CheckFieldsOfJob(*this, namer);
    OrnJobWaits state(*this);
    for (const OrnWait& wait : waits)
    {
        if (wait.until != OrnWait::START && wait.until > state.GetTotal(wait.other))
        {
            throw OrnError(namer(wait.operation),
                           " can never start: it waits until ",
                           namer(wait.other),
                           " has counted ",
                           wait.until,
                           ", but that can count only ",
                           state.GetTotal(wait.other));
        }
    }
    // Each operation's time is that of one chain of waits, which catches a mistaken unit early.
    std::vector<int64_t> freedPs(operations.size());
    std::vector<uint32_t> freed = state.GetRoots();
    for (size_t next = 0; next < freed.size(); ++next)
    {
        const uint32_t index = freed[next];
        int64_t nowPs = freedPs[index];
        for (const uint32_t event : {OrnWait::START, OrnWait::END})
        {
            const OrnOperation& operation = operations[index];
            const int64_t stepPs = event == OrnWait::END ? operation.computePs : operation.delayPs;
            if (stepPs > ORN_LATEST_JOB_PS - nowPs)
            {
                throw OrnError(namer(index),
                               " would end after ",
                               ORN_LATEST_JOB_PS / ORN_PS_PER_SECOND,
                               " s, later than can be simulated");
            }
            nowPs += stepPs;
            const size_t before = freed.size();
            state.Report(index, event, freed);
            std::for_each(freed.begin() + before, freed.end(), [&](auto i) { freedPs[i] = nowPs; });
        }
    }
    if (freed.size() < operations.size())
    {
        throw DescribeCycle(*this, state, namer);
    }
}

} // namespace ns3
