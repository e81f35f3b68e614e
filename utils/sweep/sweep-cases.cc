// SPDX-License-Identifier: GPL-2.0-only

#include "sweep-cases.h"

#include "../options/design-options.h"
#include "../options/fabric-options.h"
#include "../options/mix-options.h"
#include "../run-network.h"
#include "sweep-grid.h"

#include <algorithm>
#include <boost/algorithm/string/predicate.hpp>

namespace ns3::orncli
{

namespace
{

/// The flows that the first case draws at one point.
struct FlowsOfFirstCase
{
    uint32_t hosts{0};                             ///< 0 if nothing is drawn
    std::string rate{};                            ///< of which the load is a share
    std::map<std::string, std::string> defaults{}; ///< of the workload's options
};

Options
ParseRunOfCase(const OrnSweepRun& run)
{
    Options options = OptionsOfRun();
    try
    {
        options.Parse(run.words);
    }
    catch (const OrnError& error)
    {
        throw OrnError("--case=", run.values[0], ": ", error.what());
    }
    return options;
}

FlowsOfFirstCase
DescribeFirstCase(const OrnSweepRun& run)
{
    Options options = ParseRunOfCase(run);
    FlowsOfFirstCase flows;
    try
    {
        ApplyPreset(options);
        ApplyNetworkKind(options);
        if (options.Has("flows"))
        {
            return flows;
        }
        const WorkloadContext context = DescribeHosts(options, MakeDesign(options, 0));
        flows.hosts = context.hosts;
        flows.rate = options.Has("load-rate")
                         ? options.Text("load-rate")
                         : OrnTextOf(8 * context.payloadBytesPerSecondPerHost) + "bps";
    }
    catch (const OrnError&)
    {
        // The run will fail, and report its own cause.
        return flows;
    }
    if (!HasMainWorkload(options))
    {
        return flows;
    }
    if (!options.Has("cdf") && !options.Has("size"))
    {
        flows.defaults["size"] = std::to_string(DEFAULT_FLOW_BYTES);
    }
    Options workload("", "");
    AddWorkloadOptions(workload);
    for (const std::string& name : workload.Names())
    {
        if (options.Has(name) && !options.Given(name))
        {
            flows.defaults[name] = options.Text(name);
        }
    }
    return flows;
}

/// @return the words that give a run the first case's flows, as far as its own leave that open
std::vector<std::string>
WordsForSameFlows(const OrnSweepRun& run, const FlowsOfFirstCase& flows)
{
    const Options options = ParseRunOfCase(run);
    std::vector<std::string> words;
    if (flows.hosts == 0 || options.Given("flows"))
    {
        return words;
    }
    const auto add = [&](const std::string& name, const std::string& value) {
        if (!options.Given(name))
        {
            words.push_back("--" + name + "=" + value);
        }
    };
    const uint32_t rack = HostsPerNode(options);
    if (flows.hosts % rack == 0 && !options.Given("radix") &&
        !boost::starts_with(options.Text("schedule"), "file:"))
    {
        add("nodes", std::to_string(flows.hosts / rack));
    }
    const bool sized = options.Given("cdf") || options.Given("size");
    for (const auto& [name, value] : flows.defaults)
    {
        if ((!sized && (name == "size" || !options.Given("pattern"))) ||
            (options.Given("cdf") && (name == "load" || name == "duration")))
        {
            add(name, value);
        }
    }
    if (options.Given("cdf") || options.Given("workload") ||
        (!sized && flows.defaults.count("cdf") != 0))
    {
        add("load-rate", flows.rate);
    }
    return words;
}

} // namespace

void
ShareFlowsAmongCases(OrnSweep& grid)
{
    // Parsing a case sets ns-3's defaults, so the first is described before any other is read.
    const size_t runsOfCase = grid.runs.size() / grid.axes[0].values.size();
    std::vector<FlowsOfFirstCase> first;
    for (size_t i = 0; i < runsOfCase; i += grid.repeats)
    {
        first.push_back(DescribeFirstCase(grid.runs[i]));
    }
    for (size_t i = runsOfCase; i < grid.runs.size(); i += grid.repeats)
    {
        const std::vector<std::string> words =
            WordsForSameFlows(grid.runs[i], first[i % runsOfCase / grid.repeats]);
        for (size_t run = i; run < i + grid.repeats; ++run)
        {
            grid.runs[run].words.insert(grid.runs[run].words.end(), words.begin(), words.end());
        }
    }
}

} // namespace ns3::orncli
