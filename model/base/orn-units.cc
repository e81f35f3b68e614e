// SPDX-License-Identifier: GPL-2.0-only

#include "orn-units.h"

#include "orn-error.h"

#include <boost/algorithm/string/predicate.hpp>
#include <charconv>
#include <cmath>
#include <initializer_list>

namespace ns3
{

namespace
{

struct Unit
{
    std::string_view name;
    long double factor;
};

/// Read a number and a unit; a unit with an empty name makes the unit optional.
long double
ParseScaled(std::string_view text, std::initializer_list<Unit> units, const char* expected)
{
    const char* begin = text.data() + (!text.empty() && text.front() == '+' ? 1 : 0);
    const char* end = text.data() + text.size();
    // Whole numbers are the commonest case, and by far the quickest to read.
    uint64_t whole = 0;
    auto read = std::from_chars(begin, end, whole);
    long double value = whole;
    if (read.ec != std::errc() || read.ptr != end)
    {
        read = std::from_chars(begin, end, value);
    }
    if (read.ec == std::errc::result_out_of_range)
    {
        throw OrnError("'", text, "' is out of range");
    }
    std::string_view suffix(read.ptr, end - read.ptr);
    suffix.remove_prefix(std::min(suffix.find_first_not_of(' '), suffix.size()));
    for (const Unit& unit : units)
    {
        if (read.ec != std::errc() || !boost::iequals(suffix, unit.name))
        {
            continue;
        }
        if (!std::isfinite(value) || value < 0)
        {
            throw OrnError("'", text, "' is ", value < 0 ? "negative" : "not finite");
        }
        return std::fabs(value) * unit.factor;
    }
    throw OrnError("'", text, "' is not ", expected);
}

uint64_t
ToWhole(long double value, std::string_view text)
{
    const long double rounded = std::round(value);
    if (rounded >= 0x1p64L)
    {
        throw OrnError("'", text, "' is too large");
    }
    if (std::fabs(value - rounded) > 1e-6L)
    {
        throw OrnError("'", text, "' is not a whole number");
    }
    return static_cast<uint64_t>(rounded);
}

} // namespace

long double
OrnParseNumber(std::string_view text)
{
    return ParseScaled(text, {{"", 1}}, "a number");
}

uint64_t
OrnParseCount(std::string_view text)
{
    return ToWhole(OrnParseNumber(text), text);
}

uint64_t
OrnParseBytes(std::string_view text)
{
    return ToWhole(ParseScaled(text,
                               {{"", 1},
                                {"B", 1},
                                {"kB", 1e3L},
                                {"MB", 1e6L},
                                {"GB", 1e9L},
                                {"TB", 1e12L},
                                {"KiB", 0x1p10L},
                                {"MiB", 0x1p20L},
                                {"GiB", 0x1p30L}},
                               "a size such as 1500, 64kB or 2MiB"),
                   text);
}

int64_t
OrnParseTime(std::string_view text)
{
    const long double value = ParseScaled(text,
                                          {{"", 1e12L},
                                           {"s", 1e12L},
                                           {"ms", 1e9L},
                                           {"us", 1e6L},
                                           {"µs", 1e6L},
                                           {"ns", 1e3L},
                                           {"ps", 1}},
                                          "a time such as 512ps, 5.632ns, 10us, 1ms or 2s");
    // Half the range, so that two times can be added.
    if (value >= 0x1p62L)
    {
        throw OrnError("'", text, "' is beyond the limit of 53 days");
    }
    return std::llround(value);
}

uint64_t
OrnParseRate(std::string_view text)
{
    // Units are matched in any case, and ns-3 reads a capital B as bytes.
    if (text.find('B') != std::string_view::npos)
    {
        throw OrnError("'", text, "' is in bytes; give bits per second, such as 100Gbps");
    }
    const long double value = ParseScaled(text,
                                          {{"bps", 1},
                                           {"kbps", 1e3L},
                                           {"Mbps", 1e6L},
                                           {"Gbps", 1e9L},
                                           {"Tbps", 1e12L},
                                           {"b/s", 1},
                                           {"kb/s", 1e3L},
                                           {"Mb/s", 1e6L},
                                           {"Gb/s", 1e9L},
                                           {"Tb/s", 1e12L}},
                                          "a rate such as 100Gbps");
    if (value < 1)
    {
        throw OrnError("'", text, "' is less than one bit per second");
    }
    return ToWhole(std::round(value), text);
}

std::string
OrnFormatTime(int64_t picoseconds)
{
    int64_t scale = ORN_PS_PER_SECOND;
    for (const char* unit : {"s", "ms", "us", "ns"})
    {
        if (picoseconds >= scale || picoseconds == 0)
        {
            std::string fraction = std::to_string(scale + picoseconds % scale).substr(1);
            fraction.erase(fraction.find_last_not_of('0') + 1);
            return std::to_string(picoseconds / scale) + (fraction.empty() ? "" : ".") + fraction +
                   unit;
        }
        scale /= 1000;
    }
    return std::to_string(picoseconds) + "ps";
}

} // namespace ns3
