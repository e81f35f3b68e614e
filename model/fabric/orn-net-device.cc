// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/orn-net-device.h"

#include "../base/orn-exact-time.h"
#include "../hybrid/orn-hybrid-port.h"
#include "orn-ecn.h"
#include "orn-fabric.h"
#include "orn-resequencer.h"

#include "ns3/boolean.h"
#include "ns3/error-model.h"
#include "ns3/ethernet-header.h"
#include "ns3/ipv4-l3-protocol.h"
#include "ns3/ipv6-l3-protocol.h"
#include "ns3/net-device-queue-interface.h"
#include "ns3/node.h"
#include "ns3/orn-error.h"
#include "ns3/pointer.h"
#include "ns3/queue-item.h"
#include "ns3/simulator.h"
#include "ns3/socket.h"
#include "ns3/uinteger.h"

namespace ns3
{

NS_OBJECT_ENSURE_REGISTERED(OrnNetDevice);

namespace
{

bool
HasUrgentPriority(const Packet& packet)
{
    SocketPriorityTag tag;
    return packet.PeekPacketTag(tag) && tag.GetPriority() >= Socket::NS3_PRIO_INTERACTIVE_BULK;
}

} // namespace

TypeId
OrnNetDevice::GetTypeId()
{
    using Self = OrnNetDevice;
    static TypeId tid =
        TypeId("ns3::OrnNetDevice")
            .SetParent<NetDevice>()
            .SetGroupName("Orn")
            .AddConstructor<Self>()
            .AddAttribute("Mtu",
                          "The largest packet, in bytes.",
                          UintegerValue(1500),
                          MakeUintegerAccessor(&Self::m_mtu),
                          MakeUintegerChecker<uint16_t>())
            .AddAttribute("Delay",
                          "The propagation delay of the fibre between this node and the switch.",
                          StringValue("0s"),
                          OrnMakeExactTimeAccessor(&Self::m_fibrePs),
                          OrnMakeExactTimeChecker())
            .AddAttribute("TxBacklog",
                          "The transmit queue stops when so many cells wait to be injected; 0 for "
                          "eight packets per uplink, and two cycles' worth under RotorLB.",
                          UintegerValue(0),
                          MakeUintegerAccessor(&Self::m_txBacklog),
                          MakeUintegerChecker<uint32_t>())
            .AddAttribute("Resequencing",
                          "Put each source's packets back in order.",
                          BooleanValue(true),
                          MakeBooleanAccessor(&Self::m_resequencing),
                          MakeBooleanChecker())
            .AddAttribute("ResequencingLimit",
                          "The most packets held back for one source.",
                          UintegerValue(16384),
                          MakeUintegerAccessor(&Self::m_resequencingLimit),
                          MakeUintegerChecker<uint32_t>(1))
            .AddAttribute("ResequencingTimeout",
                          "The longest wait for a missing packet; 0 for 100 ms, or 64 cycles of "
                          "the schedule if that is more.",
                          StringValue("0s"),
                          OrnMakeExactTimeAccessor(&Self::m_resequencingTimeoutPs),
                          OrnMakeExactTimeChecker())
            .AddAttribute("ReceiveErrorModel",
                          "Decides which arriving packets are corrupt.",
                          PointerValue(),
                          MakePointerAccessor(&Self::m_errorModel),
                          MakePointerChecker<ErrorModel>())
            .AddTraceSource("MacTx",
                            "A packet has been accepted for sending.",
                            MakeTraceSourceAccessor(&Self::m_macTxTrace),
                            "ns3::Packet::TracedCallback")
            .AddTraceSource("MacTxDrop",
                            "A packet has been refused: too large, or no node has its address.",
                            MakeTraceSourceAccessor(&Self::m_macTxDropTrace),
                            "ns3::Packet::TracedCallback")
            .AddTraceSource("MacRx",
                            "A packet is handed up.",
                            MakeTraceSourceAccessor(&Self::m_macRxTrace),
                            "ns3::Packet::TracedCallback")
            .AddTraceSource("MacPromiscRx",
                            "A packet is handed to a promiscuous listener.",
                            MakeTraceSourceAccessor(&Self::m_macPromiscRxTrace),
                            "ns3::Packet::TracedCallback")
            .AddTraceSource("PhyTxDrop",
                            "A packet has been refused: its sender ignored back-pressure, or its "
                            "queue in a hybrid network is full.",
                            MakeTraceSourceAccessor(&Self::m_phyTxDropTrace),
                            "ns3::Packet::TracedCallback")
            .AddTraceSource("PhyRxEnd",
                            "The last cell of a packet has arrived, before resequencing.",
                            MakeTraceSourceAccessor(&Self::m_phyRxEndTrace),
                            "ns3::Packet::TracedCallback")
            .AddTraceSource("PhyRxDrop",
                            "A packet has lost a cell or has been hit by the error model.",
                            MakeTraceSourceAccessor(&Self::m_phyRxDropTrace),
                            "ns3::Packet::TracedCallback")
            .AddTraceSource("Sniffer",
                            "A packet is sent or handed up; it is shown with an Ethernet header.",
                            MakeTraceSourceAccessor(&Self::m_snifferTrace),
                            "ns3::Packet::TracedCallback")
            .AddTraceSource("PromiscSniffer",
                            "As Sniffer: a node never sees the packets that it relays.",
                            MakeTraceSourceAccessor(&Self::m_promiscSnifferTrace),
                            "ns3::Packet::TracedCallback");
    return tid;
}

OrnNetDevice::OrnNetDevice() = default;

OrnNetDevice::~OrnNetDevice() = default;

void
OrnNetDevice::DoDispose()
{
    m_node = nullptr;
    m_channel = nullptr;
    m_errorModel = nullptr;
    m_outlets = {};
    m_resequencer.reset();
    m_hybrid.reset();
    m_receive.Nullify();
    m_promiscReceive.Nullify();
    NetDevice::DoDispose();
}

void
OrnNetDevice::Attach(Ptr<OrnCircuitChannel> channel, OrnNodeId id)
{
    m_channel = channel;
    m_id = id;
    const size_t classes = channel->HasUrgentClass() ? 2 : 1;
    const auto queues =
        CreateObjectWithAttributes<NetDeviceQueueInterface>("NTxQueues", UintegerValue(classes));
    queues->SetSelectQueueCallback(
        [](Ptr<QueueItem> item) { return size_t{HasUrgentPriority(*item->GetPacket())}; });
    AggregateObject(queues);
    for (size_t i = 0; i < classes; ++i)
    {
        m_outlets[i].queue = queues->GetTxQueue(i);
    }
    m_linkChanged();
}

void
OrnNetDevice::SendTransfer(OrnNodeId dst, uint64_t bytes, uint64_t tag, bool urgent)
{
    if (!m_channel || dst >= m_channel->GetNDevices() || dst == m_id || bytes == 0)
    {
        throw OrnError("a transfer takes at least one byte to another node of the device's fabric");
    }
    OrnMessage message;
    message.bytes = bytes;
    message.number = tag;
    message.src = m_id;
    message.dst = dst;
    message.trafficClass = urgent && m_outlets[1].queue ? 1 : 0;
    m_channel->GetFabric().Send(std::move(message));
}

void
OrnNetDevice::AddProxiedAddress(const Address& address)
{
    if (!m_channel)
    {
        throw OrnError("a device must be installed before it proxies an address");
    }
    m_channel->GetFabric().GetDirectory().AddProxied(address, m_id);
}

bool
OrnNetDevice::Send(Ptr<Packet> packet, const Address& dest, uint16_t protocol)
{
    if (!m_channel || packet->GetSize() > m_mtu || !Mac48Address::IsMatchingType(dest))
    {
        m_macTxDropTrace(packet);
        return false;
    }
    OrnFabric& fabric = m_channel->GetFabric();
    const uint8_t trafficClass = m_outlets[1].queue && HasUrgentPriority(*packet) ? 1 : 0;
    OrnFrame frame{packet,
                   0,
                   m_id,
                   Mac48Address::ConvertFrom(dest),
                   protocol,
                   trafficClass,
                   false,
                   false};
    const auto dst = fabric.GetDirectory().Find(m_id, *packet, frame.to, protocol);
    if (!dst)
    {
        m_macTxDropTrace(packet);
        return false;
    }
    Outlet& outlet = m_outlets[trafficClass];
    if (outlet.limit == 0)
    {
        outlet.limit =
            m_txBacklog != 0 ? m_txBacklog : fabric.GetBacklog(m_id, trafficClass, m_mtu);
    }
    // Packet sockets go round the queue disc. They get a queue of their own, with a tail to drop.
    constexpr uint64_t UNCONTROLLED_CELLS = 1 << 16;
    if (outlet.backlog >= outlet.limit + UNCONTROLLED_CELLS)
    {
        m_phyTxDropTrace(packet);
        return false;
    }
    if (*dst != OrnDirectory::EVERYONE)
    {
        frame.to = fabric.GetDevices()[*dst]->m_address;
    }
    if (m_hybrid && *dst != OrnDirectory::EVERYONE && *dst != m_id &&
        (protocol == Ipv4L3Protocol::PROT_NUMBER || protocol == Ipv6L3Protocol::PROT_NUMBER))
    {
        const bool queued = m_hybrid->Enqueue(*dst, frame);
        if (!queued)
        {
            m_phyTxDropTrace(packet);
        }
        return queued;
    }
    Accept(frame);
    if (*dst != OrnDirectory::EVERYONE)
    {
        SendTo(*dst, frame);
    }
    for (uint32_t node = 0; *dst == OrnDirectory::EVERYONE && node < fabric.GetDevices().size();
         ++node)
    {
        if (node != m_id)
        {
            frame.packet = packet->Copy();
            SendTo(OrnNodeId(node), frame);
        }
    }
    if (outlet.backlog >= outlet.limit)
    {
        outlet.queue->Stop();
    }
    return true;
}

void
OrnNetDevice::Accept(const OrnFrame& frame)
{
    m_macTxTrace(frame.packet);
    Sniff(frame);
    SocketPriorityTag priority;
    frame.packet->RemovePacketTag(priority);
}

void
OrnNetDevice::SendTo(OrnNodeId dst, const OrnFrame& frame)
{
    if (dst == m_id)
    {
        Simulator::ScheduleNow(&OrnNetDevice::HandUp, this, frame);
        return;
    }
    Outlet& outlet = m_outlets[frame.trafficClass];
    OrnMessage message;
    message.bytes = frame.packet->GetSize();
    message.number = outlet.numbers[dst]++;
    message.packet = frame.packet;
    message.src = m_id;
    message.dst = dst;
    message.to = frame.to;
    message.protocol = frame.protocol;
    message.trafficClass = frame.trafficClass;
    outlet.backlog += m_channel->GetFabric().Send(std::move(message));
}

void
OrnNetDevice::NotifySent(uint8_t trafficClass, uint64_t cells)
{
    Outlet& outlet = m_outlets[trafficClass];
    outlet.backlog -= cells;
    if (outlet.backlog <= outlet.limit / 2 && !outlet.waking &&
        (m_hybrid || outlet.queue->IsStopped()))
    {
        outlet.waking = true;
        Simulator::ScheduleWithContext(m_node->GetId(),
                                       Time(0),
                                       &OrnNetDevice::Wake,
                                       this,
                                       trafficClass);
    }
}

void
OrnNetDevice::Wake(uint8_t trafficClass)
{
    m_outlets[trafficClass].waking = false;
    m_outlets[trafficClass].queue->Wake();
    if (m_hybrid)
    {
        m_hybrid->Serve();
    }
}

void
OrnNetDevice::NotifyEnded(const OrnMessage& message)
{
    const OrnFrame frame{message.packet,
                         message.number,
                         message.src,
                         message.to,
                         message.protocol,
                         message.trafficClass,
                         message.marked,
                         message.lost != 0};
    Simulator::ScheduleWithContext(m_node->GetId(), Time(0), &OrnNetDevice::Receive, this, frame);
}

void
OrnNetDevice::Receive(const OrnFrame& frame)
{
    OrnFrame checked = frame;
    checked.lost = frame.lost || (m_errorModel && m_errorModel->IsCorrupt(frame.packet));
    (checked.lost ? m_phyRxDropTrace : m_phyRxEndTrace)(frame.packet);
    if (!m_resequencing)
    {
        Release(checked);
        return;
    }
    if (!m_resequencer)
    {
        const int64_t timeout =
            m_resequencingTimeoutPs != 0
                ? m_resequencingTimeoutPs
                : std::max(ORN_PS_PER_SECOND / 10, 64 * m_channel->GetFabric().GetCyclePs());
        m_resequencer =
            std::make_unique<OrnResequencer>(m_resequencingLimit,
                                             PicoSeconds(timeout),
                                             [this](const OrnFrame& next) { Release(next); });
    }
    m_resequencer->Add(checked);
}

/// No two packets go up in one instant: TCP variants divide by the time between acknowledgements.
void
OrnNetDevice::Release(const OrnFrame& frame)
{
    if (frame.lost)
    {
        return;
    }
    const int64_t now = Simulator::Now().GetTimeStep();
    m_released = std::max(now, m_released + 1);
    if (m_released == now)
    {
        HandUp(frame);
    }
    else
    {
        Simulator::Schedule(TimeStep(m_released - now), &OrnNetDevice::HandUp, this, frame);
    }
}

void
OrnNetDevice::HandUp(const OrnFrame& frame)
{
    if (frame.marked)
    {
        OrnMarkCongestion(*frame.packet, frame.protocol);
    }
    Sniff(frame);
    const Address from = m_channel->GetFabric().GetDevices()[frame.src]->GetAddress();
    if (!m_promiscReceive.IsNull())
    {
        const PacketType type = frame.to.IsBroadcast() ? PACKET_BROADCAST
                                : frame.to.IsGroup()   ? PACKET_MULTICAST
                                                       : PACKET_HOST;
        m_macPromiscRxTrace(frame.packet);
        m_promiscReceive(this, frame.packet, frame.protocol, from, frame.to, type);
    }
    m_macRxTrace(frame.packet);
    m_receive(this, frame.packet, frame.protocol, from);
}

void
OrnNetDevice::Sniff(const OrnFrame& frame) const
{
    if (m_snifferTrace.IsEmpty() && m_promiscSnifferTrace.IsEmpty())
    {
        return;
    }
    EthernetHeader header(false);
    header.SetSource(m_channel->GetFabric().GetDevices()[frame.src]->m_address);
    header.SetDestination(frame.to);
    header.SetLengthType(frame.protocol);
    const Ptr<Packet> framed = frame.packet->Copy();
    framed->AddHeader(header);
    m_snifferTrace(framed);
    m_promiscSnifferTrace(framed);
}

OrnNodeId
OrnNetDevice::GetFabricId() const
{
    return m_id;
}

void
OrnNetDevice::SetIfIndex(const uint32_t index)
{
    m_ifIndex = index;
}

uint32_t
OrnNetDevice::GetIfIndex() const
{
    return m_ifIndex;
}

Ptr<Channel>
OrnNetDevice::GetChannel() const
{
    return m_channel;
}

void
OrnNetDevice::SetAddress(Address address)
{
    m_address = Mac48Address::ConvertFrom(address);
}

Address
OrnNetDevice::GetAddress() const
{
    return m_address;
}

bool
OrnNetDevice::SetMtu(const uint16_t mtu)
{
    m_mtu = mtu;
    return true;
}

uint16_t
OrnNetDevice::GetMtu() const
{
    return m_mtu;
}

bool
OrnNetDevice::IsLinkUp() const
{
    return PeekPointer(m_channel) != nullptr;
}

void
OrnNetDevice::AddLinkChangeCallback(Callback<void> callback)
{
    m_linkChanged.ConnectWithoutContext(callback);
}

bool
OrnNetDevice::IsBroadcast() const
{
    return true;
}

Address
OrnNetDevice::GetBroadcast() const
{
    return Mac48Address::GetBroadcast();
}

bool
OrnNetDevice::IsMulticast() const
{
    return true;
}

Address
OrnNetDevice::GetMulticast(Ipv4Address group) const
{
    return Mac48Address::GetMulticast(group);
}

Address
OrnNetDevice::GetMulticast(Ipv6Address group) const
{
    return Mac48Address::GetMulticast(group);
}

bool
OrnNetDevice::IsBridge() const
{
    return false;
}

bool
OrnNetDevice::IsPointToPoint() const
{
    return false;
}

Ptr<Node>
OrnNetDevice::GetNode() const
{
    return m_node;
}

void
OrnNetDevice::SetNode(Ptr<Node> node)
{
    m_node = node;
}

bool
OrnNetDevice::NeedsArp() const
{
    return false;
}

void
OrnNetDevice::SetReceiveCallback(ReceiveCallback callback)
{
    m_receive = callback;
}

void
OrnNetDevice::SetPromiscReceiveCallback(PromiscReceiveCallback callback)
{
    m_promiscReceive = callback;
}

bool
OrnNetDevice::SupportsSendFrom() const
{
    return false;
}

bool
OrnNetDevice::SendFrom(Ptr<Packet> packet,
                       const Address& source,
                       const Address& dest,
                       uint16_t protocol)
{
    return source == GetAddress() && Send(packet, dest, protocol);
}

} // namespace ns3
