// SPDX-License-Identifier: GPL-2.0-only

#ifndef ORN_REPORT_H
#define ORN_REPORT_H

#include "orn-report-page.h"

#include "ns3/orn-output-directory.h"

#include <functional>

namespace ns3
{

/// @return the page of one run, or of several overlaid
OrnReportPage OrnReportOf(const std::vector<OrnResults>& runs);

/// Add a page to a set of files as report.html, after each of its figures as a file of its own.
void OrnAddPageAndFigures(OrnOutputDirectory& directory, OrnReportPage& page);

/**
 * @param path as for OrnWriteReport()
 * @param page what to write
 * @param addData adds the plots' tables, unless the page goes alone
 * @return the page's path
 */
std::string OrnWritePage(const std::string& path,
                         OrnReportPage& page,
                         const std::function<void(OrnOutputDirectory&)>& addData);

} // namespace ns3

#endif // ORN_REPORT_H
