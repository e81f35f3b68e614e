// SPDX-License-Identifier: GPL-2.0-only

#include "orn-text.h"

#include <algorithm>
#include <array>
#include <boost/locale/utf.hpp>
#include <charconv>
#include <cmath>
#include <sstream>

namespace ns3
{

std::string
OrnValidUtf8(std::string_view text)
{
    namespace utf = boost::locale::utf;
    std::string valid;
    for (const char* at = text.begin(); at != text.end();)
    {
        const char* next = at;
        const utf::code_point point = utf::utf_traits<char>::decode(next, text.end());
        // XML also excludes U+FFFE and U+FFFF.
        if (point == utf::illegal || point == utf::incomplete || (point | 1) == 0xFFFF)
        {
            valid += "\xEF\xBF\xBD";
            next = at + 1;
        }
        else
        {
            valid.append(at, next);
        }
        at = next;
    }
    return valid;
}

size_t
OrnCountLetters(std::string_view text)
{
    return std::count_if(text.begin(), text.end(), [](char c) { return (c & 0xC0) != 0x80; });
}

std::string
OrnEscapeMarkup(std::string_view text)
{
    std::string escaped;
    for (const char letter : OrnValidUtf8(text))
    {
        switch (letter)
        {
        case '&':
            escaped += "&amp;";
            break;
        case '<':
            escaped += "&lt;";
            break;
        case '>':
            escaped += "&gt;";
            break;
        case '"':
            escaped += "&quot;";
            break;
        case '\'':
            escaped += "&#39;";
            break;
        default:
            escaped += static_cast<unsigned char>(letter) < ' ' && letter != '\n' ? ' ' : letter;
        }
    }
    return escaped;
}

std::string
OrnExactNumber(double number)
{
    std::array<char, 32> digits{};
    return {digits.data(), std::to_chars(digits.begin(), digits.end(), number).ptr};
}

std::string
OrnWithPrefix(double number, const std::string& unit)
{
    static const std::array PREFIXES{"p", "n", "\xC2\xB5", "m", "", "k", "M", "G", "T", "P", "E"};
    constexpr int NO_PREFIX = 4;
    // From 999.5 up, three figures round to the next prefix.
    const double thousands = number > 0 ? std::floor(std::log10(number / 0.9995) / 3) : 0;
    const int power = int(std::clamp<double>(thousands, -NO_PREFIX, 6));
    std::ostringstream text;
    text.precision(3);
    text << number / std::pow(1000, power) << ' ' << PREFIXES.at(power + NO_PREFIX) << unit;
    return text.str();
}

} // namespace ns3
