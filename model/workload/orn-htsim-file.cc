// SPDX-License-Identifier: GPL-2.0-only

#include "orn-htsim-file.h"

#include "orn-flow-collector.h"
#include "orn-htsim-triggers.h"

#include "ns3/orn-types.h"
#include "ns3/orn-units.h"

#include <algorithm>
#include <optional>

namespace ns3
{

namespace
{

bool
IsConnection(std::string_view field)
{
    const size_t arrow = field.find("->");
    return arrow != std::string_view::npos && OrnLooksNumeric(field.substr(0, arrow));
}

class HtsimReader
{
  public:
    HtsimReader(OrnTableReader& table, const OrnFlowFileOptions& options)
        : m_table(table),
          m_options(options),
          m_unitPs(options.timeUnitPs != 0 ? options.timeUnitPs : 1),
          m_flows(table, "htsim", m_unitPs),
          m_triggers(table)
    {
    }

    OrnFlowFile Read()
    {
        while (m_table.Next())
        {
            m_table.DropEmptyFields();
            if (IsConnection(m_table.Text(0)))
            {
                ReadConnection();
            }
            else if (OrnColumnKey(m_table.Text(0)) == "trigger")
            {
                m_triggers.ReadTrigger();
            }
            else
            {
                ReadDeclaration();
            }
        }
        if (m_count && *m_count != m_flows.Size())
        {
            throw m_table.ErrorAt(m_countLine,
                                  "declares ",
                                  *m_count,
                                  " connections, but the file has ",
                                  m_flows.Size());
        }
        if (m_triggerCount && *m_triggerCount != m_triggers.Size())
        {
            throw m_table.ErrorAt(m_triggerCountLine,
                                  "declares ",
                                  *m_triggerCount,
                                  " triggers, but the file has ",
                                  m_triggers.Size());
        }
        if (m_messages)
        {
            m_flows.Note("msg is ignored: each message is a flow, and all are numbered afresh");
        }
        OrnFlowFile file = m_flows.Finish();
        if (m_options.timeUnitPs == 0 && file.workload.flows.back().startPs > 0)
        {
            file.notes.emplace_back("htsim's NDP reads start as picoseconds, but htsim's "
                                    "generators write microseconds, as uet-htsim's UEC, EQDS and "
                                    "RoCE read them; for those give --flow-time-unit=us");
        }
        file.workload.hosts = std::max(file.workload.hosts, m_nodes.value_or(0));
        return m_triggers.MakeJob(std::move(file));
    }

  private:
    void ReadDeclaration()
    {
        const std::string word = OrnColumnKey(m_table.Text(0));
        const bool declares = m_flows.Size() == 0 && m_table.Size() == 2;
        if (declares && word == "nodes")
        {
            m_nodes = static_cast<uint32_t>(m_table.Count(1, ORN_MAX_NODES));
        }
        else if (declares && word == "connections")
        {
            m_count = m_table.Count(1, ORN_MAX_FLOWS);
            m_countLine = m_table.Line();
        }
        else if (declares && word == "triggers")
        {
            m_triggerCount = m_table.Count(1, ORN_MAX_OPERATIONS);
            m_triggerCountLine = m_table.Line();
        }
        else if (declares && word == "failures")
        {
            if (m_table.Count(1) > 0)
            {
                throw m_table.Error("htsim's failures are not supported");
            }
        }
        // Anything else is a title if it comes first.
        else if (m_nodes || m_count || m_flows.Size() > 0)
        {
            throw m_table.Error(m_table.Quote(0),
                                " does not begin a connection such as '0->1 start 0 size 1000'");
        }
    }

    uint32_t ReadHost(std::string_view text)
    {
        uint64_t host = 0;
        try
        {
            host = OrnParseCount(OrnPlainNumber(text, m_table.Dialect(), true));
        }
        catch (const OrnError& error)
        {
            throw m_table.FieldError(0, error.what());
        }
        if (m_nodes && host >= *m_nodes)
        {
            throw m_table.Error("node ", host, " is not among the ", *m_nodes, " declared");
        }
        return m_flows.Host(host);
    }

    void ReadConnection()
    {
        const std::string_view ends = m_table.Text(0);
        OrnFlow flow;
        flow.src = ReadHost(ends.substr(0, ends.find("->")));
        flow.dst = ReadHost(ends.substr(ends.find("->") + 2));
        flow.startPs = -1;
        OrnHtsimTriggers::Connection triggers;
        triggers.line = m_table.Line();
        bool numbered = false;
        for (size_t i = 1; i < m_table.Size(); i += 2)
        {
            const std::string key = OrnColumnKey(m_table.Text(i));
            if (key == "id")
            {
                flow.id = m_table.Count(i + 1);
                numbered = true;
            }
            else if (key == "start")
            {
                flow.startPs = m_table.Picoseconds(i + 1, m_unitPs);
            }
            else if (key == "size")
            {
                flow.bytes = m_table.Bytes(i + 1);
            }
            else if (key == "trigger")
            {
                triggers.start = m_table.Count(i + 1);
            }
            else if (key == "senddonetrigger" || key == "recvdonetrigger")
            {
                (key[0] == 's' ? triggers.sendDone : triggers.recvDone) = m_table.Count(i + 1);
            }
            else if (key == "msg")
            {
                m_messages = true;
                // Its number is optional.
                i -= OrnLooksNumeric(m_table.Text(i + 1)) ? 0 : 1;
            }
            else if (key != "prio")
            {
                throw m_table.Error(m_table.Quote(i),
                                    " is not supported; a connection has id, start, size, trigger, "
                                    "send_done_trigger, recv_done_trigger, msg and prio");
            }
        }
        if ((flow.startPs < 0) == (triggers.start == 0))
        {
            throw m_table.Error(flow.startPs < 0 ? "the connection has no start and no trigger"
                                                 : "the connection has both a start and a trigger");
        }
        flow.startPs = std::max<int64_t>(flow.startPs, 0);
        flow.operation = m_triggers.Add(triggers);
        flow.bytes = flow.bytes == 0 ? m_options.endlessBytes : flow.bytes;
        if (flow.bytes == 0)
        {
            throw m_table.Error("in htsim a flow of size 0, or of none, never ends; give such "
                                "flows a size with --size");
        }
        m_flows.Add(flow, numbered && !m_messages);
    }

    OrnTableReader& m_table;
    const OrnFlowFileOptions& m_options;
    int64_t m_unitPs;
    OrnFlowCollector m_flows;
    OrnHtsimTriggers m_triggers;
    std::optional<uint32_t> m_nodes;
    std::optional<uint64_t> m_count;
    uint64_t m_countLine{0};
    std::optional<uint64_t> m_triggerCount;
    uint64_t m_triggerCountLine{0};
    bool m_messages{false}; ///< some connections are messages, which share their ids
};

} // namespace

bool
OrnIsHtsimFile(const OrnTableReader& table)
{
    bool declaresNodes = false;
    for (const auto& row : table.Peek())
    {
        const std::string word = OrnColumnKey(row[0]);
        if ((IsConnection(row[0]) && row.size() > 1) || (declaresNodes && word == "connections"))
        {
            return true;
        }
        declaresNodes = word == "nodes";
    }
    return false;
}

OrnFlowFile
OrnReadHtsimFile(OrnTableReader& table, const OrnFlowFileOptions& options)
{
    return HtsimReader(table, options).Read();
}

} // namespace ns3
