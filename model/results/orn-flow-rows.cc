// SPDX-License-Identifier: GPL-2.0-only

#include "orn-column.h"
#include "orn-csv-line.h"
#include "orn-results-tables.h"

#include <cmath>

namespace ns3
{

namespace
{

/// Unlike an OrnValue, this allocates nothing and keeps all digits of a time.
using FlowField = std::variant<uint64_t, double, OrnCsvTime, const std::string*>;

/// One of a run's flows.
struct FlowRow
{
    const OrnRunRecord& record;
    size_t index;
    const OrnFlow& flow{record.workload.flows[index]};
    const OrnFlowResult& result{record.results[index]};

    const std::string* GetVariant() const
    {
        static const std::string none;
        const bool tcp = flow.transport == OrnTransport::TCP;
        return tcp ? &record.workload.tcpVariants.at(flow.tcp) : &none;
    }

    const std::string* GetWorkloadName() const
    {
        static const std::string none;
        return record.workload.parts.size() > 1 ? &record.workload.parts.at(flow.part) : &none;
    }
};

template <typename Number>
FlowField
FlowFieldOf(Number number)
{
    if constexpr (std::is_signed_v<Number>)
    {
        return OrnCsvTime{number};
    }
    else
    {
        return uint64_t{number};
    }
}

template <typename Owner, typename Number>
using FlowMember = Number Owner::*;

/// The one declaration of a column of flows.csv. A signed member is a time.
struct FlowColumn
{
    FlowColumn(const char* name, const char* unit, std::function<FlowField(const FlowRow&)> get)
        : name(name),
          get(std::move(get))
    {
        OrnUnits().emplace(name, unit);
    }

    template <typename Number>
    FlowColumn(const char* name, const char* unit, FlowMember<OrnFlow, Number> member)
        : FlowColumn(name, unit, [member](const FlowRow& row) {
              return FlowFieldOf(row.flow.*member);
          })
    {
    }

    template <typename Number>
    FlowColumn(const char* name,
               const char* unit,
               OrnMerge how,
               FlowMember<OrnFlowResult, Number> member)
        : FlowColumn(name, unit, [member](const FlowRow& row) {
              return FlowFieldOf(row.result.*member);
          })
    {
        merge = [how, member](std::vector<OrnFlowResult>& results) {
            std::vector<int64_t> counts(results.size());
            std::transform(results.begin(), results.end(), counts.begin(), std::mem_fn(member));
            OrnMergeRanks(how, counts);
            for (size_t i = 0; i < counts.size(); ++i)
            {
                results[i].*member = counts[i];
            }
        };
    }

    const char* name;
    std::function<FlowField(const FlowRow&)> get;
    std::function<void(std::vector<OrnFlowResult>&)> merge; ///< null if all ranks agree
};

// Each result is known to the sender's rank or to the receiver's, and is least elsewhere.
const std::vector<FlowColumn> FLOW_COLUMNS{
    {"id", "", &OrnFlow::id},
    {"src", "", &OrnFlow::src},
    {"dst", "", &OrnFlow::dst},
    {"bytes", "bytes", &OrnFlow::bytes},
    {"start_s",
     "s",
     [](auto& row) {
         return OrnCsvTime{row.flow.startPs == ORN_NOT_STARTED ? -1 : row.flow.startPs};
     }},
    {"fct_s", "s", OrnMerge::MAX, &OrnFlowResult::fctPs},
    {"bytes_delivered", "bytes", OrnMerge::MAX, &OrnFlowResult::bytesDelivered},
    {"transport", "", [](auto& row) { return &row.record.workload.GetTransportName(row.flow); }},
    {"tcp", "", [](auto& row) { return row.GetVariant(); }},
    {"ideal_s", "s", [](auto& row) { return OrnCsvTime{row.record.idealPs[row.index]}; }},
    {"slowdown", "", [](auto& row) { return OrnSlowdownOf(row.record, row.index); }},
    {"retransmissions", "segments", OrnMerge::MAX, &OrnFlowResult::retransmissions},
    {"timeouts", "", OrnMerge::MAX, &OrnFlowResult::timeouts},
    {"reordered", "packets", OrnMerge::MAX, &OrnFlowResult::reordered},
    {"rtt_mean_s", "s", OrnMerge::MAX, &OrnFlowResult::meanRttPs},
    {"measured", "", [](auto& row) { return uint64_t{row.record.measured.Covers(row.flow)}; }},
    {"workload", "", [](auto& row) { return row.GetWorkloadName(); }},
};

/// Gives a field as it reads back from the file.
struct FlowValue
{
    OrnValue operator()(uint64_t count) const
    {
        return count;
    }

    OrnValue operator()(double number) const
    {
        return std::isfinite(number) ? OrnValue(number) : OrnValue();
    }

    OrnValue operator()(OrnCsvTime time) const
    {
        return time.ps >= 0 ? OrnValue(OrnInSeconds(time.ps)) : OrnValue();
    }

    OrnValue operator()(const std::string* name) const
    {
        return name->empty() ? OrnValue() : OrnValue(*name);
    }
};

OrnTable
EmptyFlowTable()
{
    OrnTable table;
    for (const FlowColumn& column : FLOW_COLUMNS)
    {
        table.columns.emplace_back(column.name);
    }
    return table;
}

} // namespace

void
OrnMergeFlowResults(std::vector<OrnFlowResult>& results)
{
    for (const FlowColumn& column : FLOW_COLUMNS)
    {
        if (column.merge && OrnRankCount() > 1)
        {
            column.merge(results);
        }
    }
}

OrnTable
OrnTabulateEachFlow(const OrnRunRecord& record)
{
    OrnTable table = EmptyFlowTable();
    table.rows.resize(record.results.size());
    for (size_t i = 0; i < record.results.size(); ++i)
    {
        for (const FlowColumn& column : FLOW_COLUMNS)
        {
            table.rows[i].push_back(std::visit(FlowValue(), column.get({record, i})));
        }
    }
    return table;
}

void
OrnWriteEachFlow(OrnAtomicFile& file, const OrnRunRecord& record)
{
    file.Write(EmptyFlowTable().ToCsv());
    OrnCsvLine line;
    for (size_t i = 0; i < record.results.size(); ++i)
    {
        const FlowRow row{record, i};
        line.text.clear();
        for (const FlowColumn& column : FLOW_COLUMNS)
        {
            std::visit(line, column.get(row));
            line.text += ',';
        }
        line.text.back() = '\n';
        file.Write(line.text);
    }
}

} // namespace ns3
