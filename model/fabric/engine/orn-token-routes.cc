// SPDX-License-Identifier: GPL-2.0-only

#include "orn-token-routes.h"

namespace ns3
{

OrnTokenRoutes::OrnTokenRoutes(const OrnPlan& plan)
    : m_plan(plan),
      m_stride(plan.schedule.IsTranslationInvariant() ? 0 : plan.matchings)
{
    const OrnSchedule& schedule = plan.schedule;
    const uint32_t nodes = m_stride == 0 ? 1 : schedule.GetNNodes();
    m_senders.resize(size_t{nodes} * plan.matchings);
    m_reverse.resize(m_senders.size());
    for (uint32_t node = 0; node < nodes; ++node)
    {
        for (uint32_t link = 0; link < plan.matchings; ++link)
        {
            const OrnNodeId self(node);
            const OrnNodeId peer = schedule.GetPeer(self, OrnMatching(link));
            m_senders[Index(peer, OrnMatching(link))] =
                m_stride == 0 ? schedule.Subtract(self, peer) : self;
        }
    }
    std::vector<uint32_t> linkTo(schedule.GetNNodes());
    for (uint32_t node = 0; node < nodes; ++node)
    {
        // Backwards through two cycles, so that each link finds the reverse that follows it.
        std::fill(linkTo.begin(), linkTo.end(), NONE);
        for (uint32_t step = 2 * plan.matchings; step-- > 0;)
        {
            const OrnMatching link(step % plan.matchings);
            const size_t index = Index(OrnNodeId(node), link);
            m_reverse[index] = linkTo[m_senders[index]];
            linkTo[schedule.GetPeer(OrnNodeId(node), link)] = plan.circuits[link];
        }
    }
}

OrnNodeId
OrnTokenRoutes::GetSender(OrnNodeId node, OrnMatching link) const
{
    const OrnNodeId sender = m_senders[Index(node, link)];
    return m_stride == 0 ? m_plan.schedule.Add(node, sender) : sender;
}

uint64_t
OrnTokenRoutes::GetLastHop(OrnNodeId from, OrnNodeId to, uint64_t tick) const
{
    const OrnSchedule& schedule = m_plan.schedule;
    const OrnClock& clock = m_plan.clock;
    OrnMatching link = schedule.GetMatching(schedule.GetStep(clock.GetSlot(tick)));
    uint64_t last = tick;
    while (from != to)
    {
        link = schedule.GetDirectHop(from, to, link);
        const OrnStep step = schedule.GetNextStep(link, schedule.GetStep(clock.GetSlot(tick)));
        last = std::max<uint64_t>(tick, schedule.GetSlot(step) * clock.ticksPerSlot);
        from = schedule.GetPeer(from, link);
        tick = clock.GetFirstEnding(clock.GetEnd(last) + m_plan.GetDelay(from, true)) + 1;
    }
    return last;
}

} // namespace ns3
