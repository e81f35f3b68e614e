// SPDX-License-Identifier: GPL-2.0-only

#ifndef ORN_TOPOLOGY_H
#define ORN_TOPOLOGY_H

#include "orn-timed-routing.h"

#include <iosfwd>

namespace ns3
{

/**
 * @ingroup orn
 * What a topology file of opera-sim or UCMP says beside its matchings and paths.
 */
struct OrnTopology
{
    /// Whose file it is.
    enum class Format
    {
        OPERA_SIM, ///< a slot is three slices, and only some uplinks reconfigure in the third
        UCMP       ///< all uplinks reconfigure together
    };

    Format format{Format::OPERA_SIM}; ///< whose file it is
    uint32_t hostsPerRack{1};         ///< the hosts behind each node
    int64_t slotPs{0};                ///< a slot with its guard; 0 if the file has a placeholder
    int64_t guardPs{0};               ///< the time to reconfigure
    int64_t flightPs{0}; ///< opera-sim's delta: a packet's time on a link, and its delay

    /// @return the preset that has the links, hosts and transport of the file's simulator
    const char* GetPreset() const
    {
        return format == Format::UCMP ? "ucmp" : "opera-ndp";
    }
};

/**
 * @ingroup orn
 * Write a schedule and a routing's paths as a topology file. Throws OrnError, before it writes
 * anything, if the format cannot hold them.
 * @param out receives the file
 * @param topology the format, racks and timing
 * @param routing for opera-sim, Opera's; for UCMP, an OrnTimedRouting
 * @param timing that of the fabric, for an OrnTimedRouting
 */
void OrnWriteTopology(std::ostream& out,
                      const OrnTopology& topology,
                      const OrnRouting& routing,
                      const OrnSlotTiming& timing = {});

} // namespace ns3

#endif // ORN_TOPOLOGY_H
