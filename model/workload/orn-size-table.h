// SPDX-License-Identifier: GPL-2.0-only

#ifndef ORN_SIZE_TABLE_H
#define ORN_SIZE_TABLE_H

#include "../base/orn-table-reader.h"

#include <optional>

namespace ns3
{

/// The rows of a file of flow sizes, and what it says about them.
struct OrnSizeTable
{
    std::vector<double> sizes;  ///< in bytes; they never fall
    std::vector<double> shares; ///< cumulative, ending at 1
    uint32_t unitBytes{1};
    bool unitAssumed{false}; ///< neither the file nor the caller names the unit
    bool percent{false};
    std::optional<double> mean{}; ///< in bytes, from a lone number above the rows
    std::vector<std::string> notes{};
};

/// @param unitBytes the bytes in one unit of size; 0 to go by the table
OrnSizeTable OrnReadSizeTable(OrnTableReader& table, uint32_t unitBytes);

} // namespace ns3

#endif // ORN_SIZE_TABLE_H
