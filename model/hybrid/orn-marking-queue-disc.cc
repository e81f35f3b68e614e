// SPDX-License-Identifier: GPL-2.0-only

#include "orn-marking-queue-disc.h"

#include "ns3/boolean.h"
#include "ns3/fq-codel-queue-disc.h"
#include "ns3/mq-queue-disc.h"
#include "ns3/net-device-queue-interface.h"
#include "ns3/node.h"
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

} // namespace

void
OrnInstallMarkingQueueDisc(Ptr<NetDevice> device, uint32_t threshold)
{
    const auto make = [&] {
        const auto disc = CreateObject<LengthMarkingQueueDisc>();
        disc->MarkFrom(threshold);
        return disc;
    };
    const size_t queues = device->GetObject<NetDeviceQueueInterface>()->GetNTxQueues();
    const auto root =
        queues == 1 ? Ptr<QueueDisc>(make()) : Ptr<QueueDisc>(CreateObject<MqQueueDisc>());
    for (size_t i = 0; queues > 1 && i < queues; ++i)
    {
        const auto part = CreateObject<QueueDiscClass>();
        part->SetQueueDisc(make());
        root->AddQueueDiscClass(part);
    }
    const auto layer = device->GetNode()->GetObject<TrafficControlLayer>();
    layer->DeleteRootQueueDiscOnDevice(device);
    layer->SetRootQueueDiscOnDevice(device, root);
}

} // namespace ns3
