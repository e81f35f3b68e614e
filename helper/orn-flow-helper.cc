// SPDX-License-Identifier: GPL-2.0-only

#include "orn-flow-helper.h"

#include "../model/base/orn-exact-time.h"
#include "../model/base/orn-log.h"
#include "../model/transport/orn-flow-ledger.h"
#include "../model/transport/orn-tcp-transport.h"
#include "../model/transport/orn-tcp-variants.h"
#include "../model/transport/orn-udp-transport.h"
#include "../model/workload/orn-job-run.h"
#include "orn-defaults.h"

#include "ns3/ipv4.h"
#include "ns3/node.h"
#include "ns3/orn-error.h"
#include "ns3/simulator.h"

#include <algorithm>
#include <map>
#include <optional>
#include <set>
#include <utility>

namespace ns3
{

NS_OBJECT_ENSURE_REGISTERED(OrnFlowHelper);

namespace
{

/// @return the ledgers of the helpers that are installed
std::set<const OrnFlowLedger*>&
InstalledLedgers()
{
    // Never destroyed, since a helper may be a static object too.
    static auto* ledgers = new std::set<const OrnFlowLedger*>;
    return *ledgers;
}

/// @return the lowest lane that no helper on any of some hosts has
uint8_t
FindFreeLane(const NodeContainer& hosts)
{
    constexpr uint8_t LANES = 32;
    const std::set<Ptr<Node>> own(hosts.Begin(),
                                  InstalledLedgers().empty() ? hosts.Begin() : hosts.End());
    std::set<uint8_t> taken;
    for (const OrnFlowLedger* other : InstalledLedgers())
    {
        if (std::any_of(other->hosts.Begin(), other->hosts.End(), [&own](const Ptr<Node>& host) {
                return own.count(host) != 0;
            }))
        {
            taken.insert(other->lane);
        }
    }
    for (uint8_t lane = 0; lane < LANES; ++lane)
    {
        if (taken.count(lane) == 0)
        {
            return lane;
        }
    }
    throw OrnError("at most ",
                   +LANES,
                   " flow helpers can share hosts; use AddFlow() for more flows");
}

} // namespace

class OrnFlowHelper::Runner
{
  public:
    ObjectFactory FindTransport(const OrnFlow& flow) const;
    std::map<OrnTransport, ObjectFactory> FindTransports() const;
    OrnTransport MakeTransport(ObjectFactory factory);
    void Resolve();
    void Resolve(OrnFlow& flow);
    void Prepare(uint32_t flow);
    void BeginJob();
    void AwaitJob();
    void AdvanceJob();
    void StartDue();
    void StartAt(uint32_t flow, Time delay);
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
    uint8_t variantIndex{0};
    std::map<OrnTransport, OrnTransport> resolved;
    uint32_t listed{0}; ///< the flows that the helper was made with
    uint32_t next{0};   ///< the first of them that StartDue() has not passed
    std::optional<OrnJobRun> job;
    std::set<int64_t> wakesPs; ///< the times for which AdvanceJob() is scheduled
};

ObjectFactory
OrnFlowHelper::Runner::FindTransport(const OrnFlow& flow) const
{
    const OrnWorkload& workload = ledger.workload;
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
        return named.GetTypeId() == transport.GetTypeId() ? transport : named;
    }
    catch (const OrnError& error)
    {
        throw OrnError("flow ", flow.id, ": transport '", name, "' ", error.what());
    }
}

