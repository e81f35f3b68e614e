// SPDX-License-Identifier: GPL-2.0-only

#ifndef ORN_PATH_CHECK_H
#define ORN_PATH_CHECK_H

#include "orn-schedule.h"

#include "ns3/orn-error.h"

namespace ns3
{

/// @return the error for a path that is not valid
inline OrnError
OrnInvalidPath(OrnNodeId src, OrnNodeId dst, OrnSlot start, const std::string& cause)
{
    return OrnError("invalid routing: a path from node ",
                    src,
                    " to node ",
                    dst,
                    " that starts in slot ",
                    start,
                    " ",
                    cause);
}

/**
 * Call hop(node, step) for each link of a path. Throws OrnError if it is not a path from @p src to
 * @p dst that begins no sooner than @p start and takes at most one link in a slot.
 */
template <typename Path, typename Visitor>
void
OrnFollowPath(const OrnSchedule& schedule,
              OrnNodeId src,
              OrnNodeId dst,
              OrnStep start,
              const Path& path,
              Visitor hop)
{
    const auto invalid = [&](const std::string& cause) {
        return OrnInvalidPath(src, dst, schedule.GetSlot(start), cause);
    };
    OrnNodeId at = src;
    OrnStep earliest = start;
    for (const OrnStep step : path)
    {
        if (step < earliest)
        {
            throw invalid("has a hop before its start, or before the last hop's slot has ended");
        }
        const OrnNodeId peer = schedule.GetPeer(at, schedule.GetMatching(step));
        if (peer == at)
        {
            throw invalid("uses an idle port of node " + std::to_string(at));
        }
        hop(at, step);
        at = peer;
        earliest = schedule.GetStep(OrnSlot(schedule.GetSlot(step) + 1));
    }
    if (at != dst)
    {
        throw invalid("ends at node " + std::to_string(at));
    }
}

} // namespace ns3

#endif // ORN_PATH_CHECK_H
