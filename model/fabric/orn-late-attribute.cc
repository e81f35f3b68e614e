// SPDX-License-Identifier: GPL-2.0-only

#include "orn-late-attribute.h"

#include <iostream>

namespace ns3
{

namespace
{

struct LateAttributeAccessor : AttributeAccessor
{
    bool Set(ObjectBase* object, const AttributeValue& value) const override
    {
        if (!isRead(*object))
        {
            return own->Set(object, value);
        }
        for (TypeId type = object->GetInstanceTypeId(); type.HasParent(); type = type.GetParent())
        {
            for (size_t i = 0; i < type.GetAttributeN(); ++i)
            {
                if (PeekPointer(type.GetAttribute(i).accessor) == this)
                {
                    return SetLate(object,
                                   value,
                                   type.GetAttributeFullName(i),
                                   type.GetAttribute(i).checker);
                }
            }
        }
        return false;
    }

    bool SetLate(ObjectBase* object,
                 const AttributeValue& value,
                 const std::string& name,
                 const Ptr<const AttributeChecker>& checker) const
    {
        const Ptr<AttributeValue> before = checker->Create();
        const Ptr<AttributeValue> after = checker->Create();
        if (!own->Get(object, *before) || !own->Set(object, value) || !own->Get(object, *after))
        {
            return false;
        }
        const std::string old = before->SerializeToString(checker);
        if (old != after->SerializeToString(checker))
        {
            std::cerr << "orn: " << name << " is set after its first use, and "
                      << (effect != nullptr ? effect : "stays " + old) << '\n';
        }
        return effect != nullptr || own->Set(object, *before);
    }

    bool Get(const ObjectBase* object, AttributeValue& value) const override
    {
        return own->Get(object, value);
    }

    bool HasGetter() const override
    {
        return true;
    }

    bool HasSetter() const override
    {
        return true;
    }

    Ptr<const AttributeAccessor> own;
    bool (*isRead)(const ObjectBase&){nullptr};
    const char* effect{nullptr};
};

} // namespace

Ptr<const AttributeAccessor>
OrnWarnIfLate(Ptr<const AttributeAccessor> accessor,
              bool (*isRead)(const ObjectBase&),
              const char* effect)
{
    const auto guarded = Create<LateAttributeAccessor>();
    guarded->own = accessor;
    guarded->isRead = isRead;
    guarded->effect = effect;
    return guarded;
}

} // namespace ns3
