// SPDX-License-Identifier: GPL-2.0-only

#ifndef ORN_BENCH_STOCK_TCP_H
#define ORN_BENCH_STOCK_TCP_H

#include <cstdint>

namespace ns3::orncli
{

/**
 * The floor for TCP: simulate flows, each on a stock point-to-point link of its own, with the
 * applications and settings of `orn run`. Throws OrnError unless all finish.
 */
void RunStockTcp(uint32_t flows, uint64_t bytes, uint32_t buffer);

} // namespace ns3::orncli

#endif // ORN_BENCH_STOCK_TCP_H
