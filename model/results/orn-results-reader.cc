// SPDX-License-Identifier: GPL-2.0-only

#include "../base/orn-log.h"
#include "../base/orn-table-reader.h"
#include "orn-results-tables.h"

#include <fstream>

namespace ns3
{

namespace
{

OrnTable
ReadResultTable(const std::string& path, const std::vector<std::string_view>& required)
{
    OrnTableReader reader(path);
    reader.ReadHeader(required);
    OrnTable table{reader.Header()};
    while (reader.Next())
    {
        if (reader.Size() != table.columns.size())
        {
            throw reader.Error(reader.Size(), " fields under ", table.columns.size(), " columns");
        }
        std::vector<OrnValue>& row = table.rows.emplace_back();
        for (size_t i = 0; i < table.columns.size(); ++i)
        {
            row.push_back(OrnParseValue(reader.Text(i)));
            // The reader knows decimal commas, and refuses what is no number.
            const std::string& name = table.columns[i];
            const bool words =
                name == "class" || name == "design" || name == "kind" || name == "name";
            if (!words && std::holds_alternative<std::string>(row.back()))
            {
                row.back() = reader.Number(i);
            }
        }
    }
    return table;
}

/// @return true if a file is there and its first line names a column
bool
HasResultColumn(const std::string& path, const char* column)
{
    std::string header;
    std::getline(std::ifstream(path), header);
    return header.find(column) != std::string::npos;
}

} // namespace

OrnResults
OrnReadResults(const std::string& directory)
{
    NS_LOG_INFO("reading the results in " << directory);
    namespace fs = std::filesystem;
    const std::string summary = fs::path(directory) / "summary.json";
    std::error_code error;
    if (!fs::exists(summary, error))
    {
        throw OrnError(directory,
                       " is not the directory of a run: it has no summary.json",
                       fs::exists(fs::path(directory) / "sweep.csv", error)
                           ? "; a sweep keeps its runs under runs/"
                           : "");
    }
    OrnResults results{directory, OrnReadJson(summary)};
    results.directory = directory;
    const auto* version = std::get_if<uint64_t>(&OrnFieldOf(results.summary, "format_version"));
    if (version == nullptr || *version == 0)
    {
        throw OrnError(summary, " is not a run's summary: it has no valid format_version");
    }
    if (*version > ORN_RESULTS_FORMAT_VERSION)
    {
        throw OrnError(summary,
                       " has format_version ",
                       *version,
                       ", but this orn reads only up to ",
                       ORN_RESULTS_FORMAT_VERSION,
                       "; use a newer orn");
    }
    // Release 1.0.0 wrote zeros for them.
    if (OrnTextOf(OrnFieldOf(results.summary, "network")) == "packet")
    {
        OrnClearFabricFigures(results.summary);
    }
    for (const auto& [name, table, column, presence] : ORN_RESULT_TABLES)
    {
        const std::string path = fs::path(directory) / name;
        if (presence == OrnResultTable::SEVERAL_FABRICS
                ? OrnNumberOf(OrnFieldOf(results.summary, "fabrics")) > 1
            : presence == OrnResultTable::ASKED || presence == OrnResultTable::JOB
                ? HasResultColumn(path, column)
                : presence == OrnResultTable::ALL || fs::exists(path, error))
        {
            results.*table = ReadResultTable(path, {column});
        }
    }
    return results;
}

} // namespace ns3
