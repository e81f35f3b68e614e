// SPDX-License-Identifier: GPL-2.0-only

#include "orn-rank-merge.h"

#ifdef NS3_MPI
#include "ns3/mpi-interface.h"

#include <mpi.h>
#endif

#include <algorithm>
#include <numeric>

namespace ns3
{

int64_t
OrnMerged(OrnMerge merge, int64_t a, int64_t b)
{
    return merge == OrnMerge::SUM ? a + b : std::max(a, b);
}

uint32_t
OrnRank()
{
#ifdef NS3_MPI
    return MpiInterface::IsEnabled() ? MpiInterface::GetSystemId() : 0;
#else
    return 0;
#endif
}

uint32_t
OrnRankCount()
{
#ifdef NS3_MPI
    return MpiInterface::IsEnabled() ? MpiInterface::GetSize() : 1;
#else
    return 1;
#endif
}

void
OrnMergeRanks([[maybe_unused]] OrnMerge merge, [[maybe_unused]] std::vector<int64_t>& counts)
{
#ifdef NS3_MPI
    // MPI counts in int.
    constexpr size_t LARGEST_PART = 1 << 27;
    for (size_t done = 0; OrnRankCount() > 1 && done < counts.size(); done += LARGEST_PART)
    {
        MPI_Allreduce(MPI_IN_PLACE,
                      &counts[done],
                      static_cast<int>(std::min(LARGEST_PART, counts.size() - done)),
                      MPI_INT64_T,
                      merge == OrnMerge::SUM ? MPI_SUM : MPI_MAX,
                      MpiInterface::GetCommunicator());
    }
#endif
}

int64_t
OrnMaxOfRanks(int64_t own)
{
    std::vector<int64_t> counts{own};
    OrnMergeRanks(OrnMerge::MAX, counts);
    return counts[0];
}

std::vector<int64_t>
OrnJoinRanks(const std::vector<int64_t>& own)
{
    std::vector<int64_t> sizes(OrnRankCount());
    sizes[OrnRank()] = static_cast<int64_t>(own.size());
    OrnMergeRanks(OrnMerge::SUM, sizes);
    std::vector<int64_t> all(std::accumulate(sizes.begin(), sizes.end(), int64_t{0}));
    const int64_t before = std::accumulate(sizes.begin(), sizes.begin() + OrnRank(), int64_t{0});
    std::copy(own.begin(), own.end(), all.begin() + before);
    OrnMergeRanks(OrnMerge::SUM, all);
    return all;
}

} // namespace ns3
