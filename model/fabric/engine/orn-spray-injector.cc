// SPDX-License-Identifier: GPL-2.0-only

#include "orn-spray-injector.h"

namespace ns3
{

void
OrnSprayInjector::Fill(const OrnTurn& turn, const OrnBusyLinks& busy, OrnBatch& batch)
{
    const OrnPlan& plan = m_site.plan;
    OrnLinkControl* control = m_site.switches.GetLinkControl();
    const bool failures = !plan.faults.GetKnown().IsEmpty();
    const uint64_t tick = turn.tick;
    const auto hasToken = [&](const OrnCell& cell) {
        return control->TryAdmit(cell, turn.circuit);
    };
    OrnCell* next = OrnExtend(batch, m_site.range.count);
    WithBacklog(tick, [&](auto& backlog) {
        m_ready.ForEach(&busy, [&](uint32_t index) {
            const OrnNodeId node(m_site.range.first + index);
            if ((!failures ||
                 !plan.faults.IsAvoided(node, plan.schedule.GetPeer(node, turn.circuit))) &&
                (control == nullptr || backlog.Seek(index, hasToken)))
            {
                Account(index, tick, backlog.Take(index, tick, *next++));
            }
        });
    });
    batch.resize(next - batch.data(), boost::container::default_init);
}

} // namespace ns3
