// SPDX-License-Identifier: GPL-2.0-only

#ifndef ORN_SWEEP_RUNNER_H
#define ORN_SWEEP_RUNNER_H

#include "sweep-grid.h"

namespace ns3::orncli
{

/**
 * Give each run of a grid its results or its error. A run that finished earlier with the same
 * options, input files and program is not repeated. Progress goes to standard error.
 * @param grid the runs
 * @param directory the sweep's directory
 * @param jobs how many runs go on at once, each in a process of its own
 * @return the signal that interrupted the sweep, or 0
 */
int RunSweep(SweepGrid& grid, const std::string& directory, size_t jobs);

/// If a sweep has started this process, let it die when the sweep does, by whatever signal.
void EndWithSweep();

} // namespace ns3::orncli

#endif // ORN_SWEEP_RUNNER_H
