// SPDX-License-Identifier: GPL-2.0-only

#ifndef ORN_RESULTS_TEXT_H
#define ORN_RESULTS_TEXT_H

#include "orn-results-tables.h"

#include <ostream>

namespace ns3
{

/// Rows of text for people to read; the first row is the header.
using OrnTextTable = std::vector<std::vector<std::string>>;

/// The fields of summary.json by which runs are compared, with their headings.
constexpr std::array<std::pair<const char*, const char*>, 8> ORN_COMPARED_FIELDS{{
    {"flows", "flows"},
    {"flows_finished", "finished"},
    {"throughput", "throughput"},
    {"fct_p50_s", "FCT p50"},
    {"fct_p99_s", "FCT p99"},
    {"latency_slots_mean", "latency (slots)"},
    {"node_buffer_cells_max", "buffer (cells)"},
    {"cells_dropped", "cells dropped"},
}};

/// \return a value for people, in the unit of its field or column; "-" for null
std::string OrnReadable(std::string_view name, const OrnValue& value, int figures = 4);

/// \return a run's main figures in words, each with its name \param between parts their clauses
std::vector<std::pair<std::string, std::string>> OrnHeadlines(const OrnFields& summary,
                                                              const char* between);

/// \return the main columns of classes.csv; a lone class stands without the row for all flows
OrnTextTable OrnClassOverview(const OrnTable& classes);

/// Print a table in aligned columns.
void OrnPrintAligned(std::ostream& out, const OrnTextTable& table);

} // namespace ns3

#endif // ORN_RESULTS_TEXT_H
