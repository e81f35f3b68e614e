// SPDX-License-Identifier: GPL-2.0-only

#ifndef ORN_QUEUE_ORDER_H
#define ORN_QUEUE_ORDER_H

#include "ns3/object.h"
#include "ns3/orn-types.h"

#include <vector>

namespace ns3
{

/**
 * @ingroup orn
 * A flow with cells at its source: a transfer, or the packets that share addresses, protocol and
 * ports. A packet that is not IP belongs to the one flow of its destination.
 */
struct OrnWaitingFlow
{
    OrnNodeId src;      ///< its source
    OrnNodeId dst;      ///< its destination
    uint64_t tick;      ///< the present cell time
    uint64_t bytesSent; ///< what the source has put into the fabric, in whole cells' payloads
    uint64_t bytes;     ///< a transfer's size, likewise; 0 for packets, whose flow's is unknown
    uint32_t payload;   ///< the bytes of a cell's payload
};

/**
 * @ingroup orn
 * When a flow's next cells are served.
 */
struct OrnRank
{
    uint64_t order{0};          ///< a source takes the least first, and equal ones in turn
    uint32_t level{0};          ///< in the links' queues, a lower level goes first
    uint64_t bytes{UINT64_MAX}; ///< the flow is ranked again after so many, or with its next packet
};

/**
 * @ingroup orn
 * The order of service at sources and in queues. The channel's attribute Queue names the class.
 *
 * A cell keeps its level all the way, and each level of a queue is first in, first out. A level
 * that higher ones keep from a link gets one turn in 16 all the same. The methods are called from
 * several threads at once.
 */
class OrnQueueOrder : public Object
{
  public:
    /// The most levels.
    static constexpr uint32_t MAX_LEVELS = 8;

    /// @return the object's TypeId
    static TypeId GetTypeId();

    /// @return the number of levels in each link's queue, from 1 to MAX_LEVELS
    virtual uint32_t GetNLevels() const = 0;

    /**
     * @param flows flows that are new, or have used up their ranks
     * @param ranks as many, to be filled in
     */
    virtual void Rank(const std::vector<OrnWaitingFlow>& flows,
                      std::vector<OrnRank>& ranks) const = 0;
};

/**
 * @ingroup orn
 * A source takes its flows in turn, and each link has one queue.
 */
class OrnFifoOrder : public OrnQueueOrder
{
  public:
    /// @return the object's TypeId
    static TypeId GetTypeId();

    uint32_t GetNLevels() const override;
    void Rank(const std::vector<OrnWaitingFlow>& flows, std::vector<OrnRank>& ranks) const override;
};

} // namespace ns3

#endif // ORN_QUEUE_ORDER_H
