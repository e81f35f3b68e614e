// SPDX-License-Identifier: GPL-2.0-only

#include "orn-circuit-channel.h"

#include "../base/orn-exact-time.h"
#include "../base/orn-log.h"
#include "engine/orn-plan.h"
#include "orn-fabric.h"
#include "orn-late-attribute.h"
#include "orn-net-device.h"

#include "ns3/double.h"
#include "ns3/orn-error.h"
#include "ns3/orn-type-names.h"
#include "ns3/random-variable-stream.h"
#include "ns3/uinteger.h"

#include <iostream>

namespace ns3
{

NS_OBJECT_ENSURE_REGISTERED(OrnCircuitChannel);

static ObjectFactory
FindChannelPolicy(const char* attribute, TypeId base, const std::string& text)
{
    try
    {
        return OrnFindType(base, text);
    }
    catch (const OrnError& error)
    {
        throw OrnError(attribute, " '", text, "': ", error.what());
    }
}

TypeId
OrnCircuitChannel::GetTypeId()
{
    using Self = OrnCircuitChannel;
    const auto started = [](const ObjectBase& object) {
        const auto& fabric = dynamic_cast<const Self&>(object).m_fabric;
        return fabric && fabric->HasStarted();
    };
    static TypeId tid =
        TypeId("ns3::OrnCircuitChannel")
            .SetParent<Channel>()
            .SetGroupName("Orn")
            .AddConstructor<Self>()
            .AddAttribute("DataRate",
                          "The rate of each uplink.",
                          DataRateValue(DataRate("100Gbps")),
                          OrnWarnIfLate(MakeDataRateAccessor(&Self::m_rate), started),
                          MakeDataRateChecker())
            .AddAttribute("CellSize",
                          "The bytes of a cell, header included.",
                          UintegerValue(64),
                          OrnWarnIfLate(MakeUintegerAccessor(&Self::m_cellSize), started),
                          MakeUintegerChecker<uint32_t>(1, 1 << 20))
            .AddAttribute("HeaderSize",
                          "The bytes of a cell that carry no payload.",
                          UintegerValue(12),
                          OrnWarnIfLate(MakeUintegerAccessor(&Self::m_headerSize), started),
                          MakeUintegerChecker<uint32_t>())
            .AddAttribute("GuardTime",
                          "The part of each slot that reconfiguration takes.",
                          StringValue("512ps"),
                          OrnWarnIfLate(OrnMakeExactTimeAccessor(&Self::m_guardPs), started),
                          OrnMakeExactTimeChecker())
            .AddAttribute("SlotTime",
                          "The length of a slot, guard included; 0 for one cell and the guard.",
                          StringValue("0s"),
                          OrnWarnIfLate(OrnMakeExactTimeAccessor(&Self::m_slotPs), started),
                          OrnMakeExactTimeChecker())
            .AddAttribute("Delay",
                          "The propagation delay of a hop, to which its two devices add theirs.",
                          StringValue("0s"),
                          OrnWarnIfLate(OrnMakeExactTimeAccessor(&Self::m_delayPs), started),
                          OrnMakeExactTimeChecker())
            .AddAttribute("DetectionDelay",
                          "The time until all nodes know of a failure or a return.",
                          StringValue("1us"),
                          OrnWarnIfLate(OrnMakeExactTimeAccessor(&Self::m_detectionPs),
                                        started,
                                        "holds only for failures planned from now on"),
                          OrnMakeExactTimeChecker())
            .AddAttribute(
                "Timing",
                "eager: each hop at its first chance; strict: never before its planned slot.",
                StringValue("eager"),
                OrnWarnIfLate(MakeStringAccessor(&Self::m_timing), started),
                MakeStringChecker())
            .AddAttribute("FlowControl",
                          "none, hop-by-hop, end-to-end, shoal, or another OrnFlowControl as "
                          "ns3::Name[Attribute=value|...].",
                          StringValue("none"),
                          OrnWarnIfLate(MakeStringAccessor(&Self::m_flowControl), started),
                          MakeStringChecker())
            .AddAttribute("Queue",
                          "The order of service: fifo, or another OrnQueueOrder as "
                          "ns3::Name[Attribute=value|...].",
                          StringValue("fifo"),
                          OrnWarnIfLate(MakeStringAccessor(&Self::m_queue), started),
                          MakeStringChecker())
            .AddAttribute("TokenBudget",
                          "Under hop-by-hop control, the unacknowledged cells per link and bucket.",
                          UintegerValue(1),
                          OrnWarnIfLate(MakeUintegerAccessor(&Self::m_tokenBudget), started),
                          MakeUintegerChecker<uint32_t>(1))
            .AddAttribute("NodeBuffer",
                          "The cells that a node can hold for one schedule; 0 for no limit.",
                          UintegerValue(0),
                          OrnWarnIfLate(MakeUintegerAccessor(&Self::m_nodeBuffer), started),
                          MakeUintegerChecker<uint32_t>())
            .AddAttribute("QueueBuffer",
                          "The cells in transit that can queue for one link; 0 for no limit.",
                          UintegerValue(0),
                          OrnWarnIfLate(MakeUintegerAccessor(&Self::m_queueBuffer), started),
                          MakeUintegerChecker<uint32_t>())
            .AddAttribute("EcnThreshold",
                          "A cell that finds so many ahead of it in a queue is marked; 0 for none.",
                          UintegerValue(0),
                          OrnWarnIfLate(MakeUintegerAccessor(&Self::m_ecnThreshold), started),
                          MakeUintegerChecker<uint32_t>())
            .AddAttribute("SourceWindow",
                          "Under source routing, the new cells that may wait for their first hop "
                          "at a node; 0 for 32 per matching, or two slots' worth if that is more.",
                          UintegerValue(0),
                          OrnWarnIfLate(MakeUintegerAccessor(&Self::m_sourceWindow), started),
                          MakeUintegerChecker<uint32_t>())
            .AddAttribute(
                "SourceLoad",
                "Pace each source to this share of its node's cell rate; 0 for no pacing.",
                DoubleValue(0),
                OrnWarnIfLate(MakeDoubleAccessor(&Self::m_sourceLoad), started),
                MakeDoubleChecker<double>(0, 1))
            .AddAttribute("OrdinarySlots",
                          "With two schedules, the slots of each round that go to the first.",
                          UintegerValue(1),
                          OrnWarnIfLate(MakeUintegerAccessor(&Self::m_ordinarySlots), started),
                          MakeUintegerChecker<uint16_t>(1))
            .AddAttribute("UrgentSlots",
                          "With two schedules, the slots of each round that go to the urgent one.",
                          UintegerValue(1),
                          OrnWarnIfLate(MakeUintegerAccessor(&Self::m_urgentSlots), started),
                          MakeUintegerChecker<uint16_t>(1))
            .AddAttribute("Threads",
                          "The most threads that share a slot's work. Results do not depend on it.",
                          UintegerValue(1),
                          OrnWarnIfLate(MakeUintegerAccessor(&Self::m_threads), started),
                          MakeUintegerChecker<uint32_t>(1, 1024))
            .AddAttribute("MinNodesPerThread",
                          "Fewer threads are used if each would have fewer nodes than this, or "
                          "than half as many under source routing.",
                          UintegerValue(2048),
                          OrnWarnIfLate(MakeUintegerAccessor(&Self::m_minNodesPerThread), started),
                          MakeUintegerChecker<uint32_t>(1))
            .AddTraceSource("Tick",
                            "A cell time with work to do is about to be simulated.",
                            MakeTraceSourceAccessor(&Self::m_tickTrace),
                            "ns3::OrnCircuitChannel::TickTracedCallback")
            .AddTraceSource("CellTx",
                            "A cell has crossed a link.",
                            MakeTraceSourceAccessor(&Self::m_cellTxTrace),
                            "ns3::OrnCellEvent::TracedCallback")
            .AddTraceSource("CellRx",
                            "A cell has been delivered.",
                            MakeTraceSourceAccessor(&Self::m_cellRxTrace),
                            "ns3::OrnCellEvent::TracedCallback")
            .AddTraceSource("CellDrop",
                            "A cell has been lost to a full buffer or a failure.",
                            MakeTraceSourceAccessor(&Self::m_cellDropTrace),
                            "ns3::OrnCellEvent::TracedCallback")
            .AddTraceSource("TransferEnd",
                            "Every cell of a transfer has arrived or been lost.",
                            MakeTraceSourceAccessor(&Self::m_transferTrace),
                            "ns3::OrnTransfer::TracedCallback");
    return tid;
}

OrnCircuitChannel::OrnCircuitChannel()
    : m_random(CreateObject<UniformRandomVariable>())
{
}

OrnCircuitChannel::~OrnCircuitChannel() = default;

void
OrnCircuitChannel::DoDispose()
{
    m_fabric.reset();
    Channel::DoDispose();
}

void
OrnCircuitChannel::Check(Ptr<const OrnRouting> routing) const
{
    const OrnPlan plan(ReadSettings(), routing);
}

OrnSlotTiming
OrnCircuitChannel::GetSlotTiming(const OrnSchedule& schedule) const
{
    const OrnSettings settings = ReadSettings();
    return OrnGetSlotTiming(settings, OrnTimetable(schedule, settings.slots));
}

void
OrnCircuitChannel::Connect(Ptr<const OrnRouting> routing,
                           Ptr<const OrnRouting> urgent,
                           const std::vector<Ptr<OrnNetDevice>>& devices)
{
    NS_LOG_FUNCTION(this << routing << urgent << devices.size());
    if (m_fabric)
    {
        throw OrnError("a channel is connected only once");
    }
    OrnFabric::Owner owner{[this] { return ReadSettings(); },
                           m_detectionPs,
                           *m_random,
                           m_tickTrace,
                           {&m_cellTxTrace, &m_cellRxTrace, &m_cellDropTrace},
                           m_transferTrace};
    m_fabric = std::make_unique<OrnFabric>(std::move(owner), routing, urgent, devices);
    for (size_t i = 0; i < devices.size(); ++i)
    {
        devices[i]->Attach(this, *m_fabric, OrnNodeId(i));
    }
    m_fabric->Prepare();
}

OrnFabric&
OrnCircuitChannel::GetFabric() const
{
    if (!m_fabric)
    {
        throw OrnError("the channel has no devices: it is not yet connected, or is disposed of");
    }
    return *m_fabric;
}

OrnSettings
OrnCircuitChannel::ReadSettings() const
{
    if (m_timing != "eager" && m_timing != "strict")
    {
        throw OrnError("Timing is eager or strict, not '", m_timing, "'");
    }
    if (m_sourceLoad != 0 && m_sourceLoad < 1e-9)
    {
        throw OrnError("a load of ", m_sourceLoad, " is below the least, 1e-9");
    }
    OrnSettings settings;
    settings.slots.slotPs = GetSlotPicoseconds();
    settings.slots.cellPs = GetCellPicoseconds();
    settings.slots.ticksPerSlot = GetCellsPerSlot();
    settings.payload = GetPayloadSize();
    settings.bitsPerSecond = m_rate.GetBitRate();
    settings.cellBytes = m_cellSize;
    settings.guardPs = m_guardPs;
    settings.delayPs = m_delayPs;
    settings.strict = m_timing == "strict";
    settings.flowControl =
        FindChannelPolicy("FlowControl", OrnFlowControl::GetTypeId(), m_flowControl);
    settings.queueOrder = FindChannelPolicy("Queue", OrnQueueOrder::GetTypeId(), m_queue);
    settings.tokenBudget = m_tokenBudget;
    settings.nodeBuffer = m_nodeBuffer;
    settings.queueBuffer = m_queueBuffer;
    settings.ecnThreshold = m_ecnThreshold;
    settings.sourceWindow = m_sourceWindow;
    settings.load = m_sourceLoad;
    settings.ordinarySlots = m_ordinarySlots;
    settings.urgentSlots = m_urgentSlots;
    settings.threads = m_threads;
    settings.minNodesPerThread = m_minNodesPerThread;
    return settings;
}

std::size_t
OrnCircuitChannel::GetNDevices() const
{
    return m_fabric ? m_fabric->GetDevices().size() : 0;
}

Ptr<NetDevice>
OrnCircuitChannel::GetDevice(std::size_t i) const
{
    return GetFabric().GetDevices().at(i);
}

Ptr<const OrnRouting>
OrnCircuitChannel::GetRouting() const
{
    return GetFabric().GetRouting();
}

bool
OrnCircuitChannel::HasUrgentClass() const
{
    return GetFabric().HasUrgentClass();
}

int64_t
OrnCircuitChannel::GetCellPicoseconds() const
{
    const uint64_t rate = m_rate.GetBitRate();
    if (rate < 1000)
    {
        throw OrnError("a rate of ", rate, " bit/s is below the least, 1kbps");
    }
    const uint64_t bitPicoseconds = uint64_t{m_cellSize} * 8 * ORN_PS_PER_SECOND;
    return static_cast<int64_t>((bitPicoseconds - 1) / rate + 1);
}

int64_t
OrnCircuitChannel::GetSlotPicoseconds() const
{
    const int64_t shortest = GetCellPicoseconds() + m_guardPs;
    if (m_slotPs != 0 && m_slotPs < shortest)
    {
        throw OrnError("a slot of ",
                       OrnFormatTime(m_slotPs),
                       " is too short for the guard and one cell; the shortest that works is ",
                       OrnFormatTime(shortest));
    }
    const int64_t slot = std::max(m_slotPs, shortest);
    const int64_t longest =
        GetCellPicoseconds() > (1 << 16) ? ORN_PS_PER_SECOND * 10 : GetCellPicoseconds() << 27;
    if (slot > longest)
    {
        throw OrnError("a slot of ",
                       OrnFormatTime(slot),
                       " is too long; the longest that works is ",
                       OrnFormatTime(longest));
    }
    return slot;
}

int64_t
OrnCircuitChannel::GetDelayPicoseconds() const
{
    return m_delayPs;
}

uint32_t
OrnCircuitChannel::GetCellsPerSlot() const
{
    return (GetSlotPicoseconds() - m_guardPs) / GetCellPicoseconds();
}

uint32_t
OrnCircuitChannel::GetPayloadSize() const
{
    if (m_headerSize >= m_cellSize)
    {
        throw OrnError("a header of ",
                       m_headerSize,
                       " B leaves no payload in a cell of ",
                       m_cellSize,
                       " B; a header of at most ",
                       m_cellSize - 1,
                       " B or a cell of at least ",
                       uint64_t{m_headerSize} + 1,
                       " B works");
    }
    return m_cellSize - m_headerSize;
}

void
OrnCircuitChannel::FailNode(OrnNodeId node, Time from, Time until)
{
    NS_LOG_FUNCTION(this << node << from << until);
    GetFabric().Fail(node, node, from, until);
}

void
OrnCircuitChannel::FailLink(OrnNodeId a, OrnNodeId b, Time from, Time until)
{
    NS_LOG_FUNCTION(this << a << b << from << until);
    if (a == b)
    {
        throw OrnError("a link joins two nodes, not node ", a, " to itself");
    }
    GetFabric().Fail(a, b, from, until);
}

OrnStats
OrnCircuitChannel::GetStats() const
{
    return GetFabric().GetStats();
}

OrnSnapshot
OrnCircuitChannel::GetSnapshot() const
{
    return GetFabric().GetSnapshot();
}

std::vector<OrnTransfer>
OrnCircuitChannel::GetOpenTransfers() const
{
    return GetFabric().GetOpenTransfers();
}

int64_t
OrnCircuitChannel::AssignStreams(int64_t stream)
{
    if (m_fabric && m_fabric->HasStarted())
    {
        std::cerr << "orn: AssignStreams() has no effect on a fabric that is in use\n";
    }
    m_random->SetStream(stream);
    return 1;
}

} // namespace ns3
