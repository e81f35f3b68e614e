// SPDX-License-Identifier: GPL-2.0-only

#include "mix-options.h"

#include "named-options.h"

#include "ns3/orn-fields.h"
#include "ns3/orn-flow-transport.h"
#include "ns3/orn-type-names.h"
#include "ns3/orn-units.h"

#include <algorithm>
#include <boost/algorithm/string/case_conv.hpp>
#include <boost/algorithm/string/predicate.hpp>
#include <sstream>

namespace ns3::orncli
{

namespace
{

/// The name of the workload whose options stand outside any --workload.
constexpr const char* MAIN_WORKLOAD = "main";

/// @return --load-rate in bytes a second
double
ReadLoadRate(const Options& options)
{
    if (!options.Has("cdf") && !options.Has("workload"))
    {
        throw options.Error("load-rate", "applies only to --cdf");
    }
    // A payload rate is no whole number, and any rounding would move the flows' starts.
    const std::string& text = options.Text("load-rate");
    const auto whole = double(options.BitsPerSecond("load-rate"));
    const size_t digits = boost::ends_with(text, "bps") ? text.size() - 3 : 0;
    return OrnNumberOf(OrnParseValue(text.substr(0, digits))).value_or(whole) / 8;
}

Options
ParsePart(const Options& whole, const NamedOptions& named)
{
    Options part("run", "");
    AddWorkloadOptions(part);
    part.Add("start", "", "0s");
    part.Add("transport", "");
    part.Add("tcp", "");
    for (const std::string& word : named.words)
    {
        if (!part.Knows(Options::Split(word).first))
        {
            throw OrnError(word, " is not an option of a workload");
        }
    }
    part.Parse(named.words);
    if (part.Has("cdf"))
    {
        part.SetDefault("duration", whole.Text("duration"));
    }
    else if (part.Has("load"))
    {
        throw part.Error("load", "needs --cdf here, since pacing would slow all of a host's flows");
    }
    return part;
}

/// Give the flows that name no transport that of their workload's options.
void
SetPartTransport(const Options& part, OrnWorkload& workload)
{
    const auto place = [](std::vector<std::string>& names, const std::string& name) {
        const size_t index = std::find(names.begin(), names.end(), name) - names.begin();
        if (index > UINT8_MAX)
        {
            throw OrnError("there are too many transports or TCP variants");
        }
        names.resize(std::max(names.size(), index + 1), name);
        return uint8_t(index);
    };
    const std::string name = part.Has("transport") ? part.Text("transport")
                             : part.Has("tcp")     ? "tcp"
                                                   : "";
    if (part.Has("tcp") && name != "tcp")
    {
        throw part.Error("tcp", "applies only to --transport=tcp");
    }
    if (part.Has("transport"))
    {
        part.Read("transport",
                  [](auto& text) { OrnFindType(OrnFlowTransport::GetTypeId(), text); });
    }
    const OrnTransport transport{place(workload.transports, name)};
    const uint8_t tcp = place(workload.tcpVariants, boost::to_lower_copy(part.Text("tcp")));
    for (OrnFlow& flow : workload.flows)
    {
        if (flow.transport == OrnTransport::DEFAULT)
        {
            flow.transport = transport;
            flow.tcp = tcp;
        }
    }
}

void
DelayWorkload(OrnWorkload& workload, int64_t delayPs)
{
    const auto delay = [delayPs](int64_t& ps) {
        if (delayPs > INT64_MAX / 2 - ps)
        {
            throw OrnError("--start: flows would start later than can be simulated");
        }
        ps += delayPs;
    };
    for (OrnFlow& flow : workload.flows)
    {
        if (flow.operation == ORN_NONE)
        {
            delay(flow.startPs);
        }
    }
    std::vector<bool> waits(workload.operations.size());
    for (const OrnWait& wait : workload.waits)
    {
        waits[wait.operation] = true;
    }
    for (size_t i = 0; i < waits.size(); ++i)
    {
        if (!waits[i])
        {
            delay(workload.operations[i].delayPs);
        }
    }
    if (workload.arrivalsEndPs > 0)
    {
        delay(workload.arrivalsStartPs);
        delay(workload.arrivalsEndPs);
    }
}

/// @return the flows of one --workload, once for each of its starts
OrnWorkload
MakePart(const Options& part, WorkloadContext context)
{
    const std::optional<OrnWorkload> list = ReadFlowList(part, context);
    OrnWorkload all;
    std::istringstream starts(part.Text("start"));
    for (std::string start; std::getline(starts, start, ','); context.streamOffset += 16)
    {
        OrnWorkload once = list ? *list : GenerateWorkload(part, context);
        DelayWorkload(once, part.Read("start", [&](auto&) { return OrnParseTime(start); }));
        all.Add(once, "");
    }
    all.parts = {""};
    for (OrnFlow& flow : all.flows)
    {
        flow.part = 0;
    }
    for (OrnOperation& operation : all.operations)
    {
        operation.part = 0;
    }
    SetPartTransport(part, all);
    return all;
}

} // namespace

void
AddMixOptions(Options& options)
{
    AddWorkloadOptions(options);
    options.Add("load-rate",
                "the rate of which the --load of --cdf is a share [the hosts' payload rate]");
    options.AddList("workload",
                    "one more, reported apart, such as 'burst: --pattern=incast --size=20kB "
                    "--start=1ms,2ms'; may be repeated");
}

bool
HasMainWorkload(const Options& options)
{
    Options declared("", "");
    AddWorkloadOptions(declared);
    return !options.Has("workload") || std::any_of(declared.Names().begin(),
                                                   declared.Names().end(),
                                                   [&](auto& name) { return options.Given(name); });
}

OrnWorkload
MakeMix(const Options& options, WorkloadContext context, std::optional<OrnWorkload> list)
{
    if (options.Has("load-rate"))
    {
        context.payloadBytesPerSecondPerHost = ReadLoadRate(options);
    }
    const std::vector<NamedOptions> parts = ReadNamedOptions(options, "workload");
    if (parts.empty())
    {
        return list ? std::move(*list) : GenerateWorkload(options, context);
    }
    if (options.Has("load") && !options.Has("cdf"))
    {
        throw options.Error("load",
                            "needs --cdf beside --workload, since pacing would slow all flows");
    }
    OrnWorkload all;
    if (HasMainWorkload(options))
    {
        all.Add(list ? *list : GenerateWorkload(options, context), MAIN_WORKLOAD);
    }
    for (const NamedOptions& named : parts)
    {
        try
        {
            if (std::count(all.parts.begin(), all.parts.end(), named.name) != 0)
            {
                throw OrnError("another workload has this name");
            }
            context.streamOffset += int64_t{1} << 24;
            all.Add(MakePart(ParsePart(options, named), context), named.name);
        }
        catch (const OrnError& error)
        {
            throw OrnError("--workload=", named.name, ": ", error.what());
        }
    }
    return all;
}

} // namespace ns3::orncli
