// SPDX-License-Identifier: GPL-2.0-only

#include "command.h"
#include "options/percentile-options.h"

#include "ns3/orn-results.h"

#include <algorithm>
#include <iostream>

namespace ns3::orncli
{

namespace
{

void
DeclareReport(Options& options)
{
    options.AllowArguments();
    options.Add("out",
                "the directory for the page, its plots and their data; or FILE.html for the page "
                "alone",
                "report");
    options.Add("label",
                "a run's or sweep's name on the page, once for each directory, in their order");
    AddPercentileOptions(options);
}

bool
IsSweep(const std::string& directory)
{
    std::error_code error;
    return std::filesystem::exists(std::filesystem::path(directory) / "sweep.csv", error);
}

/// @return the page's path
std::string
ReportSweeps(const Options& options, const std::vector<std::string>& labels)
{
    const OrnPercentileLimits limits = ReadPercentileLimits(options);
    std::vector<OrnSweep> sweeps;
    for (const std::string& directory : options.Arguments())
    {
        if (!IsSweep(directory))
        {
            throw OrnError(
                directory,
                " has no sweep.csv; a page compares either sweeps or runs, such as those "
                "under a sweep's runs/");
        }
        sweeps.push_back(OrnReadSweep(directory));
        sweeps.back().label = labels[sweeps.size() - 1];
    }
    return OrnWriteSweepReport(sweeps, options.Text("out"), limits);
}

int
ExecuteReport(Options& options)
{
    const std::vector<std::string>& directories = options.Arguments();
    const std::vector<std::string>& labels =
        options.Given("label") ? options.All("label") : directories;
    if (directories.empty())
    {
        throw OrnError("name the directories of the runs or sweeps: orn report DIR...");
    }
    if (labels.size() != directories.size())
    {
        throw OrnError("--label: ",
                       labels.size(),
                       " given for ",
                       directories.size(),
                       " directories");
    }
    if (std::any_of(directories.begin(), directories.end(), IsSweep))
    {
        std::cout << ReportSweeps(options, labels) << '\n';
        return 0;
    }
    for (const char* name : {"short-flows", "long-flows", "tail"})
    {
        if (options.Given(name))
        {
            throw options.Error(name, "applies only to sweeps");
        }
    }
    std::vector<OrnResults> runs;
    for (size_t i = 0; i < directories.size(); ++i)
    {
        runs.push_back(OrnReadResults(directories[i]));
        runs.back().label = labels[i];
    }
    std::cout << OrnWriteReport(runs, options.Text("out")) << '\n';
    return 0;
}

const Command g_reportCommand("report",
                              "compare finished runs, or sweeps, on one page: orn report DIR...",
                              DeclareReport,
                              ExecuteReport);

} // namespace

} // namespace ns3::orncli
