// SPDX-License-Identifier: GPL-2.0-only

#ifndef ORN_SHORT_FIRST_H
#define ORN_SHORT_FIRST_H

#include "orn-queue-order.h"

namespace ns3
{

/// What the policies take for a short flow: TCP's first window of ten segments, with its headers.
constexpr uint32_t ORN_SHORT_FLOW_BYTES = 16000;

/**
 * Short flows have the first of two levels. A flow's length is its size, or where that is unknown,
 * what it has sent. A source goes by deadlines that grow with the length that is left, so that a
 * long flow's turn comes however many short ones there are.
 */
class OrnShortFirstOrder : public OrnQueueOrder
{
  public:
    static TypeId GetTypeId();

    uint32_t GetNLevels() const override;
    void Rank(const std::vector<OrnWaitingFlow>& flows, std::vector<OrnRank>& ranks) const override;

  private:
    uint32_t m_shortSize{0};
    uint32_t m_patience{0};
};

} // namespace ns3

#endif // ORN_SHORT_FIRST_H
