// SPDX-License-Identifier: GPL-2.0-only

#include "collective-options.h"

#include "ns3/orn-collectives.h"

#include <algorithm>
#include <boost/algorithm/string/predicate.hpp>
#include <iostream>

namespace ns3::orncli
{

namespace
{

constexpr std::array COLLECTIVE_OPTIONS{"algorithm",
                                        "group-size",
                                        "group-stride",
                                        "repeat",
                                        "compute"};

/// @return the hosts of each group. Those that are left over at the end make smaller ones.
std::vector<std::vector<uint32_t>>
ReadGroups(const Options& options, uint32_t hosts)
{
    const uint64_t size = options.Has("group-size") ? options.Count("group-size", 2, hosts) : hosts;
    const uint64_t stride =
        options.Has("group-stride") ? options.Count("group-stride", 1, hosts / size) : 1;
    std::vector<std::vector<uint32_t>> groups;
    for (uint32_t host = 0; host < hosts; ++host)
    {
        const size_t group = host / (size * stride) * stride + host % stride;
        groups.resize(std::max(groups.size(), group + 1));
        groups[group].push_back(host);
    }
    if (const uint64_t left = hosts % (size * stride); left != 0)
    {
        std::cerr << "orn: the last " << left << " of the " << hosts
                  << " hosts do not make full groups of " << size << '\n';
    }
    return groups;
}

} // namespace

void
AdmitCollectives(const WorkloadContext& context, double transfers)
{
    try
    {
        // Past the limit, more memory would not help, and the generator says so.
        if (context.admit && transfers <= ORN_MAX_OPERATIONS)
        {
            context.admit(transfers, false);
        }
    }
    catch (const OrnError& error)
    {
        const std::string text = error.what();
        throw OrnError(text.substr(0, text.find(';')),
                       "; use fewer hosts or repeats, or --algorithm=halving-doubling");
    }
}

void
AddCollectiveOptions(Options& options)
{
    options.Add("algorithm",
                "of a collective: ring, halving-doubling, tree, direct, or schedule, which follows "
                "the phases of EBS [ring; all-to-all: direct]");
    options.Add("group-size", "run a collective in groups of so many hosts, side by side [all]");
    options.Add("group-stride", "the distance between the hosts of such a group [1]");
    options.Add("repeat", "how many times a collective runs, one after the other [1]");
    options.Add("compute", "the time for which each host computes between the repeats [0s]");
}

bool
IsCollective(const Options& options)
{
    const std::vector<std::string>& kinds = OrnCollectiveKinds();
    const std::string& pattern = options.Text("pattern");
    return pattern == "all-to-all"
               ? std::any_of(COLLECTIVE_OPTIONS.begin(),
                             COLLECTIVE_OPTIONS.end(),
                             [&options](const char* name) { return options.Given(name); })
               : std::find(kinds.begin(), kinds.end(), pattern) != kinds.end();
}

void
CheckCollectiveOptions(const Options& options)
{
    for (const char* name : COLLECTIVE_OPTIONS)
    {
        const bool ofTrace = options.Has("flows") && name == std::string_view("algorithm");
        if (options.Given(name) && !ofTrace && (!IsCollective(options) || options.Has("cdf")))
        {
            throw options.Error(name, "applies only to a collective, such as --pattern=all-reduce");
        }
    }
    if (options.Has("cdf") && IsCollective(options))
    {
        throw options.Error("pattern",
                            "is a collective of one --size; add --cdf beside it with --workload");
    }
    if (options.Given("group-stride") && !options.Has("group-size"))
    {
        throw options.Error("group-stride", "needs --group-size");
    }
    if (options.Given("compute") && !options.Has("repeat"))
    {
        throw options.Error("compute", "is the time between repeats, so it needs --repeat");
    }
}

bool
FollowsSchedule(const Options& options)
{
    return (options.Knows("algorithm") && options.Text("algorithm") == "schedule") ||
           boost::contains(options.Text("workload"), "algorithm=schedule");
}

OrnWorkload
GenerateCollective(const Options& options, const WorkloadContext& context, uint64_t bytes)
{
    const std::vector<std::string>& kinds = OrnCollectiveKinds();
    const auto kind = static_cast<OrnCollective::Kind>(
        std::find(kinds.begin(), kinds.end(), options.Text("pattern")) - kinds.begin());
    const bool pairs = kind == OrnCollective::Kind::ALL_TO_ALL;
    const OrnCollectiveMethod method{options.Has("algorithm")
                                         ? options.Choice("algorithm", OrnAlgorithms(kind))
                                     : pairs ? "direct"
                                             : "ring",
                                     context.schedule,
                                     context.hostsPerNode};
    const uint32_t repeats =
        options.Has("repeat") ? options.Count("repeat", 1, ORN_MAX_OPERATIONS) : 1;
    const int64_t computePs = options.Has("compute") ? options.Picoseconds("compute") : 0;
    if (repeats == 1 && computePs != 0)
    {
        options.Warn("--compute=" + options.Text("compute"), "has no effect with --repeat=1");
    }
    std::vector<OrnCollective> groups;
    for (std::vector<uint32_t>& hosts : ReadGroups(options, context.hosts))
    {
        // As without an algorithm, the size of an all-to-all is that of each pair.
        const uint64_t times = pairs ? hosts.size() : 1;
        const std::string name =
            options.Has("group-size") ? "group " + std::to_string(groups.size()) : "";
        groups.push_back(
            {kind, std::move(hosts), std::min(bytes, UINT64_MAX / times) * times, name});
    }
    return options.Read("pattern", [&](const std::string&) {
        double transfers = 0;
        for (const OrnCollective& group : groups)
        {
            transfers += 1.0 * repeats * OrnCountTransfers(group, method);
        }
        AdmitCollectives(context, transfers);
        return OrnRepeatCollectives(groups, method, repeats, computePs);
    });
}

} // namespace ns3::orncli
