// SPDX-License-Identifier: GPL-2.0-only

#include "design-options.h"

#include "../../model/design/orn-number-theory.h"

#include "ns3/double.h"
#include "ns3/object-factory.h"
#include "ns3/orn-file-schedule.h"
#include "ns3/orn-type-names.h"
#include "ns3/string.h"
#include "ns3/uinteger.h"

#include <algorithm>
#include <boost/algorithm/string/predicate.hpp>

namespace ns3::orncli
{

namespace
{

/// Pairs of a word on the command line and the name that ns-3 knows it by.
using DesignNames = std::vector<std::pair<std::string, std::string>>;

constexpr std::string_view DESIGN_FILE_PREFIX = "file:";

const DesignNames SCHEDULE_ATTRIBUTES{{"order", "Order"},
                                      {"lookahead", "Lookahead"},
                                      {"delta", "Delta"},
                                      {"radix", "Radix"},
                                      {"uplinks", "Uplinks"}};

/// \return a factory of the subclass of \p base that an option names
ObjectFactory
FindDesignType(const Options& options, const std::string& option, TypeId base)
{
    return options.Read(option, [base](const std::string& text) {
        if (!boost::starts_with(text, DESIGN_FILE_PREFIX))
        {
            return OrnFindType(base, text);
        }
        ObjectFactory factory = OrnFindType(base, "file:PATH");
        factory.Set("File", StringValue(text.substr(DESIGN_FILE_PREFIX.size())));
        return factory;
    });
}

void
SetScheduleAttributes(const Options& options, OrnSchedule& schedule)
{
    for (const auto& [option, attribute] : SCHEDULE_ATTRIBUTES)
    {
        TypeId::AttributeInformation unused;
        if (!schedule.GetInstanceTypeId().LookupAttributeByName(attribute, &unused))
        {
            if (options.Given(option))
            {
                throw options.Error(option,
                                    "does not apply to --schedule=",
                                    options.Text("schedule"));
            }
            continue;
        }
        if (!options.Has(option))
        {
            continue;
        }
        if (option == "delta" && options.Number(option) == 0)
        {
            throw options.Error(option, "must be above 0");
        }
        const bool taken =
            option == "delta"
                ? schedule.SetAttributeFailSafe(attribute, DoubleValue(options.Number(option)))
                : schedule.SetAttributeFailSafe(
                      attribute,
                      UintegerValue(options.Count(option, 1, ORN_MAX_NODES)));
        if (!taken)
        {
            throw options.Error(option, "is out of range for this schedule");
        }
    }
}

uint32_t
ChooseNodes(const Options& options, Ptr<OrnSchedule> schedule, uint32_t nodesIfNotGiven)
{
    if (options.Given("nodes"))
    {
        return options.Count("nodes", 2, ORN_MAX_NODES);
    }
    if (const auto file = DynamicCast<OrnFileSchedule>(schedule))
    {
        return file->Load();
    }
    if (options.Given("radix"))
    {
        const uint32_t order = options.Has("order") ? options.Count("order", 1, 20) : 1;
        const uint64_t nodes = OrnPower(options.Count("radix", 2, ORN_MAX_NODES), order + 1);
        if (nodes > ORN_MAX_NODES)
        {
            throw options.Error("radix", "gives more than the limit of ", ORN_MAX_NODES, " nodes");
        }
        return nodes;
    }
    return options.Has("nodes") ? options.Count("nodes", 2, ORN_MAX_NODES) : nodesIfNotGiven;
}

} // namespace

void
AddScheduleOptions(Options& options)
{
    options.Add("nodes", "number of nodes; by default that of the input, else 64");
    options.Add("schedule", OrnListTypes(OrnSchedule::GetTypeId()), "ebs");
    options.Add("order",
                "h: by default 2 for ebs; for vbs the h that makes --nodes a prime's power h+1, "
                "else 1");
    options.Add("lookahead", "vbs: Q, the phases open to hop-efficient semi-paths");
    options.Add("delta",
                "vbs: take the least Q with C(Q,h) >= delta n; by default the largest delta of "
                "the paper's theorem");
    options.Add("radix", "vbs: the prime n, for a fabric of exactly n^(h+1) nodes");
    options.Add("uplinks", "links on which a node sends at once; by default 1");
}

void
AddDesignOptions(Options& options)
{
    AddScheduleOptions(options);
    options.Add("routing", OrnListTypes(OrnRouting::GetTypeId()), "vlb");
}

Ptr<OrnSchedule>
MakeSchedule(const Options& options, uint32_t nodesIfNotGiven)
{
    const auto schedule =
        FindDesignType(options, "schedule", OrnSchedule::GetTypeId()).Create<OrnSchedule>();
    SetScheduleAttributes(options, *schedule);
    const uint32_t nodes = ChooseNodes(options, schedule, nodesIfNotGiven);
    try
    {
        schedule->Build(nodes);
    }
    catch (const OrnError& error)
    {
        std::ostringstream words;
        words << "--schedule=" << options.Text("schedule") << " --nodes=" << nodes;
        for (const auto& [option, attribute] : SCHEDULE_ATTRIBUTES)
        {
            if (options.Has(option))
            {
                words << " --" << option << '=' << options.Text(option);
            }
        }
        throw OrnError(words.str(), ": ", error.what());
    }
    return schedule;
}

Ptr<OrnRouting>
MakeRouting(const Options& options, Ptr<OrnSchedule> schedule)
{
    const auto routing =
        FindDesignType(options, "routing", OrnRouting::GetTypeId()).Create<OrnRouting>();
    options.Read("routing", [&](const std::string&) { routing->Build(schedule); });
    return routing;
}

std::string
DescribeSchedule(const OrnSchedule& schedule)
{
    std::ostringstream text;
    text << schedule.Describe() << "; " << schedule.GetNNodes() << " nodes, ";
    if (schedule.GetNUplinks() > 1)
    {
        text << schedule.GetNUplinks() << " uplinks, ";
    }
    text << "period " << schedule.GetPeriod();
    return text.str();
}

} // namespace ns3::orncli
