// SPDX-License-Identifier: GPL-2.0-only

#ifndef ORN_TOPOLOGY_FILE_H
#define ORN_TOPOLOGY_FILE_H

#include "../base/orn-table-reader.h"
#include "orn-listed-paths.h"
#include "orn-topology.h"

namespace ns3
{

class OrnFileSchedule;

/// All that a topology file of opera-sim or UCMP holds.
struct OrnTopologyFile
{
    /// @return true if the rows ahead begin as a topology file does, and no table of matchings can
    static bool IsAhead(const OrnTableReader& table);

    /// Read the rows ahead. Throws OrnError with the line of a fault.
    static OrnTopologyFile Read(OrnTableReader& table);

    /// @return the file that a schedule was read from, which must be a topology file
    static const OrnTopologyFile& Of(const OrnFileSchedule& schedule);

    OrnTopology topology;
    uint32_t uplinks{1};
    std::vector<std::vector<uint32_t>> peers; ///< by matching and rack
    std::vector<bool> reconfigures;           ///< by matching
    OrnListedPaths paths;                     ///< without slices if the file lists none
};

} // namespace ns3

#endif // ORN_TOPOLOGY_FILE_H
