// SPDX-License-Identifier: GPL-2.0-only

#ifndef ORN_RUN_SETTINGS_H
#define ORN_RUN_SETTINGS_H

#include "run-network.h"

namespace ns3::orncli
{

/**
 * Warn of the options and attributes that cannot change a run, and of those that lack a partner.
 * @param workload as installed, with each flow's transport and variant filled in
 */
void WarnOfRunSettings(const Options& options,
                       const RunNetwork& network,
                       const OrnWorkload& workload);

} // namespace ns3::orncli

#endif // ORN_RUN_SETTINGS_H
