// SPDX-License-Identifier: GPL-2.0-only

#ifndef ORN_TABLE_READER_H
#define ORN_TABLE_READER_H

#include "orn-error.h"
#include "orn-line-reader.h"
#include "orn-table-syntax.h"

#include <deque>
#include <string>
#include <string_view>
#include <vector>

namespace ns3
{

/**
 * Reads a user's text table row by row, however it was saved: any common encoding, line end,
 * delimiter, decimal mark and quoting, with blank rows, comments and a title. Every OrnError names
 * the file, the line and the cause.
 *
 * With named columns:
 * @code
 * OrnTableReader table(path);
 * table.ReadHeader({"node", "time_s|time"});
 * const size_t node = table.Column("node");
 * const size_t peer = table.Column("peer"); // optional: Empty() in every row if it is absent
 * while (table.Next())
 * {
 *     Fail(table.Count(node), table.Empty(peer) ? ALL : table.Count(peer));
 * }
 * @endcode
 *
 * With rows of numbers alone:
 * @code
 * OrnTableReader table(path);
 * table.SkipTitle();
 * while (table.Next())
 * {
 *     for (size_t i = 0; i < table.Size(); ++i)
 *     {
 *         row.push_back(table.Empty(i) ? IDLE : table.Count(i));
 *     }
 * }
 * @endcode
 */
class OrnTableReader
{
  public:
    /// What Column() returns for a name that the header lacks.
    static constexpr size_t NO_COLUMN = SIZE_MAX;

    /// @param path a file or pipe; "-" is standard input
    explicit OrnTableReader(const std::string& path);

    /// @param stream must outlive the reader @param name what errors call it
    OrnTableReader(std::istream& stream, std::string name);

    /**
     * Look near the top for a row that names some columns, also in a comment, and move past it.
     * Names match in any order, case and punctuation; "a|b" accepts either.
     * @return false, with nothing consumed, if there is no such row
     */
    bool FindHeader(const std::vector<std::string_view>& required);

    /// As FindHeader(), but a file without the header is refused.
    void ReadHeader(const std::vector<std::string_view>& required);

    /// Move past the words above the first row of numbers. @return the last line skipped, if any
    std::string SkipTitle();

    /// @return the comments and the titles that were skipped above the rows, from the top
    std::vector<std::string> Preamble() const;

    /// @return the fields of the lowest line of Preamble() that has so many; else none
    std::vector<std::string> NamesAbove(size_t width) const;

    /**
     * Move past a first row that numbers the columns from 0, if the first column numbers the rows
     * likewise, as pandas saves a table. @return true if so: the values then begin in column 1
     */
    bool SkipIndex();

    /**
     * Return rows of delimiters alone, such as ",,,", from Next(), if the first rows give empty
     * fields a meaning. In a table that fills every field, they stay a spreadsheet's blank rows.
     */
    void KeepEmptyRows();

    /// @return the position of the header's column with one of the names "a|b", or NO_COLUMN
    size_t Column(std::string_view names) const;

    /// @return the header's names, as written
    const std::vector<std::string>& Header() const;

    /// @return true if the header was found in a comment
    bool HeaderIsComment() const;

    /// @return the file's delimiter and decimal mark
    OrnDialect Dialect() const;

    /// @return the fields of the first few rows that Next() has yet to return; valid until it does
    std::vector<std::vector<std::string_view>> Peek() const;

    /// Move to the next row that is neither blank nor a comment. @return false at the end
    bool Next();

    /// Remove the row's empty fields, for formats that align their columns with several tabs.
    void DropEmptyFields();

    /// @return the number of fields in the row, empty ones included
    size_t Size() const;

    /// @return the number of fields up to the last that is not empty
    size_t FilledSize() const;

    /// @return a field without quotes and padding; empty past the row's end. Valid until Next().
    std::string_view Text(size_t column) const;

    /// @return true if a field is empty, past the row's end, or in NO_COLUMN
    bool Empty(size_t column) const;

    /// @return a whole number that is not negative, at most `most`
    uint64_t Count(size_t column, uint64_t most = UINT64_MAX) const;

    /// @return a finite number that is not negative; "25%" is 0.25
    double Number(size_t column) const;

    /// @return a size, with or without a unit such as kB. @param unitBytes that of a bare number
    uint64_t Bytes(size_t column, uint64_t unitBytes = 1) const;

    /// @return a time, exactly. @param unitPs the unit of a bare number: a power of ten, in ps
    int64_t Picoseconds(size_t column, int64_t unitPs) const;

    /// @return the row's line number, from 1
    uint64_t Line() const;

    /// @return what errors call the file
    const std::string& Name() const;

    /// @return an error that names the file and the row's line
    template <typename... Parts>
    OrnError Error(const Parts&... cause) const
    {
        return ErrorAt(Line(), cause...);
    }

    /// @return an error that names the file and a line
    template <typename... Parts>
    OrnError ErrorAt(uint64_t line, const Parts&... cause) const
    {
        return OrnError(Name(), ", line ", line, ": ", cause...);
    }

    /// @return an error that names the file, the row's line and a column
    template <typename... Parts>
    OrnError FieldError(size_t column, const Parts&... cause) const
    {
        return Error(ColumnLabel(column), ": ", cause...);
    }

    /// @return a field in quotes for a message, cut short if it is long
    std::string Quote(size_t column) const;

  private:
    struct NumberedLine
    {
        uint64_t number{0};
        std::string text;
    };

    void ReadAhead();
    void Skip(size_t lines);
    std::vector<std::string_view> RowsAhead() const;
    bool TakeHeader(std::string_view line,
                    char delimiter,
                    const std::vector<std::string_view>& required);
    bool FindHeaderInComment(const std::vector<std::string_view>& required, size_t width);
    bool NextLine(NumberedLine& line);
    void SplitRow();
    std::string ColumnLabel(size_t column) const;
    template <typename Parser>
    auto Parse(size_t column, bool whole, Parser parse) const;

    OrnLineReader m_lines;
    std::deque<NumberedLine> m_ahead;    ///< lines read to learn the dialect, not yet returned
    std::deque<NumberedLine> m_comments; ///< the last comments above the first row of numbers
    std::deque<NumberedLine> m_titles;   ///< the lines skipped above it
    OrnDialect m_dialect;
    bool m_keepEmptyRows{false};
    std::vector<std::string> m_header;
    uint64_t m_headerLine{0};
    bool m_headerIsComment{false};
    NumberedLine m_row;
    std::vector<std::string_view> m_fields; ///< views into m_row
};

} // namespace ns3

#endif // ORN_TABLE_READER_H
