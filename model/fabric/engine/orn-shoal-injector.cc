// SPDX-License-Identifier: GPL-2.0-only

#include "orn-shoal-injector.h"

namespace ns3
{

OrnShoalInjector::OrnShoalInjector(const OrnSourceSite& site)
    : OrnInjector(site),
      m_feedback(dynamic_cast<OrnShoalFeedback&>(*site.switches.GetLinkControl())),
      m_backlog(size_t{site.range.count} * site.plan.schedule.GetNNodes(), site.sent),
      m_active(site.range.count),
      m_turns(size_t{site.plan.matchings} * site.range.count)
{
}

inline size_t
OrnShoalInjector::GetRing(uint32_t index, OrnNodeId dst) const
{
    return size_t{index} * m_site.plan.schedule.GetNNodes() + dst;
}

bool
OrnShoalInjector::WantsToSend(uint32_t index) const
{
    return !m_active[index].empty();
}

void
OrnShoalInjector::Store(const OrnSubmission& submission)
{
    const uint32_t index = submission.src - m_site.range.first;
    if (m_backlog.IsEmpty(GetRing(index, submission.dst)))
    {
        m_active[index].push_back(submission.dst);
    }
    m_backlog.Add(GetRing(index, submission.dst), submission);
}

void
OrnShoalInjector::Admit(uint64_t tick)
{
    for (uint32_t port = 0; port < m_site.plan.uplinks; ++port)
    {
        const OrnTurn turn = m_site.plan.GetTurn(tick, OrnPort(port));
        m_ready.ForEach(nullptr, [&](uint32_t index) { Offer(index, turn); });
    }
}

void
OrnShoalInjector::Offer(uint32_t index, const OrnTurn& turn)
{
    const OrnNodeId node(m_site.range.first + index);
    const OrnNodeId peer = m_site.plan.schedule.GetPeer(node, turn.circuit);
    if (peer == node || m_site.plan.faults.IsAvoided(node, peer))
    {
        return;
    }
    std::vector<OrnNodeId>& active = m_active[index];
    m_feedback.ListHeld(node, turn, m_held);
    const size_t free =
        active.size() - std::count_if(m_held.begin(), m_held.end(), [&](OrnNodeId dst) {
            return !m_backlog.IsEmpty(GetRing(index, dst));
        });
    const bool joins = free != 0 && !m_feedback.HasOwnCell(node, turn.circuit);
    m_feedback.SetWaiting(node, turn, free - (joins ? 1 : 0));
    if (!joins)
    {
        return;
    }
    uint32_t& next = m_turns[size_t{turn.circuit} * m_site.range.count + index];
    size_t place = next < active.size() ? next : 0;
    while (std::find(m_held.begin(), m_held.end(), active[place]) != m_held.end())
    {
        place = (place + 1) % active.size();
    }
    next = (place + 1) % active.size();
    OrnCell cell{};
    if (m_backlog.Take(GetRing(index, active[place]), turn.tick, cell))
    {
        active.erase(active.begin() + static_cast<std::ptrdiff_t>(place));
    }
    Account(index, turn.tick, active.empty());
    m_site.switches.Inject(cell, turn.circuit, turn.tick);
}

} // namespace ns3
