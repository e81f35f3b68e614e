// SPDX-License-Identifier: GPL-2.0-only

#ifndef ORN_MARKING_QUEUE_DISC_H
#define ORN_MARKING_QUEUE_DISC_H

#include "ns3/net-device.h"

namespace ns3
{

/**
 * Replace a device's queue disc by an FqCoDelQueueDisc, one for each transmit queue, that marks a
 * packet if it finds @p threshold others there. CoDel's own marks go by a clock of 1.024 µs, in
 * which a fast link sends many packets.
 */
void OrnInstallMarkingQueueDisc(Ptr<NetDevice> device, uint32_t threshold);

/// The same with two of them, of which the one for urgent packets is served first; 0 marks none.
void OrnInstallPriorityQueueDisc(Ptr<NetDevice> device, uint32_t threshold);

} // namespace ns3

#endif // ORN_MARKING_QUEUE_DISC_H
