// SPDX-License-Identifier: GPL-2.0-only

#ifndef ORN_PIECE_H
#define ORN_PIECE_H

#include "ns3/orn-types.h"

#include <array>

namespace ns3
{

/// What hosts say in a packet. The network reads only the first group of fields.
struct OrnPieceHeader
{
    enum Kind : uint8_t
    {
        DATA,
        TRIMMED,  ///< data that has lost its payload
        RETURNED, ///< and that is on its way back, since even its header found no room
        ACK,
        NACK,
        PULL
    };

    /// In place of a cell's number: the whole packet was trimmed before it was cut into cells.
    static constexpr uint8_t ALL_CELLS = UINT8_MAX;

    uint32_t src; ///< hosts, in the direction in which it travels
    uint32_t dst;
    uint32_t bytes; ///< its size, without the header of a cell
    uint32_t whole; ///< that of its packet with all of its cells
    uint64_t cells; ///< a bit for each cell of the packet: those sent; in a NACK, those received
    uint64_t flowBytes; ///< for routings that price hops by a flow's size
    Kind kind;
    uint8_t cell; ///< which of the packet's cells it is, from the first node on
    bool urgent;

    uint8_t attempt;
    uint64_t flow;
    uint64_t number; ///< of the packet within its flow
    uint64_t pulls;  ///< all so far; in data, how many to send beyond the usual one
    uint64_t acked;  ///< all packets before this one have arrived
};

/// Where a piece is on a fabric.
struct OrnPieceRoute
{
    /// The hops of a path that are kept; a longer one is asked for again.
    static constexpr size_t KEPT = 8;

    OrnSlot born;     ///< the fabric's slot in which it entered
    OrnSlot start;    ///< the schedule's slot in which its path began
    OrnNodeId origin; ///< and the node
    OrnNodeId target;
    uint32_t choice;
    uint32_t tick;    ///< the low bits of the cell time in which it entered
    OrnMatching link; ///< by which it came
    uint8_t hops;
    uint8_t leg;    ///< matchings crossed since @c origin
    uint8_t length; ///< of the path
    bool detoured;
    bool deflected;                   ///< on an expander, a failure has taken it off its path
    bool inside;                      ///< it has entered the fabric and not left it
    std::array<uint32_t, KEPT> steps; ///< counted from the first of @c start
};

/// What a port sends as one: a packet, a cell of a packet, or a header.
struct OrnPiece : OrnPieceHeader
{
    /// What it reaches at the end of the link that it is on.
    enum Stop : uint8_t
    {
        FIRST_NODE,
        NODE,
        SWITCH,
        HOST
    };

    OrnPiece* next; ///< in its queue
    OrnNodeId at;
    Stop stop;
    OrnPieceRoute route;
};

} // namespace ns3

#endif // ORN_PIECE_H
