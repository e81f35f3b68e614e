// SPDX-License-Identifier: GPL-2.0-only

#include "orn-collectives.h"
#include "orn-job-columns.h"

#include "ns3/orn-units.h"

#include <algorithm>
#include <boost/algorithm/string/join.hpp>

namespace ns3
{

OrnJobColumnReader::OrnJobColumnReader(const OrnTableReader& table,
                                       const OrnFlowLayout& layout,
                                       OrnFlowCollector& flows)
    : m_table(table),
      m_layout(layout),
      m_flows(flows),
      m_compute(table.Column("compute_s")),
      m_stream(table.Column("stream")),
      m_collective(table.Column("collective")),
      m_kind(table.Column("collective_kind")),
      m_bytes(table.Column("collective_bytes")),
      m_name(table.Column("collective_name"))
{
    if (m_collective != OrnTableReader::NO_COLUMN &&
        std::max(m_kind, m_bytes) == OrnTableReader::NO_COLUMN)
    {
        flows.Note("its column collective is ignored without collective_kind and collective_bytes");
        m_collective = OrnTableReader::NO_COLUMN;
    }
}

OrnJobColumnReader::Key
OrnJobColumnReader::ReadKey(std::string_view text, size_t column)
{
    if (!OrnLooksNumeric(text))
    {
        return {true, m_labels.emplace(text, m_labels.size()).first->second};
    }
    try
    {
        return {false, OrnParseCount(text)};
    }
    catch (const OrnError& error)
    {
        throw m_table.FieldError(column, error.what(), "; ids are separated by blanks");
    }
}

std::string
OrnJobColumnReader::Describe(const Key& key) const
{
    constexpr size_t LONGEST = 40;
    for (auto label = m_labels.begin(); key.first && label != m_labels.end(); ++label)
    {
        if (label->second == key.second)
        {
            return "'" + label->first.substr(0, LONGEST) + "'";
        }
    }
    return std::to_string(key.second);
}

void
OrnJobColumnReader::ReadAfter()
{
    const std::string_view list = m_table.Text(m_layout.after);
    if (!list.empty() && m_layout.id == OrnTableReader::NO_COLUMN)
    {
        throw m_table.Error("the column after names flows by their ids, but there is no column id");
    }
    constexpr std::string_view BETWEEN = " \t;";
    for (size_t at = list.find_first_not_of(BETWEEN); at < list.size();)
    {
        const size_t end = list.find_first_of(BETWEEN, at);
        std::string_view id = list.substr(at, end - at);
        at = list.find_first_not_of(BETWEEN, end);
        uint32_t until = OrnWait::END;
        const size_t colon = id.rfind(':');
        const std::string_view when = colon == std::string_view::npos ? "" : id.substr(colon + 1);
        if (when == "start" || OrnLooksNumeric(when))
        {
            const uint64_t count = when == "start" ? 1 : ReadKey(when, m_layout.after).second;
            if (count == 0 || count > ORN_MAX_WAITS)
            {
                throw m_table.FieldError(m_layout.after, "a count is from 1 to ", ORN_MAX_WAITS);
            }
            until = when == "start" ? OrnWait::START : count;
            id = id.substr(0, colon);
        }
        if (m_references.size() == ORN_MAX_WAITS)
        {
            throw m_table.Error("is past the limit of ", ORN_MAX_WAITS, " dependencies");
        }
        m_references.push_back({ReadKey(id, m_layout.after), uint32_t(m_rows.size()), until});
    }
}

/// @return the number of the row's collective
uint32_t
OrnJobColumnReader::ReadCollective()
{
    if (m_table.Empty(m_collective))
    {
        return ORN_NONE;
    }
    const std::vector<std::string>& kinds = OrnCollectiveKinds();
    const auto kind = std::find(kinds.begin(), kinds.end(), m_table.Text(m_kind));
    if (kind == kinds.end())
    {
        throw m_table.FieldError(m_kind,
                                 m_table.Quote(m_kind),
                                 " is none of ",
                                 boost::join(kinds, ", "));
    }
    const OrnCollective own{static_cast<OrnCollective::Kind>(kind - kinds.begin()),
                            {},
                            m_table.Bytes(m_bytes),
                            std::string(m_table.Text(m_name))};
    const auto number = static_cast<uint32_t>(m_table.Count(m_collective, ORN_NONE - 1));
    const OrnCollective& known = m_collectives.try_emplace(number, own).first->second;
    if (known.kind != own.kind || known.bytes != own.bytes || known.name != own.name)
    {
        throw m_table.Error("collective ", number, " has another kind, size or name further up");
    }
    return number;
}

void
OrnJobColumnReader::ReadRow(OrnOperation operation)
{
    if (m_rows.size() == ORN_MAX_OPERATIONS)
    {
        throw m_table.Error("is past the limit of ", ORN_MAX_OPERATIONS, " operations");
    }
    const std::string_view id = m_table.Text(m_layout.id);
    const Key key =
        OrnLooksNumeric(id) ? Key(false, m_table.Count(m_layout.id)) : ReadKey(id, m_layout.id);
    operation.collective = ReadCollective();
    ReadAfter();
    m_rows.push_back({operation, key, m_table.Line()});
}

bool
OrnJobColumnReader::ReadComputation(int64_t startPs)
{
    if (m_table.Empty(m_compute))
    {
        return false;
    }
    OrnOperation operation;
    operation.computePs = m_table.Picoseconds(m_compute, ORN_PS_PER_SECOND);
    if (!m_table.Empty(m_layout.bytes) && m_table.Bytes(m_layout.bytes, m_layout.sizeUnit) != 0)
    {
        if (operation.computePs == 0)
        {
            return false;
        }
        throw m_table.Error("has both bytes and compute_s; a computation takes a row of its own");
    }
    operation.delayPs = startPs;
    operation.host = m_flows.Host(m_table.Count(m_layout.src));
    operation.stream = m_table.Empty(m_stream) ? ORN_NONE : m_table.Count(m_stream, ORN_NONE - 1);
    operation.part = m_layout.part == OrnTableReader::NO_COLUMN ? 0 : m_flows.Part(m_layout.part);
    operation.kind = operation.computePs == 0 && operation.stream == ORN_NONE
                         ? OrnOperation::Kind::JOIN
                         : OrnOperation::Kind::COMPUTATION;
    ReadRow(operation);
    return true;
}

void
OrnJobColumnReader::ReadFlow(OrnFlow& flow)
{
    OrnOperation operation;
    operation.delayPs = flow.startPs;
    operation.host = flow.src;
    operation.part = flow.part;
    operation.kind = OrnOperation::Kind::TRANSFER;
    // Until Finish(), this is the flow's row.
    flow.operation = m_rows.size();
    ReadRow(operation);
}

/// @return the waits, between rows
std::vector<OrnWait>
OrnJobColumnReader::ResolveWaits() const
{
    std::vector<std::pair<Key, uint32_t>> ids(m_references.empty() ? 0 : m_rows.size());
    for (uint32_t row = 0; row < ids.size(); ++row)
    {
        ids[row] = {m_rows[row].key, row};
    }
    std::sort(ids.begin(), ids.end());
    std::vector<OrnWait> waits;
    waits.reserve(m_references.size());
    for (const Reference& reference : m_references)
    {
        const uint64_t line = m_rows[reference.row].line;
        const auto found = std::lower_bound(ids.begin(), ids.end(), std::pair(reference.key, 0U));
        if (found == ids.end() || found->first != reference.key)
        {
            throw m_table.ErrorAt(line, "after: no row has the id ", Describe(reference.key));
        }
        if (found + 1 != ids.end() && found[1].first == reference.key)
        {
            throw m_table.ErrorAt(line,
                                  "after: lines ",
                                  m_rows[found[0].second].line,
                                  " and ",
                                  m_rows[found[1].second].line,
                                  " both have the id ",
                                  Describe(reference.key));
        }
        waits.push_back({reference.row, found->second, reference.until});
    }
    return waits;
}

/// Give the rows their ids. @return those that belong to the job, in the order of their ids
std::vector<uint32_t>
OrnJobColumnReader::ChooseRows(const OrnWorkload& workload, const std::vector<OrnWait>& waits)
{
    std::vector<bool> inJob(workload.parts.size());
    for (const OrnWait& wait : waits)
    {
        inJob[m_rows[wait.operation].operation.part] = true;
        inJob[m_rows[wait.other].operation.part] = true;
    }
    uint64_t next = 0;
    for (const OrnFlow& flow : workload.flows)
    {
        next = std::max(next, flow.id + 1);
    }
    for (Row& row : m_rows)
    {
        row.operation.id = row.flow != ORN_NONE ? workload.flows[row.flow].id
                           : m_labels.empty()   ? row.key.second
                                                : next++;
        if (row.flow == ORN_NONE || row.operation.collective != ORN_NONE)
        {
            inJob[row.operation.part] = true;
        }
    }
    std::vector<uint32_t> chosen;
    for (uint32_t row = 0; row < m_rows.size(); ++row)
    {
        if (inJob[m_rows[row].operation.part])
        {
            chosen.push_back(row);
        }
    }
    std::stable_sort(chosen.begin(), chosen.end(), [this](uint32_t a, uint32_t b) {
        return m_rows[a].operation.id < m_rows[b].operation.id;
    });
    return chosen;
}

/// Number the collectives from 0, and give each the hosts of its transfers.
void
OrnJobColumnReader::AddCollectives(OrnWorkload& workload)
{
    std::map<uint32_t, uint32_t> places;
    for (auto& [number, collective] : m_collectives)
    {
        places[number] = workload.collectives.size();
        workload.collectives.push_back(std::move(collective));
    }
    for (OrnOperation& operation : workload.operations)
    {
        operation.collective =
            operation.collective == ORN_NONE ? ORN_NONE : places[operation.collective];
    }
    for (const OrnFlow& flow : workload.flows)
    {
        if (flow.operation != ORN_NONE &&
            workload.operations[flow.operation].collective != ORN_NONE)
        {
            auto& hosts =
                workload.collectives[workload.operations[flow.operation].collective].hosts;
            hosts.insert(hosts.end(), {flow.src, flow.dst});
        }
    }
    for (OrnCollective& collective : workload.collectives)
    {
        std::vector<uint32_t>& hosts = collective.hosts;
        std::sort(hosts.begin(), hosts.end());
        hosts.erase(std::unique(hosts.begin(), hosts.end()), hosts.end());
        hosts.shrink_to_fit();
    }
}

void
OrnJobColumnReader::Finish(OrnWorkload& workload)
{
    std::vector<OrnFlow>& flows = workload.flows;
    for (uint32_t flow = 0; flow < flows.size(); ++flow)
    {
        m_rows[flows[flow].operation].flow = flow;
    }
    workload.waits = ResolveWaits();
    m_references = std::vector<Reference>();
    const std::vector<uint32_t> chosen = ChooseRows(workload, workload.waits);
    workload.operations.reserve(chosen.size());
    for (const uint32_t row : chosen)
    {
        m_rows[row].index = workload.operations.size();
        workload.operations.push_back(m_rows[row].operation);
    }
    for (OrnWait& wait : workload.waits)
    {
        wait = {m_rows[wait.operation].index, m_rows[wait.other].index, wait.until};
    }
    for (OrnFlow& flow : flows)
    {
        flow.operation = m_rows[flow.operation].index;
        flow.startPs = flow.operation == ORN_NONE ? flow.startPs : 0;
    }
    std::stable_sort(flows.begin(), flows.end(), [](const OrnFlow& a, const OrnFlow& b) {
        return std::tie(a.startPs, a.id) < std::tie(b.startPs, b.id);
    });
    AddCollectives(workload);
    try
    {
        workload.CheckJob([&](uint32_t operation) {
            const Row& row = m_rows[chosen[operation]];
            return (row.flow == ORN_NONE ? "row " : "flow ") + Describe(row.key) + " (line " +
                   std::to_string(row.line) + ")";
        });
    }
    catch (const OrnError& error)
    {
        throw OrnError(m_table.Name(), ": ", error.what());
    }
}

} // namespace ns3
