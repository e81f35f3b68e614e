// SPDX-License-Identifier: GPL-2.0-only

#include "orn-gated-queue.h"

#include <algorithm>
#include <boost/math/special_functions/beta.hpp>
#include <boost/random/poisson_distribution.hpp>
#include <boost/random/uniform_01.hpp>
#include <cmath>

namespace ns3
{

namespace
{

/// @return the chance that a binomial count is at least @p least, which is above its mean
double
BinomialTail(double trials, double chance, double least)
{
    if (least >= trials + 1)
    {
        return 0;
    }
    // The series grows long, and from here on the count is as good as normal.
    constexpr double NORMAL = 1e3;
    const double mean = trials * chance;
    const double variance = mean * (1 - chance);
    return variance < NORMAL ? boost::math::ibeta(least, trials - least + 1, chance)
                             : std::erfc((least - 0.5 - mean) / std::sqrt(2 * variance)) / 2;
}

uint64_t
DrawPoisson(double mean, OrnGatedQueue::Random& random)
{
    return mean > 0 ? boost::random::poisson_distribution<int64_t>(mean)(random) : 0;
}

} // namespace

// What a turn leaves behind is the maximum of a random walk S, of arrivals less capacity. By
// Spitzer's identity its mean is the sum of E[max(S(n), 0)] / n, and the chance that it is zero is
// exp(-sum of P(S(n) > 0) / n).
OrnGatedQueue::OrnGatedQueue(double utilization, uint64_t capacity, double smoothness)
    : m_arrivals(utilization * static_cast<double>(capacity)),
      m_capacity(capacity)
{
    constexpr double NEARLY_POISSON = 1e-4;
    const double share =
        std::clamp(smoothness * static_cast<double>(capacity), NEARLY_POISSON, 1.0);
    const double chance = utilization * share;
    double exponent = 0;
    // Later terms change slowly, so one stands for a run of them.
    for (double first = 1, run = 1; m_arrivals > 0; first += run, run = std::ceil(first / 32))
    {
        const double n = first + std::floor(run / 2);
        const double mean = n * m_arrivals;
        const double served = n * static_cast<double>(capacity);
        const double above = BinomialTail(served / share, chance, served + 1);
        const double biased = BinomialTail(served / share - 1, chance, served);
        exponent += run * above / n;
        m_meanLeft += run * std::max(mean * biased - served * above, 0.0) / n;
        if (above < 1e-7)
        {
            break;
        }
    }
    m_anyLeft = -std::expm1(-exponent);
    m_meanLeft = std::max(m_meanLeft, m_anyLeft);
}

// Here and below, a number that is not zero is taken to be geometric, as its tail is.
double
OrnGatedQueue::GetVarianceLeft() const
{
    return m_anyLeft > 0 ? m_meanLeft * (2 * m_meanLeft / m_anyLeft - 1 - m_meanLeft) : 0;
}

OrnGatedQueue::Wait
OrnGatedQueue::Draw(double priority, double peers, Random& random) const
{
    boost::random::uniform_01<double> uniform;
    uint64_t ahead = 0;
    if (uniform(random) < m_anyLeft)
    {
        ahead = 1 + static_cast<uint64_t>(std::log1p(-uniform(random)) /
                                          std::log1p(-m_anyLeft / m_meanLeft));
    }
    const double first = m_arrivals * priority;
    ahead += DrawPoisson(first + m_arrivals * peers * uniform(random), random);
    uint64_t turns = 0;
    while (ahead >= m_capacity)
    {
        const uint64_t missed = ahead / m_capacity;
        turns += missed;
        ahead = ahead % m_capacity + DrawPoisson(first * static_cast<double>(missed), random);
    }
    return {turns, ahead};
}

} // namespace ns3
