// SPDX-License-Identifier: GPL-2.0-only

#ifndef ORN_MESSAGE_MATCHER_H
#define ORN_MESSAGE_MATCHER_H

#include "orn-trace-builder.h"

#include <array>
#include <set>
#include <tuple>

namespace ns3
{

/**
 * Pairs a trace's sends with its receives by MPI's rule: each takes the oldest of the other kind
 * that fits. Their ages come from a rehearsal of the job in which messages take next to no time, so
 * the pairs are the same on every network.
 */
class OrnMessageMatcher
{
  public:
    static constexpr uint32_t ANY_SOURCE = UINT32_MAX;
    static constexpr uint64_t ANY_TAG = UINT64_MAX;

    /// @param trace must outlive the matcher
    explicit OrnMessageMatcher(OrnTraceBuilder& trace);

    /// @return a new transfer, whose flow has the @p id
    uint32_t AddSend(uint64_t id, uint32_t src, uint32_t dst, uint64_t tag, uint64_t bytes);

    /// @return a new operation that starts when it is posted, and ends when its message is there
    uint32_t AddReceive(uint32_t src, uint32_t dst, uint64_t tag, uint64_t bytes);

    /**
     * Once all operations and waits are in the job, make each receive wait for its message. A
     * receive without a send and a cycle are refused.
     * @return the job's operations so far, in the order in which they started in the rehearsal
     */
    std::vector<uint32_t> Match();

  private:
    struct Message
    {
        uint64_t tag;
        uint64_t bytes;
        uint32_t src;
        uint32_t dst;
        uint32_t operation;
        bool send;
        uint32_t partner{ORN_NONE};
        uint32_t age{ORN_NONE}; ///< how many were posted before it
    };

    /// Destination, source, tag, age and the message's index.
    using Entry = std::tuple<uint32_t, uint32_t, uint64_t, uint32_t, uint32_t>;

    std::vector<uint32_t> Rehearse();
    Entry GetEntry(uint32_t index, size_t wildcards) const;
    uint32_t Post(uint32_t index);
    void ListSend(uint32_t index, bool listed);
    void SplitReceives();
    void Link();

    OrnTraceBuilder& m_trace;
    std::vector<Message> m_messages;
    /// Whether a receive has no wildcard, one for the source, one for the tag, or both.
    std::array<bool, 4> m_used{};
    std::set<Entry> m_sends; ///< those that wait, under each pattern that a receive may have
    std::set<Entry> m_receives;
    uint32_t m_posted{0};
};

} // namespace ns3

#endif // ORN_MESSAGE_MATCHER_H
