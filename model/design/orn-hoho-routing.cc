// SPDX-License-Identifier: GPL-2.0-only

#include "orn-hoho-routing.h"

#include "orn-hop-price.h"

#include "ns3/double.h"
#include "ns3/orn-error.h"
#include "ns3/orn-type-names.h"
#include "ns3/orn-units.h"

#include <algorithm>
#include <optional>

namespace ns3
{

NS_OBJECT_ENSURE_REGISTERED(OrnHohoRouting);
NS_OBJECT_ENSURE_REGISTERED(OrnUcmpRouting);
static const OrnAlias HOHO_ROUTING_ALIAS("hoho", OrnHohoRouting::GetTypeId());
static const OrnAlias UCMP_ROUTING_ALIAS("ucmp", OrnUcmpRouting::GetTypeId());

/// Whole numbers in one unit, so that ties are exact.
struct OrnHohoRouting::Prices
{
    /// Larger flows are priced alike, which keeps the sums within their 128 bits.
    static constexpr uint64_t MOST_BYTES = 1ULL << 50;

    /// @return the hops of the cheapest path
    uint32_t Choose(const OrnWaitTable::Row& row, const OrnWaypoint& cell) const
    {
        OrnHopPrice<__int128_t> price = base;
        price.hop += byte * std::min(cell.flowBytes, MOST_BYTES);
        std::optional<std::pair<__int128_t, uint32_t>> best;
        for (uint32_t hops = 1; hops <= row.GetMostHops(); ++hops)
        {
            const uint32_t wait = row.Get(hops, cell.hopsLeft);
            if (wait != OrnWaitTable::NEVER && (!best || price.Rank(wait, hops) < *best))
            {
                best = price.Rank(wait, hops);
            }
        }
        return best ? best->second : 0;
    }

    OrnHopPrice<__int128_t> base; ///< for a flow of no bytes
    __int128_t byte;              ///< what each byte of the flow adds to a hop
};

TypeId
OrnHohoRouting::GetTypeId()
{
    static TypeId tid = TypeId("ns3::OrnHohoRouting")
                            .SetParent<OrnTimedRouting>()
                            .SetGroupName("Orn")
                            .AddConstructor<OrnHohoRouting>()
                            .AddAttribute("HopPrice",
                                          "The slots of waiting, to three decimals, that a hop is "
                                          "worth whatever the size of the flow.",
                                          DoubleValue(0),
                                          MakeDoubleAccessor(&OrnHohoRouting::m_hopPrice),
                                          MakeDoubleChecker<double>(0, 1e9));
    return tid;
}

TypeId
OrnUcmpRouting::GetTypeId()
{
    static TypeId tid =
        TypeId("ns3::OrnUcmpRouting")
            .SetParent<OrnHohoRouting>()
            .SetGroupName("Orn")
            .AddConstructor<OrnUcmpRouting>()
            .AddAttribute("Alpha",
                          "A hop costs this, to three decimals, times the flow's time on a link.",
                          DoubleValue(0.5),
                          MakeDoubleAccessor(&OrnUcmpRouting::m_alpha),
                          MakeDoubleChecker<double>(0, 1000));
    return tid;
}

void
OrnHohoRouting::DoBuild()
{
    // No wait is longer, so a higher price chooses the same paths.
    m_wholePrice = std::min(OrnToPriceUnits(m_hopPrice), OrnWaitTable::NEVER * ORN_PRICE_UNIT);
    m_wholeAlpha = OrnToPriceUnits(m_alpha, "Alpha");
    m_tables.clear();
}

void
OrnHohoRouting::Prepare(const OrnSlotTiming& timing) const
{
    if (std::none_of(m_tables.begin(), m_tables.end(), [&timing](const OrnWaitTable& table) {
            return table.Serves(timing);
        }))
    {
        m_tables.emplace_back(GetSchedule(), timing);
    }
}

const OrnWaitTable&
OrnHohoRouting::GetTable(const OrnSlotTiming& timing) const
{
    for (const OrnWaitTable& table : m_tables)
    {
        if (table.Serves(timing))
        {
            return table;
        }
    }
    throw OrnError(GetInstanceTypeId().GetName(), " needs Prepare() for this timing");
}

OrnHohoRouting::Prices
OrnHohoRouting::GetPrices(const OrnSlotTiming& timing) const
{
    const __int128_t slot = __int128_t{timing.slotPs} * timing.bitsPerSecond;
    return {{slot * ORN_PRICE_UNIT, slot * m_wholePrice},
            __int128_t{8} * ORN_PS_PER_SECOND * m_wholeAlpha};
}

OrnStep
OrnHohoRouting::ChooseHop(const OrnWaypoint& cell, const OrnSlotTiming& timing) const
{
    const OrnWaitTable& table = GetTable(timing);
    return table.GetFirstHop(
        cell,
        GetPrices(timing).Choose(table.GetRow(cell.at, cell.dst, cell.slot), cell));
}

uint64_t
OrnHohoRouting::GetNextSize(const OrnWaypoint& cell, const OrnSlotTiming& timing) const
{
    const OrnWaitTable::Row row = GetTable(timing).GetRow(cell.at, cell.dst, cell.slot);
    const Prices prices = GetPrices(timing);
    const uint32_t chosen = prices.Choose(row, cell);
    __int128_t next = Prices::MOST_BYTES + 1;
    for (uint32_t hops = 1; hops < chosen && prices.byte != 0; ++hops)
    {
        if (const uint32_t wait = row.Get(hops, cell.hopsLeft); wait != OrnWaitTable::NEVER)
        {
            const __int128_t lost = prices.base.Rank(wait, hops).first -
                                    prices.base.Rank(row.Get(chosen, cell.hopsLeft), chosen).first;
            next = std::min(next, (lost - 1) / (prices.byte * (chosen - hops)) + 1);
        }
    }
    return next > Prices::MOST_BYTES ? 0 : static_cast<uint64_t>(next);
}

} // namespace ns3
