// SPDX-License-Identifier: GPL-2.0-only

#ifndef ORN_TOKEN_ROUTES_H
#define ORN_TOKEN_ROUTES_H

#include "orn-plan.h"

#include <optional>

namespace ns3
{

/// The way back over each link of a schedule.
class OrnTokenRoutes
{
  public:
    explicit OrnTokenRoutes(const OrnPlan& plan);

    /// @return the link from @p node to the node that sends to it in @p link, if there is one
    std::optional<OrnMatching> GetReverse(OrnNodeId node, OrnMatching link) const
    {
        const uint32_t reverse = m_reverse[Index(node, link)];
        return reverse == NONE ? std::nullopt : std::optional(OrnMatching(reverse));
    }

    /// @return the node that sends to @p node in @p link
    OrnNodeId GetSender(OrnNodeId node, OrnMatching link) const;

    /// @return the tick of the last of the direct hops between two nodes, from a tick on
    uint64_t GetLastHop(OrnNodeId from, OrnNodeId to, uint64_t tick) const;

  private:
    static constexpr uint32_t NONE = ORN_MAX_MATCHINGS;

    size_t Index(OrnNodeId node, OrnMatching link) const
    {
        return node * m_stride + link;
    }

    const OrnPlan& m_plan;
    size_t m_stride; ///< 0 if every node's links are those of node 0, translated
    std::vector<uint32_t> m_reverse;
    std::vector<OrnNodeId> m_senders;
};

} // namespace ns3

#endif // ORN_TOKEN_ROUTES_H
