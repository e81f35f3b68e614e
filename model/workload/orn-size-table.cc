// SPDX-License-Identifier: GPL-2.0-only

#include "orn-size-table.h"

#include "../base/orn-column-names.h"
#include "orn-size-distribution.h"

#include <algorithm>
#include <cmath>

namespace ns3
{

namespace
{

constexpr size_t MOST_CDF_ROWS = 10'000'000;
constexpr double LARGEST_CDF_BYTES = 1e15;

struct CdfColumns
{
    size_t size{0};
    size_t probability{1};
    uint32_t unitBytes{0}; ///< 0 if the file names none
    bool named{false};
    bool ns2{false}; ///< three columns, with 1 in the middle
    std::optional<double> mean{};
};

/// @return the bytes in the unit that a word names; 0 if it names none
uint32_t
CdfUnitOfWord(const std::string& word)
{
    return OrnIsPacketUnit(word) ? ORN_CDF_PACKET_BYTES : OrnSizeUnit(word);
}

/// @return the unit that a column's name ends in; 0 if none
uint32_t
CdfUnitOfName(const std::string& name)
{
    const std::string key = OrnColumnKey(name);
    const size_t size = key.find("size");
    const std::vector<std::string> words = OrnWordsOf(name);
    const uint32_t last = words.empty() ? 0 : CdfUnitOfWord(words.back());
    return last != 0 || size == std::string::npos ? last : CdfUnitOfWord(key.substr(size + 4));
}

/// @return the unit that the words above a table give its sizes, as in "sizes in kB"; 0 if none
uint32_t
CdfUnitOfPreamble(const OrnTableReader& table, std::vector<std::string>& notes)
{
    uint32_t unit = 0;
    std::string mentioned;
    for (const std::string& line : table.Preamble())
    {
        const std::vector<std::string> words = OrnWordsOf(line);
        for (size_t i = 0; i < words.size(); ++i)
        {
            const size_t skip = i > 1 && words[i - 1] == "in" ? 2 : 1;
            const std::string before = i > 0 ? words[i - skip] : "";
            const uint32_t bytes = CdfUnitOfWord(words[i]);
            if (bytes != 0 && OrnNameMatches(before, "size|sizes|flowsize|length|unit|units"))
            {
                unit = bytes;
            }
            else if ((bytes > 1 || words[i] == "bits") && !OrnLooksNumeric(before))
            {
                mentioned = words[i];
            }
        }
    }
    if (unit == 0 && !mentioned.empty())
    {
        notes.push_back("the words above its rows speak of '" + mentioned +
                        "'; if that is the unit of its sizes, give --cdf-unit");
    }
    return unit;
}

/// @return the columns, with the table on its first row
CdfColumns
FindCdfColumns(OrnTableReader& table)
{
    const std::string sizes = "packets|pkts|size_packets|size_pkts|bytes|kb|mb|size|flow_size|" +
                              OrnSizeNames("size") + "|" + OrnSizeNames("flow_size");
    const std::string_view shares = "cdf|fraction|probability|prob|p|percent|percentage|percentile|"
                                    "cumulative|cumulative_probability|cumulative_fraction";
    CdfColumns columns;
    columns.named = table.FindHeader({sizes, shares});
    if (!columns.named)
    {
        table.SkipTitle();
    }
    bool more = table.Next();
    // Homa's distributions begin with their mean.
    if (more && table.FilledSize() == 1 && OrnLooksNumeric(table.Text(0)) && !columns.named)
    {
        columns.mean = table.Number(0);
        const uint64_t line = table.Line();
        more = table.Next();
        if (more && OrnLooksNumeric(table.Text(0)) && *columns.mean < table.Number(0))
        {
            throw table.ErrorAt(line, "has a size but no probability");
        }
    }
    if (!more)
    {
        throw table.Error("the file has no rows of size and cumulative probability");
    }
    if (columns.named)
    {
        columns.size = table.Column(sizes);
        columns.probability = table.Column(shares);
        columns.unitBytes = CdfUnitOfName(table.Header()[columns.size]);
        columns.ns2 = columns.probability == 2 && columns.size == 0 && table.Text(1) == "1";
        return columns;
    }
    table.DropEmptyFields();
    columns.ns2 = OrnLooksNumeric(table.Text(2));
    columns.probability = columns.ns2 ? 2 : 1;
    // A title in two words is no header, but with the rows' commas or tabs it is.
    if (const auto names = table.NamesAbove(columns.probability + 1);
        !names.empty() && (table.Dialect().delimiter != ' ' || OrnWordsOf(names[0]).size() > 1))
    {
        columns.unitBytes = CdfUnitOfName(names[0]);
    }
    return columns;
}

/// Check a row that has no header to explain it.
void
CheckCdfRow(OrnTableReader& table, const CdfColumns& columns, bool unitGiven)
{
    table.DropEmptyFields();
    if (OrnLooksNumeric(table.Text(columns.probability + 1)))
    {
        throw table.Error("has too many numbers; every row is 'size probability', or every row "
                          "is 'packets 1 probability'");
    }
    if (columns.probability == 2 && !unitGiven && !table.Empty(2) && table.Number(1) != 1)
    {
        throw table.Error("three columns are read as 'packets 1 probability', but the second is "
                          "not 1; if the first is the size, give --cdf-unit");
    }
}

void
AppendRising(const OrnTableReader& table, size_t column, double value, std::vector<double>& values)
{
    if (!values.empty() && value < values.back())
    {
        throw table.FieldError(column,
                               table.Quote(column),
                               " is less than in the row before; a cumulative distribution never "
                               "falls");
    }
    values.push_back(value);
}

} // namespace

OrnSizeTable
OrnReadSizeTable(OrnTableReader& table, uint32_t unitBytes)
{
    const CdfColumns columns = FindCdfColumns(table);
    OrnSizeTable rows;
    rows.unitBytes = unitBytes != 0           ? unitBytes
                     : columns.unitBytes != 0 ? columns.unitBytes
                                              : CdfUnitOfPreamble(table, rows.notes);
    rows.unitAssumed = rows.unitBytes == 0;
    if (rows.unitAssumed)
    {
        rows.unitBytes = columns.ns2 ? ORN_CDF_PACKET_BYTES : 1;
    }
    if (columns.mean)
    {
        rows.mean = *columns.mean * rows.unitBytes;
    }
    uint64_t lastLine = 0;
    do
    {
        if (!columns.named)
        {
            CheckCdfRow(table, columns, unitBytes != 0);
        }
        if (rows.sizes.size() == MOST_CDF_ROWS)
        {
            throw table.Error("is past the limit of ", MOST_CDF_ROWS, " rows");
        }
        const bool bare = !OrnCarriesUnit(table.Text(columns.size));
        const double bytes = bare ? table.Number(columns.size) * rows.unitBytes
                                  : static_cast<double>(table.Bytes(columns.size));
        if (bytes > LARGEST_CDF_BYTES)
        {
            throw table.FieldError(columns.size, "is past the limit of 1e15 bytes");
        }
        rows.unitAssumed = rows.unitAssumed && bare;
        AppendRising(table, columns.size, bytes, rows.sizes);
        AppendRising(table, columns.probability, table.Number(columns.probability), rows.shares);
        lastLine = table.Line();
    } while (table.Next());

    const double total = rows.shares.back();
    rows.percent = total > 2;
    // Published tables are rounded.
    if (std::fabs(total / (rows.percent ? 100 : 1) - 1) > 1e-3)
    {
        throw table.ErrorAt(lastLine, "the probabilities end at ", total, ", not at 1 or 100");
    }
    for (double& share : rows.shares)
    {
        share /= total;
    }
    return rows;
}

} // namespace ns3
