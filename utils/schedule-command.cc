// SPDX-License-Identifier: GPL-2.0-only

#include "command.h"
#include "options/attribute-options.h"
#include "options/design-options.h"
#include "options/link-options.h"
#include "options/topology-options.h"

#include "ns3/orn-presets.h"

#include <iomanip>
#include <iostream>

namespace ns3::orncli
{

namespace
{

void
DeclareSchedule(Options& options)
{
    AddScheduleOptions(options);
    options.AddFlag("csv", "print bare rows, which --schedule=file:PATH reads");
    options.Add("format",
                "table, csv, or a topology file with its paths: opera-sim or ucmp [table]");
    options.Add("preset", "take the design and links of a system: " + OrnListPresets());
    options.Add("routing", "topology files: whose paths to list; by default opera, or ucmp");
    AddAttributeOptions(options, {"hop-price"});
    options.Add("hosts-per-node", "topology files: the hosts of a rack [the uplinks]");
    AddLinkOptions(options);
}

void
PrintScheduleCsv(const OrnSchedule& schedule)
{
    for (uint32_t matching = 0; matching < schedule.GetNMatchings() && std::cout; ++matching)
    {
        std::string row;
        for (uint32_t node = 0; node < schedule.GetNNodes(); ++node)
        {
            row += std::to_string(schedule.GetPeer(OrnNodeId(node), OrnMatching(matching)));
            row += ',';
        }
        row.back() = '\n';
        std::cout << row;
    }
}

void
PrintScheduleTable(const OrnSchedule& schedule)
{
    const uint32_t nodes = schedule.GetNNodes();
    const uint32_t uplinks = schedule.GetNUplinks();
    const int width = static_cast<int>(std::to_string(nodes - 1).size()) + 1;
    constexpr int LABEL = 7;
    std::cout << DescribeSchedule(schedule) << "\n\n" << std::setw(LABEL) << "slot";
    std::cout << (uplinks > 1 ? "   port |" : " |");
    for (uint32_t node = 0; node < nodes; ++node)
    {
        std::cout << std::setw(width) << node;
    }
    std::cout << '\n';
    for (uint32_t step = 0; step < schedule.GetNMatchings() && std::cout; ++step)
    {
        std::cout << std::setw(LABEL) << step / uplinks;
        if (uplinks > 1)
        {
            std::cout << std::setw(LABEL) << step % uplinks;
        }
        std::cout << " |";
        for (uint32_t node = 0; node < nodes; ++node)
        {
            const uint32_t peer = schedule.GetPeer(OrnNodeId(node), OrnMatching(step));
            std::cout << std::setw(width) << (peer == node ? "-" : std::to_string(peer));
        }
        std::cout << '\n';
    }
}

void
PrintTopology(Options& options, OrnTopology topology)
{
    // The design is the user's, but what they leave open is as in the file's simulator.
    const OrnPreset usual = OrnFindPreset(topology.GetPreset());
    options.SetDefault("routing", usual.routing);
    SetAttributeDefaults(options, OrnCircuitChannel::GetTypeId(), usual);
    ApplyDesignPreset(options);
    const Ptr<OrnSchedule> schedule = MakeSchedule(options, DEFAULT_NODES);
    const Ptr<OrnCircuitChannel> channel = MakeBareChannel(options);
    const std::optional<OrnTopology> read = FindTopology(options);
    topology.hostsPerRack = options.Has("hosts-per-node") ? options.Count("hosts-per-node", 1, 1024)
                                                          : schedule->GetNUplinks();
    topology.slotPs = channel->GetSlotPicoseconds();
    topology.guardPs = options.Picoseconds("guard");
    const bool linksChosen =
        options.Chosen("rate") || options.Chosen("cell") || options.Chosen("delay");
    topology.flightPs = read && read->format == topology.format && !linksChosen
                            ? read->flightPs
                            : channel->GetCellPicoseconds() + options.Picoseconds("delay");
    const Ptr<OrnRouting> routing = MakeRouting(options, schedule);
    options.Read("format", [&](const std::string&) {
        OrnWriteTopology(std::cout, topology, *routing, channel->GetSlotTiming(*schedule));
    });
    if (topology.hostsPerRack != schedule->GetNUplinks())
    {
        options.Warn("--hosts-per-node=" + options.Text("hosts-per-node"),
                     "differs from the uplinks, which opera-sim and UCMP cannot run");
    }
}

int
ExecuteSchedule(Options& options)
{
    if (options.Flag("csv") && options.Given("format") && options.Text("format") != "csv")
    {
        throw options.Error("csv", "does not go with --format=", options.Text("format"));
    }
    options.SetDefault("format", options.Flag("csv") ? "csv" : "table");
    const std::string& format = options.Choice("format", {"table", "csv", "opera-sim", "ucmp"});
    if (format == "opera-sim" || format == "ucmp")
    {
        PrintTopology(
            options,
            {format == "ucmp" ? OrnTopology::Format::UCMP : OrnTopology::Format::OPERA_SIM});
        return 0;
    }
    for (const char* name : {"routing",
                             "hop-price",
                             "hosts-per-node",
                             "rate",
                             "cell",
                             "header",
                             "guard",
                             "slot",
                             "delay"})
    {
        if (options.Given(name))
        {
            throw options.Error(name, "applies only with --format=opera-sim or ucmp");
        }
    }
    if (options.Has("preset"))
    {
        ApplyDesignPreset(options);
    }
    const Ptr<OrnSchedule> schedule = MakeSchedule(options, DEFAULT_NODES);
    (format == "csv" ? PrintScheduleCsv : PrintScheduleTable)(*schedule);
    return 0;
}

const Command g_scheduleCommand("schedule",
                                "print the matchings of a schedule, or write a topology file",
                                DeclareSchedule,
                                ExecuteSchedule);

} // namespace

} // namespace ns3::orncli
