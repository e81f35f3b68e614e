// SPDX-License-Identifier: GPL-2.0-only

#include "orn-hybrid-port.h"

#include "../base/orn-exact-time.h"
#include "../fabric/orn-ecn.h"
#include "../fabric/orn-receiver.h"
#include "orn-port-tag.h"

#include "ns3/simulator.h"

#include <algorithm>

namespace ns3
{

void
OrnHybridPort::Install(OrnNetDevice& device,
                       Ptr<NetDevice> link,
                       Ptr<OrnSteering> steering,
                       const OrnHybridLimits& limits)
{
    const auto channel = DynamicCast<OrnCircuitChannel>(device.GetChannel());
    auto made = std::make_unique<OrnHybridPort>();
    OrnHybridPort* port = made.get();
    device.GetSender().SetBypass(std::move(made));
    port->m_channel = PeekPointer(channel);
    port->m_device = &device;
    port->m_link = link;
    port->m_steering = steering;
    port->m_announcer = OrnCircuitAnnouncer::Get(channel);
    port->m_limits = limits;
    port->m_circuitFreePs.resize(channel->GetRouting()->GetSchedule().GetNUplinks());
    link->SetReceiveCallback(MakeCallback(&OrnHybridPort::Receive, port));
    link->TraceConnectWithoutContext("PhyTxEnd", MakeCallback(&OrnHybridPort::OnLinkFree, port));
}

OrnHybridPort::Turns&
OrnHybridPort::GetTurns(Way way)
{
    return way == Way::FABRIC ? m_fabricTurns : m_linkTurns;
}

bool
OrnHybridPort::Enqueue(OrnNodeId dst, const OrnFrame& frame)
{
    const Way way = m_steering->Steer(*frame.packet, m_device->GetFabricId(), dst);
    const auto [entry, fresh] = m_queues.try_emplace({dst, way});
    if (fresh)
    {
        entry->second = GetTurns(way).insert(GetTurns(way).end(), {dst, way, {}});
    }
    std::deque<OrnFrame>& frames = entry->second->frames;
    if (m_limits.buffer != 0 && frames.size() >= m_limits.buffer &&
        (frames.size() >= m_limits.circuitBuffer ||
         !m_announcer->IsAnnounced(m_device->GetFabricId(), dst)))
    {
        return false;
    }
    if (m_limits.ecnThreshold != 0 && frames.size() >= m_limits.ecnThreshold)
    {
        OrnMarkCongestion(*frame.packet, frame.protocol);
    }
    frames.push_back(frame);
    if (fresh)
    {
        Serve();
    }
    return true;
}

/// @return the first packet of a queue, which then has the last turn
OrnFrame
OrnHybridPort::Take(Turns::iterator queue)
{
    OrnFrame frame = std::move(queue->frames.front());
    queue->frames.pop_front();
    Turns& turns = GetTurns(queue->way);
    if (queue->frames.empty())
    {
        m_queues.erase({queue->dst, queue->way});
        turns.erase(queue);
    }
    else
    {
        turns.splice(turns.end(), turns, queue);
    }
    m_device->GetSender().Release(frame);
    return frame;
}

void
OrnHybridPort::Serve()
{
    if (const int64_t back = m_device->GetSender().GetUpPs(); back > OrnNowPs())
    {
        ServeAt(back);
        return;
    }
    while (!m_fabricTurns.empty() && m_device->GetSender().HasRoom())
    {
        const OrnNodeId dst = m_fabricTurns.front().dst;
        m_device->GetSender().SendTo(dst, Take(m_fabricTurns.begin()));
    }
    // By the fabric's clock, when what is sent now gets to the circuit switch.
    const int64_t lead = m_device->GetSender().GetLeadPs();
    const int64_t now = OrnNowPs() + lead;
    const int64_t slotPs = m_channel->GetSlotPicoseconds();
    const OrnSlot slot(now / slotPs);
    const int64_t up = m_announcer->GetUpPicoseconds(slot);
    int64_t next = now < up ? up : static_cast<int64_t>(slot + 1) * slotPs;
    for (uint32_t port = 0; now >= up && port < m_circuitFreePs.size(); ++port)
    {
        next = std::min(next, ServeCircuit(OrnPort(port), slot, now));
    }
    ServeLink(slot, now >= up);
    const bool waiting = std::any_of(m_linkTurns.begin(), m_linkTurns.end(), [](const Queue& each) {
        return each.way == Way::CIRCUIT_IF_UP;
    });
    if (waiting)
    {
        ServeAt(next - lead);
    }
}

void
OrnHybridPort::ServeAt(int64_t duePs)
{
    if (duePs < m_timerPs)
    {
        m_timerPs = duePs;
        Simulator::Schedule(OrnDelayUntil(duePs), &OrnHybridPort::OnTimer, this, duePs);
    }
}

/// Give an uplink what it can send before its slot ends. @return when it needs more
int64_t
OrnHybridPort::ServeCircuit(OrnPort port, OrnSlot slot, int64_t nowPs)
{
    const OrnCircuitChannel& channel = *m_channel;
    const OrnSchedule& schedule = channel.GetRouting()->GetSchedule();
    const OrnNodeId dst = schedule.GetPeer(m_device->GetFabricId(),
                                           schedule.GetMatching(schedule.GetStep(slot, port)));
    const int64_t cellPs = channel.GetCellPicoseconds();
    const int64_t endPs = static_cast<int64_t>(slot + 1) * channel.GetSlotPicoseconds();
    int64_t& freePs = m_circuitFreePs[port];
    // Cell times are aligned with the slot's end, and one that has begun is missed.
    freePs = std::max(freePs, endPs - (endPs - nowPs - 1) / cellPs * cellPs);
    const int64_t leadPs = 2 * cellPs + TimeStep(1).GetPicoSeconds();
    for (auto found = m_queues.find({dst, Way::CIRCUIT_IF_UP}); found != m_queues.end();
         found = m_queues.find({dst, Way::CIRCUIT_IF_UP}))
    {
        if (freePs > nowPs + leadPs)
        {
            return freePs - leadPs;
        }
        const uint32_t bytes = found->second->frames.front().packet->GetSize();
        const int64_t sendingPs = ((bytes - 1) / channel.GetPayloadSize() + 1) * cellPs;
        if (freePs + sendingPs > endPs)
        {
            break;
        }
        freePs += sendingPs;
        m_device->GetSender().SendTo(dst, Take(found->second));
    }
    return INT64_MAX;
}

void
OrnHybridPort::ServeLink(OrnSlot slot, bool circuitsUp)
{
    if (m_linkBusy)
    {
        return;
    }
    const OrnCircuitChannel& channel = *m_channel;
    const auto queue = std::find_if(m_linkTurns.begin(), m_linkTurns.end(), [&](const Queue& each) {
        // A packet that no slot can hold must not wait for one.
        return each.way == Way::PACKETS || !circuitsUp ||
               !m_announcer->Joins(m_device->GetFabricId(), each.dst, slot) ||
               each.frames.front().packet->GetSize() >
                   uint64_t{channel.GetCellsPerSlot() - 1} * channel.GetPayloadSize();
    });
    if (queue != m_linkTurns.end())
    {
        OrnPortTag tag;
        tag.in = m_device->GetFabricId();
        tag.out = queue->dst;
        // Packets that may take either network are resequenced with those on the fabric.
        if (queue->way == Way::CIRCUIT_IF_UP)
        {
            tag.number = m_device->GetSender().TakeNumber(queue->dst);
        }
        const OrnFrame frame = Take(queue);
        frame.packet->AddPacketTag(tag);
        m_linkBusy = true;
        m_link->Send(frame.packet, m_link->GetBroadcast(), frame.protocol);
    }
}

void
OrnHybridPort::OnTimer(int64_t duePs)
{
    if (duePs == m_timerPs)
    {
        m_timerPs = INT64_MAX;
        Serve();
    }
}

void
OrnHybridPort::OnLinkFree(Ptr<const Packet> /* packet */)
{
    m_linkBusy = false;
    // The link is still in the midst of ending its transmission.
    Simulator::ScheduleNow(&OrnHybridPort::Serve, this);
}

bool
OrnHybridPort::Receive(Ptr<NetDevice> /* link */,
                       Ptr<const Packet> packet,
                       uint16_t protocol,
                       const Address& /* from */)
{
    const Ptr<Packet> own = packet->Copy();
    OrnPortTag tag;
    own->RemovePacketTag(tag);
    const OrnFrame frame{own,
                         tag.number,
                         OrnNodeId(tag.in),
                         Mac48Address::ConvertFrom(m_device->GetAddress()),
                         protocol,
                         0,
                         false,
                         m_device->GetSender().GetUpPs() > OrnNowPs()};
    OrnReceiver& receiver = m_device->GetReceiver();
    tag.number == OrnPortTag::UNNUMBERED ? receiver.ReceiveUnnumbered(frame)
                                         : receiver.Receive(frame);
    return true;
}

void
OrnHybridPort::OnSwitchDrop(OrnCircuitChannel* channel, Ptr<const Packet> packet)
{
    OrnPortTag tag;
    if (packet->PeekPacketTag(tag) && tag.number != OrnPortTag::UNNUMBERED)
    {
        const auto device = DynamicCast<OrnNetDevice>(channel->GetDevice(tag.out));
        OrnFrame lost{packet->Copy(), tag.number, OrnNodeId(tag.in), {}, 0, 0, false, true};
        lost.counted = true;
        device->GetReceiver().ReceiveSoon(lost);
    }
}

} // namespace ns3
