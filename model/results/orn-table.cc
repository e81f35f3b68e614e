// SPDX-License-Identifier: GPL-2.0-only

#include "orn-table.h"

#include "../base/orn-table-syntax.h"
#include "orn-column.h"

#include "ns3/orn-error.h"

#include <algorithm>
#include <cmath>
#include <gsl/gsl_statistics_double.h>
#include <map>

namespace ns3
{

const OrnValue&
OrnTable::At(size_t row, std::string_view column) const
{
    static const OrnValue none;
    const size_t index = std::find(columns.begin(), columns.end(), column) - columns.begin();
    return index < std::min(columns.size(), rows[row].size()) ? rows[row][index] : none;
}

double
OrnTable::Number(size_t row, std::string_view column) const
{
    return OrnNumberOf(At(row, column)).value_or(NAN);
}

double
OrnTable::Quantile(std::string_view column, double fraction) const
{
    if (std::find(columns.begin(), columns.end(), column) == columns.end())
    {
        throw OrnError("the table has no column ", column);
    }
    if (!(fraction >= 0 && fraction <= 1))
    {
        throw OrnError("a quantile's fraction is from 0 to 1, not ", fraction);
    }
    std::vector<double> numbers;
    for (size_t row = 0; row < rows.size(); ++row)
    {
        if (const double number = Number(row, column); !std::isnan(number))
        {
            numbers.push_back(number);
        }
    }
    std::sort(numbers.begin(), numbers.end());
    return OrnNumberOf(OrnQuantileOf(numbers, fraction)).value_or(NAN);
}

std::vector<std::pair<std::string, OrnTable>>
OrnTable::GroupBy(std::string_view column) const
{
    std::vector<std::pair<std::string, OrnTable>> groups;
    std::map<std::string, size_t> positions;
    for (size_t row = 0; row < rows.size(); ++row)
    {
        const auto [entry, added] = positions.emplace(OrnTextOf(At(row, column)), groups.size());
        if (added)
        {
            groups.emplace_back(entry->first, OrnTable{columns});
        }
        groups[entry->second].second.rows.push_back(rows[row]);
    }
    return groups;
}

OrnTable
OrnTable::Where(std::string_view column, const std::string& text) const
{
    OrnTable chosen{columns};
    for (size_t row = 0; row < rows.size(); ++row)
    {
        if (OrnTextOf(At(row, column)) == text)
        {
            chosen.rows.push_back(rows[row]);
        }
    }
    return chosen;
}

OrnFields
OrnTable::Row(size_t row) const
{
    OrnFields fields;
    for (const std::string& column : columns)
    {
        fields.emplace_back(column, At(row, column));
    }
    return fields;
}

void
OrnTable::Append(OrnFields keys, const OrnFields& others)
{
    keys.insert(keys.end(), others.begin(), others.end());
    for (const auto& field : keys)
    {
        if (std::find(columns.begin(), columns.end(), field.first) == columns.end())
        {
            columns.push_back(field.first);
        }
    }
    rows.emplace_back();
    for (const std::string& column : columns)
    {
        rows.back().push_back(OrnFieldOf(keys, column));
    }
}

void
OrnTable::Append(const OrnFields& keys, const OrnTable& other)
{
    for (size_t row = 0; row < other.rows.size(); ++row)
    {
        Append(keys, other.Row(row));
    }
}

std::string
OrnTable::ToCsv() const
{
    std::string csv;
    const auto append = [&](const auto& values) {
        for (size_t i = 0; i < columns.size(); ++i)
        {
            csv += (i == 0 ? "" : ",") + (i < values.size() ? OrnCsvField(values[i]) : "");
        }
        csv += '\n';
    };
    append(columns);
    std::for_each(rows.begin(), rows.end(), append);
    return csv;
}

std::string
OrnCsvField(const OrnValue& value)
{
    const std::string text = OrnTextOf(value);
    return OrnNumberOf(OrnParseValue(text)) ? text : OrnQuoteCsv(text);
}

OrnValue
OrnQuantileOf(const std::vector<double>& sorted, double fraction)
{
    if (sorted.empty())
    {
        return {};
    }
    // Rounding in the interpolation must not lift a quantile above the greatest value.
    return std::clamp(
        gsl_stats_quantile_from_sorted_data(sorted.data(), 1, sorted.size(), fraction),
        sorted.front(),
        sorted.back());
}

} // namespace ns3
