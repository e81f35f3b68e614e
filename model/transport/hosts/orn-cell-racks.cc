// SPDX-License-Identifier: GPL-2.0-only

#include "orn-cell-racks.h"

#include "../../fabric/orn-sender.h"

#include "ns3/orn-error.h"
#include "ns3/orn-net-device.h"

#include <cmath>
#include <utility>

namespace ns3
{

TypeId
OrnCellRacks::GetTypeId()
{
    static TypeId tid = TypeId("ns3::OrnCellRacks").SetParent<Object>().SetGroupName("Orn");
    return tid;
}

OrnCellRacks::OrnCellRacks()
    : m_sendingUp(m_events.AddKind<Port<uint32_t>>([this](auto& port) { SendUp(port); })),
      m_sendingDown(m_events.AddKind<Port<Incoming*>>([this](auto& port) { SendDown(port); })),
      m_reachingNode(m_events.AddKind<Flight>([this](Flight& flight) { ReachNode(flight); })),
      m_reachingHost(m_events.AddKind<Flight>([this](Flight& flight) {
          m_idleFlights.push_back(&flight);
          flight.incoming->transfer.bytesDelivered += flight.bytes;
          Settle(*flight.incoming, flight.bytes);
      }))
{
}

Ptr<OrnCellRacks>
OrnCellRacks::Of(const Ptr<OrnRacks>& racks)
{
    if (const auto known = racks->GetObject<OrnCellRacks>())
    {
        return known;
    }
    const auto device = DynamicCast<OrnNetDevice>(racks->devices.Get(0));
    if (!device || racks->hostsPerNode >= UINT16_MAX)
    {
        throw OrnError("a transport of cells needs racks on a fabric, each of fewer than ",
                       UINT16_MAX,
                       " hosts");
    }
    auto made = CreateObject<OrnCellRacks>();
    OrnCellRacks* self = PeekPointer(made);
    self->m_racks = PeekPointer(racks);
    self->m_fabric = &device->GetSender().GetFabric();
    self->m_fabric->ListenToParts(
        {[self](uint32_t index, uint64_t cells) { self->OnInjected(index, cells); },
         [self](const OrnPart& part, uint64_t arrived) { self->Receive(part, arrived); }});
    racks->Claim();
    racks->AggregateObject(made);
    return made;
}

void
OrnCellRacks::Listen(std::function<void(const OrnTransfer&)> listener)
{
    m_listeners.push_back(std::move(listener));
}

/// Read the attributes, at first use as the fabric does.
void
OrnCellRacks::Start()
{
    if (!m_up.empty())
    {
        return;
    }
    const OrnHostLinks links = m_racks->GetLinks();
    m_delayPs = links.delayPs;
    m_cellBytes = m_fabric->GetEngine(0).GetPlan().payload;
    m_packetBytes = m_cellBytes * std::max(m_racks->devices.Get(0)->GetMtu() / m_cellBytes, 1U);
    for (const uint64_t rate : links.sendRates)
    {
        m_up.emplace_back().psPerByte = 8e12 / static_cast<double>(rate);
        m_down.emplace_back().psPerByte = 8e12 / static_cast<double>(links.bitsPerSecond);
    }
    m_reservedPs.resize(m_up.size());
    m_serials.resize(m_racks->devices.GetN());
}

template <typename Item>
void
OrnCellRacks::Wake(Port<Item>& port, OrnEventQueue::Kind<Port<Item>> kind, int64_t ps)
{
    if (ps = std::max({ps, port.freePs, m_events.GetNow()}); ps < port.wakePs)
    {
        port.wakePs = ps;
        m_events.Add(ps, kind, port);
    }
}

void
OrnCellRacks::Fly(int64_t endPs, const Flight& flight, OrnEventQueue::Kind<Flight> kind)
{
    if (m_idleFlights.empty())
    {
        m_idleFlights.push_back(&m_flights.emplace_back());
    }
    m_events.Add(endPs + m_delayPs, kind, *m_idleFlights.back() = flight);
    m_idleFlights.pop_back();
}

void
OrnCellRacks::Send(uint32_t src, uint32_t dst, uint64_t bytes, uint64_t tag, bool urgent)
{
    if (bytes == 0 || bytes > OrnPart::MOST_BYTES)
    {
        throw OrnError("a transfer between racks takes 1 to ", OrnPart::MOST_BYTES, " bytes");
    }
    Start();
    const uint32_t size = m_racks->hostsPerNode;
    const OrnPart part{OrnNodeId(src / size),
                       OrnNodeId(dst / size),
                       static_cast<uint16_t>(dst % size),
                       static_cast<uint8_t>(urgent && m_fabric->HasUrgentClass() ? 1 : 0),
                       m_serials[src / size]++,
                       tag,
                       bytes,
                       bytes};
    const uint32_t index = m_outgoing.Add({part, src, dst});
    Reserve(m_outgoing[index]);
    m_up[src].rings[part.trafficClass].push_back(index);
    Wake(m_up[src], m_sendingUp, 0);
}

/// Under RotorLB, whose ends agree at once, book the receiver's link for a bulk packet.
void
OrnCellRacks::Reserve(Outgoing& out)
{
    if (out.part.trafficClass == 0 && m_fabric->GetEngine(0).GetPlan().traits.rotorLb)
    {
        const auto bytes = static_cast<double>(std::min<uint64_t>(out.part.bytes, m_packetBytes));
        out.readyPs = std::max(m_events.GetNow(), m_reservedPs[out.dst]);
        m_reservedPs[out.dst] = out.readyPs + std::llround(bytes * m_down[out.dst].psPerByte);
    }
}

void
OrnCellRacks::SendUp(Port<uint32_t>& port)
{
    const int64_t nowPs = m_events.GetNow();
    if (port.wakePs != nowPs)
    {
        return;
    }
    port.wakePs = INT64_MAX;
    std::list<uint32_t>& ring = port.rings[port.rings[1].empty() ? 0 : 1];
    int64_t readyPs = INT64_MAX;
    const auto next = std::find_if(ring.begin(), ring.end(), [&](uint32_t index) {
        readyPs = std::min(readyPs, m_outgoing[index].readyPs);
        return readyPs <= nowPs;
    });
    if (next == ring.end())
    {
        Wake(port, m_sendingUp, readyPs);
        return;
    }
    Outgoing& out = m_outgoing[*next];
    const uint64_t bytes = std::min<uint64_t>(out.part.bytes, m_packetBytes);
    port.freePs = nowPs + std::llround(std::ceil(static_cast<double>(bytes) * port.psPerByte));
    out.part.bytes -= bytes;
    out.held += OrnCountCells(bytes, m_cellBytes);
    Fly(port.freePs, {*next, nullptr, bytes}, m_reachingNode);
    // What the link holds does not count against what the node may.
    const auto flying = static_cast<uint64_t>(2 * static_cast<double>(m_delayPs) / port.psPerByte);
    out.paused =
        out.part.bytes != 0 &&
        out.held >= m_fabric->GetBacklog(out.part.src, out.part.trafficClass, m_packetBytes) +
                        flying / m_cellBytes;
    if (out.part.bytes == 0 || out.paused)
    {
        ring.erase(next);
    }
    else
    {
        Reserve(out);
        ring.splice(ring.end(), ring, next);
    }
    Wake(port, m_sendingUp, port.rings[0].empty() && port.rings[1].empty() ? INT64_MAX : 0);
}

void
OrnCellRacks::ReachNode(Flight& flight)
{
    m_idleFlights.push_back(&flight);
    Outgoing& out = m_outgoing[flight.outgoing];
    OrnPart part = out.part;
    part.bytes = flight.bytes;
    const uint64_t cells = OrnCountCells(part.bytes, m_cellBytes);
    if (part.src == part.dst)
    {
        OnInjected(flight.outgoing, cells);
        Receive(part, part.bytes);
        return;
    }
    m_fabric->SendPart(part, flight.outgoing, out.before);
    out.before += cells;
}

void
OrnCellRacks::OnInjected(uint32_t index, uint64_t cells)
{
    Outgoing& out = m_outgoing[index];
    out.held -= cells;
    if (std::exchange(out.paused, false))
    {
        Reserve(out);
        m_up[out.src].rings[out.part.trafficClass].push_back(index);
        Wake(m_up[out.src], m_sendingUp, 0);
    }
    else if (out.held == 0 && out.part.bytes == 0)
    {
        m_outgoing.Remove(index);
    }
}

/// A packet, or what is left of it, has reached its destination's node.
void
OrnCellRacks::Receive(const OrnPart& part, uint64_t arrived)
{
    Start();
    const uint64_t key = uint64_t{part.src} << 32 | part.serial;
    Incoming& in =
        m_incoming.try_emplace(key, Incoming{{part.tag, part.whole, 0}, key}).first->second;
    Port<Incoming*>& port = m_down[part.dst * m_racks->hostsPerNode + part.host];
    uint64_t& packets = port.packets[part.trafficClass];
    if (arrived != 0 && m_racks->buffer != 0 && packets >= m_racks->buffer)
    {
        ++OrnPortCounts::Of(m_racks->devices.Get(0)->GetNode())->dropped;
        arrived = 0;
    }
    if (arrived != 0)
    {
        if (in.waiting == 0)
        {
            port.rings[part.trafficClass].push_back(&in);
        }
        const auto count = [this](uint64_t bytes) {
            return (bytes + m_packetBytes - 1) / m_packetBytes;
        };
        packets += count(in.waiting + arrived) - count(in.waiting);
        in.waiting += arrived;
        Wake(port, m_sendingDown, 0);
    }
    Settle(in, part.bytes - arrived);
}

void
OrnCellRacks::SendDown(Port<Incoming*>& port)
{
    port.wakePs = INT64_MAX;
    const size_t trafficClass = port.rings[1].empty() ? 0 : 1;
    std::list<Incoming*>& ring = port.rings[trafficClass];
    Incoming& in = *ring.front();
    const uint64_t bytes = std::min<uint64_t>(in.waiting, m_packetBytes);
    port.freePs =
        m_events.GetNow() + std::llround(std::ceil(static_cast<double>(bytes) * port.psPerByte));
    --port.packets[trafficClass];
    in.waiting -= bytes;
    in.waiting == 0 ? ring.pop_front() : ring.splice(ring.end(), ring, ring.begin());
    Fly(port.freePs, {0, &in, bytes}, m_reachingHost);
    Wake(port, m_sendingDown, port.rings[0].empty() && port.rings[1].empty() ? INT64_MAX : 0);
}

void
OrnCellRacks::Settle(Incoming& in, uint64_t bytes)
{
    in.settled += bytes;
    if (in.settled != in.transfer.bytes)
    {
        return;
    }
    const OrnTransfer transfer = in.transfer;
    m_incoming.erase(uint64_t{in.key});
    for (const auto& listener : m_listeners)
    {
        listener(transfer);
    }
}

std::vector<OrnTransfer>
OrnCellRacks::GetOpenTransfers() const
{
    std::vector<OrnTransfer> open;
    open.reserve(m_incoming.size());
    for (const auto& [key, in] : m_incoming)
    {
        open.push_back(in.transfer);
    }
    return open;
}

} // namespace ns3
