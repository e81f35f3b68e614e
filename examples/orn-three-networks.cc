// SPDX-License-Identifier: GPL-2.0-only

// One workload over TCP on EBS, on VBS and on an ideal packet switch, all with 49 nodes and links
// of 100 Gb/s: Poisson arrivals at 10% of the link rate, with log-uniform sizes of 1 kB to 1 MB.

#include "experiment.h"

#include "ns3/orn-packet-switch.h"
#include "ns3/random-variable-stream.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <map>

using namespace ns3;

namespace
{

constexpr uint32_t NODES = 49;

OrnWorkload
DrawFlows(uint32_t count)
{
    const auto random = CreateObject<UniformRandomVariable>();
    random->SetStream(0);
    const double meanBytes = (1e6 - 1e3) / std::log(1e3);
    const double meanGapPs = 1e12 * meanBytes / (0.1 * 12.5e9 * NODES);
    OrnWorkload workload;
    int64_t startPs = 0;
    for (uint32_t id = 0; id < count; ++id)
    {
        const uint32_t src = random->GetInteger(0, NODES - 1);
        const uint32_t dst = (src + random->GetInteger(1, NODES - 1)) % NODES;
        const auto bytes = static_cast<uint64_t>(std::pow(10, random->GetValue(3, 6)));
        startPs += std::llround(-meanGapPs * std::log(1 - random->GetValue(0, 1)));
        workload.flows.push_back({id, src, dst, bytes, startPs});
    }
    return workload;
}

void
AddNetwork(const std::string& name, const NodeContainer& nodes)
{
    if (name == "switch")
    {
        const auto ideal = CreateObject<OrnPacketSwitch>();
        ideal->SetAttribute("DataRate", StringValue("100Gbps"));
        ideal->SetAttribute("Delay", StringValue("250ns"));
        experiment::AddInternet(nodes, ideal->Install(nodes));
        return;
    }
    OrnHelper orn;
    orn.SetChannelAttribute("Delay", StringValue("500ns"));
    if (name == "vbs")
    {
        orn.SetSchedule("ns3::OrnVbsSchedule",
                        "Order",
                        UintegerValue(1),
                        "Lookahead",
                        UintegerValue(4));
    }
    experiment::AddFabric(orn, nodes);
}

} // namespace

int
main(int argc, char** argv)
{
    const bool quick = experiment::Begin(argc, argv, "EBS, VBS and an ideal packet switch.");
    const OrnWorkload workload = DrawFlows(quick ? 20 : 1500);
    OrnHelper::SetTcpDefaults(1 << 18);
    std::cout << "network,size,flows,fct_p50_us,fct_p99_us,retransmissions\n";
    std::map<int, std::map<std::string, int64_t>> medians;
    for (const char* name : {"ebs", "vbs", "switch"})
    {
        const NodeContainer nodes(NODES);
        AddNetwork(name, nodes);
        OrnFlowHelper flows(workload);
        const std::vector<OrnFlowResult> results = experiment::Run(flows, nodes);

        std::map<int, std::vector<OrnFlowResult>> byDecade;
        for (size_t i = 0; i < results.size(); ++i)
        {
            // SYN, its answer and the data each cross in 500 ns or more, and a byte takes 80 ps.
            const auto leastPs = static_cast<int64_t>(1'500'000 + 80 * workload.flows[i].bytes);
            experiment::Claim(results[i].fctPs >= leastPs && results[i].retransmissions == 0,
                              name + (", flow " + std::to_string(i)),
                              "it ends, no sooner than the links allow, and sends nothing twice");
            byDecade[static_cast<int>(std::log10(workload.flows[i].bytes))].push_back(results[i]);
        }
        for (auto& [decade, own] : byDecade)
        {
            std::sort(own.begin(), own.end(), [](const auto& a, const auto& b) {
                return a.fctPs < b.fctPs;
            });
            const int64_t medianPs = own[own.size() / 2].fctPs;
            medians[decade][name] = medianPs;
            const int64_t tailPs = own[own.size() * 99 / 100].fctPs;
            std::cout << name << ','
                      << std::array{"1-10 kB", "10-100 kB", "100 kB-1 MB"}.at(decade - 3) << ','
                      << own.size() << ',' << static_cast<double>(medianPs) / 1e6 << ','
                      << static_cast<double>(tailPs) / 1e6 << ','
                      << experiment::Totals(own).retransmissions << '\n';
        }
    }
    for (auto& [decade, median] : medians)
    {
        experiment::Claim(median["switch"] < std::min(median["ebs"], median["vbs"]),
                          "sizes from 1e" + std::to_string(decade),
                          "the switch, with one hop, is the quickest");
    }
    return experiment::g_status;
}
