// SPDX-License-Identifier: GPL-2.0-only

#ifndef ORN_RESULTS_TABLES_H
#define ORN_RESULTS_TABLES_H

#include "orn-table.h"

#include <array>

namespace ns3
{

/// The class that stands for all flows together.
constexpr const char* ORN_ALL_CLASSES = "all";

/// The most groups of nodes in circuits.csv.
constexpr uint32_t ORN_MOST_CIRCUIT_GROUPS = 128;

/// What a report is made of: a run's summary and its tables, but not its flows.
struct OrnResults
{
    std::string label{}; ///< its name among other runs
    OrnFields summary{};
    OrnTable classes{};
    OrnTable bySize{};
    OrnTable fctCdf{};
    OrnTable timeline{};
    OrnTable latency{};
    OrnTable windows{};
    OrnTable circuits{};
};

/// Where a table is kept.
struct OrnResultTable
{
    const char* name;
    OrnTable OrnResults::*table;
    const char* column; ///< one by which its header is recognised
};

constexpr std::array<OrnResultTable, 7> ORN_RESULT_TABLES{{
    {"classes.csv", &OrnResults::classes, "flows_finished"},
    {"fct-by-size.csv", &OrnResults::bySize, "bytes_max"},
    {"fct-cdf.csv", &OrnResults::fctCdf, "fraction"},
    {"timeline.csv", &OrnResults::timeline, "throughput"},
    {"latency.csv", &OrnResults::latency, "first_slots"},
    {"windows.csv", &OrnResults::windows, "cwnd_bytes"},
    {"circuits.csv", &OrnResults::circuits, "slot"},
}};

/// \return a run's tables, without label and summary
OrnResults OrnTabulate(const OrnRunRecord& record);

/// \return classes.csv alone
OrnTable OrnTabulateClasses(const OrnRunRecord& record);

/// \return completion time over ideal time; NaN for a flow that is unfinished or sends nothing
double OrnSlowdownOf(const OrnRunRecord& record, size_t flow);

/// \return a quantile of sorted values, interpolated between ranks; null if there are none
OrnValue OrnQuantileOf(const std::vector<double>& sorted, double fraction);

/// \return picoseconds in seconds
double OrnInSeconds(int64_t picoseconds);

} // namespace ns3

#endif // ORN_RESULTS_TABLES_H
