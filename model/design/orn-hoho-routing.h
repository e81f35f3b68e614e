// SPDX-License-Identifier: GPL-2.0-only

#ifndef ORN_HOHO_ROUTING_H
#define ORN_HOHO_ROUTING_H

#include "orn-wait-table.h"

#include <deque>

namespace ns3
{

/**
 * @ingroup orn
 * Hop-on hop-off routing: the path that minimises wait + price * hops, and of those the one with
 * the fewest hops. At the default price of 0 it is that of earliest arrival.
 */
class OrnHohoRouting : public OrnTimedRouting
{
  public:
    /// @return the object's TypeId
    static TypeId GetTypeId();

    void Prepare(const OrnSlotTiming& timing) const override;
    OrnStep ChooseHop(const OrnWaypoint& cell, const OrnSlotTiming& timing) const override;
    uint64_t GetNextSize(const OrnWaypoint& cell, const OrnSlotTiming& timing) const override;

  protected:
    /// The share of a flow's time on a link that each hop adds to its price.
    double m_alpha{0};

  private:
    struct Prices;

    void DoBuild() override;
    const OrnWaitTable& GetTable(const OrnSlotTiming& timing) const;
    Prices GetPrices(const OrnSlotTiming& timing) const;

    double m_hopPrice{0};
    uint64_t m_wholePrice{0}; ///< times ORN_PRICE_UNIT
    uint64_t m_wholeAlpha{0}; ///< likewise
    mutable std::deque<OrnWaitTable> m_tables;
};

/**
 * @ingroup orn
 * Uniform-cost multi-path routing: OrnHohoRouting with a price that grows with the flow.
 */
class OrnUcmpRouting : public OrnHohoRouting
{
  public:
    /// @return the object's TypeId
    static TypeId GetTypeId();
};

} // namespace ns3

#endif // ORN_HOHO_ROUTING_H
