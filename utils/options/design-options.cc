// SPDX-License-Identifier: GPL-2.0-only

#include "design-options.h"

#include "attribute-options.h"
#include "topology-options.h"

#include "ns3/double.h"
#include "ns3/object-factory.h"
#include "ns3/orn-ebs-schedule.h"
#include "ns3/orn-file-schedule.h"
#include "ns3/orn-type-names.h"
#include "ns3/orn-vlb-routing.h"
#include "ns3/string.h"

#include <boost/algorithm/string/predicate.hpp>
#include <cmath>

namespace ns3::orncli
{

namespace
{

constexpr std::string_view DESIGN_FILE_PREFIX = "file:";

/**
 * Refuse an option that is given but does not apply to the class that another names, or that the
 * name sets too. @return true if the name sets it
 */
bool
CheckDesignOption(const Options& options,
                  const std::string& option,
                  bool applies,
                  const std::string& owner)
{
    const std::string& text = options.Text(owner);
    if (!applies && options.Given(option))
    {
        throw options.Error(option, "does not apply to --", owner, "=", text);
    }
    const std::string setting = AttributeOfOption(option) + "=";
    const bool named = boost::contains(text, "[" + setting) || boost::contains(text, "|" + setting);
    if (named && options.Chosen(option))
    {
        throw options.Error(option, "is also set by --", owner, "=", text);
    }
    return named;
}

void
SetScheduleAttributes(Options& options, OrnSchedule& schedule)
{
    const TypeId type = schedule.GetInstanceTypeId();
    AdoptAttributes(options, type);
    for (const auto& [option, applies] : OptionsOfClass(type))
    {
        // A preset must not replace what the user set, nor be recorded where it is ignored.
        if (CheckDesignOption(options, option, applies, "schedule") ||
            (!applies && (option == "two-way" || option == "staggered")))
        {
            options.SetDefault(option, "");
        }
    }
    SetAttributes(options, type, [&schedule](const std::string& name, const AttributeValue& value) {
        schedule.SetAttribute(name, value);
    });
}

/// A header that numbers the columns reads as a matching in which no node sends.
void
NoteIdleFirstRow(const Options& options, const OrnSchedule& schedule)
{
    bool idle =
        boost::starts_with(options.Text("schedule"), DESIGN_FILE_PREFIX) && !FindTopology(options);
    for (uint32_t node = 0; idle && node < schedule.GetNNodes(); ++node)
    {
        idle = schedule.GetPeer(OrnNodeId(node), OrnMatching(0)) == node;
    }
    if (idle)
    {
        options.Warn(
            "--schedule=" + options.Text("schedule"),
            "begins with a row in which no node sends; remove it if it only numbers the columns");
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
AddScheduleOptions(Options& options)
{
    options.Add("nodes", "number of nodes; by default that of the input, else 64");
    options.Add("schedule", OrnListTypes(OrnSchedule::GetTypeId()), "ebs");
    AddAttributeOptions(options, {"order", "lookahead", "delta", "radix", "uplinks"});
    options.AddFlag("two-way", "opera: every circuit joins two nodes in both directions");
    options.AddFlag("staggered",
                    "opera: uplinks reconfigure in turn, not all in every slot [true]");
    // As for the others, the schedule has the defaults.
    options.SetDefault("two-way", "");
    options.SetDefault("staggered", "");
}

void
AddDesignOptions(Options& options)
{
    AddScheduleOptions(options);
    options.Add("routing", OrnListTypes(OrnRouting::GetTypeId()), "vlb");
    AddAttributeOptions(options, {"hop-price", "urgent-hop-price", "early-start"});
}

Ptr<OrnSchedule>
MakeSchedule(Options& options, uint32_t nodesIfNotGiven)
{
    const Ptr<OrnFileSchedule> file = LoadScheduleFile(options);
    const Ptr<OrnSchedule> schedule =
        file ? Ptr<OrnSchedule>(file)
             : FindDesignType(options, "schedule", OrnSchedule::GetTypeId()).Create<OrnSchedule>();
    if (const uint32_t uplinks = file ? file->GetFileUplinks() : 0; uplinks != 0)
    {
        options.SetDefault("uplinks", std::to_string(uplinks));
        if (options.Count("uplinks", 1, ORN_MAX_NODES) != uplinks)
        {
            throw options.Error("uplinks", "the file's slices are for ", uplinks, " uplinks");
        }
    }
    SetScheduleAttributes(options, *schedule);
    AdoptAttributes(options, OrnVlbRouting::GetTypeId());
    const uint32_t nodes = ChooseNodes(options, schedule, nodesIfNotGiven);
    // Two nodes have one matching, whatever order a default or a preset would have.
    if (nodes == 2 && DynamicCast<OrnEbsSchedule>(schedule) && !options.Chosen("order") &&
        !boost::contains(options.Text("schedule"), "Order="))
    {
        schedule->SetAttribute("Order", StringValue("1"));
        options.SetDefault("order", "1");
    }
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
    NoteIdleFirstRow(options, *schedule);
    return schedule;
}

Ptr<OrnRouting>
MakeRouting(const Options& options, Ptr<OrnSchedule> schedule, bool priced)
{
    const auto routing =
        FindDesignType(options, "routing", OrnRouting::GetTypeId()).Create<OrnRouting>();
    const TypeId type = routing->GetInstanceTypeId();
    for (const auto& each : OptionsOfClass(OrnVlbRouting::GetTypeId()))
    {
        TypeId::AttributeInformation attribute;
        const bool applies = type.LookupAttributeByName(AttributeOfOption(each.first), &attribute);
        if (options.Knows(each.first))
        {
            CheckDesignOption(options, each.first, applies, "routing");
        }
    }
    SetAttributes(options, type, [&](const std::string& name, const AttributeValue& value) {
        // An option's default leaves what the routing's name sets.
        if (name != "EarlyStart" || options.Given("early-start"))
        {
            routing->SetAttribute(name, value);
        }
    });
    if (!priced)
    {
        routing->SetAttributeFailSafe("HopPrice", DoubleValue(OrnVlbRouting::NO_PRICE));
    }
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
