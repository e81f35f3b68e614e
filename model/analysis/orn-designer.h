// SPDX-License-Identifier: GPL-2.0-only

#ifndef ORN_DESIGNER_H
#define ORN_DESIGNER_H

#include "orn-estimate.h"

#include <cstdint>
#include <set>
#include <vector>

namespace ns3
{

/// The most nodes for which designs are listed; far more than can be built.
constexpr uint64_t ORN_MAX_DESIGN_NODES = 4'000'000'000;

/// The most nodes for which prices, early starts and mean latencies are tried.
constexpr uint64_t ORN_MAX_PRICED_NODES = 65'536;

/**
 * @ingroup orn
 * A schedule and what VLB guarantees on it.
 */
struct OrnDesign
{
    /// The schedule's class.
    enum class Family
    {
        EBS,            ///< OrnEbsSchedule
        VBS,            ///< OrnVbsSchedule
        PRIMITIVE_ROOT, ///< OrnPrimitiveRootSchedule
        SHIFTS          ///< OrnShiftSchedule
    };

    Family family{Family::EBS}; ///< the schedule's class
    uint64_t nodes{0};          ///< more than were asked for if the others serve as relays
    uint32_t uplinks{1};        ///< d
    uint32_t order{0};          ///< h; 0 unless EBS or VBS
    uint32_t lookahead{0};      ///< Q; 0 unless VBS
    OrnFraction throughput{};   ///< guaranteed
    uint64_t maxLatency{0};     ///< in slots
    bool exact{true};           ///< if false, the certificate is at least as good as these figures
    bool buildable{true};       ///< false if the schedule is beyond the module's limits

    std::optional<double> hopPrice{};         ///< VLB's HopPrice; nothing for EBS and VBS
    bool earlyStart{false};                   ///< VLB's EarlyStart
    std::optional<OrnFraction> meanLatency{}; ///< in slots, if the design was certified
};

/**
 * @ingroup orn
 * Which designs to compare, and how.
 */
struct OrnDesignQuery
{
    uint64_t nodes{0};                       ///< N
    uint32_t uplinks{1};                     ///< d
    std::set<OrnDesign::Family> families{};  ///< empty for all
    bool mean{false};                        ///< judge latency by its mean, not its maximum
    std::optional<double> hopPrice{};        ///< the one price for the primitive root and shifts
    std::optional<bool> earlyStart{};        ///< by default, tried too if the mean is judged
    std::optional<OrnFraction> throughput{}; ///< a goal, at which no whole price is left out
    std::optional<double> latency{};         ///< likewise, in slots
};

/// @return EBS by closed forms, for N > 2^(h-1) and d below every radix
OrnDesign OrnPredictEbs(uint64_t nodes, uint32_t order, uint32_t uplinks = 1);

/// @return VBS by closed forms, for a prime n, h <= Q < n - h, and d < n; exact at order 1
OrnDesign OrnPredictVbs(uint32_t radix, uint32_t order, uint32_t lookahead, uint32_t uplinks = 1);

/**
 * @ingroup orn
 * Designs are certified where that is quick and predicted otherwise. Throws OrnError for a node
 * count out of range or too many uplinks.
 * @return the designs that no other beats in both throughput and latency, by rising latency
 */
std::vector<OrnDesign> OrnFindFrontier(const OrnDesignQuery& query);

/// @return the frontier of EBS, VBS and, for a prime with Nd <= 1,000, the unpriced primitive root
std::vector<OrnDesign> OrnFindFrontier(uint64_t nodes, uint32_t uplinks = 1);

/**
 * @ingroup orn
 * A design and what it is expected to do with queues and fibres.
 */
struct OrnEstimatedDesign
{
    OrnDesign design;                      ///< the design
    std::optional<OrnEstimate> estimate{}; ///< nothing if it does not guarantee more than the load
};

/**
 * @ingroup orn
 * As OrnFindFrontier(), by the estimated 99th percentile of latency in place of the maximum or by
 * the estimated mean, and among the designs that can be built. Of many lookaheads or prices, some
 * are tried. @return designs that guarantee more than the load; if there are none, the one that
 * comes nearest
 */
std::vector<OrnEstimatedDesign> OrnFindEstimatedFrontier(const OrnDesignQuery& query,
                                                         const OrnConditions& conditions);

} // namespace ns3

#endif // ORN_DESIGNER_H
