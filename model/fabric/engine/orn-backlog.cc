// SPDX-License-Identifier: GPL-2.0-only

#include "orn-backlog.h"

namespace ns3
{

OrnBacklog::OrnBacklog(size_t rings, std::vector<OrnSent>& sent)
    : m_last(rings),
      m_sent(sent)
{
}

void
OrnBacklog::Add(size_t ring, const OrnSubmission& submission)
{
    const OrnCell cell = submission.GetCell();
    const uint32_t packetCells = submission.packet ? submission.cells : 0;
    const uint32_t added = m_streams.Add(
        {cell, submission.cells, 0, 0, 0, packetCells, submission.flow, submission.trafficClass});
    m_streams[added].end = added;
    const uint32_t last = m_last[ring];
    if (last == 0)
    {
        m_streams[added].next = added;
        m_last[ring] = added;
        return;
    }
    for (uint32_t index = last; submission.packet;)
    {
        Stream& stream = m_streams[index];
        if (stream.packetCells != 0 && stream.cell.dst == submission.dst &&
            stream.trafficClass == submission.trafficClass)
        {
            m_streams[stream.end].behind = added;
            stream.end = added;
            return;
        }
        if ((index = stream.next) == last)
        {
            break;
        }
    }
    m_streams[added].next = m_streams[last].next;
    m_streams[last].next = added;
    m_last[ring] = added;
}

void
OrnBacklog::Finish(size_t ring, uint32_t current)
{
    const Stream done = m_streams[current];
    m_streams.Remove(current);
    if (done.packetCells != 0)
    {
        m_sent.push_back(
            {OrnNodeId(done.cell.src), done.packetCells, done.trafficClass, done.flow});
    }
    const uint32_t before = m_last[ring];
    const bool alone = before == current;
    if (done.behind == 0)
    {
        m_streams[before].next = done.next;
        m_last[ring] = alone ? 0 : before;
        return;
    }
    m_streams[before].next = done.behind;
    m_streams[done.behind].next = alone ? done.behind : done.next;
    m_streams[done.behind].end = done.end;
    m_last[ring] = done.behind;
}

} // namespace ns3
