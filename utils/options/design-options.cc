// SPDX-License-Identifier: GPL-2.0-only

#include "design-options.h"

#include "attribute-options.h"

#include "ns3/object-factory.h"
#include "ns3/orn-file-schedule.h"
#include "ns3/orn-type-names.h"
#include "ns3/string.h"

#include <boost/algorithm/string/predicate.hpp>
#include <cmath>

namespace ns3::orncli
{

namespace
{

constexpr std::string_view DESIGN_FILE_PREFIX = "file:";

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
SetScheduleAttributes(Options& options, OrnSchedule& schedule)
{
    const TypeId type = schedule.GetInstanceTypeId();
    const std::string text = options.Text("schedule");
    AdoptAttributes(options, type);
    for (const auto& [option, applies] : OptionsOfClass(type))
    {
        if (!applies && options.Given(option))
        {
            throw options.Error(option, "does not apply to --schedule=", text);
        }
        const std::string setting = AttributeOfOption(option) + "=";
        if (boost::contains(text, "[" + setting) || boost::contains(text, "|" + setting))
        {
            if (options.Chosen(option))
            {
                throw options.Error(option, "is also set by --schedule=", text);
            }
            // Not even a preset replaces it.
            options.SetDefault(option, "");
        }
    }
    SetAttributes(options, type, [&schedule](const std::string& name, const AttributeValue& value) {
        schedule.SetAttribute(name, value);
    });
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
    if (options.Chosen("radix"))
    {
        const uint32_t order = options.Has("order") ? options.Count("order", 1, 20) : 1;
        const double nodes = std::pow(options.Count("radix", 2, ORN_MAX_NODES), order + 1);
        if (nodes > ORN_MAX_NODES)
        {
            throw options.Error("radix", "gives more than the limit of ", ORN_MAX_NODES, " nodes");
        }
        return std::lround(nodes);
    }
    return options.Has("nodes") ? options.Count("nodes", 2, ORN_MAX_NODES) : nodesIfNotGiven;
}

} // namespace

void
AddScheduleOptions(Options& options)
{
    options.Add("nodes", "number of nodes; by default that of the input, else 64");
    options.Add("schedule", OrnListTypes(OrnSchedule::GetTypeId()), "ebs");
    AddAttributeOptions(options, {"order", "lookahead", "delta", "radix", "uplinks"});
}

void
AddDesignOptions(Options& options)
{
    AddScheduleOptions(options);
    options.Add("routing", OrnListTypes(OrnRouting::GetTypeId()), "vlb");
}

Ptr<OrnSchedule>
MakeSchedule(Options& options, uint32_t nodesIfNotGiven)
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
        for (const auto& [option, applies] : OptionsOfClass(schedule->GetInstanceTypeId()))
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
