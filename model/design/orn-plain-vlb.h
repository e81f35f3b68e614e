// SPDX-License-Identifier: GPL-2.0-only

#ifndef ORN_PLAIN_VLB_H
#define ORN_PLAIN_VLB_H

#include "orn-vlb-routing.h"

#include "ns3/boolean.h"
#include "ns3/double.h"

namespace ns3
{

/// @return VLB of one class, built, whatever defaults a user has given its attributes
inline Ptr<OrnRouting>
OrnMakeVlb(Ptr<const OrnSchedule> schedule,
           double price = OrnVlbRouting::NO_PRICE,
           bool early = false)
{
    const auto routing = CreateObject<OrnVlbRouting>();
    routing->SetAttribute("HopPrice", DoubleValue(price));
    routing->SetAttribute("UrgentHopPrice", DoubleValue(OrnVlbRouting::NO_PRICE));
    routing->SetAttribute("EarlyStart", BooleanValue(early));
    routing->Build(schedule);
    return routing;
}

} // namespace ns3

#endif // ORN_PLAIN_VLB_H
