// SPDX-License-Identifier: GPL-2.0-only

#ifndef ORN_DESIGN_OPTIONS_H
#define ORN_DESIGN_OPTIONS_H

#include "options.h"

#include "ns3/object-factory.h"
#include "ns3/orn-routing.h"

namespace ns3::orncli
{

/// The node count when nothing else gives one.
constexpr uint32_t DEFAULT_NODES = 64;

/// @return a factory of the subclass of @p base that an option names
ObjectFactory FindDesignType(const Options& options, const std::string& option, TypeId base);

/**
 * Declare nodes, schedule, order, lookahead, delta, radix, uplinks, two-way and staggered. Only
 * schedule has a default here; the others' defaults are those of the schedule's attributes.
 */
void AddScheduleOptions(Options& options);

/// Declare the schedule's options, routing, hop-price, urgent-hop-price and early-start.
void AddDesignOptions(Options& options);

/**
 * @param options a command's options
 * @param nodesIfNotGiven N, unless --nodes, --radix or a schedule file says otherwise
 * @return the schedule, built
 */
Ptr<OrnSchedule> MakeSchedule(Options& options, uint32_t nodesIfNotGiven);

/// @return the routing, built on a schedule; unless @p priced, with its own semi-paths
Ptr<OrnRouting> MakeRouting(const Options& options, Ptr<OrnSchedule> schedule, bool priced = true);

/// @return a line with a schedule's description, size and period
std::string DescribeSchedule(const OrnSchedule& schedule);

} // namespace ns3::orncli

#endif // ORN_DESIGN_OPTIONS_H
