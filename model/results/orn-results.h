// SPDX-License-Identifier: GPL-2.0-only

#ifndef ORN_RESULTS_H
#define ORN_RESULTS_H

#include "orn-table.h"

#include <ostream>

namespace ns3
{

/**
 * @ingroup orn
 * A run's summary and its tables, but not its flows. A table that the run lacks has no columns.
 */
struct OrnResults
{
    std::string label{};     ///< its name among other runs
    OrnFields summary{};     ///< summary.json
    OrnTable classes{};      ///< classes.csv
    OrnTable bySize{};       ///< fct-by-size.csv
    OrnTable fctCdf{};       ///< fct-cdf.csv
    OrnTable timeline{};     ///< timeline.csv
    OrnTable latency{};      ///< latency.csv
    OrnTable windows{};      ///< windows.csv
    OrnTable circuits{};     ///< circuits.csv
    OrnTable fabrics{};      ///< fabrics.csv
    OrnTable nodes{};        ///< nodes.csv
    OrnTable nodeQueues{};   ///< node-queues.csv
    OrnTable linkMap{};      ///< link-map.csv
    OrnTable links{};        ///< links.csv
    OrnTable flowTimes{};    ///< flow-times.csv
    std::string directory{}; ///< where its files are; empty if they were not written
    OrnTable collectives{};  ///< collectives.csv
    OrnTable jobHosts{};     ///< job-hosts.csv
    OrnTable jobTimeline{};  ///< job-timeline.csv

    /// @return a number of the summary, or NaN for null; throws OrnError if it has no such field
    double Number(std::string_view field) const;
};

/// @return the results that a run left in a directory, labelled with its name; throws OrnError
OrnResults OrnReadResults(const std::string& directory);

/// Print a run's main figures, and those of each class if there are several.
void OrnPrintSummary(std::ostream& out, const OrnResults& results);

/**
 * Compare runs on one page. Throws OrnError rather than overwrite a file that orn did not write.
 * @param runs one or more
 * @param path a directory for the page, its plots and their data; or FILE.html for the page alone
 * @return the page's path
 */
std::string OrnWriteReport(const std::vector<OrnResults>& runs, const std::string& path);

/// @return the unit of a run's field or column, such as "s" or "cells"; empty if it has none
std::string OrnUnitOf(std::string_view name);

/// @return an option's name among the fields of summary.json
std::string OrnSettingName(const std::string& option);

} // namespace ns3

#endif // ORN_RESULTS_H
