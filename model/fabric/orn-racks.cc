// SPDX-License-Identifier: GPL-2.0-only

#include "orn-racks.h"

#include "ns3/node.h"
#include "ns3/orn-error.h"

#include <utility>

namespace ns3
{

NS_OBJECT_ENSURE_REGISTERED(OrnRackHost);

static void
RefuseRackPacket(Ptr<const Packet> /* packet */)
{
    throw OrnError("hosts in racks cannot send IP packets beside flows of the transports cell or "
                   "ndp, which keep the hosts' links to themselves");
}

TypeId
OrnRacks::GetTypeId()
{
    static TypeId tid = TypeId("ns3::OrnRacks").SetParent<Object>().SetGroupName("Orn");
    return tid;
}

void
OrnRacks::Install(const NetDeviceContainer& devices,
                  const NodeContainer& hosts,
                  uint64_t bitsPerSecond,
                  int64_t delayPs,
                  uint32_t buffer)
{
    const auto racks = CreateObject<OrnRacks>();
    racks->devices = devices;
    racks->hosts = hosts;
    racks->hostsPerNode = hosts.GetN() / devices.GetN();
    racks->buffer = buffer;
    racks->links = {bitsPerSecond, delayPs};
    for (uint32_t index = 0; index < hosts.GetN(); ++index)
    {
        const auto host = CreateObject<OrnRackHost>();
        host->racks = racks;
        host->index = index;
        hosts.Get(index)->AggregateObject(host);
    }
}

void
OrnRacks::Claim()
{
    for (uint32_t index = 0; !m_claimed && index < hosts.GetN(); ++index)
    {
        const Ptr<Node> host = hosts.Get(index);
        for (uint32_t i = 0; i < host->GetNDevices(); ++i)
        {
            host->GetDevice(i)->TraceConnectWithoutContext("MacTx",
                                                           MakeCallback(&RefuseRackPacket));
        }
    }
    m_claimed = true;
}

OrnHostLinks
OrnRacks::GetLinks() const
{
    OrnHostLinks paced = links;
    for (auto host = hosts.Begin(); host != hosts.End(); ++host)
    {
        const uint64_t rate = (*host)->GetObject<OrnRackHost>()->rate.GetBitRate();
        paced.sendRates.push_back(rate != 0 ? std::min(rate, links.bitsPerSecond)
                                            : links.bitsPerSecond);
    }
    return paced;
}

void
OrnRacks::DoDispose()
{
    devices = {};
    hosts = {};
    Object::DoDispose();
}

TypeId
OrnRackHost::GetTypeId()
{
    static TypeId tid =
        TypeId("ns3::OrnRackHost")
            .SetParent<Object>()
            .SetGroupName("Orn")
            .AddAttribute("DataRate",
                          "Under the transports cell and ndp, the rate at which the host sends, if "
                          "it is below its link's; 0 for the link's.",
                          DataRateValue(DataRate(0)),
                          MakeDataRateAccessor(&OrnRackHost::rate),
                          MakeDataRateChecker());
    return tid;
}

// The racks hold their hosts, so the first host to go breaks the circle.
void
OrnRackHost::DoDispose()
{
    if (const Ptr<OrnRacks> held = std::exchange(racks, nullptr); held && index == 0)
    {
        held->Dispose();
    }
    Object::DoDispose();
}

TypeId
OrnPortCounts::GetTypeId()
{
    static TypeId tid = TypeId("ns3::OrnPortCounts").SetParent<Object>().SetGroupName("Orn");
    return tid;
}

Ptr<OrnPortCounts>
OrnPortCounts::Of(const Ptr<Node>& node)
{
    if (!node->GetObject<OrnPortCounts>())
    {
        node->AggregateObject(CreateObject<OrnPortCounts>());
    }
    return node->GetObject<OrnPortCounts>();
}

} // namespace ns3
