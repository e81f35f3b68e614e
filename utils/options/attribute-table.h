// SPDX-License-Identifier: GPL-2.0-only

#ifndef ORN_ATTRIBUTE_TABLE_H
#define ORN_ATTRIBUTE_TABLE_H

#include "options.h"

#include "ns3/attribute.h"

#include <functional>

namespace ns3::orncli
{

/// An option, and an attribute that it sets.
struct AttributeOption
{
    enum Bond
    {
        SAME,     ///< they are one setting, with the attribute's default
        OPTIONAL, ///< the same, but the option has no value at first, nor if the attribute is 0
        DERIVED,  ///< the same, but the option's default is its own
        PART,     ///< the option says more than the attribute, which cannot stand for it
    };

    /// Gives the attribute's value from the named option; null if it is to be left alone.
    using Reader = std::function<Ptr<AttributeValue>(const Options&, const std::string&)>;

    std::string option;
    std::string type; ///< the attribute is that of this class, or of any subclass that has one
    std::string attribute;
    Bond bond;
    Reader read;        ///< empty if the option reaches its attribute through a helper's method
    std::string help{}; ///< empty if the option is declared by another row, or elsewhere
};

const std::vector<AttributeOption>& AttributeTable();

} // namespace ns3::orncli

#endif // ORN_ATTRIBUTE_TABLE_H
