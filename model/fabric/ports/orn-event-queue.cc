// SPDX-License-Identifier: GPL-2.0-only

#include "orn-event-queue.h"

#include "../../base/orn-exact-time.h"

#include "ns3/simulator.h"

#include <algorithm>

namespace ns3
{

OrnEventQueue::~OrnEventQueue()
{
    if (m_wakePs != INT64_MAX)
    {
        m_event.PeekEventImpl()->Cancel();
    }
}

int64_t
OrnEventQueue::GetSimulatorNow()
{
    return OrnNowPs();
}

void
OrnEventQueue::Push(const Event& event)
{
    m_heap.push_back(event);
    std::push_heap(m_heap.begin(), m_heap.end(), Later());
    if (m_running || event.ps >= m_wakePs)
    {
        return;
    }
    if (m_wakePs != INT64_MAX)
    {
        Simulator::Remove(m_event);
    }
    m_stepPs = TimeStep(1).GetPicoSeconds();
    m_nowPs = OrnNowPs();
    Wake();
}

void
OrnEventQueue::Run()
{
    const int64_t untilPs = m_wakePs;
    m_wakePs = INT64_MAX;
    m_running = true;
    while (!m_heap.empty() && m_heap.front().ps <= untilPs)
    {
        std::pop_heap(m_heap.begin(), m_heap.end(), Later());
        const Event event = m_heap.back();
        m_heap.pop_back();
        m_nowPs = event.ps;
        m_handlers[event.kind](event.subject);
    }
    m_running = false;
    m_nowPs = untilPs;
    if (!m_heap.empty())
    {
        Wake();
    }
}

/// Have the simulator, whose time is m_nowPs, call back for the first event.
void
OrnEventQueue::Wake()
{
    const int64_t wait = std::max<int64_t>(m_heap.front().ps - m_nowPs, 0);
    const int64_t steps = m_stepPs <= 1 ? wait : (wait + m_stepPs - 1) / m_stepPs;
    m_wakePs = m_nowPs + steps * std::max<int64_t>(m_stepPs, 1);
    m_event = Simulator::Schedule(m_stepPs == 0 ? PicoSeconds(wait) : TimeStep(steps),
                                  &OrnEventQueue::Run,
                                  this);
}

} // namespace ns3
