// SPDX-License-Identifier: GPL-2.0-only

#ifndef ORN_STATS_H
#define ORN_STATS_H

#include <cstdint>
#include <vector>

namespace ns3
{

/**
 * @ingroup orn
 * What a fabric has done. Always, injected = delivered + dropped + in the fabric. Under MPI each
 * rank counts its own nodes, and the equation holds for the sum.
 */
struct OrnCounts
{
    uint64_t cellsInjected{0};  ///< cells that sources have put into the fabric
    uint64_t cellsDelivered{0}; ///< cells that have reached their destinations
    uint64_t cellsDropped{0};   ///< cells lost to full buffers and to failures
    int64_t cellsInFabric{0};   ///< cells in queues and fibres; one rank's share may be negative
    uint64_t cellsMarked{0};    ///< delivered cells that carry an ECN mark
    uint64_t cellsDetoured{0};  ///< detours taken round failures
    uint64_t hops{0};           ///< links taken by the delivered cells
    uint64_t latencySum{0};     ///< slots from injection to delivery, over the delivered cells
    uint64_t latencyMax{0};     ///< the most for one cell
    uint64_t queueMax{0};       ///< the most cells in transit that have waited for one link
    uint64_t nodeBufferMax{0};  ///< the most cells, new ones included, that one node has held
    uint64_t busySlots{0};      ///< one past the last slot in which a cell was delivered
    uint64_t controlCells{0};   ///< cells that the flow control has sent, not counted above
    uint64_t hopsSimulated{0};  ///< turns of links that cells of any kind have taken
};

/**
 * @ingroup orn
 * A fabric's counts with the distribution of its cells' latency.
 */
struct OrnStats : OrnCounts
{
    std::vector<uint64_t> latencyBins; ///< delivered cells by GetLatencyBin()

    /// @return the bin of a latency: exact below 64 slots, then 32 bins for each doubling
    static uint32_t GetLatencyBin(uint64_t slots)
    {
        const uint32_t shift = 58 - __builtin_clzll(slots | 32);
        return shift * 32 + (slots >> shift);
    }

    /// @return the least latency of a bin
    static uint64_t GetBinStart(uint32_t bin)
    {
        return bin < 64 ? bin : uint64_t{bin % 32 + 32} << (bin / 32 - 1);
    }

    /// Count another part of the same fabric too.
    void Merge(const OrnStats& other);
};

/**
 * @ingroup orn
 * The few figures that are cheap enough to sample while a fabric runs.
 */
struct OrnSnapshot
{
    uint64_t cellsInjected{0};  ///< so far
    uint64_t cellsDelivered{0}; ///< so far
    uint64_t cellsDropped{0};   ///< so far
    uint64_t fullestNode{0};    ///< the most cells that one node holds now
};

} // namespace ns3

#endif // ORN_STATS_H
