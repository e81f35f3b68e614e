// SPDX-License-Identifier: GPL-2.0-only

// A schedule and a routing that use OrnCell, OrnArrival and OrnRouting::Style as release 1.0.0
// allowed, and listeners to the channel's traces. It prints what they saw.

#include "ns3/orn-ebs-schedule.h"
#include "ns3/orn-flow-helper.h"
#include "ns3/orn-helper.h"
#include "ns3/simulator.h"
#include "ns3/string.h"

#include <iostream>
#include <map>

using namespace ns3;

namespace
{

/// Sums, which do not depend on how the engine batches its calls.
std::map<std::string, uint64_t> g_seen;

class BatchSchedule : public OrnEbsSchedule
{
  public:
    static TypeId GetTypeId()
    {
        static TypeId tid = TypeId("ns3::BatchSchedule")
                                .SetParent<OrnEbsSchedule>()
                                .AddConstructor<BatchSchedule>();
        return tid;
    }

    void Cross(OrnMatching matching, OrnCell* cells, size_t count) const override
    {
        for (size_t i = 0; i < count; ++i)
        {
            cells[i].at = GetPeer(OrnNodeId(cells[i].at), matching);
        }
        g_seen["crossed"] += count;
    }
};

/// The second hop takes the shorter of two random queues, and the later ones are direct.
class TwoChoiceRouting : public OrnRouting
{
  public:
    static TypeId GetTypeId()
    {
        static TypeId tid = TypeId("ns3::TwoChoiceRouting")
                                .SetParent<OrnRouting>()
                                .AddConstructor<TwoChoiceRouting>();
        return tid;
    }

    Style GetStyle() const override
    {
        return Style::SPRAYED;
    }

    bool IsOblivious() const override
    {
        return false;
    }

    uint32_t CountPaths(OrnNodeId /* src */,
                        OrnNodeId /* dst */,
                        OrnSlot /* start */) const override
    {
        return 1;
    }

    OrnPath GetPath(OrnNodeId src,
                    OrnNodeId dst,
                    OrnSlot start,
                    uint32_t /* choice */) const override
    {
        OrnPath path;
        GetSchedule().AppendSemiPath(src, dst, GetSchedule().GetStep(start), path);
        return path;
    }

    void Forward(const OrnArrival& arrival,
                 const OrnCell* cells,
                 size_t count,
                 OrnMatching* next) const override
    {
        GetSchedule().GetDirectHops(arrival.link, cells, count, next);
        const OrnPhase phase = GetSchedule().GetNextPhase(arrival.link);
        for (size_t i = 0; i < count; ++i)
        {
            const OrnCell& cell = cells[i];
            const OrnNodeId at(cell.at);
            if (cell.hops == 1)
            {
                const uint64_t random = arrival.GetRandom(at);
                const OrnMatching a(phase.first + OrnBelow(random, phase.length));
                const OrnMatching b(phase.first + OrnBelow(OrnMix(random), phase.length));
                next[i] = arrival.GetQueueLength(at, a) <= arrival.GetQueueLength(at, b) ? a : b;
            }
            g_seen["src"] += cell.src;
            g_seen["dst"] += cell.dst;
            g_seen["born"] += cell.born;
            g_seen["slot"] += arrival.slot;
            g_seen["lengths"] += arrival.lengths[next[i] * arrival.nodes + at - arrival.firstNode];
        }
    }
};

NS_OBJECT_ENSURE_REGISTERED(BatchSchedule);
NS_OBJECT_ENSURE_REGISTERED(TwoChoiceRouting);

void
SeeCell(const char* source, const OrnCellEvent& event)
{
    g_seen[source] += event.slot + event.injected + event.from + event.to + event.dst + event.hops;
}

void
SeeTransfer(const OrnTransfer& transfer)
{
    g_seen["TransferEnd"] += transfer.bytesDelivered;
}

void
SeeTick(OrnSlot slot)
{
    g_seen["Tick"] += slot;
}

void
Simulate(const std::string& control)
{
    const NodeContainer nodes(16);
    OrnHelper orn;
    orn.SetSchedule("ns3::BatchSchedule");
    orn.SetRouting("ns3::TwoChoiceRouting");
    orn.SetChannelAttribute("FlowControl", StringValue(control));
    const NetDeviceContainer devices = orn.Install(nodes);
    OrnHelper::AssignStreams(devices, 1);
    const Ptr<OrnCircuitChannel> channel = OrnHelper::GetChannel(devices);
    channel->FailLink(OrnNodeId(0), OrnNodeId(1), MicroSeconds(1));
    for (const char* source : {"CellTx", "CellRx", "CellDrop"})
    {
        channel->TraceConnectWithoutContext(source, MakeBoundCallback(&SeeCell, source));
    }
    channel->TraceConnectWithoutContext("TransferEnd", MakeCallback(&SeeTransfer));
    channel->TraceConnectWithoutContext("Tick", MakeCallback(&SeeTick));

    OrnWorkload workload;
    for (uint32_t src = 0; src < nodes.GetN(); ++src)
    {
        workload.flows.push_back({src, src, (src + 5) % nodes.GetN(), 10'000});
    }
    OrnFlowHelper flows(workload);
    flows.SetTransport(OrnTransport::CELL);
    flows.Install(nodes);
    Simulator::Run();

    g_seen["delivered"] = channel->GetStats().cellsDelivered;
    for (const auto& [name, sum] : g_seen)
    {
        std::cout << control << ' ' << name << ' ' << sum << '\n';
    }
    g_seen.clear();
    Simulator::Destroy();
}

} // namespace

int
main()
{
    Simulate("none");
    Simulate("hop-by-hop");
    return 0;
}
