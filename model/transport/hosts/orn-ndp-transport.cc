// SPDX-License-Identifier: GPL-2.0-only

#include "orn-ndp-transport.h"

#include "../../base/orn-exact-time.h"
#include "orn-ndp-network.h"

#include "ns3/boolean.h"
#include "ns3/orn-error.h"
#include "ns3/orn-type-names.h"
#include "ns3/uinteger.h"

namespace ns3
{

NS_OBJECT_ENSURE_REGISTERED(OrnNdpTransport);

static const OrnAlias NDP_TRANSPORT_ALIAS("ndp", OrnNdpTransport::GetTypeId());

TypeId
OrnNdpTransport::GetTypeId()
{
    using Self = OrnNdpTransport;
    static TypeId tid =
        TypeId("ns3::OrnNdpTransport")
            .SetParent<OrnFlowTransport>()
            .SetGroupName("Orn")
            .AddConstructor<Self>()
            .AddAttribute("Window",
                          "The packets that a flow sends before any pull.",
                          UintegerValue(20),
                          MakeUintegerAccessor(&Self::m_window),
                          MakeUintegerChecker<uint32_t>(1, 1 << 20))
            .AddAttribute("Queue",
                          "The packets of data that a port holds; headers get as many bytes.",
                          UintegerValue(8),
                          MakeUintegerAccessor(&Self::m_queue),
                          MakeUintegerChecker<uint32_t>(1, 1 << 20))
            .AddAttribute("HeaderSize",
                          "The bytes of a packet's header, and of an ACK, a NACK or a pull.",
                          UintegerValue(64),
                          MakeUintegerAccessor(&Self::m_headerSize),
                          MakeUintegerChecker<uint16_t>(1))
            .AddAttribute("Timeout",
                          "The least wait for an answer to a packet; 0 for 1 ms, or a round trip "
                          "through full queues if that is more.",
                          StringValue("0s"),
                          OrnMakeExactTimeAccessor(&Self::m_timeoutPs),
                          OrnMakeExactTimeChecker())
            .AddAttribute("RelayFirst",
                          "Under RotorLB, a host sends what it relays before its own packets. If "
                          "false, it cuts both when relays accept more than it can send, as in "
                          "opera-sim.",
                          BooleanValue(false),
                          MakeBooleanAccessor(&Self::m_relayFirst),
                          MakeBooleanChecker());
    return tid;
}

OrnNdpTransport::OrnNdpTransport() = default;

OrnNdpTransport::~OrnNdpTransport() = default;

bool
OrnNdpTransport::NeedsIp() const
{
    return false;
}

/// @return a host's number within the network, which the first call finds
uint32_t
OrnNdpTransport::FindPlace(uint32_t host)
{
    if (!m_network)
    {
        if (m_timeoutPs != 0 && (m_timeoutPs < 1'000'000 || m_timeoutPs > 10 * ORN_PS_PER_SECOND))
        {
            throw OrnError("NDP's timeout must be 0, or from 1us to 10s");
        }
        m_network = OrnNdpNetwork::Of(GetHost(host), {m_queue, m_headerSize, m_relayFirst});
    }
    const std::optional<uint32_t> place = m_network ? m_network->Find(GetHost(host)) : std::nullopt;
    if (!place)
    {
        throw OrnError("the ndp transport needs all hosts on one fabric or packet switch, or in "
                       "its racks as OrnNetworkHelper builds them; host ",
                       host,
                       " is not");
    }
    return *place;
}

void
OrnNdpTransport::Prepare(uint32_t flow)
{
    FindPlace(GetFlow(flow).src);
    FindPlace(GetFlow(flow).dst);
}

void
OrnNdpTransport::Start(uint32_t flow)
{
    const OrnFlow what = GetFlow(flow);
    m_network->Add({this, flow, FindPlace(what.src), FindPlace(what.dst), what.bytes},
                   what.bytes < GetUrgentSize(),
                   m_window,
                   m_timeoutPs);
}

void
OrnNdpTransport::OnArrival(uint32_t flow, uint64_t bytes)
{
    Deliver(flow, bytes);
}

void
OrnNdpTransport::OnResending(uint32_t flow, uint32_t packets)
{
    Count(flow, Event::RETRANSMISSION, packets);
}

void
OrnNdpTransport::OnTimeout(uint32_t flow)
{
    Count(flow, Event::TIMEOUT);
}

void
OrnNdpTransport::OnReordering(uint32_t flow)
{
    Count(flow, Event::REORDERING);
}

void
OrnNdpTransport::OnRoundTrip(uint32_t flow, int64_t meanPs)
{
    SetMeanRtt(flow, meanPs);
}

} // namespace ns3
