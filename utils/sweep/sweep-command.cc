// SPDX-License-Identifier: GPL-2.0-only

#include "../command.h"
#include "../options/percentile-options.h"
#include "sweep-runner.h"

#include "ns3/orn-fields.h"
#include "ns3/orn-sweep-report.h"

#include <algorithm>
#include <iostream>
#include <sched.h>

namespace ns3::orncli
{

namespace
{

void
DeclareSweep(Options& options)
{
    options.Add("vary",
                "an option of 'orn run' and its values, such as order=1,2,3; may be repeated");
    options.Add("case",
                "a named system and its options, such as 'EBS: --preset=ebs'; may be repeated");
    options.Add("runs", "runs at each point, with RngRun counting upwards", "1");
    options.Add("jobs", "runs at a time; by default, the cores divided by --threads");
    AddPercentileOptions(options);
    DeclareOptionsOfRun(options);
    options.SetDefault("out", "sweep");
    options.SetDefault("report", "false");
}

size_t
SweepJobs(const Options& options)
{
    // Each job takes up to four of a process's usual 1,024 descriptors.
    constexpr uint64_t MOST_JOBS = 240;
    if (options.Has("jobs"))
    {
        return options.Count("jobs", 1, MOST_JOBS);
    }
    // A batch system may have granted only some of the machine's cores.
    cpu_set_t cores;
    const uint64_t granted =
        sched_getaffinity(0, sizeof(cores), &cores) == 0 ? CPU_COUNT(&cores) : MOST_JOBS;
    return std::clamp<uint64_t>(granted / options.Count("threads", 1, UINT32_MAX), 1, MOST_JOBS);
}

int
ExecuteSweep(Options& options)
{
    SweepGrid grid(options);
    const size_t jobs = SweepJobs(options);
    const OrnPercentileLimits limits = ReadPercentileLimits(options);
    const bool json = options.Flag("json");
    OrnOutputDirectory directory(options.Text("out"),
                                 "sweep",
                                 {"sweep.csv",
                                  "points.csv",
                                  "classes.csv",
                                  "fct-by-size.csv",
                                  "percentiles.csv",
                                  "report.html"});
    // Runs that each made and removed their parent directory would get in each other's way.
    const OrnOutputDirectory parent(directory.PathOf("runs"), "sweep", {});
    const int signal = RunSweep(grid, options.Text("out"), jobs);
    const auto failed = std::count_if(grid.runs.begin(),
                                      grid.runs.end(),
                                      [](const OrnSweepRun& run) { return !run.error.empty(); });
    if (size_t(failed) == grid.runs.size())
    {
        throw OrnError("every run failed: ", grid.runs[0].error);
    }
    const std::string overview = OrnAddSweepResults(directory, grid, limits);
    directory.Commit();
    if (json)
    {
        std::cout << OrnToJson({{"runs", uint64_t(grid.runs.size())},
                                {"runs_failed", uint64_t(failed)},
                                {"partial", signal != 0},
                                {"csv", directory.PathOf("sweep.csv")},
                                {"report", directory.PathOf("report.html")}});
    }
    else
    {
        std::cout << overview << '\n'
                  << directory.PathOf("sweep.csv") << '\n'
                  << directory.PathOf("report.html") << '\n';
    }
    if (signal != 0)
    {
        std::cerr << "orn: interrupted; the same command resumes the sweep\n";
        return 128 + signal;
    }
    if (failed > 0)
    {
        std::cerr << "orn: " << failed << " of " << grid.runs.size() << " runs failed\n";
    }
    return failed > 0 ? 1 : 0;
}

const Command g_sweepCommand("sweep",
                             "run a grid of settings on all cores, with confidence intervals",
                             DeclareSweep,
                             ExecuteSweep);

} // namespace

} // namespace ns3::orncli
