// SPDX-License-Identifier: GPL-2.0-only

#ifndef ORN_ATTRIBUTE_OPTIONS_H
#define ORN_ATTRIBUTE_OPTIONS_H

#include "options.h"

#include "ns3/orn-presets.h"
#include "ns3/type-id.h"

#include <functional>

// One table joins options to the attributes that they set. An attribute's value is, from the
// strongest to the weakest: its option, --ns3::Class::Attribute, the preset, and its own default.

namespace ns3::orncli
{

/// Declare options of the table. Those that always have a value take their attributes' defaults.
void AddAttributeOptions(Options& options, std::initializer_list<const char*> names);

/// @return the default of an attribute, written as an option is
std::string AttributeDefault(TypeId type, const std::string& attribute);

/// @return the options of a class and its parents, each with whether the class has its attribute
std::vector<std::pair<std::string, bool>> OptionsOfClass(TypeId type);

/// @return the attribute that an option of the table sets
std::string AttributeOfOption(const std::string& name);

/// Make a preset's values for the attributes of a class the defaults of their options.
void SetAttributeDefaults(Options& options, TypeId type, const OrnPreset& preset);

/// @return true if a --ns3:: word sets an attribute of a class
bool HasAttributeWord(const Options& options, TypeId type, const std::string& attribute);

/// Let the --ns3:: words for a class stand for their options, and warn of those that cannot.
void AdoptAttributes(Options& options, TypeId type);

/// Warn if an attribute, named as ns3::Class::Attribute, is overridden by an option that is given.
void WarnIfOverridden(const Options& options, const std::string& attribute);

/// Takes the name and the value of an attribute.
using AttributeSetter = std::function<void(const std::string&, const AttributeValue&)>;

/// Pass to @p set the attributes of a class that the options give. Bad values are refused.
void SetAttributes(const Options& options, TypeId type, const AttributeSetter& set);

} // namespace ns3::orncli

#endif // ORN_ATTRIBUTE_OPTIONS_H
