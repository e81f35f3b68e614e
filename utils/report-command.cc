// SPDX-License-Identifier: GPL-2.0-only

#include "command.h"

#include "ns3/orn-results.h"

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
    options.Add("label", "a run's name on the page, once for each directory, in their order");
}

int
ExecuteReport(Options& options)
{
    const std::vector<std::string>& directories = options.Arguments();
    const std::vector<std::string>& labels =
        options.Given("label") ? options.All("label") : directories;
    if (directories.empty())
    {
        throw OrnError("name the directories of the runs: orn report DIR...");
    }
    if (labels.size() != directories.size())
    {
        throw OrnError("--label: ",
                       labels.size(),
                       " given for ",
                       directories.size(),
                       " directories");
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
                              "compare finished runs on one page: orn report DIR...",
                              DeclareReport,
                              ExecuteReport);

} // namespace

} // namespace ns3::orncli
