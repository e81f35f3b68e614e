// SPDX-License-Identifier: GPL-2.0-only

#include "orn-access-link.h"

#include "../fabric/orn-ecn.h"

#include "ns3/channel.h"
#include "ns3/drop-tail-queue.h"
#include "ns3/orn-compat.h"
#include "ns3/orn-error.h"
#include "ns3/point-to-point-helper.h"
#include "ns3/ppp-header.h"
#include "ns3/string.h"
#include "ns3/uinteger.h"

namespace ns3
{

namespace
{

/// RED can mark at a threshold too, but drops the packets that it cannot mark.
class MarkingPortQueue : public DropTailQueue<Packet>
{
  public:
    explicit MarkingPortQueue(uint32_t threshold)
        : m_threshold(threshold)
    {
    }

    bool Enqueue(Ptr<Packet> packet) override
    {
        if (m_threshold != 0 && GetNPackets() >= m_threshold)
        {
            constexpr uint16_t PPP_IPV4 = 0x21;
            PppHeader header;
            packet->RemoveHeader(header);
            OrnMarkCongestion(*packet,
                              header.GetProtocol() == PPP_IPV4 ? ORN_ETHERTYPE_IPV4
                                                               : ORN_ETHERTYPE_IPV6);
            packet->AddHeader(header);
        }
        return DropTailQueue<Packet>::Enqueue(packet);
    }

  private:
    uint32_t m_threshold;
};

} // namespace

std::pair<Ptr<PointToPointNetDevice>, Ptr<PointToPointNetDevice>>
OrnAccessLink::Install(Ptr<Node> node, Ptr<Node> packetSwitch) const
{
    if (rate.GetBitRate() == 0 || delay.IsStrictlyNegative())
    {
        throw OrnError("a link needs a rate above 0 and a delay that is not negative");
    }
    PointToPointHelper helper;
    helper.SetDeviceAttribute("DataRate", DataRateValue(rate));
    helper.SetDeviceAttribute("Mtu", UintegerValue(mtu));
    helper.SetChannelAttribute("Delay", TimeValue(delay));
    helper.SetQueue("ns3::DropTailQueue", "MaxSize", StringValue("2p"));
    const NetDeviceContainer ends = helper.Install(node, packetSwitch);
    const auto port = DynamicCast<PointToPointNetDevice>(ends.Get(1));
    const auto queue = CreateObject<MarkingPortQueue>(ecnThreshold);
    queue->SetMaxSize(QueueSize(QueueSizeUnit::PACKETS, buffer != 0 ? buffer : INT32_MAX));
    port->SetQueue(queue);
    return {DynamicCast<PointToPointNetDevice>(ends.Get(0)), port};
}

Ptr<Node>
OrnGetLinkPeer(Ptr<NetDevice> device)
{
    const Ptr<Channel> link = device->GetChannel();
    if (!DynamicCast<PointToPointNetDevice>(device) || !link || link->GetNDevices() != 2)
    {
        return nullptr;
    }
    return link->GetDevice(link->GetDevice(0) == device ? 1 : 0)->GetNode();
}

} // namespace ns3
