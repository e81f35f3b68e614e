// SPDX-License-Identifier: GPL-2.0-only

#include "orn-fields.h"
#include "orn-text.h"

#include "ns3/orn-atomic-file.h"
#include "ns3/orn-error.h"

#ifdef ORN_HAVE_JSON
#include <cmath>
#include <nlohmann/json.hpp>
#endif

namespace ns3
{

#ifdef ORN_HAVE_JSON

namespace
{

using Json = nlohmann::ordered_json;

Json
JsonOf(const OrnValue& value)
{
    if (const auto* text = std::get_if<std::string>(&value))
    {
        return OrnValidUtf8(*text);
    }
    if (const auto* truth = std::get_if<bool>(&value))
    {
        return *truth;
    }
    if (const auto* count = std::get_if<uint64_t>(&value))
    {
        return *count;
    }
    const std::optional<double> number = OrnNumberOf(value);
    if (!number)
    {
        return nullptr;
    }
    // A whole number has no ".0", as in CSV.
    const bool whole = std::abs(*number) < 0x1p53 && *number == std::floor(*number);
    return whole ? Json(static_cast<int64_t>(*number)) : Json(*number);
}

OrnValue
ValueOfJson(const Json& value)
{
    return value.is_string()            ? OrnValue(value.get<std::string>())
           : value.is_boolean()         ? OrnValue(value.get<bool>())
           : value.is_number_unsigned() ? OrnValue(value.get<uint64_t>())
           : value.is_number()          ? OrnValue(value.get<double>())
                                        : OrnValue();
}

} // namespace

std::string
OrnToJson(const OrnFields& fields)
{
    Json object = Json::object();
    for (const auto& [name, value] : fields)
    {
        object.emplace(OrnValidUtf8(name), JsonOf(value));
    }
    return object.dump(2) + '\n';
}

OrnFields
OrnReadJson(const std::string& path)
{
    const auto flat = [&path](int depth, Json::parse_event_t event, const Json& /* parsed */) {
        using Event = Json::parse_event_t;
        if (event == Event::array_start ||
            event == (depth == 0 ? Event::value : Event::object_start))
        {
            throw OrnError(path, ": not a flat JSON object");
        }
        return true;
    };
    try
    {
        const Json object = Json::parse(OrnReadFile(path), flat);
        OrnFields fields;
        for (const auto& field : object.items())
        {
            fields.emplace_back(field.key(), ValueOfJson(field.value()));
        }
        return fields;
    }
    catch (const Json::exception& error)
    {
        // The message starts with the library's code for it, in brackets.
        const std::string cause = error.what();
        throw OrnError(path, ": not a flat JSON object:", cause.substr(cause.find(']') + 1));
    }
}

#else

constexpr const char* NO_JSON = "orn was built without nlohmann-json, which files of results and "
                                "--json need (Debian: nlohmann-json3-dev)";

std::string
OrnToJson(const OrnFields& /* fields */)
{
    throw OrnError(NO_JSON);
}

OrnFields
OrnReadJson(const std::string& /* path */)
{
    throw OrnError(NO_JSON);
}

#endif

} // namespace ns3
