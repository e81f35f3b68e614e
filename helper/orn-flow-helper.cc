// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/orn-flow-helper.h"

#include "../model/base/orn-exact-time.h"
#include "../model/transport/orn-tcp-flows.h"
#include "../model/transport/orn-udp-flows.h"

#include "ns3/ipv4.h"
#include "ns3/node.h"
#include "ns3/orn-circuit-channel.h"
#include "ns3/orn-error.h"
#include "ns3/orn-net-device.h"
#include "ns3/orn-retcp.h"
#include "ns3/simulator.h"

#include <algorithm>
#include <optional>
#include <utility>

namespace ns3
{

class OrnFlowHelper::Runner
{
  public:
    void Resolve();
    void Prepare(uint32_t flow);
    void StartDue();
    void Start(uint32_t flow);
    Ptr<OrnNetDevice> GetDevice(uint32_t host) const;
    void OnTransferEnd(const OrnTransfer& transfer);

    bool IsOwn(uint32_t host) const
    {
        return !distributed || ledger.hosts.Get(host)->GetSystemId() == Simulator::GetSystemId();
    }

    /// Tags above this are this helper's, so that a user's own transfers can share the fabric.
    uint64_t GetFirstTag() const
    {
        return (uint64_t{0x4f524e} << 40) + (uint64_t{number} << 32);
    }

