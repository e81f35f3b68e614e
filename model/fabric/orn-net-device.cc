// SPDX-License-Identifier: GPL-2.0-only

#include "orn-net-device.h"

#include "../base/orn-exact-time.h"
#include "../base/orn-log.h"
#include "orn-ecn.h"
#include "orn-fabric.h"
#include "orn-late-attribute.h"
#include "orn-receiver.h"
#include "orn-sender.h"

#include "ns3/boolean.h"
#include "ns3/error-model.h"
#include "ns3/ethernet-header.h"
#include "ns3/node.h"
#include "ns3/orn-error.h"
#include "ns3/pointer.h"
#include "ns3/simulator.h"
#include "ns3/uinteger.h"

namespace ns3
{

NS_OBJECT_ENSURE_REGISTERED(OrnNetDevice);

TypeId
OrnNetDevice::GetTypeId()
{
    using Self = OrnNetDevice;
    const auto started = [](const ObjectBase& object) {
        const OrnFabric* fabric = dynamic_cast<const Self&>(object).m_fabric;
        return fabric != nullptr && fabric->HasStarted();
    };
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
                          OrnWarnIfLate(OrnMakeExactTimeAccessor(&Self::m_fibrePs), started),
                          OrnMakeExactTimeChecker())
            .AddAttribute("TxBacklog",
                          "The transmit queue stops when so many cells wait to be injected; 0 for "
                          "eight packets per uplink, two cycles' worth under RotorLB, and 2^24 "
                          "where a policy ranks or limits flows.",
                          UintegerValue(0),
                          MakeUintegerAccessor(&Self::m_txBacklog),
                          MakeUintegerChecker<uint32_t>())
            .AddAttribute("Resequencing",
                          "Put each source's packets back in order, or each flow's where a policy "
                          "ranks or limits flows.",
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
                            "queue in the device is full.",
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
    m_fabric = nullptr;
    m_sender.reset();
    m_receiver.reset();
    m_receive.Nullify();
    m_promiscReceive.Nullify();
    NetDevice::DoDispose();
}

void
OrnNetDevice::Attach(Ptr<OrnCircuitChannel> channel, OrnFabric& fabric, OrnNodeId id)
{
    NS_LOG_FUNCTION(this << channel << id);
    m_channel = channel;
    m_fabric = &fabric;
    m_id = id;
    const auto accepted = [this](const OrnFrame& frame) {
        m_macTxTrace(frame.packet);
        Sniff(frame);
    };
    const auto loopBack = [this](const OrnFrame& frame) {
        Simulator::ScheduleNow(&OrnNetDevice::HandUp, this, frame);
    };
    m_sender = std::make_unique<OrnSender>(fabric,
                                           id,
                                           *this,
                                           OrnSender::Owner{m_txBacklog, accepted, loopBack});
    m_receiver = std::make_unique<OrnReceiver>(
        fabric,
        *this,
        OrnReceiver::Owner{m_resequencing,
                           m_resequencingLimit,
                           m_resequencingTimeoutPs,
                           [this](const OrnFrame& frame) { return Check(frame); },
                           [this](const OrnFrame& frame) { HandUp(frame); }});
    m_linkChanged();
}

OrnSender&
OrnNetDevice::GetSender() const
{
    return *m_sender;
}

OrnReceiver&
OrnNetDevice::GetReceiver() const
{
    return *m_receiver;
}

int64_t
OrnNetDevice::GetDelayPicoseconds() const
{
    return m_fibrePs;
}

void
OrnNetDevice::SendTransfer(OrnNodeId dst, uint64_t bytes, uint64_t tag, bool urgent)
{
    SendPart(dst, bytes, tag, urgent, bytes);
}

void
OrnNetDevice::SendPart(OrnNodeId dst, uint64_t bytes, uint64_t tag, bool urgent, uint64_t flowBytes)
{
    NS_LOG_FUNCTION(this << dst << bytes << tag << urgent);
    if (!m_channel || dst >= m_channel->GetNDevices() || dst == m_id || bytes == 0)
    {
        throw OrnError("a transfer takes at least one byte to another node of the device's fabric");
    }
    OrnMessage message;
    message.bytes = bytes;
    message.number = tag;
    message.src = m_id;
    message.dst = dst;
    message.trafficClass = urgent && m_fabric->HasUrgentClass() ? 1 : 0;
    m_fabric->Send(std::move(message), 0, 0, flowBytes);
}

void
OrnNetDevice::AddProxiedAddress(const Address& address)
{
    if (!m_channel)
    {
        throw OrnError("a device must be installed before it proxies an address");
    }
    m_fabric->GetDirectory().AddProxied(address, m_id);
}

bool
OrnNetDevice::Send(Ptr<Packet> packet, const Address& dest, uint16_t protocol)
{
    NS_LOG_FUNCTION(this << packet << dest << protocol);
    if (m_sender)
    {
        m_sender->KeepDraining(m_sender->Classify(*packet));
    }
    const bool fits = m_channel && packet->GetSize() <= m_mtu && Mac48Address::IsMatchingType(dest);
    const auto dst = fits ? m_fabric->GetDirectory().Find(m_id,
                                                          *packet,
                                                          Mac48Address::ConvertFrom(dest),
                                                          protocol)
                          : std::nullopt;
    if (!dst)
    {
        NS_LOG_LOGIC("the packet is too large, or no node has its address");
        if (m_sender)
        {
            m_sender->CountDrop();
        }
        m_macTxDropTrace(packet);
        return false;
    }
    // Every rank has every node, whose stack announces itself unasked. The node's own rank sends.
    if (*dst == OrnDirectory::EVERYONE && !m_fabric->IsLocal(m_id))
    {
        return true;
    }
    const Mac48Address to = *dst == OrnDirectory::EVERYONE
                                ? Mac48Address::ConvertFrom(dest)
                                : m_fabric->GetDevices()[*dst]->m_address;
    if (!m_sender->Send(*dst,
                        {packet, 0, m_id, to, protocol, m_sender->Classify(*packet), false, false}))
    {
        NS_LOG_LOGIC("there is no room for the packet");
        m_sender->CountDrop();
        m_phyTxDropTrace(packet);
        return false;
    }
    return true;
}

bool
OrnNetDevice::Check(const OrnFrame& frame)
{
    const bool lost = frame.lost || (m_errorModel && m_errorModel->IsCorrupt(frame.packet));
    (lost ? m_phyRxDropTrace : m_phyRxEndTrace)(frame.packet);
    return !lost;
}

void
OrnNetDevice::HandUp(const OrnFrame& frame)
{
    NS_LOG_FUNCTION(this << frame.packet << frame.src);
    if (frame.marked)
    {
        OrnMarkCongestion(*frame.packet, frame.protocol);
    }
    Sniff(frame);
    const Address from = m_fabric->GetDevices()[frame.src]->GetAddress();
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
    header.SetSource(m_fabric->GetDevices()[frame.src]->m_address);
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
