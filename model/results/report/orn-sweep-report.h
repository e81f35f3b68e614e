// SPDX-License-Identifier: GPL-2.0-only

#ifndef ORN_SWEEP_REPORT_H
#define ORN_SWEEP_REPORT_H

#include "ns3/orn-output-directory.h"
#include "ns3/orn-results.h"

#include <optional>

namespace ns3
{

/// An option that a sweep varies.
struct OrnSweepAxis
{
    std::string name;                ///< without its dashes
    std::vector<std::string> values; ///< as written
};

/// One run of a sweep.
struct OrnSweepRun
{
    std::vector<std::string> values{};   ///< for each axis
    uint64_t rngRun{0};                  ///< ns-3's RngRun
    std::vector<std::string> words{};    ///< the options of 'orn run', but for --out
    std::string directory{};             ///< within the sweep's
    std::optional<OrnResults> results{}; ///< once it has finished; the label says where they are
    std::string error{};                 ///< why it failed, if it did
};

/// All runs of a sweep. The last axis changes fastest, and a point's repeats are adjacent.
struct OrnSweep
{
    /// \return the values of a run's first so many axes in words, such as "order=2, load=0.1"
    std::string Label(const OrnSweepRun& run, size_t count = SIZE_MAX) const;

    std::vector<OrnSweepAxis> axes;  ///< what varies
    size_t repeats{1};               ///< runs at each point
    std::vector<OrnSweepRun> runs;   ///< at all points
    std::vector<std::string> common; ///< the options that all runs share
};

/// Add a sweep's tables, plots and page to its directory's next set of files.
void OrnAddSweepResults(OrnOutputDirectory& directory, const OrnSweep& grid);

/// Print, for each point of a sweep, the means of its main figures with their intervals.
void OrnPrintSweep(std::ostream& out, const OrnSweep& grid);

} // namespace ns3

#endif // ORN_SWEEP_REPORT_H
