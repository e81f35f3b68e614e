// SPDX-License-Identifier: GPL-2.0-only

#ifndef ORN_RESULTS_H
#define ORN_RESULTS_H

#include "orn-run-record.h"

#include "ns3/orn-output-directory.h"

#include <ostream>

namespace ns3
{

/// The version of the result files' format. It rises when a field or column changes its meaning.
constexpr uint64_t ORN_RESULTS_FORMAT_VERSION = 1;

/// The directory of a run's results.
class OrnResultsDirectory
{
  public:
    /**
     * Create the directory, or throw OrnError if results could not be written to it. A directory
     * that is still empty when this object ends is removed again.
     */
    explicit OrnResultsDirectory(const std::string& path);

    /// Replace the results in the directory. If this throws, the old ones are untouched.
    void Write(const OrnRunRecord& record, bool withReport);

  private:
    OrnOutputDirectory m_directory;
};

/// \return an option's name among the fields of summary.json
std::string OrnSettingName(const std::string& option);

/// \return the fields of summary.json
OrnFields OrnSummarize(const OrnRunRecord& record);

/// Print a run's main figures, and those of each class if there are several.
void OrnPrintSummary(std::ostream& out, const OrnRunRecord& record);

} // namespace ns3

#endif // ORN_RESULTS_H
