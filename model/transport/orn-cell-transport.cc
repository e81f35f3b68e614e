// SPDX-License-Identifier: GPL-2.0-only

#include "orn-cell-transport.h"

#include "hosts/orn-cell-racks.h"

#include "ns3/orn-circuit-channel.h"
#include "ns3/orn-error.h"
#include "ns3/orn-net-device.h"
#include "ns3/orn-type-names.h"
#include "ns3/simulator.h"

namespace ns3
{

NS_OBJECT_ENSURE_REGISTERED(OrnCellTransport);

static const OrnAlias CELL_TRANSPORT_ALIAS("cell", OrnCellTransport::GetTypeId());

TypeId
OrnCellTransport::GetTypeId()
{
    static TypeId tid = TypeId("ns3::OrnCellTransport")
                            .SetParent<OrnFlowTransport>()
                            .SetGroupName("Orn")
                            .AddConstructor<OrnCellTransport>();
    return tid;
}

OrnCellTransport::OrnCellTransport() = default;

OrnCellTransport::~OrnCellTransport() = default;

bool
OrnCellTransport::NeedsIp() const
{
    return false;
}

Ptr<OrnNetDevice>
OrnCellTransport::GetDevice(uint32_t host) const
{
    const Ptr<Node> node = GetHost(host);
    for (uint32_t i = 0; i < node->GetNDevices(); ++i)
    {
        auto device = DynamicCast<OrnNetDevice>(node->GetDevice(i));
        if (device && (!m_channel || device->GetChannel() == m_channel))
        {
            return device;
        }
    }
    throw OrnError("host ",
                   host,
                   " is neither a node of the fabric nor in one of its racks, as the ",
                   OrnGetAlias(GetInstanceTypeId()),
                   " transport needs");
}

/// @return a host's number within the racks
uint32_t
OrnCellTransport::GetPlace(uint32_t host) const
{
    const auto inRack = GetHost(host)->GetObject<OrnRackHost>();
    if (!inRack || inRack->racks->GetObject<OrnCellRacks>() != m_racks)
    {
        throw OrnError("host ", host, " is not in the same racks as the other hosts");
    }
    return inRack->index;
}

void
OrnCellTransport::Prepare(uint32_t flow)
{
    const OrnFlow what = GetFlow(flow);
    if (const auto inRack =
            m_channel || m_racks ? nullptr : GetHost(what.src)->GetObject<OrnRackHost>())
    {
        m_racks = OrnCellRacks::Of(inRack->racks);
        m_racks->Listen([this](const OrnTransfer& transfer) { OnTransferEnd(transfer); });
    }
    if (m_racks)
    {
        GetPlace(what.src);
        GetPlace(what.dst);
        return;
    }
    const Ptr<OrnNetDevice> source = GetDevice(what.src);
    if (!m_channel)
    {
        m_channel = DynamicCast<OrnCircuitChannel>(source->GetChannel());
        m_channel->TraceConnectWithoutContext("TransferEnd",
                                              MakeCallback(&OrnCellTransport::OnTransferEnd, this));
    }
    GetDevice(what.dst);
}

void
OrnCellTransport::Start(uint32_t flow)
{
    Transmit(flow, GetFlow(flow).bytes, false);
}

void
OrnCellTransport::SendData(uint32_t flow, uint64_t bytes)
{
    TransmitFrom(GetFlow(flow).src, flow, bytes, false);
}

void
OrnCellTransport::SendReply(uint32_t flow, uint64_t bytes)
{
    TransmitFrom(GetFlow(flow).dst, flow, bytes, true);
}

// In an event of its own, since the caller may be inside the fabric's.
void
OrnCellTransport::TransmitFrom(uint32_t host, uint32_t flow, uint64_t bytes, bool reply)
{
    Simulator::ScheduleWithContext(GetHost(host)->GetId(),
                                   Time(0),
                                   &OrnCellTransport::Transmit,
                                   this,
                                   flow,
                                   bytes,
                                   reply);
}

void
OrnCellTransport::Transmit(uint32_t flow, uint64_t bytes, bool reply)
{
    const OrnFlow what = GetFlow(flow);
    const uint32_t from = reply ? what.dst : what.src;
    const uint32_t to = reply ? what.src : what.dst;
    const uint64_t tag = GetFirstTag(reply) + flow;
    const bool urgent = (reply ? 0 : what.bytes) < GetUrgentSize();
    m_racks ? m_racks->Send(GetPlace(from), GetPlace(to), bytes, tag, urgent)
            : GetDevice(from)->SendPart(GetDevice(to)->GetFabricId(),
                                        bytes,
                                        tag,
                                        urgent,
                                        reply ? 0 : what.bytes);
}

/// Tags are far from 0, so that a user's own transfers can share the fabric.
uint64_t
OrnCellTransport::GetFirstTag(bool reply) const
{
    return ((uint64_t{0x4f524e} + (reply ? 1 : 0)) << 40) + (uint64_t{GetHelperNumber()} << 32);
}

bool
OrnCellTransport::IsOwnTag(uint64_t tag, bool reply) const
{
    return Carries(tag - GetFirstTag(reply));
}

void
OrnCellTransport::OnTransferEnd(const OrnTransfer& transfer)
{
    if (IsOwnTag(transfer.tag, false))
    {
        ReceiveData(transfer.tag - GetFirstTag(false), transfer.bytes, transfer.bytesDelivered);
    }
    else if (IsOwnTag(transfer.tag, true))
    {
        ReceiveReply(transfer.tag - GetFirstTag(true), transfer.bytes, transfer.bytesDelivered);
    }
}

void
OrnCellTransport::ReceiveData(uint32_t flow, uint64_t /* bytes */, uint64_t arrived)
{
    Deliver(flow, arrived);
}

void
OrnCellTransport::ReceiveReply(uint32_t /* flow */, uint64_t /* bytes */, uint64_t /* arrived */)
{
}

std::map<uint32_t, uint64_t>
OrnCellTransport::GetUnreportedBytes() const
{
    std::map<uint32_t, uint64_t> bytes;
    if (!m_channel && !m_racks)
    {
        return bytes;
    }
    for (const OrnTransfer& open :
         m_racks ? m_racks->GetOpenTransfers() : m_channel->GetOpenTransfers())
    {
        if (open.bytesDelivered != 0 && IsOwnTag(open.tag, false))
        {
            bytes[open.tag - GetFirstTag(false)] += open.bytesDelivered;
        }
    }
    return bytes;
}

} // namespace ns3
