// SPDX-License-Identifier: GPL-2.0-only

#include "orn-resequencer.h"

#include "ns3/simulator.h"

namespace ns3
{

OrnResequencer::OrnResequencer(const uint32_t& limit,
                               std::function<Time()> timeout,
                               std::function<void(const OrnFrame&)> release)
    : m_limit(limit),
      m_timeout(std::move(timeout)),
      m_release(std::move(release))
{
}

OrnResequencer::~OrnResequencer()
{
    if (m_armed)
    {
        m_timer.PeekEventImpl()->Cancel();
    }
}

void
OrnResequencer::Add(const OrnFrame& frame)
{
    Source& source = m_sources[uint64_t{frame.src * 2 + frame.trafficClass} << 32 | frame.stream];
    if (frame.number <= source.expected)
    {
        m_release(frame);
        if (frame.number == source.expected)
        {
            ++source.expected;
            Drain(source);
        }
        return;
    }
    if (source.held.empty())
    {
        source.waitingSince = Simulator::Now();
    }
    source.held.emplace(frame.number, frame);
    if (source.held.size() > m_limit)
    {
        GiveUp(source);
    }
    if (!m_armed)
    {
        m_armed = true;
        m_timer = Simulator::Schedule(m_timeout(), &OrnResequencer::Expire, this);
    }
}

void
OrnResequencer::Drain(Source& source)
{
    while (!source.held.empty() && source.held.begin()->first == source.expected)
    {
        ++source.expected;
        source.waitingSince = Simulator::Now();
        m_release(source.held.extract(source.held.begin()).mapped());
    }
}

/// Stop waiting for the packets before the first that is held.
void
OrnResequencer::GiveUp(Source& source)
{
    source.expected = source.held.begin()->first;
    Drain(source);
}

void
OrnResequencer::Expire()
{
    const Time timeout = m_timeout();
    Time next = Time::Max();
    for (auto& [key, source] : m_sources)
    {
        if (!source.held.empty() && source.waitingSince + timeout <= Simulator::Now())
        {
            GiveUp(source);
        }
        if (!source.held.empty())
        {
            next = std::min(next, source.waitingSince + timeout);
        }
    }
    m_armed = next != Time::Max();
    if (m_armed)
    {
        m_timer = Simulator::Schedule(next - Simulator::Now(), &OrnResequencer::Expire, this);
    }
}

} // namespace ns3
