// SPDX-License-Identifier: GPL-2.0-only

#ifndef ORN_ROW_SAMPLE_H
#define ORN_ROW_SAMPLE_H

#include "orn-table-reader.h"

namespace ns3
{

/**
 * The numbers in a table's next rows, against which a reader checks its guess at the columns. Bad
 * fields and broken rows are left out: they get their own errors when they are read.
 */
class OrnRowSample
{
  public:
    /// @param most the rows of numbers to look at, at most
    explicit OrnRowSample(const OrnTableReader& table, uint64_t most = UINT64_MAX);

    /// @return how many numbers a row begins with
    static size_t LeadingNumbers(const std::vector<std::string_view>& row, char delimiter);

    /// @return how many numbers most rows begin with
    size_t Width() const;

    /// @return the number of rows
    size_t Rows() const;

    /// @return the values in a column, from the top
    std::vector<long double> Values(size_t column) const;

    /// @return the largest value in a column; 0 if it has none
    long double Largest(size_t column) const;

    /// @return true if no value has a fraction
    bool IsWhole(size_t column) const;

    /// @return true if all values are the same
    bool IsConstant(size_t column) const;

    /// @return true if no two values are the same
    bool IsDistinct(size_t column) const;

    /// @return true if no value is less than the one above it
    bool IsSorted(size_t column) const;

    /// @return true if the values are consecutive, in any order
    bool CountsUp(size_t column) const;

    /// @return true if in some row one column's value is less than another's
    bool IsEverLess(size_t column, size_t other) const;

  private:
    size_t m_width{0};
    std::vector<std::vector<long double>> m_rows; ///< NaN for a field that is no plain number
};

} // namespace ns3

#endif // ORN_ROW_SAMPLE_H
