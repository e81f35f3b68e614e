// SPDX-License-Identifier: GPL-2.0-only

#ifndef ORN_HOP_PRICE_H
#define ORN_HOP_PRICE_H

#include "ns3/orn-error.h"

#include <cmath>
#include <cstdint>
#include <utility>

namespace ns3
{

/// Prices are whole multiples of a slot over this, so that ties are exact.
constexpr uint64_t ORN_PRICE_UNIT = 1000;

/// @return a price, or a factor of one, times ORN_PRICE_UNIT; throws OrnError unless that is whole
inline uint64_t
OrnToPriceUnits(double price, const char* what = "a hop's price")
{
    const double units = std::round(price * ORN_PRICE_UNIT);
    if (price < 0 || units / ORN_PRICE_UNIT != price)
    {
        throw OrnError(what, " is at least 0 and has at most three decimals, unlike ", price);
    }
    return static_cast<uint64_t>(units);
}

/// The rule by which priced semi-paths, HOHO and UCMP choose among paths.
template <typename Whole>
struct OrnHopPrice
{
    /// @return less for the better path: its cost, and then its hops
    std::pair<Whole, uint32_t> Rank(uint32_t slots, uint32_t hops) const
    {
        return {slot * slots + hop * hops, hops};
    }

    Whole slot; ///< the cost of a slot of time
    Whole hop;  ///< the cost of a hop, in the same unit
};

} // namespace ns3

#endif // ORN_HOP_PRICE_H
