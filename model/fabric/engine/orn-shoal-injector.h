// SPDX-License-Identifier: GPL-2.0-only

#ifndef ORN_SHOAL_INJECTOR_H
#define ORN_SHOAL_INJECTOR_H

#include "orn-injector.h"
#include "orn-shoal-feedback.h"

namespace ns3
{

/**
 * Shoal's sources. Before a link's turn, one new cell may join its queue, behind the cells in
 * transit. Each link takes in turn the destinations that the feedback does not hold back.
 */
class OrnShoalInjector : public OrnInjector
{
  public:
    /// @param site its switches must have an OrnShoalFeedback
    explicit OrnShoalInjector(const OrnSourceSite& site);

  private:
    bool WantsToSend(uint32_t index) const override;
    void Store(const OrnSubmission& submission) override;
    void Admit(uint64_t tick) override;
    void Offer(uint32_t index, const OrnTurn& turn);
    size_t GetRing(uint32_t index, OrnNodeId dst) const;

    OrnShoalFeedback& m_feedback;
    OrnBacklog m_backlog; ///< a ring for each pair
    std::vector<std::vector<OrnNodeId>>
        m_active;                     ///< by node, the destinations that it has cells for
    OrnZeroedArray<uint32_t> m_turns; ///< by matching and node, whose turn it is among those
    std::vector<OrnNodeId> m_held;
};

} // namespace ns3

#endif // ORN_SHOAL_INJECTOR_H
