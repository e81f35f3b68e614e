// SPDX-License-Identifier: GPL-2.0-only

#ifndef ORN_SWEEP_GRID_H
#define ORN_SWEEP_GRID_H

#include "../options/options.h"
#include "../results-tables.h"

#include <optional>

namespace ns3::orncli
{

/// An option that a sweep varies.
struct SweepAxis
{
    std::string name;
    std::vector<std::string> values;
};

/// One run of a sweep.
struct SweepRun
{
    std::vector<std::string> values{}; ///< for each axis
    uint64_t rngRun{0};
    std::vector<std::string> words{}; ///< the options of 'orn run', but for --out
    std::string directory{};          ///< within the sweep's
    std::optional<Results> results{}; ///< once it has finished; the label says where they are
    std::string error{};              ///< why it failed, if it did
};

/// All runs of a sweep. The last axis changes fastest, and a point's repeats are adjacent.
struct SweepGrid
{
    /// Lay the grid out. Throws OrnError if 'orn run' would not know one of its options.
    explicit SweepGrid(const Options& options);

    /// \return the values of a run's first so many axes in words, such as "order=2, load=0.1"
    std::string Label(const SweepRun& run, size_t count = SIZE_MAX) const;

    std::vector<SweepAxis> axes;
    size_t repeats; ///< runs at each point
    std::vector<SweepRun> runs;
    std::vector<std::string> common; ///< the options that all runs share
};

/// Declare the options of 'orn run'.
void DeclareOptionsOfRun(Options& options);

} // namespace ns3::orncli

#endif // ORN_SWEEP_GRID_H
