// SPDX-License-Identifier: GPL-2.0-only

#include "orn-primitive-root-schedule.h"

#include "orn-number-theory.h"
#include "orn-shift-cycle.h"

#include "ns3/orn-error.h"
#include "ns3/orn-type-names.h"
#include "ns3/uinteger.h"

#include <algorithm>

namespace ns3
{

NS_OBJECT_ENSURE_REGISTERED(OrnPrimitiveRootSchedule);
static const OrnAlias PRIMITIVE_ROOT_SCHEDULE_ALIAS("primitive-root",
                                                    OrnPrimitiveRootSchedule::GetTypeId());

TypeId
OrnPrimitiveRootSchedule::GetTypeId()
{
    static TypeId tid =
        TypeId("ns3::OrnPrimitiveRootSchedule")
            .SetParent<OrnShiftSchedule>()
            .SetGroupName("Orn")
            .AddConstructor<OrnPrimitiveRootSchedule>()
            .AddAttribute("Root",
                          "x: a primitive root of the nodes' field. 0 takes the least.",
                          UintegerValue(0),
                          MakeUintegerAccessor(&OrnPrimitiveRootSchedule::m_givenRoot),
                          MakeUintegerChecker<uint32_t>());
    return tid;
}

bool
OrnPrimitiveRootSchedule::Fits(uint32_t nodes)
{
    return OrnFactor(nodes).size() == 1;
}

uint32_t
OrnPrimitiveRootSchedule::DoBuild()
{
    const uint32_t nodes = GetNNodes();
    if (!Fits(nodes))
    {
        const auto nearest = [nodes](int step) {
            uint32_t count = nodes;
            while (!Fits(count))
            {
                count += step;
            }
            return count;
        };
        throw OrnError(
            "the node count of a primitive-root schedule must be a prime or a prime's power, not ",
            nodes,
            "; the nearest are ",
            nearest(-1),
            " and ",
            nearest(1),
            ", and the schedule 'shifts' takes any");
    }
    const auto field = std::make_shared<OrnRing>(nodes);
    m_field = OrnIsPrime(nodes) ? "" : " of " + field->Describe();
    m_root = m_givenRoot;
    while (!field->IsPrimitive(m_root % nodes))
    {
        ++m_root;
    }
    if (m_givenRoot != 0 && m_root != m_givenRoot)
    {
        throw OrnError(m_givenRoot,
                       " is not a primitive root",
                       m_field.empty() ? " modulo " + std::to_string(nodes) : m_field,
                       "; the next is ",
                       m_root % nodes);
    }
    return SetCycle({field, m_root % nodes});
}

std::string
OrnPrimitiveRootSchedule::Describe() const
{
    return "powers of the primitive root " + std::to_string(m_root) + m_field;
}

} // namespace ns3
