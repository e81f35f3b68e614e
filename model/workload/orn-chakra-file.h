// SPDX-License-Identifier: GPL-2.0-only

#ifndef ORN_CHAKRA_FILE_H
#define ORN_CHAKRA_FILE_H

#include "orn-flow-file.h"

#include <memory>

namespace ns3
{

/// Opens a file, or throws OrnError.
using OrnFileOpener = std::function<std::unique_ptr<std::istream>(const std::string&)>;

/**
 * @param name what errors call the whole trace
 * @param paths a file for each rank, in order
 * @return the job of a Chakra execution trace. A computation's id is its node's.
 */
OrnFlowFile OrnReadChakraFiles(const std::string& name,
                               const std::vector<std::string>& paths,
                               const OrnFileOpener& open,
                               const OrnFlowFileOptions& options);

} // namespace ns3

#endif // ORN_CHAKRA_FILE_H
