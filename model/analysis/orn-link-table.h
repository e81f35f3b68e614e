// SPDX-License-Identifier: GPL-2.0-only

#ifndef ORN_LINK_TABLE_H
#define ORN_LINK_TABLE_H

#include "../design/orn-round.h"
#include "orn-certificate.h"

#include "ns3/orn-semi-path-routing.h"

namespace ns3
{

/// Numbers the links of one period.
class OrnLinkTable
{
  public:
    explicit OrnLinkTable(const OrnSchedule& schedule)
        : m_schedule(schedule),
          m_steps(uint64_t{schedule.GetPeriod()} * schedule.GetNUplinks())
    {
    }

    /// Number the links of one round, which stand for all where node 0 stands for all nodes.
    OrnLinkTable(const OrnSchedule& schedule, const OrnRound& round)
        : m_schedule(schedule),
          m_steps(round.GetNSteps())
    {
    }

    /// @return the steps in a period, or in a round
    uint64_t GetNSteps() const
    {
        return m_steps;
    }

    /// @return the number of a link; those of node 0 come first
    uint64_t GetIndex(OrnNodeId node, OrnStep step) const
    {
        return node * m_steps + step % m_steps;
    }

    /// @return the link with a number
    OrnLink GetLink(uint64_t index) const
    {
        return {OrnNodeId(index / m_steps),
                m_schedule.GetSlot(OrnStep(index % m_steps)),
                OrnPort(index % m_schedule.GetNUplinks())};
    }

  private:
    const OrnSchedule& m_schedule;
    uint64_t m_steps;
};

/// The most entries, of 16 bytes or so, in the tables of an analysis.
constexpr double ORN_MAX_ENTRIES = 5e7;

/// Throw OrnTooLargeError if an estimate, of the @p what that are needed, is beyond its limit.
inline void
OrnRequireWithin(double estimate, double limit, const char* what)
{
    if (estimate > limit)
    {
        throw OrnTooLargeError("the design is too large to analyse: it needs about ",
                               estimate,
                               " ",
                               what,
                               " and the limit is ",
                               limit,
                               "; use fewer nodes or a shorter period");
    }
}

/// Repeat the loads of a round's links, unless null, to fill a period.
inline void
OrnRepeatLoads(const OrnSchedule& schedule, std::vector<uint64_t>* loads)
{
    const uint64_t steps = OrnLinkTable(schedule).GetNSteps();
    if (loads != nullptr && loads->size() < steps)
    {
        OrnRequireWithin(static_cast<double>(steps), ORN_MAX_ENTRIES, "links");
        for (size_t link = 0; loads->size() < steps; ++link)
        {
            loads->push_back((*loads)[link]);
        }
    }
}

/// @return the schedule whose semi-paths an OrnSemiPathRouting takes
inline const OrnSchedule&
OrnGetSemiPaths(const OrnRouting& routing)
{
    return dynamic_cast<const OrnSemiPathRouting&>(routing).GetSemiPaths();
}

} // namespace ns3

#endif // ORN_LINK_TABLE_H
