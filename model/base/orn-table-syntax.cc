// SPDX-License-Identifier: GPL-2.0-only

#include "orn-table-syntax.h"

#include "orn-error.h"

#include <algorithm>
#include <boost/algorithm/string/predicate.hpp>
#include <boost/algorithm/string/replace.hpp>
#include <set>
#include <tuple>
#include <utility>

namespace ns3
{

namespace
{

bool
IsBlankChar(char c)
{
    return c == ' ' || c == '\t';
}

bool
IsDigitChar(char c)
{
    return c >= '0' && c <= '9';
}

/// @return the position of the quote that closes a field, or npos
size_t
ClosingQuote(std::string_view line, size_t opening)
{
    size_t quote = line.find(line[opening], opening + 1);
    while (quote != std::string_view::npos && quote + 1 < line.size() &&
           line[quote + 1] == line[opening])
    {
        quote = line.find(line[opening], quote + 2);
    }
    return quote;
}

/// @return true if the text is groups of three digits, as in 12,345,678 with the mark ','
bool
IsGrouped(std::string_view text, char mark)
{
    const size_t first = text.find(mark);
    if (first < 1 || first > 3 || text[0] == '0' || (text.size() - first) % 4 != 0)
    {
        return false;
    }
    for (size_t i = 0; i < text.size(); ++i)
    {
        if (i >= first && (i - first) % 4 == 0 ? text[i] != mark : !IsDigitChar(text[i]))
        {
            return false;
        }
    }
    return true;
}

/// @return true if the one mark in a number such as 1,234 groups digits; false if it is decimal
bool
LoneMarkGroups(std::string_view text, char mark, OrnDialect dialect, bool whole)
{
    if (mark == dialect.decimalMark)
    {
        return false;
    }
    if (mark == dialect.groupMark ||
        (whole && (dialect.decimalMark != 0 || mark == dialect.delimiter)))
    {
        return true;
    }
    const bool usual = dialect.delimiter == ';' ? mark == ',' && !whole : mark == '.';
    if (dialect.decimalMark == 0 && (usual || dialect.groupMark != 0))
    {
        return false;
    }
    throw OrnError("'",
                   text,
                   "' is ambiguous, since '",
                   mark,
                   "' may mark thousands or decimals; write it without a thousands separator");
}

} // namespace

std::string_view
OrnTrim(std::string_view text)
{
    while (!text.empty() && IsBlankChar(text.front()))
    {
        text.remove_prefix(1);
    }
    while (!text.empty() && IsBlankChar(text.back()))
    {
        text.remove_suffix(1);
    }
    return text;
}

size_t
OrnCommentMark(std::string_view line)
{
    // A spreadsheet's error values, such as #N/A and #REF!, are damaged rows and must not vanish.
    for (const std::string_view value : {"#N/A", "#REF!", "#VALUE!", "#DIV/0!", "#NAME?", "#NUM!"})
    {
        if (boost::starts_with(line, value))
        {
            return 0;
        }
    }
    for (const std::string_view mark : {"#", "%", "//", "\"#"})
    {
        if (boost::starts_with(line, mark))
        {
            return mark.size();
        }
    }
    return 0;
}

bool
OrnSplit(std::string_view line, char delimiter, std::vector<std::string_view>& fields)
{
    const auto separates = [delimiter](char c) {
        return c == delimiter || (delimiter == ' ' && c == '\t');
    };
    const auto comments = [line](size_t at) {
        return (line[at] == '#' || line[at] == '/') && at > 0 && IsBlankChar(line[at - 1]) &&
               OrnCommentMark(line.substr(at)) > 0;
    };
    fields.clear();
    for (size_t at = 0; fields.size() <= ORN_MAX_FIELDS; ++at)
    {
        while (at < line.size() && IsBlankChar(line[at]) && (delimiter != '\t' || line[at] != '\t'))
        {
            ++at;
        }
        const size_t start = at;
        size_t quote = std::string_view::npos;
        if (at < line.size() && line[at] == '"')
        {
            at = quote = ClosingQuote(line, at);
            if (quote == std::string_view::npos)
            {
                return false;
            }
        }
        while (at < line.size() && !separates(line[at]) && !comments(at))
        {
            ++at;
        }
        std::string_view field = OrnTrim(line.substr(start, at - start));
        const bool quoted = field.size() >= 2 && (start + field.size() - 1 == quote ||
                                                  (field.front() == '\'' && field.back() == '\''));
        if (quoted || !field.empty() || delimiter != ' ')
        {
            fields.push_back(quoted ? OrnTrim(field.substr(1, field.size() - 2)) : field);
        }
        if (at == line.size() || !separates(line[at]))
        {
            break;
        }
    }
    return true;
}

size_t
OrnCountFilled(const std::vector<std::string_view>& fields)
{
    size_t size = fields.size();
    while (size > 0 && fields[size - 1].empty())
    {
        --size;
    }
    return size;
}

bool
OrnLooksNumeric(std::string_view text)
{
    text.remove_prefix(!text.empty() && (text[0] == '-' || text[0] == '+') ? 1 : 0);
    text.remove_suffix(!text.empty() && text.back() == '%' ? 1 : 0);
    const size_t exponent = std::min(text.find_first_of("eE"), text.size());
    const std::string_view digits = text.substr(0, exponent);
    return (!digits.empty() && (IsDigitChar(digits.back()) || digits.back() == '.') &&
            digits.front() != ',' && std::any_of(digits.begin(), digits.end(), IsDigitChar) &&
            digits.find_first_not_of("0123456789.,") == std::string_view::npos &&
            text.find_first_not_of("0123456789+-", exponent + 1) == std::string_view::npos) ||
           boost::iequals(text, "nan") || boost::iequals(text, "inf");
}

bool
OrnLooksLikeValue(std::string_view text)
{
    const size_t slash = text.find('/');
    if (slash == std::string_view::npos)
    {
        return text == "-" || OrnLooksNumeric(text);
    }
    return text.find_first_not_of("0123456789/") == std::string_view::npos &&
           OrnLooksNumeric(text.substr(0, slash)) && OrnLooksNumeric(text.substr(slash + 1));
}

size_t
OrnNumbersInRow(std::string_view line)
{
    line = line.substr(0, std::min(line.find(" #"), line.find(" //")));
    constexpr std::string_view BETWEEN = ";\t,| \"'";
    size_t numbers = 0;
    size_t words = 0;
    bool leads = false;
    for (size_t at = line.find_first_not_of(BETWEEN); at < line.size();)
    {
        const size_t end = line.find_first_of(BETWEEN, at);
        const bool numeric = OrnLooksLikeValue(line.substr(at, end - at));
        leads = leads || (numeric && words == 0);
        ++(numeric ? numbers : words);
        at = line.find_first_not_of(BETWEEN, end);
    }
    // A damaged first row must be refused, not skipped as a title, so doubt counts for data.
    const bool opensWithField =
        leads && !IsBlankChar(line[std::min(line.find_first_of(BETWEEN), line.size() - 1)]);
    return numbers > words || opensWithField || (leads && (numbers == words || numbers >= 3))
               ? numbers
               : 0;
}

char
OrnDetectDelimiter(const std::vector<std::string_view>& lines)
{
    char best = ' ';
    // Best is to find nothing but numbers, then the most numbers, then the fewest words.
    std::tuple<bool, int64_t, int64_t> bestScore{false, -1, 0};
    std::vector<std::string_view> fields;
    for (const char delimiter : ORN_DELIMITERS)
    {
        int64_t numbers = 0;
        int64_t words = 0;
        bool occurs = delimiter == ' ';
        for (const std::string_view line : lines)
        {
            OrnSplit(line, delimiter, fields);
            occurs = occurs || fields.size() > 1;
            for (const std::string_view field : fields)
            {
                const bool numeric =
                    OrnLooksLikeValue(field) || (delimiter != '\t' && IsGrouped(field, ' '));
                numbers += numeric ? 1 : 0;
                words += numeric || field.empty() ? 0 : 1;
            }
        }
        const std::tuple score{words == 0, numbers, -words};
        if (occurs && score > bestScore)
        {
            best = delimiter;
            bestScore = score;
        }
    }
    return best;
}

OrnDialect
OrnDetectMarks(const std::vector<std::string_view>& lines, char delimiter)
{
    std::set<char> decimal;
    std::set<char> group;
    std::vector<std::string_view> fields;
    for (const std::string_view line : lines)
    {
        OrnSplit(line, delimiter, fields);
        for (const std::string_view field : fields)
        {
            const size_t at = field.find_first_of(".,");
            if (at == std::string_view::npos || !OrnLooksNumeric(field))
            {
                continue;
            }
            // One group of three digits could be either, and a date or an address is neither.
            const bool lone = at == field.find_last_of(".,");
            if (lone ? !IsGrouped(field, field[at]) : IsGrouped(field, field[at]))
            {
                (lone ? decimal : group).insert(field[at]);
            }
        }
    }
    const auto only = [](const std::set<char>& marks, const std::set<char>& others) {
        return marks.size() == 1 && others.count(*marks.begin()) == 0 ? *marks.begin() : '\0';
    };
    return {delimiter, only(decimal, group), only(group, decimal)};
}

char
OrnKeyLetter(std::string_view name, size_t at)
{
    const char c = name[at];
    const char before = at > 0 ? name[at - 1] : ' ';
    // The last byte of the micro sign, in UTF-8 and in Latin-1, and of the Greek mu.
    if ((c == '\xb5' && (before == '\xc2' || (before & 0x80) == 0)) ||
        (c == '\xbc' && before == '\xce'))
    {
        return 'u';
    }
    if (c >= 'A' && c <= 'Z')
    {
        return static_cast<char>(c - 'A' + 'a');
    }
    return IsDigitChar(c) || (c >= 'a' && c <= 'z') ? c : '\0';
}

std::string
OrnColumnKey(std::string_view name)
{
    std::string key;
    for (size_t at = 0; at < name.size(); ++at)
    {
        if (const char letter = OrnKeyLetter(name, at); letter != 0)
        {
            key += letter;
        }
    }
    return key;
}

bool
OrnCarriesUnit(std::string_view text)
{
    return !text.empty() && OrnKeyLetter(text, text.size() - 1) >= 'a' && !OrnLooksNumeric(text);
}

bool
OrnNameMatches(std::string_view name, std::string_view choices)
{
    const std::string key = OrnColumnKey(name);
    size_t matched = 0;
    for (size_t at = 0; at < choices.size(); ++at)
    {
        if (choices[at] == '|' && std::exchange(matched, 0) == key.size())
        {
            return true;
        }
        if (const char letter = matched > key.size() ? '\0' : OrnKeyLetter(choices, at);
            letter != 0)
        {
            matched = key[matched] == letter ? matched + 1 : SIZE_MAX;
        }
    }
    return matched == key.size();
}

std::string
OrnPlainNumber(std::string_view text, OrnDialect dialect, bool whole)
{
    constexpr size_t LONGEST_NUMBER = 400;
    if (text.size() > LONGEST_NUMBER)
    {
        throw OrnError("'", text.substr(0, 20), "...' is too long to be a number");
    }
    std::string plain(text);
    for (const char mark : {',', '.', ' ', '\'', '_'})
    {
        const size_t decimal = plain.find_first_of(mark == ',' ? "." : mark == '.' ? "," : ".,");
        if (!IsGrouped(std::string_view(plain).substr(0, decimal), mark))
        {
            continue;
        }
        const bool lone = (mark == ',' || mark == '.') && decimal == std::string::npos &&
                          plain.find(mark) == plain.rfind(mark);
        if (!lone || LoneMarkGroups(text, mark, dialect, whole))
        {
            const auto end = plain.begin() + static_cast<int>(std::min(decimal, plain.size()));
            plain.erase(std::remove(plain.begin(), end, mark), end);
        }
        break;
    }
    if (std::count(plain.begin(), plain.end(), ',') == 1 && plain.find('.') == std::string::npos)
    {
        boost::replace_first(plain, ",", ".");
    }
    return plain;
}

std::string
OrnOnOneLine(std::string text)
{
    const auto isControl = [](unsigned char c) { return c < ' '; };
    std::replace_if(text.begin(), text.end(), isControl, ' ');
    return text;
}

std::string
OrnQuoteCsv(std::string text)
{
    if (text.find_first_of("=+-@\t\r") == 0)
    {
        text.insert(0, "'");
    }
    if (text.find_first_of(",;\"\t\r\n#") != std::string::npos)
    {
        return '"' + boost::replace_all_copy(text, "\"", "\"\"") + '"';
    }
    return text;
}

} // namespace ns3
