// SPDX-License-Identifier: GPL-2.0-only

#include "bench-stock-tcp.h"

#include "ns3/internet-stack-helper.h"
#include "ns3/ipv4-address-helper.h"
#include "ns3/ipv4-static-routing-helper.h"
#include "ns3/orn-error.h"
#include "ns3/orn-flow-helper.h"
#include "ns3/orn-helper.h"
#include "ns3/point-to-point-helper.h"
#include "ns3/simulator.h"
#include "ns3/string.h"

namespace ns3::orncli
{

void
RunStockTcp(uint32_t flows, uint64_t bytes, uint32_t buffer)
{
    OrnHelper::SetTcpDefaults(buffer);
    NodeContainer hosts(2 * flows);
    InternetStackHelper internet;
    internet.SetIpv6StackInstall(false);
    internet.SetRoutingHelper(Ipv4StaticRoutingHelper());
    internet.Install(hosts);
    PointToPointHelper link;
    link.SetDeviceAttribute("DataRate", StringValue("100Gbps"));
    link.SetChannelAttribute("Delay", StringValue("1us"));
    Ipv4AddressHelper addresses("10.0.0.0", "255.255.255.252");
    OrnWorkload workload;
    for (uint32_t flow = 0; flow < flows; ++flow)
    {
        addresses.Assign(link.Install(hosts.Get(2 * flow), hosts.Get(2 * flow + 1)));
        addresses.NewNetwork();
        workload.flows.push_back({flow, 2 * flow, 2 * flow + 1, bytes});
    }
    OrnFlowHelper helper(workload);
    helper.Install(hosts);
    Simulator::Run();
    for (const OrnFlowResult& result : helper.GetResults())
    {
        if (result.bytesDelivered != bytes)
        {
            throw OrnError("a flow on a stock link did not finish");
        }
    }
    Simulator::Destroy();
}

} // namespace ns3::orncli
