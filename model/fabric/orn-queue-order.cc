// SPDX-License-Identifier: GPL-2.0-only

#include "orn-queue-order.h"

#include "ns3/orn-type-names.h"

namespace ns3
{

NS_OBJECT_ENSURE_REGISTERED(OrnQueueOrder);

static const OrnAlias g_fifoAlias("fifo", OrnFifoOrder::GetTypeId());

TypeId
OrnQueueOrder::GetTypeId()
{
    static TypeId tid = TypeId("ns3::OrnQueueOrder").SetParent<Object>().SetGroupName("Orn");
    return tid;
}

TypeId
OrnFifoOrder::GetTypeId()
{
    static TypeId tid = TypeId("ns3::OrnFifoOrder")
                            .SetParent<OrnQueueOrder>()
                            .SetGroupName("Orn")
                            .AddConstructor<OrnFifoOrder>();
    return tid;
}

uint32_t
OrnFifoOrder::GetNLevels() const
{
    return 1;
}

void
OrnFifoOrder::Rank(const std::vector<OrnWaitingFlow>& /* flows */,
                   std::vector<OrnRank>& /* ranks */) const
{
}

} // namespace ns3
