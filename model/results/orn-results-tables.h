// SPDX-License-Identifier: GPL-2.0-only

#ifndef ORN_RESULTS_TABLES_H
#define ORN_RESULTS_TABLES_H

#include "orn-run-record.h"

#include "ns3/orn-output-directory.h"
#include "ns3/orn-results.h"

#include <array>

namespace ns3
{

/// The version of the result files' format. It rises when a field or column changes its meaning.
constexpr uint64_t ORN_RESULTS_FORMAT_VERSION = 1;

/// The class that stands for all flows together.
constexpr const char* ORN_ALL_CLASSES = "all";

/// The most groups of nodes in circuits.csv.
constexpr uint32_t ORN_MOST_CIRCUIT_GROUPS = 128;

/// Where a table is kept.
struct OrnResultTable
{
    /// Which directories of results have a table.
    enum Presence : uint8_t
    {
        ALL,
        SOME,
        SEVERAL_FABRICS
    };

    const char* name;
    OrnTable OrnResults::*table;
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
};

/// Fill in the tables of classes, sizes, completion times and windows.
void OrnTabulateFlows(const OrnRunRecord& record, OrnResults& results);

/// Fill in the timeline, the latencies and the circuits. Every rank calls this.
void OrnTabulateFabrics(const OrnRunRecord& record, OrnResults& results);

/// Fill in the summary and the table of fabrics, after the others. Every rank calls this.
void OrnSummarize(const OrnRunRecord& record, OrnResults& results);

/// Make null the figures that a network without a fabric does not have.
void OrnClearFabricFigures(OrnFields& summary);

/// \return true if the summary has a field of this name, whatever the caller's settings
bool OrnIsSummaryField(std::string_view name);

/// Every rank calls this, and is left with what all of them know of each flow.
void OrnMergeFlowResults(std::vector<OrnFlowResult>& results);

/// \return flows.csv
OrnTable OrnTabulateEachFlow(const OrnRunRecord& record);

/// Write flows.csv, without holding it in memory.
void OrnWriteEachFlow(OrnAtomicFile& file, const OrnRunRecord& record);

/// \return the files that any run may write
std::vector<std::string> OrnResultFileNames();

/// Replace the results in a directory. If this throws, the old ones are untouched.
void OrnWriteResults(OrnOutputDirectory& directory,
                     const OrnRunRecord& record,
                     const OrnResults& results,
                     bool withReport);

/// \return completion time over ideal time; NaN for a flow that is unfinished or sends nothing
double OrnSlowdownOf(const OrnRunRecord& record, size_t flow);

/// \return the least of 1, 3, 10, 30... that is at least a size; all runs share these bins
uint64_t OrnSizeBinOf(uint64_t bytes);

/// \return picoseconds in seconds
double OrnInSeconds(int64_t picoseconds);

} // namespace ns3

#endif // ORN_RESULTS_TABLES_H
