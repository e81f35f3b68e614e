// SPDX-License-Identifier: GPL-2.0-only

#ifndef ORN_RING_H
#define ORN_RING_H

#include <algorithm>
#include <cstdint>
#include <string>
#include <vector>

namespace ns3
{

/**
 * The numbers below N as a ring: the product of a finite field for each prime power in N. For a
 * prime power that is the field itself, and for N with no square factor the integers modulo N.
 *
 * Numbers add digit by digit, with no carry. The radix of digit j is the product of the primes that
 * divide N more than j times, and modulo each of them the digit is the coefficient of x^j in that
 * prime's field. A field's polynomials are taken modulo the least primitive one.
 */
class OrnRing
{
  public:
    explicit OrnRing(uint32_t size);

    uint32_t GetSize() const
    {
        return m_size;
    }

    uint32_t Add(uint32_t a, uint32_t b) const
    {
        return Combine(a, b, [](uint32_t x, uint32_t y, uint32_t) { return x + y; });
    }

    uint32_t Subtract(uint32_t a, uint32_t b) const
    {
        return Combine(a, b, [](uint32_t x, uint32_t y, uint32_t radix) { return x + radix - y; });
    }

    uint32_t Multiply(uint32_t a, uint32_t b) const;

    /// @return true if a number is a primitive root in each of the fields
    bool IsPrimitive(uint32_t number) const;

    /// @return the fields and their polynomials, such as "GF(8) modulo x^3 + x + 1 and GF(5)"
    std::string Describe() const;

  private:
    struct Field
    {
        Field(uint32_t prime, uint32_t degree);

        /// List the powers of x, given x^degree. @return true if they are all that is not 0
        bool ListPowers();

        uint32_t prime;
        uint32_t degree;
        uint32_t size;
        uint32_t top{0}; ///< x^degree, with its coefficients as digits
        std::vector<uint32_t> powers;
        std::vector<uint32_t> logs;
    };

    /// @param sum gives a digit of the result, or that and its radix
    template <typename Sum>
    uint32_t Combine(uint32_t a, uint32_t b, Sum sum) const
    {
        if (m_radices[0] == 2)
        {
            return a ^ b;
        }
        const auto digit = [&sum](uint32_t x, uint32_t y, uint32_t radix) {
            return std::min(sum(x, y, radix), sum(x, y, radix) - radix);
        };
        uint32_t result = 0;
        uint32_t weight = 1;
        for (size_t j = 0; j + 1 < m_radices.size(); ++j)
        {
            const uint32_t radix = m_radices[j];
            result += weight * digit(a % radix, b % radix, radix);
            a /= radix;
            b /= radix;
            weight *= radix;
        }
        return result + weight * digit(a, b, m_radices.back());
    }

    uint32_t m_size;
    std::vector<uint32_t> m_radices; ///< least significant first
    std::vector<Field> m_fields;
    /// By number, its elements of the fields, as digits whose radices are the fields' sizes.
    std::vector<uint32_t> m_elements;
    std::vector<uint32_t> m_numbers; ///< the inverse of m_elements
};

} // namespace ns3

#endif // ORN_RING_H
