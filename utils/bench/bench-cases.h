// SPDX-License-Identifier: GPL-2.0-only

#ifndef ORN_BENCH_CASES_H
#define ORN_BENCH_CASES_H

#include "../options/options.h"
#include "bench-timing.h"

namespace ns3::orncli
{

/// A group of measurements, which prints a line for each.
struct BenchCase
{
    const char* name;
    const char* needs; ///< an option without which it cannot run, or null
    void (*measure)(const Options&, const Stopwatch&);
};

/// @return all of them, in the order in which they run
const std::vector<BenchCase>& BenchCases();

/// Print a line: what is compared, two figures, and their ratio.
void PrintRatio(const std::string& what, double first, double second, const char* unit);

/// @return a field of a run's summary; 0 if it has none
double SummaryNumber(const Timing& timing, const char* field);

/// The TCP case's flows.
constexpr uint32_t BENCH_TCP_FLOWS = 256;
constexpr uint64_t BENCH_TCP_BYTES = 1'000'000;
constexpr uint32_t BENCH_TCP_BUFFER = 1 << 18;

} // namespace ns3::orncli

#endif // ORN_BENCH_CASES_H
