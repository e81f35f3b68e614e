// SPDX-License-Identifier: GPL-2.0-only

#include "orn-job-waits.h"

#include <algorithm>
#include <numeric>
#include <tuple>

namespace ns3
{

OrnJobWaits::OrnJobWaits(const OrnWorkload& workload)
    : m_first(workload.operations.size() + 1),
      m_waiters(workload.waits.size()),
      m_counts(workload.operations.size())
{
    for (const OrnWait& wait : workload.waits)
    {
        ++m_first[wait.other];
        ++m_counts[wait.operation].total;
    }
    std::partial_sum(m_first.begin(), m_first.end(), m_first.begin());
    for (const OrnWait& wait : workload.waits)
    {
        m_waiters[--m_first[wait.other]] = {wait.until, wait.operation};
    }
    for (size_t i = 0; i < m_counts.size(); ++i)
    {
        std::sort(m_waiters.begin() + m_first[i],
                  m_waiters.begin() + m_first[i + 1],
                  [](const Waiter& a, const Waiter& b) {
                      return std::tie(a.until, a.operation) < std::tie(b.until, b.operation);
                  });
    }
}

std::vector<uint32_t>
OrnJobWaits::GetRoots() const
{
    std::vector<uint32_t> roots;
    for (uint32_t i = 0; i < m_counts.size(); ++i)
    {
        if (m_counts[i].total == 0)
        {
            roots.push_back(i);
        }
    }
    return roots;
}

void
OrnJobWaits::Report(uint32_t operation, uint32_t event, std::vector<uint32_t>& freed)
{
    m_events.emplace_back(operation, event);
    while (!m_events.empty())
    {
        const uint32_t other = m_events.back().first;
        const uint32_t until = m_events.back().second;
        m_events.pop_back();
        const Waiter* waiter = m_waiters.data() + m_first[other];
        const Waiter* end = m_waiters.data() + m_first[other + 1];
        waiter = std::partition_point(waiter, end, [=](auto& each) { return each.until < until; });
        for (; waiter != end && waiter->until == until; ++waiter)
        {
            Count& count = m_counts[waiter->operation];
            m_events.emplace_back(waiter->operation, ++count.over);
            if (count.over == count.total)
            {
                freed.push_back(waiter->operation);
            }
        }
    }
}

} // namespace ns3
