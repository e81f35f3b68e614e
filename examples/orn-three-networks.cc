// SPDX-License-Identifier: GPL-2.0-only

// One workload over TCP on EBS and VBS, with and without end-to-end control and short-first
// service, and on an ideal packet switch. All have 49 nodes and links of 100 Gb/s.

#include "experiment.h"

#include "ns3/orn-network-helper.h"
#include "ns3/orn-traffic-generator.h"

#include <algorithm>
#include <array>
#include <map>

using namespace ns3;

namespace
{

constexpr uint32_t NODES = 49;
/// A class of sizes ends at each of these.
constexpr std::array<uint64_t, 5> SIZES{1'000, 10'000, 100'000, 1'000'000, 2'000'000};

OrnWorkload
DrawFlows(int64_t durationPs)
{
    OrnTrafficGenerator generator(NODES);
    generator.AssignStreams(0);
    // A slot of 5.632 ns carries 52 bytes of payload.
    return generator.Poisson(OrnSizeDistribution::HeavyTailed(), 0.16 * 52 / 5.632e-9, durationPs);
}

void
AddNetwork(const std::string& name, const NodeContainer& nodes)
{
    OrnNetworkHelper network;
    if (name == "switch")
    {
        network.SetSwitchAttribute("DataRate", StringValue("100Gbps"));
        network.SetSwitchAttribute("Delay", StringValue("0s"));
        network.InstallPacketSwitch(nodes);
        return;
    }
    OrnHelper orn;
    orn.SetPreset(name == "VBS" ? "vbs" : "ebs");
    if (name == "plain EBS")
    {
        orn.SetChannelAttribute("FlowControl", StringValue("none"));
        orn.SetChannelAttribute("Queue", StringValue("fifo"));
    }
    const NetDeviceContainer devices = orn.Install(nodes);
    OrnHelper::AssignStreams(devices, 100);
    network.Install(devices);
}

} // namespace

int
main(int argc, char** argv)
{
    const bool quick = experiment::Begin(argc, argv, "EBS, VBS and an ideal packet switch.");
    const OrnWorkload workload = DrawFlows(quick ? 150'000'000 : 5'000'000'000);
    std::cout << "network,up_to_bytes,flows,fct_p50_us,fct_p99_us\n";
    std::map<std::string, double> shortTail;
    for (const std::string name : {"EBS", "VBS", "plain EBS", "switch"})
    {
        const NodeContainer nodes(NODES);
        AddNetwork(name, nodes);
        OrnFlowHelper flows(workload);
        const std::vector<OrnFlowResult> results = experiment::Run(flows, nodes);

        std::map<uint64_t, std::vector<double>> timesUs;
        for (size_t i = 0; i < results.size(); ++i)
        {
            const uint64_t bytes = workload.flows[i].bytes;
            // At 100 Gb/s a byte takes 80 ps.
            experiment::Claim(results[i].fctPs >= static_cast<int64_t>(80 * bytes) &&
                                  results[i].retransmissions == 0,
                              name + ", flow " + std::to_string(i),
                              "it ends, no sooner than the links allow, and sends nothing twice");
            timesUs[*std::lower_bound(SIZES.begin(), SIZES.end(), bytes)].push_back(
                static_cast<double>(results[i].fctPs) / 1e6);
        }
        for (auto& [size, times] : timesUs)
        {
            std::sort(times.begin(), times.end());
            const double tail = times[times.size() * 99 / 100];
            std::cout << name << ',' << size << ',' << times.size() << ','
                      << times[times.size() / 2] << ',' << tail << '\n';
            shortTail[name] = size <= 10'000 ? std::max(shortTail[name], tail) : shortTail[name];
        }
    }
    for (const char* name : {"EBS", "VBS"})
    {
        experiment::Claim(5 * shortTail[name] < shortTail["plain EBS"],
                          name,
                          "short flows' 99th percentile is below a fifth of that on plain EBS");
    }
    return experiment::g_status;
}
