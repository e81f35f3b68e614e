// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/orn-primitive-root-schedule.h"

#include "orn-number-theory.h"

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
            .SetParent<OrnSchedule>()
            .SetGroupName("Orn")
            .AddConstructor<OrnPrimitiveRootSchedule>()
            .AddAttribute("Root",
                          "x: a primitive root modulo the node count. 0 takes the least.",
                          UintegerValue(0),
                          MakeUintegerAccessor(&OrnPrimitiveRootSchedule::m_givenRoot),
                          MakeUintegerChecker<uint32_t>());
    return tid;
}

bool
OrnPrimitiveRootSchedule::ListPowers(uint32_t root)
{
    const uint32_t nodes = GetNNodes();
    m_powers.clear();
    uint64_t power = 1;
    do
    {
        m_powers.push_back(power);
        power = power * root % nodes;
    } while (power > 1);
    return power == 1 && m_powers.size() == nodes - 1;
}

uint32_t
OrnPrimitiveRootSchedule::DoBuild()
{
    OrnRequirePrime(GetNNodes(), "the node count of a primitive-root schedule");
    m_root = std::max(m_givenRoot, 1U);
    while (!ListPowers(m_root))
    {
        ++m_root;
    }
    if (m_givenRoot != 0 && m_root != m_givenRoot)
    {
        throw OrnError(m_givenRoot,
                       " is not a primitive root modulo ",
                       GetNNodes(),
                       "; the next is ",
                       m_root % GetNNodes());
    }
    return m_powers.size();
}

std::string
OrnPrimitiveRootSchedule::Describe() const
{
    return "powers of the primitive root " + std::to_string(m_root);
}

OrnNodeId
OrnPrimitiveRootSchedule::GetPeer(OrnNodeId node, OrnMatching matching) const
{
    const uint32_t sum = node + m_powers[matching];
    return OrnNodeId(std::min(sum, sum - GetNNodes()));
}

bool
OrnPrimitiveRootSchedule::IsTranslationInvariant() const
{
    return true;
}

} // namespace ns3
