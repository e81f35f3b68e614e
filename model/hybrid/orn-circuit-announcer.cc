// SPDX-License-Identifier: GPL-2.0-only

#include "orn-circuit-announcer.h"

#include "../base/orn-exact-time.h"

#include "ns3/net-device.h"
#include "ns3/orn-error.h"
#include "ns3/simulator.h"

#include <algorithm>
#include <utility>

namespace ns3
{

NS_OBJECT_ENSURE_REGISTERED(OrnCircuitAnnouncer);

TypeId
OrnCircuitAnnouncer::GetTypeId()
{
    using Self = OrnCircuitAnnouncer;
    static TypeId tid = TypeId("ns3::OrnCircuitAnnouncer")
                            .SetParent<Object>()
                            .SetGroupName("Orn")
                            .AddAttribute("Lead",
                                          "How long before a slot its changes are announced.",
                                          TimeValue(Time(0)),
                                          MakeTimeAccessor(&Self::m_lead),
                                          MakeTimeChecker(Time(0)))
                            .AddTraceSource("Circuit",
                                            "A circuit is about to go up or down.",
                                            MakeTraceSourceAccessor(&Self::m_circuitTrace),
                                            "ns3::OrnCircuitEvent::TracedCallback");
    return tid;
}

Ptr<OrnCircuitAnnouncer>
OrnCircuitAnnouncer::Get(Ptr<OrnCircuitChannel> channel)
{
    if (auto known = channel->GetObject<OrnCircuitAnnouncer>())
    {
        return known;
    }
    if (channel->HasUrgentClass() && !channel->GetRouting()->GetTraits().urgentPaths)
    {
        throw OrnError("the circuits of two interleaved schedules cannot be announced");
    }
    auto announcer = CreateObject<OrnCircuitAnnouncer>();
    OrnCircuitAnnouncer* self = PeekPointer(announcer);
    self->m_channel = PeekPointer(channel);
    self->m_schedule = &channel->GetRouting()->GetSchedule();
    channel->AggregateObject(announcer);
    channel->TraceConnectWithoutContext("Tick", MakeCallback(&OrnCircuitAnnouncer::OnTick, self));
    for (size_t node = 0; node < channel->GetNDevices(); ++node)
    {
        self->m_peers.insert(self->m_peers.end(), self->m_schedule->GetNUplinks(), OrnNodeId(node));
        channel->GetDevice(node)->TraceConnectWithoutContext(
            "MacTx",
            MakeCallback(&OrnCircuitAnnouncer::OnPacket, self));
    }
    return announcer;
}

void
OrnCircuitAnnouncer::DoDispose()
{
    m_schedule = nullptr;
    Object::DoDispose();
}

void
OrnCircuitAnnouncer::Follow(OrnNodeId src, const Listener& listener)
{
    m_followers[src].ConnectWithoutContext(listener);
}

void
OrnCircuitAnnouncer::Unfollow(OrnNodeId src, const Listener& listener)
{
    m_followers[src].DisconnectWithoutContext(listener);
    if (m_followers[src].IsEmpty())
    {
        m_followers.erase(src);
    }
}

void
OrnCircuitAnnouncer::Tell(const OrnCircuitEvent& event) const
{
    m_circuitTrace(event);
    if (const auto found = m_followers.find(event.src); found != m_followers.end())
    {
        found->second(event);
    }
}

bool
OrnCircuitAnnouncer::Joins(OrnNodeId src, OrnNodeId dst, OrnSlot slot) const
{
    for (uint32_t port = 0; port < m_schedule->GetNUplinks(); ++port)
    {
        const OrnStep step = m_schedule->GetStep(slot, OrnPort(port));
        if (m_schedule->GetPeer(src, m_schedule->GetMatching(step)) == dst)
        {
            return src != dst;
        }
    }
    return false;
}

bool
OrnCircuitAnnouncer::IsAnnounced(OrnNodeId src, OrnNodeId dst) const
{
    const uint64_t first = OrnNowPs() / m_channel->GetSlotPicoseconds();
    const uint64_t last =
        std::min<uint64_t>(GetSlotAhead(OrnNowPs()), first + m_schedule->GetNMatchings());
    for (uint64_t slot = first; slot <= last; ++slot)
    {
        if (Joins(src, dst, OrnSlot(slot)))
        {
            return true;
        }
    }
    return false;
}

int64_t
OrnCircuitAnnouncer::GetUpPicoseconds(OrnSlot slot) const
{
    return static_cast<int64_t>(slot + 1) * m_channel->GetSlotPicoseconds() -
           m_channel->GetCellsPerSlot() * m_channel->GetCellPicoseconds();
}

OrnSlot
OrnCircuitAnnouncer::GetSlotAhead(int64_t ps) const
{
    return OrnSlot((ps + m_lead.GetPicoSeconds()) / m_channel->GetSlotPicoseconds());
}

void
OrnCircuitAnnouncer::OnTick(OrnSlot /* slot */)
{
    Wake();
}

void
OrnCircuitAnnouncer::OnPacket(Ptr<const Packet> /* packet */)
{
    Wake();
}

void
OrnCircuitAnnouncer::Wake()
{
    m_quietSlots = 0;
    if (!m_running && (!m_circuitTrace.IsEmpty() || !m_followers.empty()))
    {
        m_running = true;
        Simulator::ScheduleNow(&OrnCircuitAnnouncer::Announce, this);
    }
}

void
OrnCircuitAnnouncer::Announce()
{
    const OrnSlot slot = GetSlotAhead(OrnNowPs());
    const int64_t slotPs = m_channel->GetSlotPicoseconds();
    const Time down = PicoSeconds((m_slot + 1) * slotPs);
    const Time up = PicoSeconds(GetUpPicoseconds(slot));
    const uint32_t ports = m_schedule->GetNUplinks();
    const bool again = std::exchange(m_slot, slot) == static_cast<int64_t>(slot);
    // All that go down come first: a circuit may move from one port to another.
    for (const bool rising : {false, true})
    {
        for (size_t i = 0; i < m_peers.size() && !again; ++i)
        {
            const OrnNodeId node(i / ports);
            const OrnPort port(i % ports);
            const OrnMatching matching = m_schedule->GetMatching(m_schedule->GetStep(slot, port));
            const OrnNodeId peer = m_schedule->GetPeer(node, matching);
            if (rising && m_peers[i] != peer)
            {
                m_peers[i] = peer;
                Tell({node, peer, port, true, up});
            }
            else if (!rising && m_peers[i] != node &&
                     (m_peers[i] != peer || m_schedule->Reconfigures(matching)))
            {
                Tell({node, std::exchange(m_peers[i], node), port, false, down});
            }
        }
    }
    m_running = ++m_quietSlots <= m_schedule->GetNMatchings() / ports + 1;
    if (m_running)
    {
        Simulator::Schedule(OrnDelayUntil((m_slot + 1) * slotPs - m_lead.GetPicoSeconds()),
                            &OrnCircuitAnnouncer::Announce,
                            this);
    }
}

} // namespace ns3
