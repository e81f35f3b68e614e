// SPDX-License-Identifier: GPL-2.0-only

#ifndef ORN_FIELDS_H
#define ORN_FIELDS_H

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <variant>
#include <vector>

namespace ns3
{

/// A value in a summary or a table; std::monostate is null.
using OrnValue = std::variant<std::monostate, bool, uint64_t, double, std::string>;

/// Named values in order, such as those of summary.json.
using OrnFields = std::vector<std::pair<std::string, OrnValue>>;

/// @return a field's value; null if there is no such field
const OrnValue& OrnFieldOf(const OrnFields& fields, std::string_view name);

/// @return a value as a number, if it is one
std::optional<double> OrnNumberOf(const OrnValue& value);

/// @return a value as plain text; empty for null
std::string OrnTextOf(const OrnValue& value);

/// @return null for no text, a number if the text is one, else the text
OrnValue OrnParseValue(std::string_view text);

/**
 * Numbers read back exactly, one that is not finite is null, and a byte that is not UTF-8 becomes
 * U+FFFD. Throws OrnError if the library was built without nlohmann-json.
 * @return a flat JSON object, one field a line, with a final newline
 */
std::string OrnToJson(const OrnFields& fields);

/// @return the fields of the flat JSON object in a file; an OrnError names file, line and cause
OrnFields OrnReadJson(const std::string& path);

} // namespace ns3

#endif // ORN_FIELDS_H
