// SPDX-License-Identifier: GPL-2.0-only

#ifndef ORN_FLOW_LAYOUT_H
#define ORN_FLOW_LAYOUT_H

#include "../base/orn-table-reader.h"
#include "orn-flow-file.h"

#include <optional>

namespace ns3
{

/// Where a table of one flow a row keeps each field.
struct OrnFlowLayout
{
    std::string format;
    size_t id{OrnTableReader::NO_COLUMN};
    size_t src{0};
    size_t dst{0};
    size_t bytes{0};
    size_t start{0};
    int64_t timeUnitPs{0}; ///< 0 if neither the file nor the options say
    size_t transport{OrnTableReader::NO_COLUMN};
    size_t tcp{OrnTableReader::NO_COLUMN};
    /// The first column past those of a header-less file; a number in it shows a broken row.
    size_t end{OrnTableReader::NO_COLUMN};
    /// The unit rests on the first rows' values, so later rows must bear it out.
    bool unitGuessed{false};
    std::optional<uint64_t> count{};         ///< the number of flows that the file declares
    uint64_t countLine{0};                   ///< the line that declares it
    uint64_t sizeUnit{1};                    ///< the bytes in a size that carries no unit
    size_t part{OrnTableReader::NO_COLUMN};  ///< the name of a flow's workload
    std::string note{};                      ///< a doubt about the reading, for the user
    size_t after{OrnTableReader::NO_COLUMN}; ///< the ids that a flow waits for
};

/// No packet simulation runs for so many seconds; a whole start this large suggests nanoseconds.
constexpr double ORN_IMPLAUSIBLE_SECONDS = 1000;

/// The priority that HPCC's generator gives every flow.
constexpr double ORN_HPCC_PRIORITY = 3;

/// @return true if a table's first number is alone on its line, as HPCC's count of flows is
bool OrnStartsWithCount(const OrnTableReader& table);

/// As OrnReadFlowLayout(), for the formats that begin with a count: hpcc and parsimon.
OrnFlowLayout OrnReadHpccLayout(OrnTableReader& table, const OrnFlowFileOptions& options);

/**
 * Recognise any format but htsim's, or check the one that the options name, and move the table to
 * just before its first flow. Where two readings fit, the error names the option that decides.
 */
OrnFlowLayout OrnReadFlowLayout(OrnTableReader& table, const OrnFlowFileOptions& options);

} // namespace ns3

#endif // ORN_FLOW_LAYOUT_H
