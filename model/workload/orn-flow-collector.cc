// SPDX-License-Identifier: GPL-2.0-only

#include "orn-flow-collector.h"

#include "ns3/orn-types.h"

#include <algorithm>
#include <boost/algorithm/string/case_conv.hpp>
#include <boost/algorithm/string/predicate.hpp>
#include <tuple>

namespace ns3
{

OrnFlowCollector::OrnFlowCollector(const OrnTableReader& table,
                                   std::string format,
                                   int64_t timeUnitPs,
                                   std::function<void(const std::string&)> checkTransport)
    : m_table(table),
      m_checkTransport(std::move(checkTransport))
{
    m_file.format = std::move(format);
    m_file.timeUnitPs = timeUnitPs;
}

uint32_t
OrnFlowCollector::Host(uint64_t number)
{
    if (number >= ORN_MAX_NODES)
    {
        throw m_table.Error("host ", number, " is past the limit of ", ORN_MAX_NODES, " nodes");
    }
    const auto host = static_cast<uint32_t>(number);
    if (host > m_file.highestHost || m_file.highestHostLine == 0)
    {
        m_file.highestHost = host;
        m_file.highestHostLine = m_table.Line();
    }
    return host;
}

uint8_t
OrnFlowCollector::AddName(std::vector<std::string>& names,
                          std::string name,
                          size_t column,
                          const char* kind,
                          const char* examples) const
{
    const auto index = std::find(names.begin(), names.end(), name) - names.begin();
    if (index < static_cast<std::ptrdiff_t>(names.size()))
    {
        return static_cast<uint8_t>(index);
    }
    // The name is written into CSV files, pages and plots as it is.
    constexpr size_t LONGEST_NAME = 64;
    const std::string lower = boost::to_lower_copy(name);
    if (name.size() > LONGEST_NAME || lower[0] < 'a' ||
        lower.find_first_not_of("abcdefghijklmnopqrstuvwxyz0123456789_-:") != std::string::npos)
    {
        throw m_table.FieldError(column,
                                 m_table.Quote(column),
                                 " is not the name of a ",
                                 kind,
                                 ", such as ",
                                 examples);
    }
    if (index > UINT8_MAX)
    {
        throw m_table.FieldError(column, "is past the limit of ", UINT8_MAX, " ", kind, "s");
    }
    names.push_back(std::move(name));
    return static_cast<uint8_t>(index);
}

uint8_t
OrnFlowCollector::TcpVariant(size_t column)
{
    return AddName(m_file.workload.tcpVariants,
                   boost::to_lower_copy(std::string(m_table.Text(column))),
                   column,
                   "TCP variant",
                   "cubic or dctcp");
}

OrnTransport
OrnFlowCollector::Transport(size_t column)
{
    std::vector<std::string>& names = m_file.workload.transports;
    for (uint8_t index = 0; index <= static_cast<uint8_t>(OrnTransport::CELL); ++index)
    {
        if (boost::iequals(names[index], m_table.Text(column)))
        {
            return static_cast<OrnTransport>(index);
        }
    }
    const size_t known = names.size();
    const uint8_t index =
        AddName(names, std::string(m_table.Text(column)), column, "transport", "tcp, udp or cell");
    try
    {
        if (index == known && m_checkTransport)
        {
            m_checkTransport(names.back());
        }
    }
    catch (const OrnError& error)
    {
        throw m_table.FieldError(column, m_table.Quote(column), " ", error.what());
    }
    return static_cast<OrnTransport>(index);
}

uint16_t
OrnFlowCollector::Part(size_t column)
{
    const std::string_view name = m_table.Text(column);
    if (const auto known = m_parts.find(name); known != m_parts.end())
    {
        return known->second;
    }
    if (m_parts.size() == UINT16_MAX)
    {
        throw m_table.FieldError(column, "is past the limit of ", UINT16_MAX, " workloads");
    }
    m_file.workload.parts.resize(m_parts.size());
    m_file.workload.parts.emplace_back(name);
    return m_parts.emplace(name, m_parts.size()).first->second;
}

void
OrnFlowCollector::Add(const OrnFlow& flow, bool numbered)
{
    if (Size() == ORN_MAX_FLOWS)
    {
        throw m_table.Error("is past the limit of ", ORN_MAX_FLOWS, " flows");
    }
    if (flow.bytes > UINT64_MAX - m_bytes)
    {
        throw m_table.Error("the flows add up to more than the limit of ", UINT64_MAX, " bytes");
    }
    m_bytes += flow.bytes;
    m_numbered = m_numbered && numbered;
    m_file.workload.flows.push_back(flow);
}

uint64_t
OrnFlowCollector::Size() const
{
    return m_file.workload.flows.size();
}

void
OrnFlowCollector::Note(std::string note)
{
    if (!note.empty())
    {
        m_file.notes.push_back(std::move(note));
    }
}

OrnFlowFile
OrnFlowCollector::Finish()
{
    OrnWorkload& workload = m_file.workload;
    std::vector<OrnFlow>& flows = workload.flows;
    if (flows.empty())
    {
        throw m_table.Error("the file has no flows");
    }
    // Every field breaks ties, so that the order of the rows cannot change a run. Transports past
    // the built-in ones are numbered as they come, and so go by their names.
    const auto key = [&](const OrnFlow& flow) {
        return std::make_tuple(flow.startPs,
                               m_numbered ? flow.id : 0,
                               flow.src,
                               flow.dst,
                               flow.bytes,
                               flow.transport > OrnTransport::CELL,
                               flow.transport > OrnTransport::CELL ? OrnTransport::DEFAULT
                                                                   : flow.transport,
                               std::string_view(workload.GetTransportName(flow)),
                               std::string_view(workload.tcpVariants[flow.tcp]),
                               std::string_view(workload.parts[flow.part]));
    };
    const auto earlier = [&](const OrnFlow& a, const OrnFlow& b) {
        return a.startPs != b.startPs ? a.startPs < b.startPs : key(a) < key(b);
    };
    if (!std::is_sorted(flows.begin(), flows.end(), earlier))
    {
        std::sort(flows.begin(), flows.end(), earlier);
    }
    uint64_t idle = 0;
    for (size_t i = 0; i < flows.size(); ++i)
    {
        flows[i].id = m_numbered ? flows[i].id : i;
        idle += flows[i].bytes == 0 || flows[i].src == flows[i].dst ? 1 : 0;
    }
    if (idle > 0)
    {
        Note("flows of no bytes or to their own source end as they start: " + std::to_string(idle) +
             " here");
    }
    workload.hosts = m_file.highestHost + 1;
    return std::move(m_file);
}

} // namespace ns3
