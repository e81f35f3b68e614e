// SPDX-License-Identifier: GPL-2.0-only

#ifndef ORN_RANK_GRID_H
#define ORN_RANK_GRID_H

#include "orn-collectives.h"

namespace ns3
{

/// One digit of the ranks of a collective's hosts. A step exchanges data along one digit.
struct OrnRankDigit
{
    uint32_t radix;
    uint32_t weight;
    uint32_t modulus; ///< radix * weight; or the group's size, if sums carry into higher digits
    bool local;       ///< it stays within a rack

    uint32_t Of(uint32_t number) const
    {
        return number / weight % radix;
    }

    /// @return the rank that lies so many times the weight ahead
    uint32_t Advance(uint32_t rank, uint32_t scale) const
    {
        return rank - rank % modulus + (rank % modulus + scale * weight) % modulus;
    }
};

/// Digits, least significant first, in which each number below a group's size can be written.
using OrnRankGrid = std::vector<OrnRankDigit>;

/// @return digits of radix 2; they carry unless the size is a power of two
OrnRankGrid OrnBinaryGrid(uint32_t ranks);

/// @return digits along which each transfer takes at most one link; throws OrnError if there are
/// none
OrnRankGrid OrnScheduleGrid(const std::vector<uint32_t>& hosts, const OrnCollectiveMethod& method);

} // namespace ns3

#endif // ORN_RANK_GRID_H
