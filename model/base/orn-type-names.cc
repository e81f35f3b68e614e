// SPDX-License-Identifier: GPL-2.0-only

#include "orn-type-names.h"

#include "orn-error.h"

#include "ns3/string.h"

#include <boost/algorithm/string/join.hpp>
#include <optional>
#include <set>
#include <vector>

namespace ns3
{

namespace
{

std::vector<std::pair<std::string, TypeId>>&
GetAliases()
{
    static std::vector<std::pair<std::string, TypeId>> aliases;
    return aliases;
}

bool
IsPolicyOfKind(TypeId type, TypeId base)
{
    return type.IsChildOf(base) && type.HasConstructor();
}

TypeId
FindPolicy(TypeId base, const std::string& name)
{
    std::optional<TypeId> found;
    for (const auto& [word, type] : GetAliases())
    {
        if (word == name && IsPolicyOfKind(type, base))
        {
            if (found && *found != type)
            {
                throw OrnError("names both ", found->GetName(), " and ", type.GetName());
            }
            found = type;
        }
    }
    if (found)
    {
        return *found;
    }
    if (TypeId type; TypeId::LookupByNameFailSafe(name, &type) && IsPolicyOfKind(type, base))
    {
        return type;
    }
    throw OrnError("must be one of ", OrnListTypes(base));
}

void
SetFromText(ObjectFactory& factory, const std::string& setting)
{
    const size_t equals = setting.find('=');
    const std::string name = setting.substr(0, equals);
    TypeId::AttributeInformation attribute;
    if (equals == std::string::npos || !factory.GetTypeId().LookupAttributeByName(name, &attribute))
    {
        throw OrnError("'",
                       setting,
                       "' does not set an attribute of ",
                       factory.GetTypeId().GetName());
    }
    const StringValue value(setting.substr(equals + 1));
    if (!attribute.checker->CreateValidValue(value))
    {
        throw OrnError(name, " cannot be '", value.Get(), "'");
    }
    factory.Set(name, value);
}

} // namespace

OrnAlias::OrnAlias(const std::string& word, TypeId type)
{
    GetAliases().emplace_back(word, type);
}

ObjectFactory
OrnFindType(TypeId base, const std::string& text)
{
    const size_t bracket = !text.empty() && text.back() == ']' ? text.find('[') : std::string::npos;
    ObjectFactory factory;
    factory.SetTypeId(FindPolicy(base, text.substr(0, bracket)));
    if (bracket != std::string::npos)
    {
        std::istringstream settings(text.substr(bracket + 1, text.size() - bracket - 2));
        for (std::string setting; std::getline(settings, setting, '|');)
        {
            SetFromText(factory, setting);
        }
    }
    return factory;
}

std::string
OrnGetAlias(TypeId type)
{
    for (const auto& [word, named] : GetAliases())
    {
        if (named == type)
        {
            return word;
        }
    }
    return type.GetName();
}

std::string
OrnListTypes(TypeId base)
{
    std::set<std::string> names;
    for (uint16_t i = 0; i < TypeId::GetRegisteredN(); ++i)
    {
        if (const TypeId type = TypeId::GetRegistered(i); IsPolicyOfKind(type, base))
        {
            names.insert(OrnGetAlias(type));
        }
    }
    return boost::join(names, ", ");
}

} // namespace ns3
