// SPDX-License-Identifier: GPL-2.0-only

#ifndef ORN_TYPE_NAMES_H
#define ORN_TYPE_NAMES_H

#include "ns3/object-factory.h"

#include <string>

namespace ns3
{

/**
 * @ingroup orn
 * A static object of this class gives a policy a short name, such as hop-by-hop, that serves
 * wherever its TypeId's name does. Policies of different kinds may share one.
 */
struct OrnAlias
{
    /**
     * @param word the short name
     * @param type the class's TypeId
     */
    OrnAlias(const std::string& word, TypeId type);
};

/**
 * @ingroup orn
 * Find a policy. Throws OrnError, with the choices, if there is none or an attribute is refused.
 * @param base the kind of policy
 * @param text an alias or a TypeId's name, and optionally attributes: ns3::Name[A=1|B=2]
 * @return a factory that has those attributes
 */
ObjectFactory OrnFindType(TypeId base, const std::string& text);

/// @return a class's first alias, else its TypeId's name
std::string OrnGetAlias(TypeId type);

/// @return the names, with commas between them, of all the policies of a kind that can be made
std::string OrnListTypes(TypeId base);

} // namespace ns3

#endif // ORN_TYPE_NAMES_H
