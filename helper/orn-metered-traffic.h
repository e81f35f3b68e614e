// SPDX-License-Identifier: GPL-2.0-only

#ifndef ORN_METERED_TRAFFIC_H
#define ORN_METERED_TRAFFIC_H

#include "../model/results/orn-meter.h"
#include "orn-network-helper.h"
#include "orn-watched-flows.h"

namespace ns3
{

/**
 * @param fabrics those that are watched
 * @param network what they are part of; null if that is not known
 * @param flows those that are watched
 * @return what a meter needs to know of them
 */
OrnMeteredTraffic OrnGetMeteredTraffic(const std::vector<Ptr<OrnCircuitChannel>>& fabrics,
                                       const OrnNetwork* network,
                                       const OrnWatchedFlows& flows);

} // namespace ns3

#endif // ORN_METERED_TRAFFIC_H
