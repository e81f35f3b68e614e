// SPDX-License-Identifier: GPL-2.0-only

#include "orn-marking-queue-disc.h"

#include "../fabric/orn-priority.h"

#include "ns3/boolean.h"
#include "ns3/fq-codel-queue-disc.h"
#include "ns3/mq-queue-disc.h"
#include "ns3/net-device-queue-interface.h"
#include "ns3/node.h"
#include "ns3/prio-queue-disc.h"
#include "ns3/traffic-control-layer.h"

namespace ns3
{

namespace
{

class LengthMarkingQueueDisc : public FqCoDelQueueDisc
{
  public:
    void MarkFrom(uint32_t threshold)
    {
        m_threshold = threshold;
        BooleanValue useEcn;
        GetAttribute("UseEcn", useEcn);
        if (useEcn.Get())
        {
            TraceConnectWithoutContext("Enqueue",
                                       MakeCallback(&LengthMarkingQueueDisc::OnEnqueue, this));
        }
    }

  private:
    void OnEnqueue(Ptr<const QueueDiscItem> item)
    {
        if (GetNPackets() > m_threshold)
        {
            Mark(ConstCast<QueueDiscItem>(item), "Length threshold exceeded mark");
        }
    }

    uint32_t m_threshold{0};
};

Ptr<FqCoDelQueueDisc>
MakeFairQueueDisc(uint32_t threshold)
{
    const auto disc = CreateObject<LengthMarkingQueueDisc>();
    if (threshold != 0)
    {
        disc->MarkFrom(threshold);
    }
    return disc;
}

void
AddChildQueueDisc(QueueDisc& root, Ptr<QueueDisc> child)
{
    const auto part = CreateObject<QueueDiscClass>();
    part->SetQueueDisc(child);
    root.AddQueueDiscClass(part);
}

void
ReplaceQueueDisc(const Ptr<NetDevice>& device, Ptr<QueueDisc> root)
{
    const auto layer = device->GetNode()->GetObject<TrafficControlLayer>();
    layer->DeleteRootQueueDiscOnDevice(device);
    layer->SetRootQueueDiscOnDevice(device, root);
}

} // namespace

void
OrnInstallMarkingQueueDisc(Ptr<NetDevice> device, uint32_t threshold)
{
    const auto layer = device->GetNode()->GetObject<TrafficControlLayer>();
    if (DynamicCast<PrioQueueDisc>(layer->GetRootQueueDiscOnDevice(device)))
    {
        OrnInstallPriorityQueueDisc(device, threshold);
        return;
    }
    const size_t queues = device->GetObject<NetDeviceQueueInterface>()->GetNTxQueues();
    const auto root = queues == 1 ? Ptr<QueueDisc>(MakeFairQueueDisc(threshold))
                                  : Ptr<QueueDisc>(CreateObject<MqQueueDisc>());
    for (size_t i = 0; queues > 1 && i < queues; ++i)
    {
        AddChildQueueDisc(*root, MakeFairQueueDisc(threshold));
    }
    ReplaceQueueDisc(device, root);
}

void
OrnInstallPriorityQueueDisc(Ptr<NetDevice> device, uint32_t threshold)
{
    const auto root = CreateObject<PrioQueueDisc>();
    for (size_t priority = 0; priority < Priomap().size(); ++priority)
    {
        root->SetBandForPriority(priority, OrnIsUrgentPriority(priority) ? 0 : 1);
    }
    for (int band = 0; band < 2; ++band)
    {
        // Only a root queue disc is told of its device.
        const auto disc = MakeFairQueueDisc(threshold);
        disc->SetQuantum(device->GetMtu());
        AddChildQueueDisc(*root, disc);
    }
    ReplaceQueueDisc(device, root);
}

} // namespace ns3
