// SPDX-License-Identifier: GPL-2.0-only

#ifndef ORN_NUMBER_THEORY_H
#define ORN_NUMBER_THEORY_H

#include <cstdint>
#include <utility>
#include <vector>

namespace ns3
{

/// @return true if @p number is prime
bool OrnIsPrime(uint64_t number);

/// @return the least prime that is not below @p number
uint64_t OrnNextPrime(uint64_t number);

/// Throw an OrnError that names the nearest primes, unless @p number, called @p what, is prime.
void OrnRequirePrime(uint64_t number, const char* what);

/// @return the primes of a positive number, rising, each with its exponent
std::vector<std::pair<uint32_t, uint32_t>> OrnFactor(uint32_t number);

/// @return base^exponent, or the largest 64-bit number if that overflows
uint64_t OrnPower(uint64_t base, uint32_t exponent);

/// @return the least number whose power @p degree is not below @p number
uint64_t OrnCeilRoot(uint64_t number, uint32_t degree);

/// @return C(n, k), exact while it is below 2^53 or so
double OrnChoose(uint64_t n, uint64_t k);

/**
 * Step to the next increasing list of numbers below @p bound, in lexicographic order.
 * @return false after the last
 */
bool OrnNextSubset(std::vector<uint32_t>& subset, uint32_t bound);

} // namespace ns3

#endif // ORN_NUMBER_THEORY_H
