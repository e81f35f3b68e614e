// SPDX-License-Identifier: GPL-2.0-only

#include "orn-row-sample.h"

#include "orn-units.h"

#include <algorithm>
#include <cmath>
#include <set>

namespace ns3
{

namespace
{

long double
SampledValue(std::string_view field, OrnDialect dialect)
{
    try
    {
        return OrnLooksNumeric(field) ? OrnParseNumber(OrnPlainNumber(field, dialect, false)) : NAN;
    }
    catch (const OrnError&)
    {
        return NAN;
    }
}

} // namespace

OrnRowSample::OrnRowSample(const OrnTableReader& table, uint64_t most)
{
    const OrnDialect dialect = table.Dialect();
    std::vector<size_t> widths;
    for (auto row : table.Peek())
    {
        const size_t width = LeadingNumbers(row, dialect.delimiter);
        if (width == 0 || widths.size() == most)
        {
            continue;
        }
        widths.push_back(width);
        row.erase(std::remove(row.begin(), row.end(), ""), row.end());
        std::vector<long double>& values = m_rows.emplace_back();
        constexpr size_t MOST_COLUMNS = 16;
        for (size_t column = 0; column < std::min(width, MOST_COLUMNS); ++column)
        {
            values.push_back(SampledValue(row[column], dialect));
        }
    }
    std::sort(widths.begin(), widths.end());
    m_width = widths.empty() ? 0 : widths[widths.size() / 2];
}

size_t
OrnRowSample::LeadingNumbers(const std::vector<std::string_view>& row, char delimiter)
{
    size_t numbers = 0;
    for (const std::string_view field : row)
    {
        // Several tabs in a row align columns.
        if (field.empty() && delimiter == '\t')
        {
            continue;
        }
        if (field.empty() || (!OrnLooksNumeric(field) && (field[0] < '0' || field[0] > '9')))
        {
            break;
        }
        ++numbers;
    }
    return numbers;
}

size_t
OrnRowSample::Width() const
{
    return m_width;
}

size_t
OrnRowSample::Rows() const
{
    return m_rows.size();
}

std::vector<long double>
OrnRowSample::Values(size_t column) const
{
    std::vector<long double> values;
    for (const auto& row : m_rows)
    {
        if (column < row.size() && !std::isnan(row[column]))
        {
            values.push_back(row[column]);
        }
    }
    return values;
}

long double
OrnRowSample::Largest(size_t column) const
{
    const auto values = Values(column);
    return values.empty() ? 0 : *std::max_element(values.begin(), values.end());
}

bool
OrnRowSample::IsWhole(size_t column) const
{
    const auto values = Values(column);
    return std::all_of(values.begin(), values.end(), [](auto x) { return x == std::floor(x); });
}

bool
OrnRowSample::IsConstant(size_t column) const
{
    const auto values = Values(column);
    return std::adjacent_find(values.begin(), values.end(), std::not_equal_to()) == values.end();
}

bool
OrnRowSample::IsDistinct(size_t column) const
{
    const auto values = Values(column);
    return std::set(values.begin(), values.end()).size() == values.size();
}

bool
OrnRowSample::IsSorted(size_t column) const
{
    const auto values = Values(column);
    return std::is_sorted(values.begin(), values.end());
}

bool
OrnRowSample::CountsUp(size_t column) const
{
    auto values = Values(column);
    std::sort(values.begin(), values.end());
    return std::adjacent_find(values.begin(), values.end(), [](auto a, auto b) {
               return b != a + 1;
           }) == values.end();
}

bool
OrnRowSample::IsEverLess(size_t column, size_t other) const
{
    return std::any_of(m_rows.begin(), m_rows.end(), [=](const auto& row) {
        return std::max(column, other) < row.size() && row[column] < row[other];
    });
}

} // namespace ns3
