// SPDX-License-Identifier: GPL-2.0-only

#include "bench-opera.h"

#include "ns3/orn-atomic-file.h"
#include "ns3/orn-flow-file.h"

#include <random>

namespace ns3::orncli
{

namespace
{

constexpr uint32_t OPERA_HOSTS = 648;
constexpr int64_t OPERA_RUN_NS = 200'000'000;

/// opera-sim crashes on an empty last line, so none is ended.
void
AddOperaFlow(std::string& list, uint32_t src, uint32_t dst, uint64_t bytes, int64_t startNs)
{
    list += (list.empty() ? "" : "\n") + std::to_string(src) + " " + std::to_string(dst) + " " +
            std::to_string(bytes) + " " + std::to_string(startNs);
}

/// @return flows at 1% of the hosts' rate; as in data mining, most are tiny and most bytes are bulk
std::string
DrawOperaFlows()
{
    constexpr uint32_t FLOWS = 320;
    std::mt19937 random(1);
    std::string list;
    for (uint32_t flow = 0; flow < FLOWS; ++flow)
    {
        const uint32_t src = random() % OPERA_HOSTS;
        const uint32_t dst = (src + 1 + random() % (OPERA_HOSTS - 1)) % OPERA_HOSTS;
        const uint32_t kind = flow % 20;
        const uint64_t bytes = kind == 0   ? 100'000'000
                               : kind < 4  ? 1'000'000
                               : kind < 10 ? 10'000
                                           : 500;
        AddOperaFlow(list, src, dst, bytes, OPERA_RUN_NS / FLOWS * flow);
    }
    return list;
}

std::string
ReadOperaFlows(const std::string& path)
{
    const OrnWorkload workload = OrnReadFlows(path).workload;
    if (workload.hosts > OPERA_HOSTS)
    {
        throw OrnError("the flows need ", workload.hosts, " hosts, and there are ", OPERA_HOSTS);
    }
    std::string list;
    for (const OrnFlow& flow : workload.flows)
    {
        if (flow.startPs / 1000 < OPERA_RUN_NS && flow.src != flow.dst && flow.bytes != 0)
        {
            AddOperaFlow(list, flow.src, flow.dst, flow.bytes, flow.startPs / 1000);
        }
    }
    if (list.empty())
    {
        throw OrnError("no flow starts in the first 0.2s");
    }
    return list;
}

/// A child's peak memory is at least this process's, so long outputs must not pass through it.
Words
WriteOutputTo(const std::string& path, const Words& program)
{
    return Words{"sh", "-c", R"(exec "$@" >"$0")", path} + program;
}

double
CountOperaFinished(const std::string& output)
{
    double flows = 0;
    for (size_t at = output.find("FCT "); at != std::string::npos; at = output.find("FCT ", at + 1))
    {
        ++flows;
    }
    return flows;
}

} // namespace

void
MeasureOpera(const Options& options, const Stopwatch& watch)
{
    const std::string topology = watch.GetPath("opera-topology.txt");
    const std::string flows = watch.GetPath("opera-flows.htsim");
    const std::string output = watch.GetPath("opera-output.txt");
    OrnWriteFile(flows,
                 options.Has("opera-flows") ? options.Read("opera-flows", ReadOperaFlows)
                                            : DrawOperaFlows());
    watch.Once(
        WriteOutputTo(topology,
                      Stopwatch::Orn({"schedule", "--preset=opera-ndp", "--format=opera-sim"})));
    const Timing peer = watch.Once(WriteOutputTo(
        output,
        Words{options.Text("opera-sim"), "-topfile", topology, "-flowfile", flows} +
            Words{"-o", watch.GetPath("opera.log"), "-simtime", "0.2", "-cutoff", "15000000"} +
            Words{"-rlbflow", "0", "-cwnd", "20", "-q", "8", "-pullrate", "1"}));
    const Timing own = watch.Compare({watch.Run({"--schedule=file:" + topology,
                                                 "--flows=" + flows,
                                                 "--flow-time-unit=ns",
                                                 "--stop=0.2s"})})[0];
    const std::string what = "648 hosts for 0.2 s: opera-sim / orn, ";
    PrintRatio(what + "processor time", peer.processorSeconds, own.processorSeconds, "s");
    PrintRatio(what + "memory", peer.megabytes, own.megabytes, "MB");
    PrintRatio(what + "flows finished",
               CountOperaFinished(OrnReadFile(output)),
               SummaryNumber(own, "flows_finished"),
               "");
}

} // namespace ns3::orncli
