// SPDX-License-Identifier: GPL-2.0-only

#ifndef ORN_TEST_FABRIC_H
#define ORN_TEST_FABRIC_H

#include "ns3/double.h"
#include "ns3/orn-helper.h"
#include "ns3/orn-net-device.h"
#include "ns3/simulator.h"
#include "ns3/string.h"
#include "ns3/uinteger.h"

#include <random>

namespace ns3
{

/// A fabric with no IP stack that records all that its cells do.
class OrnTestFabric
{
  public:
    OrnTestFabric(const OrnHelper& helper, uint32_t nodes)
        : OrnTestFabric(helper, NodeContainer(nodes), 0)
    {
    }

    /// One rank's part of a fabric, which starts the transfers of its own nodes only.
    OrnTestFabric(const OrnHelper& helper, const NodeContainer& nodes, uint32_t rank)
        : devices(helper.Install(nodes)),
          channel(OrnHelper::GetChannel(devices)),
          rank(rank)
    {
        channel->AssignStreams(0);
        channel->TraceConnectWithoutContext("CellTx",
                                            MakeBoundCallback(&Keep<OrnCellEvent>, &sent));
        channel->TraceConnectWithoutContext("CellRx",
                                            MakeBoundCallback(&Keep<OrnCellEvent>, &delivered));
        channel->TraceConnectWithoutContext("CellDrop",
                                            MakeBoundCallback(&Keep<OrnCellEvent>, &dropped));
        channel->TraceConnectWithoutContext("TransferEnd",
                                            MakeCallback(&OrnTestFabric::OnEnd, this));
    }

    /// Start a transfer of full cells at a time.
    void Send(Time at, uint32_t src, uint32_t dst, uint64_t cells, bool urgent = false)
    {
        offered += cells;
        if (devices.Get(src)->GetNode()->GetSystemId() != rank)
        {
            ++transfers;
            return;
        }
        Simulator::Schedule(at - Simulator::Now(),
                            &OrnNetDevice::SendTransfer,
                            DynamicCast<OrnNetDevice>(devices.Get(src)),
                            OrnNodeId(dst),
                            cells * channel->GetPayloadSize(),
                            transfers++,
                            urgent);
    }

    const OrnSchedule& GetSchedule() const
    {
        return channel->GetRouting()->GetSchedule();
    }

    NetDeviceContainer devices;
    Ptr<OrnCircuitChannel> channel;
    uint32_t rank;
    std::vector<OrnCellEvent> sent;
    std::vector<OrnCellEvent> delivered;
    std::vector<OrnCellEvent> dropped;
    std::vector<std::pair<Time, OrnTransfer>> ended;
    uint64_t offered{0};
    uint64_t transfers{0};

  private:
    template <typename Event>
    static void Keep(std::vector<Event>* events, const Event& event)
    {
        events->push_back(event);
    }

    void OnEnd(const OrnTransfer& transfer)
    {
        ended.emplace_back(Simulator::Now(), transfer);
    }
};

/// A seeded mix of size, schedule, routing, timing, delays, buffers, failures and traffic.
class OrnRandomScenario
{
  public:
    explicit OrnRandomScenario(uint32_t seed)
        : m_random(seed)
    {
        ChooseDesign();
        ChooseChannel();
    }

    /// Set the nodes' delays, plan the failures and start the traffic.
    void Load(OrnTestFabric& fabric)
    {
        const bool fibres = Below(3) == 0;
        for (uint32_t node = 0; fibres && node < nodes; ++node)
        {
            fabric.devices.Get(node)->SetAttribute("Delay", TimeValue(NanoSeconds(Below(40))));
        }
        for (uint32_t count = Below(2) * Below(5); count > 0; --count)
        {
            const OrnNodeId a(Below(nodes));
            const Time from = NanoSeconds(Below(2) * Below(2000));
            const bool link = Below(2) == 0;
            const bool returns = Below(2) == 0;
            const Time until = returns ? from + NanoSeconds(1 + Below(3000)) : Time::Max();
            link ? fabric.channel->FailLink(a, OrnNodeId(Other(a)), from, until)
                 : fabric.channel->FailNode(a, from, until);
            lossless = false;
            allSourcesLive &= link || returns;
        }
        const bool incast = Below(3) == 0;
        for (uint32_t count = 2 * nodes; count > 0; --count)
        {
            const uint32_t dst = incast ? 0 : Below(nodes);
            const uint32_t src = Other(dst);
            const Time at = NanoSeconds(Below(2000));
            const uint64_t cells = 1 + Below(60);
            fabric.Send(at, src, dst, cells, Below(2) == 0);
        }
    }

