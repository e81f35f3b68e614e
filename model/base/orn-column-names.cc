// SPDX-License-Identifier: GPL-2.0-only

#include "orn-column-names.h"

#include "orn-units.h"

#include <algorithm>
#include <array>

namespace ns3
{

namespace
{

/// Each unit's names, as "a|b", and its size.
using NamedUnits = std::array<std::pair<std::string_view, int64_t>, 7>;

constexpr NamedUnits NAMED_TIMES{{{"s", ORN_PS_PER_SECOND},
                                  {"sec|secs", ORN_PS_PER_SECOND},
                                  {"seconds", ORN_PS_PER_SECOND},
                                  {"ms|msec|milliseconds", 1'000'000'000},
                                  {"us|usec|microseconds", 1'000'000},
                                  {"ns|nsec|nanoseconds", 1000},
                                  {"ps|picoseconds", 1}}};

constexpr NamedUnits NAMED_SIZES{{{"b|byte|bytes", 1},
                                  {"kb|kbyte|kbytes|kilobytes", 1000},
                                  {"mb|mbyte|mbytes|megabytes", 1'000'000},
                                  {"gb|gbyte|gbytes|gigabytes", 1'000'000'000},
                                  {"kib", 1 << 10},
                                  {"mib", 1 << 20},
                                  {"gib", 1 << 30}}};

int64_t
FindNamedUnit(const NamedUnits& units, std::string_view word)
{
    const auto found = std::find_if(units.begin(), units.end(), [word](const auto& unit) {
        return OrnNameMatches(word, unit.first);
    });
    return found == units.end() ? 0 : found->second;
}

/// @return "stem_a|stem_in_a|stem_b|..." for the units "a|b"
std::string
NamesWithUnit(const std::string& stem, std::string_view units)
{
    std::vector<std::string_view> words;
    OrnSplit(units, '|', words);
    std::string names;
    for (const std::string_view word : words)
    {
        for (const char* joint : {"_", "_in_"})
        {
            names += (names.empty() ? "" : "|") + stem + joint + std::string(word);
        }
    }
    return names;
}

std::string
NamesWithUnits(const std::string& stem, const NamedUnits& units)
{
    std::string names;
    for (const auto& unit : units)
    {
        names += (names.empty() ? "" : "|") + NamesWithUnit(stem, unit.first);
    }
    return names;
}

OrnUnitColumn
FindUnitColumn(const OrnTableReader& table, const std::string& stem, const NamedUnits& units)
{
    for (const auto& [names, unit] : units)
    {
        const size_t column = table.Column(NamesWithUnit(stem, names));
        if (column == OrnTableReader::NO_COLUMN)
        {
            continue;
        }
        // Names match whatever their punctuation, but upp_s is a slip for up_s, not up_ps.
        const std::vector<std::string> words = OrnWordsOf(table.Header()[column]);
        if (words.size() < 2 || words[0].size() <= stem.size())
        {
            return {column, unit};
        }
    }
    return {};
}

} // namespace

std::vector<std::string>
OrnWordsOf(std::string_view text)
{
    std::vector<std::string> words{""};
    for (size_t at = 0; at < text.size(); ++at)
    {
        const char letter = OrnKeyLetter(text, at);
        // A capital begins a word, but not within kB or KiB.
        const bool hump = words.back().size() > 2 && text[at] >= 'A' && text[at] <= 'Z' &&
                          text[at - 1] >= 'a' && text[at - 1] <= 'z';
        if ((letter == 0 || hump) && !words.back().empty())
        {
            words.emplace_back();
        }
        words.back().append(letter == 0 ? 0 : 1, letter);
    }
    words.resize(words.size() - (words.back().empty() ? 1 : 0));
    return words;
}

int64_t
OrnTimeUnit(std::string_view word)
{
    return FindNamedUnit(NAMED_TIMES, word);
}

int64_t
OrnSizeUnit(std::string_view word)
{
    return FindNamedUnit(NAMED_SIZES, word);
}

bool
OrnIsPacketUnit(std::string_view word)
{
    return OrnNameMatches(word, "packet|packets|pkt|pkts|segments");
}

std::string
OrnTimeNames(const std::string& stem)
{
    return NamesWithUnits(stem, NAMED_TIMES);
}

std::string
OrnSizeNames(const std::string& stem)
{
    return NamesWithUnits(stem, NAMED_SIZES);
}

OrnUnitColumn
OrnFindTimeColumn(const OrnTableReader& table, const std::string& stem)
{
    return FindUnitColumn(table, stem, NAMED_TIMES);
}

OrnUnitColumn
OrnFindSizeColumn(const OrnTableReader& table, const std::string& stem)
{
    return FindUnitColumn(table, stem, NAMED_SIZES);
}

bool
OrnIsSummaryLabel(std::string_view label)
{
    return !OrnLooksNumeric(label) &&
           OrnNameMatches(label,
                          "total|totals|grandtotal|subtotal|sum|all|summe|gesamt|mean|average|avg|"
                          "median|min|max|count");
}

} // namespace ns3
