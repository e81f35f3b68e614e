// SPDX-License-Identifier: GPL-2.0-only

#include "orn-flow-timer.h"

#include "../model/base/orn-exact-time.h"
#include "../model/fabric/orn-inspector.h"

#include "ns3/ipv4.h"
#include "ns3/net-device.h"
#include "ns3/node.h"

#include <algorithm>

namespace ns3
{

Ptr<OrnFlowTimer>
OrnFlowTimer::Of(OrnFlowHelper& flows)
{
    auto timer = Create<OrnFlowTimer>();
    timer->m_flows = &flows;
    flows.AddEndCallback(MakeCallback(&OrnFlowTimer::OnEnd, timer));
    return timer;
}

void
OrnFlowTimer::Start(const std::vector<Ptr<OrnCircuitChannel>>& fabrics)
{
    const Ptr<OrnFlowTimer> self(this);
    for (const Ptr<OrnCircuitChannel>& channel : fabrics)
    {
        OrnInspector::Of(*channel).Time(
            [self, fabric = PeekPointer(channel)](OrnNodeId dst, const OrnPassage& passage) {
                self->Note(PeekPointer(fabric->GetDevice(dst)->GetNode()), passage);
            });
        for (size_t i = 0; i < channel->GetNDevices(); ++i)
        {
            channel->GetDevice(i)->TraceConnectWithoutContext("MacRx", MakeCallback(&OnRelease));
        }
    }
    const NodeContainer& hosts = m_flows->GetHosts();
    for (auto each = hosts.Begin(); each != hosts.End(); ++each)
    {
        if (const Ptr<Ipv4> ip = (*each)->GetObject<Ipv4>())
        {
            const Node* host = PeekPointer(*each);
            ip->TraceConnectWithoutContext("LocalDeliver",
                                           MakeBoundCallback(&OnDeliver, self, host));
        }
    }
}

void
OrnFlowTimer::OnRelease(Ptr<const Packet> packet)
{
    if (OrnPassageTag tag; packet->PeekPacketTag(tag))
    {
        tag.passage.releasedPs = OrnNowPs();
        tag.Stamp(*ConstCast<Packet>(packet));
    }
}

void
OrnFlowTimer::OnDeliver(Ptr<OrnFlowTimer> self,
                        const Node* host,
                        const Ipv4Header& /* header */,
                        Ptr<const Packet> packet,
                        uint32_t /* interface */)
{
    OrnPassageTag tag;
    const bool crossed = packet->PeekPacketTag(tag);
    self->Note(crossed ? host : nullptr, tag.passage);
}

void
OrnFlowTimer::Note(const Node* host, const OrnPassage& passage)
{
    m_host = host;
    m_notedPs = OrnNowPs();
    m_passage = passage;
}

// A transport ends a flow within the call that gives it the last of the data.
void
OrnFlowTimer::OnEnd(uint32_t flow)
{
    const OrnFlow& what = m_flows->GetWorkload().flows[flow];
    const int64_t nowPs = OrnNowPs();
    if (m_notedPs != nowPs || m_host != PeekPointer(m_flows->GetHosts().Get(what.dst)) ||
        what.bytes == 0 || what.src == what.dst)
    {
        return;
    }
    const int64_t leftPs = std::max(m_passage.leftPs, what.startPs);
    const int64_t fibrePs = std::min(m_passage.fibrePs, m_passage.arrivedPs - leftPs);
    m_times.resize(m_flows->GetWorkload().flows.size());
    m_times[flow] = {leftPs - what.startPs,
                     m_passage.arrivedPs - leftPs - fibrePs,
                     fibrePs,
                     m_passage.releasedPs - m_passage.arrivedPs,
                     nowPs - m_passage.releasedPs};
}

} // namespace ns3
