// SPDX-License-Identifier: GPL-2.0-only

#include "orn-fields.h"

#include "orn-text.h"

#include <algorithm>
#include <charconv>
#include <cmath>

namespace ns3
{

const OrnValue&
OrnFieldOf(const OrnFields& fields, std::string_view name)
{
    static const OrnValue none;
    const auto found = std::find_if(fields.begin(), fields.end(), [name](const auto& field) {
        return field.first == name;
    });
    return found == fields.end() ? none : found->second;
}

std::optional<double>
OrnNumberOf(const OrnValue& value)
{
    if (const auto* count = std::get_if<uint64_t>(&value))
    {
        return double(*count);
    }
    const auto* number = std::get_if<double>(&value);
    return number != nullptr && std::isfinite(*number) ? std::optional(*number) : std::nullopt;
}

std::string
OrnTextOf(const OrnValue& value)
{
    if (const auto* text = std::get_if<std::string>(&value))
    {
        return *text;
    }
    if (const auto* truth = std::get_if<bool>(&value))
    {
        return *truth ? "true" : "false";
    }
    if (const auto* count = std::get_if<uint64_t>(&value))
    {
        return std::to_string(*count);
    }
    const auto number = OrnNumberOf(value);
    return number ? OrnExactNumber(*number) : "";
}

OrnValue
OrnParseValue(std::string_view text)
{
    if (text.empty())
    {
        return {};
    }
    const auto reads = [text](auto& number) {
        const auto [end, error] = std::from_chars(text.begin(), text.end(), number);
        return end == text.end() && error == std::errc();
    };
    if (uint64_t count = 0; reads(count))
    {
        return count;
    }
    if (double number = 0; reads(number) && std::isfinite(number))
    {
        return number;
    }
    return std::string(text);
}

} // namespace ns3
