// SPDX-License-Identifier: GPL-2.0-only

#ifndef ORN_CHAKRA_NODES_H
#define ORN_CHAKRA_NODES_H

#include "orn-input-stream.h"

#include <functional>
#include <map>
#include <optional>
#include <vector>

namespace ns3
{

/// The most bytes in one node of a Chakra trace.
constexpr uint64_t ORN_MAX_CHAKRA_NODE_BYTES = uint64_t{256} << 20;

/// A node of a Chakra execution trace, in the terms of the newest schema, whichever its file has.
struct OrnChakraNode
{
    enum Type : uint8_t
    {
        INVALID,
        METADATA,
        MEM_LOAD,
        MEM_STORE,
        COMP,
        COMM_SEND,
        COMM_RECV,
        COMM_COLL
    };

    enum CommType : uint8_t
    {
        ALL_REDUCE,
        REDUCE,
        ALL_GATHER,
        GATHER,
        SCATTER,
        BROADCAST,
        ALL_TO_ALL,
        REDUCE_SCATTER,
        REDUCE_SCATTER_BLOCK,
        BARRIER
    };

    uint64_t id{0};
    std::string_view name;
    uint64_t type{INVALID};
    std::vector<uint64_t> controlDeps;
    std::vector<uint64_t> dataDeps;
    uint64_t duration{0};
    bool nanoseconds{false}; ///< that is the duration's unit, as in schema 0.0.1; else microseconds
    bool onCpu{false};
    bool countsOperations{false}; ///< it has num_ops, for a model of the processor
    std::optional<uint64_t> commType;
    std::optional<uint64_t> commSize;
    std::optional<uint64_t> commSrc;
    std::optional<uint64_t> commDst;
    uint64_t commTag{0};
    uint64_t commPriority{0};
    uint64_t stream{0};
    std::string group;        ///< its process group's name; empty for none
    std::string involvedDims; ///< '1' or '0' for each dimension of the network
    /// The ranks of the process groups that it declares. An empty list stands for all ranks.
    std::map<std::string, std::vector<uint64_t>> groups;
    uint64_t ranks{0}; ///< the size of the largest of those groups
};

/// @return true if a file, once unpacked, begins as a Chakra trace does
bool OrnIsChakraFile(std::string_view head);

/// Decode one rank's file, in schema 0.0.1 to 0.0.4. @param take is given each node in turn
void OrnReadChakraNodes(OrnInputStream& input,
                        const std::function<void(const OrnChakraNode&)>& take);

} // namespace ns3

#endif // ORN_CHAKRA_NODES_H
