// SPDX-License-Identifier: GPL-2.0-only

#include "orn-udp-transport.h"

#include "../fabric/orn-sender.h"

#include "ns3/flow-id-tag.h"
#include "ns3/inet-socket-address.h"
#include "ns3/ipv4.h"
#include "ns3/node.h"
#include "ns3/orn-error.h"
#include "ns3/orn-net-device.h"
#include "ns3/orn-type-names.h"
#include "ns3/queue-disc.h"
#include "ns3/simulator.h"
#include "ns3/traffic-control-layer.h"
#include "ns3/udp-socket-factory.h"

namespace ns3
{

namespace
{

constexpr uint32_t IP_AND_UDP_HEADERS = 28;
constexpr uint32_t QUEUED_DATAGRAMS = 8;
/// Enough for a source that starts a phase's cells at once.
constexpr uint32_t DATAGRAMS_APART = 64;

const OrnAlias UDP_TRANSPORT_ALIAS("udp", OrnUdpTransport::GetTypeId());

void
PassDroppedItem(Callback<void, Ptr<const Packet>> dropped, Ptr<const QueueDiscItem> item)
{
    dropped(item->GetPacket());
}

} // namespace

NS_OBJECT_ENSURE_REGISTERED(OrnUdpTransport);

TypeId
OrnUdpTransport::GetTypeId()
{
    static TypeId tid =
        TypeId("ns3::OrnUdpTransport")
            .SetParent<OrnFlowTransport>()
            .SetGroupName("Orn")
            .AddConstructor<OrnUdpTransport>()
            .AddAttribute("Rate",
                          "Each flow's rate of application bytes; 0 for as fast as the device "
                          "takes packets",
                          DataRateValue(DataRate(0)),
                          MakeDataRateAccessor(&OrnUdpTransport::m_rate),
                          MakeDataRateChecker());
    return tid;
}

bool
OrnUdpTransport::IsUrgent(uint32_t flow) const
{
    return GetFlow(flow).bytes < GetUrgentSize();
}

/// @return the FlowIdTag of flow 0, which is far from that of any other helper on these hosts
uint32_t
OrnUdpTransport::GetFirstId() const
{
    constexpr uint32_t FIRST_PORT = 5000;
    return (GetFirstPort() - FIRST_PORT) << 19;
}

/// @return true if a packet is a datagram of these flows, whose tag has then been read
bool
OrnUdpTransport::ReadOwnTag(const Packet& packet, OrnFlowTag& tag) const
{
    FlowIdTag id;
    return packet.PeekPacketTag(tag) && packet.PeekPacketTag(id) &&
           id.GetFlowId() == GetFirstId() + tag.flow && Carries(tag.flow);
}

OrnUdpTransport::Host&
OrnUdpTransport::Open(uint32_t host)
{
    Host& opened = m_hosts[host];
    if (opened.socket)
    {
        return opened;
    }
    const Ptr<Node> node = GetHost(host);
    opened.socket = Socket::CreateSocket(node, UdpSocketFactory::GetTypeId());
    if (opened.socket->Bind(InetSocketAddress(Ipv4Address::GetAny(), GetFirstPort())) != 0)
    {
        throw OrnError("UDP port ", GetFirstPort(), " of host ", host, " is in use");
    }
    opened.socket->SetRecvCallback(MakeCallback(&OrnUdpTransport::Read, this));
    const Callback<void, Ptr<const Packet>> taken =
        MakeBoundCallback(&OrnUdpTransport::Taken, this, host);
    const Callback<void, Ptr<const Packet>> dropped =
        MakeBoundCallback(&OrnUdpTransport::Dropped, this, host);
    const Ptr<Ipv4> ip = node->GetObject<Ipv4>();
    opened.datagram = UINT16_MAX - IP_AND_UDP_HEADERS;
    for (uint32_t interface = 1; interface < ip->GetNInterfaces(); ++interface)
    {
        const Ptr<NetDevice> device = ip->GetNetDevice(interface);
        opened.datagram = std::min(opened.datagram, device->GetMtu() - IP_AND_UDP_HEADERS);
        const auto own = DynamicCast<OrnNetDevice>(device);
        opened.apart = opened.apart && own;
        if (own)
        {
            own->GetSender().ListenToFlows(
                [this, host](uint32_t id) { Replace(host, id - GetFirstId(), Time(0)); });
        }
        device->TraceConnectWithoutContext("MacTx", taken);
        device->TraceConnectWithoutContext("PhyTxDrop", dropped);
        if (const auto disc =
                node->GetObject<TrafficControlLayer>()->GetRootQueueDiscOnDevice(device))
        {
            disc->TraceConnectWithoutContext("Drop", MakeBoundCallback(&PassDroppedItem, dropped));
        }
    }
    return opened;
}

void
OrnUdpTransport::Prepare(uint32_t flow)
{
    if (const uint32_t dst = GetFlow(flow).dst; IsLocal(dst))
    {
        Open(dst);
    }
}

void
OrnUdpTransport::Start(uint32_t flow)
{
    OrnFlowTag first;
    first.flow = flow;
    if (m_rate.GetBitRate() != 0)
    {
        Pace(first);
        return;
    }
    const uint32_t src = GetFlow(flow).src;
    Host& host = Open(src);
    const Ptr<Ipv4> ip = GetHost(src)->GetObject<Ipv4>();
    // Not in Open(): asking starts the fabric, whose attributes may be set until a flow starts.
    for (uint32_t interface = 1; host.apart && interface < ip->GetNInterfaces(); ++interface)
    {
        host.apart =
            DynamicCast<OrnNetDevice>(ip->GetNetDevice(interface))->GetSender().KeepsFlowsApart();
    }
    if (host.apart)
    {
        m_apart[flow] = first;
        SendMore(flow, DATAGRAMS_APART);
        return;
    }
    host.lanes[IsUrgent(flow) ? 1 : 0].turns.push_back(first);
    Refill(src, IsUrgent(flow));
}

/// A datagram of a flow that is kept apart has left a host, or been dropped there.
void
OrnUdpTransport::Replace(uint32_t index, uint32_t flow, const Time& delay)
{
    if (m_apart.count(flow) != 0 && GetFlow(flow).src == index)
    {
        Simulator::ScheduleWithContext(GetHost(index)->GetId(),
                                       delay,
                                       &OrnUdpTransport::SendMore,
                                       this,
                                       flow,
                                       1U);
    }
}

void
OrnUdpTransport::SendMore(uint32_t flow, uint32_t datagrams)
{
    for (; datagrams > 0 && m_apart.count(flow) != 0; --datagrams)
    {
        if (!SendNext(m_hosts[GetFlow(flow).src], m_apart[flow]))
        {
            m_apart.erase(flow);
        }
    }
}

/// Send a flow's next datagram and advance the tag. @return true if the flow has more
bool
OrnUdpTransport::SendNext(Host& host, OrnFlowTag& next)
{
    const OrnFlow flow = GetFlow(next.flow);
    const Ptr<Packet> packet =
        Create<Packet>(std::min<uint64_t>(flow.bytes - next.offset, host.datagram));
    packet->AddPacketTag(next);
    packet->AddPacketTag(FlowIdTag(GetFirstId() + next.flow));
    if (m_sizeTags.IsWanted())
    {
        packet->AddPacketTag(OrnFlowSizeTag(flow.bytes));
    }
    next.offset += packet->GetSize();
    const Address remote =
        OrnAimSocket(*host.socket, GetAddress(flow.dst), GetFirstPort(), IsUrgent(next.flow));
    if (host.socket->SendTo(packet, 0, remote) < 0)
    {
        throw OrnError("host ", flow.src, " has no route to host ", flow.dst);
    }
    return next.offset < flow.bytes;
}

void
OrnUdpTransport::Pace(OrnFlowTag next)
{
    const OrnFlow flow = GetFlow(next.flow);
    if (SendNext(Open(flow.src), next))
    {
        // From the flow's start each time, so that rounding does not add up.
        const long double due = flow.startPs + 8e12L * next.offset / m_rate.GetBitRate();
        if (due < 0x1p62L)
        {
            const Time wait = PicoSeconds(static_cast<uint64_t>(due)) - Simulator::Now();
            Simulator::Schedule(std::max(wait, Time(0)), &OrnUdpTransport::Pace, this, next);
        }
    }
}

void
OrnUdpTransport::Refill(uint32_t index, bool urgent)
{
    Host& host = m_hosts[index];
    Lane& lane = host.lanes[urgent ? 1 : 0];
    lane.refilling = true;
    lane.overflowed = false;
    while (lane.queued < QUEUED_DATAGRAMS && !lane.overflowed && !lane.turns.empty())
    {
        OrnFlowTag next = lane.turns.front();
        lane.turns.pop_front();
        ++lane.queued;
        if (SendNext(host, next))
        {
            lane.turns.push_back(next);
        }
    }
    // If the queue is full of others' packets, none of ours will leave and call for more.
    lane.refilling = lane.queued == 0 && !lane.turns.empty();
    if (lane.refilling)
    {
        Simulator::Schedule(MicroSeconds(1), &OrnUdpTransport::Refill, this, index, urgent);
    }
}

void
OrnUdpTransport::Dropped(OrnUdpTransport* self, uint32_t index, Ptr<const Packet> packet)
{
    if (OrnFlowTag tag; self->ReadOwnTag(*packet, tag))
    {
        self->Replace(index, tag.flow, MicroSeconds(1));
    }
    for (Lane& lane : self->m_hosts[index].lanes)
    {
        lane.overflowed = true;
    }
    Taken(self, index, packet);
}

void
OrnUdpTransport::Taken(OrnUdpTransport* self, uint32_t index, Ptr<const Packet> packet)
{
    OrnFlowTag tag;
    if (self->m_rate.GetBitRate() != 0 || !self->ReadOwnTag(*packet, tag) ||
        self->GetFlow(tag.flow).src != index)
    {
        return;
    }
    Host& host = self->m_hosts[index];
    const bool urgent = self->IsUrgent(tag.flow);
    Lane& lane = host.lanes[urgent ? 1 : 0];
    if (!host.apart && --lane.queued <= QUEUED_DATAGRAMS / 2 && !lane.refilling &&
        !lane.turns.empty())
    {
        lane.refilling = true;
        Simulator::ScheduleNow(&OrnUdpTransport::Refill, self, index, urgent);
    }
}

void
OrnUdpTransport::Read(Ptr<Socket> socket)
{
    while (const Ptr<Packet> packet = socket->Recv())
    {
        OrnFlowTag tag;
        if (!packet->PeekPacketTag(tag))
        {
            continue;
        }
        uint64_t& highest = m_highest[tag.flow];
        Count(tag.flow, Event::REORDERING, tag.offset < highest ? 1 : 0);
        highest = std::max(highest, tag.offset);
        if (Deliver(tag.flow, packet->GetSize()))
        {
            m_highest.erase(tag.flow);
        }
    }
}

} // namespace ns3
