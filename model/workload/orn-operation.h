// SPDX-License-Identifier: GPL-2.0-only

#ifndef ORN_OPERATION_H
#define ORN_OPERATION_H

#include <cstdint>
#include <string>
#include <vector>

namespace ns3
{

/// In place of an operation, a stream or a collective: none.
constexpr uint32_t ORN_NONE = UINT32_MAX;

/// The start of a flow that still waits for other operations.
constexpr int64_t ORN_NOT_STARTED = INT64_MAX;

/// The most operations in a workload.
constexpr uint64_t ORN_MAX_OPERATIONS = 100'000'000;

/// The most waits between them.
constexpr uint64_t ORN_MAX_WAITS = 1'000'000'000;

/**
 * @ingroup orn
 * A step of a job. It is ready a delay after all of its waits are over, or after time zero if it
 * has none. It starts at once, unless its stream is busy.
 */
struct OrnOperation
{
    /// What an operation does.
    enum class Kind : uint8_t
    {
        TRANSFER,    ///< the one flow that names it; it ends as the last byte arrives
        COMPUTATION, ///< it takes computePs
        JOIN         ///< it ends as it starts
    };

    uint64_t id{0};       ///< its number in its file, for results; a transfer has its flow's
    int64_t delayPs{0};   ///< from the end of its waits until it is ready
    int64_t computePs{0}; ///< the length of a computation
    uint32_t host{0};     ///< where it runs; a transfer's source
    /// A host's computations on one stream run one at a time, in the order that they became ready.
    uint32_t stream{ORN_NONE};
    uint32_t collective{ORN_NONE}; ///< an index into OrnWorkload::collectives
    uint16_t part{0};              ///< an index into OrnWorkload::parts
    Kind kind{Kind::JOIN};         ///< what it does
};

/**
 * @ingroup orn
 * One operation waits for another. Both are indices into OrnWorkload::operations.
 */
struct OrnWait
{
    static constexpr uint32_t END = 0;            ///< until the other has ended
    static constexpr uint32_t START = UINT32_MAX; ///< until the other has started

    uint32_t operation{0}; ///< the one that waits
    uint32_t other{0};     ///< the one that it waits for
    /**
     * END, START, or a number k: until any k of the other's own waits are over. So a join that
     * waits for n operations is a counter, which any number of others can share.
     */
    uint32_t until{END};
};

/**
 * @ingroup orn
 * A collective, whose operations name it by its index.
 */
struct OrnCollective
{
    /// What the hosts exchange.
    enum class Kind : uint8_t
    {
        ALL_REDUCE,     ///< each gets the sum of all buffers
        ALL_GATHER,     ///< each has 1/n of the buffer, and gets the rest
        REDUCE_SCATTER, ///< each gets 1/n of the sum of all buffers
        BROADCAST,      ///< each gets the first host's buffer
        ALL_TO_ALL      ///< each sends a different 1/n of its buffer to each
    };

    Kind kind{Kind::ALL_REDUCE};   ///< what the hosts exchange
    std::vector<uint32_t> hosts{}; ///< its group, in the order of their ranks
    uint64_t bytes{0};             ///< one host's whole buffer, which is the size in NCCL's tests
    std::string name{};            ///< any text, for results
};

/**
 * @ingroup orn
 * What became of an operation.
 */
struct OrnOperationResult
{
    int64_t startPs{-1}; ///< -1 if it has not started
    int64_t endPs{-1};   ///< -1 if it has not ended
    /// The operation that ended the last of its waits, or that it followed on a busy stream.
    uint32_t cause{ORN_NONE};
    bool causeEnded{true}; ///< false if that did so by starting
};

} // namespace ns3

#endif // ORN_OPERATION_H
