// SPDX-License-Identifier: GPL-2.0-only

#include "orn-fraction.h"

#include "ns3/orn-error.h"
#include "ns3/orn-units.h"

#include <array>
#include <cmath>
#include <cstdio>
#include <cstdlib>

namespace ns3
{

OrnFraction
OrnFromDecimal(double number)
{
    if (!std::isfinite(number) || number < 0)
    {
        throw OrnError(number, " is negative or not finite");
    }
    std::array<char, 32> text{};
    int decimals = -1;
    do
    {
        std::snprintf(text.data(), text.size(), "%.*e", ++decimals, number);
    } while (std::strtod(text.data(), nullptr) != number);
    uint64_t digits = 0;
    const char* at = text.data();
    for (; *at != 'e'; ++at)
    {
        digits = *at >= '0' && *at <= '9' ? digits * 10 + (*at - '0') : digits;
    }
    const long exponent = std::strtol(at + 1, nullptr, 10) - decimals;
    const OrnInteger power = pow(OrnInteger(10), static_cast<unsigned>(std::labs(exponent)));
    return exponent < 0 ? OrnRatio(digits, power) : OrnFraction(power * digits);
}

OrnFraction
OrnParseFraction(std::string_view text)
{
    const size_t slash = text.find('/');
    if (slash == std::string_view::npos)
    {
        return OrnFromDecimal(static_cast<double>(OrnParseNumber(text)));
    }
    const uint64_t bottom = OrnParseCount(text.substr(slash + 1));
    if (bottom == 0)
    {
        throw OrnError("'", text, "' divides by zero");
    }
    return OrnRatio(OrnParseCount(text.substr(0, slash)), bottom);
}

} // namespace ns3
