// SPDX-License-Identifier: GPL-2.0-only

// Six long flows into one node of a 16-node fabric with finite buffers and ECN: Cubic, DCTCP and
// BBR together, and each of them against UDP that does not slow down.

#include "experiment.h"

#include <map>

using namespace ns3;

namespace
{

/// @param classes for each pair of senders, a TCP variant or "udp"
void
Share(const std::string& scenario, const std::vector<std::string>& classes, Time duration)
{
    const NodeContainer nodes(16);
    OrnHelper orn;
    orn.SetChannelAttribute("CellSize", UintegerValue(256));
    orn.SetChannelAttribute("Delay", StringValue("500ns"));
    orn.SetChannelAttribute("QueueBuffer", UintegerValue(256));
    orn.SetChannelAttribute("EcnThreshold", UintegerValue(48));
    OrnHelper::SetTcpDefaults(1 << 19, MilliSeconds(1));
    const double capacityGbps = experiment::GetPayloadGbps(experiment::AddFabric(orn, nodes));

    // None of these is a neighbour of node 0, so all are placed alike.
    const std::vector<uint32_t> senders{5, 10, 15, 6, 11, 13};
    OrnWorkload workload;
    for (uint32_t i = 0; i < senders.size(); ++i)
    {
        OrnFlow flow{i, senders[i], 0, experiment::ENDLESS, 0, OrnTransport::UDP};
        if (classes[i / 2] != "udp")
        {
            flow.transport = OrnTransport::TCP;
            flow.tcp = workload.tcpVariants.size();
            workload.tcpVariants.push_back(classes[i / 2]);
        }
        workload.flows.push_back(flow);
    }
    OrnFlowHelper flows(workload);
    flows.SetUdpRate(DataRate("25Gbps"));
    const std::vector<OrnFlowResult> results = experiment::Run(flows, nodes, duration);

    std::map<std::string, std::vector<OrnFlowResult>> byClass;
    for (size_t i = 0; i < results.size(); ++i)
    {
        byClass[classes[i / 2]].push_back(results[i]);
    }
    const double gigabits = experiment::Totals(results).gigabits;
    experiment::Claim(gigabits <= capacityGbps * duration.GetSeconds(),
                      scenario,
                      "the receiver takes at most one cell in a slot");
    for (const auto& [name, own] : byClass)
    {
        const experiment::Totals totals(own);
        std::cout << scenario << ',' << name << ',' << own.size() << ','
                  << totals.gigabits / duration.GetSeconds() << ',' << totals.meanRttUs << ','
                  << totals.retransmissions << ',' << totals.timeouts << '\n';
        // A fair share is in proportion to the flows.
        const double fair =
            gigabits * static_cast<double>(own.size()) / static_cast<double>(results.size());
        const std::string row = scenario + ", " + name;
        experiment::Claim(totals.gigabits > 0, row, "it gets something through");
        experiment::Claim(name != "udp" || totals.gigabits > fair,
                          row,
                          "UDP, which does not slow down, takes more than its share");
    }
}

} // namespace

int
main(int argc, char** argv)
{
    const bool quick = experiment::Begin(argc, argv, "Cubic, DCTCP, BBR and UDP share a fabric.");
    const Time duration = MicroSeconds(quick ? 1'000 : 10'000);
    std::cout << "scenario,class,flows,goodput_gbps,rtt_us,retransmissions,timeouts\n";
    Share("all three", {"cubic", "dctcp", "bbr"}, duration);
    for (const std::string variant : {"cubic", "dctcp", "bbr"})
    {
        Share(variant + " and udp", {variant, variant, "udp"}, duration);
    }
    return experiment::g_status;
}
