// SPDX-License-Identifier: GPL-2.0-only

#include "orn-hybrid-helper.h"

#include "../model/base/orn-log.h"
#include "../model/hybrid/orn-hybrid-port.h"
#include "orn-helper.h"

#include "ns3/orn-error.h"
#include "ns3/uinteger.h"

namespace ns3
{

OrnHybridHelper::OrnHybridHelper()
    : m_steering("ns3::OrnCircuitSteering"),
      m_switch("ns3::OrnPacketSwitch")
{
}

void
OrnHybridHelper::SetSwitchAttribute(const std::string& name, const AttributeValue& value)
{
    m_switch.Set(name, value);
}

void
OrnHybridHelper::SetQueues(uint32_t buffer, uint32_t ecnThreshold, uint32_t circuitBuffer)
{
    m_buffer = buffer;
    m_ecnThreshold = ecnThreshold;
    m_circuitBuffer = circuitBuffer;
}

Ptr<OrnPacketSwitch>
OrnHybridHelper::Install(const NetDeviceContainer& devices) const
{
    NS_LOG_FUNCTION(this << devices.GetN());
    const Ptr<OrnCircuitChannel> channel = OrnHelper::GetChannel(devices);
    if (channel->HasUrgentClass())
    {
        throw OrnError("a fabric with an urgent class cannot be part of a hybrid network");
    }
    if (!m_steering.GetTypeId().IsChildOf(OrnSteering::GetTypeId()))
    {
        throw OrnError(m_steering.GetTypeId().GetName(), " is not an OrnSteering");
    }
    if (m_steering.GetTypeId() == OrnCircuitSteering::GetTypeId())
    {
        if (channel->GetRouting()->GetInstanceTypeId().GetName() != "ns3::OrnDirectRouting")
        {
            throw OrnError("steering by circuit needs direct routing");
        }
        const uint64_t cells = (devices.Get(0)->GetMtu() - 1) / channel->GetPayloadSize() + 2;
        if (channel->GetCellsPerSlot() < cells)
        {
            throw OrnError("steering by circuit needs a slot that holds a packet: at least ",
                           cells,
                           " cells, not ",
                           channel->GetCellsPerSlot());
        }
    }
    NodeContainer nodes;
    for (size_t i = 0; i < channel->GetNDevices(); ++i)
    {
        nodes.Add(channel->GetDevice(i)->GetNode());
    }
    auto packetSwitch = m_switch.Create<OrnPacketSwitch>();
    packetSwitch->SetAttribute("Mtu", UintegerValue(devices.Get(0)->GetMtu()));
    const NetDeviceContainer links = packetSwitch->Install(nodes);
    for (uint32_t i = 0; i < links.GetN(); ++i)
    {
        OrnHybridPort::Install(*DynamicCast<OrnNetDevice>(channel->GetDevice(i)),
                               links.Get(i),
                               m_steering.Create<OrnSteering>(),
                               {m_buffer, m_circuitBuffer, m_ecnThreshold});
    }
    packetSwitch->TraceConnectWithoutContext(
        "Drop",
        MakeBoundCallback(&OrnHybridPort::OnSwitchDrop, PeekPointer(channel)));
    return packetSwitch;
}

} // namespace ns3
