// SPDX-License-Identifier: GPL-2.0-only

#ifndef ORN_FABRIC_FILES_H
#define ORN_FABRIC_FILES_H

#include "ns3/net-device-container.h"

#include <string>

namespace ns3
{

/**
 * @ingroup orn
 * Plan the failures that a table lists, with the columns node, peer (for a link), down_s and up_s
 * (empty for never). Throws OrnError with the file and line.
 * @param path the file
 * @param devices a fabric's devices
 */
void OrnLoadFailures(const std::string& path, const NetDeviceContainer& devices);

/**
 * @ingroup orn
 * Set the Delay of the devices that a table lists, with the columns node and delay_s. Throws
 * OrnError with the file and line.
 * @param path the file
 * @param devices a fabric's devices
 */
void OrnLoadNodeDelays(const std::string& path, const NetDeviceContainer& devices);

} // namespace ns3

#endif // ORN_FABRIC_FILES_H
