// SPDX-License-Identifier: GPL-2.0-only

#include "orn-links.h"

namespace ns3
{

OrnLinks::OrnLinks(const OrnPlan& plan, OrnSwitches& switches)
    : m_plan(plan),
      m_switches(switches)
{
}

void
OrnLinks::Transmit(const OrnTurn& turn, OrnBatch& batch, OrnProbe* probe)
{
    m_switches.FreeLinks(batch);
    if (m_plan.faults.IsAnyDown())
    {
        RemoveBlocked(turn, batch);
    }
    if (probe != nullptr)
    {
        probe->Send(turn, batch);
    }
    if (m_plan.hasIdlePorts)
    {
        // A cell that is sprayed to an idle port stays where it is, which is no hop.
        for (OrnCell& cell : batch)
        {
            const OrnNodeId at(cell.at);
            cell.hops -= m_plan.schedule.GetPeer(at, turn.circuit) == at ? 1 : 0;
        }
    }
    m_senders.clear();
    for (size_t i = 0; m_plan.listeners.sent && i < batch.size(); ++i)
    {
        m_senders.emplace_back(uint64_t{batch[i].at});
    }
    const OrnMatching link = turn.circuit;
    for (OrnCell *cell = batch.data(), *end = cell + batch.size(); cell != end; ++cell)
    {
        cell->link = link;
        ++cell->hops;
        ++cell->leg;
    }
    m_plan.schedule.Cross(link, batch.data(), batch.size());
}

/// Take out the cells whose link is down, or is believed to be.
void
OrnLinks::RemoveBlocked(const OrnTurn& turn, OrnBatch& batch)
{
    const OrnOutages& actual = m_plan.faults.GetActual();
    const OrnOutages& known = m_plan.faults.GetKnown();
    size_t kept = 0;
    for (OrnCell cell : batch)
    {
        const OrnNodeId at(cell.at);
        const OrnNodeId peer = m_plan.schedule.GetPeer(at, turn.circuit);
        const bool avoided = known.IsCut(at, peer);
        if (!avoided && !actual.IsCut(at, peer))
        {
            batch[kept++] = cell;
            continue;
        }
        m_switches.TurnBack(cell, turn, avoided && !actual.IsDown(at));
    }
    batch.resize(kept);
}

} // namespace ns3
