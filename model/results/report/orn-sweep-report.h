// SPDX-License-Identifier: GPL-2.0-only

#ifndef ORN_SWEEP_REPORT_H
#define ORN_SWEEP_REPORT_H

#include "ns3/orn-output-directory.h"
#include "ns3/orn-results.h"

#include <optional>

namespace ns3
{

/// The axis whose values are the names of a sweep's cases. If there is one, it is the first.
constexpr const char* ORN_CASE_AXIS = "case";

/// Which flows, and which percentile, the plots of a sweep show.
struct OrnPercentileLimits
{
    uint64_t shortBytes{100'000};  ///< a short flow has at most so many
    uint64_t longBytes{1'000'000}; ///< a long flow has at least so many
    double tailPercent{99};        ///< above 50 and below 100
};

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
    /// @return the values of a run's first so many axes in words, such as "order=2, load=0.1"
    std::string Label(const OrnSweepRun& run, size_t count = SIZE_MAX) const;

    std::vector<OrnSweepAxis> axes;                 ///< what varies
    size_t repeats{1};                              ///< runs at each point
    std::vector<OrnSweepRun> runs;                  ///< at all points
    std::optional<std::vector<std::string>> common; ///< the options that all runs share, if known
    std::vector<std::pair<std::string, std::string>> cases; ///< their names and options, if known
    std::string label;                                      ///< its name among other sweeps
};

/// @return as much of OrnReadResults() as a sweep keeps of each run
OrnResults OrnReadResultsOfSweep(const std::string& directory);

/// @return the sweep in a directory, labelled with its name; throws OrnError
OrnSweep OrnReadSweep(const std::string& directory);

/**
 * Add a sweep's tables, plots and page to its directory's next set of files.
 * @return the means of each point's main figures, as a table for a terminal
 */
std::string OrnAddSweepResults(OrnOutputDirectory& directory,
                               const OrnSweep& grid,
                               const OrnPercentileLimits& limits = {});

/// As OrnWriteReport(), for sweeps that vary the same option last.
std::string OrnWriteSweepReport(const std::vector<OrnSweep>& sweeps,
                                const std::string& path,
                                const OrnPercentileLimits& limits = {});

} // namespace ns3

#endif // ORN_SWEEP_REPORT_H
