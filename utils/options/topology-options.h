// SPDX-License-Identifier: GPL-2.0-only

#ifndef ORN_TOPOLOGY_OPTIONS_H
#define ORN_TOPOLOGY_OPTIONS_H

#include "options.h"

#include "ns3/orn-file-schedule.h"

namespace ns3::orncli
{

/**
 * A process reads a file once, since it may be a pipe or take seconds.
 * @return the schedule, loaded but not built, if --schedule names a file; else null
 */
Ptr<OrnFileSchedule> LoadScheduleFile(const Options& options);

/// @return what the file of --schedule says, if it is a topology file
std::optional<OrnTopology> FindTopology(const Options& options);

/// Unless --preset is given, a topology file brings that of its simulator.
void ImplyPreset(Options& options);

/// Let a topology file's racks, timing and paths replace the defaults of those that a command has.
void ApplyTopology(Options& options);

/// For a command without presets: take a topology file's timing, and its simulator's links.
void ApplyTopologyLinks(Options& options);

/// For a command that builds no network: take the design and links of the preset and the file.
void ApplyDesignPreset(Options& options);

} // namespace ns3::orncli

#endif // ORN_TOPOLOGY_OPTIONS_H
