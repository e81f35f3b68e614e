// SPDX-License-Identifier: GPL-2.0-only

#include "orn-table-routing.h"

#include "../base/orn-table-reader.h"
#include "orn-path-check.h"

#include "ns3/orn-type-names.h"
#include "ns3/orn-units.h"
#include "ns3/string.h"

#include <algorithm>
#include <numeric>
#include <sstream>

namespace ns3
{

NS_OBJECT_ENSURE_REGISTERED(OrnTableRouting);
static const OrnAlias TABLE_ROUTING_ALIAS("file:PATH", OrnTableRouting::GetTypeId());

namespace
{

constexpr uint64_t MAX_ROUTING_ROWS = 1U << 21;
constexpr uint64_t MAX_ROUTING_WEIGHT = 1ULL << 40;
constexpr uint64_t MAX_ROUTING_STEP = 1U << 24;

} // namespace

TypeId
OrnTableRouting::GetTypeId()
{
    static TypeId tid = TypeId("ns3::OrnTableRouting")
                            .SetParent<OrnRouting>()
                            .SetGroupName("Orn")
                            .AddConstructor<OrnTableRouting>()
                            .AddAttribute("File",
                                          "A CSV file with one row for each path.",
                                          StringValue(""),
                                          MakeStringAccessor(&OrnTableRouting::m_file),
                                          MakeStringChecker());
    return tid;
}

void
OrnTableRouting::SetRows(std::vector<Row> rows)
{
    m_rows = std::move(rows);
}

void
OrnTableRouting::Check(const Row& row) const
{
    const OrnSchedule& schedule = GetSchedule();
    if (std::max(row.src, row.dst) >= schedule.GetNNodes() || row.slot >= m_period)
    {
        throw OrnError("the schedule has nodes 0 to ",
                       schedule.GetNNodes() - 1,
                       " and slots 0 to ",
                       m_period - 1);
    }
    if (row.weight == 0 || row.weight > MAX_ROUTING_WEIGHT || row.path.size() > ORN_MAX_HOPS)
    {
        throw OrnError("a path has a weight from 1 to 2^40 and at most ", ORN_MAX_HOPS, " hops");
    }
    OrnFollowPath(schedule,
                  row.src,
                  row.dst,
                  schedule.GetStep(row.slot),
                  row.path,
                  [](OrnNodeId, OrnStep) {});
}

void
OrnTableRouting::Read()
{
    if (m_file.empty())
    {
        throw OrnError("no routing file is named");
    }
    OrnTableReader table(m_file);
    table.ReadHeader({"src", "dst", "slot", "weight", "steps"});
    const size_t src = table.Column("src");
    const size_t dst = table.Column("dst");
    const size_t slot = table.Column("slot");
    const size_t weight = table.Column("weight");
    const size_t steps = table.Column("steps");
    std::vector<Row> rows;
    while (table.Next())
    {
        if (rows.size() == MAX_ROUTING_ROWS)
        {
            throw table.Error("a routing has at most ", MAX_ROUTING_ROWS, " paths");
        }
        Row row{OrnNodeId(table.Count(src, ORN_MAX_NODES)),
                OrnNodeId(table.Count(dst, ORN_MAX_NODES)),
                OrnSlot(table.Count(slot)),
                table.Count(weight),
                {}};
        try
        {
            std::istringstream words{std::string(table.Text(steps))};
            for (std::string word; words >> word;)
            {
                const uint64_t step = OrnParseCount(word);
                if (step > MAX_ROUTING_STEP)
                {
                    throw OrnError("a step is at most ", MAX_ROUTING_STEP);
                }
                row.path.emplace_back(GetSchedule().GetStep(row.slot) + step);
            }
            Check(row);
        }
        catch (const OrnError& error)
        {
            throw table.Error(error.what());
        }
        rows.push_back(std::move(row));
    }
    m_rows = std::move(rows);
}

void
OrnTableRouting::DoBuild()
{
    const uint64_t nodes = GetSchedule().GetNNodes();
    m_period = GetSchedule().GetPeriod();
    if (nodes * nodes > MAX_ROUTING_ROWS / m_period)
    {
        throw OrnError("this schedule needs more paths than the limit of ", MAX_ROUTING_ROWS);
    }
    if (m_rows.empty())
    {
        Read();
    }
    m_firsts.assign(nodes * nodes * m_period + 1, 0);
    for (const Row& row : m_rows)
    {
        Check(row);
        ++m_firsts[GetKey(row.src, row.dst, row.slot) + 1];
    }
    for (size_t key = 0; key + 1 < m_firsts.size(); ++key)
    {
        if (m_firsts[key + 1] != 0)
        {
            continue;
        }
        const OrnNodeId src(key / m_period / nodes);
        const OrnNodeId dst(key / m_period % nodes);
        const OrnSlot slot(key % m_period);
        if (src != dst)
        {
            throw OrnInvalidPath(src, dst, slot, "is missing");
        }
        m_rows.push_back({src, dst, slot, 1, {}});
        m_firsts[key + 1] = 1;
    }
    std::partial_sum(m_firsts.begin(), m_firsts.end(), m_firsts.begin());
    std::stable_sort(m_rows.begin(), m_rows.end(), [this](const Row& a, const Row& b) {
        return GetKey(a.src, a.dst, a.slot) < GetKey(b.src, b.dst, b.slot);
    });
}

std::string
OrnTableRouting::ToCsv() const
{
    std::ostringstream text;
    text << "src,dst,slot,weight,steps\n";
    for (const Row& row : m_rows)
    {
        text << row.src << ',' << row.dst << ',' << row.slot << ',' << row.weight << ',';
        for (size_t hop = 0; hop < row.path.size(); ++hop)
        {
            text << (hop == 0 ? "" : " ") << row.path[hop] - GetSchedule().GetStep(row.slot);
        }
        text << '\n';
    }
    return text.str();
}

size_t
OrnTableRouting::GetKey(OrnNodeId src, OrnNodeId dst, OrnSlot start) const
{
    return (size_t{src} * GetSchedule().GetNNodes() + dst) * m_period + start % m_period;
}

uint32_t
OrnTableRouting::CountPaths(OrnNodeId src, OrnNodeId dst, OrnSlot start) const
{
    const size_t key = GetKey(src, dst, start);
    return m_firsts[key + 1] - m_firsts[key];
}

OrnPath
OrnTableRouting::GetPath(OrnNodeId src, OrnNodeId dst, OrnSlot start, uint32_t choice) const
{
    const Row& row = m_rows[m_firsts[GetKey(src, dst, start)] + choice];
    const OrnStep shift = GetSchedule().GetStep(OrnSlot(start - row.slot));
    OrnPath path;
    for (const OrnStep step : row.path)
    {
        path.emplace_back(step + shift);
    }
    return path;
}

bool
OrnTableRouting::IsUniform() const
{
    return false;
}

uint64_t
OrnTableRouting::GetWeight(OrnNodeId src, OrnNodeId dst, OrnSlot start, uint32_t choice) const
{
    return m_rows[m_firsts[GetKey(src, dst, start)] + choice].weight;
}

} // namespace ns3
