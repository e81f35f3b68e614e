// SPDX-License-Identifier: GPL-2.0-only

#ifndef ORN_PHASED_SCHEDULE_H
#define ORN_PHASED_SCHEDULE_H

#include "orn-schedule.h"

#include <vector>

namespace ns3
{

/**
 * @ingroup orn
 * A schedule made of phases, whose semi-paths take at most one link in each: EBS and VBS.
 *
 * A subclass describes the schedule for one uplink, the base. If the number of uplinks divides
 * every phase's length, no slot spans two phases and the base is rolled as it is. Otherwise each
 * phase runs twice and a path keeps to first or to second runs, so that its hops lie more than a
 * slot apart. That doubles the latency and keeps the throughput.
 */
class OrnPhasedSchedule : public OrnSchedule
{
  public:
    /// @return the object's TypeId
    static TypeId GetTypeId();

    OrnNodeId GetPeer(OrnNodeId node, OrnMatching matching) const override;
    void AppendSemiPath(OrnNodeId from, OrnNodeId to, OrnStep start, OrnPath& path) const final;
    OrnStep GetSemiPathEnd(OrnStep start) const final;
    OrnStep GetLastStart(OrnStep start, OrnStep firstHop) const final;
    uint32_t GetNLanes() const final;
    OrnPhase GetNextPhase(OrnMatching last) const final;

    /// @return true if each phase runs twice
    bool IsDoubled() const
    {
        return m_runs == 2;
    }

  protected:
    /// Where a matching lies.
    struct Place
    {
        uint32_t phase; ///< its phase
        uint32_t scale; ///< its position in the phase, from 1
        uint32_t run;   ///< 1 in the second run of a doubled phase, else 0
    };

    /**
     * Lay the phases out; for DoBuild().
     * @param lengths the number of matchings in each phase
     * @return the number of matchings in the cycle
     */
    uint32_t SetPhases(const std::vector<uint32_t>& lengths);

    /// @return where a matching lies
    const Place& Locate(OrnMatching matching) const
    {
        return m_places[matching];
    }

    /// @return a run of a phase
    OrnPhase GetPhase(uint32_t phase, uint32_t run) const
    {
        const uint32_t length = m_baseStarts[phase + 1] - m_baseStarts[phase];
        return {OrnMatching(m_baseStarts[phase] * m_runs + run * length), length};
    }

    /// @return the first slot of a phase in the base; for one past the last phase, its period
    uint32_t GetBaseStart(uint32_t phase) const
    {
        return m_baseStarts[phase];
    }

    /// @return the node to which @p node sends at a scale of a phase
    virtual OrnNodeId Move(OrnNodeId node, uint32_t phase, uint32_t scale) const = 0;

    /// AppendSemiPath() in the base, where steps are slots.
    virtual void AppendBaseSemiPath(OrnNodeId from,
                                    OrnNodeId to,
                                    OrnStep start,
                                    OrnPath& path) const = 0;

    /// GetSemiPathEnd() in the base.
    virtual OrnStep GetBaseSemiPathEnd(OrnStep start) const = 0;

    /// GetLastStart() in the base.
    virtual OrnStep GetLastBaseStart(OrnStep start, OrnStep firstHop) const = 0;

    bool HasOwnSemiPaths() const final;

  private:
    OrnStep ToBase(OrnStep step) const;
    OrnStep FromBase(OrnStep step, uint32_t run) const;

    uint32_t m_runs{1};
    std::vector<uint32_t> m_baseStarts;
    std::vector<Place> m_places;
};

} // namespace ns3

#endif // ORN_PHASED_SCHEDULE_H
