// SPDX-License-Identifier: GPL-2.0-only

#include "orn-access-link.h"

#include "../fabric/orn-ecn.h"
#include "../fabric/orn-priority.h"

#include "ns3/channel.h"
#include "ns3/orn-compat.h"
#include "ns3/orn-error.h"
#include "ns3/point-to-point-helper.h"
#include "ns3/ppp-header.h"
#include "ns3/queue.h"
#include "ns3/string.h"
#include "ns3/uinteger.h"

#include <array>

namespace ns3
{

namespace
{

/// A switch's port: first in, first out within each class, each with its own limit and threshold.
class PortQueue : public Queue<Packet>
{
  public:
    explicit PortQueue(const OrnAccessLink& link)
        : m_limit(link.buffer != 0 ? link.buffer : INT32_MAX),
          m_threshold(link.ecnThreshold),
          m_urgentFirst(link.urgentFirst)
    {
        SetMaxSize(QueueSize(QueueSizeUnit::PACKETS, m_urgentFirst ? UINT32_MAX - 1 : m_limit));
    }

    bool Enqueue(Ptr<Packet> packet) override
    {
        const bool urgent = m_urgentFirst && IsUrgent(*packet);
        const uint32_t length = urgent ? m_urgent : GetNPackets() - m_urgent;
        // RED can mark at a threshold too, but drops the packets that it cannot mark.
        if (m_threshold != 0 && length >= m_threshold)
        {
            PppHeader header;
            packet->RemoveHeader(header);
            OrnMarkCongestion(*packet,
                              header.GetProtocol() == PPP_IPV4 ? ORN_ETHERTYPE_IPV4
                                                               : ORN_ETHERTYPE_IPV6);
            packet->AddHeader(header);
        }
        if (length >= m_limit)
        {
            DropBeforeEnqueue(packet);
            return false;
        }
        const bool noBulk = GetNPackets() == m_urgent;
        if (!DoEnqueue(urgent && !noBulk ? m_firstBulk : GetItems(*this, 0).second, packet))
        {
            return false;
        }
        m_urgent += urgent ? 1 : 0;
        m_firstBulk = !urgent && noBulk ? std::prev(GetItems(*this, 0).second) : m_firstBulk;
        return true;
    }

    Ptr<Packet> Dequeue() override
    {
        return DoDequeue(PassFirst());
    }

    Ptr<Packet> Remove() override
    {
        return DoRemove(PassFirst());
    }

    Ptr<const Packet> Peek() const override
    {
        return DoPeek(GetItems(*this, 0).first);
    }

  private:
    static constexpr uint16_t PPP_IPV4 = 0x21;

    /// ns-3 takes a packet's priority off before the device has it, so this reads its IPv4 header.
    static bool IsUrgent(const Packet& packet)
    {
        std::array<uint8_t, 4> start{}; // PPP's protocol, IP's version, the type of service
        packet.CopyData(start.data(), start.size());
        return start[1] == PPP_IPV4 && OrnIsUrgentPriority(Socket::IpTos2Priority(start[3]));
    }

    /// Before ns-3.37 a queue has begin() and end() in place of GetContainer().
    template <typename Self>
    static auto GetItems(const Self& self, int /* preferred */)
        -> decltype(self.GetContainer().begin(), std::pair<ConstIterator, ConstIterator>())
    {
        return {self.GetContainer().begin(), self.GetContainer().end()};
    }

    template <typename Self>
    static std::pair<ConstIterator, ConstIterator> GetItems(const Self& self, long /* fallback */)
    {
        return {self.begin(), self.end()};
    }

    /// @return the first packet, which is about to leave
    ConstIterator PassFirst()
    {
        const auto first = GetItems(*this, 0).first;
        if (m_urgent != 0)
        {
            --m_urgent;
        }
        else if (!IsEmpty())
        {
            m_firstBulk = std::next(first);
        }
        return first;
    }

    uint32_t m_limit;
    uint32_t m_threshold;
    bool m_urgentFirst;
    uint32_t m_urgent{0};      ///< the packets at the front that are urgent
    ConstIterator m_firstBulk; ///< valid if there are others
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
    port->SetQueue(CreateObject<PortQueue>(*this));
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
