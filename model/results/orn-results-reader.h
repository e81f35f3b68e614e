// SPDX-License-Identifier: GPL-2.0-only

#ifndef ORN_RESULTS_READER_H
#define ORN_RESULTS_READER_H

#include "orn-results-tables.h"

namespace ns3
{

/// \return the results that a run left in a directory; throws OrnError
OrnResults OrnReadResults(const std::string& directory);

} // namespace ns3

#endif // ORN_RESULTS_READER_H
