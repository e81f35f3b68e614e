// SPDX-License-Identifier: GPL-2.0-only

#include "orn-flow-layout.h"

#include "ns3/orn-units.h"

#include <algorithm>
#include <cmath>

namespace ns3
{

namespace
{

using PeekedRows = std::vector<std::vector<std::string_view>>;

constexpr size_t ABSENT = OrnTableReader::NO_COLUMN;
constexpr int64_t PS_PER_NS = 1000;
constexpr std::string_view SRC_NAMES = "src|source|from|sender|src_id|src_node|from_node_id";
constexpr std::string_view DST_NAMES =
    "dst|dest|destination|to|receiver|dst_id|dst_node|to_node_id";
constexpr std::string_view BYTES_NAMES = "bytes|size|size_b|size_byte|size_bytes|flow_size";

/// \return the value of a field ahead; 0 for a bad one, which is refused when its row is read
long double
PeekedValue(const OrnTableReader& table, const std::vector<std::string_view>& row, size_t column)
{
    try
    {
        return column < row.size()
                   ? OrnParseNumber(OrnPlainNumber(row[column], table.Dialect(), false))
                   : 0;
    }
    catch (const OrnError&)
    {
        return 0;
    }
}

size_t
LeadingNumbers(const OrnTableReader& table, const std::vector<std::string_view>& row)
{
    size_t numbers = 0;
    for (const std::string_view field : row)
    {
        // Several tabs in a row align columns.
        if (field.empty() && table.Dialect().delimiter == '\t')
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

/// \return how many numbers most rows begin with, so that a broken row does not decide the format
size_t
TypicalNumbers(const OrnTableReader& table, const PeekedRows& rows)
{
    std::vector<size_t> numbers;
    for (const auto& row : rows)
    {
        numbers.push_back(LeadingNumbers(table, row));
    }
    std::sort(numbers.begin(), numbers.end());
    return numbers.empty() ? 0 : numbers[numbers.size() / 2];
}

/// What the first values of a column suggest about its unit.
struct TimeEvidence
{
    bool fractional{false}; ///< nanosecond formats hold whole numbers
    bool large{false};      ///< too large for seconds
};

TimeEvidence
WeighTimes(const OrnTableReader& table, const PeekedRows& rows, size_t column)
{
    TimeEvidence evidence;
    for (const auto& row : rows)
    {
        const long double value = PeekedValue(table, row, column);
        evidence.fractional = evidence.fractional || value != std::floor(value);
        evidence.large = evidence.large || value >= ORN_IMPLAUSIBLE_SECONDS;
    }
    return evidence;
}

bool
StartsWithCount(const OrnTableReader& table)
{
    const PeekedRows rows = table.Peek();
    const auto first = std::find_if(rows.begin(), rows.end(), [&](const auto& row) {
        return LeadingNumbers(table, row) > 0 && OrnLooksNumeric(row[0]);
    });
    return first != rows.end() &&
           std::all_of(first->begin() + 1,
                       first->end(),
                       [](auto field) { return field.empty(); }) &&
           (first + 1 == rows.end() || LeadingNumbers(table, first[1]) > 0);
}

OrnFlowLayout
HpccLayout(OrnTableReader& table)
{
    table.SkipTitle();
    if (!table.Next() || table.FilledSize() != 1)
    {
        throw table.Error("format hpcc starts with the number of flows, alone on its line");
    }
    OrnFlowLayout layout{"hpcc", ABSENT, 0, 1, 4, 5, ORN_PS_PER_SECOND};
    layout.count = table.Count(0, ORN_MAX_FLOWS);
    layout.countLine = table.Line();
    PeekedRows rows = table.Peek();
    // Prose may follow the flows.
    rows.erase(std::remove_if(rows.begin(),
                              rows.end(),
                              [&](const auto& row) { return LeadingNumbers(table, row) == 0; }),
               rows.end());
    rows.resize(std::min<uint64_t>(rows.size(), *layout.count));
    layout.end = std::max<size_t>(TypicalNumbers(table, rows), 5);
    if (layout.end == 5)
    {
        layout.bytes = 3;
        layout.start = 4;
    }
    // HPCC's ancestor has six columns too, with a start and a stop time last.
    const auto ancestral = [&](const auto& row) {
        return row.size() >= 6 && PeekedValue(table, row, 4) < PeekedValue(table, row, 5) &&
               (PeekedValue(table, row, 3) > UINT16_MAX ||
                row[4].find_first_of(".,") != std::string_view::npos);
    };
    if (layout.end == 6 && std::any_of(rows.begin(), rows.end(), ancestral))
    {
        throw table.Error("the rows that follow look like 'src dst priority packets start stop', "
                          "which gives no size in bytes; format hpcc is 'src dst priority port "
                          "bytes start_s'");
    }
    return layout;
}

/// \return the column with the first of the names if there is one, else with any of the others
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
                         PreferredColumn(table, SRC_NAMES),
                         PreferredColumn(table, DST_NAMES),
                         PreferredColumn(table, BYTES_NAMES),
                         table.Column("start_s"),
                         ORN_PS_PER_SECOND,
                         table.Column("transport"),
                         table.Column("tcp")};
    for (const std::string stem : {"start", "start_time", "arrival", "arrival_time", "time"})
    {
        for (const auto& [unit, ps] : {std::pair<const char*, int64_t>{"s", ORN_PS_PER_SECOND},
                                       {"sec", ORN_PS_PER_SECOND},
                                       {"seconds", ORN_PS_PER_SECOND},
                                       {"ms", 1'000'000'000},
                                       {"us", 1'000'000},
                                       {"ns", PS_PER_NS},
                                       {"ps", 1},
                                       {"", 0}})
        {
            if (layout.start == ABSENT)
            {
                layout.start = table.Column(stem + unit);
                layout.timeUnitPs = ps;
            }
        }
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

bool
CountsUp(const OrnTableReader& table, const PeekedRows& rows)
{
    std::vector<long double> ids;
    for (const auto& row : rows)
    {
        ids.push_back(PeekedValue(table, row, 0));
    }
    std::sort(ids.begin(), ids.end());
    return std::adjacent_find(ids.begin(), ids.end(), [](auto a, auto b) { return b != a + 1; }) ==
           ids.end();
}

/// \return the format of a file with no header and no count
std::string
GuessPositionalFormat(OrnTableReader& table, bool unitGiven)
{
    const PeekedRows rows = table.Peek();
    const size_t numbers = TypicalNumbers(table, rows);
    const bool spaced = table.Dialect().delimiter == ' ' || table.Dialect().delimiter == '\t';
    if (numbers < 4)
    {
        throw FirstRowError(table,
                            rows.empty() ? "the file has no flows"
                                         : "is not a flow in any known format; a native list is "
                                           "CSV with the header src,dst,bytes,start_s");
    }
    const TimeEvidence times = WeighTimes(table, rows, numbers == 4 ? 3 : 4);
    if (numbers == 4)
    {
        if (unitGiven || (!times.fractional && (spaced || (times.large && !CountsUp(table, rows)))))
        {
            return "opera";
        }
        throw FirstRowError(table,
                            "four columns without a header may end in nanoseconds "
                            "(--flow-format=opera) or in seconds (--flow-format=csv)");
    }
    if (spaced && !CountsUp(table, rows))
    {
        throw FirstRowError(table,
                            "the first of these columns may be an id (--flow-format=shale) or a "
                            "source (--flow-format=opera, or hpcc below a line with the count)");
    }
    if ((rows[0].size() == 7 || (rows[0].size() > 7 && numbers == 5)) && !times.fractional)
    {
        return "basic-sim";
    }
    if (unitGiven || times.fractional || !times.large)
    {
        return "shale";
    }
    throw FirstRowError(table,
                        "the fifth column may be in seconds (--flow-format=shale) or in "
                        "nanoseconds (--flow-format=basic-sim)");
}

/// \return true if the line above the data names its columns, rather than being a title
bool
LooksLikeHeader(const OrnTableReader& table, const std::string& line)
{
    std::vector<std::string_view> names;
    OrnSplit(line, table.Dialect().delimiter, names);
    const auto filled =
        std::count_if(names.begin(), names.end(), [](auto name) { return !name.empty(); });
    return table.Dialect().delimiter != ' ' && filled >= 4;
}

OrnFlowLayout
ChooseLayout(OrnTableReader& table, const OrnFlowFileOptions& options)
{
    const bool guess = options.format == "auto";
    if (options.format == "hpcc" || (guess && StartsWithCount(table)))
    {
        return HpccLayout(table);
    }
    std::optional<OrnFlowLayout> named;
    if ((guess || options.format == "csv") && table.FindHeader({SRC_NAMES, DST_NAMES}))
    {
        named = NamedLayout(table);
        const bool complete = named->bytes != ABSENT && named->start != ABSENT;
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
    const std::string title = table.SkipTitle();
    if (options.format == "csv" ? !title.empty() : guess && LooksLikeHeader(table, title))
    {
        throw FirstRowError(table, "the header above this row lacks the column src or dst");
    }
    const std::string format =
        guess ? GuessPositionalFormat(table, options.timeUnitPs != 0) : options.format;
    OrnFlowLayout layout = PositionalLayout(format, TypicalNumbers(table, table.Peek()));
    layout.unitGuessed = guess && options.timeUnitPs == 0 &&
                         !WeighTimes(table, table.Peek(), layout.start).fractional;
    if (named && (named->src != layout.src || named->dst != layout.dst ||
                  (named->bytes != ABSENT && named->bytes != layout.bytes)))
    {
        throw table.Error("this comment's columns are not those of format ",
                          format,
                          "; name them src, dst, bytes and start_s, or give --flow-format");
    }
    return layout;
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
