// SPDX-License-Identifier: GPL-2.0-only

#include "orn-semi-path-routing.h"

#include "orn-path-search.h"

#include "ns3/double.h"
#include "ns3/object-factory.h"
#include "ns3/orn-error.h"
#include "ns3/uinteger.h"

namespace ns3
{

NS_OBJECT_ENSURE_REGISTERED(OrnSemiPathRouting);

namespace
{

constexpr double MAX_HOP_PRICE = 1e9;

/// Another schedule's matchings, with priced semi-paths.
class PricedSchedule : public OrnSchedule
{
  public:
    PricedSchedule(const OrnSchedule& schedule, uint64_t price)
        : m_schedule(&schedule),
          m_search(schedule, price)
    {
    }

    std::string Describe() const override
    {
        return m_schedule->Describe();
    }

    OrnNodeId GetPeer(OrnNodeId node, OrnMatching matching) const override
    {
        return m_schedule->GetPeer(node, matching);
    }

    void AppendSemiPath(OrnNodeId from, OrnNodeId to, OrnStep start, OrnPath& path) const override
    {
        m_search.Append(from, to, start, path);
    }

    OrnStep GetSemiPathEnd(OrnStep start) const override
    {
        return OrnStep(start + uint64_t{m_search.GetLongest()} * GetNUplinks());
    }

    OrnStep GetLastStart(OrnStep /* start */, OrnStep firstHop) const override
    {
        return GetStep(GetSlot(firstHop));
    }

    bool IsTranslationInvariant() const override
    {
        return m_schedule->IsTranslationInvariant();
    }

    OrnNodeId Add(OrnNodeId a, OrnNodeId b) const override
    {
        return m_schedule->Add(a, b);
    }

    OrnNodeId Subtract(OrnNodeId a, OrnNodeId b) const override
    {
        return m_schedule->Subtract(a, b);
    }

    uint32_t GetRotationLength() const override
    {
        return m_schedule->GetRotationLength();
    }

    OrnNodeId RotateNode(OrnNodeId node, uint32_t turns) const override
    {
        return m_schedule->RotateNode(node, turns);
    }

  private:
    uint32_t DoBuild() override
    {
        return m_schedule->GetNMatchings();
    }

    bool HasOwnSemiPaths() const override
    {
        return true;
    }

    Ptr<const OrnSchedule> m_schedule;
    OrnPathSearch m_search;
};

/// @return a factory of objects with the class and the attributes of one
ObjectFactory
GetFactoryOf(const Object& object)
{
    ObjectFactory factory;
    factory.SetTypeId(object.GetInstanceTypeId());
    for (TypeId type = factory.GetTypeId(); type.HasParent(); type = type.GetParent())
    {
        for (size_t i = 0; i < type.GetAttributeN(); ++i)
        {
            const TypeId::AttributeInformation attribute = type.GetAttribute(i);
            const Ptr<AttributeValue> value = attribute.checker->Create();
            if (object.GetAttributeFailSafe(attribute.name, *value))
            {
                factory.Set(attribute.name, *value);
            }
        }
    }
    return factory;
}

} // namespace

TypeId
OrnSemiPathRouting::GetTypeId()
{
    static TypeId tid =
        TypeId("ns3::OrnSemiPathRouting")
            .SetParent<OrnRouting>()
            .SetGroupName("Orn")
            .AddAttribute("HopPrice",
                          "In slots: semi-paths minimise arrival + price * hops. -1 takes the "
                          "schedule's own semi-paths.",
                          DoubleValue(NO_PRICE),
                          MakeDoubleAccessor(&OrnSemiPathRouting::m_price),
                          MakeDoubleChecker<double>(NO_PRICE, MAX_HOP_PRICE))
            .AddAttribute("UrgentHopPrice",
                          "The HopPrice of urgent traffic, which shares all links with the rest. "
                          "-1 for no such class.",
                          DoubleValue(NO_PRICE),
                          MakeDoubleAccessor(&OrnSemiPathRouting::m_urgentPrice),
                          MakeDoubleChecker<double>(NO_PRICE, MAX_HOP_PRICE));
    return tid;
}

void
OrnSemiPathRouting::DoBuild()
{
    const OrnSchedule& schedule = GetSchedule();
    m_priced = nullptr;
    m_urgent = nullptr;
    if (m_price != NO_PRICE)
    {
        m_priced = CreateObject<PricedSchedule>(schedule, OrnToPriceUnits(m_price));
        m_priced->SetAttribute("Uplinks", UintegerValue(schedule.GetNUplinks()));
        m_priced->Build(schedule.GetNNodes());
    }
    if (m_urgentPrice != NO_PRICE)
    {
        ObjectFactory factory = GetFactoryOf(*this);
        factory.Set("HopPrice", DoubleValue(m_urgentPrice));
        factory.Set("UrgentHopPrice", DoubleValue(NO_PRICE));
        m_urgent = factory.Create<OrnRouting>();
        m_urgent->Build(&schedule);
    }
}

bool
OrnSemiPathRouting::IsTranslationInvariant() const
{
    return GetSchedule().IsTranslationInvariant();
}

Ptr<const OrnRouting>
OrnSemiPathRouting::GetUrgentRouting() const
{
    return m_urgent;
}

} // namespace ns3
