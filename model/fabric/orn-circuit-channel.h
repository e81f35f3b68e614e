// SPDX-License-Identifier: GPL-2.0-only

#ifndef ORN_CIRCUIT_CHANNEL_H
#define ORN_CIRCUIT_CHANNEL_H

#include "orn-cell-event.h"
#include "orn-stats.h"

#include "ns3/channel.h"
#include "ns3/data-rate.h"
#include "ns3/nstime.h"
#include "ns3/orn-routing.h"
#include "ns3/orn-timed-routing.h"
#include "ns3/traced-callback.h"

#include <memory>
#include <vector>

namespace ns3
{

class OrnFabric;
class OrnNetDevice;
class UniformRandomVariable;
struct OrnSettings;

/**
 * @ingroup orn
 * How far a transfer, begun with OrnNetDevice::SendTransfer(), has come.
 */
struct OrnTransfer
{
    uint64_t tag;            ///< as its sender gave it
    uint64_t bytes;          ///< its size
    uint64_t bytesDelivered; ///< how much has arrived

    /// The signature of a listener.
    using TracedCallback = void (*)(const OrnTransfer& transfer);
};

/**
 * @ingroup orn
 * The cells that one node holds.
 */
struct OrnNodeQueues
{
    /// The queue of one link.
    struct Link
    {
        OrnNodeId peer;       ///< where the link leads
        OrnMatching matching; ///< its place in the schedule
        bool urgent;          ///< that is the second of two interleaved schedules
        uint64_t cells;       ///< its length, without new cells that give way to those in transit
    };

    uint64_t cells{0};       ///< all of them, new ones and those held by strict timing included
    std::vector<Link> links; ///< the queues that are not empty
};

/**
 * @ingroup orn
 * The circuit switches of a fabric, which run one matching in each timeslot, and the cell engine
 * that moves every node's cells across them.
 *
 * Attributes are read when the fabric is first used. Settings that do not go together throw
 * OrnError, from OrnHelper::Install() if they are known by then.
 */
class OrnCircuitChannel : public Channel
{
  public:
    /// @return the object's TypeId
    static TypeId GetTypeId();

    OrnCircuitChannel();
    ~OrnCircuitChannel() override;

    /**
     * Say what the fabric runs and join its devices. OrnHelper::Install() calls this.
     * @param routing a routing that has been built, with its schedule
     * @param urgent null, or the routing of a second schedule that carries urgent traffic
     * @param devices a device for each node of the schedule, in order, each on its ns-3 node
     */
    void Connect(Ptr<const OrnRouting> routing,
                 Ptr<const OrnRouting> urgent,
                 const std::vector<Ptr<OrnNetDevice>>& devices);

    /// Throw OrnError if a design is past a limit or does not suit the attributes. It needs no
    /// nodes.
    void Check(Ptr<const OrnRouting> routing) const;

    /// @return how far cells get in a slot of a schedule, by the attributes. It needs no nodes.
    OrnSlotTiming GetSlotTiming(const OrnSchedule& schedule) const;

    /// @return the number of nodes
    std::size_t GetNDevices() const override;

    /// @return the device of the fabric's node @p i
    Ptr<NetDevice> GetDevice(std::size_t i) const override;

    /// @return the routing, and through it the schedule, of ordinary traffic
    Ptr<const OrnRouting> GetRouting() const;

    /// @return true if urgent traffic has a schedule or paths of its own
    bool HasUrgentClass() const;

    /// @return the length of a slot, guard included
    int64_t GetSlotPicoseconds() const;

    /// @return the time that one cell takes on a link
    int64_t GetCellPicoseconds() const;

    /// @return the propagation delay that all nodes have in common
    int64_t GetDelayPicoseconds() const;

    /// @return how many cells one link carries in a slot that has a guard
    uint32_t GetCellsPerSlot() const;

    /// @return the bytes of a packet that one cell carries
    uint32_t GetPayloadSize() const;

    /**
     * Take a node's part in the fabric down: it sends, relays and receives nothing.
     * @param node the node
     * @param from when it fails, in simulation time; a failure at time 0 is known from the start
     * @param until when it returns
     */
    void FailNode(OrnNodeId node, Time from, Time until = Time::Max());

    /// As FailNode(), for the circuits between two nodes, in both directions.
    void FailLink(OrnNodeId a, OrnNodeId b, Time from, Time until = Time::Max());

    /// @return all that has been counted so far; this walks through the queues
    OrnStats GetStats() const;

    /// @return the running totals
    OrnSnapshot GetSnapshot() const;

    /// @return what a @p node holds now; throws OrnError unless it is one of this process's
    OrnNodeQueues GetQueues(OrnNodeId node) const;

    /// @return the transfers to this process's nodes that have not ended
    std::vector<OrnTransfer> GetOpenTransfers() const;

    /**
     * Fix the random stream that keys all of the fabric's choices.
     * @param stream the first stream to use
     * @return the number of streams used
     */
    int64_t AssignStreams(int64_t stream);

    /// The signature of a listener to the trace source Tick.
    using TickTracedCallback = void (*)(OrnSlot slot);

  private:
    friend class OrnInspector;

    void DoDispose() override;
    OrnSettings ReadSettings() const;
    OrnFabric& GetFabric() const;

    DataRate m_rate;
    uint32_t m_cellSize{0};
    uint32_t m_headerSize{0};
    int64_t m_guardPs{0};
    int64_t m_slotPs{0};
    int64_t m_delayPs{0};
    int64_t m_detectionPs{0};
    std::string m_timing;
    std::string m_flowControl;
    std::string m_queue;
    uint32_t m_tokenBudget{0};
    uint32_t m_nodeBuffer{0};
    uint32_t m_queueBuffer{0};
    uint32_t m_ecnThreshold{0};
    uint32_t m_sourceWindow{0};
    double m_sourceLoad{0};
    uint32_t m_ordinarySlots{0};
    uint32_t m_urgentSlots{0};
    uint32_t m_threads{0};
    uint32_t m_minNodesPerThread{0};

    Ptr<UniformRandomVariable> m_random;
    std::unique_ptr<OrnFabric> m_fabric;

    TracedCallback<OrnSlot> m_tickTrace;
    TracedCallback<const OrnCellEvent&> m_cellTxTrace;
    TracedCallback<const OrnCellEvent&> m_cellRxTrace;
    TracedCallback<const OrnCellEvent&> m_cellDropTrace;
    TracedCallback<const OrnTransfer&> m_transferTrace;
};

} // namespace ns3

#endif // ORN_CIRCUIT_CHANNEL_H
