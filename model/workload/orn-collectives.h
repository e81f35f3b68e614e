// SPDX-License-Identifier: GPL-2.0-only

#ifndef ORN_COLLECTIVES_H
#define ORN_COLLECTIVES_H

#include "orn-flow.h"

#include "ns3/orn-schedule.h"

namespace ns3
{

/**
 * @ingroup orn
 * How a collective becomes transfers. Every algorithm works in steps, and a host begins its next
 * once all that it sent and received in the last has arrived.
 */
struct OrnCollectiveMethod
{
    std::string algorithm{"ring"}; ///< one of OrnAlgorithms()
    /// For the algorithm "schedule": EBS or a round robin, built. Use it with direct routing.
    Ptr<const OrnSchedule> schedule{};
    uint32_t hostsPerNode{1}; ///< for that algorithm, the size of a rack
};

/**
 * @ingroup orn
 * Where a collective meets the rest of a job: two joins for each host, in the order of the group.
 */
struct OrnCollectiveEnds
{
    std::vector<uint32_t> entries; ///< make these wait; a host sends nothing before its entry
    std::vector<uint32_t> exits;   ///< wait for these; a host has then sent and received all
};

/// @return the names of the kinds of collective, such as all-reduce, in the order of their values
const std::vector<std::string>& OrnCollectiveKinds();

/// @return the algorithms for a @p kind, of ring, halving-doubling, tree, direct and schedule
std::vector<std::string> OrnAlgorithms(OrnCollective::Kind kind);

/**
 * @ingroup orn
 * Add a collective to a job. Each new flow has its operation's index as its id.
 * @param workload the job
 * @param collective on any number of different hosts
 * @param method its algorithm
 * @return its entries and exits
 * @throws OrnError if the algorithm does not suit the kind or the group, or past a limit
 */
OrnCollectiveEnds OrnAddCollective(OrnWorkload& workload,
                                   const OrnCollective& collective,
                                   const OrnCollectiveMethod& method = {});

/**
 * @ingroup orn
 * Make a job in which collectives run side by side, each several times in a row.
 * @param groups the collectives
 * @param method their algorithm
 * @param repeats how many times each runs
 * @param computePs for how long each host computes between two of them
 * @return the job
 * @throws OrnError as OrnAddCollective() does
 */
OrnWorkload OrnRepeatCollectives(const std::vector<OrnCollective>& groups,
                                 const OrnCollectiveMethod& method = {},
                                 uint32_t repeats = 1,
                                 int64_t computePs = 0);

/// @return the transfers of a @p collective by a @p method; throws as OrnAddCollective() does
uint64_t OrnCountTransfers(const OrnCollective& collective, const OrnCollectiveMethod& method);

} // namespace ns3

#endif // ORN_COLLECTIVES_H
