// SPDX-License-Identifier: GPL-2.0-only

#ifndef ORN_DEFAULTS_H
#define ORN_DEFAULTS_H

#include "ns3/attribute.h"

#include <string>

namespace ns3
{

/// @return true if the user has set the default of an attribute, named as ns3::Class::Attribute
bool OrnIsDefaultChosen(const std::string& name);

/// As Config::SetDefault(), but this does not count as the user's choice.
void OrnReplaceDefault(const std::string& name, const AttributeValue& value);

/// As OrnReplaceDefault(), unless the user has chosen.
void OrnSuggestDefault(const std::string& name, const AttributeValue& value);

} // namespace ns3

#endif // ORN_DEFAULTS_H
