// SPDX-License-Identifier: GPL-2.0-only

#include "orn-results-helper.h"

#include "../model/base/orn-exact-time.h"
#include "../model/base/orn-log.h"
#include "../model/fabric/orn-inspector.h"
#include "../model/results/orn-rank-merge.h"
#include "../model/results/orn-results-tables.h"
#include "orn-ideal-time.h"
#include "orn-metered-traffic.h"
#include "orn-watched-flows.h"

#include "ns3/node-list.h"
#include "ns3/orn-compat.h"
#include "ns3/orn-error.h"
#include "ns3/orn-type-names.h"
#include "ns3/simulator.h"

#include <algorithm>
#include <chrono>
#include <csignal>
#include <list>
#include <utility>

namespace ns3
{

namespace
{

/// @return true if the simulator, having finished, was told to stop and did not run out of events
bool
WasStopped()
{
    // With an event to come, only a stop keeps it finished.
    void (*nothing)() = [] {};
    const EventId probe = Simulator::ScheduleNow(nothing);
    const bool stopped = Simulator::IsFinished();
    Simulator::Remove(probe);
    return stopped;
}

void
RequireStart(const char* call, bool started = false)
{
    if (started || !Simulator::Now().IsZero())
    {
        throw OrnError("call OrnResultsHelper::", call, " before Simulator::Run()");
    }
}

OrnResults
TabulateRun(const OrnRunRecord& record)
{
    OrnResults results;
    OrnTabulateFlows(record, results);
    OrnTabulateFabrics(record, results);
    OrnTabulateHotSpots(record, results);
    OrnTabulateJob(record, results);
    OrnSummarize(record, results);
    return results;
}

} // namespace

struct OrnResultsHelper::Watched : std::enable_shared_from_this<Watched>
{
    void Schedule(Time delay, const std::function<void(Watched&)>& call);
    void AwaitStart();
    void Start();
    void StartInspecting(const OrnWorkload& workload) const;
    OrnMeteredTraffic GetTraffic() const;
    OrnMeasurement Measure(const OrnRunRecord& record) const;
    OrnRunRecord MakeRecord() const;
    std::pair<int64_t, std::string> FindEnd(const OrnRunRecord& record) const;
    std::string Describe(const OrnCircuitChannel& channel) const;
    std::string Describe(const OrnRunRecord& record) const;

