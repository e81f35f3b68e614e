// SPDX-License-Identifier: GPL-2.0-only

#ifndef ORN_RANK_MERGE_H
#define ORN_RANK_MERGE_H

#include <cstdint>
#include <vector>

namespace ns3
{

/// How the counts of several MPI ranks, or of several fabrics, become one.
enum class OrnMerge : uint8_t
{
    SUM,
    MAX
};

/// @return two counts as one
int64_t OrnMerged(OrnMerge merge, int64_t a, int64_t b);

/// @return this process's place among the ranks; 0 without MPI
uint32_t OrnRank();

/// @return how many processes share the simulation
uint32_t OrnRankCount();

/// Every rank calls this, with as many counts, and is left with those of all ranks merged.
void OrnMergeRanks(OrnMerge merge, std::vector<int64_t>& counts);

/// Every rank calls this. @return the greatest of their values
int64_t OrnMaxOfRanks(int64_t own);

/// Every rank calls this. @return their lists, one after the other
std::vector<int64_t> OrnJoinRanks(const std::vector<int64_t>& own);

} // namespace ns3

#endif // ORN_RANK_MERGE_H
