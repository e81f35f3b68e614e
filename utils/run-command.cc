// SPDX-License-Identifier: GPL-2.0-only

#include "command.h"
#include "options/design-options.h"
#include "options/fabric-options.h"
#include "options/link-options.h"
#include "options/mix-options.h"
#include "options/transport-options.h"
#include "run-memory.h"
#include "run-network.h"
#include "run-progress.h"
#include "run-settings.h"
#include "run-workload.h"

#include "ns3/orn-compat.h"
#include "ns3/orn-results-helper.h"
#include "ns3/orn-units.h"
#include "ns3/simulator.h"

#include <algorithm>
#include <boost/algorithm/string/join.hpp>
#include <csignal>
#include <iostream>
#include <sstream>

namespace ns3::orncli
{

namespace
{

constexpr int INTERRUPTED_STATUS = 130;

/// Null unless a simulation is running.
OrnResultsHelper* volatile g_running = nullptr;

void
DeclareRun(Options& options)
{
    AddDesignOptions(options);
    AddLinkOptions(options);
    AddFabricOptions(options);
    AddMixOptions(options);
    AddTransportOptions(options);
    AddNetworkOptions(options);
    options.Add("trace-flows", "ids of TCP flows whose windows are recorded, such as 0,5");
    options.AddFlag(
        "hot-spots",
        "count each node and link, for nodes.csv and its plots; above 1024 nodes only if given",
        true);
    options.AddFlag("link-table", "write links.csv, with a row for each link");
    options.AddFlag("flow-times",
                    "write flow-times.csv: each flow's time at the source, in relays, on fibres "
                    "and in the resequencer");
    options.Add("stop", "end at this time; by default when all flows have ended");
    options.Add("slots", "end after so many slots");
    options.Add("measure",
                "FROM:TO, such as 1ms:5ms: measure the loads then, and only the flows that start "
                "then [the arrivals of --cdf, else from the first start to the end]");
    options.Add("ranks", "MPI processes that share the fabric; needs --delay", "1");
    options.Add("out", "the directory for the results", "results");
    options.AddFlag("report", "write report.html", true);
    options.AddFlag("json", "print summary.json instead of the table");
}

/// @return when the run ends at the latest; 0 for no limit
int64_t
ReadTimeLimit(const Options& options)
{
    const int64_t slotPs = SlotPicoseconds(options);
    if (options.Has("stop") && options.Has("slots"))
    {
        throw options.Error("slots", "give either this or --stop");
    }
    if (options.Has("stop") && options.Picoseconds("stop") == 0)
    {
        throw options.Error("stop", "must be later than 0");
    }
    if (options.Has("slots"))
    {
        return static_cast<int64_t>(options.Count("slots", 1, (int64_t{1} << 62) / slotPs)) *
               slotPs;
    }
    return options.Has("stop") ? options.Picoseconds("stop") : 0;
}

void
SetMeasured(const Options& options, int64_t stopPs, OrnResultsHelper& results)
{
    if (!options.Has("measure"))
    {
        return;
    }
    options.Read("measure", [&](const std::string& text) {
        const size_t colon = text.find(':');
        if (colon == std::string::npos)
        {
            throw OrnError("write FROM:TO, such as 1ms:5ms");
        }
        const int64_t fromPs = OrnParseTime(text.substr(0, colon));
        if (stopPs != 0 && fromPs >= stopPs)
        {
            throw OrnError("the run stops before that, at ", OrnFormatTime(stopPs));
        }
        results.SetMeasured(PicoSeconds(fromPs), PicoSeconds(OrnParseTime(text.substr(colon + 1))));
    });
}

void
AddSettings(const Options& options, OrnResultsHelper& results)
{
    // These change where and how fast results are made, but not the results.
    const std::set<std::string> incidental{"out",
                                           "json",
                                           "report",
                                           "threads",
                                           "ranks",
                                           "hot-spots",
                                           "link-table",
                                           "flow-times"};
    for (const std::string& option : options.Names())
    {
        if (incidental.count(option) == 0 && option != "nodes")
        {
            results.AddSetting(OrnSettingName(option), OrnParseValue(options.Text(option)));
        }
    }
    results.AddSetting("ns3_options", boost::join(options.Ns3Words(), " "));
}

/// @return the ids of --trace-flows, which some flows must have
std::set<uint64_t>
ReadTracedFlows(const Options& options, const OrnWorkload& workload)
{
    return options.Read("trace-flows", [&workload](const std::string& text) {
        std::set<uint64_t> ids;
        std::istringstream list(text);
        for (std::string id; std::getline(list, id, ',');)
        {
            ids.insert(OrnParseCount(id));
        }
        std::set<uint64_t> unknown = ids;
        for (const OrnFlow& flow : workload.flows)
        {
            unknown.erase(flow.id);
        }
        if (!unknown.empty())
        {
            throw OrnError("there is no TCP flow with id ", *unknown.begin());
        }
        return ids;
    });
}

/// Ask for the tables of nodes and links, and refuse to be asked for what cannot be had.
void
WatchHotSpots(const Options& options, uint32_t nodes, OrnResultsHelper& results)
{
    // Beyond this the counters outgrow the cache, and cost a quarter of a run.
    constexpr uint32_t CHEAP_NODES = 1024;
    const bool asked = options.Given("hot-spots") || options.Flag("link-table");
    if (options.Flag("link-table") && !options.Flag("hot-spots"))
    {
        throw options.Error("link-table", "does not go with --hot-spots=false");
    }
    for (const char* name : {"hot-spots", "link-table", "flow-times"})
    {
        if (options.Given(name) && options.Text("network") == "packet")
        {
            std::cerr << "orn: --" << name << " has no effect without a fabric\n";
        }
    }
    if (options.Flag("hot-spots") && (asked || nodes <= CHEAP_NODES))
    {
        results.WatchHotSpots(options.Flag("link-table"));
    }
}

/// Run until nothing is left to do, the time limit, or Ctrl-C. A second Ctrl-C ends the program.
void
Simulate(OrnResultsHelper& results)
{
    struct sigaction action = {};
    action.sa_handler = [](int) {
        if (g_running != nullptr)
        {
            g_running->Interrupt();
        }
    };
    action.sa_flags = SA_RESETHAND | SA_RESTART;
    const auto handle = [&action] {
        sigaction(SIGINT, &action, nullptr);
        sigaction(SIGTERM, &action, nullptr);
    };
    OrnScheduleCall(Time(0), handle);
    g_running = &results;
    const std::shared_ptr<void> ended(nullptr, [](void*) { g_running = nullptr; });
    Simulator::Run();
    // From here on the results are being written, which one more signal should not cut short.
    handle();
}

/// Tell the flows that a time limit left no chance from those that it cut short.
void
NoteUnstarted(const OrnWorkload& workload, int64_t stopPs)
{
    const std::vector<OrnFlow>& flows = workload.flows;
    size_t late = 0;
    int64_t firstPs = ORN_NOT_STARTED;
    int64_t lastPs = 0;
    for (const OrnFlow& flow : flows)
    {
        late += flow.startPs >= stopPs ? 1 : 0;
        firstPs = std::min(firstPs, flow.startPs);
        lastPs = std::max(lastPs, flow.startPs);
    }
    if (stopPs == 0 || late == 0)
    {
        return;
    }
    const bool none = late == flows.size();
    std::cerr << "orn: " << (none ? "none" : std::to_string(late)) << " of the " << flows.size()
              << (none ? " flows had started" : " flows had not started")
              << " when the run stopped at " << OrnFormatTime(stopPs);
    if (lastPs != ORN_NOT_STARTED)
    {
        std::cerr << "; the " << (none ? "first" : "last") << " starts at "
                  << OrnFormatTime(none ? firstPs : lastPs);
    }
    std::cerr << '\n';
}

/// Name the transfer that a job is stuck on.
void
NoteStuckJob(const OrnFlowHelper& helper)
{
    const std::vector<OrnOperationResult> results = helper.GetOperationResults();
    const OrnFlow* first = nullptr;
    for (const OrnFlow& flow : helper.GetWorkload().flows)
    {
        if (flow.operation != ORN_NONE && results[flow.operation].endPs < 0 &&
            (first == nullptr || flow.startPs < first->startPs))
        {
            first = &flow;
        }
    }
    if (first != nullptr)
    {
        std::cerr << "orn: the job cannot finish: flow " << first->id << " from host " << first->src
                  << " to " << first->dst << " is the first that never ends, and "
                  << std::count_if(results.begin(),
                                   results.end(),
                                   [](auto& each) { return each.startPs < 0; })
                  << " operations never start\n";
    }
}

int
Conclude(const Options& options, const OrnResults& results)
{
    if (options.Flag("json"))
    {
        std::cout << OrnToJson(results.summary);
    }
    else
    {
        OrnPrintSummary(std::cout, results);
    }
    const std::string reason = OrnTextOf(OrnFieldOf(results.summary, "stop_reason"));
    if (options.Has("measure") && results.Number("flows") == 0)
    {
        std::cerr << "orn: no flow starts within --measure=" << options.Text("measure")
                  << ", so there are no completion times\n";
    }
    if (reason == "flows cannot finish" &&
        results.Number("flows_finished") < results.Number("flows"))
    {
        const auto flows = static_cast<uint64_t>(results.Number("flows"));
        std::cerr << "orn: " << flows - static_cast<uint64_t>(results.Number("flows_finished"))
                  << " of " << flows
                  << " flows cannot finish: an end is down or cut off, or data was lost and only "
                     "TCP and NDP send it again\n";
    }
    std::cerr << (reason == "interrupted" ? "Interrupted; partial results" : "Results")
              << " are in " << options.Text("out") << '\n';
    return reason == "interrupted" ? INTERRUPTED_STATUS : 0;
}

int
ExecuteRun(Options& options)
{
    const Ranks ranks(options);
    OrnResultsHelper results;
    ApplyPreset(options);
    ApplyNetworkKind(options);
    options.Flag("report");
    options.Flag("json");
    const int64_t stopPs = ReadTimeLimit(options);
    SetMeasured(options, stopPs, results);
    results.Reserve(options.Text("out"));
    auto [routing, workload] = MakeDesignAndWorkload(options);
    WatchHotSpots(options, routing->GetSchedule().GetNNodes(), results);
    // Again, for the files that this adds.
    results.Reserve(options.Text("out"));
    OrnFlowHelper flows(std::move(workload));
    SetTransports(options, flows);
    const std::set<uint64_t> traced = ReadTracedFlows(options, flows.GetWorkload());
    const bool withIp = flows.NeedsIp();
    MemoryNeed need = NeedOfNetwork(options, routing->GetSchedule().GetNNodes(), withIp);
    need.flows = static_cast<double>(flows.GetWorkload().flows.size());
    RequireMemory(need);
    const RunNetwork network = BuildNetwork(options, routing, ranks, withIp);
    flows.SetUrgentSize(network.urgentBytes);
    flows.Install(network.hosts);
    results.Watch(network);
    results.Watch(flows);
    options.Read("trace-flows", [&](const std::string&) { results.WatchWindows(flows, traced); });
    if (options.Flag("flow-times") && network.channel)
    {
        results.WatchFlowTimes(flows);
    }
    results.Reserve(options.Text("out"));
    results.SetSlot(PicoSeconds(SlotPicoseconds(options)));
    results.SetTimeLimit(PicoSeconds(stopPs));
    AddSettings(options, results);
    WarnOfRunSettings(options, network, flows.GetWorkload());
    {
        RunProgress progress(network, flows.GetWorkload(), stopPs, 1.0 / ranks.GetCount());
        Simulate(results);
    }
    const OrnResults written = results.Write(options.Text("out"), options.Flag("report"));
    if (OrnTextOf(OrnFieldOf(written.summary, "stop_reason")) == "time limit")
    {
        NoteUnstarted(flows.GetWorkload(), stopPs);
    }
    if (OrnTextOf(OrnFieldOf(written.summary, "stop_reason")) == "flows cannot finish")
    {
        NoteStuckJob(flows);
    }
    const int status = ranks.IsFirst() ? Conclude(options, written) : 0;
    Simulator::Destroy();
    return status;
}

const Command RUN_COMMAND("run",
                          "simulate a workload; with no options, TCP over a 64-node fabric",
                          DeclareRun,
                          ExecuteRun);

} // namespace

} // namespace ns3::orncli
