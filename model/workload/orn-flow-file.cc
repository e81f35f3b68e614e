// SPDX-License-Identifier: GPL-2.0-only

#include "orn-flow-file.h"

#include "../base/orn-table-syntax.h"
#include "orn-chakra-file.h"
#include "orn-chakra-nodes.h"
#include "orn-chakra-paths.h"
#include "orn-flow-collector.h"
#include "orn-flow-layout.h"
#include "orn-flow-totals.h"
#include "orn-goal-file.h"
#include "orn-htsim-file.h"
#include "orn-job-columns.h"

#include "ns3/orn-units.h"

#include <algorithm>
#include <array>
#include <cerrno>
#include <cmath>
#include <cstring>
#include <filesystem>
#include <iostream>

namespace ns3
{

namespace
{

void
ReadTransport(const OrnTableReader& table,
              const OrnFlowLayout& layout,
              OrnFlowCollector& flows,
              OrnFlow& flow)
{
    flow.transport = flows.Transport(layout.transport);
    if (table.Empty(layout.tcp))
    {
        return;
    }
    if (flow.transport != OrnTransport::DEFAULT && flow.transport != OrnTransport::TCP)
    {
        throw table.FieldError(layout.tcp,
                               "must be empty for a ",
                               table.Text(layout.transport),
                               " flow");
    }
    flow.transport = OrnTransport::TCP;
    flow.tcp = flows.TcpVariant(layout.tcp);
}

int64_t
ReadStart(const OrnTableReader& table, const OrnFlowLayout& layout)
{
    if (layout.after != OrnTableReader::NO_COLUMN && table.Empty(layout.start))
    {
        return 0;
    }
    if (layout.unitGuessed && OrnLooksNumeric(table.Text(layout.start)))
    {
        const double start = table.Number(layout.start);
        const bool whole = start == std::floor(start);
        if (layout.timeUnitPs == ORN_PS_PER_SECOND ? whole && start >= ORN_IMPLAUSIBLE_SECONDS
                                                   : !whole)
        {
            throw table.FieldError(
                layout.start,
                table.Quote(layout.start),
                " does not suit format ",
                layout.format,
                ", which the first rows suggest; give --flow-format or --flow-time-unit");
        }
    }
    if (layout.timeUnitPs != 0)
    {
        return table.Picoseconds(layout.start, layout.timeUnitPs);
    }
    // Zero, and a time that carries its unit, read the same in any unit.
    if (OrnLooksNumeric(table.Text(layout.start)) && table.Number(layout.start) != 0)
    {
        throw table.FieldError(layout.start,
                               "has no unit; call it start_s or start_ns, or give "
                               "--flow-time-unit");
    }
    return table.Picoseconds(layout.start, ORN_PS_PER_SECOND);
}

OrnFlow
ReadFlowRow(OrnTableReader& table,
            const OrnFlowLayout& layout,
            OrnFlowCollector& flows,
            OrnJobColumnReader* job = nullptr)
{
    if (layout.end != OrnTableReader::NO_COLUMN && table.Dialect().delimiter == '\t')
    {
        table.DropEmptyFields();
    }
    if (!table.Empty(layout.end) && OrnLooksNumeric(table.Text(layout.end)))
    {
        throw table.Error("has more than the ", layout.end, " numbers of the other rows");
    }
    OrnFlow flow;
    // Under a header, an id column may hold labels; the flows are then numbered afresh.
    const bool numbered = layout.id != OrnTableReader::NO_COLUMN &&
                          (layout.format != "csv" || OrnLooksNumeric(table.Text(layout.id)));
    flow.id = numbered ? table.Count(layout.id) : 0;
    flow.src = flows.Host(table.Count(layout.src));
    flow.dst = flows.Host(table.Count(layout.dst));
    flow.bytes = table.Bytes(layout.bytes, layout.sizeUnit);
    flow.startPs = ReadStart(table, layout);
    if (layout.part != OrnTableReader::NO_COLUMN)
    {
        flow.part = flows.Part(layout.part);
    }
    if (!table.Empty(layout.transport) || !table.Empty(layout.tcp))
    {
        ReadTransport(table, layout, flows, flow);
    }
    if (job != nullptr)
    {
        job->ReadFlow(flow);
    }
    flows.Add(flow, numbered);
    return flow;
}

void
ReadCountedRows(OrnTableReader& table,
                const OrnFlowLayout& layout,
                uint64_t count,
                OrnFlowCollector& flows)
{
    while (flows.Size() < count)
    {
        const bool more = table.Next();
        if (!more || (!OrnLooksNumeric(table.Text(0)) && !OrnLooksNumeric(table.Text(1))))
        {
            throw table.ErrorAt(layout.countLine,
                                "the count is ",
                                count,
                                ", but the flows end after ",
                                flows.Size(),
                                more ? ", at line " + std::to_string(table.Line()) : "");
        }
        ReadFlowRow(table, layout, flows);
    }
    if (count > 0 && table.Next() && OrnLooksNumeric(table.Text(0)))
    {
        flows.Note("its count is " + std::to_string(count) + ", so the rows from line " +
                   std::to_string(table.Line()) + " on are left unread, as HPCC leaves them");
    }
}

void
ReadAllRows(OrnTableReader& table, const OrnFlowLayout& layout, OrnFlowCollector& flows)
{
    OrnFlowTotals totals(table, layout);
    while (table.Next())
    {
        if (!totals.Skips())
        {
            totals.Add(ReadFlowRow(table, layout, flows));
        }
    }
    flows.Note(totals.Note());
}

OrnFlowFile
ReadJobRows(OrnTableReader& table, const OrnFlowLayout& layout, OrnFlowCollector& flows)
{
    OrnFlowTotals totals(table, layout);
    OrnJobColumnReader job(table, layout, flows);
    while (table.Next())
    {
        if (!totals.Skips() && !job.ReadComputation(ReadStart(table, layout)))
        {
            totals.Add(ReadFlowRow(table, layout, flows, &job));
        }
    }
    flows.Note(totals.Note());
    flows.Note(layout.note);
    OrnFlowFile file = flows.Finish();
    job.Finish(file.workload);
    return file;
}

OrnFlowFile
ReadFlowTable(OrnTableReader& table, const OrnFlowFileOptions& options)
{
    if (options.format == "htsim" || (options.format == "auto" && OrnIsHtsimFile(table)))
    {
        return OrnReadHtsimFile(table, options);
    }
    const OrnFlowLayout layout = OrnReadFlowLayout(table, options);
    OrnFlowCollector flows(table,
                           layout.format,
                           layout.timeUnitPs != 0 ? layout.timeUnitPs : ORN_PS_PER_SECOND,
                           options.checkTransport);
    if (layout.after != OrnTableReader::NO_COLUMN)
    {
        return ReadJobRows(table, layout, flows);
    }
    if (layout.count)
    {
        ReadCountedRows(table, layout, *layout.count, flows);
    }
    else
    {
        ReadAllRows(table, layout, flows);
    }
    flows.Note(layout.note);
    OrnFlowFile file = flows.Finish();
    const int64_t lastPs = file.workload.flows.back().startPs;
    if (options.timeUnitPs == 0 && layout.format != "csv" && file.timeUnitPs == ORN_PS_PER_SECOND &&
        lastPs / ORN_PS_PER_SECOND >= static_cast<int64_t>(ORN_IMPLAUSIBLE_SECONDS))
    {
        file.notes.push_back("its last flow starts at " + OrnFormatTime(lastPs) +
                             "; if its times are not in seconds, give --flow-time-unit");
    }
    return file;
}

void
CheckFlowFileOptions(const OrnFlowFileOptions& options)
{
    const std::vector<std::string>& formats = OrnFlowFormats();
    if (std::find(formats.begin(), formats.end(), options.format) == formats.end())
    {
        throw OrnError("'", options.format, "' is not a format of flow lists");
    }
    constexpr std::array<int64_t, 6> UNITS =
        {0, 1, 1000, 1'000'000, 1'000'000'000, ORN_PS_PER_SECOND};
    if (std::find(UNITS.begin(), UNITS.end(), options.timeUnitPs) == UNITS.end())
    {
        throw OrnError("the unit of start times must be 1s, 1ms, 1us, 1ns or 1ps");
    }
}

std::unique_ptr<std::istream>
OpenFlowFile(const std::string& path)
{
    if (std::error_code ignored; std::filesystem::is_directory(path, ignored))
    {
        throw OrnError(path, ": is a directory, not a file");
    }
    auto file = std::make_unique<std::ifstream>(path, std::ios::binary);
    if (!*file)
    {
        throw OrnError(path, ": cannot open: ", std::strerror(errno));
    }
    return file;
}

bool
IsReadAsChakra(const OrnInputStream& input, const OrnFlowFileOptions& options)
{
    return options.format == "chakra" ||
           (options.format == "auto" && OrnIsChakraFile(input.Head()));
}

OrnFlowFile
ReadFlowStream(OrnInputStream& input, const OrnFlowFileOptions& options)
{
    if (IsReadAsChakra(input, options))
    {
        throw OrnError(input.Name(),
                       ": a Chakra trace is a file for each rank, named PREFIX.0.et, PREFIX.1.et "
                       "and so on; give their prefix");
    }
    if (options.format == "goal" || (options.format == "auto" && OrnIsGoalFile(input.Head())))
    {
        return OrnReadGoalFile(input, options);
    }
    OrnTableReader table(input, input.Name());
    return ReadFlowTable(table, options);
}

} // namespace

const std::vector<std::string>&
OrnFlowFormats()
{
    static const std::vector<std::string> formats{"auto",
                                                  "csv",
                                                  "shale",
                                                  "hpcc",
                                                  "opera",
                                                  "htsim",
                                                  "basic-sim",
                                                  "parsimon",
                                                  "goal",
                                                  "chakra"};
    return formats;
}

OrnFlowFile
OrnReadFlows(const std::string& path, const OrnFlowFileOptions& options)
{
    if (path == "-")
    {
        return OrnReadFlows(std::cin, "standard input", options);
    }
    CheckFlowFileOptions(options);
    std::error_code ignored;
    const auto status = std::filesystem::status(path, ignored);
    std::optional<OrnInputStream> input;
    std::unique_ptr<std::istream> file;
    if (std::filesystem::exists(status) && !std::filesystem::is_directory(status))
    {
        file = OpenFlowFile(path);
        input.emplace(*file, path);
    }
    if (input ? IsReadAsChakra(*input, options)
              : options.format == "auto" || options.format == "chakra")
    {
        if (const std::vector<std::string> paths = OrnFindChakraFiles(path); !paths.empty())
        {
            return OrnReadChakraFiles(path, paths, OpenFlowFile, options);
        }
    }
    if (!input)
    {
        file = OpenFlowFile(path);
        input.emplace(*file, path);
    }
    return ReadFlowStream(*input, options);
}

OrnFlowFile
OrnReadFlows(std::istream& stream, const std::string& name, const OrnFlowFileOptions& options)
{
    CheckFlowFileOptions(options);
    OrnInputStream input(stream, name);
    return ReadFlowStream(input, options);
}

void
OrnWriteFlows(std::ostream& stream, const OrnWorkload& workload)
{
    const bool classes =
        std::any_of(workload.flows.begin(), workload.flows.end(), [](const OrnFlow& flow) {
            return flow.transport != OrnTransport::DEFAULT || flow.tcp != 0;
        });
    std::optional<OrnJobColumnWriter> job;
    if (!workload.operations.empty())
    {
        job.emplace(workload);
    }
    stream << "id,src,dst,bytes,start_s" << (classes ? ",transport,tcp" : "")
           << (workload.parts.size() > 1 ? ",workload" : "") << (job ? job->GetHeader() : "")
           << '\n';
    std::vector<std::string> parts;
    parts.reserve(workload.parts.size());
    for (const std::string& name : workload.parts)
    {
        parts.push_back(workload.parts.size() > 1 ? ',' + OrnQuoteCsv(name) : "");
    }
    std::string row;
    const auto write = [&](uint64_t id, const OrnFlow& flow) {
        row.clear();
        for (const uint64_t value : {id, uint64_t{flow.src}, uint64_t{flow.dst}, flow.bytes})
        {
            row += std::to_string(value);
            row += ',';
        }
        OrnAppendSeconds(row,
                         flow.operation == ORN_NONE
                             ? flow.startPs
                             : workload.operations.at(flow.operation).delayPs);
        if (classes)
        {
            row += ',';
            row += workload.GetTransportName(flow);
            row += ',';
            row += workload.tcpVariants.at(flow.tcp);
        }
        row += parts.at(flow.part);
        if (job)
        {
            job->Append(row, flow.operation);
        }
        row += '\n';
        stream << row;
    };
    for (size_t i = 0; i < workload.flows.size() && stream; ++i)
    {
        write(job ? job->GetIdOfFlow(i) : workload.flows[i].id, workload.flows[i]);
    }
    for (uint32_t i = 0; i < workload.operations.size() && stream; ++i)
    {
        if (const OrnOperation& each = workload.operations[i];
            each.kind != OrnOperation::Kind::TRANSFER)
        {
            OrnFlow idle{0, each.host, each.host};
            idle.part = each.part;
            idle.operation = i;
            write(job->GetIdOfOperation(i), idle);
        }
    }
}

} // namespace ns3
