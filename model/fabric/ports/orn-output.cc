// SPDX-License-Identifier: GPL-2.0-only

#include "orn-output.h"

#include <algorithm>
#include <utility>

namespace ns3
{

uint64_t
OrnWire::TakeCount()
{
    return std::exchange(m_bytes, 0);
}

void
OrnWire::AddBulk(uint64_t packets, uint32_t bytes, int64_t spanPs, int64_t nowPs)
{
    if (m_packets == 0)
    {
        m_duePs = nowPs;
        m_packetPs = GetTime(bytes);
    }
    m_packets += packets;
    m_rate += static_cast<double>(packets) / static_cast<double>(spanPs);
    m_spanPs = spanPs;
}

void
OrnWire::RemoveBulk(uint64_t packets, int64_t spanPs)
{
    m_packets -= packets;
    m_rate =
        m_packets == 0 ? 0 : m_rate - static_cast<double>(packets) / static_cast<double>(spanPs);
}

int64_t
OrnWire::ServeBulk(int64_t freePs, int64_t nowPs)
{
    const int64_t gapPs = std::max(m_packetPs, static_cast<int64_t>(1 / m_rate));
    // What has waited longer than a circuit lasts is paid for by smaller grants.
    if (nowPs - m_duePs > m_spanPs + gapPs)
    {
        m_duePs += (nowPs - m_spanPs - m_duePs) / gapPs * gapPs;
    }
    if (m_duePs >= nowPs)
    {
        return nowPs;
    }
    // Packet k begins once it has come and the k before it have gone.
    const int64_t last = std::min((nowPs - 1 - freePs) / m_packetPs, (nowPs - 1 - m_duePs) / gapPs);
    const int64_t beginPs = std::max(freePs + last * m_packetPs, m_duePs + last * gapPs);
    m_duePs += (last + 1) * gapPs;
    return std::max(nowPs, beginPs + m_packetPs);
}

} // namespace ns3
