// SPDX-License-Identifier: GPL-2.0-only

#ifndef ORN_NDP_H
#define ORN_NDP_H

#include "../../fabric/ports/orn-host-rotor-lb.h"

#include <unordered_map>

namespace ns3
{

/// NDP at all the hosts of an OrnPortNetwork. The two ends of a flow share only what packets carry.
class OrnNdp
{
  public:
    OrnNdp(const OrnPortLayout& layout, OrnEventQueue& events, OrnPortCounts& counts);

    /**
     * Begin a flow.
     * @param urgent true for the fabric's urgent class
     * @param window the packets that go before any pull
     * @param timeoutPs 0 for one that suits the network
     */
    void Add(const OrnHostFlow& flow, bool urgent, uint32_t window, int64_t timeoutPs);

    OrnPortNetwork& GetNetwork()
    {
        return m_network;
    }

  private:
    /// The packets of a flow from the first that is not done with.
    template <typename Packet>
    struct Window
    {
        uint64_t first{0};
        size_t stale{0}; ///< those before it that are still in the vector
        std::vector<Packet> packets;

        uint64_t GetEnd() const
        {
            return first + packets.size() - stale;
        }

        Packet& operator[](uint64_t number)
        {
            return packets[number - first + stale];
        }

        void Advance();
    };

    struct Sent
    {
        enum State : uint8_t
        {
            AT_HOST,
            FLYING,
            REFUSED, ///< it waits for a pull
            ACKED
        };

        uint64_t missing; ///< the cells that are not known to have arrived
        int64_t leftPs;
        State state;
        uint8_t attempt;
        bool returned; ///< its receiver never saw it, and so owes a pull

        bool IsDone() const
        {
            return state == ACKED;
        }
    };

    struct Received
    {
        uint64_t cells;
        uint8_t attempt;
        uint8_t seen; ///< of that attempt's cells, trimmed or not
        bool whole;

        bool IsDone() const
        {
            return whole;
        }
    };

    struct Sender
    {
        Window<Sent> window;
        std::vector<uint64_t> refused;
        size_t nextRefused{0};
        uint64_t away{0};    ///< packets at the host's port or flying
        uint64_t credit{0};  ///< how many more it may send
        uint64_t pulls{0};   ///< the highest that it has seen
        uint64_t answers{0}; ///< ACKs and NACKs, for each of which a pull is due
        int64_t heardPs{0};
        int64_t timeoutPs{0};
        uint32_t silences{0}; ///< timeouts since it last heard anything
        double roundTripsPs{0};
        uint64_t roundTrips{0};
    };

    struct Receiver
    {
        Window<Received> window;
        uint64_t highest{0};
        uint64_t pulls{0}; ///< sent
        uint64_t owed{0};  ///< and yet to be; it is in its pacer's ring unless this is 0
    };

    struct Flow : OrnHostFlow
    {
        uint64_t id;
        uint64_t packets;
        bool urgent;
        Sender sender;
        Receiver receiver;
    };

    /// Spaces a host's pulls by the time of a packet on its link. Its flows take turns.
    struct Pacer
    {
        std::list<uint64_t> ring;
        int64_t duePs{0};
        bool waking{false};
    };

    uint32_t GetPayload(const Flow& flow, uint64_t number) const;
    uint64_t GetCells(uint32_t bytes) const;
    void Start(Flow& flow);
    void SendAllowed(Flow& flow);
    void SendPacket(Flow& flow, uint64_t number);
    void OnSent(const OrnPieceHeader& header);
    void OnReceived(const OrnPieceHeader& header);
    void OnAnswer(Flow& flow, const OrnPieceHeader& header);
    void OnData(Flow& flow, const OrnPieceHeader& header);
    void Answer(Flow& flow, const OrnPieceHeader& data, OrnPiece::Kind kind, uint64_t cells);
    OrnPieceHeader MakeControl(const Flow& flow, OrnPiece::Kind kind) const;
    void OnPacer(Pacer& pacer);
    void OnTimer(Flow& flow);

    OrnEventQueue& m_events;
    OrnPortCounts& m_counts;
    OrnPortNetwork m_network;
    uint32_t m_headerBytes;
    uint32_t m_payload; ///< of a full packet
    int64_t m_pullPs;
    int64_t m_usualTimeoutPs;
    OrnEventQueue::Kind<Flow> m_starting;
    OrnEventQueue::Kind<Flow> m_timer;
    OrnEventQueue::Kind<Pacer> m_pacing;
    std::unordered_map<uint64_t, Flow> m_flows; ///< each until its timer finds it finished
    uint64_t m_added{0};
    std::vector<Pacer> m_pacers;
};

} // namespace ns3

#endif // ORN_NDP_H
