// SPDX-License-Identifier: GPL-2.0-only

#ifndef ORN_CELL_RACKS_H
#define ORN_CELL_RACKS_H

#include "../../fabric/orn-fabric.h"
#include "../../fabric/orn-racks.h"
#include "../../fabric/ports/orn-event-queue.h"

#include <deque>
#include <list>

namespace ns3
{

/**
 * The links between hosts and their nodes, for transfers of cells. It is aggregated to the racks.
 *
 * A transfer crosses a link in packets of whole cells, which are stored and forwarded. At both ends
 * urgent transfers go first, and those of one class take turns. A host pauses a transfer while its
 * node holds enough of it. Under RotorLB the bulk for one host leaves no faster than it can arrive.
 */
class OrnCellRacks : public Object
{
  public:
    static TypeId GetTypeId();

    /// @return the one object for some racks; throws OrnError unless they are on a fabric
    static Ptr<OrnCellRacks> Of(const Ptr<OrnRacks>& racks);

    OrnCellRacks();

    /// As OrnNetDevice::SendTransfer(), between two hosts.
    void Send(uint32_t src, uint32_t dst, uint64_t bytes, uint64_t tag, bool urgent);

    /// Be told of each transfer of which all has reached its host or been lost.
    void Listen(std::function<void(const OrnTransfer&)> listener);

    /// @return the transfers that have begun to arrive, and have not ended
    std::vector<OrnTransfer> GetOpenTransfers() const;

  private:
    struct Outgoing
    {
        OrnPart part; ///< with the bytes that have yet to leave
        uint32_t src;
        uint32_t dst;
        uint64_t held{0};   ///< cells on the link or at the node
        uint64_t before{0}; ///< cells handed to the fabric
        int64_t readyPs{0}; ///< when its next packet may leave
        bool paused{false};
    };

    struct Incoming
    {
        OrnTransfer transfer;
        uint64_t key;
        uint64_t waiting{0}; ///< bytes at the node
        uint64_t settled{0}; ///< and those sent on or lost
    };

    /// One direction of a host's link.
    template <typename Item>
    struct Port
    {
        std::array<std::list<Item>, 2> rings; ///< by traffic class
        std::array<uint64_t, 2> packets{};    ///< that wait, towards a host
        double psPerByte{0};
        int64_t freePs{0};
        int64_t wakePs{INT64_MAX};
    };

    /// What is on a link: a packet for a node, or one for a host.
    struct Flight
    {
        uint32_t outgoing;
        Incoming* incoming;
        uint64_t bytes;
    };

    void Start();
    void Reserve(Outgoing& out);
    void SendUp(Port<uint32_t>& port);
    void ReachNode(Flight& flight);
    void OnInjected(uint32_t index, uint64_t cells);
    void Receive(const OrnPart& part, uint64_t arrived);
    void SendDown(Port<Incoming*>& port);
    void Settle(Incoming& in, uint64_t bytes);
    void Fly(int64_t endPs, const Flight& flight, OrnEventQueue::Kind<Flight> kind);

    template <typename Item>
    void Wake(Port<Item>& port, OrnEventQueue::Kind<Port<Item>> kind, int64_t ps);

    OrnRacks* m_racks{nullptr};
    OrnFabric* m_fabric{nullptr};
    int64_t m_delayPs{0};
    uint32_t m_cellBytes{0};
    uint32_t m_packetBytes{0};
    std::vector<std::function<void(const OrnTransfer&)>> m_listeners;
    OrnEventQueue m_events;
    OrnEventQueue::Kind<Port<uint32_t>> m_sendingUp;
    OrnEventQueue::Kind<Port<Incoming*>> m_sendingDown;
    OrnEventQueue::Kind<Flight> m_reachingNode;
    OrnEventQueue::Kind<Flight> m_reachingHost;
    std::vector<Port<uint32_t>> m_up;
    std::vector<Port<Incoming*>> m_down;
    std::vector<int64_t> m_reservedPs; ///< by host, until when bulk for it has been let go
    std::vector<uint32_t> m_serials;   ///< by node, its transfers so far
    OrnPool<Outgoing> m_outgoing;
    std::unordered_map<uint64_t, Incoming> m_incoming; ///< by source node and serial
    std::deque<Flight> m_flights;
    std::vector<Flight*> m_idleFlights;
};

} // namespace ns3

#endif // ORN_CELL_RACKS_H
