// SPDX-License-Identifier: GPL-2.0-only

#include "orn-receiver.h"

#include "orn-fabric.h"

#include "ns3/node.h"
#include "ns3/orn-units.h"
#include "ns3/simulator.h"

namespace ns3
{

OrnReceiver::OrnReceiver(OrnFabric& fabric, const NetDevice& device, Owner owner)
    : m_fabric(fabric),
      m_device(device),
      m_owner(std::move(owner))
{
}

void
OrnReceiver::ReceiveSoon(const OrnFrame& frame)
{
    Simulator::ScheduleWithContext(m_device.GetNode()->GetId(),
                                   Time(0),
                                   &OrnReceiver::Receive,
                                   this,
                                   frame);
}

void
OrnReceiver::Receive(const OrnFrame& frame)
{
    OrnFrame checked = frame;
    checked.lost = !m_owner.check(frame);
    if (!m_owner.resequencing)
    {
        Release(checked);
        return;
    }
    if (!m_resequencer)
    {
        const int64_t timeout = m_owner.timeoutPs != 0
                                    ? m_owner.timeoutPs
                                    : std::max(ORN_PS_PER_SECOND / 10, 64 * m_fabric.GetCyclePs());
        m_resequencer =
            std::make_unique<OrnResequencer>(m_owner.limit,
                                             PicoSeconds(timeout),
                                             [this](const OrnFrame& next) { Release(next); });
    }
    m_resequencer->Add(checked);
}

/// No two packets go up in one instant: TCP variants divide by the time between acknowledgements.
void
OrnReceiver::Release(const OrnFrame& frame)
{
    if (frame.lost)
    {
        return;
    }
    const int64_t now = Simulator::Now().GetTimeStep();
    m_released = std::max(now, m_released + 1);
    if (m_released == now)
    {
        HandUp(frame);
    }
    else
    {
        Simulator::Schedule(TimeStep(m_released - now), &OrnReceiver::HandUp, this, frame);
    }
}

void
OrnReceiver::HandUp(const OrnFrame& frame) const
{
    m_owner.handUp(frame);
}

} // namespace ns3
