// SPDX-License-Identifier: GPL-2.0-only

#ifndef ORN_TABLE_SYNTAX_H
#define ORN_TABLE_SYNTAX_H

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

// How tables are spelt: fields, names and numbers. OrnTableReader adds the file and the line.

namespace ns3
{

/// The punctuation of one file.
struct OrnDialect
{
    char delimiter{' '}; ///< a space stands for any run of spaces and tabs
    char decimalMark{0}; ///< '.' or ',' where the file's first rows show it, else 0
    char groupMark{0};   ///< likewise, the mark between thousands
};

/// The delimiters, the likeliest first where several fit.
constexpr std::string_view ORN_DELIMITERS = ";\t,| ";

/// The most fields in a row.
constexpr size_t ORN_MAX_FIELDS = size_t{1} << 22;

/// @return the text without the spaces and tabs at its ends
std::string_view OrnTrim(std::string_view text);

/// @return the length of the mark that makes a trimmed line a comment; 0 if it is not one
size_t OrnCommentMark(std::string_view line);

/**
 * Cut a line into trimmed fields, without their quotes or a closing comment. It stops one field
 * past ORN_MAX_FIELDS. A doubled quote inside quotes stays doubled.
 * @return false if a quote is left open
 */
bool OrnSplit(std::string_view line, char delimiter, std::vector<std::string_view>& fields);

/// @return the number of fields up to the last that is not empty
size_t OrnCountFilled(const std::vector<std::string_view>& fields);

/// @return true if the text is written as a number, whether or not it is a valid one
bool OrnLooksNumeric(std::string_view text);

/// @return true for a number, a fraction such as 1/3, or the dash that stands for no value
bool OrnLooksLikeValue(std::string_view text);

/// @return how many numbers a line has if they outweigh its words, as in a row of data; else 0
size_t OrnNumbersInRow(std::string_view line);

/// @return the delimiter that finds the most numbers in some lines
char OrnDetectDelimiter(const std::vector<std::string_view>& lines);

/// @return a dialect with the marks in numbers that some lines show beyond doubt
OrnDialect OrnDetectMarks(const std::vector<std::string_view>& lines, char delimiter);

/// @return true if a field ends in a letter, as 64kB does
bool OrnCarriesUnit(std::string_view text);

/// @return a byte of a name as OrnColumnKey() keeps it; 0 if it does not
char OrnKeyLetter(std::string_view name, size_t at);

/// @return a column's name as it is compared: "Start (µs)" and "start_us" both give "startus"
std::string OrnColumnKey(std::string_view name);

/// @return true if a column's name is one of "a|b", in any case and punctuation
bool OrnNameMatches(std::string_view name, std::string_view choices);

/**
 * @return a number with a decimal point and no digit groups; other text is left for the parser
 * @param whole true if the column holds whole numbers
 * @throws OrnError where a mark could be either decimal or grouping
 */
std::string OrnPlainNumber(std::string_view text, OrnDialect dialect, bool whole);

/// @return text with blanks for its control characters, since the readers take a line at a time
std::string OrnOnOneLine(std::string text);

/// @return text as a CSV field; if a spreadsheet would run it, with an apostrophe in front
std::string OrnQuoteCsv(std::string text);

} // namespace ns3

#endif // ORN_TABLE_SYNTAX_H
