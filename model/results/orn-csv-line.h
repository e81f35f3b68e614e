// SPDX-License-Identifier: GPL-2.0-only

#ifndef ORN_CSV_LINE_H
#define ORN_CSV_LINE_H

#include "orn-column.h"

#include "ns3/orn-units.h"

#include <array>
#include <charconv>
#include <cmath>

namespace ns3
{

/// A time in picoseconds; none if it is negative.
struct OrnCsvTime
{
    int64_t ps;
};

/// Adds fields to a line of CSV, for tables that are too long to be held in memory.
class OrnCsvLine
{
  public:
    void operator()(uint64_t count)
    {
        AddDigits(count);
    }

    void operator()(double number)
    {
        if (std::isfinite(number))
        {
            AddDigits(number);
        }
    }

    /// In seconds, with all of its digits; a double would lose some after 15 minutes.
    void operator()(OrnCsvTime time)
    {
        if (time.ps >= 0)
        {
            AddDigits(time.ps / ORN_PS_PER_SECOND);
            // A leading 1 keeps the fraction's zeros, and the point then takes its place.
            const size_t point = text.size();
            AddDigits(ORN_PS_PER_SECOND + time.ps % ORN_PS_PER_SECOND);
            text[point] = '.';
            const size_t last = text.find_last_not_of('0');
            text.resize(last == point ? point : last + 1);
        }
    }

    void operator()(const std::string* name)
    {
        const auto [quoted, added] = m_quoted.try_emplace(name);
        if (added)
        {
            quoted->second = OrnCsvField(*name);
        }
        text += quoted->second;
    }

    std::string text;

  private:
    template <typename Number>
    void AddDigits(Number number)
    {
        std::array<char, 32> digits;
        char* first = digits.data();
        text.append(first, std::to_chars(first, first + digits.size(), number).ptr - first);
    }

    std::map<const std::string*, std::string> m_quoted;
};

} // namespace ns3

#endif // ORN_CSV_LINE_H
