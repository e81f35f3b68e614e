// SPDX-License-Identifier: GPL-2.0-only

#include "orn-sender.h"

#include "orn-ecn.h"
#include "orn-fabric.h"
#include "orn-flow-key.h"
#include "orn-priority.h"

#include "ns3/node.h"
#include "ns3/orn-compat.h"
#include "ns3/orn-error.h"
#include "ns3/queue-disc.h"
#include "ns3/queue-limits.h"
#include "ns3/simulator.h"
#include "ns3/socket.h"
#include "ns3/traffic-control-layer.h"
#include "ns3/uinteger.h"

#include <utility>

namespace ns3
{

namespace
{

bool
HasUrgentPriority(const Packet& packet)
{
    SocketPriorityTag tag;
    return packet.PeekPacketTag(tag) && OrnIsUrgentPriority(tag.GetPriority());
}

} // namespace

OrnSender::OrnSender(OrnFabric& fabric, OrnNodeId id, NetDevice& device, Owner owner)
    : m_fabric(fabric),
      m_id(id),
      m_device(device),
      m_owner(std::move(owner)),
      m_outlets(fabric.HasUrgentClass() ? 2 : 1)
{
    const auto queues =
        CreateObjectWithAttributes<NetDeviceQueueInterface>("NTxQueues",
                                                            UintegerValue(m_outlets.size()));
    queues->SetSelectQueueCallback(
        [](Ptr<QueueItem> item) { return size_t{HasUrgentPriority(*item->GetPacket())}; });
    device.AggregateObject(queues);
    for (size_t i = 0; i < m_outlets.size(); ++i)
    {
        m_outlets[i].queue = queues->GetTxQueue(i);
    }
}

void
OrnSender::SetBypass(std::unique_ptr<OrnBypass> bypass)
{
    if (m_bypass)
    {
        throw OrnError("a fabric is made part of a hybrid network only once");
    }
    m_bypass = std::move(bypass);
}

bool
OrnSender::KeepsFlowsApart() const
{
    return !m_bypass && m_fabric.HasFlows();
}

uint8_t
OrnSender::Classify(const Packet& packet) const
{
    return m_outlets.size() > 1 && HasUrgentPriority(packet) ? 1 : 0;
}

bool
OrnSender::Send(OrnNodeId dst, const OrnFrame& frame)
{
    Outlet& outlet = m_outlets[frame.trafficClass];
    // In a queue disc, a flow that is held or has a low rank would keep the others waiting.
    constexpr uint64_t CELLS_APART = 1 << 24;
    outlet.limit = m_owner.txBacklog != 0 ? m_owner.txBacklog
                   : KeepsFlowsApart()
                       ? CELLS_APART
                       : m_fabric.GetBacklog(m_id, frame.trafficClass, m_device.GetMtu());
    // Packet sockets go round the queue disc. They get a queue of their own, with a tail to drop.
    constexpr uint64_t UNCONTROLLED_CELLS = 1 << 16;
    if (outlet.backlog >= outlet.limit + UNCONTROLLED_CELLS)
    {
        return false;
    }
    const bool toAll = dst == OrnDirectory::EVERYONE;
    if (m_bypass && !toAll && dst != m_id &&
        (frame.protocol == ORN_ETHERTYPE_IPV4 || frame.protocol == ORN_ETHERTYPE_IPV6))
    {
        const uint32_t bytes = frame.packet->GetSize();
        const bool queued = m_bypass->Enqueue(dst, frame);
        if (queued)
        {
            outlet.queue->NotifyQueuedBytes(bytes);
        }
        return queued;
    }
    if (!Admit(frame, outlet.packets))
    {
        return false;
    }
    Accept(frame);
    if (!toAll)
    {
        SendTo(dst, frame);
    }
    for (uint32_t node = 0; toAll && node < m_fabric.GetDevices().size(); ++node)
    {
        if (node != m_id)
        {
            OrnFrame copy = frame;
            copy.packet = frame.packet->Copy();
            SendTo(OrnNodeId(node), copy);
        }
    }
    if (outlet.backlog >= outlet.limit)
    {
        outlet.queue->Stop();
    }
    return true;
}

/// Apply SetFlowQueues() to a packet. @return false if it is dropped
bool
OrnSender::Admit(const OrnFrame& frame, uint64_t ahead)
{
    if (!m_fabric.HasFlows())
    {
        return true;
    }
    if (m_ecnThreshold != 0 && ahead >= m_ecnThreshold)
    {
        OrnMarkCongestion(*frame.packet, frame.protocol);
    }
    return m_buffer == 0 || ahead < m_buffer;
}

void
OrnSender::Accept(const OrnFrame& frame) const
{
    m_owner.accepted(frame);
    SocketPriorityTag priority;
    frame.packet->RemovePacketTag(priority);
}

void
OrnSender::Release(const OrnFrame& frame)
{
    if (m_outlets[0].queue->GetQueueLimits())
    {
        Complete(0, frame.packet->GetSize());
    }
    Accept(frame);
}

int64_t
OrnSender::GetUpPs() const
{
    return m_fabric.GetUpPs(m_id);
}

int64_t
OrnSender::GetLeadPs() const
{
    return m_fabric.GetLeadPs(m_id);
}

void
OrnSender::SendTo(OrnNodeId dst, const OrnFrame& frame)
{
    if (dst == m_id)
    {
        m_owner.loopBack(frame);
        return;
    }
    Outlet& outlet = m_outlets[frame.trafficClass];
    OrnMessage message;
    message.bytes = frame.packet->GetSize();
    message.packet = frame.packet;
    message.src = m_id;
    message.dst = dst;
    message.to = frame.to;
    message.protocol = frame.protocol;
    message.trafficClass = frame.trafficClass;
    if (!m_fabric.HasFlows())
    {
        message.number = outlet.numbers[dst]++;
        Add(outlet, m_fabric.Send(std::move(message)), frame.packet->GetSize());
        return;
    }
    const OrnFlowKey key = OrnReadFlowKey(*frame.packet, frame.protocol);
    Flow& flow = outlet.flows[key.hash + dst];
    if (flow.id == 0)
    {
        flow.id = m_tags.size();
        m_tags.push_back(key.tag);
    }
    flow.cells = key.opens ? 0 : flow.cells;
    // A flow that overtakes another must not wait for it in the resequencer. A bypass, though,
    // numbers by destination.
    message.stream = m_bypass ? 0 : flow.id;
    message.number = (m_bypass ? outlet.numbers[dst] : flow.packets)++;
    const uint64_t cells = m_fabric.Send(std::move(message), flow.id, flow.cells);
    flow.cells += cells;
    Add(outlet, cells, frame.packet->GetSize());
}

void
OrnSender::Add(Outlet& outlet, uint64_t cells, uint32_t bytes)
{
    outlet.backlog += cells;
    ++outlet.packets;
    if (outlet.queue->GetQueueLimits())
    {
        outlet.reported.emplace(cells, bytes);
        outlet.queue->NotifyQueuedBytes(bytes);
    }
}

void
OrnSender::Complete(uint8_t trafficClass, uint32_t bytes)
{
    m_outlets[trafficClass].completed += bytes;
    Soon(&OrnSender::ReportCompleted, trafficClass, m_outlets[trafficClass].completing);
}

void
OrnSender::ReportCompleted(uint8_t trafficClass)
{
    Outlet& outlet = m_outlets[trafficClass];
    outlet.completing = false;
    outlet.queue->NotifyTransmittedBytes(std::exchange(outlet.completed, 0));
}

void
OrnSender::NotifySent(uint8_t trafficClass, uint64_t cells, uint32_t flow)
{
    if (const std::optional<uint32_t> tag = m_tags[flow]; tag)
    {
        for (const auto& listener : m_listeners)
        {
            listener(*tag);
        }
    }
    Outlet& outlet = m_outlets[trafficClass];
    NS_ASSERT(outlet.backlog >= cells);
    outlet.backlog -= cells;
    --outlet.packets;
    if (const auto first = outlet.reported.lower_bound(cells);
        first != outlet.reported.end() && first->first == cells)
    {
        Complete(trafficClass, outlet.reported.extract(first).mapped());
    }
    if (outlet.backlog <= outlet.limit / 2 && (m_bypass || outlet.queue->IsStopped()))
    {
        Soon(&OrnSender::Wake, trafficClass, outlet.waking);
    }
}

/// Act in an event of the device's node, unless that event is @p pending already.
void
OrnSender::Soon(void (OrnSender::*action)(uint8_t), uint8_t trafficClass, bool& pending)
{
    if (!std::exchange(pending, true))
    {
        Simulator::ScheduleWithContext(m_device.GetNode()->GetId(),
                                       Time(0),
                                       action,
                                       this,
                                       trafficClass);
    }
}

/// @return true if the queue disc holds packets although the transmit queue would take them
bool
OrnSender::IsStalled(const Outlet& outlet)
{
    if (outlet.queue->IsStopped())
    {
        return false;
    }
    if (m_trafficControl == nullptr)
    {
        m_trafficControl = PeekPointer(m_device.GetNode()->GetObject<TrafficControlLayer>());
    }
    const Ptr<QueueDisc> disc = m_trafficControl != nullptr
                                    ? m_trafficControl->GetRootQueueDiscOnDevice(&m_device)
                                    : nullptr;
    return disc && disc->GetNPackets() != 0;
}

void
OrnSender::KeepDraining(uint8_t trafficClass)
{
    Outlet& outlet = m_outlets[trafficClass];
    if (!outlet.draining && IsStalled(outlet))
    {
        Soon(&OrnSender::Drain, trafficClass, outlet.draining);
    }
}

void
OrnSender::Drain(uint8_t trafficClass)
{
    Outlet& outlet = m_outlets[trafficClass];
    outlet.draining = false;
    if (IsStalled(outlet))
    {
        outlet.queue->Stop();
        outlet.queue->Wake();
    }
}

void
OrnSender::Wake(uint8_t trafficClass)
{
    m_outlets[trafficClass].waking = false;
    m_outlets[trafficClass].queue->Wake();
    if (m_bypass)
    {
        m_bypass->Serve();
    }
}

} // namespace ns3
