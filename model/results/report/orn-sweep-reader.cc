// SPDX-License-Identifier: GPL-2.0-only

#include "../../base/orn-table-reader.h"
#include "orn-sweep-report.h"

#include <algorithm>

namespace ns3
{

namespace
{

/// @return a field of sweep.csv without the apostrophe that keeps a spreadsheet from running it
std::string
SweepText(const OrnTableReader& reader, size_t column)
{
    const std::string_view text = reader.Text(column);
    const bool guarded = text.find('\'') == 0 && text.find_first_of("=+-@\t\r", 1) == 1;
    return std::string(text.substr(guarded ? 1 : 0));
}

/// @return the option that OrnSettingName() gave a name
std::string
OptionOfSetting(std::string name)
{
    for (const char* option : {"flows", "slots", "workload"})
    {
        name = name == OrnSettingName(option) ? option : name;
    }
    if (name.find("::") == std::string::npos)
    {
        std::replace(name.begin(), name.end(), '_', '-');
    }
    return name;
}

} // namespace

OrnSweep
OrnReadSweep(const std::string& directory)
{
    const std::filesystem::path place(directory);
    OrnTableReader reader(place / "sweep.csv");
    reader.ReadHeader({"rng_run", "status", "error", "directory"});
    const std::vector<std::string>& header = reader.Header();
    // The varied options come before these four, and may share their names with later columns.
    const size_t axes = std::find(header.begin(), header.end(), "rng_run") - header.begin();
    OrnSweep grid;
    grid.label = directory;
    for (size_t i = 0; i < axes; ++i)
    {
        grid.axes.push_back({OptionOfSetting(header[i]), {}});
    }
    grid.repeats = 0;
    while (reader.Next())
    {
        OrnSweepRun& run = grid.runs.emplace_back();
        for (size_t i = 0; i < axes; ++i)
        {
            std::vector<std::string>& values = grid.axes[i].values;
            run.values.push_back(SweepText(reader, i));
            if (std::count(values.begin(), values.end(), run.values[i]) == 0)
            {
                values.push_back(run.values[i]);
            }
        }
        run.rngRun = reader.Count(axes);
        run.error = SweepText(reader, axes + 2);
        run.directory = SweepText(reader, axes + 3);
        if (reader.Text(axes + 1) == "ok")
        {
            run.results = OrnReadResultsOfSweep(place / run.directory);
        }
        grid.repeats += run.values == grid.runs[0].values ? 1 : 0;
    }
    bool whole = !grid.runs.empty() && grid.runs.size() % grid.repeats == 0;
    for (size_t i = 0; whole && i < grid.runs.size(); ++i)
    {
        whole = grid.runs[i].values == grid.runs[i - i % grid.repeats].values;
    }
    if (!whole)
    {
        throw OrnError(reader.Name(),
                       " must have as many rows for each point, one after the other");
    }
    return grid;
}

OrnResults
OrnReadResultsOfSweep(const std::string& directory)
{
    OrnResults all = OrnReadResults(directory);
    OrnResults kept{all.label,
                    std::move(all.summary),
                    std::move(all.classes),
                    std::move(all.bySize)};
    kept.directory = all.directory;
    return kept;
}

} // namespace ns3
