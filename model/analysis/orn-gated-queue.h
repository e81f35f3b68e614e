// SPDX-License-Identifier: GPL-2.0-only

#ifndef ORN_GATED_QUEUE_H
#define ORN_GATED_QUEUE_H

#include <boost/random/mersenne_twister.hpp>
#include <cstdint>

namespace ns3
{

/**
 * The steady state of a link that takes up to a number of cells in each of its turns, with a
 * binomial number of arrivals between them. With one cell in a turn and Poisson arrivals it is the
 * slotted M/D/1 queue.
 */
class OrnGatedQueue
{
  public:
    using Random = boost::random::mt19937_64;

    /**
     * @param utilization below 1
     * @param capacity the cells of one turn
     * @param smoothness one over the binomial's number of trials; 0 for Poisson arrivals
     */
    OrnGatedQueue(double utilization, uint64_t capacity, double smoothness);

    /// @return the mean number of cells that a turn leaves behind
    double GetMeanLeft() const
    {
        return m_meanLeft;
    }

    /// @return the variance of that number
    double GetVarianceLeft() const;

    /// What a cell finds.
    struct Wait
    {
        uint64_t turns; ///< those that it misses
        uint64_t rank;  ///< the cells that leave before it in the turn that it takes
    };

    /**
     * @param priority the share of the link's cells that go before this one whenever they come
     * @param peers the share that go before it if they come before it
     * @param random the source of chance
     */
    Wait Draw(double priority, double peers, Random& random) const;

  private:
    double m_arrivals; ///< for each turn
    uint64_t m_capacity;
    double m_anyLeft{0}; ///< the chance that a turn leaves a cell behind
    double m_meanLeft{0};
};

} // namespace ns3

#endif // ORN_GATED_QUEUE_H
