// SPDX-License-Identifier: GPL-2.0-only

#include "../command.h"
#include "bench-bare-loop.h"
#include "bench-cases.h"
#include "bench-stock-tcp.h"

#include "ns3/orn-flow-file.h"

#include <algorithm>
#include <boost/algorithm/string/join.hpp>
#include <iostream>
#include <unistd.h>

namespace ns3::orncli
{

namespace
{

Words
ListBenchCases()
{
    Words names;
    for (const BenchCase& each : BenchCases())
    {
        names.emplace_back(each.name);
    }
    return names;
}

void
DeclareBench(Options& options)
{
    options.Add("only", "some of these, with commas: " + boost::join(ListBenchCases(), ", "));
    options.Add("repeat", "runs of each program, of which the median counts", "3");
    options.Add("shale", "the path of the Shale simulator's binary");
    options.Add("opera-sim", "the path of opera-sim's binary, htsim_ndp_dynexpTopology");
    options.Add("opera-flows",
                "a list for 648 hosts, whose first 0.2s replace that case's own flows");
    options.Add("bare-loop",
                "a yardstick in place of the bare loop, run as PATH RADIX ORDER SLOTS");
    options.Add("bare", "only run the bare loop, for RADIX,ORDER,SLOTS, and print its throughput");
    options.Add("ranks", "also measure 2, 4, ... up to so many MPI ranks");
    options.AddFlag("stock-tcp", "only simulate the stock links that the case tcp compares with");
    options.Add("read", "only read this list or trace, and print the number of its operations");
}

Words
ChooseBenchCases(const Options& options)
{
    Words all = ListBenchCases();
    Words chosen;
    std::istringstream list(options.Text("only"));
    for (std::string name; std::getline(list, name, ',');)
    {
        const size_t index = std::find(all.begin(), all.end(), name) - all.begin();
        if (index == all.size())
        {
            throw options.Error("only", "'", name, "' is not one of ", boost::join(all, ", "));
        }
        if (const char* needs = BenchCases()[index].needs; needs != nullptr && !options.Has(needs))
        {
            throw options.Error("only", name, " needs --", needs);
        }
        chosen.push_back(name);
    }
    return chosen.empty() ? all : chosen;
}

int
ExecuteBench(Options& options)
{
    if (options.Flag("stock-tcp"))
    {
        RunStockTcp(BENCH_TCP_FLOWS, BENCH_TCP_BYTES, BENCH_TCP_BUFFER);
        return 0;
    }
    if (options.Has("read"))
    {
        std::cout << OrnReadFlows(options.Text("read")).workload.operations.size() << '\n';
        return 0;
    }
    if (options.Has("bare"))
    {
        std::cout << options.Read("bare", RunBareLoop) << '\n';
        return 0;
    }
    for (const char* peer : {"shale", "opera-sim", "bare-loop"})
    {
        if (options.Has(peer) && access(options.Text(peer).c_str(), X_OK) != 0)
        {
            throw options.Error(peer, "is not a program that can be run");
        }
    }
    if (options.Has("ranks"))
    {
        options.Count("ranks", 2, 1024);
    }
    const Words chosen = ChooseBenchCases(options);
    const Stopwatch watch(options.Count("repeat", 1, 100));
    std::cout << "Each line: what is compared, the two figures, and their ratio.\n";
    for (const BenchCase& each : BenchCases())
    {
        if (std::find(chosen.begin(), chosen.end(), each.name) == chosen.end())
        {
            continue;
        }
        if (each.needs != nullptr && !options.Has(each.needs))
        {
            std::cout << each.name << ": not measured without --" << each.needs << '\n';
            continue;
        }
        each.measure(options, watch);
    }
    return 0;
}

const Command BENCH_COMMAND("bench",
                            "measure speed and memory, each as a ratio",
                            DeclareBench,
                            ExecuteBench);

} // namespace

} // namespace ns3::orncli
