// SPDX-License-Identifier: GPL-2.0-only

#ifndef ORN_CELL_H
#define ORN_CELL_H

#include <cstdint>

namespace ns3
{

/**
 * @ingroup orn
 * A cell's header: all that the fabric knows of a cell. It holds no pointer and no index into a
 * node's tables, so it moves between queues, threads and ranks by plain copy.
 */
struct OrnCell
{
    uint64_t at : 21;      ///< the node that holds the cell
    uint64_t src : 21;     ///< where its path began: its source, or the start of its detour
    uint64_t choice : 22;  ///< which of the routing's paths it follows; the top bit if urgent
    uint32_t dst : 21;     ///< its destination
    uint32_t passing : 1;  ///< under strict timing, its next hop is not its last
    uint32_t marked : 1;   ///< it met a queue longer than the ECN threshold
    uint32_t bulk : 1;     ///< it belongs to bulk traffic, which some routings treat apart
    uint32_t detoured : 1; ///< a failure took it off its routing's path
    uint32_t listed : 1;   ///< @c src and @c choice now list its remaining links
    uint32_t level : 3;    ///< its level in the queues, by the order of service
    uint32_t signal : 1;   ///< it is a control cell, and @c message is what it says
    uint16_t link;         ///< the matching by which it reached @c at
    uint8_t hops;          ///< links taken since injection
    uint8_t leg;           ///< matchings crossed since @c src, idle ports included
    uint32_t born;         ///< the low bits of the cell time in which it was injected
    uint32_t message;      ///< the packet or flow of which it is a part
};

static_assert(sizeof(OrnCell) == 24);

} // namespace ns3

#endif // ORN_CELL_H
