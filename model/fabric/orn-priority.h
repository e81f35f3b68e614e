// SPDX-License-Identifier: GPL-2.0-only

#ifndef ORN_PRIORITY_H
#define ORN_PRIORITY_H

#include "ns3/socket.h"

namespace ns3
{

/// @return true if packets of a socket's priority are urgent, where there is such a class
inline bool
OrnIsUrgentPriority(uint8_t priority)
{
    return priority >= Socket::NS3_PRIO_INTERACTIVE_BULK;
}

} // namespace ns3

#endif // ORN_PRIORITY_H
