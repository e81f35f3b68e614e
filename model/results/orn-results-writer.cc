// SPDX-License-Identifier: GPL-2.0-only

#include "../base/orn-log.h"
#include "orn-results-tables.h"
#include "report/orn-report.h"

namespace ns3
{

std::vector<std::string>
OrnResultFileNames(const OrnAskedTables& asked)
{
    std::vector<std::string> names{"summary.json", "flows.csv", "report.html"};
    names.resize(names.size() + (asked.job ? 1 : 0), "operations.csv");
    for (const OrnResultTable& kept : ORN_RESULT_TABLES)
    {
        const bool wanted = kept.table == &OrnResults::links       ? asked.links
                            : kept.table == &OrnResults::flowTimes ? asked.flowTimes
                                                                   : asked.nodes;
        if (kept.presence == OrnResultTable::ASKED ? wanted
            : kept.presence == OrnResultTable::JOB
                ? asked.job
                : kept.presence != OrnResultTable::SEVERAL_FABRICS)
        {
            names.emplace_back(kept.name);
        }
    }
    return names;
}

void
OrnWriteResults(OrnOutputDirectory& directory,
                const OrnRunRecord& record,
                const OrnResults& results,
                bool withReport)
{
    NS_LOG_INFO("writing the results of " << record.results.size() << " flows and "
                                          << record.fabrics.size() << " fabrics to "
                                          << directory.PathOf(""));
    OrnWriteEachFlow(directory.Add("flows.csv"), record);
    if (!record.operations.empty())
    {
        OrnWriteEachOperation(directory.Add("operations.csv"), record);
    }
    for (const OrnResultTable& kept : ORN_RESULT_TABLES)
    {
        if (const OrnTable& table = results.*kept.table; !table.columns.empty())
        {
            directory.Add(kept.name).Write(table.ToCsv());
        }
    }
    if (withReport)
    {
        OrnReportPage page = OrnReportOf({results});
        page.AddParagraph("'orn report' with this directory writes each plot as SVG and as PDF, "
                          "with its gnuplot script and data.");
        directory.Add("report.html").Write(page.Render());
    }
    directory.Add("summary.json").Write(OrnToJson(results.summary));
    directory.Commit();
}

} // namespace ns3
