// SPDX-License-Identifier: GPL-2.0-only

#ifndef ORN_BENCH_BARE_LOOP_H
#define ORN_BENCH_BARE_LOOP_H

#include <string>

namespace ns3::orncli
{

/**
 * The floor for the engine: a saturated permutation, sprayed over EBS, with no simulator and no
 * statistics. Throws OrnError if it cannot have the shape.
 * @param shape RADIX,ORDER,SLOTS; the radix is a power of two
 * @return the cells delivered for each node and slot
 */
double RunBareLoop(const std::string& shape);

} // namespace ns3::orncli

#endif // ORN_BENCH_BARE_LOOP_H
