// SPDX-License-Identifier: GPL-2.0-only

#include "orn-htsim-triggers.h"

#include <algorithm>
#include <utility>

namespace ns3
{

OrnHtsimTriggers::OrnHtsimTriggers(const OrnTableReader& table)
    : m_table(table)
{
}

void
OrnHtsimTriggers::ReadTrigger()
{
    uint64_t id = 0;
    uint64_t count = 0;
    std::string kind;
    for (size_t i = 1; i < m_table.Size(); ++i)
    {
        const std::string word = OrnColumnKey(m_table.Text(i));
        if (word == "id" || word == "count")
        {
            (word == "id" ? id : count) = m_table.Count(++i);
        }
        else if (kind.empty() && (word == "oneshot" || word == "multishot" || word == "barrier"))
        {
            kind = word;
        }
        else
        {
            throw m_table.Error(m_table.Quote(i),
                                " does not belong in a trigger such as 'trigger id 1 oneshot'");
        }
    }
    if (id == 0 || kind.empty())
    {
        throw m_table.Error("a trigger needs an id above 0, and oneshot, multishot or barrier");
    }
    if (kind == "barrier" && count == 0)
    {
        throw m_table.Error("a barrier needs a count above 0");
    }
    const Trigger trigger{m_table.Line(), kind == "barrier" ? count : kind == "oneshot" ? 1 : 0};
    if (const auto [known, fresh] = m_triggers.emplace(id, trigger); !fresh)
    {
        throw m_table.Error("trigger ", id, " is already defined at line ", known->second.line);
    }
}

uint64_t
OrnHtsimTriggers::Size() const
{
    return m_triggers.size();
}

uint32_t
OrnHtsimTriggers::Add(const Connection& connection)
{
    m_named =
        m_named || connection.start != 0 || connection.sendDone != 0 || connection.recvDone != 0;
    m_connections.push_back(connection);
    return m_connections.size() - 1;
}

OrnHtsimTriggers::Trigger&
OrnHtsimTriggers::Find(uint64_t id, const Connection& connection)
{
    const auto found = m_triggers.find(id);
    if (found == m_triggers.end())
    {
        throw m_table.ErrorAt(connection.line, "trigger ", id, " is never defined");
    }
    return found->second;
}

void
OrnHtsimTriggers::AddActivators(OrnTraceBuilder& trace)
{
    OrnWorkload& job = trace.Job();
    uint64_t lastId = 0;
    for (const OrnFlow& flow : job.flows)
    {
        lastId = std::max(lastId, flow.id);
    }
    for (uint32_t i = 0; i < m_connections.size(); ++i)
    {
        const Connection& connection = m_connections[i];
        for (const uint64_t id : {connection.sendDone, connection.recvDone})
        {
            if (id == 0)
            {
                continue;
            }
            Trigger& trigger = Find(id, connection);
            if (trigger.activators++ == 0)
            {
                trigger.operation = job.AddJoin(job.operations[i].host);
                job.operations.back().id = ++lastId;
                m_joins.push_back(id);
            }
            job.AddWait(trigger.operation, i);
        }
        trace.Tally("a send_done_trigger is activated as the last byte arrives, without waiting "
                    "for its acknowledgement",
                    connection.sendDone != 0 ? 1 : 0);
    }
}

void
OrnHtsimTriggers::AddTargets(OrnTraceBuilder& trace)
{
    for (uint32_t i = 0; i < m_connections.size(); ++i)
    {
        const Connection& connection = m_connections[i];
        if (connection.start == 0)
        {
            continue;
        }
        Trigger& trigger = Find(connection.start, connection);
        ++trigger.targets;
        const uint64_t needed = trigger.count != 0 ? trigger.count : trigger.targets;
        if (needed > trigger.activators)
        {
            throw m_table.ErrorAt(connection.line,
                                  "trigger ",
                                  connection.start,
                                  " (line ",
                                  trigger.line,
                                  ") never fires for this connection, which needs ",
                                  needed,
                                  needed == 1 ? " activation" : " activations",
                                  "; the file has ",
                                  trigger.activators);
        }
        trace.Job().AddWait(i, trigger.operation, needed);
    }
    for (const auto& [id, trigger] : m_triggers)
    {
        if (trigger.targets == 0)
        {
            trace.Tally("triggers that start no connection are ignored");
        }
        else if (trigger.count != 0 && trigger.activators > trigger.count)
        {
            trace.Tally("one-shot and barrier triggers ignore activations after they have fired");
        }
    }
}

OrnFlowFile
OrnHtsimTriggers::MakeJob(OrnFlowFile file)
{
    std::vector<uint32_t> places(m_connections.size());
    for (uint32_t i = 0; i < places.size(); ++i)
    {
        places[std::exchange(file.workload.flows[i].operation, ORN_NONE)] = i;
    }
    if (!m_named)
    {
        return file;
    }
    OrnTraceBuilder trace(m_table.Name(), std::move(file), [this](uint32_t operation) {
        if (operation < m_connections.size())
        {
            return "the connection of line " + std::to_string(m_connections[operation].line);
        }
        const uint64_t id = m_joins[operation - m_connections.size()];
        return "trigger " + std::to_string(id) + " (line " + std::to_string(m_triggers[id].line) +
               ")";
    });
    for (const uint32_t place : places)
    {
        trace.Job().MakeTransfer(place);
    }
    AddActivators(trace);
    AddTargets(trace);
    return trace.Finish();
}

} // namespace ns3
