// SPDX-License-Identifier: GPL-2.0-only

#ifndef ORN_IDEAL_TIME_H
#define ORN_IDEAL_TIME_H

#include "orn-network-helper.h"

#include "ns3/orn-flow.h"

namespace ns3
{

// The least time that each flow can take, in picoseconds. It is 0 for one that sends nothing.

/// @return each flow's bytes at line rate, over the shortest way; in a hybrid, over both networks
std::vector<int64_t> OrnIdealTimes(const OrnNetwork& network, const OrnWorkload& workload);

/**
 * For any topology: the time to send a flow on the widest path, and the delay of the shortest.
 * @return -1 for a flow that has no path over links of known rate and delay
 */
std::vector<int64_t> OrnIdealTimes(const NodeContainer& hosts, const OrnWorkload& workload);

} // namespace ns3

#endif // ORN_IDEAL_TIME_H
