// SPDX-License-Identifier: GPL-2.0-only

#ifndef ORN_LISTED_PATHS_H
#define ORN_LISTED_PATHS_H

#include "orn-timed-routing.h"

#include <memory>
#include <optional>
#include <vector>

namespace ns3
{

// At -O3, GCC 12 wrongly finds a read past the end where a path is moved.
#pragma GCC diagnostic push
#if !defined(__clang__) && __GNUC__ >= 11
#pragma GCC diagnostic ignored "-Wstringop-overread"
#endif

/// A path of a topology file.
struct OrnListedPath
{
    OrnNodeId src;
    OrnNodeId dst;
    uint64_t minBytes; ///< it is for flows from this size to the pair's next such size
    OrnPath steps;     ///< counted from the first step of the slot in which it starts
};

#pragma GCC diagnostic pop

/// The paths of all pairs that start in one slice. Files list millions, so they are packed.
class OrnSlicePaths
{
  public:
    /// The most that a step of a path may be.
    static constexpr uint32_t MOST_STEPS = UINT16_MAX;

    /// @param paths each with at most ORN_MAX_HOPS steps; those of one pair keep their order
    OrnSlicePaths(uint32_t nodes, const std::vector<OrnListedPath>& paths);

    /// Call visit(minBytes, steps, hops) for each path of a pair.
    template <typename Visitor>
    void ForEach(OrnNodeId src, OrnNodeId dst, Visitor visit) const
    {
        const size_t pair = size_t{src} * m_nodes + dst;
        for (uint32_t word = m_firsts[pair]; word < m_firsts[pair + 1];)
        {
            const uint32_t hops = m_words[word] & UINT8_MAX;
            uint64_t minBytes = 0;
            for (uint32_t more = m_words[word++] >> 8; more > 0; --more)
            {
                minBytes = minBytes << 16 | m_words[word++];
            }
            visit(minBytes, &m_words[word], hops);
            word += hops;
        }
    }

    /// @return the steps of a random one of the pair's paths for a flow's size
    OrnPath Draw(OrnNodeId src, OrnNodeId dst, uint64_t flowBytes, uint64_t random) const;

    bool operator==(const OrnSlicePaths& other) const
    {
        return m_firsts == other.m_firsts && m_words == other.m_words;
    }

  private:
    uint32_t m_nodes;
    std::vector<uint32_t> m_firsts; ///< by pair, its first word
    /// For each path: its hops, plus 256 times the words of its size; those words; its steps.
    std::vector<uint16_t> m_words;
};

/// The paths of a topology file, which divides each slot into slices.
struct OrnListedPaths
{
    /// @return the paths that start when so much of a slot has passed
    const OrnSlicePaths& GetSlice(OrnSlot slot, double elapsed) const;

    /// @return the next step of the path that a cell drew; none if it has left or missed that
    std::optional<OrnStep> Follow(const OrnSchedule& schedule, const OrnWaypoint& cell) const;

    std::vector<double> starts; ///< the share of a slot that has passed when each slice begins
    std::vector<std::shared_ptr<const OrnSlicePaths>> slices; ///< by slot and slice
};

} // namespace ns3

#endif // ORN_LISTED_PATHS_H
