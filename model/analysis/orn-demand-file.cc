// SPDX-License-Identifier: GPL-2.0-only

#include "../base/orn-column-names.h"
#include "orn-demand-matrix.h"
#include "orn-demand.h"

#include <algorithm>
#include <optional>
#include <set>

namespace ns3
{

namespace
{

constexpr size_t NO_DEMAND_COLUMN = OrnTableReader::NO_COLUMN;

/// Where a list of pairs keeps each field.
struct PairColumns
{
    size_t src{0};
    size_t dst{1};
    size_t value{2}; ///< NO_DEMAND_COLUMN if each pair has a demand of 1
};

/// @return the columns of a list of pairs, if these are its names
/// @param anyValue any name will do for one column that follows the pair
std::optional<PairColumns>
FindPairColumns(const std::vector<std::string>& names, bool anyValue)
{
    const auto find = [&names](std::string_view choices) {
        const auto matches = [choices](const auto& name) { return OrnNameMatches(name, choices); };
        return std::count_if(names.begin(), names.end(), matches) == 1
                   ? static_cast<size_t>(std::find_if(names.begin(), names.end(), matches) -
                                         names.begin())
                   : NO_DEMAND_COLUMN;
    };
    PairColumns columns{find(ORN_SRC_NAMES),
                        find(ORN_DST_NAMES),
                        find("demand|share|rate|weight|value|load|traffic|bytes|size|fraction|"
                             "probability")};
    if (std::max(columns.src, columns.dst) == NO_DEMAND_COLUMN)
    {
        return std::nullopt;
    }
    if (anyValue && columns.value == NO_DEMAND_COLUMN &&
        std::max(columns.src, columns.dst) + 2 == names.size())
    {
        columns.value = names.size() - 1;
    }
    return columns.value != NO_DEMAND_COLUMN || names.size() == 2 ? std::optional(columns)
                                                                  : std::nullopt;
}

/// @return the columns of a list with no header: three, or four below a count of the pairs
std::optional<PairColumns>
GuessPairColumns(const std::vector<std::vector<std::string_view>>& rows, size_t width)
{
    if (width != 3 && width != 4)
    {
        return std::nullopt;
    }
    const size_t src = width - 3;
    std::set<std::pair<uint32_t, uint32_t>> pairs;
    OrnDemandLabels ids;
    for (const auto& row : rows)
    {
        if (OrnCountFilled(row) != width || !OrnNodeOfLabel(row[src]) ||
            !OrnNodeOfLabel(row[src + 1]))
        {
            return std::nullopt;
        }
        pairs.emplace(*OrnNodeOfLabel(row[src]), *OrnNodeOfLabel(row[src + 1]));
        ids.emplace_back(row[0]);
    }
    // Few rows may be a matrix that lacks one or has one too many, so they must be beyond doubt.
    const bool plain =
        pairs.size() == rows.size() && std::none_of(pairs.begin(), pairs.end(), [](auto pair) {
            return pair.first == pair.second;
        });
    return (plain || rows.size() > width + 1) && (src == 0 || OrnLabelsCount(ids))
               ? std::optional(PairColumns{src, src + 1, src + 2})
               : std::nullopt;
}

OrnDemand
ReadDemandPairs(OrnTableReader& table, const PairColumns& columns, size_t width, uint32_t nodes)
{
    OrnDemand demand;
    size_t needed = std::max(std::min(nodes, ORN_MAX_DEMAND_NODES), 2U);
    while (table.Next())
    {
        if (table.FilledSize() == 0 || OrnIsSummaryLabel(table.Text(0)))
        {
            continue;
        }
        if (table.FilledSize() > width)
        {
            throw table.Error("has more than the ", width, " fields of the other pairs");
        }
        const size_t src = table.Count(columns.src, ORN_MAX_DEMAND_NODES - 1);
        const size_t dst = table.Count(columns.dst, ORN_MAX_DEMAND_NODES - 1);
        if (columns.value != NO_DEMAND_COLUMN && table.Empty(columns.value))
        {
            throw table.FieldError(columns.value, "is empty");
        }
        needed = std::max({needed, src + 1, dst + 1});
        demand.resize(needed);
        demand[src].resize(std::max(demand[src].size(), dst + 1));
        demand[src][dst] +=
            columns.value == NO_DEMAND_COLUMN ? 1 : OrnReadDemandEntry(table, columns.value);
    }
    OrnGrowDemand(demand, needed);
    return demand;
}

OrnDemandFile
ReadDemandTable(OrnTableReader& table, uint32_t nodes)
{
    table.KeepEmptyRows();
    table.SkipTitle();
    const auto rows = table.Peek();
    size_t width = 0;
    size_t fields = SIZE_MAX;
    for (const auto& row : rows)
    {
        width = std::max(width, OrnCountFilled(row));
        fields = std::min(fields, row.size());
    }
    const std::vector<std::string> names = table.NamesAbove(width);
    OrnDemandFile file;
    // Words above a square may be its title.
    const bool header =
        !names.empty() && (rows.size() != width ||
                           table.Preamble().back().find_first_of(",;\t") != std::string::npos);
    std::optional<PairColumns> pairs = FindPairColumns(names, header);
    if (const auto guessed = GuessPairColumns(rows, width); !pairs && guessed)
    {
        OrnDemandLabels left;
        std::transform(rows.begin(), rows.end(), std::back_inserter(left), [](auto& row) {
            return std::string(row[0]);
        });
        const bool labelled =
            (rows.size() == width + 1 &&
             OrnLabelsCount(
                 {rows[0].begin(), rows[0].begin() + static_cast<std::ptrdiff_t>(width)})) ||
            (rows.size() + 1 == width && OrnLabelsCount(left));
        if (labelled)
        {
            table.Next();
            throw table.Error("this may be a list of pairs, or a matrix with labels on one side; "
                              "add the header src,dst,demand, or label both sides");
        }
        if (rows.size() == width || rows.size() == fields)
        {
            file.notes.emplace_back(
                "it is read as a matrix; if it is a list of pairs, add the header src,dst,demand");
        }
        else
        {
            pairs = guessed;
        }
    }
    if (pairs)
    {
        file.demand = ReadDemandPairs(table, *pairs, width, nodes);
        file.notes.push_back("a list of pairs, with the source in column " +
                             std::to_string(pairs->src + 1) + " and the destination in column " +
                             std::to_string(pairs->dst + 1));
    }
    else
    {
        file.demand = OrnReadDemandMatrix(table, names, nodes, file.notes);
    }
    return file;
}

} // namespace

OrnDemandFile
OrnReadDemandFile(const std::string& path, uint32_t nodes)
{
    OrnTableReader table(path);
    return ReadDemandTable(table, nodes);
}

OrnDemandFile
OrnReadDemandFile(std::istream& stream, const std::string& name, uint32_t nodes)
{
    OrnTableReader table(stream, name);
    return ReadDemandTable(table, nodes);
}

OrnDemand
OrnReadDemand(const std::string& path)
{
    return OrnReadDemandFile(path).demand;
}

} // namespace ns3
