// SPDX-License-Identifier: GPL-2.0-only

#ifndef ORN_SEMI_PATH_ROUTING_H
#define ORN_SEMI_PATH_ROUTING_H

#include "orn-routing.h"

namespace ns3
{

/**
 * @ingroup orn
 * A routing made of semi-paths: the schedule's own, or with the attribute HopPrice those that
 * minimise arrival + price * hops. UrgentHopPrice gives urgent traffic another price on the same
 * links.
 */
class OrnSemiPathRouting : public OrnRouting
{
  public:
    /// The value of a price that is not set.
    static constexpr double NO_PRICE = -1;

    /// @return the object's TypeId
    static TypeId GetTypeId();

    /// @return a schedule with the matchings of GetSchedule(), whose semi-paths this routing takes
    const OrnSchedule& GetSemiPaths() const
    {
        return m_priced ? *m_priced : GetSchedule();
    }

    bool IsTranslationInvariant() const override;
    Ptr<const OrnRouting> GetUrgentRouting() const override;

  protected:
    void DoBuild() override;

  private:
    double m_price{NO_PRICE};
    double m_urgentPrice{NO_PRICE};
    Ptr<OrnSchedule> m_priced;
    Ptr<OrnRouting> m_urgent;
};

} // namespace ns3

#endif // ORN_SEMI_PATH_ROUTING_H
