// SPDX-License-Identifier: GPL-2.0-only

#ifndef ORN_HOST_ROTOR_LB_H
#define ORN_HOST_ROTOR_LB_H

#include "orn-fair-shares.h"
#include "orn-port-network.h"

#include <list>

namespace ns3
{

/// Hears what becomes of flows, each of which it knows by a number of its own.
class OrnFlowListener
{
  public:
    virtual ~OrnFlowListener() = default;
    virtual void OnArrival(uint32_t flow, uint64_t bytes) = 0;
    virtual void OnResending(uint32_t flow, uint32_t packets) = 0;
    virtual void OnTimeout(uint32_t flow) = 0;
    virtual void OnReordering(uint32_t flow) = 0;
    virtual void OnRoundTrip(uint32_t flow, int64_t meanPs) = 0;
};

/// A flow between two hosts of an OrnPortNetwork.
struct OrnHostFlow
{
    OrnFlowListener* listener;
    uint32_t number; ///< the listener's
    uint32_t src;
    uint32_t dst;
    uint64_t bytes;
};

/**
 * RotorLB between hosts. As a circuit comes up, the hosts at its ends agree on what it will carry:
 * what they hold for each other as relays, their own packets for each other, and packets for third
 * hosts that the far ones have room to relay. Each host may use an uplink's share of its link, less
 * what other traffic has taken.
 *
 * Packets are only counted. They load the wires evenly while the circuit lasts, and arrive as it
 * ends. Agreements, and the news that a failure has lost packets, take no time.
 */
class OrnHostRotorLb
{
  public:
    /// @param relayFirst false if a host that was granted too much cuts relayed packets as well
    OrnHostRotorLb(OrnPortNetwork& network, OrnEventQueue& events, bool relayFirst);

    void Add(const OrnHostFlow& flow);

    /// @return the packets on circuits and at relays, counted where they are
    uint64_t CountCells() const;

    /// @return the packets that the hosts of one rack hold for those of another, as relays
    uint64_t CountHeld(OrnNodeId rack, OrnNodeId target) const;

  private:
    struct Flow : OrnHostFlow
    {
        uint64_t unsent; ///< packets
        uint64_t absent; ///< bytes
    };

    /// Packets of one flow, at a relay or on their way to a host.
    struct Parcel
    {
        uint64_t packets;
        OrnSlot born;
        uint32_t flow;
        uint32_t dst;
        uint32_t host;
        uint32_t next; ///< at a relay, among those of its rack for one rack
    };

    struct Shelf
    {
        uint32_t first;
        uint32_t last;
    };

    struct Move
    {
        Parcel parcel;
        uint32_t from;
        bool relayed;
    };

    /// One port's circuits at all racks, for one turn.
    struct Round
    {
        OrnCircuits::Turn turn;
        OrnMatching circuit;
        std::vector<Move> moves;
    };

    /// What a link may yet carry.
    struct Credit
    {
        double packets{0};
        int64_t sincePs{INT64_MIN / 2};
    };

    void BeginSlot();
    void Agree(Round& round, OrnNodeId rack, OrnNodeId peer);
    uint64_t Renew(Credit& credit, OrnWire* wire, double packets, uint32_t sharers) const;
    void FindLimits(OrnNodeId rack, OrnNodeId peer);
    void ClaimRelayed(OrnNodeId rack, OrnNodeId peer);
    void ClaimDirect(OrnNodeId rack, OrnNodeId peer);
    void ClaimIndirect(OrnNodeId rack, OrnNodeId peer);
    void FindRoom(OrnNodeId peer);
    void CutToHosts();
    void Dispatch(Round& round, OrnNodeId rack, OrnNodeId peer);
    void Load(const Round& round, size_t first, bool add);
    void Close(Round& round);
    void Land(Round& round);
    void Deliver(const Parcel& parcel);
    void Lose(const Parcel& parcel, OrnNodeId at, uint32_t hops);
    void Wake(int64_t fromPs);

    /// Call @p take for each parcel of a shelf, and remove those that it empties.
    template <typename Taker>
    void TakeFrom(Shelf& shelf, Taker take);

    Shelf& GetShelf(OrnNodeId rack, OrnNodeId target) const
    {
        return m_shelves[size_t{rack} * m_racks + target];
    }

    OrnNodeId GetRack(uint32_t host) const
    {
        return OrnNodeId(host / m_size);
    }

    OrnPortNetwork& m_network;
    OrnEventQueue& m_events;
    OrnCircuits& m_circuits;
    const OrnPlan& m_plan;
    bool m_relayFirst;
    bool m_hostLinks;
    uint32_t m_racks;
    uint32_t m_size;    ///< of a rack
    uint32_t m_payload; ///< of a packet, which is one cell
    int64_t m_flightPs;
    OrnEventQueue::Kind<OrnHostRotorLb> m_beginning;
    OrnEventQueue::Kind<Round> m_closing;
    OrnEventQueue::Kind<Round> m_landing;
    int64_t m_wakePs{INT64_MAX};
    int64_t m_movedPs{0}; ///< when packets last moved, or had a way to
    OrnPool<Flow> m_flows;
    std::vector<std::vector<uint32_t>> m_sending; ///< by rack, the flows with packets unsent
    OrnPool<Parcel> m_parcels;
    OrnZeroedArray<Shelf> m_shelves;
    std::list<Round> m_rounds;
    std::vector<Round*> m_idleRounds;
    std::vector<Credit> m_sendCredits; ///< by host
    std::vector<Credit> m_ownCredits;  ///< for its own packets, if it is paced
    std::vector<Credit> m_receiveCredits;
    std::vector<Credit> m_uplinkCredits; ///< by rack and port

    // The agreement on one circuit. Hosts are counted within their racks.
    OrnCircuits::Turn m_turn{};
    double m_share{0};       ///< of a host's link, in packets
    uint64_t m_pairLimit{0}; ///< what one relay may send to one host
    OrnFairShares m_shares;
    std::vector<uint64_t> m_sendLimits;
    std::vector<uint64_t> m_ownLimits;
    std::vector<uint64_t> m_sendLeft;
    std::vector<uint64_t> m_receiveLeft;
    std::vector<uint64_t> m_room; ///< by offered destination and relay
    std::vector<uint64_t> m_unlimited;
    std::vector<uint64_t> m_pairs;   ///< by relay and destination; zeros between uses
    std::vector<uint32_t> m_offered; ///< by host, one more than its place among those; likewise
    OrnFairShares::Claims m_grants;
    OrnFairShares::Claims m_offers;
    OrnFairShares::Claims m_claims;
};

} // namespace ns3

#endif // ORN_HOST_ROTOR_LB_H