    OrnHelper helper;
    uint32_t nodes{0};
    uint32_t nodeBuffer{0};
    uint32_t queueBuffer{0};
    bool interleaved{false};
    bool lossless{true};
    bool allSourcesLive{true};

  private:
    uint32_t Below(uint32_t bound)
    {
        return m_random() % bound;
    }

    uint32_t Other(uint32_t node)
    {
        return (node + 1 + Below(nodes - 1)) % nodes;
    }

    void ChooseDesign()
    {
        const uint32_t family = Below(8);
        const UintegerValue uplinks(1 + Below(2));
        const std::vector<std::string> routings{"Vlb", "Direct", "Spray", "ShortestQueue"};
        m_routing = routings[Below(4)];
        nodes = std::vector<uint32_t>{25, 27, 30, 36, 49}[Below(5)];
        if (family < 4)
        {
            helper.SetSchedule("ns3::OrnEbsSchedule",
                               "Order",
                               UintegerValue(1 + Below(nodes == 27 ? 3 : 2)),
                               "Uplinks",
                               uplinks);
            interleaved = family == 0;
        }
        else if (family == 4)
        {
            helper.SetSchedule("ns3::OrnVbsSchedule",
                               "Order",
                               UintegerValue(1),
                               "Uplinks",
                               uplinks);
        }
        else if (family == 5)
        {
            nodes = 23;
            helper.SetSchedule("ns3::OrnPrimitiveRootSchedule",
                               "Uplinks",
                               UintegerValue(1 + Below(3)));
        }
        else if (family == 6)
        {
            helper.SetSchedule("ns3::OrnEbsSchedule",
                               "Order",
                               UintegerValue(1),
                               "Uplinks",
                               uplinks);
            m_routing = "RotorLb";
        }
        else
        {
            helper.SetSchedule("ns3::OrnOperaSchedule", "Uplinks", UintegerValue(5));
            m_routing = "Opera";
        }
        if (interleaved)
        {
            helper.SetUrgentSchedule("ns3::OrnEbsSchedule",
                                     "Order",
                                     UintegerValue(2),
                                     "Uplinks",
                                     uplinks);
            helper.SetChannelAttribute("OrdinarySlots", UintegerValue(1 + Below(3)));
            helper.SetChannelAttribute("UrgentSlots", UintegerValue(1 + Below(3)));
        }
        helper.SetRouting("ns3::Orn" + m_routing + "Routing");
    }

    void ChooseChannel()
    {
        const bool rotor = m_routing == "RotorLb" || m_routing == "Opera";
        const bool sourceRouted = m_routing == "Vlb" || m_routing == "Direct";
        helper.SetChannelAttribute("Timing",
                                   StringValue(sourceRouted && Below(2) == 0 ? "strict" : "eager"));
        helper.SetChannelAttribute("FlowControl",
                                   StringValue(!rotor && Below(2) == 0 ? "hop-by-hop" : "none"));
        helper.SetChannelAttribute("TokenBudget", UintegerValue(1 + Below(2) * Below(9)));
        helper.SetChannelAttribute("SlotTime", StringValue(rotor || Below(4) == 0 ? "30ns" : "0s"));
        helper.SetChannelAttribute("Delay", TimeValue(NanoSeconds(Below(2) * Below(100))));
        helper.SetChannelAttribute("DetectionDelay", TimeValue(NanoSeconds(Below(500))));
        helper.SetChannelAttribute("SourceLoad", DoubleValue(Below(4) == 0 ? 0.2 : 0));
        helper.SetChannelAttribute("EcnThreshold", UintegerValue(Below(3)));
        nodeBuffer = Below(5) == 0 ? 1 + Below(20) : 0;
        queueBuffer = Below(5) == 0 ? 1 + Below(3) : 0;
        helper.SetChannelAttribute("NodeBuffer", UintegerValue(nodeBuffer));
        helper.SetChannelAttribute("QueueBuffer", UintegerValue(queueBuffer));
        lossless = nodeBuffer == 0 && queueBuffer == 0;
    }

    std::mt19937 m_random;
    std::string m_routing;
};

} // namespace ns3

#endif // ORN_TEST_FABRIC_H
