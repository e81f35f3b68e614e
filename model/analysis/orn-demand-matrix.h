// SPDX-License-Identifier: GPL-2.0-only

#ifndef ORN_DEMAND_MATRIX_H
#define ORN_DEMAND_MATRIX_H

#include "../base/orn-table-reader.h"
#include "orn-demand.h"

#include <optional>

namespace ns3
{

/// The labels of a matrix's rows or columns.
using OrnDemandLabels = std::vector<std::string>;

/// @return a decimal or a fraction in the table's row; 0 for an empty field
OrnFraction OrnReadDemandEntry(const OrnTableReader& table, size_t column);

/// Fill a demand up with zeros to a square of at least so many nodes.
void OrnGrowDemand(OrnDemand& demand, size_t nodes);

/// @return the node that a label numbers, as 7, 7.0 and 7e+00 do
std::optional<uint32_t> OrnNodeOfLabel(std::string_view label);

/// @return true if the labels count up from 0 or from 1
bool OrnLabelsCount(const OrnDemandLabels& labels);

/**
 * Read the rest of a table as a matrix, with or without labels for its rows and columns.
 * @param names the words above the columns; may be none
 * @param nodes a matrix whose labels leave nodes out is filled up to so many
 */
OrnDemand OrnReadDemandMatrix(OrnTableReader& table,
                              const OrnDemandLabels& names,
                              uint32_t nodes,
                              std::vector<std::string>& notes);

} // namespace ns3

#endif // ORN_DEMAND_MATRIX_H
