// SPDX-License-Identifier: GPL-2.0-only

#ifndef ORN_HYBRID_PORT_H
#define ORN_HYBRID_PORT_H

#include "../fabric/orn-sender.h"
#include "orn-circuit-announcer.h"
#include "orn-steering.h"

#include "ns3/orn-net-device.h"

#include <deque>
#include <list>
#include <map>

namespace ns3
{

/// The limits of each queue of a hybrid port, in packets; 0 for none.
struct OrnHybridLimits
{
    uint32_t buffer{0};
    uint32_t circuitBuffer{0}; ///< in place of buffer, from a circuit's announcement to its end
    uint32_t ecnThreshold{0};
};

/**
 * Joins a device to a packet switch as well as to its fabric. Packets wait here, by destination,
 * and are bound to a network only as they leave: one that was queued for the slow network when its
 * circuit came up would be overtaken by hundreds, and one left in the fabric would wait a cycle.
 */
class OrnHybridPort : public OrnBypass
{
  public:
    /// Give a device a port. @param link its node's point-to-point device to the packet switch
    static void Install(OrnNetDevice& device,
                        Ptr<NetDevice> link,
                        Ptr<OrnSteering> steering,
                        const OrnHybridLimits& limits);

    /// Tell the receiver of a packet that the switch has dropped not to wait for it.
    static void OnSwitchDrop(OrnCircuitChannel* channel, Ptr<const Packet> packet);

    bool Enqueue(OrnNodeId dst, const OrnFrame& frame) override;
    void Serve() override;

  private:
    using Way = OrnSteering::Way;

    struct Queue
    {
        OrnNodeId dst;
        Way way;
        std::deque<OrnFrame> frames;
    };

    using Turns = std::list<Queue>;

    OrnFrame Take(Turns::iterator queue);
    Turns& GetTurns(Way way);
    int64_t ServeCircuit(OrnPort port, OrnSlot slot, int64_t nowPs);
    void ServeLink(OrnSlot slot, bool circuitsUp);
    void ServeAt(int64_t duePs);
    void OnTimer(int64_t duePs);
    void OnLinkFree(Ptr<const Packet> packet);
    bool Receive(Ptr<NetDevice>, Ptr<const Packet> packet, uint16_t protocol, const Address&);

    OrnNetDevice* m_device{nullptr};
    const OrnCircuitChannel* m_channel{nullptr};
    Ptr<NetDevice> m_link;
    Ptr<OrnSteering> m_steering;
    Ptr<OrnCircuitAnnouncer> m_announcer;
    OrnHybridLimits m_limits;
    /// Queues that are not empty, in the order of service: those for the fabric, and the others.
    Turns m_fabricTurns;
    Turns m_linkTurns;
    std::map<std::pair<uint32_t, Way>, Turns::iterator> m_queues;
    std::vector<int64_t> m_circuitFreePs; ///< by uplink, when it will have sent what it was given
    bool m_linkBusy{false};
    int64_t m_timerPs{INT64_MAX};
};

} // namespace ns3

#endif // ORN_HYBRID_PORT_H
