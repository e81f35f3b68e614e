// SPDX-License-Identifier: GPL-2.0-only

#include "orn-table-reader.h"

#include "orn-units.h"

#include <algorithm>
#include <charconv>
#include <cmath>
#include <iterator>
#include <limits>
#include <map>
#include <optional>

namespace ns3
{

namespace
{

std::vector<std::string_view>
SplitLine(std::string_view line, char delimiter)
{
    std::vector<std::string_view> fields;
    OrnSplit(line, delimiter, fields);
    return fields;
}

/**
 * @return the delimiters to try on a header, best first
 * @param widths the fields in a row of data under each delimiter
 */
std::string
HeaderDelimiters(std::string_view line, char detected, const std::map<char, size_t>& widths)
{
    std::string delimiters;
    for (const char delimiter : ORN_DELIMITERS)
    {
        if (widths.at(delimiter) > 1 && widths.at(delimiter) == SplitLine(line, delimiter).size())
        {
            delimiters += delimiter;
        }
    }
    delimiters += detected;
    delimiters += ORN_DELIMITERS;
    // Prose and "src, dst" both split at spaces; only the data can vouch for that.
    if (detected != ' ' || line.find_first_of(",;") != std::string_view::npos)
    {
        delimiters.erase(std::remove(delimiters.begin(), delimiters.end(), ' '), delimiters.end());
    }
    return delimiters;
}

/// @return true if a line with numbers in it, such as "Run 3, 2024", is far from the row below
bool
IsNumericTitle(std::string_view line, std::string_view below, char delimiter)
{
    const auto fields = SplitLine(line, delimiter);
    const auto next = SplitLine(below, delimiter);
    return !fields.empty() && !fields[0].empty() && !OrnLooksLikeValue(fields[0]) &&
           2 * std::count_if(fields.begin(), fields.end(), OrnLooksLikeValue) <
               std::count_if(next.begin(), next.end(), OrnLooksLikeValue);
}

/// @return the value of a field of digits alone, which is nearly every field of a large file
std::optional<uint64_t>
DigitsValue(std::string_view text)
{
    uint64_t value = 0;
    const auto read = std::from_chars(text.data(), text.data() + text.size(), value);
    if (read.ec != std::errc() || read.ptr != text.data() + text.size())
    {
        return std::nullopt;
    }
    return value;
}

/// @return a plain decimal times a power of ten, in integers so that no picosecond is lost
std::optional<int64_t>
ScaleDecimal(std::string_view text, int64_t unit)
{
    const size_t point = std::min(text.find('.'), text.size());
    const std::optional<uint64_t> whole = DigitsValue(text.substr(0, point));
    // Near the limit on times, OrnParseTime() decides.
    if (!whole || *whole >= static_cast<uint64_t>((int64_t{1} << 62) / unit))
    {
        return std::nullopt;
    }
    int64_t value = static_cast<int64_t>(*whole) * unit;
    for (const char digit : text.substr(std::min(point + 1, text.size())))
    {
        if (digit < '0' || digit > '9')
        {
            return std::nullopt;
        }
        value += unit == 1 && digit >= '5' ? 1 : 0;
        unit /= 10;
        value += (digit - '0') * unit;
    }
    return value;
}

} // namespace

OrnTableReader::OrnTableReader(const std::string& path)
    : m_lines(path)
{
    ReadAhead();
}

OrnTableReader::OrnTableReader(std::istream& stream, std::string name)
    : m_lines(stream, std::move(name))
{
    ReadAhead();
}

void
OrnTableReader::ReadAhead()
{
    constexpr size_t MOST_LINES = 200;
    constexpr size_t MOST_COMMENTS = 8;
    constexpr size_t MOST_BYTES = 1 << 20;
    size_t bytes = 0;
    bool inData = false;
    for (std::string line; m_ahead.size() < MOST_LINES && bytes < MOST_BYTES && m_lines.Next(line);)
    {
        const std::string_view trimmed = OrnTrim(line);
        const size_t mark = OrnCommentMark(trimmed);
        if (mark > 0 && !inData)
        {
            m_comments.push_front({m_lines.Line(), std::string(trimmed.substr(mark))});
            m_comments.resize(std::min(m_comments.size(), MOST_COMMENTS));
        }
        else if (mark == 0 && (!trimmed.empty() || line.find('\t') != std::string::npos))
        {
            inData = inData || OrnNumbersInRow(line) > 0;
            bytes += line.size();
            m_ahead.push_back({m_lines.Line(), line});
        }
    }
    const std::vector<std::string_view> rows = RowsAhead();
    m_dialect = OrnDetectMarks(rows, OrnDetectDelimiter(rows));
}

// Titles are left out where rows of numbers can be told from them.
std::vector<std::string_view>
OrnTableReader::RowsAhead() const
{
    std::vector<std::string_view> rows;
    bool inData = false;
    for (const NumberedLine& line : m_ahead)
    {
        if (!inData && OrnNumbersInRow(line.text) > 0)
        {
            inData = true;
            rows.clear();
        }
        rows.emplace_back(line.text);
    }
    return rows;
}

bool
OrnTableReader::TakeHeader(std::string_view line,
                           char delimiter,
                           const std::vector<std::string_view>& required)
{
    const auto names = SplitLine(line, delimiter);
    for (const std::string_view choices : required)
    {
        if (std::none_of(names.begin(), names.end(), [choices](std::string_view name) {
                return OrnNameMatches(name, choices);
            }))
        {
            return false;
        }
    }
    m_header.assign(names.begin(), names.end());
    return true;
}

bool
OrnTableReader::FindHeader(const std::vector<std::string_view>& required)
{
    // A title may be mostly numbers too, but is not followed by more of the same.
    auto data = m_ahead.begin();
    while (data != m_ahead.end() &&
           (OrnNumbersInRow(data->text) < 2 ||
            (data + 1 != m_ahead.end() && OrnNumbersInRow(data[1].text) == 0)))
    {
        ++data;
    }
    std::map<char, size_t> widths;
    for (const char delimiter : ORN_DELIMITERS)
    {
        widths[delimiter] = data == m_ahead.end() ? 0 : SplitLine(data->text, delimiter).size();
    }
    // A title may have the header's words in it, so the match nearest to the data wins.
    for (auto line = std::make_reverse_iterator(data); line != m_ahead.rend(); ++line)
    {
        for (const char delimiter : HeaderDelimiters(line->text, m_dialect.delimiter, widths))
        {
            if (!TakeHeader(line->text, delimiter, required))
            {
                continue;
            }
            const auto earliest = std::find_if(m_ahead.begin(), data, [&](const auto& other) {
                return other.text == line->text;
            });
            m_headerLine = m_row.number = earliest->number;
            Skip(earliest - m_ahead.begin());
            m_ahead.pop_front();
            m_dialect = OrnDetectMarks(RowsAhead(), delimiter);
            return true;
        }
    }
    return FindHeaderInComment(required, widths[m_dialect.delimiter]);
}

// NumPy and gnuplot put the header in a comment. It must be as wide as the data.
bool
OrnTableReader::FindHeaderInComment(const std::vector<std::string_view>& required, size_t width)
{
    for (const NumberedLine& comment : m_comments)
    {
        for (const char delimiter : ORN_DELIMITERS)
        {
            if (TakeHeader(comment.text, delimiter, required) && m_header.size() == width)
            {
                m_headerLine = m_row.number = comment.number;
                m_headerIsComment = true;
                SkipTitle();
                return true;
            }
        }
    }
    m_header.clear();
    return false;
}

void
OrnTableReader::ReadHeader(const std::vector<std::string_view>& required)
{
    if (FindHeader(required))
    {
        return;
    }
    std::string names;
    for (const std::string_view choices : required)
    {
        names += names.empty() ? "" : ", ";
        names += choices.substr(0, choices.find('|'));
    }
    throw ErrorAt(m_ahead.empty() ? 1 : m_ahead.front().number,
                  m_ahead.empty() ? "the file is empty; " : "",
                  "expected a header with the columns ",
                  names);
}

std::string
OrnTableReader::SkipTitle()
{
    const auto isData = [](const NumberedLine& line) { return OrnNumbersInRow(line.text) > 0; };
    auto data = std::find_if(m_ahead.begin(), m_ahead.end(), isData);
    while (data != m_ahead.end())
    {
        const auto below = std::find_if(data + 1, m_ahead.end(), isData);
        if (below == m_ahead.end() || !IsNumericTitle(data->text, below->text, m_dialect.delimiter))
        {
            break;
        }
        data = below;
    }
    // Without any row of numbers nothing is skipped, so that the first line gets its own error.
    if (data == m_ahead.end())
    {
        return "";
    }
    const auto title =
        std::find_if(std::make_reverse_iterator(data), m_ahead.rend(), [](const auto& line) {
            return line.text.find_first_not_of(ORN_DELIMITERS) != std::string::npos;
        });
    std::string last = title == m_ahead.rend() ? "" : title->text;
    // Blank rows that set a title off belong to it.
    Skip(last.empty() ? 0 : data - m_ahead.begin());
    return last;
}

void
OrnTableReader::Skip(size_t lines)
{
    for (; lines > 0; --lines)
    {
        m_titles.push_back(std::move(m_ahead.front()));
        m_ahead.pop_front();
    }
}

std::vector<std::string>
OrnTableReader::Preamble() const
{
    std::map<uint64_t, std::string> sorted;
    for (const auto* lines : {&m_comments, &m_titles})
    {
        for (const NumberedLine& line : *lines)
        {
            if (line.text.find_first_not_of(ORN_DELIMITERS) != std::string::npos)
            {
                sorted[line.number] = line.text;
            }
        }
    }
    std::vector<std::string> preamble;
    preamble.reserve(sorted.size());
    for (auto& line : sorted)
    {
        preamble.push_back(std::move(line.second));
    }
    return preamble;
}

std::vector<std::string>
OrnTableReader::NamesAbove(size_t width) const
{
    const std::vector<std::string> lines = Preamble();
    for (auto line = lines.rbegin(); line != lines.rend(); ++line)
    {
        for (const char delimiter : m_dialect.delimiter + std::string(ORN_DELIMITERS))
        {
            auto names = SplitLine(*line, delimiter);
            names.resize(OrnCountFilled(names));
            if (names.size() == width)
            {
                return {names.begin(), names.end()};
            }
        }
    }
    return {};
}

bool
OrnTableReader::SkipIndex()
{
    const auto rows = Peek();
    if (rows.size() < 3 || OrnLooksLikeValue(rows[0][0]) || OrnCountFilled(rows[0]) < 3)
    {
        return false;
    }
    for (size_t i = 1; i < std::max(rows.size(), OrnCountFilled(rows[0])); ++i)
    {
        const std::string label = std::to_string(i - 1);
        if ((i < rows.size() && rows[i][0] != label) ||
            (i < OrnCountFilled(rows[0]) && rows[0][i] != label))
        {
            return false;
        }
    }
    return Next();
}

void
OrnTableReader::KeepEmptyRows()
{
    // Titles and closing delimiters leave empty fields too, but only past the last column.
    size_t columns = 0;
    size_t firstGap = SIZE_MAX;
    for (const std::string_view line : RowsAhead())
    {
        const auto fields = SplitLine(line, m_dialect.delimiter);
        const size_t filled = OrnCountFilled(fields);
        if (filled > 0 && OrnNumbersInRow(line) > 0)
        {
            columns = std::max(columns, filled);
            firstGap =
                std::min<size_t>(firstGap,
                                 std::find(fields.begin(), fields.end(), "") - fields.begin());
        }
    }
    m_keepEmptyRows = firstGap < columns;
}

size_t
OrnTableReader::Column(std::string_view names) const
{
    size_t found = NO_COLUMN;
    for (size_t i = 0; i < m_header.size(); ++i)
    {
        if (!OrnNameMatches(m_header[i], names))
        {
            continue;
        }
        if (found != NO_COLUMN)
        {
            throw ErrorAt(m_headerLine,
                          ColumnLabel(found),
                          " and ",
                          ColumnLabel(i),
                          " mean the same; remove or rename one");
        }
        found = i;
    }
    return found;
}

const std::vector<std::string>&
OrnTableReader::Header() const
{
    return m_header;
}

bool
OrnTableReader::HeaderIsComment() const
{
    return m_headerIsComment;
}

OrnDialect
OrnTableReader::Dialect() const
{
    return m_dialect;
}

std::vector<std::vector<std::string_view>>
OrnTableReader::Peek() const
{
    std::vector<std::vector<std::string_view>> rows;
    std::vector<std::string_view> fields;
    for (const NumberedLine& line : m_ahead)
    {
        OrnSplit(line.text, m_dialect.delimiter, fields);
        if (std::any_of(fields.begin(), fields.end(), [](auto field) { return !field.empty(); }))
        {
            rows.push_back(fields);
        }
    }
    return rows;
}

bool
OrnTableReader::NextLine(NumberedLine& line)
{
    if (!m_ahead.empty())
    {
        line = std::move(m_ahead.front());
        m_ahead.pop_front();
        return true;
    }
    while (m_lines.Next(line.text))
    {
        if (OrnCommentMark(OrnTrim(line.text)) == 0)
        {
            line.number = m_lines.Line();
            return true;
        }
    }
    return false;
}

void
OrnTableReader::SplitRow()
{
    // A spreadsheet's note may span lines; a stray quote must not swallow the file.
    constexpr int MOST_LINES_IN_QUOTES = 32;
    NumberedLine more;
    for (int lines = 1; !OrnSplit(m_row.text, m_dialect.delimiter, m_fields); ++lines)
    {
        m_fields.clear();
        if (lines == MOST_LINES_IN_QUOTES || m_row.text.size() > ORN_MAX_LINE_BYTES ||
            !NextLine(more))
        {
            throw Error("a quote is never closed");
        }
        m_row.text += ' ';
        m_row.text += more.text;
    }
    if (m_fields.size() > ORN_MAX_FIELDS)
    {
        throw Error("has more than the limit of ", ORN_MAX_FIELDS, " fields");
    }
}

bool
OrnTableReader::Next()
{
    while (NextLine(m_row))
    {
        SplitRow();
        const size_t filled = FilledSize();
        if (filled == 0 && !(m_keepEmptyRows && Size() > 1))
        {
            continue;
        }
        if (m_header.empty())
        {
            return true;
        }
        if (filled > m_header.size())
        {
            throw Error("has ", filled, " fields, but the header names ", m_header.size());
        }
        // Files joined with cat repeat their header.
        if (!std::equal(m_fields.begin(), m_fields.end(), m_header.begin(), m_header.end()))
        {
            return true;
        }
    }
    m_fields.clear();
    return false;
}

void
OrnTableReader::DropEmptyFields()
{
    m_fields.erase(std::remove(m_fields.begin(), m_fields.end(), ""), m_fields.end());
}

size_t
OrnTableReader::Size() const
{
    return m_fields.size();
}

size_t
OrnTableReader::FilledSize() const
{
    return OrnCountFilled(m_fields);
}

std::string_view
OrnTableReader::Text(size_t column) const
{
    return column < m_fields.size() ? m_fields[column] : "";
}

bool
OrnTableReader::Empty(size_t column) const
{
    return Text(column).empty();
}

template <typename Parser>
auto
OrnTableReader::Parse(size_t column, bool whole, Parser parse) const
{
    if (Empty(column))
    {
        throw FieldError(column, column < Size() ? "is empty" : "is missing");
    }
    try
    {
        return parse(OrnPlainNumber(Text(column), m_dialect, whole));
    }
    catch (const OrnError& error)
    {
        throw FieldError(column, error.what());
    }
}

uint64_t
OrnTableReader::Count(size_t column, uint64_t most) const
{
    const std::optional<uint64_t> digits = DigitsValue(Text(column));
    const uint64_t count = digits ? *digits : Parse(column, true, OrnParseCount);
    if (count > most)
    {
        throw FieldError(column, count, " is past the limit of ", most);
    }
    return count;
}

double
OrnTableReader::Number(size_t column) const
{
    if (const std::optional<uint64_t> digits = DigitsValue(Text(column)))
    {
        return static_cast<double>(*digits);
    }
    return Parse(column, false, [](std::string_view text) {
        const bool percent = text.back() == '%';
        const long double number =
            OrnParseNumber(text.substr(0, text.size() - (percent ? 1 : 0))) / (percent ? 100 : 1);
        if (number > std::numeric_limits<double>::max())
        {
            throw OrnError("'", text, "' is too large");
        }
        return static_cast<double>(number);
    });
}

uint64_t
OrnTableReader::Bytes(size_t column, uint64_t unitBytes) const
{
    if (unitBytes > 1 && !OrnCarriesUnit(Text(column)))
    {
        return Parse(column, false, [unitBytes](const std::string& text) {
            const long double bytes = std::round(OrnParseNumber(text) * unitBytes);
            if (bytes >= 0x1p64L)
            {
                throw OrnError("'", text, "' is too large");
            }
            return static_cast<uint64_t>(bytes);
        });
    }
    const std::optional<uint64_t> digits = DigitsValue(Text(column));
    return digits ? *digits : Parse(column, true, OrnParseBytes);
}

int64_t
OrnTableReader::Picoseconds(size_t column, int64_t unitPs) const
{
    // Elsewhere a point may group digits, which only OrnPlainNumber() can tell.
    if (m_dialect.decimalMark != ',' && m_dialect.groupMark != '.' && m_dialect.delimiter != ';')
    {
        if (const std::optional<int64_t> exact = ScaleDecimal(Text(column), unitPs))
        {
            return *exact;
        }
    }
    return Parse(column, false, [unitPs](const std::string& text) {
        if (const std::optional<int64_t> exact = ScaleDecimal(text, unitPs))
        {
            return *exact;
        }
        if (!OrnLooksNumeric(text))
        {
            return OrnParseTime(text);
        }
        // So that an error quotes the user's text, before a unit is added to it.
        OrnParseNumber(text);
        // OrnFormatTime() writes a unit as 1s, 1ms and so on.
        return OrnParseTime(text + OrnFormatTime(unitPs).substr(1));
    });
}

uint64_t
OrnTableReader::Line() const
{
    return std::max<uint64_t>(m_row.number, 1);
}

const std::string&
OrnTableReader::Name() const
{
    return m_lines.Name();
}

std::string
OrnTableReader::ColumnLabel(size_t column) const
{
    const bool named = column < m_header.size() && !m_header[column].empty();
    return "column " + std::to_string(column + 1) +
           (named ? " (" + m_header[column].substr(0, 40) + ")" : "");
}

std::string
OrnTableReader::Quote(size_t column) const
{
    constexpr size_t LONGEST = 40;
    const std::string_view text = Text(column);
    return "'" + std::string(text.substr(0, LONGEST)) + (text.size() > LONGEST ? "...'" : "'");
}

} // namespace ns3
