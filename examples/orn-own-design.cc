// SPDX-License-Identifier: GPL-2.0-only

// A schedule and a routing written outside the module, then certified and simulated.

#include "ns3/command-line.h"
#include "ns3/orn-certificate.h"
#include "ns3/orn-flow-helper.h"
#include "ns3/orn-helper.h"
#include "ns3/simulator.h"

#include <iostream>

using namespace ns3;

namespace
{

/// In matching k every node sends to the node 2^k further on.
class DoublingSchedule : public OrnSchedule
{
  public:
    static TypeId GetTypeId()
    {
        static TypeId tid = TypeId("ns3::DoublingSchedule")
                                .SetParent<OrnSchedule>()
                                .AddConstructor<DoublingSchedule>();
        return tid;
    }

    OrnNodeId GetPeer(OrnNodeId node, OrnMatching matching) const override
    {
        return OrnNodeId((node + (1U << matching)) % GetNNodes());
    }

  private:
    uint32_t DoBuild() override
    {
        uint32_t matchings = 1;
        while ((1U << matchings) < GetNNodes())
        {
            ++matchings;
        }
        return matchings;
    }
};

/// Valiant's detour, but by even nodes only.
class EvenRelayRouting : public OrnRouting
{
  public:
    static TypeId GetTypeId()
    {
        static TypeId tid = TypeId("ns3::EvenRelayRouting")
                                .SetParent<OrnRouting>()
                                .AddConstructor<EvenRelayRouting>();
        return tid;
    }

    uint32_t CountPaths(OrnNodeId /* src */,
                        OrnNodeId /* dst */,
                        OrnSlot /* start */) const override
    {
        return GetSchedule().GetNNodes() / 2;
    }

    OrnPath GetPath(OrnNodeId src, OrnNodeId dst, OrnSlot start, uint32_t choice) const override
    {
        const OrnSchedule& schedule = GetSchedule();
        const OrnNodeId relay(uint64_t{2} * choice);
        const OrnStep first = schedule.GetStep(start);
        OrnPath path;
        schedule.AppendSemiPath(src, relay, first, path);
        schedule.AppendSemiPath(relay, dst, schedule.GetSemiPathEnd(first), path);
        return path;
    }
};

NS_OBJECT_ENSURE_REGISTERED(DoublingSchedule);
NS_OBJECT_ENSURE_REGISTERED(EvenRelayRouting);

} // namespace

int
main(int argc, char** argv)
{
    bool quick = false;
    CommandLine line(__FILE__);
    line.AddValue("quick", "send a tenth as much", quick);
    line.Parse(argc, argv);

    NodeContainer nodes(16);
    OrnHelper orn;
    orn.SetSchedule("ns3::DoublingSchedule");
    orn.SetRouting("ns3::EvenRelayRouting");
    const Ptr<OrnCircuitChannel> channel = OrnHelper::GetChannel(orn.Install(nodes));

    const OrnCertificate certificate = OrnCertify(*channel->GetRouting());
    std::cout << "guaranteed: throughput " << certificate.throughput << ", latency "
              << certificate.maxLatency << " slots\n";

    OrnWorkload workload;
    for (uint32_t src = 0; src < nodes.GetN(); ++src)
    {
        workload.flows.push_back(
            {src, src, certificate.permutation[src], quick ? 100'000U : 1'000'000U});
    }
    OrnFlowHelper flows(workload);
    flows.SetTransport(OrnTransport::CELL);
    flows.Install(nodes);
    Simulator::Run();

    const OrnStats stats = channel->GetStats();
    std::cout << "its worst permutation: " << stats.cellsDelivered << " cells in "
              << stats.busySlots << " slots\n";
    Simulator::Destroy();
    // Saturated sources lose a few percent to their windows, and to filling and draining the
    // queues.
    const double carried = 1.0 * stats.cellsDelivered / nodes.GetN() / stats.busySlots;
    const bool kept = carried >= 0.9 * certificate.throughput.convert_to<double>();
    return stats.cellsDelivered == stats.cellsInjected && kept ? 0 : 1;
}
