// SPDX-License-Identifier: GPL-2.0-only

#ifndef ORN_RESULTS_TABLES_H
#define ORN_RESULTS_TABLES_H

#include "orn-output-directory.h"
#include "orn-results.h"
#include "orn-run-record.h"

#include <array>

namespace ns3
{

/// The version of the result files' format. It rises when a field or column changes its meaning.
constexpr uint64_t ORN_RESULTS_FORMAT_VERSION = 1;

/// The class that stands for all flows together.
constexpr const char* ORN_ALL_CLASSES = "all";

/// The most groups of nodes in circuits.csv.
constexpr uint32_t ORN_MOST_CIRCUIT_GROUPS = 128;

/// The nodes whose queues are kept over time.
constexpr size_t ORN_FULLEST_NODES = 5;

/// The most groups of hosts in job-timeline.csv.
constexpr size_t ORN_MOST_JOB_GROUPS = 64;

/// The most rows that it has for each.
constexpr size_t ORN_MOST_JOB_BINS = 256;

/// The columns of flow-times.csv that add up to a completion time, and their names in words.
constexpr std::array<std::pair<const char*, const char*>, 5> ORN_FLOW_TIME_PARTS{
    {{"source_s", "at the source"},
     {"relay_s", "in relays"},
     {"fibre_s", "on fibres"},
     {"resequencer_s", "in the resequencer"},
     {"egress_s", "on to the host"}}};

/// Where a table is kept.
struct OrnResultTable
{
    /// Which directories of results have a table.
    using Member = OrnTable OrnResults::*;

    enum Presence : uint8_t
    {
        ALL,
        SOME,
        SEVERAL_FABRICS,
        ASKED, ///< in other directories, a file of this name may be the user's
        JOB    ///< likewise, in those of runs without operations
    };

    const char* name;
    Member table;
    const char* column; ///< one by which its header is recognised
    Presence presence;
};

/// Writing, reading and `orn report` go by this list.
inline constexpr std::array ORN_RESULT_TABLES{
    OrnResultTable{"classes.csv", &OrnResults::classes, "flows_finished", OrnResultTable::ALL},
    OrnResultTable{"fct-by-size.csv", &OrnResults::bySize, "bytes_max", OrnResultTable::ALL},
    OrnResultTable{"fct-cdf.csv", &OrnResults::fctCdf, "fraction", OrnResultTable::ALL},
    OrnResultTable{"timeline.csv", &OrnResults::timeline, "throughput", OrnResultTable::ALL},
    OrnResultTable{"latency.csv", &OrnResults::latency, "first_slots", OrnResultTable::ALL},
    OrnResultTable{"windows.csv", &OrnResults::windows, "cwnd_bytes", OrnResultTable::SOME},
    OrnResultTable{"circuits.csv", &OrnResults::circuits, "slot", OrnResultTable::SOME},
    OrnResultTable{"fabrics.csv", &OrnResults::fabrics, "fabric", OrnResultTable::SEVERAL_FABRICS},
    OrnResultTable{"nodes.csv", &OrnResults::nodes, "cells_relayed", OrnResultTable::ASKED},
    OrnResultTable{"node-queues.csv",
                   &OrnResults::nodeQueues,
                   "buffer_cells",
                   OrnResultTable::ASKED},
    OrnResultTable{"link-map.csv",
                   &OrnResults::linkMap,
                   "link_utilization_max",
                   OrnResultTable::ASKED},
    OrnResultTable{"links.csv", &OrnResults::links, "utilization", OrnResultTable::ASKED},
    OrnResultTable{"flow-times.csv", &OrnResults::flowTimes, "relay_s", OrnResultTable::ASKED},
    OrnResultTable{"collectives.csv",
                   &OrnResults::collectives,
                   "bus_bandwidth_bps",
                   OrnResultTable::JOB},
    OrnResultTable{"job-hosts.csv", &OrnResults::jobHosts, "exposed_s", OrnResultTable::JOB},
    OrnResultTable{"job-timeline.csv", &OrnResults::jobTimeline, "first_host", OrnResultTable::JOB},
};

/// Fill in the tables of classes, sizes, completion times and windows.
void OrnTabulateFlows(const OrnRunRecord& record, OrnResults& results);

/// Fill in the timeline, the latencies and the circuits. Every rank calls this.
void OrnTabulateFabrics(const OrnRunRecord& record, OrnResults& results);

/// Add a fabric's rows to a table, with its number if the run has several.
void OrnAddFabricRows(const OrnRunRecord& record, uint64_t fabric, OrnTable& whole, OrnTable part);

/// Fill in the tables that were asked for. Every rank calls this.
void OrnTabulateHotSpots(const OrnRunRecord& record, OrnResults& results);

/// Fill in the tables of a job, if the run has one.
void OrnTabulateJob(const OrnRunRecord& record, OrnResults& results);

/// Write operations.csv, without holding it in memory.
void OrnWriteEachOperation(OrnAtomicFile& file, const OrnRunRecord& record);

/// @return up to so many rows with the greatest numbers above 0 in a column, the greatest first
std::vector<size_t> OrnFindGreatest(const OrnTable& table, const char* column, size_t count);

/// Fill in the summary and the table of fabrics, after the others. Every rank calls this.
void OrnSummarize(const OrnRunRecord& record, OrnResults& results);

/// Make null the figures that a network without a fabric does not have.
void OrnClearFabricFigures(OrnFields& summary);

/// @return true if the summary has a field of this name, whatever the caller's settings
bool OrnIsSummaryField(std::string_view name);

/// Every rank calls this, and is left with what all of them know of each flow.
void OrnMergeFlowResults(std::vector<OrnFlowResult>& results);

/// @return flows.csv
OrnTable OrnTabulateEachFlow(const OrnRunRecord& record);

/// Write flows.csv, without holding it in memory.
void OrnWriteEachFlow(OrnAtomicFile& file, const OrnRunRecord& record);

/// @return the files that a run may write
std::vector<std::string> OrnResultFileNames(const OrnAskedTables& asked);

/// Replace the results in a directory. If this throws, the old ones are untouched.
void OrnWriteResults(OrnOutputDirectory& directory,
                     const OrnRunRecord& record,
                     const OrnResults& results,
                     bool withReport);

/// @return completion time over ideal time; NaN for a flow that is unfinished or sends nothing
double OrnSlowdownOf(const OrnRunRecord& record, size_t flow);

/// @return the least of 1, 3, 10, 30... that is at least a size; all runs share these bins
uint64_t OrnSizeBinOf(uint64_t bytes);

/// @return picoseconds in seconds
double OrnInSeconds(int64_t picoseconds);

/// @return the same; null for a time below 0
inline OrnValue
OrnSecondsOrNull(int64_t picoseconds)
{
    return picoseconds < 0 ? OrnValue() : OrnValue(OrnInSeconds(picoseconds));
}

} // namespace ns3

#endif // ORN_RESULTS_TABLES_H
