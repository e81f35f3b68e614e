// SPDX-License-Identifier: GPL-2.0-only

#include "orn-short-first.h"

#include "ns3/orn-type-names.h"
#include "ns3/uinteger.h"

namespace ns3
{

static const OrnAlias g_shortFirstAlias("short-first", OrnShortFirstOrder::GetTypeId());

TypeId
OrnShortFirstOrder::GetTypeId()
{
    using Self = OrnShortFirstOrder;
    static TypeId tid = TypeId("ns3::OrnShortFirstOrder")
                            .SetParent<OrnQueueOrder>()
                            .SetGroupName("Orn")
                            .AddConstructor<Self>()
                            .AddAttribute("ShortSize",
                                          "Transfers of at most so many bytes, and so many bytes "
                                          "of any flow of packets, go first in every queue.",
                                          UintegerValue(ORN_SHORT_FLOW_BYTES),
                                          MakeUintegerAccessor(&Self::m_shortSize),
                                          MakeUintegerChecker<uint32_t>(1))
                            .AddAttribute("Patience",
                                          "At its source, a long flow gives way for so many cell "
                                          "times for each doubling of its length beyond ShortSize.",
                                          UintegerValue(4096),
                                          MakeUintegerAccessor(&Self::m_patience),
                                          MakeUintegerChecker<uint32_t>(1));
    return tid;
}

uint32_t
OrnShortFirstOrder::GetNLevels() const
{
    return 2;
}

void
OrnShortFirstOrder::Rank(const std::vector<OrnWaitingFlow>& flows,
                         std::vector<OrnRank>& ranks) const
{
    // A long flow whose deadline has come holds a short one up for no more than this.
    constexpr uint64_t TURN_CELLS = 64;
    for (size_t i = 0; i < flows.size(); ++i)
    {
        const OrnWaitingFlow& flow = flows[i];
        const bool known = flow.bytes != 0;
        const uint64_t length = known ? flow.bytes - flow.bytesSent : flow.bytesSent;
        // Sizes come in whole cells.
        if (known ? flow.bytes < uint64_t{m_shortSize} + flow.payload : length < m_shortSize)
        {
            ranks[i] = {flow.tick + std::min<uint64_t>(length / flow.payload, m_patience - 1),
                        0,
                        UINT64_MAX};
            continue;
        }
        const uint64_t doublings = 64 - __builtin_clzll(length / m_shortSize | 1);
        ranks[i] = {flow.tick + doublings * m_patience, 1, TURN_CELLS * flow.payload};
    }
}

} // namespace ns3
