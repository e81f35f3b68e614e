// SPDX-License-Identifier: GPL-2.0-only

#include "orn-packet-switch.h"

#include "../fabric/orn-directory.h"
#include "../fabric/orn-late-attribute.h"
#include "orn-access-link.h"
#include "orn-port-tag.h"

#include "ns3/orn-error.h"
#include "ns3/uinteger.h"

#include <algorithm>

namespace ns3
{

NS_OBJECT_ENSURE_REGISTERED(OrnPacketSwitch);
NS_OBJECT_ENSURE_REGISTERED(OrnPortTag);

TypeId
OrnPortTag::GetTypeId()
{
    static TypeId tid =
        TypeId("ns3::OrnPortTag").SetParent<Tag>().SetGroupName("Orn").AddConstructor<OrnPortTag>();
    return tid;
}

TypeId
OrnPortTag::GetInstanceTypeId() const
{
    return GetTypeId();
}

uint32_t
OrnPortTag::GetSerializedSize() const
{
    return sizeof(in) + sizeof(out) + sizeof(number);
}

void
OrnPortTag::Serialize(TagBuffer buffer) const
{
    buffer.WriteU32(in);
    buffer.WriteU32(out);
    buffer.WriteU64(number);
}

void
OrnPortTag::Deserialize(TagBuffer buffer)
{
    in = buffer.ReadU32();
    out = buffer.ReadU32();
    number = buffer.ReadU64();
}

void
OrnPortTag::Print(std::ostream& stream) const
{
    stream << "in=" << in << " out=" << out;
}

TypeId
OrnPacketSwitch::GetTypeId()
{
    using Self = OrnPacketSwitch;
    const auto installed = [](const ObjectBase& object) {
        return dynamic_cast<const Self&>(object).m_directory != nullptr;
    };
    static TypeId tid =
        TypeId("ns3::OrnPacketSwitch")
            .SetParent<Object>()
            .SetGroupName("Orn")
            .AddConstructor<Self>()
            .AddAttribute("DataRate",
                          "The rate of each link.",
                          DataRateValue(DataRate("10Gbps")),
                          OrnWarnIfLate(MakeDataRateAccessor(&Self::m_rate), installed),
                          MakeDataRateChecker())
            .AddAttribute("Delay",
                          "The propagation delay between a node and the switch.",
                          TimeValue(Time(0)),
                          OrnWarnIfLate(MakeTimeAccessor(&Self::m_delay), installed),
                          MakeTimeChecker())
            .AddAttribute("Mtu",
                          "The largest packet, in bytes.",
                          UintegerValue(1500),
                          OrnWarnIfLate(MakeUintegerAccessor(&Self::m_mtu), installed),
                          MakeUintegerChecker<uint16_t>())
            .AddAttribute("Buffer",
                          "The packets that each output holds; 0 for no limit.",
                          UintegerValue(0),
                          OrnWarnIfLate(MakeUintegerAccessor(&Self::m_buffer), installed),
                          MakeUintegerChecker<uint32_t>(0, INT32_MAX))
            .AddAttribute("EcnThreshold",
                          "A packet that finds so many at its output is marked; 0 for none.",
                          UintegerValue(0),
                          OrnWarnIfLate(MakeUintegerAccessor(&Self::m_ecnThreshold), installed),
                          MakeUintegerChecker<uint32_t>())
            .AddTraceSource("Tx",
                            "A packet has been queued at an output.",
                            MakeTraceSourceAccessor(&Self::m_txTrace),
                            "ns3::Packet::TracedCallback")
            .AddTraceSource("Drop",
                            "A packet has met a full output, or no node has its address.",
                            MakeTraceSourceAccessor(&Self::m_dropTrace),
                            "ns3::Packet::TracedCallback");
    return tid;
}

OrnPacketSwitch::OrnPacketSwitch() = default;

OrnPacketSwitch::~OrnPacketSwitch() = default;

void
OrnPacketSwitch::DoDispose()
{
    m_ports.clear();
    m_directory.reset();
    Object::DoDispose();
}

NetDeviceContainer
OrnPacketSwitch::Install(const NodeContainer& nodes)
{
    if (m_directory || nodes.GetN() == 0)
    {
        throw OrnError("a packet switch is installed once, on at least one node");
    }
    const uint32_t rank = nodes.Get(0)->GetSystemId();
    if (std::any_of(nodes.Begin(), nodes.End(), [rank](const Ptr<Node>& node) {
            return node->GetSystemId() != rank;
        }))
    {
        throw OrnError("a packet switch cannot span ranks");
    }
    const auto own = CreateObject<Node>(rank);
    own->AggregateObject(this);
    const OrnAccessLink link{m_rate, m_delay, m_mtu, m_buffer, m_ecnThreshold};
    NetDeviceContainer devices;
    for (auto node = nodes.Begin(); node != nodes.End(); ++node)
    {
        const auto [device, port] = link.Install(*node, own);
        port->SetReceiveCallback(MakeCallback(&OrnPacketSwitch::Forward, this));
        devices.Add(device);
        m_ports.emplace_back(port);
    }
    m_directory =
        std::make_unique<OrnDirectory>(std::vector<Ptr<NetDevice>>(devices.Begin(), devices.End()));
    return devices;
}

Ptr<OrnPacketSwitch>
OrnPacketSwitch::Get(Ptr<NetDevice> device)
{
    const Ptr<Node> peer = OrnGetLinkPeer(device);
    return peer ? peer->GetObject<OrnPacketSwitch>() : nullptr;
}

void
OrnPacketSwitch::AddProxiedAddress(const Address& address, uint32_t port)
{
    if (port >= m_ports.size())
    {
        throw OrnError("the switch has no port ", port);
    }
    m_directory->AddProxied(address, OrnNodeId(port));
}

bool
OrnPacketSwitch::Forward(Ptr<NetDevice> in,
                         Ptr<const Packet> packet,
                         uint16_t protocol,
                         const Address& /* from */)
{
    const OrnNodeId from(in->GetIfIndex());
    OrnPortTag tag;
    const auto to = packet->PeekPacketTag(tag)
                        ? OrnNodeId(tag.out)
                        : m_directory->Find(from, *packet, Mac48Address::GetBroadcast(), protocol);
    const auto send = [&](const Ptr<NetDevice>& port) {
        const bool queued = port->Send(packet->Copy(), port->GetBroadcast(), protocol);
        (queued ? m_txTrace : m_dropTrace)(packet);
    };
    if (!to)
    {
        m_dropTrace(packet);
    }
    else if (*to != OrnDirectory::EVERYONE)
    {
        send(m_ports[*to]);
    }
    else
    {
        for (const auto& port : m_ports)
        {
            if (port != in)
            {
                send(port);
            }
        }
    }
    return true;
}

} // namespace ns3
