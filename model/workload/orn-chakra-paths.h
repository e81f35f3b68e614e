// SPDX-License-Identifier: GPL-2.0-only

#ifndef ORN_CHAKRA_PATHS_H
#define ORN_CHAKRA_PATHS_H

#include <string>
#include <vector>

namespace ns3
{

/**
 * Find the files of a Chakra trace: PREFIX.RANK.et or .eg, either perhaps with .gz. A gap in the
 * ranks, two files for one rank and a directory of several traces are refused.
 * @param path their common prefix, one of them, or a directory that holds them
 * @return their paths in the order of their ranks; none if there are no such files
 */
std::vector<std::string> OrnFindChakraFiles(const std::string& path);

} // namespace ns3

#endif // ORN_CHAKRA_PATHS_H
