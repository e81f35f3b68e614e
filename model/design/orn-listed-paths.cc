// SPDX-License-Identifier: GPL-2.0-only

#include "orn-listed-paths.h"

#include <algorithm>
#include <numeric>

namespace ns3
{

namespace
{

uint32_t
CountSizeWords(uint64_t bytes)
{
    return bytes == 0 ? 0 : (79 - __builtin_clzll(bytes)) / 16;
}

} // namespace

OrnSlicePaths::OrnSlicePaths(uint32_t nodes, const std::vector<OrnListedPath>& paths)
    : m_nodes(nodes),
      m_firsts(size_t{nodes} * nodes + 1)
{
    for (const OrnListedPath& path : paths)
    {
        m_firsts[size_t{path.src} * nodes + path.dst + 1] +=
            1 + CountSizeWords(path.minBytes) + path.steps.size();
    }
    std::partial_sum(m_firsts.begin(), m_firsts.end(), m_firsts.begin());
    m_words.resize(m_firsts.back());
    std::vector<uint32_t> ends = m_firsts;
    for (const OrnListedPath& path : paths)
    {
        uint32_t& end = ends[size_t{path.src} * nodes + path.dst];
        const uint32_t sizeWords = CountSizeWords(path.minBytes);
        m_words[end++] = sizeWords << 8 | path.steps.size();
        for (uint32_t word = sizeWords; word-- > 0;)
        {
            m_words[end++] = path.minBytes >> 16 * word;
        }
        for (const OrnStep step : path.steps)
        {
            m_words[end++] = step;
        }
    }
}

OrnPath
OrnSlicePaths::Draw(OrnNodeId src, OrnNodeId dst, uint64_t flowBytes, uint64_t random) const
{
    // The greatest size that the flow reaches is best; if it reaches none, the least.
    const auto rank = [flowBytes](uint64_t size) {
        return std::pair(size > flowBytes, size > flowBytes ? size : flowBytes - size);
    };
    boost::container::small_vector<std::pair<const uint16_t*, uint32_t>, 8> best;
    uint64_t bestSize = 0;
    ForEach(src, dst, [&](uint64_t size, const uint16_t* steps, uint32_t hops) {
        if (best.empty() || rank(size) < rank(bestSize))
        {
            best.clear();
            bestSize = size;
        }
        if (size == bestSize)
        {
            best.emplace_back(steps, hops);
        }
    });
    const auto [steps, hops] = best.at(OrnBelow(random, best.size()));
    OrnPath path;
    for (uint32_t hop = 0; hop < hops; ++hop)
    {
        path.emplace_back(steps[hop]);
    }
    return path;
}

const OrnSlicePaths&
OrnListedPaths::GetSlice(OrnSlot slot, double elapsed) const
{
    const size_t slice =
        std::upper_bound(starts.begin() + 1, starts.end(), elapsed) - 1 - starts.begin();
    return *slices[slot % (slices.size() / starts.size()) * starts.size() + slice];
}

std::optional<OrnStep>
OrnListedPaths::Follow(const OrnSchedule& schedule, const OrnWaypoint& cell) const
{
    std::optional<OrnStep> next;
    OrnNodeId node = cell.src;
    for (const OrnStep listed : GetSlice(cell.start, cell.startElapsed)
                                    .Draw(cell.src, cell.dst, cell.flowBytes, cell.random))
    {
        const OrnStep step(schedule.GetStep(cell.start) + listed);
        if (node == cell.at)
        {
            next = step;
        }
        node = schedule.GetPeer(node, schedule.GetMatching(step));
    }
    // A late cell keeps its hop for as long as the circuit stays up.
    while (next && *next < schedule.GetStep(cell.slot))
    {
        next = OrnStep(*next + schedule.GetNUplinks());
        if (schedule.Reconfigures(schedule.GetMatching(*next)))
        {
            return std::nullopt;
        }
    }
    return next;
}

} // namespace ns3
