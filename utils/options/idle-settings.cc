// SPDX-License-Identifier: GPL-2.0-only

#include "idle-settings.h"

#include "attribute-table.h"
#include "collective-options.h"

#include "ns3/orn-routing.h"
#include "ns3/orn-type-names.h"

#include <algorithm>
#include <boost/algorithm/string/predicate.hpp>
#include <optional>

namespace ns3::orncli
{

namespace
{

/// @return the class whose attribute a word sets; nothing for a global value
std::optional<TypeId>
ClassOfWord(const std::string& word)
{
    const std::string name = Options::Split(word).first;
    TypeId type;
    return TypeId::LookupByNameFailSafe(name.substr(0, name.rfind("::")), &type)
               ? std::optional(type)
               : std::nullopt;
}

/// @return the options that set the same attribute as a word
std::vector<std::string>
OptionsOfWord(const std::string& word)
{
    std::vector<std::string> names;
    const std::optional<TypeId> type = ClassOfWord(word);
    for (const AttributeOption& row : AttributeTable())
    {
        if (type && IsKindOf(*type, TypeId::LookupByName(row.type)) &&
            boost::ends_with(Options::Split(word).first, "::" + row.attribute))
        {
            names.push_back(row.option);
        }
    }
    return names;
}

/// @return false for random variables and whatever a plug-in may use, whose use cannot be told
bool
IsTelling(const Options& options, TypeId type)
{
    return type.GetGroupName() != "Core" &&
           (!options.Given("plugin") || type.GetGroupName() == "Orn");
}

bool
WordSets(const std::string& word, const std::string& name)
{
    if (TypeId base; TypeId::LookupByNameFailSafe(name, &base))
    {
        return ClassOfWord(word) && IsKindOf(*ClassOfWord(word), base);
    }
    const std::vector<std::string> options = OptionsOfWord(word);
    return Options::Split(word).first == name ||
           std::find(options.begin(), options.end(), name) != options.end();
}

} // namespace

IdleSettings::IdleSettings(const Options& options)
    : m_options(options)
{
}

void
IdleSettings::Warn(const std::string& word, const std::string& why)
{
    m_options.Warn(word, "has no effect " + why);
}

void
IdleSettings::Require(const std::vector<std::string>& names, bool met, const std::string& why)
{
    for (const std::string& name : met ? std::vector<std::string>() : names)
    {
        if (m_options.Knows(name) && m_options.Given(name))
        {
            Warn("--" + name + "=" + m_options.Text(name), why);
        }
        for (const std::string& word : m_options.Ns3Words())
        {
            if (WordSets(word, name))
            {
                Warn(word, why);
            }
        }
    }
}

void
IdleSettings::RefuteAllBut(TypeId base,
                           const std::vector<std::string>& kept,
                           const std::string& why)
{
    for (const std::string& word : m_options.Ns3Words())
    {
        if (WordSets(word, base.GetName()) &&
            std::none_of(kept.begin(), kept.end(), [&word](const std::string& name) {
                return WordSets(word, name);
            }))
        {
            Warn(word, why);
        }
    }
}

void
IdleSettings::RefuteClasses(const std::function<bool(TypeId)>& idle, const std::string& why)
{
    for (const std::string& word : m_options.Ns3Words())
    {
        if (const std::optional<TypeId> type = ClassOfWord(word); type && idle(*type))
        {
            Warn(word, why);
        }
    }
}

void
IdleSettings::RequireChosen(TypeId base, const std::vector<TypeId>& chosen, const std::string& why)
{
    RefuteClasses(
        [&](TypeId type) {
            return IsKindOf(type, base) &&
                   std::none_of(chosen.begin(), chosen.end(), [type](TypeId each) {
                       return IsKindOf(each, type);
                   });
        },
        why);
}

void
IdleSettings::WarnOfUnread()
{
    for (const std::string& word : m_options.Unread())
    {
        Warn(word, "with these options");
    }
    for (const auto& [word, later] : m_options.Replaced())
    {
        Warn(word, "beside the later " + later);
    }
}

bool
IsKindOf(TypeId type, TypeId base)
{
    return type == base || type.IsChildOf(base);
}

bool
SetsAttribute(const Options& options, const std::string& attribute)
{
    const std::vector<std::string>& words = options.Ns3Words();
    return std::any_of(words.begin(), words.end(), [&attribute](const std::string& word) {
        return Options::Split(word).first == attribute;
    });
}

TypeId
ChosenDesignType(const Options& options, const std::string& option, TypeId base)
{
    const std::string& text = options.Text(option);
    return OrnFindType(base, boost::starts_with(text, "file:") ? "file:PATH" : text).GetTypeId();
}

bool
DrawsWorstCase(const Options& options)
{
    return options.Text("pattern") == "worst-case" ||
           boost::contains(options.Text("workload"), "worst-case");
}

bool
DesignGivesNodes(const Options& options)
{
    return !options.Has("nodes") &&
           (options.Has("radix") || boost::starts_with(options.Text("schedule"), "file:"));
}

void
WarnOfListSettings(const Options& options, bool arrivals)
{
    IdleSettings idle(options);
    const bool rates = arrivals && !options.Has("load-rate");
    const bool links = rates && !options.Has("hosts-per-node");
    const bool worst = DrawsWorstCase(options);
    const std::string why = "on this list";
    idle.Require({"host-rate"}, rates, why);
    idle.Require({"rate"}, rates && !options.Has("host-rate"), why);
    idle.Require({"cell", "header", "guard", "slot"}, links, why);
    idle.Require({"uplinks"}, links || worst, why);
    idle.Require({"schedule", "radix", "order"},
                 worst || FollowsSchedule(options) || DesignGivesNodes(options),
                 why);
    idle.Require({"delay"}, false, why);
    idle.Require({"lookahead", "delta", "routing", "hop-price", "early-start", "ns3::OrnRouting"},
                 worst,
                 why);
    idle.Require({"urgent-hop-price"}, false, why);
    const TypeId channel = TypeId::LookupByName("ns3::OrnCircuitChannel");
    idle.RefuteAllBut(channel, {"rate", "cell", "header", "guard", "slot"}, why);
    idle.RefuteClasses(
        [&](TypeId type) {
            return IsTelling(options, type) && type != channel &&
                   !IsKindOf(type, OrnSchedule::GetTypeId()) &&
                   !IsKindOf(type, OrnRouting::GetTypeId());
        },
        why);
}

void
WarnOfIdleSettings(const Options& options)
{
    std::vector<TypeId> chosen;
    for (const auto& [option, base] : {std::pair("schedule", OrnSchedule::GetTypeId()),
                                       std::pair("routing", OrnRouting::GetTypeId())})
    {
        if (options.Knows(option) && options.WasRead(option))
        {
            chosen.push_back(ChosenDesignType(options, option, base));
        }
    }
    for (const std::string& word : options.Ns3Words())
    {
        const std::optional<TypeId> type = ClassOfWord(word);
        const std::vector<std::string> names = OptionsOfWord(word);
        if (type && IsTelling(options, *type) &&
            std::none_of(chosen.begin(),
                         chosen.end(),
                         [&type](TypeId each) { return IsKindOf(each, *type); }) &&
            std::none_of(names.begin(), names.end(), [&](const std::string& name) {
                return options.Knows(name) && options.Adopted(name) == word &&
                       options.WasRead(name);
            }))
        {
            options.Warn(word, "has no effect with these options");
        }
    }
}

} // namespace ns3::orncli