    std::chrono::steady_clock::time_point start{std::chrono::steady_clock::now()};
    std::list<OrnTimeline> fabrics;
    std::optional<OrnNetwork> network;
    OrnWatchedFlows flows;
    OrnAskedTables asked;
    OrnMeter meter;
    bool awaited{false};
    bool started{false};
    OrnFields settings;
    int64_t slotPs{0};
    Ptr<OrnPacketCounter> packets{Create<OrnPacketCounter>()};
    std::optional<int64_t> limitPs;
    volatile std::sig_atomic_t interrupted{0};
    std::string reservedPath;
    std::vector<std::string> reservedNames;
    std::unique_ptr<OrnOutputDirectory> reserved;
};

/// Call a function later, unless the helper is gone by then.
void
OrnResultsHelper::Watched::Schedule(Time delay, const std::function<void(Watched&)>& call)
{
    OrnScheduleCall(delay, [weak = weak_from_this(), call] {
        if (const std::shared_ptr<Watched> self = weak.lock())
        {
            call(*self);
        }
    });
}

/// What is watched is complete only once the simulation runs.
void
OrnResultsHelper::Watched::AwaitStart()
{
    if (Simulator::Now().IsZero() && !std::exchange(awaited, true))
    {
        Schedule(Time(0), &Watched::Start);
    }
}

void
OrnResultsHelper::Watched::Start()
{
    const OrnMeteredTraffic traffic = GetTraffic();
    if (const std::optional<int64_t> startPs = OrnMeter::GetFirstStart(traffic.workload))
    {
        for (OrnTimeline& fabric : fabrics)
        {
            fabric.SetStart(*startPs);
        }
    }
    started = true;
    StartInspecting(traffic.workload);
    for (const int64_t timePs : meter.Plan(traffic, limitPs > 0 ? *limitPs : INT64_MAX))
    {
        Schedule(OrnDelayUntil(timePs),
                 [timePs](Watched& self) { self.meter.Look(self.GetTraffic(), timePs); });
    }
}

void
OrnResultsHelper::Watched::StartInspecting(const OrnWorkload& workload) const
{
    const int64_t startPs = OrnMeter::GetFirstStart(workload).value_or(0);
    const auto [fromPs, toPs] = meter.GetInterval(workload, startPs, INT64_MAX);
    std::vector<Ptr<OrnCircuitChannel>> channels;
    for (const OrnTimeline& fabric : fabrics)
    {
        channels.push_back(fabric.GetChannel());
        if (asked.nodes)
        {
            const int64_t ps = channels.back()->GetSlotPicoseconds();
            OrnInspector::Of(*channels.back())
                .Measure(startPs / ps, fromPs / ps, (toPs - 1) / ps + 1);
        }
    }
    for (const OrnWatchedFlows::Member& member : flows.GetMembers())
    {
        if (member.timer)
        {
            member.timer->Start(channels);
        }
    }
}

OrnMeteredTraffic
OrnResultsHelper::Watched::GetTraffic() const
{
    std::vector<Ptr<OrnCircuitChannel>> channels;
    for (const OrnTimeline& fabric : fabrics)
    {
        channels.push_back(fabric.GetChannel());
    }
    return OrnGetMeteredTraffic(channels, network ? &*network : nullptr, flows);
}

OrnMeasurement
OrnResultsHelper::Watched::Measure(const OrnRunRecord& record) const
{
    int64_t firstCellPs = record.endPs;
    for (const OrnTimeline& fabric : fabrics)
    {
        firstCellPs = std::min(firstCellPs, fabric.GetStart());
    }
    return meter.Read(GetTraffic(),
                      OrnMeter::GetFirstStart(record.workload).value_or(firstCellPs),
                      record.endPs,
                      record.stopReason == "time limit" || record.stopReason == "interrupted");
}

/// @return when the run ended, and why
std::pair<int64_t, std::string>
OrnResultsHelper::Watched::FindEnd(const OrnRunRecord& record) const
{
    // Timers that outlive the traffic do not count as part of the run.
    int64_t lastPs = 0;
    for (const OrnFabricRecord& fabric : record.fabrics)
    {
        lastPs =
            std::max(lastPs,
                     OrnMaxOfRanks(fabric.stats.busySlots) * fabric.channel->GetSlotPicoseconds());
    }
    const bool watched = !flows.GetMembers().empty();
    bool finished = watched;
    for (size_t i = 0; i < record.results.size(); ++i)
    {
        const int64_t fctPs = record.results[i].fctPs;
        finished &= fctPs >= 0;
        lastPs = std::max(lastPs, fctPs < 0 ? 0 : record.workload.flows[i].startPs + fctPs);
    }
    for (const OrnOperationResult& operation : record.operations)
    {
        finished &= operation.endPs >= 0;
        lastPs = std::max(lastPs, operation.endPs);
    }
    if (finished)
    {
        return {lastPs, "all flows finished"};
    }
    // The distributed simulator does not tell why it has finished.
    const bool alone = OrnRankCount() == 1;
    const bool cut = interrupted != 0 || (alone && !Simulator::IsFinished());
    if (const int64_t cutPs = OrnMaxOfRanks(cut ? OrnNowPs() : -1); cutPs >= 0)
    {
        return {cutPs, "interrupted"};
    }
    const int64_t nowPs = OrnMaxOfRanks(OrnNowPs());
    if (alone ? WasStopped() : limitPs != 0)
    {
        return {limitPs > 0 ? std::min(*limitPs, nowPs) : nowPs, "time limit"};
    }
    return {lastPs, watched ? "flows cannot finish" : "no events left"};
}

std::string
OrnResultsHelper::Watched::Describe(const OrnCircuitChannel& channel) const
{
    const OrnRouting& routing = *channel.GetRouting();
    const std::string chosen =
        fabrics.size() == 1 ? OrnTextOf(OrnFieldOf(settings, "routing")) : "";
    return routing.GetSchedule().Describe() + ", " +
           (chosen.empty() ? OrnGetAlias(routing.GetInstanceTypeId()) : chosen) + " routing";
}

std::string
OrnResultsHelper::Watched::Describe(const OrnRunRecord& record) const
{
    std::string text;
    for (const OrnFabricRecord& fabric : record.fabrics)
    {
        text += (text.empty() ? "" : "; ") + fabric.design;
    }
    if (text.empty())
    {
        text = std::string(network ? "an ideal packet switch, " : "no fabric, ") +
               std::to_string(record.nodes) + " nodes";
    }
    else if (network && network->packetSwitch)
    {
        text += ", beside a packet switch";
    }
    if (network && network->hostLinks.bitsPerSecond != 0)
    {
        text += ", racks of " + std::to_string(network->hostsPerNode);
    }
    return text;
}

OrnRunRecord
OrnResultsHelper::Watched::MakeRecord() const
{
    if (flows.GetMembers().empty() && fabrics.empty())
    {
        throw OrnError("there are no results: OrnResultsHelper watches neither flows nor a fabric");
    }
    if (NodeList::GetNNodes() == 0)
    {
        throw OrnError("take the results before Simulator::Destroy()");
    }
    OrnRunRecord record{flows.GetWorkload()};
    record.wallSeconds =
        std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
    if (!flows.GetMembers().empty())
    {
        record.results = flows.GetResults();
        record.operations = flows.GetOperationResults();
        if (record.results.size() != record.workload.flows.size() ||
            record.operations.size() != record.workload.operations.size())
        {
            throw OrnError("the watched flows were never installed");
        }
        OrnMergeFlowResults(record.results);
        const NodeContainer hosts = flows.GetHosts();
        const bool own =
            network &&
            std::equal(hosts.Begin(), hosts.End(), network->hosts.Begin(), network->hosts.End());
        record.idealPs =
            own ? OrnIdealTimes(*network, record.workload) : OrnIdealTimes(hosts, record.workload);
        record.nodes = hosts.GetN() / (own ? network->hostsPerNode : 1);
    }
    record.asked = asked;
    if (asked.flowTimes)
    {
        record.times = flows.GetTimes();
    }
    record.job = OrnAnalyzeJob(record);
    record.windows = flows.GetWindows();
    record.packets = packets->GetCounts();
    std::set<int64_t> slotLengths;
    for (const OrnTimeline& fabric : fabrics)
    {
        const Ptr<OrnCircuitChannel> channel = fabric.GetChannel();
        record.fabrics.push_back({channel, Describe(*channel), channel->GetStats()});
        slotLengths.insert(channel->GetSlotPicoseconds());
    }
    std::tie(record.endPs, record.stopReason) = FindEnd(record);
    const auto slotsOf = [endPs = record.endPs](int64_t ps) { return (endPs + ps - 1) / ps; };
    auto timeline = fabrics.begin();
    for (OrnFabricRecord& fabric : record.fabrics)
    {
        fabric.slots = slotsOf(fabric.channel->GetSlotPicoseconds());
        fabric.timeline = (timeline++)->GetSamples(fabric.slots);
    }
    record.slotPs = fabrics.empty() ? slotPs : slotLengths.size() == 1 ? *slotLengths.begin() : 0;
    if (record.slotPs != 0)
    {
        record.endPs = slotsOf(record.slotPs) * record.slotPs;
    }
    record.measured = Measure(record);
    record.design = Describe(record);
    record.settings = settings;
    NS_LOG_INFO("the run ended at " << record.endPs << " ps: " << record.stopReason);
    return record;
}

OrnResultsHelper::OrnResultsHelper()
    : m_watched(std::make_shared<Watched>())
{
}

OrnResultsHelper::~OrnResultsHelper() = default;

void
OrnResultsHelper::Watch(const NetDeviceContainer& devices)
{
    RequireStart("Watch()");
    m_watched->AwaitStart();
    std::list<OrnTimeline>& fabrics = m_watched->fabrics;
    m_watched->packets->Start();
    for (auto device = devices.Begin(); device != devices.End(); ++device)
    {
        const auto channel = DynamicCast<OrnCircuitChannel>((*device)->GetChannel());
        if (channel && std::none_of(fabrics.begin(), fabrics.end(), [&](const OrnTimeline& known) {
                return known.GetChannel() == channel;
            }))
        {
            NS_LOG_INFO("fabric " << fabrics.size() << " has " << channel->GetNDevices()
                                  << " nodes");
            fabrics.emplace_back(channel);
        }
    }
}

void
OrnResultsHelper::Watch(const OrnNetwork& network)
{
    if (m_watched->network)
    {
        throw OrnError("OrnResultsHelper watches one OrnNetwork; give it the devices of others");
    }
    Watch(network.devices);
    m_watched->network = network;
}

void
OrnResultsHelper::Watch(const OrnFlowHelper& flows)
{
    m_watched->packets->Start();
    m_watched->flows.Add(flows);
    m_watched->asked.job |= !flows.GetWorkload().operations.empty();
    m_watched->AwaitStart();
}

void
OrnResultsHelper::WatchWindows(OrnFlowHelper& flows, const std::set<uint64_t>& ids)
{
    RequireStart("WatchWindows()");
    Watch(flows);
    const Ptr<OrnWindows> windows = m_watched->flows.Add(flows).windows;
    windows->Add(flows.GetWorkload(), ids);
    flows.SetSocketCallback(MakeCallback(&OrnWindows::OnSocket, windows));
}

void
OrnResultsHelper::WatchHotSpots(bool eachLink)
{
    RequireStart("WatchHotSpots()", m_watched->started);
    m_watched->asked.nodes = true;
    m_watched->asked.links |= eachLink;
}

void
OrnResultsHelper::WatchFlowTimes(OrnFlowHelper& flows)
{
    RequireStart("WatchFlowTimes()", m_watched->started);
    Watch(flows);
    m_watched->asked.flowTimes = true;
    if (Ptr<OrnFlowTimer>& timer = m_watched->flows.Add(flows).timer; !timer)
    {
        timer = OrnFlowTimer::Of(flows);
    }
}

void
OrnResultsHelper::AddSetting(const std::string& name, const OrnValue& value)
{
    OrnFields& settings = m_watched->settings;
    if (OrnIsSummaryField(name) || std::any_of(settings.begin(), settings.end(), [&](auto& each) {
            return each.first == name;
        }))
    {
        throw OrnError("the summary already has a field ", name);
    }
    settings.emplace_back(name, value);
}

void
OrnResultsHelper::SetSlot(Time slot)
{
    if (!slot.IsStrictlyPositive())
    {
        throw OrnError("a slot must be longer than 0");
    }
    m_watched->slotPs = slot.GetPicoSeconds();
}

void
OrnResultsHelper::SetTimeLimit(Time limit)
{
    RequireStart("SetTimeLimit()");
    if (limit.IsStrictlyNegative() || m_watched->limitPs)
    {
        throw OrnError("a time limit is set once, and is not negative");
    }
    m_watched->limitPs = limit.GetPicoSeconds();
    if (!limit.IsZero())
    {
        // Just after the slot that ends at the limit.
        Simulator::Stop(limit + TimeStep(1));
    }
}

void
OrnResultsHelper::SetMeasured(Time from, Time to)
{
    RequireStart("SetMeasured()");
    if (from.IsStrictlyNegative() || to <= from)
    {
        throw OrnError("a measured interval starts at 0 or later, and ends after it starts");
    }
    m_watched->meter.Choose(from.GetPicoSeconds(), to.GetPicoSeconds());
}

void
OrnResultsHelper::Interrupt()
{
    m_watched->interrupted = 1;
    // This only sets a flag, which the simulator reads after each event.
    Simulator::Stop();
}

void
OrnResultsHelper::Reserve(const std::string& directory)
{
    const std::vector<std::string> names = OrnResultFileNames(m_watched->asked);
    if (OrnRank() == 0 && !(m_watched->reserved && directory == m_watched->reservedPath &&
                            names == m_watched->reservedNames))
    {
        m_watched->reserved.reset();
        m_watched->reserved = std::make_unique<OrnOutputDirectory>(directory, "run", names);
        m_watched->reservedNames = names;
        m_watched->reservedPath = directory;
    }
}

OrnResults
OrnResultsHelper::GetResults() const
{
    return TabulateRun(m_watched->MakeRecord());
}

OrnTable
OrnResultsHelper::GetFlows() const
{
    return OrnTabulateEachFlow(m_watched->MakeRecord());
}

OrnResults
OrnResultsHelper::Write(const std::string& directory, bool withReport)
{
    const OrnRunRecord record = m_watched->MakeRecord();
    OrnResults results = TabulateRun(record);
    results.directory = directory;
    Reserve(directory);
    if (const std::unique_ptr<OrnOutputDirectory> files = std::move(m_watched->reserved))
    {
        OrnWriteResults(*files, record, results, withReport);
    }
    return results;
}

} // namespace ns3
