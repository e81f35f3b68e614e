// SPDX-License-Identifier: GPL-2.0-only

#ifndef ORN_LATENCY_ADVICE_H
#define ORN_LATENCY_ADVICE_H

#include "orn-fields.h"

namespace ns3
{

/// @return why a run's cells took far longer than the bound, and what helps; nothing if they did
/// not
std::vector<std::string> OrnExplainLatency(const OrnFields& summary);

} // namespace ns3

#endif // ORN_LATENCY_ADVICE_H
