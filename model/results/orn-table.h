// SPDX-License-Identifier: GPL-2.0-only

#ifndef ORN_TABLE_H
#define ORN_TABLE_H

#include "orn-fields.h"

namespace ns3
{

/**
 * @ingroup orn
 * A table with named columns, as it is kept in a CSV file.
 */
struct OrnTable
{
    std::vector<std::string> columns{};        ///< their names
    std::vector<std::vector<OrnValue>> rows{}; ///< in each, a value for every column

    /// @return a row's value in a column; null if there is no such column
    const OrnValue& At(size_t row, std::string_view column) const;

    /// @return a row's number in a column; NaN if it has none
    double Number(size_t row, std::string_view column) const;

    /**
     * Throws OrnError if there is no such column, or the fraction is not from 0 to 1.
     * @return a quantile of a column's numbers, interpolated between ranks; NaN if it has none
     */
    double Quantile(std::string_view column, double fraction) const;

    /// @return the rows that have each text in a column, in order of the texts' first appearance
    std::vector<std::pair<std::string, OrnTable>> GroupBy(std::string_view column) const;

    /// @return the rows that have a text in a column
    OrnTable Where(std::string_view column, const std::string& text) const;

    /// @return a row's values with their columns' names
    OrnFields Row(size_t row) const;

    /// Add a row of keys and other fields, and any columns that it needs. Of two namesakes, the
    /// first stands.
    void Append(OrnFields keys, const OrnFields& others);

    /// Add all rows of another table, each after the keys.
    void Append(const OrnFields& keys, const OrnTable& other);

    /// @return the header and the rows as CSV
    std::string ToCsv() const;
};

} // namespace ns3

#endif // ORN_TABLE_H
