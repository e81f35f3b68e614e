// SPDX-License-Identifier: GPL-2.0-only

#ifndef ORN_EXACT_TIME_H
#define ORN_EXACT_TIME_H

#include "orn-units.h"

#include "ns3/attribute.h"
#include "ns3/nstime.h"
#include "ns3/string.h"

// A TimeValue is rounded to the simulator's resolution, by default 1 ns, which would spoil a guard
// of 512 ps. These attributes keep picoseconds, and take a StringValue as well as a TimeValue.

namespace ns3
{

/// @return the simulator's time in picoseconds
int64_t OrnNowPs();

/// @return the shortest delay, in the simulator's resolution, that reaches a time in picoseconds
Time OrnDelayUntil(int64_t ps);

/// @return false unless a value is a time that is not negative
bool OrnReadExactTime(const AttributeValue& value, int64_t& picoseconds);

Ptr<const AttributeChecker> OrnMakeExactTimeChecker();

/// A member that holds a time in picoseconds.
template <typename Owner>
using OrnExactTimeMember = int64_t Owner::*;

template <typename Owner>
Ptr<const AttributeAccessor>
OrnMakeExactTimeAccessor(OrnExactTimeMember<Owner> member)
{
    struct Accessor : AttributeAccessor
    {
        bool Set(ObjectBase* object, const AttributeValue& value) const override
        {
            return OrnReadExactTime(value, dynamic_cast<Owner&>(*object).*member);
        }

        bool Get(const ObjectBase* object, AttributeValue& value) const override
        {
            const int64_t picoseconds = dynamic_cast<const Owner&>(*object).*member;
            auto* text = dynamic_cast<StringValue*>(&value);
            auto* time = dynamic_cast<TimeValue*>(&value);
            if (text != nullptr)
            {
                text->Set(OrnFormatTime(picoseconds));
            }
            if (time != nullptr)
            {
                time->Set(PicoSeconds(picoseconds));
            }
            return text != nullptr || time != nullptr;
        }

        bool HasGetter() const override
        {
            return true;
        }

        bool HasSetter() const override
        {
            return true;
        }

        OrnExactTimeMember<Owner> member{nullptr};
    };

    const Ptr<Accessor> accessor = Create<Accessor>();
    accessor->member = member;
    return accessor;
}

} // namespace ns3

#endif // ORN_EXACT_TIME_H
