// SPDX-License-Identifier: GPL-2.0-only

#include "orn-metered-traffic.h"

#include "../model/fabric/orn-racks.h"
#include "../model/results/orn-rank-merge.h"
#include "../model/results/orn-timeline.h"

#include "ns3/double.h"
#include "ns3/orn-units.h"

namespace ns3
{

namespace
{

/// @return the bytes a second to which hosts' links have been slowed; 0 if they have not
double
PaceOfHostLinks(const OrnNetwork& network)
{
    const uint64_t full = network.hostLinks.bitsPerSecond != 0 ? network.hostLinks.bitsPerSecond
                          : network.channel                    ? 0
                                                               : network.switchLinks.bitsPerSecond;
    const Ptr<Node> host = network.hosts.Get(0);
    if (const auto inRack = host->GetObject<OrnRackHost>();
        inRack && inRack->rate.GetBitRate() != 0 && inRack->rate.GetBitRate() < full)
    {
        return double(inRack->rate.GetBitRate()) / 8;
    }
    for (uint32_t i = 0; i < host->GetNDevices(); ++i)
    {
        DataRateValue rate;
        if (host->GetDevice(i)->GetAttributeFailSafe("DataRate", rate) &&
            rate.Get().GetBitRate() < full)
        {
            return double(rate.Get().GetBitRate()) / 8;
        }
    }
    return 0;
}

} // namespace

OrnMeteredTraffic
OrnGetMeteredTraffic(const std::vector<Ptr<OrnCircuitChannel>>& fabrics,
                     const OrnNetwork* network,
                     const OrnWatchedFlows& flows)
{
    OrnMeteredTraffic traffic{flows.GetWorkload()};
    const NodeContainer hosts = flows.GetHosts();
    if (!flows.GetMembers().empty())
    {
        traffic.results = [&flows] { return flows.GetResults(); };
        traffic.isLocal = [hosts, alone = OrnRankCount() == 1, rank = OrnRank()](uint32_t host) {
            return alone || hosts.Get(host)->GetSystemId() == rank;
        };
    }
    traffic.fabricBytes = [fabrics] {
        uint64_t bytes = 0;
        for (const Ptr<OrnCircuitChannel>& channel : fabrics)
        {
            bytes += channel->GetSnapshot().cellsDelivered * channel->GetPayloadSize();
        }
        return bytes;
    };
    for (const Ptr<OrnCircuitChannel>& channel : fabrics)
    {
        traffic.capacity += OrnCellsPerFabricSlot(*channel) * channel->GetPayloadSize() *
                            ORN_PS_PER_SECOND / double(channel->GetSlotPicoseconds());
    }
    if (fabrics.size() == 1)
    {
        DoubleValue load;
        fabrics[0]->GetAttribute("SourceLoad", load);
        traffic.pace = load.Get() * traffic.capacity / double(fabrics[0]->GetNDevices());
        traffic.paceUnit = fabrics[0]->GetPayloadSize();
    }
    if (network == nullptr)
    {
        return traffic;
    }
    if (fabrics.empty())
    {
        traffic.capacity = double(network->switchLinks.bitsPerSecond) / 8 * network->devices.GetN();
    }
    if (hosts.GetN() == network->hosts.GetN())
    {
        traffic.hostsPerNode = network->hostsPerNode;
    }
    if (network->hostLinks.bitsPerSecond != 0 || !network->channel)
    {
        traffic.pace = PaceOfHostLinks(*network);
        traffic.paceUnit = 1;
    }
    return traffic;
}

} // namespace ns3
