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

OrnFrame
OrnReceiver::Check(OrnFrame frame)
{
    frame.lost = !m_owner.check(frame);
    m_drops += frame.lost && !frame.counted ? 1 : 0;
    return frame;
}

void
OrnReceiver::ReceiveUnnumbered(const OrnFrame& frame)
{
    Release(Check(frame));
}

void
OrnReceiver::Receive(const OrnFrame& frame)
{
    if (!m_owner.resequencing)
    {
        ReceiveUnnumbered(frame);
        return;
    }
    if (!m_resequencer)
    {
        const int64_t usualPs = std::max(ORN_PS_PER_SECOND / 10, 64 * m_fabric.GetCyclePs());
        m_resequencer = std::make_unique<OrnResequencer>(
            m_owner.limit,
            [this, usualPs] {
                return PicoSeconds(m_owner.timeoutPs != 0 ? m_owner.timeoutPs : usualPs);
            },
            [this](const OrnFrame& next) { Release(next); });
    }
    m_resequencer->Add(Check(frame));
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
