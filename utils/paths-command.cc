// SPDX-License-Identifier: GPL-2.0-only

#include "command.h"
#include "options/design-options.h"
#include "options/link-options.h"
#include "options/topology-options.h"

#include "ns3/orn-fields.h"
#include "ns3/orn-path-census.h"
#include "ns3/orn-presets.h"
#include "ns3/orn-units.h"

#include <iomanip>
#include <iostream>

namespace ns3::orncli
{

namespace
{

void
DeclarePaths(Options& options)
{
    AddDesignOptions(options);
    options.SetDefault("routing", "hoho");
    AddLinkOptions(options);
    options.Add("preset", "take the design and links of a system: " + OrnListPresets());
    options.Add("size", "the size of every flow, where the paths depend on it", "1500");
    options.AddFlag("json", "print JSON");
}

std::string
FormatPathMean(const OrnFraction& mean)
{
    std::ostringstream text;
    text << mean.str() << " = " << std::fixed << std::setprecision(4) << mean.convert_to<double>();
    return text.str();
}

int
ExecutePaths(Options& options)
{
    const bool json = options.Flag("json");
    const uint64_t bytes = options.Bytes("size");
    ApplyDesignPreset(options);
    const Ptr<OrnSchedule> schedule = MakeSchedule(options, DEFAULT_NODES);
    const auto routing = DynamicCast<OrnTimedRouting>(MakeRouting(options, schedule));
    if (!routing)
    {
        throw options.Error("routing",
                            "this command counts the paths of hoho, ucmp, listed and other "
                            "routings for long slots; 'orn certify' is for oblivious ones");
    }
    const OrnSlotTiming timing = MakeBareChannel(options)->GetSlotTiming(*schedule);
    const OrnPathCensus census = OrnCountPaths(*routing, timing, bytes);
    if (json)
    {
        OrnFields fields{{"design", schedule->Describe()},
                         {"routing", options.Text("routing")},
                         {"flow_bytes", bytes},
                         {"slot_s", static_cast<double>(timing.slotPs) / ORN_PS_PER_SECOND},
                         {"hops_per_slot", uint64_t{timing.hopsPerSlot}},
                         {"paths", census.paths},
                         {"mean_hops", census.meanHops.str()},
                         {"mean_wait", census.meanWait.str()},
                         {"max_wait", census.maxWait}};
        for (size_t hops = 1; hops <= census.byHops.size(); ++hops)
        {
            fields.emplace_back("paths_" + std::to_string(hops), census.byHops[hops - 1]);
        }
        std::cout << OrnToJson(fields);
        return 0;
    }
    const auto line = [](const std::string& label) -> std::ostream& {
        return std::cout << std::left << std::setw(12) << label;
    };
    line("schedule") << DescribeSchedule(*schedule) << '\n';
    line("routing") << options.Text("routing") << ", for flows of " << bytes << " bytes\n";
    line("slot") << OrnFormatTime(timing.slotPs) << "; hops that fit in it: " << timing.hopsPerSlot
                 << '\n';
    line("paths") << census.paths << ", one for each pair and start slot\n";
    for (size_t hops = 1; hops <= census.byHops.size(); ++hops)
    {
        line("  " + std::to_string(hops) + (hops == 1 ? " hop" : " hops"))
            << census.byHops[hops - 1] << '\n';
    }
    line("mean hops") << FormatPathMean(census.meanHops) << '\n';
    line("mean wait") << FormatPathMean(census.meanWait) << " slots, at most " << census.maxWait
                      << '\n';
    return 0;
}

const Command PATHS_COMMAND("paths",
                            "count the hops and waits of a routing for long slots, such as ucmp",
                            DeclarePaths,
                            ExecutePaths);

} // namespace

} // namespace ns3::orncli
