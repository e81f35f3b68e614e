// SPDX-License-Identifier: GPL-2.0-only

#include "orn-pacing-beat.h"

#include <algorithm>
#include <cmath>

namespace ns3
{

OrnPacingBeat::OrnPacingBeat(size_t links, uint32_t period, double interval, double memory)
    : m_period(period),
      m_earlier(period),
      m_starts(links * period)
{
    constexpr double MOST_CELLS = 1 << 16;
    const auto cells = static_cast<uint32_t>(std::min(std::ceil(memory / interval), MOST_CELLS));
    for (uint32_t cell = 1; cell <= cells; ++cell)
    {
        // A distance that is not whole falls in either of two slots.
        const double distance = std::fmod(cell * interval, period);
        const auto nearer = static_cast<uint32_t>(distance);
        m_earlier[nearer] += (1 - (distance - nearer)) / cells;
        m_earlier[(nearer + 1) % period] += (distance - nearer) / cells;
    }
}

void
OrnPacingBeat::Add(size_t link, uint32_t slot)
{
    ++m_starts[link * m_period + slot];
}

double
OrnPacingBeat::GetFactor(size_t link, uint32_t slot) const
{
    double recent = 0;
    double all = 0;
    for (uint32_t distance = 0; distance < m_period; ++distance)
    {
        const double starts = m_starts[link * m_period + (slot + m_period - distance) % m_period];
        recent += starts * m_earlier[distance];
        all += starts;
    }
    return recent * m_period / all;
}

} // namespace ns3
