// SPDX-License-Identifier: GPL-2.0-only

#ifndef ORN_HTSIM_FILE_H
#define ORN_HTSIM_FILE_H

#include "../base/orn-table-reader.h"
#include "orn-flow-file.h"

namespace ns3
{

/// @return true if the rows ahead are those of one of htsim's connection matrices
bool OrnIsHtsimFile(const OrnTableReader& table);

/// @return the flows of a connection matrix: "Nodes N", "Connections C", "0->1 start T size B"
OrnFlowFile OrnReadHtsimFile(OrnTableReader& table, const OrnFlowFileOptions& options);

} // namespace ns3

#endif // ORN_HTSIM_FILE_H
