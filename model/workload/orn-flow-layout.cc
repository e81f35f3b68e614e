// SPDX-License-Identifier: GPL-2.0-only

#include "orn-flow-layout.h"

#include "../base/orn-column-names.h"
#include "../base/orn-row-sample.h"

#include "ns3/orn-units.h"

#include <algorithm>

namespace ns3
{

namespace
{

constexpr size_t ABSENT = OrnTableReader::NO_COLUMN;
constexpr int64_t PS_PER_NS = 1000;
constexpr std::string_view BYTES_NAMES = "bytes|size|size_b|size_byte|size_bytes|flow_size";

/// @return the column with the first of the names if there is one, else with any of the others
size_t
PreferredColumn(const OrnTableReader& table, std::string_view names)
{
    const size_t column = table.Column(names.substr(0, names.find('|')));
    return column != ABSENT ? column : table.Column(names);
}

OrnFlowLayout
NamedLayout(const OrnTableReader& table)
{
    OrnFlowLayout layout{"csv",
                         PreferredColumn(table, "id|flow_id|tcp_flow_id"),
                         PreferredColumn(table, ORN_SRC_NAMES),
                         PreferredColumn(table, ORN_DST_NAMES),
                         PreferredColumn(table, BYTES_NAMES),
                         ABSENT,
                         0,
                         table.Column("transport"),
                         table.Column("tcp")};
    layout.part = table.Column("workload");
    layout.after = table.Column("after");
    for (const char* stem : {"size", "flow_size", ""})
    {
        if (layout.bytes == ABSENT)
        {
            const OrnUnitColumn size = OrnFindSizeColumn(table, stem);
            // A lone b may be anything.
            layout.bytes = *stem == '\0' && size.unit == 1 ? ABSENT : size.column;
            layout.sizeUnit = size.unit;
        }
    }
    for (const char* stem : {"start", "start_time", "arrival", "arrival_time", "time"})
    {
        if (layout.start == ABSENT)
        {
            const OrnUnitColumn start = OrnFindTimeColumn(table, stem);
            layout.start = start.column != ABSENT ? start.column : table.Column(stem);
            layout.timeUnitPs = start.unit;
        }
    }
    if (const size_t unit = table.Column("unit|units|size_unit"); unit != ABSENT)
    {
        layout.note = "column " + std::to_string(unit + 1) +
                      " seems to hold units, but is ignored; write them after the numbers, as 64kB";
    }
    return layout;
}

OrnFlowLayout
PositionalLayout(const std::string& format, size_t numbers)
{
    if (format == "shale" || format == "basic-sim")
    {
        const bool shale = format == "shale";
        OrnFlowLayout layout{format, 0, 1, 2, 3, 4, shale ? ORN_PS_PER_SECOND : PS_PER_NS};
        layout.end = shale ? std::max<size_t>(numbers, 5) : ABSENT;
        return layout;
    }
    OrnFlowLayout layout{format, ABSENT, 0, 1, 2, 3};
    layout.timeUnitPs = format == "opera" ? PS_PER_NS : ORN_PS_PER_SECOND;
    layout.end = std::max<size_t>(numbers, 4);
    return layout;
}

/// Refuse a file as a whole, at its first row.
template <typename... Parts>
OrnError
FirstRowError(OrnTableReader& table, const Parts&... cause)
{
    table.Next();
    return table.Error(cause...);
}

/// @return true if the first column can hold ids: none repeats, unless joined files count again
bool
HoldsIds(const OrnRowSample& rows)
{
    const std::vector<long double> ids = rows.Values(0);
    return rows.IsDistinct(0) ||
           std::adjacent_find(ids.begin(), ids.end(), [&ids](auto above, auto id) {
               return id != above + 1 && id != ids[0];
           }) == ids.end();
}

/// Refuse basic-sim's other schedule, whose first five columns look like those of its flows.
void
RefuseUdpBursts(OrnTableReader& table, const OrnRowSample& rows)
{
    const auto peeked = table.Peek();
    if (rows.Width() >= 6 && rows.IsWhole(4) && rows.IsWhole(5) &&
        rows.Largest(5) >= ORN_IMPLAUSIBLE_SECONDS && peeked[0].size() != 7 &&
        peeked[0].size() > 5 && !peeked[0][5].empty() && (rows.Width() == 6 || rows.IsWhole(6)))
    {
        throw FirstRowError(table,
                            "this looks like basic-sim's schedule of UDP bursts, 'id,src,dst,Mb/s,"
                            "start_ns,duration_ns', which gives no sizes; write a list with the "
                            "header src,dst,bytes,start_s,transport and give --udp-rate");
    }
}

/// @return the format of a file with no header and no count, whose rows have five numbers or more
std::string
GuessFormatWithIds(OrnTableReader& table, const OrnRowSample& rows, bool spaced, bool unitGiven)
{
    const bool priorities =
        spaced && rows.Rows() > 1 && rows.IsConstant(2) && rows.Largest(2) == ORN_HPCC_PRIORITY;
    if (priorities || !(spaced ? rows.CountsUp(0) : HoldsIds(rows)))
    {
        throw FirstRowError(table,
                            "the first of these columns may be an id (--flow-format=shale) or a "
                            "source (--flow-format=opera, or hpcc below a line with the count)");
    }
    const auto first = table.Peek()[0];
    const bool whole = rows.IsWhole(4);
    if (first.size() >= 7 && !OrnLooksNumeric(first[5]) && whole)
    {
        return "basic-sim";
    }
    RefuseUdpBursts(table, rows);
    if (rows.Width() > 5 && whole && rows.Largest(4) > 0)
    {
        throw FirstRowError(table,
                            "the fifth of these ",
                            rows.Width(),
                            " numbers may be a start (--flow-format=shale or basic-sim), or the "
                            "rows may be hpcc's or parsimon's without a line with their count");
    }
    if (unitGiven || !whole || rows.Largest(4) < ORN_IMPLAUSIBLE_SECONDS)
    {
        return "shale";
    }
    throw FirstRowError(table,
                        "the fifth column may be in seconds (--flow-format=shale) or in "
                        "nanoseconds (--flow-format=basic-sim)");
}

/// @return the format of a file with no header and no count
std::string
GuessPositionalFormat(OrnTableReader& table, const OrnRowSample& rows, bool unitGiven)
{
    const bool spaced = table.Dialect().delimiter == ' ' || table.Dialect().delimiter == '\t';
    if (rows.Width() < 4)
    {
        throw FirstRowError(table,
                            table.Peek().empty()
                                ? "the file has no flows"
                                : "is not a flow in any known format; a native list is CSV with "
                                  "the header src,dst,bytes,start_s");
    }
    if (rows.Width() > 4)
    {
        return GuessFormatWithIds(table, rows, spaced, unitGiven);
    }
    // Sizes as small as the hosts' numbers, beside a column that counts, are destinations.
    if (rows.Rows() > 2 && rows.CountsUp(0) && rows.Largest(2) <= 2 * rows.Largest(1) + 1 &&
        rows.Largest(2) < rows.Largest(3) && !rows.IsEverLess(3, 2) && !rows.IsConstant(2))
    {
        throw FirstRowError(table,
                            "these look like 'id src dst bytes', with no start; add a header and "
                            "the column start_s, or give --flow-format=opera");
    }
    const bool large = rows.Largest(3) >= ORN_IMPLAUSIBLE_SECONDS;
    if (unitGiven || (rows.IsWhole(3) && (spaced || (large && !rows.CountsUp(0)))))
    {
        return "opera";
    }
    throw FirstRowError(table,
                        "four columns without a header may end in nanoseconds "
                        "(--flow-format=opera) or in seconds (--flow-format=csv)");
}

/// Refuse a guess whose sizes look like times: all zero, or in order where the starts are not.
void
CheckSizesAndStarts(OrnTableReader& table, const OrnRowSample& rows, const OrnFlowLayout& layout)
{
    // So many random sizes are in order once in 40,320 files.
    constexpr size_t TELLING_ROWS = 8;
    const bool zeros = !rows.Values(layout.bytes).empty() && rows.Largest(layout.bytes) == 0 &&
                       rows.Largest(layout.start) > 0;
    const bool ordered = rows.Values(layout.bytes).size() >= TELLING_ROWS &&
                         rows.IsSorted(layout.bytes) && !rows.IsConstant(layout.bytes) &&
                         (rows.IsConstant(layout.start)
                              ? rows.Largest(layout.start) > 0 && rows.IsWhole(layout.start)
                              : !rows.IsSorted(layout.start) && rows.IsWhole(layout.start));
    if (zeros || ordered)
    {
        throw FirstRowError(table,
                            "column ",
                            layout.bytes + 1,
                            " looks like start times, but format ",
                            layout.format,
                            " has sizes there; add a header, or give --flow-format=",
                            layout.format);
    }
}

/// @return true if the name that stands above a column belies what a layout reads from it
bool
NameBelies(const std::string& name, size_t column, const OrnFlowLayout& layout, bool unitGiven)
{
    const std::vector<std::string> words = OrnWordsOf(name);
    const std::string unit = words.empty() ? "" : words.back();
    if (column == layout.bytes && (OrnSizeUnit(unit) > 1 || OrnIsPacketUnit(unit) ||
                                   OrnNameMatches(unit, "bits|cells|rate|bps|mbps|gbps")))
    {
        return true;
    }
    if (column == layout.start && !unitGiven && OrnTimeUnit(unit) != 0)
    {
        return OrnTimeUnit(unit) != layout.timeUnitPs;
    }
    const std::string stem = words.empty() ? "" : words[0];
    return (OrnNameMatches(stem, "src|source|sender") && column != layout.src) ||
           (OrnNameMatches(stem, "dst|dest|destination|receiver") && column != layout.dst) ||
           (OrnNameMatches(stem, "bytes|size") && column != layout.bytes);
}

/// Refuse a guess that the words above the rows belie, though they are no header that is known.
void
CheckNamesAbove(OrnTableReader& table, size_t width, const OrnFlowLayout& layout, bool unitGiven)
{
    const std::vector<std::string> names = table.NamesAbove(width);
    for (size_t column = 0; column < std::min(names.size(), layout.start + 1); ++column)
    {
        if (NameBelies(names[column], column, layout, unitGiven))
        {
            throw FirstRowError(table,
                                "the name above column ",
                                column + 1,
                                " does not suit format ",
                                layout.format,
                                "; name the columns src, dst, bytes and start_s, or give "
                                "--flow-format and --flow-time-unit");
        }
    }
}

/// @return true if the line above the data names its columns, rather than being a title
bool
LooksLikeHeader(const OrnTableReader& table, const std::string& line)
{
    std::vector<std::string_view> names;
    OrnSplit(line, table.Dialect().delimiter, names);
    const auto filled =
        std::count_if(names.begin(), names.end(), [](auto name) { return !name.empty(); });
    return table.Dialect().delimiter != ' ' && filled >= 4;
}

/// @param named the columns of a comment that lacks some, or their units
OrnFlowLayout
ChoosePositionalLayout(OrnTableReader& table,
                       const OrnFlowFileOptions& options,
                       const std::optional<OrnFlowLayout>& named)
{
    const bool guess = options.format == "auto";
    const bool unitGiven = options.timeUnitPs != 0;
    const std::string title = table.SkipTitle();
    if (options.format == "csv" ? !title.empty() : guess && LooksLikeHeader(table, title))
    {
        throw FirstRowError(table, "the header above this row lacks the column src or dst");
    }
    const OrnRowSample rows(table);
    if (options.format == "basic-sim")
    {
        RefuseUdpBursts(table, rows);
    }
    const std::string format =
        guess ? GuessPositionalFormat(table, rows, unitGiven) : options.format;
    OrnFlowLayout layout = PositionalLayout(format, rows.Width());
    layout.unitGuessed = guess && !unitGiven && rows.IsWhole(layout.start);
    if (named && (named->src != layout.src || named->dst != layout.dst ||
                  (named->bytes != ABSENT && named->bytes != layout.bytes)))
    {
        throw table.Error("this comment's columns are not those of format ",
                          format,
                          "; name them src, dst, bytes and start_s, or give --flow-format");
    }
    if (guess)
    {
        CheckNamesAbove(table, rows.Width(), layout, unitGiven);
        CheckSizesAndStarts(table, rows, layout);
    }
    return layout;
}

OrnFlowLayout
ChooseLayout(OrnTableReader& table, const OrnFlowFileOptions& options)
{
    const bool guess = options.format == "auto";
    if (options.format == "hpcc" || options.format == "parsimon" ||
        (guess && OrnStartsWithCount(table)))
    {
        return OrnReadHpccLayout(table, options);
    }
    std::optional<OrnFlowLayout> named;
    if ((guess || options.format == "csv") && table.FindHeader({ORN_SRC_NAMES, ORN_DST_NAMES}))
    {
        named = NamedLayout(table);
        const bool complete =
            named->bytes != ABSENT && (named->start != ABSENT || named->after != ABSENT);
        // A comment that gives no unit describes some other format's columns.
        const bool describes = guess && table.HeaderIsComment();
        if (complete && (named->timeUnitPs != 0 || options.timeUnitPs != 0 || !describes))
        {
            return *named;
        }
        if (!describes)
        {
            throw table.Error("the header has no column ",
                              named->bytes == ABSENT ? "bytes" : "start_s");
        }
    }
    return ChoosePositionalLayout(table, options, named);
}

} // namespace

OrnFlowLayout
OrnReadFlowLayout(OrnTableReader& table, const OrnFlowFileOptions& options)
{
    OrnFlowLayout layout = ChooseLayout(table, options);
    layout.timeUnitPs = options.timeUnitPs != 0 ? options.timeUnitPs : layout.timeUnitPs;
    return layout;
}

} // namespace ns3
