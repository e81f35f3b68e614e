// SPDX-License-Identifier: GPL-2.0-only

#include "orn-number-theory.h"
#include "orn-vbs-form.h"

#include <boost/integer/mod_inverse.hpp>
#include <numeric>
#include <utility>

namespace ns3
{

namespace
{

/// Phase p adds multiples of v(p) = (1, p, ..., p^h) to a node's digits, modulo a prime.
class VandermondeForm : public OrnVbsForm
{
  public:
    VandermondeForm(uint32_t prime, uint32_t order, uint32_t lookahead)
        : m_prime(prime),
          m_order(order),
          m_reciprocal((uint64_t{1} << 42) / prime + 1)
    {
        for (uint32_t phase = 0; phase < prime; ++phase)
        {
            AppendInverse(phase);
            for (uint32_t scale = 0; scale < prime; ++scale)
            {
                Scales vector{scale};
                for (uint32_t digit = 1; digit <= order; ++digit)
                {
                    vector[digit] = vector[digit - 1] * phase % prime;
                }
                m_shifts.push_back(Join(vector));
            }
        }
        m_efficient.resize(OrnPower(prime, order + 1) * order);
        std::vector<uint32_t> chosen(order);
        std::iota(chosen.begin(), chosen.end(), order + 1);
        do
        {
            Claim(chosen);
        } while (OrnNextSubset(chosen, order + 1 + lookahead));
    }

    std::vector<uint32_t> GetPhaseLengths() const override
    {
        std::vector<uint32_t> lengths(m_prime, m_prime - 1);
        return lengths;
    }

    uint32_t GetShift(uint32_t phase, uint32_t scale) const override
    {
        return m_shifts[size_t{phase} * m_prime + scale];
    }

    uint32_t Add(uint32_t a, uint32_t b) const override
    {
        uint32_t sum = a + b;
        for (uint32_t digit = 0, weight = m_prime; digit <= m_order; ++digit, weight *= m_prime)
        {
            sum -= weight & -static_cast<uint32_t>(TakeDigit(a) + TakeDigit(b) >= m_prime);
        }
        return sum;
    }

    uint32_t Subtract(uint32_t a, uint32_t b) const override
    {
        uint32_t difference = a - b;
        for (uint32_t digit = 0, weight = m_prime; digit <= m_order; ++digit, weight *= m_prime)
        {
            difference += weight & -static_cast<uint32_t>(TakeDigit(a) < TakeDigit(b));
        }
        return difference;
    }

    // One linear map takes every v(p) to v(p+1), so a difference's scales decide its hop-efficient
    // semi-path whatever the first phase, and one table serves all phases.
    const Hop* Decompose(uint32_t difference, uint32_t first, Scales& scales) const override
    {
        Scales digits;
        for (uint32_t digit = 0; digit <= m_order; ++digit)
        {
            digits[digit] = TakeDigit(difference);
        }
        const uint32_t size = m_order + 1;
        const uint32_t* row = &m_inverses[size_t{first} * size * size];
        for (uint32_t phase = 0; phase < size; ++phase, row += size)
        {
            scales[phase] = std::inner_product(row, row + size, digits.begin(), 0U) % m_prime;
        }
        return &m_efficient[size_t{Join(scales)} * m_order];
    }

  private:
    /// @return the lowest digit, which is removed. The product is exact for numbers of 21 bits.
    uint32_t TakeDigit(uint32_t& number) const
    {
        const uint32_t rest = number * m_reciprocal >> 42;
        return std::exchange(number, rest) - rest * m_prime;
    }

    uint32_t Join(const Scales& digits) const
    {
        uint32_t number = 0;
        for (uint32_t digit = m_order + 1; digit-- > 0;)
        {
            number = number * m_prime + digits[digit];
        }
        return number;
    }

    // The rows of a Vandermonde matrix's inverse are the Lagrange polynomials of its points.
    void AppendInverse(uint32_t first)
    {
        for (uint32_t own = 0; own <= m_order; ++own)
        {
            Scales polynomial{1};
            uint32_t value = 1;
            for (uint32_t other = 0; other <= m_order; ++other)
            {
                if (other == own)
                {
                    continue;
                }
                const uint32_t negated = m_prime - (first + other) % m_prime;
                for (uint32_t power = m_order + 1; power-- > 0;)
                {
                    const uint32_t lower = power == 0 ? 0 : polynomial[power - 1];
                    polynomial[power] = (polynomial[power] * negated + lower) % m_prime;
                }
                value = value * (own + m_prime - other) % m_prime;
            }
            const auto inverse = boost::integer::mod_inverse<int64_t>(value, m_prime);
            for (uint32_t power = 0; power <= m_order; ++power)
            {
                m_inverses.push_back(polynomial[power] * inverse % m_prime);
            }
        }
    }

    // Give the chosen phases every difference that they span with no zero scale and that no
    // earlier choice took. Multiples go together, so the first scale can be held at 1.
    void Claim(const std::vector<uint32_t>& chosen)
    {
        std::vector<uint32_t> hops(m_order, 1);
        const auto find = [&](uint32_t factor) {
            uint32_t difference = 0;
            for (uint32_t hop = 0; hop < m_order; ++hop)
            {
                const uint32_t scale = hops[hop] * factor % m_prime;
                difference = Add(difference, GetShift(chosen[hop] % m_prime, scale));
            }
            Scales scales;
            Decompose(difference, 0, scales);
            return &m_efficient[size_t{Join(scales)} * m_order];
        };
        for (uint32_t carry = 0; carry < m_order;)
        {
            const bool free = find(1)->scale == 0;
            for (uint32_t factor = 1; free && factor < m_prime; ++factor)
            {
                Hop* entry = find(factor);
                for (uint32_t hop = 0; hop < m_order; ++hop)
                {
                    entry[hop].phase = chosen[hop];
                    entry[hop].scale = hops[hop] * factor % m_prime;
                }
            }
            for (carry = 1; carry < m_order && ++hops[carry] == m_prime; ++carry)
            {
                hops[carry] = 1;
            }
        }
    }

    uint32_t m_prime;
    uint32_t m_order;
    uint64_t m_reciprocal;
    std::vector<uint32_t> m_shifts;   ///< by phase and scale
    std::vector<uint32_t> m_inverses; ///< by first phase, the matrix from digits to scales
    std::vector<Hop> m_efficient;     ///< by a difference's scales, read as a number
};

} // namespace

std::unique_ptr<OrnVbsForm>
OrnVbsForm::MakeVandermonde(uint32_t prime, uint32_t order, uint32_t lookahead)
{
    return std::make_unique<VandermondeForm>(prime, order, lookahead);
}

} // namespace ns3
