// SPDX-License-Identifier: GPL-2.0-only

#ifndef ORN_BACKLOG_H
#define ORN_BACKLOG_H

#include "orn-storage.h"

#include "ns3/orn-types.h"

namespace ns3
{

/// A message that a device hands to the engine.
struct OrnSubmission
{
    OrnNodeId src;
    OrnNodeId dst;
    uint32_t message;
    uint64_t cells;
    uint8_t trafficClass;
    bool packet;        ///< packets to one destination leave in order; transfers take turns
    uint32_t flow{0};   ///< where sources keep their flows apart, a packet's among its source's
    uint64_t before{0}; ///< and the cells of that flow's earlier packets
    uint64_t whole{0};  ///< and of all of them, if that is known
    uint32_t choice{0}; ///< what its cells tell an OrnTimedRouting

    /// @return the header of its cells, not yet born
    OrnCell GetCell() const
    {
        OrnCell cell{};
        cell.at = src;
        cell.src = src;
        cell.dst = dst;
        cell.message = message;
        cell.choice = trafficClass * ORN_MAX_CHOICES + choice;
        return cell;
    }
};

/// A packet whose last cell has been injected.
struct OrnSent
{
    OrnNodeId src;
    uint32_t cells;
    uint8_t trafficClass;
    uint32_t flow{0}; ///< as in its OrnSubmission
};

/// Messages whose cells have yet to be injected, in rings that take their streams in turn.
class OrnBacklog
{
  public:
    /// @param sent receives each packet whose last cell has been taken
    OrnBacklog(size_t rings, std::vector<OrnSent>& sent);

    void Add(size_t ring, const OrnSubmission& submission);

    bool IsEmpty(size_t ring) const
    {
        return m_last[ring] == 0;
    }

    /// @return the next cell of the stream whose turn it is, not yet born
    const OrnCell& Peek(size_t ring) const
    {
        return m_streams[m_streams[m_last[ring]].next].cell;
    }

    /**
     * Take the cell that Peek() shows, and pass the turn on.
     * @return true if that empties the ring
     */
    bool Take(size_t ring, uint64_t tick, OrnCell& cell)
    {
        uint32_t& last = m_last[ring];
        const uint32_t current = m_streams[last].next;
        Stream& stream = m_streams[current];
        cell = stream.cell;
        cell.born = tick;
        if (--stream.left == 0)
        {
            Finish(ring, current);
            return last == 0;
        }
        last = current;
        return false;
    }

    /// Pass the turn on until a stream's next cell is @p wanted. @return false if none is
    template <typename Predicate>
    bool Seek(size_t ring, Predicate wanted)
    {
        const uint32_t start = m_last[ring];
        while (!wanted(Peek(ring)))
        {
            m_last[ring] = m_streams[m_last[ring]].next;
            if (m_last[ring] == start)
            {
                return false;
            }
        }
        return true;
    }

  private:
    struct Stream
    {
        OrnCell cell;
        uint64_t left;
        uint32_t next;        ///< in the ring
        uint32_t behind;      ///< the packet that follows it to the same destination
        uint32_t end;         ///< in a ring's member, the last of those packets
        uint32_t packetCells; ///< a packet's size; 0 for a transfer
        uint32_t flow;
        uint8_t trafficClass;
    };

    void Finish(size_t ring, uint32_t current);

    OrnZeroedArray<uint32_t> m_last; ///< by ring, the stream that had the last turn
    OrnPool<Stream> m_streams;
    std::vector<OrnSent>& m_sent;
};

} // namespace ns3

#endif // ORN_BACKLOG_H
