// SPDX-License-Identifier: GPL-2.0-only

#include "../base/orn-row-sample.h"
#include "orn-flow-layout.h"

#include "ns3/orn-units.h"

#include <algorithm>

namespace ns3
{

namespace
{

/// HPCC's switches have eight queues.
constexpr long double HIGHEST_HPCC_PRIORITY = 7;

/// @param withId true for Parsimon's rows, which have an id in front
OrnFlowLayout
CountedColumns(bool withId, size_t width)
{
    OrnFlowLayout layout;
    layout.format = withId ? "parsimon" : "hpcc";
    layout.id = withId ? 0 : OrnTableReader::NO_COLUMN;
    layout.src = withId ? 1 : 0;
    layout.dst = layout.src + 1;
    layout.end = std::max<size_t>(width, 5);
    layout.bytes = std::min(layout.end - 2, layout.src + 4);
    layout.start = layout.bytes + 1;
    layout.timeUnitPs = ORN_PS_PER_SECOND;
    return layout;
}

/// What the rows below a count say for and against each format.
class CountedRows
{
  public:
    CountedRows(const OrnRowSample& rows, bool unitGiven)
        : m_rows(rows),
          m_unitGiven(unitGiven)
    {
    }

    /// @return why the rows cannot be HPCC's; empty if they can
    std::string ObjectToHpcc() const
    {
        if (!IsPriority(2) && !m_rows.IsConstant(2))
        {
            return "the third column holds no priorities, which are 0 to 7";
        }
        return HasSeconds(false) ? "" : "the starts would be whole seconds past 1,000";
    }

    bool FitHpcc() const
    {
        return IsPriority(2) && HasSeconds(false) && !m_rows.IsEverLess(6, 5);
    }

    bool FitParsimon() const
    {
        if (m_rows.Width() <= 5)
        {
            return m_rows.CountsUp(0) && !m_rows.IsConstant(2) && HasSeconds(true);
        }
        // Where the third column alone holds the priority that HPCC's generator writes, it is one.
        const bool usual =
            FitHpcc() && IsAlways(2, ORN_HPCC_PRIORITY) && !IsAlways(3, ORN_HPCC_PRIORITY);
        return m_rows.IsDistinct(0) && IsPriority(3) && HasSeconds(true) && !usual;
    }

    /// HPCC's ancestor has six columns too, with a start and a stop time last.
    bool FitAncestor() const
    {
        return m_rows.Width() == 6 && m_rows.IsEverLess(4, 5) && m_rows.Largest(3) > UINT16_MAX;
    }

  private:
    bool IsAlways(size_t column, long double value) const
    {
        return m_rows.IsConstant(column) && m_rows.Largest(column) == value;
    }

    bool IsPriority(size_t column) const
    {
        return m_rows.IsWhole(column) && m_rows.Largest(column) <= HIGHEST_HPCC_PRIORITY;
    }

    bool HasSeconds(bool withId) const
    {
        const size_t start = CountedColumns(withId, m_rows.Width()).start;
        return m_unitGiven || !m_rows.IsWhole(start) ||
               m_rows.Largest(start) < ORN_IMPLAUSIBLE_SECONDS;
    }

    const OrnRowSample& m_rows;
    bool m_unitGiven;
};

/// @return true if the rows have an id in front; refused if they fit both formats or neither
bool
GuessCountedFormat(const OrnTableReader& table, const CountedRows& rows)
{
    if (rows.FitHpcc() && rows.FitParsimon())
    {
        throw table.Error("the rows that follow may begin with a source (--flow-format=hpcc) or "
                          "with an id (--flow-format=parsimon)");
    }
    if (!rows.FitParsimon() && !rows.ObjectToHpcc().empty())
    {
        throw table.Error("a count suggests rows of 'src dst priority port bytes start_s', but ",
                          rows.ObjectToHpcc(),
                          "; give --flow-format or --flow-time-unit");
    }
    return rows.FitParsimon();
}

} // namespace

bool
OrnStartsWithCount(const OrnTableReader& table)
{
    const auto rows = table.Peek();
    const auto numeric = [&table](const auto& row) {
        return OrnRowSample::LeadingNumbers(row, table.Dialect().delimiter) > 0;
    };
    const auto first = std::find_if(rows.begin(), rows.end(), [&](const auto& row) {
        return numeric(row) && OrnLooksNumeric(row[0]);
    });
    return first != rows.end() &&
           std::all_of(first->begin() + 1,
                       first->end(),
                       [](auto field) { return field.empty(); }) &&
           (first + 1 == rows.end() || numeric(first[1]));
}

OrnFlowLayout
OrnReadHpccLayout(OrnTableReader& table, const OrnFlowFileOptions& options)
{
    const bool guess = options.format == "auto";
    table.SkipTitle();
    if (!table.Next() || table.FilledSize() != 1)
    {
        throw table.Error("format ",
                          guess ? "hpcc" : options.format,
                          " starts with the number of flows, alone on its line");
    }
    const uint64_t count = table.Count(0, ORN_MAX_FLOWS);
    const OrnRowSample sample(table, count);
    const CountedRows rows(sample, options.timeUnitPs != 0);
    // A size has no decimal point, though 2.0 is a whole number.
    const auto peeked = table.Peek();
    const bool pointed = sample.Width() == 6 && sample.IsEverLess(4, 5) &&
                         std::any_of(peeked.begin(), peeked.end(), [](const auto& row) {
                             return row.size() >= 6 && OrnLooksNumeric(row[4]) &&
                                    row[4].find_first_of(".,") != std::string_view::npos;
                         });
    if (pointed || rows.FitAncestor())
    {
        throw table.Error("the rows that follow look like 'src dst priority packets start stop', "
                          "which gives no size in bytes; format hpcc is 'src dst priority port "
                          "bytes start_s'");
    }
    const bool withId = guess ? sample.Width() >= 5 && GuessCountedFormat(table, rows)
                              : options.format == "parsimon";
    OrnFlowLayout layout = CountedColumns(withId, sample.Width());
    layout.count = count;
    layout.countLine = table.Line();
    layout.unitGuessed = guess && options.timeUnitPs == 0 && sample.IsWhole(layout.start);
    if (options.format == "hpcc" && !rows.FitHpcc() && rows.FitParsimon())
    {
        layout.note = "its rows seem to begin with an id; if so, give --flow-format=parsimon";
    }
    return layout;
}

} // namespace ns3
