// SPDX-License-Identifier: GPL-2.0-only

#ifndef ORN_RESULTS_TEXT_H
#define ORN_RESULTS_TEXT_H

#include "orn-results-tables.h"

#include <ostream>

namespace ns3
{

/// Rows of text for people to read; the first row is the header.
using OrnTextTable = std::vector<std::vector<std::string>>;

/// What OrnIsGrowing() means.
constexpr const char* ORN_GROWING_BACKLOG =
    "the backlog was still growing: the network is overloaded, or the run too short to settle";

/// @return true if a run's summary says that its backlog was still growing
bool OrnIsGrowing(const OrnFields& summary);

/**
 * @param withThroughput true if some run has no loads, as those of release 1.0.0 have none
 * @return the fields of summary.json by which runs are compared, with their headings
 */
std::vector<std::pair<const char*, const char*>> OrnComparedFields(bool withThroughput,
                                                                   bool withJob);

/// @return a value for people, in the unit of its field or column; "-" for null
std::string OrnReadable(std::string_view name, const OrnValue& value, int figures = 4);

/// @return a run's main figures in words, each with its name @param between parts their clauses
std::vector<std::pair<std::string, std::string>> OrnHeadlines(const OrnFields& summary,
                                                              const char* between);

/// @return the main columns of classes.csv; a lone class stands without the row for all flows
OrnTextTable OrnClassOverview(const OrnTable& classes);

/// Print a table in aligned columns.
void OrnPrintAligned(std::ostream& out, const OrnTextTable& table);

} // namespace ns3

#endif // ORN_RESULTS_TEXT_H
