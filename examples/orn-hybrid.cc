// SPDX-License-Identifier: GPL-2.0-only

// Cubic against reTCP on a hybrid network: four flows from one of eight racks to another, which a
// 100 Gb/s circuit joins for 180 us in every 1.4 ms, and a 10 Gb/s packet switch otherwise.

#include "experiment.h"

#include "ns3/orn-circuit-announcer.h"
#include "ns3/orn-hybrid-helper.h"
#include "ns3/orn-rack-helper.h"

#include <map>

using namespace ns3;

namespace
{

constexpr uint32_t RACK_SIZE = 4;
constexpr double SWITCH_GBPS = 10;
constexpr double CIRCUIT_GBPS = 100 * 180 / 1400.0; // over a cycle

experiment::Totals
Transfer(const std::string& variant, uint32_t circuitBuffer, Time lead, Time duration)
{
    const NodeContainer racks(8);
    OrnHelper orn;
    orn.SetSchedule("ns3::OrnEbsSchedule", "Order", UintegerValue(1));
    orn.SetRouting("ns3::OrnDirectRouting");
    orn.SetChannelAttribute("CellSize", UintegerValue(1512));
    orn.SetChannelAttribute("SlotTime", StringValue("200us"));
    orn.SetChannelAttribute("GuardTime", StringValue("20us"));
    orn.SetChannelAttribute("Delay", StringValue("20us"));
    orn.SetDeviceAttribute("Mtu", UintegerValue(9000));
    OrnHelper::SetTcpDefaults(1 << 20, MilliSeconds(1), 9000);
    const NetDeviceContainer devices = experiment::AddFabric(orn, racks);

    OrnHybridHelper hybrid;
    hybrid.SetSwitchAttribute("DataRate", StringValue("10Gbps"));
    hybrid.SetSwitchAttribute("Delay", StringValue("10us"));
    hybrid.SetQueues(16, 0, circuitBuffer);
    hybrid.Install(devices);
    OrnCircuitAnnouncer::Get(OrnHelper::GetChannel(devices))->SetAttribute("Lead", TimeValue(lead));

    OrnRackHelper rackHelper;
    rackHelper.SetHostLink(DataRate("40Gbps"), MicroSeconds(1));
    const NodeContainer hosts = rackHelper.Install(devices, RACK_SIZE);

    OrnWorkload workload;
    for (uint32_t host = 0; host < RACK_SIZE; ++host)
    {
        workload.flows.push_back({host, host, RACK_SIZE + host, experiment::ENDLESS});
    }
    OrnFlowHelper flows(workload);
    flows.SetTcp(variant);
    return experiment::Totals(experiment::Run(flows, hosts, duration));
}

} // namespace

int
main(int argc, char** argv)
{
    const bool quick = experiment::Begin(argc, argv, "Cubic against reTCP on a hybrid network.");
    const Time duration = MicroSeconds(quick ? 14'000 : 140'000);
    std::cout << "circuit_buffer,lead_us,tcp,goodput_gbps,rtt_us,retransmissions,timeouts\n";
    for (const auto& [buffer, lead] :
         {std::pair(16, 0), std::pair(64, 0), std::pair(64, 150), std::pair(64, 600)})
    {
        const std::string rows =
            "buffer " + std::to_string(buffer) + ", lead " + std::to_string(lead);
        std::map<std::string, double> gbps;
        for (const char* variant : {"cubic", "newreno", "retcp"})
        {
            const experiment::Totals totals =
                Transfer(variant, buffer, MicroSeconds(lead), duration);
            gbps[variant] = totals.gigabits / duration.GetSeconds();
            std::cout << buffer << ',' << lead << ',' << variant << ',' << gbps[variant] << ','
                      << totals.meanRttUs << ',' << totals.retransmissions << ',' << totals.timeouts
                      << '\n';
            experiment::Claim(gbps[variant] > SWITCH_GBPS &&
                                  gbps[variant] <= SWITCH_GBPS + CIRCUIT_GBPS,
                              rows + ", " + variant,
                              "goodput exceeds the switch's rate, but not that of both networks");
        }
        experiment::Claim(gbps["retcp"] > std::max(gbps["cubic"], gbps["newreno"]),
                          rows,
                          "reTCP gets the most");
    }
    return experiment::g_status;
}
