// SPDX-License-Identifier: GPL-2.0-only

#include "orn-fibres.h"

namespace ns3
{

OrnFibres::OrnFibres(const OrnPlan& plan)
    : m_plan(plan)
{
}

void
OrnFibres::Add(const OrnMail& mail, uint64_t sent)
{
    const int64_t end = m_plan.clock.GetEnd(sent);
    const uint64_t soonest = m_plan.clock.GetFirstEnding(end + m_plan.delayPs);
    const auto arrival = [&](const OrnCell& cell, bool relayed) {
        return m_plan.fibrePs.empty() ? soonest
                                      : m_plan.clock.GetFirstEnding(
                                            end + m_plan.GetDelay(OrnNodeId(cell.at), relayed));
    };
    for (uint32_t port = 0; port < m_plan.uplinks; ++port)
    {
        for (const OrnCell& cell : mail.cells[port])
        {
            m_cells.Add(arrival(cell, !OrnIsHome(cell)), {cell, sent * m_plan.uplinks + port});
        }
    }
    for (const OrnCell& token : mail.tokens)
    {
        m_tokens.Add(arrival(token, true), token);
    }
    for (const OrnCell& loss : mail.losses)
    {
        m_losses.Add(arrival(loss, false), loss);
    }
}

void
OrnFibres::TakeSignals(uint64_t tick, OrnMail& mail)
{
    const auto into = [](OrnBatch& batch) {
        return [&batch](const std::vector<OrnCell>& due) {
            batch.insert(batch.end(), due.begin(), due.end());
        };
    };
    m_tokens.Take(tick, into(mail.tokens));
    m_losses.Take(tick, into(mail.losses));
}

} // namespace ns3
