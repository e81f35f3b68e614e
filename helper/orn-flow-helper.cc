// SPDX-License-Identifier: GPL-2.0-only

#include "orn-flow-helper.h"

#include "../model/base/orn-exact-time.h"
#include "../model/base/orn-log.h"
#include "../model/transport/orn-flow-ledger.h"
#include "../model/transport/orn-tcp-transport.h"
#include "../model/transport/orn-tcp-variants.h"
#include "../model/transport/orn-udp-transport.h"
#include "orn-defaults.h"

#include "ns3/ipv4.h"
#include "ns3/node.h"
#include "ns3/orn-error.h"
#include "ns3/simulator.h"

#include <algorithm>
#include <map>
#include <optional>
#include <utility>

namespace ns3
{

class OrnFlowHelper::Runner
{
  public:
    std::map<OrnTransport, ObjectFactory> FindTransports() const;
    OrnTransport MakeTransport(ObjectFactory factory);
    void Resolve();
    void Prepare(uint32_t flow);
    void StartDue();
    void Start(uint32_t flow);

    OrnFlowTransport& GetTransport(const OrnFlow& flow) const
    {
        return *ledger.transports[static_cast<size_t>(flow.transport)];
    }

    OrnFlowLedger ledger;
    ObjectFactory transport; ///< of flows that name none
    std::string variant{"cubic"};
    std::optional<DataRate> udpRate;
    OrnTcpTransport::SocketCallback onSocket;
    Ptr<OrnTcpTransport> tcp;
    bool installed{false};
    uint32_t next{0};
};

/// @return a factory for each value of OrnFlow::transport that is in use
std::map<OrnTransport, ObjectFactory>
OrnFlowHelper::Runner::FindTransports() const
{
    const OrnWorkload& workload = ledger.workload;
    std::map<OrnTransport, ObjectFactory> factories;
    for (const OrnFlow& flow : workload.flows)
    {
        if (factories.count(flow.transport) != 0)
        {
            continue;
        }
        if (static_cast<size_t>(flow.transport) >= workload.transports.size())
        {
            throw OrnError("flow ", flow.id, " has a transport that its workload does not list");
        }
        const std::string& name = workload.GetTransportName(flow);
        if (name.find('[') != std::string::npos)
        {
            throw OrnError("flow ", flow.id, ": only SetTransport() gives a transport attributes");
        }
        try
        {
            const ObjectFactory named =
                name.empty() ? transport : OrnFindType(OrnFlowTransport::GetTypeId(), name);
            factories[flow.transport] =
                named.GetTypeId() == transport.GetTypeId() ? transport : named;
        }
        catch (const OrnError& error)
        {
            throw OrnError("flow ", flow.id, ": transport '", name, "' ", error.what());
        }
    }
    return factories;
}

/// Make the one object of a class. @return its place among the workload's transports
OrnTransport
OrnFlowHelper::Runner::MakeTransport(ObjectFactory factory)
{
    // Results must not show a class under an alias that means another, or all flows.
    const TypeId type = factory.GetTypeId();
    const std::string alias = OrnGetAlias(type);
    const std::string name =
        alias != "all" && OrnFindType(OrnFlowTransport::GetTypeId(), alias).GetTypeId() == type
            ? alias
            : type.GetName();
    std::vector<std::string>& names = ledger.workload.transports;
    const size_t index = std::find(names.begin(), names.end(), name) - names.begin();
    if (index > UINT8_MAX)
    {
        throw OrnError("a workload has at most 255 transports");
    }
    if (index == names.size())
    {
        names.push_back(name);
    }
    ledger.transports.resize(names.size());
    if (Ptr<OrnFlowTransport>& made = ledger.transports[index]; !made)
    {
        NS_LOG_INFO("making the transport " << name);
        if (udpRate && type == OrnUdpTransport::GetTypeId())
        {
            factory.Set("Rate", DataRateValue(*udpRate));
        }
        made = factory.Create<OrnFlowTransport>();
        made->SetLedger(&ledger);
        if (type == OrnTcpTransport::GetTypeId())
        {
            tcp = DynamicCast<OrnTcpTransport>(made);
            tcp->SetVariants(ledger.workload.tcpVariants);
            tcp->SetSocketCallback(onSocket);
            if (OrnIsDefaultChosen("ns3::TcpSocket::DelAckCount"))
            {
                tcp->KeepDelayedAcks();
            }
        }
    }
    return static_cast<OrnTransport>(index);
}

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
    std::map<OrnTransport, OrnTransport> resolved;
    for (const auto& [named, factory] : FindTransports())
    {
        resolved[named] = MakeTransport(factory);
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
        flow.transport = resolved[flow.transport];
        flow.tcp = flow.transport != OrnTransport::TCP ? 0 : flow.tcp == 0 ? index : flow.tcp;
    }
}

