// SPDX-License-Identifier: GPL-2.0-only

#ifndef ORN_BENCH_OPERA_H
#define ORN_BENCH_OPERA_H

#include "bench-cases.h"

namespace ns3::orncli
{

/// Run opera-sim and this program on one topology file and one flow list.
void MeasureOpera(const Options& options, const Stopwatch& watch);

} // namespace ns3::orncli

#endif // ORN_BENCH_OPERA_H
