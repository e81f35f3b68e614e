// SPDX-License-Identifier: GPL-2.0-only

#ifndef ORN_TEST_POLICIES_H
#define ORN_TEST_POLICIES_H

#include "orn-test-fabric.h"

#include "ns3/boolean.h"
#include "ns3/orn-flow-control.h"
#include "ns3/orn-queue-order.h"
#include "ns3/orn-type-names.h"

#include <map>

namespace ns3
{

/// A window for each pair. Every cell is answered, and a pair that is held too long gets a cell.
class OrnTestWindow : public OrnFlowControl
{
  public:
    static TypeId GetTypeId()
    {
        using Self = OrnTestWindow;
        static TypeId tid = TypeId("ns3::OrnTestWindow")
                                .SetParent<OrnFlowControl>()
                                .AddConstructor<Self>()
                                .AddAttribute("Window",
                                              "In cells.",
                                              UintegerValue(6),
                                              MakeUintegerAccessor(&Self::m_window),
                                              MakeUintegerChecker<uint32_t>())
                                .AddAttribute("Timeout",
                                              "In ticks; 0 for none.",
                                              UintegerValue(300),
                                              MakeUintegerAccessor(&Self::m_timeout),
                                              MakeUintegerChecker<uint32_t>())
                                .AddAttribute("Tokens",
                                              "Use hop-by-hop tokens too.",
                                              BooleanValue(false),
                                              MakeBooleanAccessor(&Self::m_tokens),
                                              MakeBooleanChecker());
        return tid;
    }

    Terms Start(const OrnControlPlane& /* plane */) override
    {
        return {m_window, m_window / 3, m_tokens};
    }

    void OnReceipts(OrnControlPlane& plane, const std::vector<OrnReceipt>& receipts) override
    {
        for (const OrnReceipt& receipt : receipts)
        {
            plane.Send({receipt.pair.dst, receipt.pair.src, ++m_received[receipt.pair.GetKey()]});
        }
    }

    void OnSignals(OrnControlPlane& plane, const std::vector<OrnSignal>& signals) override
    {
        for (const OrnSignal& signal : signals)
        {
            plane.SetLimit({signal.to, signal.from}, signal.value + m_window);
        }
    }

    void OnHeld(OrnControlPlane& plane, const std::vector<OrnNodePair>& pairs) override
    {
        for (size_t i = 0; m_timeout != 0 && i < pairs.size(); ++i)
        {
            plane.SetTimer(pairs[i], m_timeout, plane.GetSent(pairs[i]));
        }
    }

    void OnTimers(OrnControlPlane& plane, const std::vector<Timer>& timers) override
    {
        for (const Timer& timer : timers)
        {
            const uint64_t sent = plane.GetSent(timer.pair);
            if (plane.IsHeld(timer.pair) && sent == timer.tag)
            {
                plane.SetLimit(timer.pair, sent + 1);
            }
            else if (plane.IsHeld(timer.pair))
            {
                plane.SetTimer(timer.pair, m_timeout, sent);
            }
        }
    }

  private:
    uint32_t m_window{0};
    uint32_t m_timeout{0};
    bool m_tokens{false};
    std::map<uint64_t, uint32_t> m_received;
};

/// A flow goes down a level after each head of cells. One source's flows are at the last.
class OrnTestOrder : public OrnQueueOrder
{
  public:
    static TypeId GetTypeId()
    {
        using Self = OrnTestOrder;
        static TypeId tid = TypeId("ns3::OrnTestOrder")
                                .SetParent<OrnQueueOrder>()
                                .AddConstructor<Self>()
                                .AddAttribute("Levels",
                                              "Their number.",
                                              UintegerValue(2),
                                              MakeUintegerAccessor(&Self::m_levels),
                                              MakeUintegerChecker<uint32_t>())
                                .AddAttribute("Head",
                                              "In cells.",
                                              UintegerValue(7),
                                              MakeUintegerAccessor(&Self::m_head),
                                              MakeUintegerChecker<uint32_t>())
                                .AddAttribute("LastSource",
                                              "That source.",
                                              UintegerValue(9),
                                              MakeUintegerAccessor(&Self::m_lastSource),
                                              MakeUintegerChecker<uint32_t>());
        return tid;
    }

    uint32_t GetNLevels() const override
    {
        return m_levels;
    }

    void Rank(const std::vector<OrnWaitingFlow>& flows, std::vector<OrnRank>& ranks) const override
    {
        for (size_t i = 0; i < flows.size(); ++i)
        {
            const uint64_t head = uint64_t{m_head} * flows[i].payload;
            const uint64_t heads =
                flows[i].src == m_lastSource ? m_levels : flows[i].bytesSent / head;
            const uint32_t level = std::min<uint64_t>(heads, m_levels - 1);
            ranks[i] = {level, level, head - flows[i].bytesSent % head};
        }
    }

  private:
    uint32_t m_levels{0};
    uint32_t m_head{0};
    uint32_t m_lastSource{0};
};

inline const OrnAlias g_testWindowAlias("test-window", OrnTestWindow::GetTypeId());
inline const OrnAlias g_testOrderAlias("test-order", OrnTestOrder::GetTypeId());

/// Give a random scenario's fabric a flow control, an order of service or both, if it takes any.
inline void
OrnChoosePolicies(OrnTestFabric& fabric, uint32_t seed)
{
    const std::vector<std::string> controls{"none",
                                            "hop-by-hop",
                                            "test-window",
                                            "test-window[Tokens=true]",
                                            "end-to-end[Window=12|FreeSize=100]"};
    const std::vector<std::string> orders{"fifo",
                                          "test-order[Levels=1]",
                                          "test-order[Levels=4]",
                                          "short-first[ShortSize=500]"};
    if (!fabric.channel->GetRouting()->GetTraits().rotorLb)
    {
        fabric.channel->SetAttribute("FlowControl", StringValue(controls[seed % controls.size()]));
        fabric.channel->SetAttribute("Queue",
                                     StringValue(orders[seed / controls.size() % orders.size()]));
    }
}

} // namespace ns3

#endif // ORN_TEST_POLICIES_H
