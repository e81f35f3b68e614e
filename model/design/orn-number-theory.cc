// SPDX-License-Identifier: GPL-2.0-only

#include "orn-number-theory.h"

#include "ns3/orn-error.h"

#include <algorithm>
#include <cmath>
#include <limits>
#include <numeric>

namespace ns3
{

bool
OrnIsPrime(uint64_t number)
{
    for (uint64_t factor = 2; factor <= number / factor; ++factor)
    {
        if (number % factor == 0)
        {
            return false;
        }
    }
    return number >= 2;
}

uint64_t
OrnNextPrime(uint64_t number)
{
    while (!OrnIsPrime(number))
    {
        ++number;
    }
    return number;
}

void
OrnRequirePrime(uint64_t number, const char* what)
{
    if (OrnIsPrime(number))
    {
        return;
    }
    if (number < 2)
    {
        throw OrnError(what, " must be prime, not ", number, "; the least prime is 2");
    }
    uint64_t below = number;
    while (!OrnIsPrime(below))
    {
        --below;
    }
    throw OrnError(what,
                   " must be prime, not ",
                   number,
                   "; the nearest primes are ",
                   below,
                   " and ",
                   OrnNextPrime(number));
}

std::vector<std::pair<uint32_t, uint32_t>>
OrnFactor(uint32_t number)
{
    std::vector<std::pair<uint32_t, uint32_t>> factors;
    for (uint32_t prime = 2; number > 1; ++prime)
    {
        prime = prime > number / prime ? number : prime;
        if (number % prime == 0)
        {
            factors.emplace_back(prime, 0);
        }
        for (; number % prime == 0; number /= prime)
        {
            ++factors.back().second;
        }
    }
    return factors;
}

uint64_t
OrnPower(uint64_t base, uint32_t exponent)
{
    uint64_t power = 1;
    for (uint32_t i = 0; i < exponent; ++i)
    {
        if (__builtin_mul_overflow(power, base, &power))
        {
            return std::numeric_limits<uint64_t>::max();
        }
    }
    return power;
}

uint64_t
OrnCeilRoot(uint64_t number, uint32_t degree)
{
    auto root = static_cast<uint64_t>(std::pow(static_cast<long double>(number), 1.0L / degree));
    while (OrnPower(root, degree) < number)
    {
        ++root;
    }
    return root;
}

double
OrnChoose(uint64_t n, uint64_t k)
{
    if (k > n)
    {
        return 0;
    }
    long double ways = 1;
    for (uint64_t i = 0; i < std::min(k, n - k); ++i)
    {
        ways = ways * static_cast<long double>(n - i) / static_cast<long double>(i + 1);
    }
    return static_cast<double>(ways);
}

bool
OrnNextSubset(std::vector<uint32_t>& subset, uint32_t bound)
{
    for (auto member = subset.end(); member != subset.begin(); --bound)
    {
        if (*--member + 1 < bound)
        {
            std::iota(member, subset.end(), *member + 1);
            return true;
        }
    }
    return false;
}

} // namespace ns3
