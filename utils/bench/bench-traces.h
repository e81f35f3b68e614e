// SPDX-License-Identifier: GPL-2.0-only

#ifndef ORN_BENCH_TRACES_H
#define ORN_BENCH_TRACES_H

#include <cstdint>
#include <string>

namespace ns3::orncli
{

/**
 * Write a trace in which 100 ranks pass messages around a ring, each after the last has come.
 * @param format htsim, goal or chakra
 * @param path the file, or the prefix of Chakra's
 * @param operations how many connections, lines of operations or nodes it has
 */
void WriteBenchTrace(const std::string& format, const std::string& path, uint32_t operations);

} // namespace ns3::orncli

#endif // ORN_BENCH_TRACES_H
