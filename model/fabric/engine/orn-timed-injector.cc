// SPDX-License-Identifier: GPL-2.0-only

#include "orn-timed-injector.h"

#include "../../design/orn-waypoints.h"

#include <algorithm>

namespace ns3
{

OrnTimedInjector::OrnTimedInjector(const OrnSourceSite& site)
    : OrnStreamInjector(site),
      m_retries(site.range.count)
{
}

void
OrnTimedInjector::Settle(uint64_t tick)
{
    for (const uint32_t index : m_site.flows->Settle(tick))
    {
        m_retries[index] = 0;
        Refresh(index, tick);
    }
}

bool
OrnTimedInjector::TrySend(uint32_t index, uint64_t tick)
{
    // Long enough to keep a link busy, short enough not to hold up the cells in transit.
    constexpr uint32_t SHORT_QUEUE = 8;
    const OrnPlan& plan = m_site.plan;
    OrnSwitches& switches = m_site.switches;
    const OrnNodeId node(m_site.range.first + index);
    // New cells must leave room for cells in transit.
    if (!m_ready.Holds(index) || tick < m_retries[index] ||
        (plan.nodeBuffer != 0 &&
         switches.GetBuffers().GetOccupancy(node) >= std::max(plan.nodeBuffer / 2, 1U)))
    {
        return false;
    }
    const OrnArrival arrival = switches.GetForwarder().Describe(OrnMatching(0), tick);
    const OrnTimedPaths& paths = switches.GetForwarder().GetTimedPaths();
    uint64_t retry = (arrival.slot + 1) * plan.clock.ticksPerSlot;
    OrnMatching link;
    const auto findRoom = [&](OrnCell cell) {
        cell.born = tick;
        if ((cell.choice & ORN_CHOICE_OF_TRANSFER) == 0)
        {
            link = paths.Choose(arrival, cell);
            return true;
        }
        const OrnTimedPaths::Hop hop = paths.Prefer(arrival, cell);
        // A transfer does not wait for a circuit that is down.
        link = hop.room != 0 ? hop.link : paths.Choose(arrival, cell);
        const uint32_t room = hop.up || hop.room == 0 ? SHORT_QUEUE : hop.room;
        retry = hop.up ? std::min(retry, tick + SHORT_QUEUE / 2) : retry;
        return arrival.GetQueueLength(node, link) <
               std::min({room,
                         hop.room != 0 ? hop.room : room,
                         plan.queueBuffer != 0 ? plan.queueBuffer : room});
    };
    if (!m_site.flows->Seek(index, findRoom))
    {
        m_retries[index] = retry;
        return false;
    }
    OrnCell cell{};
    Account(index, tick, m_site.flows->Take(index, tick, cell));
    switches.Inject(cell, link, tick);
    return true;
}

void
OrnTimedInjector::Admit(uint64_t tick)
{
    Settle(tick);
    m_senders.clear();
    m_ready.ForEach(nullptr, [this](uint32_t index) { m_senders.push_back(index); });
    for (uint32_t port = 0; port < m_site.plan.uplinks && !m_senders.empty(); ++port)
    {
        size_t kept = 0;
        for (const uint32_t index : m_senders)
        {
            if (TrySend(index, tick))
            {
                m_senders[kept++] = index;
            }
        }
        m_senders.resize(kept);
        Settle(tick);
    }
}

} // namespace ns3
