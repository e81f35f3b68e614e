// SPDX-License-Identifier: GPL-2.0-only

#include "workload-options.h"

#include "../run-memory.h"
#include "collective-options.h"

#include "ns3/orn-demand.h"
#include "ns3/orn-flow-file.h"
#include "ns3/orn-flow-transport.h"
#include "ns3/orn-traffic-generator.h"
#include "ns3/orn-type-names.h"
#include "ns3/orn-units.h"

#include <algorithm>
#include <cmath>
#include <filesystem>
#include <iostream>

namespace ns3::orncli
{

namespace
{

/// Far from the streams that helpers hand out from zero.
constexpr int64_t WORKLOAD_STREAM = int64_t{1} << 40;

std::string
PatternName(const Options& options)
{
    if (!options.Has("pattern"))
    {
        return "permutation";
    }
    return options.Choice("pattern",
                          {"permutation",
                           "all-to-all",
                           "incast",
                           "hot-spot",
                           "shift",
                           "worst-case",
                           "all-reduce",
                           "all-gather",
                           "reduce-scatter",
                           "broadcast"});
}

/// Refuse options that would have no effect, since the user expects one.
void
CheckWorkloadOptions(const Options& options)
{
    const auto needs = [&options](const char* name, bool met, const char* cause) {
        if (options.Given(name) && !met)
        {
            throw options.Error(name, cause);
        }
    };
    const bool list = options.Has("flows");
    const bool cdf = options.Has("cdf");
    needs("cdf",
          !list,
          "cannot be combined with --flows; choose one workload, or add one with --workload");
    needs("pattern",
          !list,
          "cannot be combined with --flows; choose one workload, or add one with --workload");
    needs("demand", cdf, "applies only to --cdf, whose pairs it gives");
    needs("demand", !options.Has("pattern"), "cannot be combined with --pattern");
    const std::string pattern = list ? "" : PatternName(options);
    needs("flow-format", list, "applies only to --flows");
    needs("flow-time-unit", list, "applies only to --flows");
    needs("chakra-dims", list, "applies only to --flows");
    needs("cdf-unit", cdf, "applies only to --cdf");
    needs("cdf-steps", cdf, "applies only to --cdf");
    needs("duration", cdf, "applies only to --cdf");
    needs("load", !list, "applies only to --cdf and --pattern; a flow list has its own times");
    needs("size", !cdf, "cannot be combined with --cdf, which gives the sizes");
    needs("senders", pattern == "incast", "applies only to --pattern=incast");
    needs("hot-share", pattern == "hot-spot", "applies only to --pattern=hot-spot");
    needs("shift", pattern == "shift", "applies only to --pattern=shift");
    CheckCollectiveOptions(options);
}

double
ReadShare(const Options& options, const std::string& name)
{
    const double share = options.Number(name);
    if (share <= 0 || share > 1)
    {
        throw options.Error(name, "must be above 0 and at most 1; 30% is 0.3");
    }
    return share;
}

uint64_t
ReadFlowSize(const Options& options)
{
    const uint64_t bytes = options.Has("size") ? options.Bytes("size") : DEFAULT_FLOW_BYTES;
    if (bytes == 0)
    {
        throw options.Error("size", "must be at least 1 byte");
    }
    return bytes;
}

/// @return make(), with an option named in any OrnError
template <typename Maker>
OrnWorkload
BlameOption(const Options& options, const std::string& name, Maker make)
{
    return options.Has(name) ? options.Read(name, [&make](const std::string&) { return make(); })
                             : make();
}

void
Admit(const WorkloadContext& context, double flows, bool atOnce)
{
    // Past the limit, more memory would not help, and the generator says so.
    if (context.admit && flows <= ORN_MAX_FLOWS)
    {
        context.admit(flows, atOnce);
    }
}

/// Read --cdf, and say on stderr what the user should know of it.
OrnSizeDistribution
ReadSizes(const Options& options)
{
    if (options.Text("cdf") == HEAVY_TAILED_SIZES &&
        !std::filesystem::is_regular_file(HEAVY_TAILED_SIZES))
    {
        for (const char* name : {"cdf-unit", "cdf-steps"})
        {
            if (options.Given(name))
            {
                throw options.Error(name, "applies only to a file of sizes");
            }
        }
        return OrnSizeDistribution::HeavyTailed();
    }
    uint32_t unitBytes = 0;
    if (options.Has("cdf-unit"))
    {
        const std::string& unit =
            options.Choice("cdf-unit", {"bytes", "packets", "kB", "MB", "KiB", "MiB"});
        unitBytes = unit == "bytes"     ? 1
                    : unit == "packets" ? ORN_CDF_PACKET_BYTES
                                        : OrnParseBytes("1" + unit);
    }
    OrnSizeDistribution sizes(options.Text("cdf"),
                              unitBytes,
                              options.Has("cdf-steps") ? std::optional(options.Flag("cdf-steps"))
                                                       : std::nullopt);
    for (const std::string& note : sizes.GetNotes())
    {
        std::cerr << options.Text("cdf") << ": " << note << '\n';
    }
    return sizes;
}

std::string
DescribeSizes(const OrnSizeDistribution& sizes)
{
    const uint32_t unit = sizes.GetUnitBytes();
    return (unit == 1
                ? "sizes in "
                : (unit == ORN_CDF_PACKET_BYTES ? "sizes in packets of " : "sizes in units of ") +
                      std::to_string(unit) + " ") +
           "bytes, " + (sizes.IsInPercent() ? "percentages" : "fractions") +
           (sizes.HasSteps() ? ", steps" : "") + ", mean " +
           std::to_string(std::llround(sizes.GetMean())) + " bytes";
}

OrnWorkload
GeneratePattern(const Options& options,
                const WorkloadContext& context,
                OrnTrafficGenerator& generator)
{
    const std::string pattern = PatternName(options);
    const uint64_t bytes = ReadFlowSize(options);
    const uint32_t others = context.hosts - 1;
    const auto count = [&](const std::string& name, uint32_t fallback) {
        return options.Has(name) ? static_cast<uint32_t>(options.Count(name, 1, others)) : fallback;
    };
    if (options.Has("load"))
    {
        ReadShare(options, "load");
    }
    if (IsCollective(options))
    {
        return GenerateCollective(options, context, bytes);
    }
    const uint32_t senders = count("senders", others);
    const uint32_t shift = count("shift", 1);
    const double share = options.Has("hot-share") ? ReadShare(options, "hot-share") : 0.25;
    const auto hot =
        static_cast<uint32_t>(std::clamp<double>(std::round(share * context.hosts), 1, others));
    Admit(context,
          pattern == "all-to-all" ? 1.0 * context.hosts * others
          : pattern == "incast"   ? senders
                                  : context.hosts,
          true);
    const std::vector<uint32_t> worst =
        pattern == "worst-case" ? context.worstCase() : std::vector<uint32_t>();
    return BlameOption(options, options.Has("pattern") ? "pattern" : "size", [&] {
        if (pattern == "all-to-all")
        {
            return generator.AllToAll(bytes);
        }
        if (pattern == "incast")
        {
            return generator.Incast(bytes, senders);
        }
        if (pattern == "hot-spot")
        {
            return generator.HotSpot(bytes, hot);
        }
        if (pattern == "shift")
        {
            return generator.Shift(bytes, shift);
        }
        return pattern == "worst-case" ? generator.FromDestinations(bytes, worst)
                                       : generator.Permutation(bytes);
    });
}

using Pairs = std::vector<OrnTrafficGenerator::Pair>;

/// @return the pairs of --pattern; none if any host may send to any other
Pairs
PairsOfPattern(const Options& options,
               const WorkloadContext& context,
               OrnTrafficGenerator& generator)
{
    Pairs pairs;
    if (options.Has("pattern") && PatternName(options) != "all-to-all")
    {
        for (const OrnFlow& flow : GeneratePattern(options, context, generator).flows)
        {
            pairs.push_back({flow.src, flow.dst});
        }
    }
    return pairs;
}

/// @param rackSize is set if the demand is between racks
Pairs
ReadDemandPairs(const Options& options, const WorkloadContext& context, uint32_t& rackSize)
{
    const std::string& path = options.Text("demand");
    const uint32_t nodes = context.hosts / context.hostsPerNode;
    const auto [demand, notes] = OrnReadDemandFile(path, nodes);
    for (const std::string& note : notes)
    {
        std::cerr << path << ": " << note << '\n';
    }
    if (demand.size() != nodes && demand.size() != context.hosts)
    {
        throw options.Error(
            "demand",
            "has ",
            demand.size(),
            " rows, and there are ",
            nodes,
            " nodes",
            nodes == context.hosts ? "" : " with " + std::to_string(context.hosts) + " hosts",
            "; see --nodes");
    }
    rackSize = context.hosts / demand.size();
    Pairs pairs;
    bool diagonal = false;
    for (uint32_t src = 0; src < demand.size(); ++src)
    {
        for (uint32_t dst = 0; dst < demand.size(); ++dst)
        {
            diagonal = diagonal || (src == dst && demand[src][dst] != 0);
            if (src != dst && demand[src][dst] != 0)
            {
                pairs.push_back({src, dst, demand[src][dst].convert_to<double>()});
            }
        }
    }
    if (pairs.empty())
    {
        throw options.Error("demand", "has no traffic between different nodes");
    }
    if (diagonal)
    {
        std::cerr << path << ": its diagonal is left out\n";
    }
    return pairs;
}

OrnWorkload
GeneratePoisson(const Options& options,
                const WorkloadContext& context,
                OrnTrafficGenerator& generator)
{
    const OrnSizeDistribution sizes = ReadSizes(options);
    if (!options.Has("load") || !options.Has("duration"))
    {
        throw options.Error("cdf",
                            "needs --load and --duration, such as --load=0.1 --duration=1ms");
    }
    const double load = ReadShare(options, "load");
    const int64_t durationPs = options.Picoseconds("duration");
    const double rate = context.payloadBytesPerSecondPerHost;
    uint32_t rackSize = 1;
    const Pairs pairs = options.Has("demand") ? ReadDemandPairs(options, context, rackSize)
                                              : PairsOfPattern(options, context, generator);
    const double capacity =
        rate * context.hosts * static_cast<double>(durationPs) / ORN_PS_PER_SECOND;
    // Other patterns have fewer flows, down to those of a single host.
    Admit(context, load * capacity / sizes.GetMean() / (pairs.empty() ? 1 : context.hosts), false);
    OrnWorkload workload = BlameOption(options, "duration", [&] {
        return pairs.empty() ? generator.Poisson(sizes, load * rate, durationPs)
                             : generator.Poisson(sizes, load * rate, durationPs, pairs, rackSize);
    });
    if (workload.flows.empty())
    {
        throw options.Error("duration",
                            "no flow arrives in this time; on average ",
                            pairs.empty() ? "" : "at most ",
                            load * capacity / sizes.GetMean(),
                            " would");
    }
    double bytes = 0;
    for (const OrnFlow& flow : workload.flows)
    {
        bytes += static_cast<double>(flow.bytes);
    }
    std::cerr << options.Text("cdf") << ": " << DescribeSizes(sizes) << "; drew "
              << workload.flows.size() << " flows of mean "
              << std::llround(bytes / static_cast<double>(workload.flows.size()))
              << " bytes, a load of " << bytes / capacity
              << (pairs.empty() ? "\n" : " on the average host\n");
    return workload;
}

OrnError
HostRangeError(const Options& options,
               const std::string& path,
               const OrnFlowFile& file,
               uint32_t hostLimit)
{
    const bool racks = options.Knows("hosts-per-node") && options.Has("hosts-per-node");
    const uint64_t perNode = racks ? options.Count("hosts-per-node", 0, UINT32_MAX) : 1;
    return OrnError(path,
                    file.highestHostLine == 0 ? ""
                                              : ", line " + std::to_string(file.highestHostLine),
                    perNode > 1 ? ": host " : ": node ",
                    file.highestHost,
                    " is out of range, which is 0 to ",
                    hostLimit - 1,
                    "; this list needs --nodes=",
                    file.highestHost / std::max<uint64_t>(perNode, 1) + 1,
                    " or more");
}

OrnFlowFile
ReadOneFlowList(const Options& options,
                const std::string& path,
                const OrnFlowFileOptions& reading,
                uint32_t hostLimit)
{
    OrnFlowFile file = OrnReadFlows(path, reading);
    if (hostLimit != 0)
    {
        if (file.highestHost >= hostLimit)
        {
            throw HostRangeError(options, path, file, hostLimit);
        }
        if (file.format == "chakra" && file.workload.hosts < hostLimit)
        {
            file.notes.push_back("has no file for rank " + std::to_string(file.workload.hosts) +
                                 ", so it leaves the hosts from there on idle");
        }
        file.workload.hosts = std::min(file.workload.hosts, hostLimit);
    }
    std::cerr << path << ": format " << file.format << ", sizes in bytes, "
              << (file.format == "goal" || file.format == "chakra" ? "durations" : "start times")
              << " in " << OrnFormatTime(file.timeUnitPs).substr(1) << "; "
              << file.workload.flows.size() << " flows on " << file.workload.hosts << " hosts\n";
    for (const std::string& note : file.notes)
    {
        std::cerr << path << ": " << note << '\n';
    }
    return file;
}

/// Say how the collectives of a Chakra trace are to run.
void
ReadChakraOptions(const Options& options,
                  const WorkloadContext& context,
                  OrnFlowFileOptions& reading)
{
    if (options.Has("algorithm"))
    {
        reading.method = {
            options.Choice("algorithm", OrnAlgorithms(OrnCollective::Kind::ALL_REDUCE)),
            context.schedule,
            context.hostsPerNode};
    }
    if (reading.method.algorithm == "schedule" && !context.schedule)
    {
        throw options.Error("algorithm", "needs --nodes beside --flows, to know the schedule");
    }
    reading.admit = [](uint64_t operations) {
        WorkloadContext memory;
        // Even to be listed, an operation takes as much as a flow that runs.
        memory.admit = [](double flows, bool) { RequireMemory({0, 0, flows, 0, "cell"}); };
        AdmitCollectives(memory, static_cast<double>(operations));
    };
    std::istringstream sizes(options.Text("chakra-dims"));
    for (std::string size; std::getline(sizes, size, 'x');)
    {
        const uint64_t ranks =
            options.Read("chakra-dims", [&](auto&) { return OrnParseCount(size); });
        if (ranks == 0 || ranks > ORN_MAX_NODES)
        {
            throw options.Error("chakra-dims", "must be numbers of ranks, such as 4x2");
        }
        reading.dimensions.push_back(ranks);
    }
}

} // namespace

void
AddWorkloadOptions(Options& options)
{
    // Defaults are only described, so that a record of the options holds none that do not apply.
    options.AddList("flows",
                    "a flow list, a trace, or the prefix of a Chakra trace's files; - is standard "
                    "input; if repeated, all run together");
    options.Add("flow-format",
                "auto, csv, shale, hpcc, parsimon, opera, htsim, basic-sim, goal or chakra [auto]");
    options.Add("flow-time-unit",
                "unit of its start times or durations: s, ms, us, ns or ps [its format's]");
    options.Add("chakra-dims",
                "the ranks along each dimension of a Chakra trace's involved_dim, such as 4x2");
    options.Add("cdf", "a file of flow sizes, or heavy-tailed, for Poisson arrivals");
    options.Add("cdf-unit",
                "bytes, kB, MB, KiB, MiB, or packets of 1460 bytes [as its header says; packets if "
                "it has three columns]");
    options.AddFlag("cdf-steps", "draw only the listed sizes [if its mean line shows steps]");
    options.SetDefault("cdf-steps", "");
    options.Add("load", "offered load, as a share of the hosts' payload rate");
    options.Add("duration", "time in which the flows of --cdf start, such as 1ms");
    options.Add("pattern",
                "permutation, all-to-all, incast, hot-spot, shift, worst-case, all-reduce, "
                "all-gather, reduce-scatter or broadcast [permutation; with "
                "--cdf, all-to-all]");
    options.Add("demand", "a matrix of who sends how much to whom, for the pairs of --cdf");
    options.Add("size",
                "bytes per flow of a pattern, or of each host's buffer in a collective [1MB]");
    options.Add("senders", "hosts that send in an incast [all but the receiver]");
    options.Add("hot-share", "share of the hosts that send to the hot spot [0.25]");
    options.Add("shift", "distance from source to destination in a shift [1]");
    AddCollectiveOptions(options);
}

std::optional<OrnWorkload>
ReadFlowList(const Options& options, const WorkloadContext& context)
{
    CheckWorkloadOptions(options);
    if (!options.Has("flows"))
    {
        return std::nullopt;
    }
    OrnFlowFileOptions reading;
    reading.checkTransport = [](const std::string& name) {
        OrnFindType(OrnFlowTransport::GetTypeId(), name);
    };
    if (options.Has("flow-format"))
    {
        reading.format = options.Choice("flow-format", OrnFlowFormats());
    }
    if (options.Has("flow-time-unit"))
    {
        reading.timeUnitPs =
            OrnParseTime("1" + options.Choice("flow-time-unit", {"s", "ms", "us", "ns", "ps"}));
    }
    ReadChakraOptions(options, context, reading);
    reading.endlessBytes = options.Given("size") ? ReadFlowSize(options) : 0;
    const std::vector<std::string>& paths = options.All("flows");
    if (std::count(paths.begin(), paths.end(), "-") > 1)
    {
        throw OrnError("--flows=-: standard input can be read only once");
    }
    OrnWorkload all;
    bool htsim = false;
    bool chakra = false;
    bool collectives = false;
    for (const std::string& path : paths)
    {
        OrnFlowFile file = ReadOneFlowList(options, path, reading, context.hosts);
        chakra = chakra || file.format == "chakra";
        collectives =
            collectives || (file.format == "chakra" && !file.workload.collectives.empty());
        htsim = htsim || file.format == "htsim";
        if (paths.size() == 1)
        {
            all = std::move(file.workload);
        }
        else if (const uint64_t shift = all.Add(file.workload, path); shift != 0)
        {
            std::cerr << path << ": its ids are raised by " << shift
                      << ", since an earlier list has some of them\n";
        }
    }
    if (options.Given("chakra-dims") && !chakra)
    {
        throw options.Error("chakra-dims", "applies only to a Chakra trace");
    }
    if (options.Given("algorithm") && !collectives)
    {
        throw options.Error("algorithm",
                            "applies only to a collective, of --pattern or of a Chakra trace");
    }
    if (options.Given("size") && !htsim)
    {
        throw options.Error("size", "applies only to --pattern, and to htsim's endless flows");
    }
    return all;
}

OrnWorkload
GenerateWorkload(const Options& options, const WorkloadContext& context)
{
    CheckWorkloadOptions(options);
    OrnTrafficGenerator generator(context.hosts);
    generator.AssignStreams(WORKLOAD_STREAM + context.streamOffset);
    return options.Has("cdf") ? GeneratePoisson(options, context, generator)
                              : GeneratePattern(options, context, generator);
}

} // namespace ns3::orncli