/// @return a factory for each value of OrnFlow::transport that is in use
std::map<OrnTransport, ObjectFactory>
OrnFlowHelper::Runner::FindTransports() const
{
    std::map<OrnTransport, ObjectFactory> factories;
    for (const OrnFlow& flow : ledger.workload.flows)
    {
        if (factories.count(flow.transport) == 0)
        {
            factories[flow.transport] = FindTransport(flow);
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
    variantIndex = index;
    for (const auto& [named, factory] : FindTransports())
    {
        resolved[named] = MakeTransport(factory);
    }
    int64_t previous = OrnNowPs();
    for (OrnFlow& flow : workload.flows)
    {
        if (flow.operation == ORN_NONE && flow.startPs < std::exchange(previous, flow.startPs))
        {
            throw OrnError("flow ", flow.id, " starts in the past or before the flow above it");
        }
        Resolve(flow);
    }
}

/// Fill in a flow's transport and variant.
void
OrnFlowHelper::Runner::Resolve(OrnFlow& flow)
{
    if (flow.tcp >= ledger.workload.tcpVariants.size())
    {
        throw OrnError("flow ", flow.id, " has an unknown variant");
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
    auto known = resolved.find(flow.transport);
    if (known == resolved.end())
    {
        known = resolved.emplace(flow.transport, MakeTransport(FindTransport(flow))).first;
    }
    flow.transport = known->second;
    flow.tcp = flow.transport != OrnTransport::TCP ? 0 : flow.tcp == 0 ? variantIndex : flow.tcp;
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

void
OrnFlowHelper::Runner::BeginJob()
{
    OrnWorkload& workload = ledger.workload;
    if (ledger.distributed)
    {
        throw OrnError("a job cannot span ranks: its operations learn of each other's ends within "
                       "the same instant; use threads");
    }
    for (const OrnOperation& operation : workload.operations)
    {
        if (operation.host >= ledger.hosts.GetN())
        {
            throw OrnError("operation ",
                           operation.id,
                           " names host ",
                           operation.host,
                           ", but there are only ",
                           ledger.hosts.GetN());
        }
    }
    if (job.emplace(workload).GetNextPs() < OrnNowPs())
    {
        throw OrnError("the job starts in the past; delay the operations that wait for nothing");
    }
    for (OrnFlow& flow : workload.flows)
    {
        flow.startPs = flow.operation == ORN_NONE ? flow.startPs : ORN_NOT_STARTED;
    }
}

/// Have an event for what the job does next. All that ends at one moment is dealt with in one.
void
OrnFlowHelper::Runner::AwaitJob()
{
    const int64_t nextPs = job->GetNextPs();
    if (nextPs < (wakesPs.empty() ? ORN_NOT_STARTED : *wakesPs.begin()))
    {
        wakesPs.insert(nextPs);
        Simulator::Schedule(OrnDelayUntil(nextPs), &Runner::AdvanceJob, this);
    }
}

void
OrnFlowHelper::Runner::AdvanceJob()
{
    wakesPs.erase(wakesPs.begin());
    std::vector<OrnFlow>& flows = ledger.workload.flows;
    std::vector<std::pair<uint64_t, uint32_t>> started;
    job->Advance(OrnNowPs(), [&](uint32_t flow, int64_t startPs) {
        flows[flow].startPs = startPs;
        started.emplace_back(flows[flow].id, flow);
    });
    // By id, as in a list, so that the order of the operations cannot change a run.
    std::sort(started.begin(), started.end());
    for (const auto& each : started)
    {
        StartAt(each.second, Time(0));
    }
    AwaitJob();
}

// One pending event for the whole list, however long it is.
void
OrnFlowHelper::Runner::StartDue()
{
    const int64_t now = OrnNowPs();
    for (; next < listed; ++next)
    {
        const OrnFlow& flow = ledger.workload.flows[next];
        if (flow.operation != ORN_NONE)
        {
            continue;
        }
        if (flow.startPs > now)
        {
            Simulator::Schedule(OrnDelayUntil(flow.startPs), &Runner::StartDue, this);
            return;
        }
        StartAt(next, Time(0));
    }
}

void
OrnFlowHelper::Runner::StartAt(uint32_t flow, Time delay)
{
    if (const uint32_t src = ledger.workload.flows[flow].src; ledger.IsLocal(src))
    {
        const uint32_t context = ledger.hosts.Get(src)->GetId();
        Simulator::ScheduleWithContext(context, delay, &Runner::Start, this, flow);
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

TypeId
OrnFlowHelper::GetTypeId()
{
    static TypeId tid = TypeId("ns3::OrnFlowHelper")
                            .SetParent<ObjectBase>()
                            .SetGroupName("Orn")
                            .AddTraceSource("FlowEnd",
                                            "A flow's last byte has arrived.",
                                            MakeTraceSourceAccessor(&OrnFlowHelper::m_flowEndTrace),
                                            "ns3::OrnFlowHelper::FlowEndCallback");
    return tid;
}

TypeId
OrnFlowHelper::GetInstanceTypeId() const
{
    return GetTypeId();
}

OrnFlowHelper::OrnFlowHelper(OrnWorkload workload)
    : m_runner(std::make_unique<Runner>())
{
    static uint8_t helpers = 0;
    m_runner->ledger.number = helpers++;
    m_runner->ledger.workload = std::move(workload);
    m_runner->transport.SetTypeId(OrnTcpTransport::GetTypeId());
    AddEndCallback(MakeCallback(&OrnFlowHelper::OnEnd, this));
}

OrnFlowHelper::~OrnFlowHelper()
{
    InstalledLedgers().erase(&m_runner->ledger);
}

void
OrnFlowHelper::OnEnd(uint32_t flow)
{
    // Copies, since a listener may add flows.
    const OrnFlow what = m_runner->ledger.workload.flows[flow];
    const OrnFlowResult result = m_runner->ledger.results[flow];
    if (what.operation != ORN_NONE)
    {
        m_runner->job->End(what.operation, OrnNowPs());
        m_runner->AwaitJob();
    }
    m_flowEndTrace(what, result);
}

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
    ledger.lane = FindFreeLane(hosts);
    ledger.workload.CheckJob();
    runner.Resolve();
    if (!ledger.workload.operations.empty())
    {
        runner.BeginJob();
    }
    runner.installed = true;
    runner.listed = ledger.results.size();
    InstalledLedgers().insert(&ledger);
    for (uint32_t flow = 0; flow < ledger.results.size(); ++flow)
    {
        runner.Prepare(flow);
    }
    Simulator::ScheduleNow(&Runner::StartDue, &runner);
    if (runner.job)
    {
        runner.AwaitJob();
    }
}

uint32_t
OrnFlowHelper::AddFlow(OrnFlow flow)
{
    OrnFlowLedger& ledger = m_runner->ledger;
    std::vector<OrnFlow>& flows = ledger.workload.flows;
    if (!m_runner->installed)
    {
        throw OrnError("call OrnFlowHelper::Install() before AddFlow()");
    }
    if (flows.size() >= UINT32_MAX - 1 || flow.part >= ledger.workload.parts.size())
    {
        throw OrnError("flow ", flow.id, " is one too many, or of a part that does not exist");
    }
    flow.startPs = std::max(flow.startPs, OrnNowPs());
    flow.operation = ORN_NONE;
    m_runner->Resolve(flow);
    const auto index = static_cast<uint32_t>(flows.size());
    flows.push_back(flow);
    ledger.results.emplace_back();
    try
    {
        m_runner->Prepare(index);
    }
    catch (const OrnError&)
    {
        flows.pop_back();
        ledger.results.pop_back();
        throw;
    }
    ledger.workload.hosts = std::max({ledger.workload.hosts, flow.src + 1, flow.dst + 1});
    m_runner->StartAt(index, OrnDelayUntil(flow.startPs));
    return index;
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

std::vector<OrnOperationResult>
OrnFlowHelper::GetOperationResults() const
{
    return m_runner->job ? m_runner->job->GetResults() : std::vector<OrnOperationResult>();
}

} // namespace ns3
