// SPDX-License-Identifier: GPL-2.0-only

#ifndef ORN_CIRCUIT_ANNOUNCER_H
#define ORN_CIRCUIT_ANNOUNCER_H

#include "ns3/orn-circuit-channel.h"
#include "ns3/packet.h"

#include <map>
#include <vector>

namespace ns3
{

/**
 * @ingroup orn
 * A circuit goes up or down.
 */
struct OrnCircuitEvent
{
    OrnNodeId src; ///< the node that sends on it
    OrnNodeId dst; ///< the node that receives
    OrnPort port;  ///< the sender's uplink
    bool up;       ///< false if it goes down
    Time at;       ///< when

    /// The signature of a listener.
    using TracedCallback = void (*)(const OrnCircuitEvent& event);
};

/**
 * @ingroup orn
 * Tells of a fabric's circuits, as its schedule plans them, before they go up and down.
 *
 * So that a simulation can end, it falls silent when no packet or cell has been sent for a cycle
 * of the schedule. With the next one it catches up, with events whose times may have passed.
 */
class OrnCircuitAnnouncer : public Object
{
  public:
    /// @return the object's TypeId
    static TypeId GetTypeId();

    /**
     * @param channel a fabric; one with two interleaved schedules gives an OrnError
     * @return its announcer, which the first call aggregates to it
     */
    static Ptr<OrnCircuitAnnouncer> Get(Ptr<OrnCircuitChannel> channel);

    /// A listener to circuits.
    using Listener = Callback<void, const OrnCircuitEvent&>;

    /// Connect a @p listener to the part of the trace source Circuit that has one @p src.
    void Follow(OrnNodeId src, const Listener& listener);

    /// Undo Follow().
    void Unfollow(OrnNodeId src, const Listener& listener);

    /// @return true if the schedule joins @p src to @p dst in a @p slot
    bool Joins(OrnNodeId src, OrnNodeId dst, OrnSlot slot) const;

    /// @return true if a circuit from @p src to @p dst is up, or is announced and still to come
    bool IsAnnounced(OrnNodeId src, OrnNodeId dst) const;

    /// @return the time, in picoseconds, from which new circuits carry cells in a @p slot
    int64_t GetUpPicoseconds(OrnSlot slot) const;

  private:
    void DoDispose() override;
    void OnTick(OrnSlot slot);
    void OnPacket(Ptr<const Packet> packet);
    void Wake();
    void Announce();
    void Tell(const OrnCircuitEvent& event) const;
    OrnSlot GetSlotAhead(int64_t ps) const;

    Time m_lead;
    OrnCircuitChannel* m_channel{nullptr};
    Ptr<const OrnSchedule> m_schedule;
    std::vector<OrnNodeId> m_peers; ///< by node and port, as last announced
    int64_t m_slot{-1};             ///< the last that was announced
    uint32_t m_quietSlots{0};
    bool m_running{false};
    TracedCallback<const OrnCircuitEvent&> m_circuitTrace;
    std::map<uint32_t, TracedCallback<const OrnCircuitEvent&>> m_followers; ///< by source
};

} // namespace ns3

#endif // ORN_CIRCUIT_ANNOUNCER_H
