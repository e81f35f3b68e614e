// SPDX-License-Identifier: GPL-2.0-only

#include "orn-file-schedule.h"

#include "../base/orn-table-reader.h"
#include "orn-path-search.h"
#include "orn-topology-file.h"

#include "ns3/orn-type-names.h"
#include "ns3/string.h"
#include "ns3/uinteger.h"

#include <algorithm>

namespace ns3
{

NS_OBJECT_ENSURE_REGISTERED(OrnFileSchedule);
static const OrnAlias FILE_SCHEDULE_ALIAS("file:PATH", OrnFileSchedule::GetTypeId());

namespace
{

/// Rows times columns; the semi-paths of a larger schedule would not fit in any case.
constexpr uint64_t MAX_SCHEDULE_FIELDS = 1U << 24;

/// @return why a row is not a matching of so many nodes; empty if it is one
std::string
FindMatchingFault(const std::vector<uint32_t>& peers, size_t nodes)
{
    using std::to_string;
    if (peers.size() != nodes)
    {
        return "it has " + to_string(peers.size()) + " columns";
    }
    std::vector<size_t> senders(nodes, nodes);
    for (size_t node = 0; node < nodes; ++node)
    {
        const uint32_t peer = peers[node];
        if (peer >= nodes)
        {
            return "node " + to_string(node) + " sends to node " + to_string(peer) +
                   ", which does not exist";
        }
        if (peer == node)
        {
            continue;
        }
        if (senders[peer] != nodes)
        {
            return "nodes " + to_string(senders[peer]) + " and " + to_string(node) +
                   " both send to node " + to_string(peer);
        }
        senders[peer] = node;
    }
    return "";
}

} // namespace

TypeId
OrnFileSchedule::GetTypeId()
{
    static TypeId tid =
        TypeId("ns3::OrnFileSchedule")
            .SetParent<OrnSchedule>()
            .SetGroupName("Orn")
            .AddConstructor<OrnFileSchedule>()
            .AddAttribute("File",
                          "A CSV file with one row for each matching, or a topology file.",
                          StringValue(""),
                          MakeStringAccessor(&OrnFileSchedule::m_file),
                          MakeStringChecker());
    return tid;
}

uint32_t
OrnFileSchedule::Load()
{
    if (!m_peers.empty())
    {
        return m_peers[0].size();
    }
    if (m_file.empty())
    {
        throw OrnError("no schedule file is named");
    }
    OrnTableReader table(m_file);
    table.KeepEmptyRows();
    table.SkipTitle();
    if (OrnTopologyFile::IsAhead(table))
    {
        m_topology = std::make_shared<const OrnTopologyFile>(OrnTopologyFile::Read(table));
        m_peers = m_topology->peers;
        return m_peers[0].size();
    }
    const size_t first = table.SkipIndex() ? 1 : 0;
    std::vector<std::vector<uint32_t>> rows;
    std::vector<uint64_t> lines;
    size_t nodes = 0;
    uint64_t widest = 0;
    for (uint64_t fields = 0; table.Next();)
    {
        fields += table.Size();
        if (fields > MAX_SCHEDULE_FIELDS || rows.size() == ORN_MAX_MATCHINGS)
        {
            throw table.Error("the schedule is too large");
        }
        std::vector<uint32_t>& row = rows.emplace_back();
        for (size_t column = first; column < table.Size(); ++column)
        {
            const bool idle =
                table.Empty(column) || table.Text(column) == "-" || table.Text(column) == "-1";
            row.push_back(idle ? row.size() : table.Count(column, ORN_MAX_NODES));
        }
        lines.push_back(table.Line());
        // Every node must send at some time, so columns that are always empty are only padding.
        if (table.FilledSize() > first + nodes)
        {
            nodes = table.FilledSize() - first;
            widest = table.Line();
        }
    }
    if (nodes < 2)
    {
        throw OrnError(table.Name(), ": a schedule needs a row with at least 2 columns");
    }
    for (size_t row = 0; row < rows.size(); ++row)
    {
        rows[row].resize(std::min(rows[row].size(), nodes));
        if (const std::string fault = FindMatchingFault(rows[row], nodes); !fault.empty())
        {
            throw table.ErrorAt(lines[row],
                                "not a matching of the ",
                                nodes,
                                " nodes",
                                rows[row].size() < nodes ? " of line " + std::to_string(widest)
                                                         : "",
                                ": ",
                                fault);
        }
    }
    m_peers = std::move(rows);
    return nodes;
}

void
OrnFileSchedule::SetMatchings(std::vector<std::vector<uint32_t>> matchings)
{
    for (size_t row = 0; row < matchings.size(); ++row)
    {
        const std::string fault = FindMatchingFault(matchings[row], matchings[0].size());
        if (!fault.empty())
        {
            throw OrnError("row ", row, " is not a matching: ", fault);
        }
    }
    m_peers = std::move(matchings);
    m_topology = nullptr;
}

void
OrnFileSchedule::ShareFile(const OrnFileSchedule& loaded)
{
    m_peers = loaded.m_peers;
    m_topology = loaded.m_topology;
}

const OrnTopologyFile&
OrnTopologyFile::Of(const OrnFileSchedule& schedule)
{
    return *schedule.m_topology;
}

std::optional<OrnTopology>
OrnFileSchedule::GetTopology() const
{
    return m_topology ? std::optional(m_topology->topology) : std::nullopt;
}

bool
OrnFileSchedule::HasPaths() const
{
    return m_topology && !m_topology->paths.slices.empty();
}

uint32_t
OrnFileSchedule::GetFileUplinks() const
{
    return m_topology ? m_topology->uplinks : 0;
}

bool
OrnFileSchedule::Reconfigures(OrnMatching matching) const
{
    return !m_topology || m_topology->reconfigures[matching];
}

uint32_t
OrnFileSchedule::DoBuild()
{
    const uint64_t nodes = Load();
    if (nodes != GetNNodes())
    {
        throw OrnError("the schedule is for ", nodes, " nodes, not ", GetNNodes());
    }
    if (m_topology)
    {
        if (GetNUplinks() != 1 && GetNUplinks() != GetFileUplinks())
        {
            throw OrnError("the file's slices are for ",
                           GetFileUplinks(),
                           " uplinks, not ",
                           GetNUplinks());
        }
        SetAttribute("Uplinks", UintegerValue(GetFileUplinks()));
    }
    m_invariant = nodes * nodes * m_peers.size() > OrnPathSearch::MAX_ENTRIES;
    for (const std::vector<uint32_t>& row : m_peers)
    {
        for (uint32_t node = 0; m_invariant && node < nodes; ++node)
        {
            m_invariant = row[node] == (node + row[0]) % nodes;
        }
    }
    return m_peers.size();
}

bool
OrnFileSchedule::IsTranslationInvariant() const
{
    return m_invariant;
}

std::string
OrnFileSchedule::Describe() const
{
    if (m_topology)
    {
        const bool ucmp = m_topology->topology.format == OrnTopology::Format::UCMP;
        return (ucmp ? "UCMP's topology from " : "opera-sim's topology from ") + m_file;
    }
    return std::to_string(m_peers.size()) + " matchings" +
           (m_file.empty() ? "" : " from " + m_file);
}

OrnNodeId
OrnFileSchedule::GetPeer(OrnNodeId node, OrnMatching matching) const
{
    return OrnNodeId(m_peers[matching][node]);
}

} // namespace ns3
