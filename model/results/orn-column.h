// SPDX-License-Identifier: GPL-2.0-only

#ifndef ORN_COLUMN_H
#define ORN_COLUMN_H

#include "orn-rank-merge.h"
#include "orn-table.h"

#include <functional>
#include <map>
#include <type_traits>

namespace ns3
{

/// @return a value as a CSV field; text that a spreadsheet would run gets an apostrophe in front
std::string OrnCsvField(const OrnValue& value);

/// @return a quantile of sorted values, interpolated between ranks; null if there are none
OrnValue OrnQuantileOf(const std::vector<double>& sorted, double fraction);

/// @return a quotient; null if the divisor is zero
inline OrnValue
OrnRatio(double part, double whole)
{
    return whole == 0 ? OrnValue() : OrnValue(part / whole);
}

/// @return the units of all fields and columns by name, to which each declaration adds its own
inline std::map<std::string, std::string, std::less<>>&
OrnUnits()
{
    static std::map<std::string, std::string, std::less<>> units;
    return units;
}

/**
 * The one declaration of a column or a summary's field. Lists of these stand at namespace scope.
 * @tparam Row what its value is taken from
 * @tparam Source what a rank counts in, if the value depends on a count
 */
template <typename Row, typename Source = Row>
struct OrnColumn
{
    using Count = std::function<int64_t(const Source&)>;
    using Show = std::function<OrnValue(const Row&, uint64_t count)>;

    /// A value that all ranks agree on. @p get is a member of Row, or a function of one.
    template <typename Get>
    OrnColumn(const char* name, const char* unit, Get get)
        : OrnColumn(name, unit, OrnMerge::SUM, nullptr, [get](const Row& row, uint64_t) {
              auto value = std::invoke(get, row);
              if constexpr (std::is_unsigned_v<decltype(value)> &&
                            !std::is_same_v<decltype(value), bool>)
              {
                  return OrnValue(uint64_t{value});
              }
              else
              {
                  return OrnValue(std::move(value));
              }
          })
    {
    }

    /// A count to which each rank adds its part. The value is the merged count, or @p show of it.
    OrnColumn(const char* name, const char* unit, OrnMerge merge, Count count, Show show = nullptr)
        : name(name),
          unit(unit),
          merge(merge),
          count(std::move(count)),
          show(show ? std::move(show)
                    : [](const Row&, uint64_t merged) { return OrnValue(merged); })
    {
        OrnUnits().emplace(name, unit);
    }

    const char* name;
    std::string_view unit;
    OrnMerge merge;
    Count count; ///< null if there is nothing to merge
    Show show;
};

/// The columns of a table.
template <typename Row, typename Source = Row>
using OrnColumns = std::vector<OrnColumn<Row, Source>>;

/// Every rank calls this. @return a column's count in each source, merged over the ranks
template <typename Row, typename Source>
std::vector<int64_t>
OrnMergedCounts(const OrnColumn<Row, Source>& column, const std::vector<Source>& sources)
{
    std::vector<int64_t> counts(sources.size());
    if (column.count)
    {
        for (size_t i = 0; i < sources.size(); ++i)
        {
            counts[i] = column.count(sources[i]);
        }
        OrnMergeRanks(column.merge, counts);
    }
    return counts;
}

/// Add columns on the right of a table. If one has a count, every rank calls this with as many
/// rows.
template <typename Row>
void
OrnAddColumns(OrnTable& table, const OrnColumns<Row>& columns, const std::vector<Row>& rows)
{
    table.rows.resize(rows.size());
    for (const OrnColumn<Row>& column : columns)
    {
        table.columns.emplace_back(column.name);
        const std::vector<int64_t> counts = OrnMergedCounts(column, rows);
        for (size_t i = 0; i < rows.size(); ++i)
        {
            table.rows[i].push_back(column.show(rows[i], counts[i]));
        }
    }
}

/// @return OrnAddColumns() for a new table
template <typename Row>
OrnTable
OrnTableOf(const OrnColumns<Row>& columns, const std::vector<Row>& rows)
{
    OrnTable table;
    OrnAddColumns(table, columns, rows);
    return table;
}

} // namespace ns3

#endif // ORN_COLUMN_H
