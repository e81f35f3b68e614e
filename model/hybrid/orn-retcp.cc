// SPDX-License-Identifier: GPL-2.0-only

#include "orn-retcp.h"

#include "orn-access-link.h"

#include "ns3/double.h"
#include "ns3/orn-error.h"
#include "ns3/orn-net-device.h"
#include "ns3/simulator.h"
#include "ns3/tcp-socket-base.h"

#include <algorithm>
#include <utility>

namespace ns3
{

NS_OBJECT_ENSURE_REGISTERED(OrnReTcp);

namespace
{

/// @return a host's own device on a fabric, else that of a node to which it has a link
Ptr<OrnNetDevice>
FindFabricDevice(Ptr<Node> host, bool beyondLinks = true)
{
    Ptr<OrnNetDevice> found;
    for (uint32_t i = 0; !found && i < host->GetNDevices(); ++i)
    {
        found = DynamicCast<OrnNetDevice>(host->GetDevice(i));
    }
    for (uint32_t i = 0; !found && beyondLinks && i < host->GetNDevices(); ++i)
    {
        const Ptr<Node> peer = OrnGetLinkPeer(host->GetDevice(i));
        found = peer ? FindFabricDevice(peer, false) : nullptr;
    }
    return found;
}

} // namespace

TypeId
OrnReTcp::GetTypeId()
{
    static TypeId tid = TypeId("ns3::OrnReTcp")
                            .SetParent<TcpNewReno>()
                            .SetGroupName("Orn")
                            .AddConstructor<OrnReTcp>()
                            .AddAttribute("RampUp",
                                          "Multiplies the window when the circuit is announced.",
                                          DoubleValue(2),
                                          MakeDoubleAccessor(&OrnReTcp::m_rampUp),
                                          MakeDoubleChecker<double>(1))
                            .AddAttribute("RampDown",
                                          "Divides the window when the circuit has gone down.",
                                          DoubleValue(2),
                                          MakeDoubleAccessor(&OrnReTcp::m_rampDown),
                                          MakeDoubleChecker<double>(1));
    return tid;
}

OrnReTcp::OrnReTcp(const OrnReTcp& other)
    : TcpNewReno(other),
      m_rampUp(other.m_rampUp),
      m_rampDown(other.m_rampDown)
{
}

OrnReTcp::~OrnReTcp()
{
    if (m_announcer)
    {
        m_announcer->Unfollow(m_src, MakeCallback(&OrnReTcp::OnCircuit, this));
    }
}

void
OrnReTcp::Install(Ptr<Socket> socket, Ptr<Node> receiver)
{
    const auto tcp = DynamicCast<TcpSocketBase>(socket);
    if (!tcp)
    {
        throw OrnError("reTCP needs a TCP socket");
    }
    const auto control = CreateObject<OrnReTcp>();
    tcp->SetCongestionControlAlgorithm(control);
    const Ptr<OrnNetDevice> from = FindFabricDevice(socket->GetNode());
    const Ptr<OrnNetDevice> to = FindFabricDevice(receiver);
    if (from && to && from->GetChannel() == to->GetChannel())
    {
        control->m_src = from->GetFabricId();
        control->m_dst = to->GetFabricId();
        control->m_announcer =
            OrnCircuitAnnouncer::Get(DynamicCast<OrnCircuitChannel>(from->GetChannel()));
        control->m_announcer->Follow(control->m_src,
                                     MakeCallback(&OrnReTcp::OnCircuit, PeekPointer(control)));
    }
}

void
OrnReTcp::OnCircuit(const OrnCircuitEvent& event)
{
    if (event.dst == m_dst)
    {
        m_circuitUntil = event.up ? Time::Max() : std::min(event.at, m_circuitUntil);
    }
}

void
OrnReTcp::IncreaseWindow(Ptr<TcpSocketState> tcb, uint32_t segmentsAcked)
{
    TcpNewReno::IncreaseWindow(tcb, segmentsAcked);
    const bool circuit = Simulator::Now() < m_circuitUntil;
    if (std::exchange(m_ramped, circuit) != circuit)
    {
        // No larger than the largest window that TCP can advertise.
        tcb->m_cWnd = static_cast<uint32_t>(
            std::clamp(tcb->m_cWnd.Get() * (circuit ? m_rampUp : 1 / m_rampDown),
                       2.0 * tcb->m_segmentSize,
                       0x1p30));
    }
}

std::string
OrnReTcp::GetName() const
{
    return "OrnReTcp";
}

Ptr<TcpCongestionOps>
OrnReTcp::Fork()
{
    return CopyObject<OrnReTcp>(this);
}

} // namespace ns3
