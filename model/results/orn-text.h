// SPDX-License-Identifier: GPL-2.0-only

#ifndef ORN_TEXT_H
#define ORN_TEXT_H

#include <string>
#include <string_view>

namespace ns3
{

/// @return the text with U+FFFD for each byte that is not part of a UTF-8 character
std::string OrnValidUtf8(std::string_view text);

/// @return the number of characters in UTF-8 text
size_t OrnCountLetters(std::string_view text);

/// @return the text as it must be written in HTML or SVG, between tags or in quotes
std::string OrnEscapeMarkup(std::string_view text);

/// @return the shortest decimal that reads back as the same number
std::string OrnExactNumber(double number);

/// @return a number to three figures with an SI prefix, such as "12.3 ms"
std::string OrnWithPrefix(double number, const std::string& unit);

} // namespace ns3

#endif // ORN_TEXT_H
