// SPDX-License-Identifier: GPL-2.0-only

#ifndef ORN_LOG_H
#define ORN_LOG_H

#include "ns3/log.h"

// Include this to use NS_LOG. The module has the one component Orn, because its files are compiled
// in groups, in which the variables of several NS_LOG_COMPONENT_DEFINE would clash.

namespace ns3
{

inline LogComponent&
OrnGetLogComponent()
{
    static LogComponent component("Orn", __FILE__);
    return component;
}

[[maybe_unused]] static LogComponent& g_log = OrnGetLogComponent();

} // namespace ns3

#endif // ORN_LOG_H
