// SPDX-License-Identifier: GPL-2.0-only

#ifndef ORN_JSON_H
#define ORN_JSON_H

#include "orn-run-record.h"

#include <optional>
#include <string_view>

namespace ns3
{

/// \return a quoted JSON string; a byte that is not UTF-8 becomes U+FFFD
std::string JsonString(std::string_view text);

/// \return a value as JSON; numbers read back exactly, and one that is not finite is null
std::string JsonValue(const OrnValue& value);

/// \return a flat JSON object, one field a line, with a final newline
std::string OrnToJson(const OrnFields& fields);

/// \return the fields of the flat JSON object in a file; an OrnError names file, line and cause
OrnFields OrnReadJson(const std::string& path);

/// \return a field's value; null if there is no such field
const OrnValue& OrnFieldOf(const OrnFields& fields, std::string_view name);

/// \return a value as a number, if it is one
std::optional<double> OrnNumberOf(const OrnValue& value);

/// \return a value as plain text; empty for null
std::string OrnTextOf(const OrnValue& value);

/// \return null for no text, a number if the text is one, else the text
OrnValue OrnParseValue(std::string_view text);

} // namespace ns3

#endif // ORN_JSON_H