void
OrnFlowHelper::Runner::Prepare(uint32_t flow)
{
    const OrnFlow& what = ledger.workload.flows[flow];
    for (const uint32_t host : {what.src, what.dst})
    {
        if (GetTransport(what).NeedsIp() && ledger.addresses[host].IsAny())
        {
            const Ptr<Ipv4> ip = ledger.hosts.Get(host)->GetObject<Ipv4>();
            if (!ip || ip->GetNInterfaces() < 2 || ip->GetNAddresses(1) == 0)
            {
                throw OrnError("host ", host, " has no IPv4 address");
            }
            ledger.addresses[host] = ip->GetAddress(1, 0).GetLocal();
        }
    }
    GetTransport(what).Prepare(flow);
}

// One pending event for the whole list, however long it is.
void
OrnFlowHelper::Runner::StartDue()
{
    const std::vector<OrnFlow>& flows = ledger.workload.flows;
    for (const int64_t now = OrnNowPs(); next < flows.size() && flows[next].startPs <= now; ++next)
    {
        if (ledger.IsLocal(flows[next].src))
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
    NS_LOG_INFO("flow " << what.id << " starts: " << what.bytes << " bytes from host " << what.src
                        << " to " << what.dst << " by " << ledger.workload.GetTransportName(what));
    if (what.bytes == 0 || what.src == what.dst)
    {
        ledger.Deliver(flow, what.bytes);
    }
    else
    {
        GetTransport(what).Start(flow);
    }
}

OrnFlowHelper::OrnFlowHelper(OrnWorkload workload)
    : m_runner(std::make_unique<Runner>())
{
    static uint8_t helpers = 0;
    m_runner->ledger.number = helpers++;
    m_runner->ledger.workload = std::move(workload);
    m_runner->transport.SetTypeId(OrnTcpTransport::GetTypeId());
}

OrnFlowHelper::~OrnFlowHelper() = default;

void
OrnFlowHelper::SetTransport(OrnTransport transport)
{
    const std::vector<std::string>& names = GetWorkload().transports;
    const auto index = static_cast<size_t>(std::max(transport, OrnTransport::TCP));
    SetTransport(index < names.size() ? names[index] : "");
}

void
OrnFlowHelper::SetTransportFactory(const ObjectFactory& factory)
{
    m_runner->transport = factory;
}

void
OrnFlowHelper::SetTcp(const std::string& variant)
{
    OrnFindTcpVariant(variant);
    m_runner->variant = variant;
}

TypeId
OrnFlowHelper::FindTcp(const std::string& variant)
{
    return OrnFindTcpVariant(variant);
}

void
OrnFlowHelper::SetUdpRate(DataRate rate)
{
    m_runner->udpRate = rate;
}

void
OrnFlowHelper::SetUrgentSize(uint64_t bytes)
{
    m_runner->ledger.urgentBytes = bytes;
}

void
OrnFlowHelper::AddEndCallback(Callback<void, uint32_t> callback)
{
    m_runner->ledger.onEnd.push_back(callback);
}

void
OrnFlowHelper::SetSocketCallback(Callback<void, const OrnFlow&, Ptr<Socket>> callback)
{
    m_runner->onSocket = callback;
    if (m_runner->tcp)
    {
        m_runner->tcp->SetSocketCallback(callback);
    }
}

bool
OrnFlowHelper::NeedsIp() const
{
    const std::map<OrnTransport, ObjectFactory> used = m_runner->FindTransports();
    return std::any_of(used.begin(),
                       used.end(),
                       [](const std::pair<const OrnTransport, ObjectFactory>& each) {
                           return each.second.Create<OrnFlowTransport>()->NeedsIp();
                       });
}

void
OrnFlowHelper::Install(const NodeContainer& hosts)
{
    Runner& runner = *m_runner;
    if (runner.installed)
    {
        throw OrnError("a workload is installed only once");
    }
    OrnFlowLedger& ledger = runner.ledger;
    ledger.hosts = hosts;
    ledger.addresses.assign(hosts.GetN(), Ipv4Address::GetAny());
    ledger.results.resize(ledger.workload.flows.size());
    ledger.distributed = std::any_of(hosts.Begin(), hosts.End(), [](const Ptr<Node>& host) {
        return host->GetSystemId() != 0;
    });
    runner.Resolve();
    runner.installed = true;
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

const NodeContainer&
OrnFlowHelper::GetHosts() const
{
    return m_runner->ledger.hosts;
}

std::vector<OrnFlowResult>
OrnFlowHelper::GetResults() const
{
    std::vector<OrnFlowResult> results = m_runner->ledger.results;
    for (const Ptr<OrnFlowTransport>& transport : m_runner->ledger.transports)
    {
        if (!transport)
        {
            continue;
        }
        for (const auto& [flow, bytes] : transport->GetUnreportedBytes())
        {
            uint64_t& delivered = results.at(flow).bytesDelivered;
            delivered += std::min(bytes, GetWorkload().flows[flow].bytes - delivered);
        }
    }
    return results;
}

} // namespace ns3
