// SPDX-License-Identifier: GPL-2.0-only

#include "../model/results/orn-results-reader.h"
#include "../model/results/report/orn-report.h"
#include "command.h"

#include <boost/algorithm/string/predicate.hpp>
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

void
WritePageAlone(const Options& options, OrnReportPage& page)
{
    const std::string& path = options.Text("out");
    if (std::error_code error;
        std::filesystem::exists(path, error) && !OrnReportPage::IsPage(OrnReadFile(path)))
    {
        throw options.Error("out", "will not overwrite a file that orn did not write");
    }
    OrnWriteFile(path, page.Render());
    std::cout << path << '\n';
}

void
WritePageAndData(const Options& options, OrnReportPage& page, const std::vector<OrnResults>& runs)
{
    OrnOutputDirectory directory(options.Text("out"), "report", {});
    OrnTable summaries;
    for (const OrnResults& run : runs)
    {
        summaries.Append({{"run", run.label}}, run.summary);
    }
    directory.Add("runs.csv").Write(summaries.ToCsv());
    for (const auto& [name, table, column] : ORN_RESULT_TABLES)
    {
        OrnTable joined;
        for (const OrnResults& run : runs)
        {
            joined.Append({{"run", run.label}}, run.*table);
        }
        if (!joined.rows.empty())
        {
            directory.Add(name).Write(joined.ToCsv());
        }
    }
    OrnAddPageAndFigures(directory, page);
    directory.Commit();
    std::cout << directory.PathOf("report.html") << '\n';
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
    OrnReportPage page = OrnReportOf(runs);
    if (boost::ends_with(options.Text("out"), ".html"))
    {
        WritePageAlone(options, page);
    }
    else
    {
        WritePageAndData(options, page, runs);
    }
    return 0;
}

const Command g_reportCommand("report",
                              "compare finished runs on one page: orn report DIR...",
                              DeclareReport,
                              ExecuteReport);

} // namespace

} // namespace ns3::orncli
