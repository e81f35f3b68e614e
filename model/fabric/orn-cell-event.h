// SPDX-License-Identifier: GPL-2.0-only

#ifndef ORN_CELL_EVENT_H
#define ORN_CELL_EVENT_H

#include "ns3/orn-types.h"

namespace ns3
{

/**
 * @ingroup orn
 * What the channel's trace sources CellTx, CellRx and CellDrop report.
 */
struct OrnCellEvent
{
    OrnSlot slot;     ///< the fabric's slot
    OrnSlot injected; ///< the slot in which the cell entered the fabric
    OrnNodeId from;   ///< the node that sends it; for CellRx and CellDrop, the same as @c to
    OrnNodeId to;     ///< the node that it reaches, or that drops it
    OrnNodeId dst;    ///< its destination
    OrnPort port;     ///< for CellTx, the sender's uplink
    uint32_t hops;    ///< the links that it has taken, this one included

    /// The signature of a listener.
    using TracedCallback = void (*)(const OrnCellEvent& event);
};

} // namespace ns3

#endif // ORN_CELL_EVENT_H
