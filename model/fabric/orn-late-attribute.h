// SPDX-License-Identifier: GPL-2.0-only

#ifndef ORN_LATE_ATTRIBUTE_H
#define ORN_LATE_ATTRIBUTE_H

#include "ns3/attribute.h"
#include "ns3/object-base.h"

namespace ns3
{

/**
 * Guard an attribute that an object reads only once, so that a later change draws a warning.
 * @param accessor the attribute's own
 * @param isRead tells whether an object has read it
 * @param effect what a late change still does, in words; by default it is undone
 */
Ptr<const AttributeAccessor> OrnWarnIfLate(Ptr<const AttributeAccessor> accessor,
                                           bool (*isRead)(const ObjectBase&),
                                           const char* effect = nullptr);

} // namespace ns3

#endif // ORN_LATE_ATTRIBUTE_H
