// SPDX-License-Identifier: GPL-2.0-only

#include "orn-flow-transport.h"

#include "orn-flow-ledger.h"

#include "ns3/orn-error.h"

namespace ns3
{

NS_OBJECT_ENSURE_REGISTERED(OrnFlowTransport);

TypeId
OrnFlowTransport::GetTypeId()
{
    static TypeId tid = TypeId("ns3::OrnFlowTransport").SetParent<Object>().SetGroupName("Orn");
    return tid;
}

bool
OrnFlowTransport::NeedsIp() const
{
    return true;
}

void
OrnFlowTransport::Prepare(uint32_t /* flow */)
{
}

std::map<uint32_t, uint64_t>
OrnFlowTransport::GetUnreportedBytes() const
{
    return {};
}

void
OrnFlowTransport::SetLedger(OrnFlowLedger* ledger)
{
    m_ledger = ledger;
}

OrnFlowLedger&
OrnFlowTransport::GetLedger() const
{
    if (m_ledger == nullptr)
    {
        throw OrnError("a transport knows of no flows or hosts before its first Prepare()");
    }
    return *m_ledger;
}

OrnFlow
OrnFlowTransport::GetFlow(uint32_t flow) const
{
    return GetLedger().workload.flows.at(flow);
}

bool
OrnFlowTransport::Carries(uint64_t flow) const
{
    const OrnFlowLedger& ledger = GetLedger();
    const std::vector<OrnFlow>& flows = ledger.workload.flows;
    return flow < flows.size() &&
           PeekPointer(ledger.transports[static_cast<size_t>(flows[flow].transport)]) == this;
}

uint8_t
OrnFlowTransport::GetHelperNumber() const
{
    return GetLedger().number;
}

uint16_t
OrnFlowTransport::GetFirstPort() const
{
    return 5000 + 256 * GetLedger().lane;
}

Ptr<Node>
OrnFlowTransport::GetHost(uint32_t host) const
{
    return GetLedger().hosts.Get(host);
}

Ipv4Address
OrnFlowTransport::GetAddress(uint32_t host) const
{
    return GetLedger().addresses.at(host);
}

bool
OrnFlowTransport::IsLocal(uint32_t host) const
{
    return GetLedger().IsLocal(host);
}

uint64_t
OrnFlowTransport::GetUrgentSize() const
{
    return GetLedger().urgentBytes;
}

bool
OrnFlowTransport::Deliver(uint32_t flow, uint64_t bytes)
{
    return GetLedger().Deliver(flow, bytes);
}

void
OrnFlowTransport::Count(uint32_t flow, Event event, uint32_t times)
{
    OrnFlowResult& result = GetLedger().results.at(flow);
    (event == Event::RETRANSMISSION ? result.retransmissions
     : event == Event::TIMEOUT      ? result.timeouts
                                    : result.reordered) += times;
}

void
OrnFlowTransport::SetMeanRtt(uint32_t flow, int64_t picoseconds)
{
    GetLedger().results.at(flow).meanRttPs = picoseconds;
}

} // namespace ns3
