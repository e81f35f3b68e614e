// SPDX-License-Identifier: GPL-2.0-only

#include "orn-defaults.h"

#include "../model/base/orn-log.h"

#include "ns3/config.h"
#include "ns3/type-id.h"

#include <map>

namespace ns3
{

namespace
{

TypeId::AttributeInformation
FindDefault(const std::string& name)
{
    const size_t colons = name.rfind("::");
    TypeId::AttributeInformation attribute;
    TypeId::LookupByName(name.substr(0, colons))
        .LookupAttributeByName(name.substr(colons + 2), &attribute);
    return attribute;
}

std::map<std::string, Ptr<const AttributeValue>>&
GetReplacedDefaults()
{
    static std::map<std::string, Ptr<const AttributeValue>> defaults;
    return defaults;
}

} // namespace

// Each Config::SetDefault() stores a new object, so a choice shows even if it is of ns-3's value.
bool
OrnIsDefaultChosen(const std::string& name)
{
    const TypeId::AttributeInformation attribute = FindDefault(name);
    return attribute.initialValue != attribute.originalInitialValue &&
           attribute.initialValue != GetReplacedDefaults()[name];
}

void
OrnReplaceDefault(const std::string& name, const AttributeValue& value)
{
    Config::SetDefault(name, value);
    GetReplacedDefaults()[name] = FindDefault(name).initialValue;
}

void
OrnSuggestDefault(const std::string& name, const AttributeValue& value)
{
    if (OrnIsDefaultChosen(name))
    {
        NS_LOG_INFO(name << " keeps the user's default");
        return;
    }
    OrnReplaceDefault(name, value);
}

} // namespace ns3
