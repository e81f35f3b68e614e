// SPDX-License-Identifier: GPL-2.0-only

#include "orn-faults.h"

#include "orn-storage.h"

namespace ns3
{

void
OrnOutages::Apply(const OrnFault& fault, uint32_t nodes)
{
    m_nodes.resize(nodes);
    uint32_t& failures = fault.a == fault.b ? m_nodes[fault.a] : m_links[Key(fault.a, fault.b)];
    if (fault.down)
    {
        ++failures;
        ++m_count;
    }
    else if (failures != 0)
    {
        --failures;
        --m_count;
    }
    if (failures == 0 && fault.a != fault.b)
    {
        m_links.erase(Key(fault.a, fault.b));
    }
}

bool
OrnOutages::IsCut(const OrnSchedule& schedule, OrnNodeId from, const OrnPath& path) const
{
    for (const OrnStep step : path)
    {
        const OrnNodeId to = schedule.GetPeer(from, schedule.GetMatching(step));
        if (IsCut(from, to))
        {
            return true;
        }
        from = to;
    }
    return false;
}

void
OrnFaults::Add(const OrnFault& fault, uint64_t tick, uint64_t knownTick)
{
    m_changes.emplace(tick, fault);
    m_news.emplace(knownTick, fault);
}

uint64_t
OrnFaults::GetNext() const
{
    return std::min(m_changes.empty() ? ORN_NEVER : m_changes.begin()->first,
                    m_news.empty() ? ORN_NEVER : m_news.begin()->first);
}

std::optional<uint32_t>
OrnFaults::DrawAround(const OrnRouting& routing,
                      OrnNodeId src,
                      OrnNodeId dst,
                      OrnSlot start,
                      uint64_t random) const
{
    constexpr uint32_t MOST_TRIES = 256;
    if (m_known.IsDown(dst) || m_isolated[src] || m_isolated[dst])
    {
        return std::nullopt;
    }
    // First random draws, which keep the load even; then paths in turn, which miss none of a few.
    const uint32_t count = routing.CountPaths(src, dst, start);
    const uint32_t draws = std::min(count, MOST_TRIES);
    for (uint32_t tries = 0; tries < 2 * draws; ++tries)
    {
        const uint32_t choice = tries < draws
                                    ? routing.Draw(src, dst, start, OrnMix(random + tries))
                                    : (OrnBelow(random, count) + tries) % count;
        const OrnPath path = routing.GetPath(src, dst, start, choice);
        if (!path.empty() && !m_known.IsCut(routing.GetSchedule(), src, path))
        {
            return choice;
        }
    }
    return std::nullopt;
}

std::vector<OrnNodeId>
OrnFaults::Advance(uint64_t tick, const OrnSchedule& schedule)
{
    const uint32_t nodes = schedule.GetNNodes();
    std::vector<OrnNodeId> changed;
    for (; !m_changes.empty() && m_changes.begin()->first <= tick;
         m_changes.erase(m_changes.begin()))
    {
        const OrnFault& fault = m_changes.begin()->second;
        m_actual.Apply(fault, nodes);
        if (fault.a == fault.b)
        {
            changed.push_back(fault.a);
        }
    }
    for (; !m_news.empty() && m_news.begin()->first <= tick; m_news.erase(m_news.begin()))
    {
        m_known.Apply(m_news.begin()->second, nodes);
    }
    m_isolated.assign(nodes, true);
    for (uint32_t node = 0; node < nodes; ++node)
    {
        for (uint32_t link = 0; link < schedule.GetNMatchings() && m_isolated[node]; ++link)
        {
            const OrnNodeId peer = schedule.GetPeer(OrnNodeId(node), OrnMatching(link));
            m_isolated[node] = peer == node || m_known.IsCut(OrnNodeId(node), peer);
        }
    }
    return changed;
}

} // namespace ns3
