// SPDX-License-Identifier: GPL-2.0-only

#include "orn-pacing-beat.h"

#include "ns3/orn-routing.h"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace ns3
{

OrnPacingBeat::OrnPacingBeat(size_t links, uint32_t period, double interval, double memory)
    : m_shares(period),
      m_loads(links)
{
    constexpr double MOST_CELLS = 1 << 16;
    const auto cells = static_cast<uint32_t>(std::min(std::ceil(memory / interval), MOST_CELLS));
    for (uint32_t cell = 1; cell <= cells; ++cell)
    {
        // A distance that is not whole falls in either of two slots.
        const double distance = std::fmod(cell * interval, period);
        const auto nearer = static_cast<uint32_t>(distance);
        m_shares[nearer] += (1 - (distance - nearer)) / cells;
        m_shares[(nearer + 1) % period] += (distance - nearer) / cells;
    }
}

void
OrnPacingBeat::Add(size_t link, bool isNew, uint32_t source, uint32_t slot)
{
    const auto period = static_cast<uint32_t>(m_shares.size());
    Loads& loads = m_loads[link][isNew ? 1 : 0];
    loads.mean += 1.0 / period;
    for (size_t draw = 0; draw < DRAWS; ++draw)
    {
        const uint32_t after = slot + OrnBelow(OrnMix(source * DRAWS + draw), period);
        loads.drawn[draw] += m_shares[after < period ? after : after - period];
    }
}

OrnPacingBeat::Factors
OrnPacingBeat::Draw(size_t link, bool isNew, double uniform) const
{
    const std::array<double, DRAWS>& own = m_loads[link][isNew ? 1 : 0].drawn;
    double rest = uniform * std::accumulate(own.begin(), own.end(), 0.0);
    size_t draw = 0;
    for (; draw + 1 < DRAWS && rest >= own[draw]; ++draw)
    {
        rest -= own[draw];
    }
    const auto factor = [draw](const Loads& loads) {
        return loads.mean > 0 ? loads.drawn[draw] / loads.mean : 1;
    };
    return {factor(m_loads[link][0]), factor(m_loads[link][1])};
}

} // namespace ns3
