// SPDX-License-Identifier: GPL-2.0-only

#include "bench-cases.h"

#include "bench-opera.h"
#include "bench-traces.h"

#include "ns3/orn-atomic-file.h"
#include "ns3/orn-child-process.h"
#include "ns3/orn-fields.h"

#include <boost/algorithm/string/join.hpp>
#include <filesystem>
#include <iomanip>
#include <iostream>
#include <iterator>
#include <numeric>
#include <random>
#include <sched.h>
#include <thread>

namespace ns3::orncli
{

namespace
{

using std::to_string;

const Words BENCH_PLAIN{"--transport=cell", "--routing=spray"};
const Words BENCH_CONTROLLED{"--transport=cell",
                             "--routing=shortest-queue",
                             "--flow-control=hop-by-hop"};

/// A saturated permutation on EBS of order 2.
struct SaturatedRun
{
    uint32_t radix;
    uint32_t slots;

    std::string GetNodes() const
    {
        return to_string(radix * radix);
    }

    Words GetWords() const
    {
        return {"--nodes=" + GetNodes(), "--slots=" + to_string(slots), "--size=100MB"};
    }
};

constexpr SaturatedRun SMALL_RUN{16, 50000};
constexpr SaturatedRun MEDIUM_RUN{32, 20000};
constexpr SaturatedRun LARGE_RUN{64, 10000};
const Words HUGE_RUN{"--nodes=65536", "--order=4", "--slots=2000", "--size=100MB"};

/// @return the nanoseconds that a run took for each hop, less the time to set it up
double
NanosecondsPerHop(const Timing& run, const Timing& setUp, double hops)
{
    return (run.seconds - setUp.seconds) * 1e9 / hops;
}

/// @return the path of a flow list, in the Shale simulator's format, that is one random cycle
std::string
WriteCycle(const Stopwatch& watch, uint32_t nodes)
{
    std::vector<uint32_t> next(nodes);
    std::iota(next.begin(), next.end(), 0);
    std::mt19937 random(1);
    std::string text;
    for (uint32_t node = nodes - 1; node > 0; --node)
    {
        std::swap(next[node], next[random() % node]);
    }
    for (uint32_t node = 0; node < nodes; ++node)
    {
        text += to_string(node) + "," + to_string(node) + "," + to_string(next[node]) +
                ",100000000,0.0\n";
    }
    OrnWriteFile(watch.GetPath("cycle.csv"), text);
    return watch.GetPath("cycle.csv");
}

/// @param pin the words that keep the Shale simulator, which takes every core, to fewer
Timing
TimeShale(const Words& pin, const Options& options, const Stopwatch& watch, const Words& words)
{
    // It refuses a directory that holds a finished run.
    std::filesystem::remove_all(watch.GetPath("shale"));
    return watch.Once(pin + Words{options.Text("shale"), "-o", watch.GetPath("shale")} + words);
}

void
CompareWithShale(const Options& options,
                 const Stopwatch& watch,
                 const SaturatedRun& run,
                 bool controlled)
{
    const std::string cores = to_string(std::thread::hardware_concurrency());
    const std::string flows = WriteCycle(watch, run.radix * run.radix);
    const Words theirs = Words{"-i", flows, "-n", run.GetNodes(), "-t", to_string(run.slots)} +
                         Words{"-l", "2", "-p", "52", "-s", "5.632e-9", "-d", "0"} +
                         (controlled ? Words{"-H", "-S"} : Words{});
    const Words own = watch.Run(
        (controlled ? BENCH_CONTROLLED : BENCH_PLAIN) +
        Words{"--flows=" + flows, "--flow-format=shale", "--slots=" + to_string(run.slots)});
    const Timing peer = TimeShale({}, options, watch, theirs);
    const auto timings = watch.Compare({own + Words{"--threads=" + cores}, own});
    const std::string what =
        run.GetNodes() + (controlled ? " controlled" : " plain") + ": Shale / orn, ";
    PrintRatio(what + cores + " threads each", peer.seconds, timings[0].seconds, "s");
    if (run.radix == LARGE_RUN.radix)
    {
        PrintRatio(what + "orn on one thread", peer.seconds, timings[1].seconds, "s");
        PrintRatio(what + "memory", peer.megabytes, timings[0].megabytes, "MB");
    }
    else
    {
        // A fabric of this size takes one thread however many it is offered.
        const Timing alone =
            TimeShale({"taskset", "-c", to_string(sched_getcpu())}, options, watch, theirs);
        PrintRatio(what + "one thread each", alone.seconds, timings[1].seconds, "s");
    }
}

void
MeasureShale(const Options& options, const Stopwatch& watch)
{
    for (const SaturatedRun& run : {MEDIUM_RUN, LARGE_RUN})
    {
        CompareWithShale(options, watch, run, false);
        CompareWithShale(options, watch, run, true);
    }
}

void
MeasureBareLoop(const Options& options, const Stopwatch& watch)
{
    const auto compare = [&](const std::string& nodes, const Words& run, const Words& shape) {
        const Words bare = options.Has("bare-loop")
                               ? Words{options.Text("bare-loop")} + shape
                               : Stopwatch::Orn({"bench", "--bare=" + boost::join(shape, ",")});
        const auto timings = watch.Compare({watch.Run(BENCH_PLAIN + run), bare});
        PrintRatio(nodes + " plain: orn / bare loop", timings[0].seconds, timings[1].seconds, "s");
    };
    for (const SaturatedRun& run : {SMALL_RUN, MEDIUM_RUN, LARGE_RUN})
    {
        compare(run.GetNodes(), run.GetWords(), {to_string(run.radix), "2", to_string(run.slots)});
    }
    compare("65536", HUGE_RUN, {"16", "4", "2000"});
}

/// The runs that are set beside the plain one on 4,096 nodes.
std::vector<std::pair<std::string, Words>>
ListValiantRuns()
{
    const Words ebs = Words{"--transport=cell"} + LARGE_RUN.GetWords();
    return {
        {"4096 vlb, paced", ebs + Words{"--load=0.22"}},
        {"4096 vlb, end-to-end", ebs + Words{"--flow-control=end-to-end", "--queue=short-first"}},
        {"4096 vlb, saturated", ebs},
        {"3721 vlb on VBS, saturated",
         {"--transport=cell",
          "--schedule=vbs",
          "--nodes=3721",
          "--slots=" + to_string(LARGE_RUN.slots),
          "--size=100MB"}}};
}

void
MeasureValiant(const Options& /* options */, const Stopwatch& watch)
{
    const auto runs = ListValiantRuns();
    std::vector<Words> programs{watch.Run(BENCH_PLAIN + LARGE_RUN.GetWords())};
    for (const auto& [name, words] : runs)
    {
        programs.push_back(watch.Run(words));
    }
    const auto timings = watch.Compare(programs);
    const auto perHop = [&timings](size_t run) {
        return timings[run].seconds * 1e9 / SummaryNumber(timings[run], "hops_simulated");
    };
    for (size_t i = 0; i < runs.size(); ++i)
    {
        PrintRatio(runs[i].first + " / plain, per hop", perHop(i + 1), perHop(0), "ns");
    }
}

void
MeasureTcp(const Options& /* options */, const Stopwatch& watch)
{
    const auto timings = watch.Compare({watch.Run({"--nodes=" + to_string(BENCH_TCP_FLOWS),
                                                   "--size=" + to_string(BENCH_TCP_BYTES),
                                                   "--tcp-buffer=" + to_string(BENCH_TCP_BUFFER)}),
                                        Stopwatch::Orn({"bench", "--stock-tcp"})});
    PrintRatio("TCP, 256 flows: fabric / stock links, per byte",
               timings[0].seconds * 1e9 / SummaryNumber(timings[0], "bytes_delivered"),
               timings[1].seconds * 1e9 / BENCH_TCP_FLOWS / BENCH_TCP_BYTES,
               "ns");
}

void
MeasureSparse(const Options& /* options */, const Stopwatch& watch)
{
    const auto compare = [&watch](const std::string& what, const Words& large, const Words& small) {
        const Words brief{"--slots=1"};
        const auto timings = watch.Compare({watch.Run(large),
                                            watch.Run(large + brief),
                                            watch.Run(small),
                                            watch.Run(small + brief)});
        const auto perHop = [&timings](size_t run) {
            const double hops = SummaryNumber(timings[run], "cells_delivered") *
                                SummaryNumber(timings[run], "mean_hops");
            return NanosecondsPerHop(timings[run], timings[run + 1], hops);
        };
        PrintRatio(what + ": 4096 / 64 nodes, per hop", perHop(0), perHop(2), "ns");
    };
    const Words lone{"--transport=cell", "--pattern=incast", "--senders=1", "--size=100MB"};
    compare("one flow", lone + Words{"--nodes=4096"}, lone + Words{"--nodes=64"});
    const Words light{"--transport=cell", "--load=0.01"};
    compare("1% load",
            light + Words{"--nodes=4096", "--size=26000"},
            light + Words{"--nodes=64", "--size=1664000"});
}

void
MeasureScale(const Options& /* options */, const Stopwatch& watch)
{
    const auto timings = watch.Compare(
        {watch.Run(BENCH_PLAIN + HUGE_RUN), watch.Run(BENCH_PLAIN + LARGE_RUN.GetWords())});
    const auto perHop = [](const Timing& run) {
        return run.seconds * 1e9 / SummaryNumber(run, "nodes") / SummaryNumber(run, "slots");
    };
    PrintRatio("saturated: 65536 / 4096 nodes, per hop",
               perHop(timings[0]),
               perHop(timings[1]),
               "ns");
    PrintRatio("65536 nodes: memory / 2 GB", timings[0].megabytes, 2000, "MB");
}

void
PrintGrowth(const std::string& what, const std::vector<Timing>& timings)
{
    PrintRatio(what + ", time", timings[0].seconds, timings[1].seconds, "s");
    PrintRatio(what + ", memory", timings[0].megabytes, timings[1].megabytes, "MB");
}

void
MeasureSetUp(const Options& /* options */, const Stopwatch& watch)
{
    PrintGrowth("set-up with IP stacks: 16384 / 1024 nodes",
                watch.Compare({watch.Run({"--nodes=16384", "--slots=1"}),
                               watch.Run({"--nodes=1024", "--slots=1"})}));
}

void
MeasureLength(const Options& /* options */, const Stopwatch& watch)
{
    const SaturatedRun longer{MEDIUM_RUN.radix, 10 * MEDIUM_RUN.slots};
    PrintGrowth("1024 plain: ten times the slots / once",
                watch.Compare({watch.Run(BENCH_PLAIN + longer.GetWords()),
                               watch.Run(BENCH_PLAIN + MEDIUM_RUN.GetWords())}));
}

void
MeasureRing(const Options& /* options */, const Stopwatch& watch)
{
    const Words ring{"--transport=cell", "--cell=4096", "--pattern=all-reduce"};
    const auto timings = watch.Compare({watch.Run(ring + Words{"--nodes=1024", "--size=16MB"}),
                                        watch.Run(ring + Words{"--nodes=256", "--size=4MB"})});
    const auto perFlow = [](const Timing& run) {
        return run.seconds * 1e6 / SummaryNumber(run, "flows");
    };
    PrintRatio("ring all-reduce, 1024 nodes: time / limit", timings[0].seconds, 60, "s");
    PrintRatio("ring all-reduce, 1024 nodes: memory / 1 GB", timings[0].megabytes, 1000, "MB");
    PrintRatio("ring all-reduce: 1024 / 256 nodes, per flow",
               perFlow(timings[0]),
               perFlow(timings[1]),
               "us");
}

void
MeasureTraces(const Options& /* options */, const Stopwatch& watch)
{
    for (const std::string format : {"htsim", "goal", "chakra"})
    {
        std::vector<Words> programs;
        for (const uint32_t operations : {1'000'000, 250'000})
        {
            const std::string path = watch.GetPath(format + '-' + to_string(operations));
            WriteBenchTrace(format, path, operations);
            programs.push_back(Stopwatch::Orn({"bench", "--read=" + path}));
        }
        PrintGrowth("load " + format + ": a million operations / a quarter",
                    watch.Compare(programs));
    }
}

void
MeasureThreads(const Options& /* options */, const Stopwatch& watch)
{
    const auto compare = [&watch](const std::string& what, const Words& words) {
        const auto timings =
            watch.Compare({watch.Run(words), watch.Run(words + Words{"--threads=2"})});
        PrintRatio(what + ": one thread / two", timings[0].seconds, timings[1].seconds, "s");
    };
    compare("256 plain", BENCH_PLAIN + SMALL_RUN.GetWords());
    compare("4096 plain", BENCH_PLAIN + LARGE_RUN.GetWords());
    compare("4096 controlled", BENCH_CONTROLLED + LARGE_RUN.GetWords());
    for (const auto& [name, words] : ListValiantRuns())
    {
        compare(name, words);
    }
    compare("65536 plain", BENCH_PLAIN + HUGE_RUN);
}

void
MeasureCertify(const Options& /* options */, const Stopwatch& watch)
{
    OrnChildProcess writer(Stopwatch::Orn({"schedule", "--nodes=128", "--order=1", "--csv"}));
    writer.Wait();
    OrnWriteFile(watch.GetPath("schedule.csv"), writer.Output());
    const auto measure = [&watch](const std::string& what, const Words& words, double limit) {
        const Timing timing = watch.Compare({Stopwatch::Orn(words)})[0];
        PrintRatio(what + ": time / limit", timing.seconds, limit, "s");
        PrintRatio(what + ": memory / 1 GB", timing.megabytes, 1000, "MB");
    };
    measure("certify EBS, 65536 nodes", {"certify", "--nodes=65536"}, 10);
    measure("certify VBS, 101^2 nodes", {"certify", "--schedule=vbs", "--nodes=10201"}, 10);
    measure("certify VBS, 23^3 nodes", {"certify", "--schedule=vbs", "--nodes=12167"}, 10);
    measure("certify a file, 128 nodes",
            {"certify", "--schedule=file:" + watch.GetPath("schedule.csv")},
            60);
    measure("design for 10^9 nodes", {"design", "--nodes=1e9"}, 1);
}

void
MeasureRanks(const Options& options, const Stopwatch& watch)
{
    const char* starter = std::getenv("ORN_MPIRUN");
    std::istringstream text(starter != nullptr ? starter : "mpirun");
    const Words mpirun{std::istream_iterator<std::string>(text), {}};
    const Words run = watch.Run(
        BENCH_PLAIN + Words{"--nodes=16384", "--slots=3000", "--size=100MB", "--delay=250ns"});
    std::vector<Words> programs{run};
    const uint64_t most = options.Count("ranks", 2, 1024);
    for (uint64_t ranks = 2; ranks <= most; ranks *= 2)
    {
        programs.push_back(mpirun + Words{"-np", to_string(ranks)} + run +
                           Words{"--ranks=" + to_string(ranks)});
    }
    const auto timings = watch.Compare(programs);
    for (size_t i = 1; i < timings.size(); ++i)
    {
        PrintGrowth("16384 plain: each of " + to_string(1 << i) + " ranks / one",
                    {timings[i], timings[0]});
    }
}

} // namespace

void
PrintRatio(const std::string& what, double first, double second, const char* unit)
{
    std::ostringstream line;
    line << std::setprecision(4) << std::left << std::setw(58) << what << std::right << std::setw(8)
         << first << " / " << std::left << std::setw(7) << second << ' ' << std::setw(3) << unit
         << "= " << std::setprecision(3) << first / second;
    std::cout << line.str() << '\n' << std::flush;
}

double
SummaryNumber(const Timing& timing, const char* field)
{
    return OrnNumberOf(OrnFieldOf(timing.summary, field)).value_or(0);
}

const std::vector<BenchCase>&
BenchCases()
{
    static const std::vector<BenchCase> cases{{"bare-loop", nullptr, MeasureBareLoop},
                                              {"vlb", nullptr, MeasureValiant},
                                              {"tcp", nullptr, MeasureTcp},
                                              {"sparse", nullptr, MeasureSparse},
                                              {"scale", nullptr, MeasureScale},
                                              {"set-up", nullptr, MeasureSetUp},
                                              {"length", nullptr, MeasureLength},
                                              {"ring", nullptr, MeasureRing},
                                              {"traces", nullptr, MeasureTraces},
                                              {"threads", nullptr, MeasureThreads},
                                              {"certify", nullptr, MeasureCertify},
                                              {"ranks", "ranks", MeasureRanks},
                                              {"shale", "shale", MeasureShale},
                                              {"opera-sim", "opera-sim", MeasureOpera}};
    return cases;
}

} // namespace ns3::orncli
