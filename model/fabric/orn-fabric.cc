// SPDX-License-Identifier: GPL-2.0-only

#include "orn-fabric.h"

#include "../base/orn-exact-time.h"
#include "../design/orn-waypoints.h"
#include "orn-flow-size-tag.h"
#include "orn-net-device.h"
#include "orn-receiver.h"
#include "orn-sender.h"

#include "ns3/node.h"
#include "ns3/orn-error.h"
#include "ns3/orn-units.h"
#include "ns3/random-variable-stream.h"
#include "ns3/simulator.h"

#include <iostream>
#include <tuple>
#include <utility>

namespace ns3
{

namespace
{

/// Set in the flow of a part.
constexpr uint32_t FLOW_OF_PART = 1U << 31;

constexpr const char* FABRIC_IS_LENT =
    "NDP flows cannot share a fabric with other traffic, since they have queues of their own";

// A part has no use for a packet's address and protocol, so they hold its own fields.
OrnMessage
MessageOfPart(const OrnPart& part)
{
    OrnMessage message;
    message.bytes = part.bytes;
    message.number = part.tag;
    message.src = part.src;
    message.dst = part.dst;
    message.stream = part.serial;
    message.protocol = part.host + 1;
    message.trafficClass = part.trafficClass;
    std::array<uint8_t, 6> whole{};
    for (size_t i = 0; i < whole.size(); ++i)
    {
        whole[i] = part.whole >> 8 * i;
    }
    message.to.CopyFrom(whole.data());
    return message;
}

OrnPart
PartOfMessage(const OrnMessage& message)
{
    std::array<uint8_t, 6> bytes{};
    message.to.CopyTo(bytes.data());
    uint64_t whole = 0;
    for (size_t i = 0; i < bytes.size(); ++i)
    {
        whole |= uint64_t{bytes[i]} << 8 * i;
    }
    return {message.src,
            message.dst,
            static_cast<uint16_t>(message.protocol - 1),
            message.trafficClass,
            message.stream,
            message.number,
            whole,
            message.bytes};
}

bool
IsPartMessage(const OrnMessage& message)
{
    return !message.packet && message.protocol != 0;
}

} // namespace

OrnFabric::OrnFabric(Owner owner,
                     Ptr<const OrnRouting> routing,
                     Ptr<const OrnRouting> urgent,
                     std::vector<Ptr<OrnNetDevice>> devices)
    : m_owner(std::move(owner)),
      m_routings{routing},
      m_devices(std::move(devices)),
      m_directory(m_devices)
{
    if (urgent)
    {
        m_routings.push_back(urgent);
    }
    for (const auto& each : m_routings)
    {
        const OrnSchedule& schedule = each->GetSchedule();
        if (schedule.GetNNodes() != m_devices.size())
        {
            throw OrnError("the schedule is for ",
                           schedule.GetNNodes(),
                           " nodes, not ",
                           m_devices.size());
        }
        if (urgent && each->GetTraits().urgentPaths)
        {
            throw OrnError(
                "expander routing has its own urgent class, and takes no second schedule");
        }
        if (urgent && each->GetUrgentRouting())
        {
            throw OrnError("urgent traffic has a hop price or a schedule of its own, not both");
        }
        if (schedule.GetNUplinks() != routing->GetSchedule().GetNUplinks())
        {
            throw OrnError("two interleaved schedules need the same number of uplinks");
        }
    }
}

OrnFabric::~OrnFabric() = default;

OrnSettings
OrnFabric::ReadSettings(size_t engine) const
{
    OrnSettings settings = m_owner.readSettings();
    if (m_routings.size() > 1)
    {
        const uint32_t ordinary = settings.ordinarySlots;
        settings.slots.round = ordinary + settings.urgentSlots;
        settings.slots.first = engine == 0 ? 0 : ordinary;
        settings.slots.owned = engine == 0 ? ordinary : settings.urgentSlots;
    }
    std::vector<int64_t> fibres;
    fibres.reserve(m_devices.size());
    for (const auto& device : m_devices)
    {
        fibres.push_back(device->GetDelayPicoseconds());
    }
    const int64_t shortest = *std::min_element(fibres.begin(), fibres.end());
    const int64_t longest = *std::max_element(fibres.begin(), fibres.end());
    if (std::max(settings.delayPs, longest) > ORN_PS_PER_SECOND)
    {
        throw OrnError("a propagation delay may be at most 1s");
    }
    settings.delayPs += 2 * shortest;
    if (longest != shortest)
    {
        for (const int64_t fibre : fibres)
        {
            settings.fibrePs.push_back(fibre - shortest);
        }
    }
    return settings;
}

void
OrnFabric::Prepare()
{
    bool bulk = false;
    for (size_t engine = 0; engine < m_routings.size(); ++engine)
    {
        bulk |= OrnPlan(ReadSettings(engine), m_routings[engine]).traits.rotorLb;
    }
    if (!OrnRanks::IsSpread(m_devices))
    {
        return;
    }
    if (bulk)
    {
        throw OrnError(
            "RotorLB cannot span ranks: its offers are answered within the same instant");
    }
    m_ranks = std::make_unique<OrnRanks>(m_devices,
                                         ReadSettings(0).delayPs,
                                         m_messages,
                                         [this](uint8_t engine, OrnMail& mail, uint64_t sent) {
                                             GetEngine(engine).Import(mail, sent);
                                         });
}

/// @return this process's nodes, in a range for each thread
std::vector<OrnNodeRange>
OrnFabric::Divide(const OrnRouting& routing, const OrnSettings& settings) const
{
    const OrnNodeRange all =
        m_ranks ? m_ranks->GetOwn() : OrnNodeRange{0, static_cast<uint32_t>(m_devices.size())};
    const bool whole = routing.GetTraits().rotorLb || m_guest != nullptr;
    // A source-routed hop is over twice the work of a sprayed one.
    const uint32_t least =
        std::max(settings.minNodesPerThread / (routing.GetTraits().sourceRouted ? 2 : 1), 1U);
    const uint64_t parts = whole ? 1 : std::clamp(all.count / least, 1U, settings.threads);
    std::vector<OrnNodeRange> ranges;
    for (uint64_t part = 0; part < parts; ++part)
    {
        const uint32_t begin = all.count * part / parts;
        const uint32_t end = all.count * (part + 1) / parts;
        ranges.push_back({all.first + begin, end - begin});
    }
    return ranges;
}

void
OrnFabric::Start()
{
    for (size_t engine = 0; engine < m_routings.size(); ++engine)
    {
        OrnSettings settings = ReadSettings(engine);
        for (int half = 0; half < 2; ++half)
        {
            settings.key = settings.key << 32 | m_owner.random.GetInteger(0, UINT32_MAX - 1);
        }
        OrnEngine::Hooks hooks;
        hooks.before = [this](OrnSlot slot) {
            CheckLatencyLimit(slot);
            BeginTick(slot);
            return OrnListeners{!m_owner.cellTraces[OrnTickReport::SENT]->IsEmpty(),
                                !m_owner.cellTraces[OrnTickReport::DELIVERED]->IsEmpty(),
                                !m_owner.cellTraces[OrnTickReport::DROPPED]->IsEmpty()};
        };
        hooks.after = [this](OrnTickReport& report) { Act(report); };
        if (m_ranks)
        {
            m_ranks->CheckDelay(settings.delayPs);
            hooks.exportMail = [this, engine](OrnMail& mail, uint64_t tick) {
                m_ranks->Export(engine,
                                mail,
                                tick,
                                m_engines[engine]->GetPlan().clock.GetEnd(tick));
            };
        }
        m_engines.push_back(std::make_unique<OrnEngine>(settings,
                                                        m_routings[engine],
                                                        Divide(*m_routings[engine], settings),
                                                        m_messages,
                                                        std::move(hooks)));
    }
    for (const PlannedFault& planned : std::exchange(m_faults, {}))
    {
        Plan(planned);
    }
}

void
OrnFabric::BeginTick(OrnSlot slot)
{
    m_owner.tickTrace(slot);
    if (m_inspector)
    {
        m_inspector->BeginTick(slot);
    }
}

void
OrnFabric::Lend(const Guest& guest)
{
    if (m_ranks)
    {
        throw OrnError(
            "NDP cannot span ranks: its packets are not bound to the cell times in which "
            "ranks exchange cells");
    }
    if (m_sent || m_parts.ended || (HasStarted() && m_engines.front()->GetShards().size() > 1))
    {
        throw OrnError(FABRIC_IS_LENT);
    }
    m_guest = &guest;
}

void
OrnFabric::ListenToParts(PartListener listener)
{
    if (m_guest != nullptr || m_parts.ended)
    {
        throw OrnError(m_guest != nullptr ? FABRIC_IS_LENT : "a fabric has only one set of racks");
    }
    m_parts = std::move(listener);
}

void
OrnFabric::SendPart(const OrnPart& part, uint32_t flow, uint64_t before)
{
    Send(MessageOfPart(part), flow | FLOW_OF_PART, before, part.whole);
}

OrnEngine&
OrnFabric::GetEngine(uint8_t trafficClass)
{
    if (m_engines.empty())
    {
        Start();
    }
    return *m_engines[trafficClass % m_engines.size()];
}

OrnInspector&
OrnFabric::GetInspector()
{
    if (!m_inspector)
    {
        m_inspector = std::make_unique<OrnInspector>(*this);
    }
    return *m_inspector;
}

bool
OrnFabric::HasUrgentClass() const
{
    return m_routings.size() > 1 || GetRouting()->GetTraits().urgentPaths ||
           GetRouting()->GetUrgentRouting();
}

uint64_t
OrnFabric::Send(OrnMessage message, uint32_t flow, uint64_t before, uint64_t flowBytes)
{
    if (m_guest != nullptr)
    {
        throw OrnError(FABRIC_IS_LENT);
    }
    m_sent = true;
    OrnEngine& engine = GetEngine(message.trafficClass);
    message.missing = OrnCountCells(message.bytes, engine.GetPlan().payload);
    OrnSubmission submission{
        message.src,
        message.dst,
        0,
        message.missing,
        message.trafficClass,
        message.packet || IsPartMessage(message),
        flow,
        before,
        IsPartMessage(message) ? OrnCountCells(flowBytes, engine.GetPlan().payload) : 0};
    if (engine.GetPlan().traits.timed)
    {
        OrnFlowSizeTag tag(flowBytes);
        if (message.packet)
        {
            message.packet->PeekPacketTag(tag);
        }
        submission.choice =
            OrnPackFlowSize(tag.GetBytes()) | (submission.packet ? 0 : ORN_CHOICE_OF_TRANSFER);
    }
    if (!IsLocal(message.src))
    {
        throw OrnError("node ",
                       message.src,
                       " belongs to another rank, and cannot send from this one");
    }
    submission.message =
        IsLocal(message.dst) ? m_messages.Add(std::move(message)) : m_ranks->Announce(message);
    engine.Submit(submission);
    return submission.cells;
}

uint64_t
OrnFabric::GetBacklog(OrnNodeId node, uint8_t trafficClass, uint32_t mtu)
{
    const OrnPlan& plan = GetEngine(trafficClass).GetPlan();
    // A device is refilled at half its backlog, which must last until the new cells can leave.
    const int64_t lead = GetLeadPs(node);
    const uint64_t backlog =
        plan.uplinks * (8 * OrnCountCells(mtu, plan.payload) + 2 * (lead / plan.clock.cellPs));
    // RotorLB chooses among the cells of a whole cycle.
    const bool bulk = plan.traits.rotorLb && (trafficClass == 0 || m_routings.size() > 1);
    return backlog + (bulk ? uint64_t{2} * plan.matchings * plan.clock.ticksPerSlot : 0);
}

int64_t
OrnFabric::GetLeadPs(OrnNodeId node)
{
    const OrnPlan& plan = GetEngine(0).GetPlan();
    return plan.fibrePs.empty() ? 0 : plan.fibrePs[node];
}

int64_t
OrnFabric::GetCyclePs()
{
    const OrnPlan& plan = GetEngine(0).GetPlan();
    const double slots = 1.0 * plan.matchings * plan.clock.round / plan.clock.owned / plan.uplinks;
    return static_cast<int64_t>(std::min(slots * static_cast<double>(plan.clock.slotPs), 1e16));
}

void
OrnFabric::Fail(OrnNodeId a, OrnNodeId b, Time from, Time until)
{
    if (std::max<uint32_t>(a, b) >= m_devices.size())
    {
        throw OrnError("node ",
                       std::max<uint32_t>(a, b),
                       " is not in the fabric, whose nodes are 0 to ",
                       m_devices.size() - 1);
    }
    if (from < Simulator::Now() || until <= from)
    {
        throw OrnError("a failure cannot begin in the past, and must end after it begins");
    }
    Plan({{a, b, true}, from.GetPicoSeconds()});
    if (until != Time::Max())
    {
        Plan({{a, b, false}, until.GetPicoSeconds()});
    }
    if (a == b)
    {
        m_outages[a].emplace(from.GetPicoSeconds(),
                             until == Time::Max() ? INT64_MAX : until.GetPicoSeconds());
    }
}

int64_t
OrnFabric::GetUpPs(OrnNodeId node) const
{
    int64_t up = OrnNowPs();
    if (const auto found = m_outages.find(node); found != m_outages.end())
    {
        const auto& outages = found->second;
        for (auto each = outages.begin(); each != outages.end() && each->first <= up; ++each)
        {
            up = std::max(up, each->second);
        }
    }
    return up;
}

/**
 * A cell carries 32 bits of the cell time of its injection. One can have waited too long for that
 * only if the longest wait so far, with a cycle and a delay more for each hop, reaches the limit.
 */
void
OrnFabric::CheckLatencyLimit(OrnSlot slot)
{
    const OrnClock& clock = m_engines.front()->GetPlan().clock;
    const uint64_t limit = (uint64_t{1} << 32) / clock.ticksPerSlot;
    if (slot < limit || m_warnedOfLatency)
    {
        return;
    }
    for (const auto& engine : m_engines)
    {
        const OrnPlan& plan = engine->GetPlan();
        const uint64_t hop =
            uint64_t{plan.matchings} * plan.clock.round / plan.clock.owned / plan.uplinks + 1 +
            plan.delayPs / clock.slotPs;
        for (const auto& shard : engine->GetShards())
        {
            m_warnedOfLatency |= shard->GetTotals().latencyMax + UINT8_MAX * hop >= limit;
        }
    }
    if (m_warnedOfLatency)
    {
        std::cerr << "orn: cells' latencies and paths may be wrong: a cell must arrive within "
                     "2^32 cell times, which here is "
                  << limit << " slots; use larger cells or shorter slots\n";
    }
}

void
OrnFabric::Plan(const PlannedFault& planned)
{
    if (m_engines.empty())
    {
        m_faults.push_back(planned);
    }
    for (const auto& engine : m_engines)
    {
        const int64_t detection = planned.atPs == 0 ? 0 : m_owner.detectionPs;
        engine->AddFault(planned.fault, planned.atPs, planned.atPs + detection);
    }
}

void
OrnFabric::Act(OrnTickReport& report)
{
    FireCellTraces(report);
    for (const OrnSent& sent : report.sent)
    {
        if (sent.flow >= FLOW_OF_PART)
        {
            m_parts.injected(sent.flow - FLOW_OF_PART, sent.cells);
            continue;
        }
        m_devices[sent.src]->GetSender().NotifySent(sent.trafficClass, sent.cells, sent.flow);
    }
    // In an order that does not depend on how the nodes are divided among threads.
    const auto rank = [this](uint32_t id) {
        const OrnMessage& message = m_messages[id];
        return std::tuple<uint32_t, uint32_t, uint8_t, bool, uint32_t, uint64_t>(
            message.dst,
            message.src,
            message.trafficClass,
            !message.packet,
            message.stream,
            message.number);
    };
    std::sort(report.ended.begin(), report.ended.end(), [&](uint32_t a, uint32_t b) {
        return rank(a) < rank(b);
    });
    for (const uint32_t id : report.ended)
    {
        const OrnMessage message = m_messages.Remove(id);
        if (m_inspector)
        {
            m_inspector->End(id, message);
        }
        if (message.packet)
        {
            m_devices[message.dst]->GetReceiver().ReceiveSoon({message.packet,
                                                               message.number,
                                                               message.src,
                                                               message.to,
                                                               message.protocol,
                                                               message.trafficClass,
                                                               message.marked,
                                                               message.lost != 0,
                                                               message.stream});
        }
        else if (IsPartMessage(message))
        {
            m_parts.ended(PartOfMessage(message), Describe(message).bytesDelivered);
        }
        else
        {
            m_owner.transferTrace(Describe(message));
        }
    }
}

void
OrnFabric::FireCellTraces(OrnTickReport& report) const
{
    for (size_t kind = 0; kind < m_owner.cellTraces.size(); ++kind)
    {
        auto& events = report.events[kind];
        std::stable_sort(events.begin(), events.end(), [](const auto& a, const auto& b) {
            return a.from < b.from;
        });
        for (const OrnCellEvent& event : events)
        {
            (*m_owner.cellTraces[kind])(event);
        }
    }
}

OrnTransfer
OrnFabric::Describe(const OrnMessage& message) const
{
    // Another rank can announce a transfer before anything has started the engines here.
    const uint32_t payload =
        m_engines.empty() ? ReadSettings(0).payload : m_engines.front()->GetPlan().payload;
    const uint64_t absent = message.missing + message.lost;
    // Cells are only counted, so the one that is not full is taken to arrive last.
    const uint64_t arrived = OrnCountCells(message.bytes, payload) - absent;
    return {message.number, message.bytes, absent == 0 ? message.bytes : arrived * payload};
}

std::vector<OrnTransfer>
OrnFabric::GetOpenTransfers() const
{
    std::vector<OrnTransfer> open;
    m_messages.ForEach([&](const OrnMessage& message) {
        if (!message.packet && !IsPartMessage(message))
        {
            open.push_back(Describe(message));
        }
    });
    return open;
}

OrnStats
OrnFabric::GetStats() const
{
    OrnStats stats;
    stats.cellsInFabric = m_ranks ? m_ranks->GetCellsAway() : 0;
    stats.cellsInFabric += m_guest != nullptr ? static_cast<int64_t>(m_guest->CountCells()) : 0;
    for (const auto& engine : m_engines)
    {
        for (const auto& shard : engine->GetShards())
        {
            stats.Merge(shard->GetStats());
        }
    }
    return stats;
}

OrnSnapshot
OrnFabric::GetSnapshot() const
{
    OrnSnapshot snapshot;
    for (const auto& engine : m_engines)
    {
        for (const auto& shard : engine->GetShards())
        {
            snapshot.cellsInjected += shard->GetTotals().cellsInjected;
            snapshot.cellsDelivered += shard->GetTotals().cellsDelivered;
            snapshot.cellsDropped += shard->GetTotals().cellsDropped;
            snapshot.fullestNode =
                std::max<uint64_t>(snapshot.fullestNode,
                                   shard->GetSwitches().GetBuffers().GetFullest());
        }
    }
    return snapshot;
}

} // namespace ns3
