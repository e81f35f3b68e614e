// SPDX-License-Identifier: GPL-2.0-only

#include "../model/results/orn-json.h"
#include "../model/results/orn-results-writer.h"
#include "command.h"
#include "options/design-options.h"
#include "options/fabric-options.h"
#include "options/link-options.h"
#include "options/transport-options.h"
#include "options/workload-options.h"
#include "run-outcome.h"
#include "run-progress.h"
#include "run-windows.h"

#include "ns3/orn-compat.h"
#include "ns3/simulator.h"

#include <csignal>
#include <iostream>

namespace ns3::orncli
{

namespace
{

constexpr int INTERRUPTED_STATUS = 130;

volatile std::sig_atomic_t g_runInterrupted = 0;

void
DeclareRun(Options& options)
{
    AddDesignOptions(options);
    AddLinkOptions(options);
    AddFabricOptions(options);
    AddWorkloadOptions(options);
    AddTransportOptions(options);
    AddNetworkOptions(options);
    options.Add("trace-flows", "ids of TCP flows whose windows are recorded, such as 0,5");
    options.Add("stop", "end at this time; by default when all flows have ended");
    options.Add("slots", "end after so many slots");
    options.Add("ranks", "MPI processes that share the fabric; needs --delay", "1");
    options.Add("out", "the directory for the results", "results");
    options.AddFlag("report", "write report.html", true);
    options.AddFlag("json", "print summary.json instead of the table");
}

/// \return when the run ends at the latest; 0 for no limit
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

/// The design and the flows decide each other's size, so they are made together.
std::pair<Ptr<OrnRouting>, OrnWorkload>
MakeDesignAndWorkload(Options& options)
{
    const bool sized = options.Has("nodes") || options.Has("radix") ||
                       options.Text("schedule").rfind("file:", 0) == 0;
    Ptr<OrnRouting> routing = sized ? MakeDesign(options, 0) : nullptr;
    std::optional<OrnWorkload> list =
        ReadFlowList(options, sized ? DescribeHosts(options, routing).hosts : 0);
    if (!sized)
    {
        const uint32_t size = HostsPerNode(options);
        routing = MakeDesign(options, list ? std::max((list->hosts + size - 1) / size, 2U) : 0);
    }
    const WorkloadContext hosts = DescribeHosts(options, routing);
    return {routing, list ? std::move(*list) : GenerateWorkload(options, hosts)};
}

/// Run until nothing is left to do, the time limit, or Ctrl-C. A second Ctrl-C ends the program.
void
Simulate(int64_t stopPs)
{
    struct sigaction action = {};
    // Simulator::Stop() only sets a flag, which the simulator reads after each event.
    action.sa_handler = [](int) {
        g_runInterrupted = 1;
        Simulator::Stop();
    };
    action.sa_flags = SA_RESETHAND | SA_RESTART;
    OrnScheduleCall(Time(0), [&action] {
        sigaction(SIGINT, &action, nullptr);
        sigaction(SIGTERM, &action, nullptr);
    });
    if (stopPs != 0)
    {
        // Just after the slot that ends at the limit.
        Simulator::Stop(PicoSeconds(stopPs + 1));
    }
    Simulator::Run();
    // From here on the results are being written, which one more signal should not cut short.
    action.sa_handler = [](int) {};
    sigaction(SIGINT, &action, nullptr);
    sigaction(SIGTERM, &action, nullptr);
}

int
Conclude(const Options& options, const OrnRunRecord& record, OrnResultsDirectory& directory)
{
    directory.Write(record, options.Flag("report"));
    if (options.Flag("json"))
    {
        std::cout << OrnToJson(OrnSummarize(record));
    }
    else
    {
        OrnPrintSummary(std::cout, record);
    }
    const std::string reason = OrnTextOf(OrnFieldOf(record.fields, "stop_reason"));
    if (reason == "flows cannot finish")
    {
        const auto lost = std::count_if(record.results.begin(),
                                        record.results.end(),
                                        [](const auto& result) { return result.fctPs < 0; });
        std::cerr << "orn: " << lost << " of " << record.results.size()
                  << " flows cannot finish: an end is down or cut off, or data was lost and only "
                     "TCP sends it again\n";
    }
    std::cerr << (reason == "interrupted" ? "Interrupted; partial results" : "Results")
              << " are in " << options.Text("out") << '\n';
    return reason == "interrupted" ? INTERRUPTED_STATUS : 0;
}

int
ExecuteRun(Options& options)
{
    const auto start = std::chrono::steady_clock::now();
    const Ranks ranks(options);
    ApplyPreset(options);
    ApplyNetworkKind(options);
    options.Flag("report");
    options.Flag("json");
    const int64_t stopPs = ReadTimeLimit(options);
    std::optional<OrnResultsDirectory> directory;
    if (ranks.IsFirst())
    {
        directory.emplace(options.Text("out"));
    }
    auto [routing, workload] = MakeDesignAndWorkload(options);
    OrnFlowHelper flows(std::move(workload));
    SetTransports(options, flows);
    const RunNetwork network = BuildNetwork(options, routing, ranks, flows.NeedsIp());
    flows.SetUrgentSize(network.urgentBytes);
    flows.Install(network.hosts);
    RunWindows windows(options, flows);
    RunTimeline timeline(network.channel);
    {
        RunProgress progress(network, flows.GetWorkload(), stopPs, 1.0 / ranks.GetCount());
        Simulate(stopPs);
    }
    const std::chrono::duration<double> wall = std::chrono::steady_clock::now() - start;
    const OrnRunRecord record = MakeRecord({options,
                                            ranks,
                                            network,
                                            flows,
                                            timeline,
                                            windows.GetSamples(),
                                            stopPs,
                                            g_runInterrupted != 0,
                                            wall.count()});
    const int status = directory ? Conclude(options, record, *directory) : 0;
    Simulator::Destroy();
    return status;
}

const Command RUN_COMMAND("run",
                          "simulate a workload; with no options, TCP over a 64-node fabric",
                          DeclareRun,
                          ExecuteRun);

} // namespace

} // namespace ns3::orncli
