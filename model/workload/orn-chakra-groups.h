// SPDX-License-Identifier: GPL-2.0-only

#ifndef ORN_CHAKRA_GROUPS_H
#define ORN_CHAKRA_GROUPS_H

#include "orn-chakra-nodes.h"
#include "orn-trace-builder.h"

namespace ns3
{

/**
 * The process groups of a Chakra trace and their collectives. The nth collective node that each
 * rank's file has for a group is one collective. A node is two joins in a row: its entry and exit.
 */
class OrnChakraGroups
{
  public:
    /// @param trace must outlive this, as must the options
    OrnChakraGroups(OrnTraceBuilder& trace, const OrnFlowFileOptions& options, uint32_t ranks);

    /// Note the groups that a node declares for the rank that is being read.
    void Declare(const OrnChakraNode& node, uint32_t operation);

    /// Add a collective node of that rank. @param entry the first of its joins
    void Add(const OrnChakraNode& node, uint32_t entry);

    /// The rank's file has ended.
    void EndRank();

    /// Check that the ranks agree, and until Expand() let each collective be a barrier.
    void AddBarriers();

    /**
     * Replace the barriers with transfers. A rank runs a group's collectives one at a time.
     * @param order the operations, in an order in which they can start
     */
    void Expand(const std::vector<uint32_t>& order);

  private:
    /// A rank's node.
    struct Call
    {
        uint32_t entry;
        uint8_t type;
        uint64_t bytes;
        std::string name;
    };

    struct Collective
    {
        uint8_t type;
        uint64_t bytes;
        std::string name;
        std::vector<uint32_t> entries; ///< in the order of the group's ranks
    };

    struct Group
    {
        std::string title;              ///< for errors
        std::vector<uint32_t> declared; ///< its ranks, if the trace gives them
        std::vector<uint32_t> ranks;    ///< those that have called it so far
        std::vector<Collective> collectives;
        const Collective* last{nullptr}; ///< the last that was expanded
    };

    void Join(const std::string& name, uint32_t rank, const std::vector<Call>& calls);
    std::vector<uint32_t> RanksAlong(std::string_view dimensions,
                                     uint32_t rank,
                                     uint32_t entry) const;
    void CheckMembers(const Group& group) const;
    std::pair<OrnCollective, OrnCollectiveMethod> Translate(const Group& group,
                                                            const Collective& collective) const;
    void CheckSize() const;
    void ExpandOne(Group& group, const Collective& collective);
    OrnCollectiveEnds AddRooted(const Group& group, const Collective& collective);

    OrnTraceBuilder& m_trace;
    const OrnFlowFileOptions& m_options;
    uint32_t m_ranks;
    /// By name and first declared rank, since ranks may use one name for different groups.
    std::map<std::pair<std::string, uint32_t>, Group> m_groups;
    std::map<std::string, std::vector<uint32_t>> m_declared; ///< by the present rank
    std::map<std::string, std::vector<Call>> m_calls;        ///< likewise
    std::pair<size_t, size_t> m_barriers;                    ///< their range in the job's waits
    bool m_usedDimensions{false};
};

} // namespace ns3

#endif // ORN_CHAKRA_GROUPS_H
