// SPDX-License-Identifier: GPL-2.0-only

#ifndef ORN_SENDER_H
#define ORN_SENDER_H

#include "orn-frame.h"

#include "ns3/net-device-queue-interface.h"

#include <functional>
#include <map>
#include <memory>
#include <optional>
#include <unordered_map>

namespace ns3
{

class OrnFabric;
class TrafficControlLayer;

/// Takes a device's IP packets ahead of the fabric, and passes on those that it chooses.
class OrnBypass
{
  public:
    virtual ~OrnBypass() = default;

    /// Queue a packet for another node. @return false if it is dropped
    virtual bool Enqueue(OrnNodeId dst, const OrnFrame& frame) = 0;

    /// Send all that can be sent now.
    virtual void Serve() = 0;
};

/// A device's sending side: it numbers packets, hands them to the fabric and exerts back-pressure.
class OrnSender
{
  public:
    /// The device's part.
    struct Owner
    {
        const uint32_t& txBacklog;
        std::function<void(const OrnFrame&)> accepted; ///< a packet is bound to a network
        std::function<void(const OrnFrame&)> loopBack; ///< a packet is for the device itself
    };

    /// Give a device its transmit queues, one for each of the fabric's classes.
    OrnSender(OrnFabric& fabric, OrnNodeId id, NetDevice& device, Owner owner);

    OrnFabric& GetFabric() const
    {
        return m_fabric;
    }

    /// @return the class of a packet, by its priority
    uint8_t Classify(const Packet& packet) const;

    /// Send a packet to a node, or to OrnDirectory::EVERYONE. @return false if there is no room
    bool Send(OrnNodeId dst, const OrnFrame& frame);

    /**
     * Call this for each packet that the device is given, taken or not. A queue disc stops after
     * its quota of packets, and runs again only when a stopped queue is woken.
     */
    void KeepDraining(uint8_t trafficClass);

    /// The last cell of a packet has been injected.
    void NotifySent(uint8_t trafficClass, uint64_t cells, uint32_t flow);

    /// @return true if packets wait here by flow, and back-pressure comes too late to be of use
    bool KeepsFlowsApart() const;

    /// Have the FlowIdTag of each such packet reported when its last cell is injected.
    void ListenToFlows(std::function<void(uint32_t)> listener)
    {
        m_listeners.push_back(std::move(listener));
    }

    /**
     * Where a policy ranks or limits flows, packets wait here and not in the queue disc. Give them
     * that queue's limits, in packets for each class; 0 for none.
     */
    void SetFlowQueues(uint32_t buffer, uint32_t ecnThreshold)
    {
        m_buffer = buffer;
        m_ecnThreshold = ecnThreshold;
    }

    /// The device has refused a packet.
    void CountDrop()
    {
        ++m_drops;
    }

    uint64_t GetDrops() const
    {
        return m_drops;
    }

    /// @name For a bypass, which has the ordinary class only
    /// @{
    void SetBypass(std::unique_ptr<OrnBypass> bypass);

    /// A packet leaves the bypass's queues, for either network.
    void Release(const OrnFrame& frame);

    void SendTo(OrnNodeId dst, const OrnFrame& frame);

    /// @return when the node is up: now, or its return; INT64_MAX if it is down for good
    int64_t GetUpPs() const;

    /// @return how much earlier than the fabric's clock the node must send, for its longer fibre
    int64_t GetLeadPs() const;

    bool HasRoom() const
    {
        return m_outlets[0].backlog < m_outlets[0].limit;
    }

    /// @return the place, among those sent to a node, of a packet that takes another network
    uint64_t TakeNumber(OrnNodeId dst)
    {
        return m_outlets[0].numbers[dst]++;
    }

    /// @}

  private:
    struct Flow
    {
        uint32_t id{0};
        uint64_t packets{0};
        uint64_t cells{0};
    };

    /// The sending side of one traffic class.
    struct Outlet
    {
        Ptr<NetDeviceQueue> queue;
        uint64_t backlog{0}; ///< cells of packets that have yet to be injected
        uint64_t packets{0}; ///< those packets
        uint64_t limit{0};
        /// For byte queue limits, the bytes of the packets that wait, by their cells. The fabric
        /// names a packet by its cells alone, so those of one length are taken to leave in order.
        std::multimap<uint64_t, uint32_t> reported;
        uint32_t completed{0}; ///< bytes that have left, of which the limits have yet to hear
        bool completing{false};
        bool waking{false};
        bool draining{false};
        std::unordered_map<uint32_t, uint64_t> numbers; ///< by destination, the packets so far
        std::unordered_map<uint64_t, Flow> flows;
    };

    bool Admit(const OrnFrame& frame, uint64_t ahead);
    void Accept(const OrnFrame& frame) const;
    void Add(Outlet& outlet, uint64_t cells, uint32_t bytes);
    void Complete(uint8_t trafficClass, uint32_t bytes);
    void ReportCompleted(uint8_t trafficClass);
    bool IsStalled(const Outlet& outlet);
    void Drain(uint8_t trafficClass);
    void Wake(uint8_t trafficClass);
    void Soon(void (OrnSender::*action)(uint8_t), uint8_t trafficClass, bool& pending);

    OrnFabric& m_fabric;
    OrnNodeId m_id;
    NetDevice& m_device;
    TrafficControlLayer* m_trafficControl{nullptr};
    Owner m_owner;
    std::vector<Outlet> m_outlets;
    std::vector<std::optional<uint32_t>> m_tags{1}; ///< by flow, from 1
    std::vector<std::function<void(uint32_t)>> m_listeners;
    uint32_t m_buffer{0};
    uint32_t m_ecnThreshold{0};
    uint64_t m_drops{0};
    std::unique_ptr<OrnBypass> m_bypass;
};

} // namespace ns3

#endif // ORN_SENDER_H
