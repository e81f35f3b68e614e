// SPDX-License-Identifier: GPL-2.0-only

#ifndef ORN_EXPERIMENT_H
#define ORN_EXPERIMENT_H

// What the experiments of the manual share. Each prints a CSV table, and fails if what it
// measures contradicts one of its claims.

#include "ns3/command-line.h"
#include "ns3/internet-stack-helper.h"
#include "ns3/ipv4-address-helper.h"
#include "ns3/orn-flow-helper.h"
#include "ns3/orn-helper.h"
#include "ns3/simulator.h"
#include "ns3/string.h"
#include "ns3/uinteger.h"

#include <iostream>
#include <vector>

namespace experiment
{

/// The size of a flow that outlasts any experiment.
constexpr uint64_t ENDLESS = uint64_t{1} << 40;

/// Read the command line. @return true if the run is to be short
inline bool
Begin(int argc, char** argv, const std::string& usage)
{
    ns3::Time::SetResolution(ns3::Time::PS);
    bool quick = false;
    ns3::CommandLine commandLine;
    commandLine.Usage(usage);
    commandLine.AddValue("quick", "a short run, with the same checks", quick);
    commandLine.Parse(argc, argv);
    std::cout.precision(4);
    return quick;
}

/// What main() returns.
inline int g_status = 0;

/// Fail the experiment, once it has printed its table, if a claim does not hold for some rows.
inline void
Claim(bool holds, const std::string& rows, const std::string& claim)
{
    if (!holds)
    {
        std::cerr << rows << ": it is not true that " << claim << '\n';
        g_status = 1;
    }
}

/// @return the most that one uplink of a fabric carries, in Gb/s of payload
inline double
GetPayloadGbps(const ns3::NetDeviceContainer& devices)
{
    const auto channel = ns3::OrnHelper::GetChannel(devices);
    return 8e3 * channel->GetPayloadSize() * channel->GetCellsPerSlot() /
           static_cast<double>(channel->GetSlotPicoseconds());
}

/// Give the nodes of some devices IP stacks and addresses.
inline void
AddInternet(const ns3::NodeContainer& nodes, const ns3::NetDeviceContainer& devices)
{
    ns3::InternetStackHelper internet;
    internet.SetIpv6StackInstall(false);
    internet.Install(nodes);
    ns3::Ipv4AddressHelper("10.0.0.0", "255.0.0.0").Assign(devices);
}

/// @return the devices of a fabric that is ready for IP, with the same random choices every time
inline ns3::NetDeviceContainer
AddFabric(const ns3::OrnHelper& orn, const ns3::NodeContainer& nodes)
{
    ns3::NetDeviceContainer devices = orn.Install(nodes);
    ns3::OrnHelper::AssignStreams(devices, 100);
    AddInternet(nodes, devices);
    return devices;
}

/// Run flows until they end, or for a time, and clear the simulator for the next run.
inline std::vector<ns3::OrnFlowResult>
Run(ns3::OrnFlowHelper& flows, const ns3::NodeContainer& hosts, ns3::Time limit = ns3::Seconds(100))
{
    flows.Install(hosts);
    ns3::Simulator::Stop(limit);
    ns3::Simulator::Run();
    std::vector<ns3::OrnFlowResult> results = flows.GetResults();
    ns3::Simulator::Destroy();
    return results;
}

/// Sums and means over some flows.
struct Totals
{
    explicit Totals(const std::vector<ns3::OrnFlowResult>& results)
    {
        const auto count = static_cast<double>(results.size());
        for (const ns3::OrnFlowResult& result : results)
        {
            gigabits += static_cast<double>(result.bytesDelivered) * 8e-9;
            meanFctUs += static_cast<double>(result.fctPs) * 1e-6 / count;
            meanRttUs += static_cast<double>(std::max<int64_t>(result.meanRttPs, 0)) * 1e-6 / count;
            finished = finished && result.fctPs >= 0;
            retransmissions += result.retransmissions;
            timeouts += result.timeouts;
            reordered += result.reordered;
        }
    }

    bool finished{true};
    double gigabits{0};
    double meanFctUs{0}; ///< if all have finished
    double meanRttUs{0};
    uint64_t retransmissions{0};
    uint64_t timeouts{0};
    uint64_t reordered{0};
};

} // namespace experiment

#endif // ORN_EXPERIMENT_H