    OrnFlowLedger ledger;
    OrnTransport transport{OrnTransport::TCP};
    std::string variant{"cubic"};
    uint64_t udpRate{0};
    Callback<void, const OrnFlow&, Ptr<Socket>> onSocket;
    std::optional<OrnTcpFlows> tcp;
    std::optional<OrnUdpFlows> udp;
    Ptr<OrnCircuitChannel> channel;
    bool distributed{false};
    uint8_t number{0};
    uint32_t next{0};
};

void
OrnFlowHelper::Runner::Resolve()
{
    OrnWorkload& workload = ledger.workload;
    auto& variants = workload.tcpVariants;
    const size_t index = std::find(variants.begin(), variants.end(), variant) - variants.begin();
    if (index > UINT8_MAX || workload.flows.size() >= UINT32_MAX)
    {
        throw OrnError("a workload has at most 255 TCP variants and ", UINT32_MAX - 1, " flows");
    }
    if (index == variants.size())
    {
        variants.push_back(variant);
    }
    int64_t previous = OrnNowPs();
    for (OrnFlow& flow : workload.flows)
    {
        if (flow.startPs < std::exchange(previous, flow.startPs) || flow.tcp >= variants.size())
        {
            throw OrnError(
                "flow ",
                flow.id,
                " starts in the past or before the flow above it, or has an unknown variant");
        }
        if (std::max(flow.src, flow.dst) >= ledger.hosts.GetN())
        {
            throw OrnError("flow ",
                           flow.id,
                           " names host ",
                           std::max(flow.src, flow.dst),
                           ", but there are only ",
                           ledger.hosts.GetN());
        }
        flow.transport = flow.transport == OrnTransport::DEFAULT ? transport : flow.transport;
        flow.tcp = flow.transport != OrnTransport::TCP ? 0 : flow.tcp == 0 ? index : flow.tcp;
    }
}

Ptr<OrnNetDevice>
OrnFlowHelper::Runner::GetDevice(uint32_t host) const
{
    const Ptr<Node> node = ledger.hosts.Get(host);
    for (uint32_t i = 0; i < node->GetNDevices(); ++i)
    {
        auto device = DynamicCast<OrnNetDevice>(node->GetDevice(i));
        if (device && (!channel || device->GetChannel() == channel))
        {
            return device;
        }
    }
    throw OrnError("host ",
                   host,
                   " is not itself a node of the fabric, as the cell transport needs");
}

void
OrnFlowHelper::Runner::Prepare(uint32_t flow)
{
    const OrnFlow& what = ledger.workload.flows[flow];
    for (const uint32_t host : {what.src, what.dst})
    {
        if (what.transport == OrnTransport::CELL)
        {
            const Ptr<OrnNetDevice> device = GetDevice(host);
            if (!channel)
            {
                channel = DynamicCast<OrnCircuitChannel>(device->GetChannel());
                channel->TraceConnectWithoutContext("TransferEnd",
                                                    MakeCallback(&Runner::OnTransferEnd, this));
            }
        }
        else if (ledger.addresses[host].IsAny())
        {
            const Ptr<Ipv4> ip = ledger.hosts.Get(host)->GetObject<Ipv4>();
            if (!ip || ip->GetNInterfaces() < 2 || ip->GetNAddresses(1) == 0)
            {
                throw OrnError("host ", host, " has no IPv4 address");
            }
            ledger.addresses[host] = ip->GetAddress(1, 0).GetLocal();
        }
    }
    if (what.transport == OrnTransport::TCP && IsOwn(what.dst))
    {
        tcp->Listen(flow);
    }
    if (what.transport == OrnTransport::UDP && IsOwn(what.dst))
    {
        udp->Listen(flow);
    }
}

// One pending event for the whole list, however long it is.
void
OrnFlowHelper::Runner::StartDue()
{
    const std::vector<OrnFlow>& flows = ledger.workload.flows;
    for (const int64_t now = OrnNowPs(); next < flows.size() && flows[next].startPs <= now; ++next)
    {
        if (IsOwn(flows[next].src))
        {
            Simulator::ScheduleWithContext(ledger.hosts.Get(flows[next].src)->GetId(),
                                           Time(0),
                                           &Runner::Start,
                                           this,
                                           next);
        }
    }
    if (next < flows.size())
    {
        Simulator::Schedule(OrnDelayUntil(flows[next].startPs), &Runner::StartDue, this);
    }
}

void
OrnFlowHelper::Runner::Start(uint32_t flow)
{
    const OrnFlow& what = ledger.workload.flows[flow];
    if (what.bytes == 0 || what.src == what.dst)
    {
        ledger.Deliver(flow, what.bytes);
    }
    else if (what.transport == OrnTransport::TCP)
    {
        tcp->Start(flow);
    }
    else if (what.transport == OrnTransport::UDP)
    {
        udp->Start(flow);
    }
    else
    {
        GetDevice(what.src)->SendTransfer(GetDevice(what.dst)->GetFabricId(),
                                          what.bytes,
                                          GetFirstTag() + flow,
                                          ledger.IsUrgent(flow));
    }
}

void
OrnFlowHelper::Runner::OnTransferEnd(const OrnTransfer& transfer)
{
    if (transfer.tag - GetFirstTag() < ledger.results.size())
    {
        ledger.Deliver(transfer.tag - GetFirstTag(), transfer.bytesDelivered);
    }
}

OrnFlowHelper::OrnFlowHelper(OrnWorkload workload)
    : m_runner(std::make_unique<Runner>())
{
    static uint8_t helpers = 0;
    m_runner->number = helpers++;
    m_runner->ledger.workload = std::move(workload);
    m_runner->ledger.onSocket =
        [runner = m_runner.get()](const OrnFlow& flow, Ptr<Socket> socket, TypeId variant) {
            if (variant == OrnReTcp::GetTypeId())
            {
                OrnReTcp::Install(socket, runner->ledger.hosts.Get(flow.dst));
            }
            if (!runner->onSocket.IsNull())
            {
                runner->onSocket(flow, socket);
            }
        };
}

OrnFlowHelper::~OrnFlowHelper() = default;

void
OrnFlowHelper::SetTransport(OrnTransport transport)
{
    m_runner->transport = transport == OrnTransport::DEFAULT ? OrnTransport::TCP : transport;
}

void
OrnFlowHelper::SetTcp(const std::string& variant)
{
    OrnFindTcpVariant(variant);
    m_runner->variant = variant;
}

void
OrnFlowHelper::SetUdpRate(DataRate rate)
{
    m_runner->udpRate = rate.GetBitRate();
}

void
OrnFlowHelper::SetUrgentSize(uint64_t bytes)
{
    m_runner->ledger.urgentBytes = bytes;
}

void
OrnFlowHelper::SetSocketCallback(Callback<void, const OrnFlow&, Ptr<Socket>> callback)
{
    m_runner->onSocket = callback;
}

bool
OrnFlowHelper::NeedsIp() const
{
    const std::vector<OrnFlow>& flows = GetWorkload().flows;
    return std::any_of(flows.begin(), flows.end(), [this](const OrnFlow& flow) {
        return (flow.transport == OrnTransport::DEFAULT ? m_runner->transport : flow.transport) !=
               OrnTransport::CELL;
    });
}

void
OrnFlowHelper::Install(const NodeContainer& hosts)
{
    Runner& runner = *m_runner;
    if (runner.tcp)
    {
        throw OrnError("a workload is installed only once");
    }
    OrnFlowLedger& ledger = runner.ledger;
    ledger.hosts = hosts;
    ledger.addresses.assign(hosts.GetN(), Ipv4Address::GetAny());
    ledger.results.resize(ledger.workload.flows.size());
    runner.distributed = std::any_of(hosts.Begin(), hosts.End(), [](const Ptr<Node>& host) {
        return host->GetSystemId() != 0;
    });
    runner.Resolve();
    runner.tcp.emplace(ledger);
    runner.udp.emplace(ledger, runner.udpRate);
    for (uint32_t flow = 0; flow < ledger.results.size(); ++flow)
    {
        runner.Prepare(flow);
    }
    Simulator::ScheduleNow(&Runner::StartDue, &runner);
}

const OrnWorkload&
OrnFlowHelper::GetWorkload() const
{
    return m_runner->ledger.workload;
}

std::vector<OrnFlowResult>
OrnFlowHelper::GetResults() const
{
    std::vector<OrnFlowResult> results = m_runner->ledger.results;
    if (m_runner->channel)
    {
        for (const OrnTransfer& open : m_runner->channel->GetOpenTransfers())
        {
            if (const uint64_t flow = open.tag - m_runner->GetFirstTag(); flow < results.size())
            {
                results[flow].bytesDelivered = open.bytesDelivered;
            }
        }
    }
    return results;
}

} // namespace ns3
