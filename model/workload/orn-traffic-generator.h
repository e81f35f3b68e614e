// SPDX-License-Identifier: GPL-2.0-only

#ifndef ORN_TRAFFIC_GENERATOR_H
#define ORN_TRAFFIC_GENERATOR_H

#include "orn-flow.h"
#include "orn-size-distribution.h"

#include "ns3/random-variable-stream.h"

#include <cstdint>
#include <functional>
#include <vector>

namespace ns3
{

/**
 * @ingroup orn
 * Makes synthetic workloads. No flow goes to its own source, and the flows of a pattern all start
 * at time zero. Arguments that cannot be met give an OrnError.
 */
class OrnTrafficGenerator
{
  public:
    /// Two different hosts, or racks, between which flows arrive.
    struct Pair
    {
        uint32_t src{0};  ///< the sender
        uint32_t dst{0};  ///< the receiver
        double weight{1}; ///< its traffic, relative to that of the other pairs
    };

    /// @param hosts the number of hosts, at least two
    explicit OrnTrafficGenerator(uint32_t hosts);

    /**
     * @param stream the first of the random streams to use
     * @return the number of streams used
     */
    int64_t AssignStreams(int64_t stream);

    /**
     * @param sizes the flows' sizes
     * @param bytesPerSecond the mean rate that each host offers
     * @param durationPs the time in which flows start
     * @return Poisson arrivals between uniformly drawn hosts
     */
    OrnWorkload Poisson(const OrnSizeDistribution& sizes,
                        double bytesPerSecond,
                        int64_t durationPs);

    /**
     * @param sizes the flows' sizes
     * @param bytesPerSecond the mean rate of the hosts that send or receive most
     * @param durationPs the time in which flows start
     * @param pairs who sends to whom
     * @param rackSize if above 1, the pairs are of racks, whose hosts are drawn uniformly
     * @return Poisson arrivals between those pairs
     */
    OrnWorkload Poisson(const OrnSizeDistribution& sizes,
                        double bytesPerSecond,
                        int64_t durationPs,
                        const std::vector<Pair>& pairs,
                        uint32_t rackSize = 1);

    /**
     * @param bytes the size of each flow
     * @return a flow from each host to the next in a random cycle
     */
    OrnWorkload Permutation(uint64_t bytes);

    /**
     * @param bytes the size of each flow
     * @param senders how many hosts, drawn at random, send
     * @return flows to host 0
     */
    OrnWorkload Incast(uint64_t bytes, uint32_t senders);

    /**
     * @param bytes the size of each flow
     * @param senders how many hosts, drawn at random, send to host 0
     * @return a flow from each host; those not to host 0 go to distinct hosts
     */
    OrnWorkload HotSpot(uint64_t bytes, uint32_t senders);

    /**
     * @param bytes the size of each flow
     * @param distance how far to shift
     * @return a flow from each host i to host i + distance, modulo the number of hosts
     */
    OrnWorkload Shift(uint64_t bytes, uint32_t distance) const;

    /**
     * @param bytes the size of each flow
     * @return a flow from each host to each other
     */
    OrnWorkload AllToAll(uint64_t bytes) const;

    /**
     * @param bytes the size of each flow
     * @param destinations each host's destination; a host that is its own sends nothing
     * @return the flows
     */
    OrnWorkload FromDestinations(uint64_t bytes, const std::vector<uint32_t>& destinations) const;

  private:
    /**
     * @param sizes the flows' sizes
     * @param bytesPerSecond the mean rate of all hosts together
     * @param durationPs the time in which flows start
     * @param drawHosts gives a flow's source and destination
     * @return Poisson arrivals
     */
    OrnWorkload Arrivals(const OrnSizeDistribution& sizes,
                         double bytesPerSecond,
                         int64_t durationPs,
                         const std::function<std::pair<uint32_t, uint32_t>()>& drawHosts);

    /**
     * @param senders how many hosts will be taken from the end
     * @return the hosts in random order, but for host 0, which is first
     */
    std::vector<uint32_t> Shuffle(uint32_t senders);

    /**
     * @param flows the number of flows
     * @param bytes their mean size
     * @return an empty workload with room for them, if they are within the limits
     */
    OrnWorkload Reserve(double flows, double bytes) const;

    uint32_t m_hosts;                         ///< the number of hosts
    Ptr<UniformRandomVariable> m_hostDraw;    ///< draws hosts
    Ptr<UniformRandomVariable> m_sizeDraw;    ///< draws sizes
    Ptr<ExponentialRandomVariable> m_gapDraw; ///< draws the gaps between arrivals
};

} // namespace ns3

#endif // ORN_TRAFFIC_GENERATOR_H
