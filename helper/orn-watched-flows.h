// SPDX-License-Identifier: GPL-2.0-only

#ifndef ORN_WATCHED_FLOWS_H
#define ORN_WATCHED_FLOWS_H

#include "../model/results/orn-windows.h"
#include "orn-flow-helper.h"
#include "orn-flow-timer.h"

#include <list>

namespace ns3
{

/**
 * The flows of any number of helpers as one list, helper after helper. Hosts have the first
 * helper's numbers, and those that it lacks follow.
 */
class OrnWatchedFlows
{
  public:
    /// What is recorded of one helper.
    struct Member
    {
        const OrnFlowHelper* helper;
        Ptr<OrnWindows> windows{Create<OrnWindows>()};
        Ptr<OrnFlowTimer> timer{};
        mutable uint64_t idShift{0}; ///< what GetWorkload() has added to its ids
    };

    /// @return a helper's member, which is added if it is new
    Member& Add(const OrnFlowHelper& helper);

    const std::list<Member>& GetMembers() const
    {
        return m_members;
    }

    /// @return the workload as it is now; a later call brings it up to date
    const OrnWorkload& GetWorkload() const;

    NodeContainer GetHosts() const;
    std::vector<OrnFlowResult> GetResults() const;
    std::vector<OrnOperationResult> GetOperationResults() const;

    /// @return this rank's part for each flow
    std::vector<OrnFlowTimes> GetTimes() const;

    /// Every rank calls this, after GetWorkload().
    std::vector<OrnWindowSample> GetWindows() const;

  private:
    std::list<Member> m_members;
    mutable OrnWorkload m_joined; ///< unused while there is one helper
};

} // namespace ns3

#endif // ORN_WATCHED_FLOWS_H
