// SPDX-License-Identifier: GPL-2.0-only

#include "orn-line-reader.h"

#include "orn-error.h"

#include <algorithm>
#include <boost/algorithm/string/predicate.hpp>
#include <boost/algorithm/string/replace.hpp>
#include <boost/locale/utf.hpp>
#include <cerrno>
#include <cstring>
#include <filesystem>
#include <iostream>
#include <iterator>
#include <utility>

namespace ns3
{

using namespace std::string_view_literals;

namespace
{

/// Undo typesetting, and drop byte-order marks: on any line, since files are joined with cat.
void
PlainPunctuation(std::string& line)
{
    if (std::all_of(line.begin(), line.end(), [](uint8_t byte) { return byte < 0x80; }))
    {
        return;
    }
    for (const auto& [typeset, plain] : {std::pair{"\ufeff"sv, ""sv},
                                         {"\u200b"sv, ""sv},
                                         {"\u00a0"sv, " "sv},
                                         {"\u2009"sv, " "sv},
                                         {"\u202f"sv, " "sv},
                                         {"\u2212"sv, "-"sv}})
    {
        line = boost::replace_all_copy(line, typeset, plain);
    }
}

} // namespace

OrnLineReader::OrnLineReader(const std::string& path)
    : m_name(path == "-" ? "standard input" : path),
      m_stream(path == "-" ? std::cin : m_file)
{
    if (path == "-")
    {
        return;
    }
    std::error_code ignored;
    if (std::filesystem::is_directory(path, ignored))
    {
        throw OrnError(path, ": is a directory, not a file");
    }
    m_file.open(path, std::ios::binary);
    if (!m_file)
    {
        throw OrnError(path, ": cannot open: ", std::strerror(errno));
    }
}

OrnLineReader::OrnLineReader(std::istream& stream, std::string name)
    : m_name(std::move(name)),
      m_stream(stream)
{
}

// Returns the length of the byte-order mark.
size_t
OrnLineReader::DetectEncoding(std::string_view start)
{
    for (const auto magic : {"\x1f\x8b"sv, "PK\x03\x04"sv, "\xfd\x37zXZ"sv, "\x28\xb5\x2f\xfd"sv})
    {
        if (boost::starts_with(start, magic))
        {
            throw OrnError(m_name,
                           ", line 1: is a binary file (compressed, or a spreadsheet); unpack it "
                           "or save it as CSV");
        }
    }
    for (const auto mark : {"\xff\xfe\0\0"sv, "\0\0\xfe\xff"sv, "\xff\xfe"sv, "\xfe\xff"sv})
    {
        if (boost::starts_with(start, mark))
        {
            m_unitBytes = mark.size();
            m_bigEndian = mark.front() != '\xff';
            return mark.size();
        }
    }
    // Without a mark, UTF-16 shows in the zero byte beside each ASCII character.
    const bool wide = start.size() >= 4 && (start[0] == 0) != (start[1] == 0) &&
                      (start[0] == 0) == (start[2] == 0) && (start[1] == 0) == (start[3] == 0);
    m_unitBytes = wide ? 2 : 1;
    m_bigEndian = wide && start[0] == 0;
    return 0;
}

void
OrnLineReader::Transcode(std::string_view bytes)
{
    namespace utf = boost::locale::utf;
    std::string text;
    for (; bytes.size() >= m_unitBytes; bytes.remove_prefix(m_unitBytes))
    {
        utf::code_point unit = 0;
        for (size_t i = 0; i < m_unitBytes; ++i)
        {
            unit = unit << 8 | static_cast<uint8_t>(bytes[m_bigEndian ? i : m_unitBytes - 1 - i]);
        }
        // Surrogate pairs spell nothing that a table needs, so each half is replaced.
        utf::utf_traits<char>::encode(utf::is_valid_codepoint(unit) ? unit : 0xfffd,
                                      std::back_inserter(text));
    }
    if (!bytes.empty())
    {
        // Half a character: Next() refuses this byte when it reaches its line.
        text.push_back('\0');
    }
    m_text = std::move(text);
}

bool
OrnLineReader::Fill()
{
    constexpr size_t BLOCK_BYTES = 1 << 16;
    m_text.resize(BLOCK_BYTES);
    m_stream.read(m_text.data(), BLOCK_BYTES);
    if (m_stream.bad())
    {
        throw OrnError(m_name, ", line ", m_line + 1, ": cannot read: ", std::strerror(errno));
    }
    m_text.resize(m_stream.gcount());
    m_position = 0;
    if (m_unitBytes == 0)
    {
        m_text.erase(0, DetectEncoding(m_text));
    }
    if (m_unitBytes > 1)
    {
        Transcode(m_text);
    }
    return !m_text.empty();
}

bool
OrnLineReader::Next(std::string& line)
{
    const auto refuse = [this](const auto&... cause) {
        return OrnError(m_name, ", line ", m_line + 1, ": ", cause...);
    };
    line.clear();
    bool ended = false;
    while (!ended && (m_position < m_text.size() || Fill()))
    {
        if (std::exchange(m_afterCr, false) && m_text[m_position] == '\n')
        {
            ++m_position;
            continue;
        }
        const std::string_view rest = std::string_view(m_text).substr(m_position);
        const auto control = std::find_if(rest.begin(), rest.end(), [](uint8_t byte) {
            return byte < ' ' && byte != '\t';
        });
        line.append(rest.data(), control - rest.begin());
        m_position += control - rest.begin();
        if (line.size() > ORN_MAX_LINE_BYTES)
        {
            throw refuse("is longer than the limit of ", ORN_MAX_LINE_BYTES >> 20, " MiB");
        }
        if (control == rest.end())
        {
            continue;
        }
        // Form feeds and DOS's end-of-file mark are the other controls that text editors leave.
        if ("\n\r\f\x1a"sv.find(*control) == std::string_view::npos)
        {
            throw refuse("has the byte ", +*control, ", so this is a binary file, not text");
        }
        m_afterCr = *control == '\r';
        ++m_position;
        ended = true;
    }
    if (!ended && line.empty())
    {
        return false;
    }
    if (m_line == ORN_MAX_LINES)
    {
        throw refuse("is past the limit of ", ORN_MAX_LINES, " lines");
    }
    ++m_line;
    PlainPunctuation(line);
    return true;
}

uint64_t
OrnLineReader::Line() const
{
    return m_line;
}

const std::string&
OrnLineReader::Name() const
{
    return m_name;
}

} // namespace ns3
