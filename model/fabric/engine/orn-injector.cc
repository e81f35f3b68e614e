// SPDX-License-Identifier: GPL-2.0-only

#include "orn-injector.h"

namespace ns3
{

OrnInjector::OrnInjector(const OrnSourceSite& site)
    : m_site(site),
      m_ready(site.range.count),
      m_asleep(site.range.count)
{
    const OrnPlan& plan = site.plan;
    if (plan.load == 0)
    {
        return;
    }
    const OrnClock& clock = plan.clock;
    const double ticksPerFabricSlot = 1.0 * clock.ticksPerSlot * clock.owned / clock.round;
    m_interval =
        ticksPerFabricSlot / (plan.load * plan.uplinks * (clock.ticksPerSlot - plan.darkTicks));
    // Sources that all sent in the same ticks would beat against the schedule.
    for (uint32_t index = 0; index < site.range.count; ++index)
    {
        const uint64_t random = plan.GetRandom(ORN_NEVER, site.range.first + index);
        m_due.push_back(m_interval * static_cast<double>(random >> 11) * 0x1p-53);
    }
}

void
OrnInjector::Add(const OrnSubmission& submission, uint64_t tick)
{
    const uint32_t index = submission.src - m_site.range.first;
    if (m_interval != 0 && !WantsToSend(index))
    {
        m_due[index] = std::max(m_due[index], static_cast<double>(tick));
    }
    Store(submission);
    Refresh(index, tick);
}

void
OrnInjector::Begin(uint64_t tick)
{
    m_sleepers.Take(tick, [this, tick](const std::vector<uint32_t>& woken) {
        for (const uint32_t index : woken)
        {
            m_asleep[index] = 0;
            Refresh(index, tick);
        }
    });
    Admit(tick);
}

void
OrnInjector::Refresh(uint32_t index, uint64_t tick)
{
    const OrnNodeId node(m_site.range.first + index);
    bool ready =
        m_asleep[index] == 0 && WantsToSend(index) && !m_site.plan.faults.GetActual().IsDown(node);
    if (ready && m_interval != 0 && m_due[index] >= static_cast<double>(tick + 1))
    {
        ready = false;
        Sleep(index, static_cast<uint64_t>(m_due[index]));
    }
    m_ready.Set(index, ready);
}

void
OrnInjector::Sleep(uint32_t index, uint64_t until)
{
    if (m_asleep[index] == 0)
    {
        m_asleep[index] = 1;
        m_sleepers.Add(until, index);
    }
}

void
OrnInjector::Admit(uint64_t /* tick */)
{
}

void
OrnInjector::Fill(const OrnTurn& /* turn */, const OrnBusyLinks& /* busy */, OrnBatch& /* batch */)
{
}

OrnStreamInjector::OrnStreamInjector(const OrnSourceSite& site)
    : OrnInjector(site),
      m_backlog(site.range.count, site.sent)
{
}

bool
OrnStreamInjector::WantsToSend(uint32_t index) const
{
    return !(m_site.flows != nullptr ? m_site.flows->IsEmpty(index) : m_backlog.IsEmpty(index));
}

void
OrnStreamInjector::Store(const OrnSubmission& submission)
{
    m_site.flows != nullptr ? m_site.flows->Add(submission)
                            : m_backlog.Add(submission.src - m_site.range.first, submission);
}

} // namespace ns3
