// SPDX-License-Identifier: GPL-2.0-only

#ifndef ORN_PORT_NETWORK_H
#define ORN_PORT_NETWORK_H

#include "../orn-racks.h"
#include "orn-circuits.h"
#include "orn-event-queue.h"

#include <deque>
#include <memory>

namespace ns3
{

/// What an OrnPortNetwork is made of. Without racks on a fabric, each node is its one host.
struct OrnPortLayout
{
    OrnFabric* fabric{nullptr}; ///< what joins the nodes; null for a packet switch
    uint32_t nodes{1};
    uint32_t hostsPerNode{1};
    OrnHostLinks hostLinks;   ///< with a rate of 0 if the nodes are the hosts
    OrnHostLinks switchLinks; ///< of a packet switch between several nodes
    uint32_t mtu{0};
    uint32_t headerBytes{0};  ///< of a packet
    uint32_t queuePackets{0}; ///< in a port's queue of data; its headers get as many bytes
};

/**
 * Hosts, their links, and a fabric or a packet switch, with ports that trim.
 *
 * The engine's cell times cannot tell a header from a full cell, so here a link takes the time that
 * the bytes need, within the turns of its circuit. Everything is stored and forwarded.
 */
class OrnPortNetwork
{
  public:
    /// The transport's part.
    struct Hosts
    {
        std::function<void(const OrnPieceHeader&)> sent; ///< a packet of data begins to leave
        std::function<void(const OrnPieceHeader&)> received;
    };

    /// Throws OrnError if the layout's sizes do not go together.
    OrnPortNetwork(const OrnPortLayout& layout,
                   OrnEventQueue& events,
                   OrnPortCounts& counts,
                   Hosts hosts);

    /// Queue a packet at its source, which sends headers, then what is @p resent, then new data.
    void Send(const OrnPieceHeader& header, bool resent = false);

    /// @return the bytes of a full packet, header included: on a fabric, some whole cells
    uint32_t GetPacketBytes() const
    {
        return m_packetBytes;
    }

    /// @return the bytes of a packet that one cell carries
    uint32_t GetCellBytes() const
    {
        return m_cellBytes;
    }

    /// @return a generous bound on a round trip through full queues
    int64_t GetLongestRoundTrip() const;

    /// @return true if something is down and nothing is to change
    bool IsBrokenForGood() const;

    /// @return the cells of data that are on the fabric, counted one by one
    uint64_t CountCells() const;

    const OrnPortLayout& GetLayout() const
    {
        return m_layout;
    }

    /// @return null without a fabric
    OrnCircuits* GetCircuits(size_t lane = 0) const
    {
        return lane < m_lanes.size() ? m_lanes[lane].get() : nullptr;
    }

    OrnWire& GetHostWire(uint32_t host)
    {
        return *m_hostOutputs[host].wire;
    }

    OrnWire& GetDownlinkWire(uint32_t host)
    {
        return *m_downlinks[host].wire;
    }

  private:
    void AddOutput(std::vector<OrnOutput>& outputs, OrnOutput::Kind kind, double bitsPerSecond);
    OrnPiece& Allocate();
    void Free(OrnPiece& piece);
    void Drop(OrnPiece& piece);
    void Arrive(OrnPiece& piece);
    void Split(OrnPiece& packet);
    void Switch(OrnPiece& piece);
    OrnOutput* FindOutput(OrnPiece& piece);
    void Reroute(OrnOutput& output);
    void Enqueue(OrnOutput& output, OrnPiece& piece);
    void Trim(OrnPiece& piece);
    void Count(const OrnOutput& output, int change);
    void Serve(OrnOutput& output);
    void Transmit(OrnOutput& output, OrnPiece& piece, int64_t endPs);
    void Cross(const OrnOutput& output, OrnPiece& piece, int64_t endPs);
    void WakeAt(OrnOutput& output, int64_t ps);

    uint8_t GetLane(const OrnPiece& piece) const
    {
        return m_lanes.size() > 1 && piece.urgent ? 1 : 0;
    }

    static OrnTally::Cells Describe(const OrnPiece& piece)
    {
        return {1, piece.route.born, piece.route.target, piece.route.hops};
    }

    OrnPortLayout m_layout;
    OrnEventQueue& m_events;
    OrnPortCounts& m_counts;
    Hosts m_hosts;
    OrnEventQueue::Kind<OrnPiece> m_arrival;
    OrnEventQueue::Kind<OrnOutput> m_waking;
    bool m_racks;
    uint32_t m_cellBytes;
    uint32_t m_packetBytes;
    uint64_t m_queueBytes;
    std::vector<std::unique_ptr<OrnCircuits>> m_lanes;
    std::deque<OrnWire> m_wires;
    std::vector<OrnOutput> m_hostOutputs;
    std::vector<OrnOutput> m_downlinks;
    std::vector<OrnOutput> m_uplinks;
    std::vector<OrnOutput> m_switchOutputs;
    std::deque<OrnPiece> m_pieces;
    OrnPiece* m_free{nullptr};
    uint64_t m_coin;
};

} // namespace ns3

#endif // ORN_PORT_NETWORK_H
