// SPDX-License-Identifier: GPL-2.0-only

#ifndef ORN_COLUMN_NAMES_H
#define ORN_COLUMN_NAMES_H

#include "orn-table-reader.h"

// What the names of columns and the labels of rows say: their units above all.

namespace ns3
{

constexpr std::string_view ORN_SRC_NAMES = "src|source|from|sender|src_id|src_node|from_node_id";
constexpr std::string_view ORN_DST_NAMES =
    "dst|dest|destination|to|receiver|dst_id|dst_node|to_node_id";

/// A column, and the unit that its name gives.
struct OrnUnitColumn
{
    size_t column{OrnTableReader::NO_COLUMN};
    int64_t unit{0}; ///< in picoseconds or bytes; 0 if the name gives none
};

/// @return the words of a text in lower case: "Start (µs)" and "startUs" give start and us
std::vector<std::string> OrnWordsOf(std::string_view text);

/// @return the picoseconds in a unit such as ms or nanoseconds; 0 for any other word
int64_t OrnTimeUnit(std::string_view word);

/// @return the bytes in a unit such as kb or megabytes; 0 for any other word
int64_t OrnSizeUnit(std::string_view word);

/// @return true for a word that counts packets
bool OrnIsPacketUnit(std::string_view word);

/// @return a name with each unit of time, as "a_s|a_ms|..."
std::string OrnTimeNames(const std::string& stem);

/// @return a name with each unit of size, likewise
std::string OrnSizeNames(const std::string& stem);

/// @return the header's column that is called by a stem and a unit of time
OrnUnitColumn OrnFindTimeColumn(const OrnTableReader& table, const std::string& stem);

/// @return the header's column that is called by a stem and a unit of size
OrnUnitColumn OrnFindSizeColumn(const OrnTableReader& table, const std::string& stem);

/// @return true for the label of a spreadsheet's summary, such as Total or Average
bool OrnIsSummaryLabel(std::string_view label);

} // namespace ns3

#endif // ORN_COLUMN_NAMES_H
