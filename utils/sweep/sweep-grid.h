// SPDX-License-Identifier: GPL-2.0-only

#ifndef ORN_SWEEP_GRID_H
#define ORN_SWEEP_GRID_H

#include "../options/options.h"

#include "ns3/orn-sweep-report.h"

namespace ns3::orncli
{

/// The runs that a sweep's options ask for.
struct SweepGrid : OrnSweep
{
    /// Lay the grid out. Throws OrnError if 'orn run' would not know one of its options.
    explicit SweepGrid(const Options& options);
};

/// Declare the options of 'orn run'.
void DeclareOptionsOfRun(Options& options);

/// @return those options, and --plugin
Options OptionsOfRun();

} // namespace ns3::orncli

#endif // ORN_SWEEP_GRID_H
