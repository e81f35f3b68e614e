// SPDX-License-Identifier: GPL-2.0-only

#ifndef ORN_CHEAPEST_PATH_H
#define ORN_CHEAPEST_PATH_H

#include "ns3/orn-error.h"
#include "ns3/orn-schedule.h"

#include <algorithm>
#include <limits>
#include <vector>

namespace ns3
{

/// A path and what its links cost.
struct OrnPricedPath
{
    int64_t cost{0};
    std::vector<OrnStep> path;
};

/**
 * Throws OrnError if there is no path.
 * @param cost cost(node, step) is that of a link, and not negative
 * @return the cheapest path of at most @p latency slots; of those, the first to arrive
 */
template <typename Cost>
OrnPricedPath
OrnFindCheapestPath(const OrnSchedule& schedule,
                    OrnNodeId src,
                    OrnNodeId dst,
                    OrnSlot start,
                    uint32_t latency,
                    Cost cost)
{
    struct Label
    {
        int64_t cost{std::numeric_limits<int64_t>::max()};
        OrnNodeId from;
        OrnStep step;
    };

    const uint32_t nodes = schedule.GetNNodes();
    std::vector<std::vector<Label>> labels(1, std::vector<Label>(nodes));
    labels[0][src].cost = 0;
    for (uint32_t elapsed = 0; elapsed < latency; ++elapsed)
    {
        std::vector<Label> next = labels.back();
        for (uint32_t node = 0; node < nodes; ++node)
        {
            const int64_t before = labels.back()[node].cost;
            for (uint32_t port = 0; before != Label().cost && port < schedule.GetNUplinks(); ++port)
            {
                const OrnNodeId at(node);
                const OrnStep step = schedule.GetStep(OrnSlot(start + elapsed), OrnPort(port));
                Label& label = next[schedule.GetPeer(at, schedule.GetMatching(step))];
                if (const int64_t after = before + cost(at, step); after < label.cost)
                {
                    label = {after, at, step};
                }
            }
        }
        labels.push_back(std::move(next));
    }
    OrnPricedPath found{labels.back()[dst].cost, {}};
    if (found.cost == Label().cost)
    {
        throw OrnError("no path from node ",
                       src,
                       " to node ",
                       dst,
                       " that starts in slot ",
                       start,
                       " ends within ",
                       latency,
                       " slots; allow a longer latency");
    }
    size_t elapsed = latency;
    for (OrnNodeId at = dst; at != src;)
    {
        const Label& label = labels[elapsed][at];
        found.path.push_back(label.step);
        at = label.from;
        elapsed = schedule.GetSlot(label.step) - start;
    }
    std::reverse(found.path.begin(), found.path.end());
    return found;
}

} // namespace ns3

#endif // ORN_CHEAPEST_PATH_H
