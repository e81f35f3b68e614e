// SPDX-License-Identifier: GPL-2.0-only

#include "orn-ring.h"

#include "orn-number-theory.h"

#include <numeric>

namespace ns3
{

OrnRing::Field::Field(uint32_t prime, uint32_t degree)
    : prime(prime),
      degree(degree),
      size(OrnPower(prime, degree)),
      logs(size)
{
    // The polynomial is x^degree and these lower terms.
    for (uint32_t lower = 1; top == 0 || !ListPowers(); ++lower)
    {
        top = 0;
        for (uint32_t weight = 1; weight < size; weight *= prime)
        {
            top += (prime - lower / weight % prime) % prime * weight;
        }
    }
    for (uint32_t exponent = 0; exponent + 1 < size; ++exponent)
    {
        logs[powers[exponent]] = exponent;
    }
}

bool
OrnRing::Field::ListPowers()
{
    // Otherwise x has no inverse, and its powers never come back to 1.
    if (top % prime == 0)
    {
        return false;
    }
    powers.clear();
    uint32_t power = 1;
    do
    {
        powers.push_back(power);
        const uint64_t carry = power / (size / prime);
        const uint32_t shifted = power % (size / prime) * prime;
        power = carry == 0 ? shifted : 0;
        for (uint32_t weight = 1; carry != 0 && weight < size; weight *= prime)
        {
            power += (shifted / weight + carry * (top / weight)) % prime * weight;
        }
    } while (power != 1);
    return powers.size() == size - 1;
}

OrnRing::OrnRing(uint32_t size)
    : m_size(size),
      m_elements(size),
      m_numbers(size)
{
    for (const auto& [prime, degree] : OrnFactor(size))
    {
        m_fields.emplace_back(prime, degree);
        m_radices.resize(std::max<size_t>(m_radices.size(), degree), 1);
        for (uint32_t j = 0; j < degree; ++j)
        {
            m_radices[j] *= prime;
        }
    }
    for (uint32_t number = 0; number < size; ++number)
    {
        uint32_t weight = 1;
        for (const Field& field : m_fields)
        {
            for (uint32_t j = 0, rest = number; j < field.degree; rest /= m_radices[j++])
            {
                m_elements[number] += rest % field.prime * weight;
                weight *= field.prime;
            }
        }
        m_numbers[m_elements[number]] = number;
    }
}

uint32_t
OrnRing::Multiply(uint32_t a, uint32_t b) const
{
    uint32_t product = 0;
    uint32_t weight = 1;
    for (const Field& field : m_fields)
    {
        const uint32_t x = m_elements[a] / weight % field.size;
        const uint32_t y = m_elements[b] / weight % field.size;
        if (x != 0 && y != 0)
        {
            product += weight * field.powers[(field.logs[x] + field.logs[y]) % (field.size - 1)];
        }
        weight *= field.size;
    }
    return m_numbers[product];
}

bool
OrnRing::IsPrimitive(uint32_t number) const
{
    uint32_t rest = m_elements[number];
    for (const Field& field : m_fields)
    {
        const uint32_t x = rest % field.size;
        if (x == 0 || std::gcd(field.logs[x], field.size - 1) != 1)
        {
            return false;
        }
        rest /= field.size;
    }
    return true;
}

std::string
OrnRing::Describe() const
{
    using std::to_string;
    std::string text;
    for (const Field& field : m_fields)
    {
        text += (text.empty() ? "GF(" : " and GF(") + to_string(field.size) + ")";
        if (field.degree == 1)
        {
            continue;
        }
        text += " modulo x^" + to_string(field.degree);
        for (uint32_t j = field.degree; j-- > 0;)
        {
            const uint64_t digit = field.top / OrnPower(field.prime, j) % field.prime;
            if (digit != 0)
            {
                text += " + " +
                        (field.prime - digit > 1 || j == 0 ? to_string(field.prime - digit) : "");
                text += (j > 0 ? "x" : "") + (j > 1 ? "^" + to_string(j) : "");
            }
        }
    }
    return text;
}

} // namespace ns3
