// SPDX-License-Identifier: GPL-2.0-only

// Prints what a script can name in a string: TypeIds, attributes with their defaults, and trace
// sources. What a class inherits counts as its own, so an attribute may move to a parent.

#include "ns3/orn-helper.h"

#include <iostream>
#include <set>

using namespace ns3;

namespace
{

void
Describe(const std::string& name, TypeId owner, std::set<std::string>& facts)
{
    facts.insert(name + " is a " + owner.GetName());
    for (size_t i = 0; i < owner.GetAttributeN(); ++i)
    {
        const TypeId::AttributeInformation attribute = owner.GetAttribute(i);
        const std::string path = name + "::" + attribute.name;
        facts.insert(path + " = " + attribute.initialValue->SerializeToString(attribute.checker));
        facts.insert(path + " takes " + attribute.checker->GetValueTypeName());
        if (attribute.accessor->HasGetter())
        {
            facts.insert(path + " can be read");
        }
    }
    for (size_t i = 0; i < owner.GetTraceSourceN(); ++i)
    {
        const TypeId::TraceSourceInformation source = owner.GetTraceSource(i);
        facts.insert(name + "::" + source.name + " calls " + source.callback);
    }
}

} // namespace

int
main()
{
    std::set<std::string> facts;
    for (uint16_t i = 0; i < TypeId::GetRegisteredN(); ++i)
    {
        const TypeId type = TypeId::GetRegistered(i);
        if (type.GetName().rfind("ns3::Orn", 0) != 0)
        {
            continue;
        }
        if (type.HasConstructor())
        {
            facts.insert(type.GetName() + " can be created");
        }
        for (TypeId owner = type; owner.HasParent(); owner = owner.GetParent())
        {
            Describe(type.GetName(), owner, facts);
        }
    }
    for (const std::string& fact : facts)
    {
        std::cout << fact << '\n';
    }
    return 0;
}
