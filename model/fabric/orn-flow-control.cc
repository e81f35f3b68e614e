// SPDX-License-Identifier: GPL-2.0-only

#include "orn-flow-control.h"

#include "ns3/orn-type-names.h"

namespace ns3
{

NS_OBJECT_ENSURE_REGISTERED(OrnFlowControl);

TypeId
OrnFlowControl::GetTypeId()
{
    static TypeId tid = TypeId("ns3::OrnFlowControl").SetParent<Object>().SetGroupName("Orn");
    return tid;
}

void
OrnFlowControl::OnReceipts(OrnControlPlane& /* plane */,
                           const std::vector<OrnReceipt>& /* receipts */)
{
}

void
OrnFlowControl::OnSignals(OrnControlPlane& /* plane */, const std::vector<OrnSignal>& /* signals */)
{
}

void
OrnFlowControl::OnHeld(OrnControlPlane& /* plane */, const std::vector<OrnNodePair>& /* pairs */)
{
}

void
OrnFlowControl::OnTimers(OrnControlPlane& /* plane */, const std::vector<Timer>& /* timers */)
{
}

namespace
{

/// Sources send as fast as their links allow.
class OrnNoFlowControl : public OrnFlowControl
{
  public:
    static TypeId GetTypeId()
    {
        static TypeId tid = TypeId("ns3::OrnNoFlowControl")
                                .SetParent<OrnFlowControl>()
                                .SetGroupName("Orn")
                                .AddConstructor<OrnNoFlowControl>();
        return tid;
    }

    Terms Start(const OrnControlPlane& /* plane */) override
    {
        return {};
    }
};

/// Tokens alone.
class OrnHopByHopFlowControl : public OrnFlowControl
{
  public:
    static TypeId GetTypeId()
    {
        static TypeId tid = TypeId("ns3::OrnHopByHopFlowControl")
                                .SetParent<OrnFlowControl>()
                                .SetGroupName("Orn")
                                .AddConstructor<OrnHopByHopFlowControl>();
        return tid;
    }

    Terms Start(const OrnControlPlane& /* plane */) override
    {
        Terms terms;
        terms.tokens = true;
        return terms;
    }
};

/// Shoal's feedback alone.
class OrnShoalFlowControl : public OrnFlowControl
{
  public:
    static TypeId GetTypeId()
    {
        static TypeId tid = TypeId("ns3::OrnShoalFlowControl")
                                .SetParent<OrnFlowControl>()
                                .SetGroupName("Orn")
                                .AddConstructor<OrnShoalFlowControl>();
        return tid;
    }

    Terms Start(const OrnControlPlane& /* plane */) override
    {
        Terms terms;
        terms.feedback = true;
        return terms;
    }
};

const OrnAlias g_shoalAlias("shoal", OrnShoalFlowControl::GetTypeId());
const OrnAlias g_noFlowControlAlias("none", OrnNoFlowControl::GetTypeId());
const OrnAlias g_hopByHopAlias("hop-by-hop", OrnHopByHopFlowControl::GetTypeId());

} // namespace

} // namespace ns3
