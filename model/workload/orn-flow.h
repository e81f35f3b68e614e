// SPDX-License-Identifier: GPL-2.0-only

#ifndef ORN_FLOW_H
#define ORN_FLOW_H

#include "orn-operation.h"

#include <cstdint>
#include <functional>
#include <string>
#include <vector>

namespace ns3
{

/// What carries a flow: an index into OrnWorkload::transports, of which these are the first.
enum class OrnTransport : uint8_t
{
    DEFAULT, ///< whichever the run uses for flows that name none
    TCP,     ///< ns-3's TCP
    UDP,     ///< ns-3's UDP
    CELL     ///< the device alone, with no IP stack
};

/**
 * @ingroup orn
 * So many bytes from one host to another. A flow of no bytes, or to its own source, ends as it
 * starts and sends nothing.
 */
struct OrnFlow
{
    uint64_t id{0};     ///< its number in its file, else its place in the list
    uint32_t src{0};    ///< the sending host
    uint32_t dst{0};    ///< the receiving host
    uint64_t bytes{0};  ///< application bytes
    int64_t startPs{0}; ///< when it starts, in picoseconds
    OrnTransport transport{OrnTransport::DEFAULT}; ///< what carries it
    uint8_t tcp{0};                                ///< an index into OrnWorkload::tcpVariants
    uint16_t part{0};                              ///< an index into OrnWorkload::parts
    /// An index into OrnWorkload::operations. If it has one, that decides when it starts.
    uint32_t operation{ORN_NONE};
};

/**
 * @ingroup orn
 * A list of flows, in order of start time, and a job: a graph of operations that wait for each
 * other. The flows of the job's transfers may stand anywhere in the list.
 */
struct OrnWorkload
{
    std::vector<OrnFlow> flows; ///< the flows
    uint32_t hosts{0};          ///< the hosts that it needs: as declared, else one past the highest
    /// The TCP variants that flows name, in lower case. The first is empty: the run's default.
    std::vector<std::string> tcpVariants{""};
    /// The transports that flows name, by alias or TypeId. Add to the first four, which must stay.
    std::vector<std::string> transports{"", "tcp", "udp", "cell"};
    /// The names of the workloads that Add() has put together; else one name, which is empty.
    std::vector<std::string> parts{""};
    int64_t arrivalsStartPs{0}; ///< from when flows were drawn as random arrivals
    int64_t arrivalsEndPs{0};   ///< until when; 0 if none were

    std::vector<OrnOperation> operations{};   ///< the job's steps, in any order
    std::vector<OrnWait> waits{};             ///< what they wait for, in any order
    std::vector<OrnCollective> collectives{}; ///< the collectives that they belong to

    /**
     * Make a flow of the list a transfer of the job. Its start becomes the operation's delay.
     * This and the next four throw OrnError past a limit, and raise `hosts` as needed.
     * @param flow its place in the list
     * @return the operation's index
     */
    uint32_t MakeTransfer(size_t flow);

    /// Append a @p flow to the list and call MakeTransfer(). @return the operation's index
    uint32_t AddTransfer(const OrnFlow& flow);

    /**
     * @param host where it runs
     * @param picoseconds how long it takes
     * @param stream any number, to keep it from overlapping others with that host and number
     * @return the index of a new computation, which is also its id until that is changed
     */
    uint32_t AddComputation(uint32_t host, int64_t picoseconds, uint32_t stream = ORN_NONE);

    /// @return the index of a new operation on a @p host that takes no time
    uint32_t AddJoin(uint32_t host);

    /**
     * @param operation one that is to wait
     * @param other the one that it waits for; either may be added later
     * @param until as OrnWait::until
     */
    void AddWait(uint32_t operation, uint32_t other, uint32_t until = OrnWait::END);

    /**
     * Throw OrnError unless every operation can start. The message names a cycle, or a count that
     * is never reached. Time and memory are linear in the size of the job.
     * @param name says what to call an operation, such as "l5 of rank 3 (line 80)"; by default its
     * kind and id
     */
    void CheckJob(const std::function<std::string(uint32_t)>& name = {}) const;

    /**
     * Let another workload run beside this one. Where starts tie, its flows come after these.
     * @param other its flows keep their ids, unless one is taken; then all move past the highest
     * @param name its name among the parts
     * @return what was added to its ids
     * @throws OrnError past a limit of a flow list
     */
    uint64_t Add(const OrnWorkload& other, const std::string& name);

    /// @return the name of a flow's transport; empty for the run's default
    const std::string& GetTransportName(const OrnFlow& flow) const
    {
        return transports.at(static_cast<size_t>(flow.transport));
    }
};

/**
 * @ingroup orn
 * What became of a flow.
 */
struct OrnFlowResult
{
    int64_t fctPs{-1};           ///< from its start to its last byte's arrival; -1 if unfinished
    uint64_t bytesDelivered{0};  ///< application bytes that arrived
    uint32_t retransmissions{0}; ///< packets sent again
    uint32_t timeouts{0};        ///< retransmission timeouts
    uint32_t reordered{0};       ///< packets that arrived after a later one
    int64_t meanRttPs{-1};       ///< the mean of its round-trip samples; -1 if there are none
};

} // namespace ns3

#endif // ORN_FLOW_H
