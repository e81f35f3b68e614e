// SPDX-License-Identifier: GPL-2.0-only

#ifndef ORN_PLAN_H
#define ORN_PLAN_H

#include "orn-clock.h"
#include "orn-faults.h"

#include "ns3/orn-routing.h"

namespace ns3
{

/// One port in one tick.
struct OrnTurn
{
    uint64_t tick;
    OrnPort port;
    OrnStep step;
    OrnMatching circuit; ///< the matching, as OrnPlan::circuits names it
};

/// \return true if a style of routing sends some cells by RotorLB
inline bool
OrnUsesRotorLb(OrnRouting::Style style)
{
    return style == OrnRouting::Style::ROTOR || style == OrnRouting::Style::EXPANDER;
}

/// \return true if a cell has yet to leave its source
inline bool
OrnIsNew(const OrnCell& cell)
{
    return cell.leg == 0 && !cell.detoured;
}

/// \return true if a cell that has just crossed a link leaves the fabric
inline bool
OrnIsHome(const OrnCell& cell)
{
    return (static_cast<uint32_t>(cell.at ^ cell.dst) | cell.passing) == 0;
}

/// The channel's attributes, in the engine's units.
struct OrnSettings
{
    OrnClock clock;
    uint32_t payload{1};
    int64_t delayPs{0};
    std::vector<int64_t> fibrePs; ///< by node, beyond the shortest fibre; empty if all are equal
    bool strict{false};
    uint32_t tokenBudget{0};  ///< 0 without flow control
    uint32_t nodeBuffer{0};   ///< 0 for no limit
    uint32_t queueBuffer{0};  ///< 0 for no limit
    uint32_t ecnThreshold{0}; ///< 0 for no marking
    uint32_t sourceWindow{0}; ///< 0 for the default
    double load{0};           ///< 0 for sources that are not paced
    uint64_t key{0};
};

/// Which of the channel's trace sources have listeners.
struct OrnListeners
{
    bool sent{false};
    bool delivered{false};
    bool dropped{false};
};

/// All that the shards of one schedule share. It changes only between ticks.
struct OrnPlan : OrnSettings
{
    /// Throws OrnError if the settings and the routing do not go together.
    OrnPlan(const OrnSettings& settings, Ptr<const OrnRouting> routing);

    /// \return true if a port is reconfiguring while the others send
    bool IsDark(const OrnTurn& turn) const;

    /// \return a port in a tick
    OrnTurn GetTurn(uint64_t tick, OrnPort port) const
    {
        const OrnStep step = schedule.GetStep(clock.GetSlot(tick), port);
        return {tick, port, step, circuits[schedule.GetMatching(step)]};
    }

    /// \return the first tick, from \p from on, with a turn that is \p wanted; there must be one
    template <typename Predicate>
    uint64_t FindTick(uint64_t from, Predicate wanted) const
    {
        OrnTurn turn = GetTurn(from, OrnPort(0));
        uint32_t matching = schedule.GetMatching(turn.step);
        while (!wanted(turn))
        {
            matching = matching + 1 == matchings ? 0 : matching + 1;
            turn.step = OrnStep(turn.step + 1);
            turn.circuit = circuits[matching];
        }
        return std::max<uint64_t>(from, schedule.GetSlot(turn.step) * clock.ticksPerSlot);
    }

    /// \return random bits that depend on the key and the arguments alone
    uint64_t GetRandom(uint64_t tick, uint64_t salt) const
    {
        return OrnMix(OrnMix(key + tick) + salt * 0xd1342543de82ef95ULL);
    }

    /// \return the delay from the end of a cell time until a node can use what it was sent
    int64_t GetDelay(OrnNodeId node, bool relayed) const
    {
        return delayPs + (fibrePs.empty() ? 0 : fibrePs[node] * (relayed ? 2 : 1));
    }

    /// \return true if bulk cells go by RotorLB
    bool HasBulk() const
    {
        return OrnUsesRotorLb(style);
    }

    bool HasDelay() const
    {
        return delayPs != 0 || !fibrePs.empty();
    }

    Ptr<const OrnRouting> routing;
    const OrnSchedule& schedule;
    Ptr<OrnRouting> detour; ///< the paths by which cells go round failures
    OrnRouting::Style style;
    uint32_t matchings;
    uint32_t uplinks;
    /// For each matching, the one that set its circuits up: the two share their queues.
    std::vector<OrnMatching> circuits;
    bool staggered{false}; ///< ports reconfigure in turn
    bool hasIdlePorts{false};
    bool hasShortPaths{false}; ///< sprayed cells are known to stay within ORN_MAX_HOPS
    uint32_t darkTicks{0};
    OrnFaults faults;
    OrnListeners listeners;
};

} // namespace ns3

#endif // ORN_PLAN_H
