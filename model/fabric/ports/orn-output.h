// SPDX-License-Identifier: GPL-2.0-only

#ifndef ORN_OUTPUT_H
#define ORN_OUTPUT_H

#include "orn-piece.h"

#include <cmath>

namespace ns3
{

/**
 * A transmitter. Its bulk packets are a rate, not events: they come evenly spaced, and go when
 * nothing else waits. One that has begun is finished, so it delays what comes meanwhile.
 */
class OrnWire
{
  public:
    explicit OrnWire(double psPerByte)
        : m_psPerByte(psPerByte)
    {
    }

    /// @return the time that so many bytes take
    int64_t GetTime(uint32_t bytes) const
    {
        return std::max<int64_t>(std::llround(bytes * m_psPerByte), 1);
    }

    /// Count bytes that are not bulk.
    void Count(uint32_t bytes)
    {
        m_bytes += bytes;
    }

    /// @return those since the last call
    uint64_t TakeCount();

    /// From @p nowPs on, carry so many more bulk packets of a size within each @p spanPs.
    void AddBulk(uint64_t packets, uint32_t bytes, int64_t spanPs, int64_t nowPs);

    /// Undo AddBulk().
    void RemoveBulk(uint64_t packets, int64_t spanPs);

    /// @return when a bulk packet that is under way ends, else @p nowPs, if nothing else has been
    /// sent since @p freePs
    int64_t WaitForBulk(int64_t freePs, int64_t nowPs)
    {
        return m_packets == 0 || freePs >= nowPs ? nowPs : ServeBulk(freePs, nowPs);
    }

  private:
    int64_t ServeBulk(int64_t freePs, int64_t nowPs);

    double m_psPerByte;
    uint64_t m_bytes{0};
    uint64_t m_packets{0};
    double m_rate{0};      ///< bulk packets a picosecond
    int64_t m_packetPs{0}; ///< the time of one
    int64_t m_spanPs{0};
    int64_t m_duePs{0}; ///< when the first that has not been sent comes
};

/// Pieces in order of arrival. All zeros is an empty one.
struct OrnPieceList
{
    OrnPiece* first;
    OrnPiece* last;
    uint64_t bytes;

    void Push(OrnPiece& piece)
    {
        piece.next = nullptr;
        (first == nullptr ? first : last->next) = &piece;
        last = &piece;
        bytes += piece.bytes;
    }

    OrnPiece& Pop()
    {
        OrnPiece& piece = *first;
        first = piece.next;
        bytes -= piece.bytes;
        return piece;
    }
};

/// The queues for one link, or for one circuit of a fabric. All zeros is an idle one.
struct OrnOutput
{
    enum Kind : uint8_t
    {
        CIRCUIT,
        HOST,     ///< from a host to its node
        DOWNLINK, ///< and back
        UPLINK,   ///< from a node to a packet switch
        SWITCH    ///< and back
    };

    OrnPieceList headers;
    OrnPieceList resent; ///< only at a host
    OrnPieceList data;
    OrnWire* wire;
    int64_t freePs;   ///< when the last piece has left
    int64_t openPs;   ///< a circuit's latest turn
    int64_t closePs;  ///< and its end
    uint32_t sending; ///< the bytes of that piece, if it is data
    OrnNodeId node;
    OrnMatching link;
    Kind kind;
    uint8_t lane;  ///< which of two interleaved schedules
    uint8_t turns; ///< that headers have had while data waited
    bool missed;   ///< its circuit ends before what waits can leave
    bool waking;   ///< it has an event to come

    bool IsEmpty() const
    {
        return headers.first == nullptr && resent.first == nullptr && data.first == nullptr;
    }
};

} // namespace ns3

#endif // ORN_OUTPUT_H
