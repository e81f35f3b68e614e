// SPDX-License-Identifier: GPL-2.0-only

#ifndef ORN_FABRIC_H
#define ORN_FABRIC_H

#include "engine/orn-engine.h"
#include "orn-circuit-channel.h"
#include "orn-directory.h"
#include "orn-inspector.h"
#include "orn-ranks.h"

#include <memory>

namespace ns3
{

/// A packet's worth of a transfer between hosts in racks.
struct OrnPart
{
    static constexpr uint64_t MOST_BYTES = (uint64_t{1} << 48) - 1;

    OrnNodeId src;
    OrnNodeId dst;
    uint16_t host; ///< within the rack of @c dst
    uint8_t trafficClass;
    uint32_t serial; ///< of the transfer, among those from @c src
    uint64_t tag;
    uint64_t whole; ///< the transfer's bytes
    uint64_t bytes;
};

/// The working part of a channel: it passes messages between the devices and the engines.
class OrnFabric
{
  public:
    /// The channel's part.
    struct Owner
    {
        std::function<OrnSettings()> readSettings;
        const int64_t& detectionPs;
        UniformRandomVariable& random;
        const TracedCallback<OrnSlot>& tickTrace;
        /// By OrnTickReport::Kind.
        std::array<const TracedCallback<const OrnCellEvent&>*, 3> cellTraces;
        const TracedCallback<const OrnTransfer&>& transferTrace;
    };

    /// What moves cells over the circuits in place of the engines, and counts them as theirs.
    class Guest
    {
      public:
        virtual ~Guest() = default;

        /// @return its cells that are in the fabric
        virtual uint64_t CountCells() const = 0;

        /// @return those that wait for one link
        virtual uint64_t CountQueued(size_t engine, OrnNodeId node, OrnMatching link) const = 0;
    };

    /// Hears of parts.
    struct PartListener
    {
        std::function<void(uint32_t flow, uint64_t cells)> injected;
        std::function<void(const OrnPart&, uint64_t arrived)> ended;
    };

    OrnFabric(Owner owner,
              Ptr<const OrnRouting> routing,
              Ptr<const OrnRouting> urgent,
              std::vector<Ptr<OrnNetDevice>> devices);
    ~OrnFabric();

    /// Check the settings and, if the nodes lie on several ranks, join those.
    void Prepare();

    /**
     * Send a message, whose @c bytes are set, from a node of this process.
     * @param flow, before as in OrnSubmission
     * @return its cells
     */
    uint64_t Send(OrnMessage message,
                  uint32_t flow = 0,
                  uint64_t before = 0,
                  uint64_t flowBytes = 0);

    /// Send a part. Those of one @p flow leave in order; @p before counts the cells of the others.
    void SendPart(const OrnPart& part, uint32_t flow, uint64_t before);

    /// Throws OrnError if there is a listener already.
    void ListenToParts(PartListener listener);

    /// Give the circuits to a guest for good. Throws OrnError if they are in use or span ranks.
    void Lend(const Guest& guest);

    /// @return null before Lend()
    const Guest* GetGuest() const
    {
        return m_guest;
    }

    /// Tell those who watch that something is about to happen in a slot.
    void BeginTick(OrnSlot slot);

    const TracedCallback<const OrnCellEvent&>& GetCellTrace(OrnTickReport::Kind kind) const
    {
        return *m_owner.cellTraces[kind];
    }

    /// @return true if sources keep their flows apart, for a policy to hold or rank them
    bool HasFlows()
    {
        return GetEngine(0).GetPlan().HasFlows();
    }

    /// @return the cells that a device should hold ready so that its node never lacks one
    uint64_t GetBacklog(OrnNodeId node, uint8_t trafficClass, uint32_t mtu);

    /// @return the time in which every matching runs at least once
    int64_t GetCyclePs();

    /// Plan the failure of a node (a = b) or of a link.
    void Fail(OrnNodeId a, OrnNodeId b, Time from, Time until);

    /// @return when a node is up: now, or its return; INT64_MAX if it is down for good
    int64_t GetUpPs(OrnNodeId node) const;

    /// @return by how much a node's fibre is longer than the shortest
    int64_t GetLeadPs(OrnNodeId node);

    /// @return true if a node belongs to this process
    bool IsLocal(OrnNodeId node) const
    {
        return !m_ranks || m_ranks->GetOwn().Holds(node);
    }

    /// @return true once the settings have been read for good
    bool HasStarted() const
    {
        return !m_engines.empty();
    }

    OrnStats GetStats() const;
    OrnSnapshot GetSnapshot() const;
    std::vector<OrnTransfer> GetOpenTransfers() const;
    bool HasUrgentClass() const;

    Ptr<const OrnRouting> GetRouting() const
    {
        return m_routings.front();
    }

    const std::vector<Ptr<OrnNetDevice>>& GetDevices() const
    {
        return m_devices;
    }

    /// @return a class's engine; the first call starts them all
    OrnEngine& GetEngine(uint8_t trafficClass);

    const std::vector<std::unique_ptr<OrnEngine>>& GetEngines() const
    {
        return m_engines;
    }

    /// @return the inspector, which the first call makes
    OrnInspector& GetInspector();

    OrnDirectory& GetDirectory()
    {
        return m_directory;
    }

  private:
    struct PlannedFault
    {
        OrnFault fault;
        int64_t atPs;
    };

    OrnSettings ReadSettings(size_t engine) const;
    std::vector<OrnNodeRange> Divide(const OrnRouting& routing, const OrnSettings& settings) const;
    void Start();
    void Plan(const PlannedFault& planned);
    void CheckLatencyLimit(OrnSlot slot);
    void Act(OrnTickReport& report);
    void FireCellTraces(OrnTickReport& report) const;
    OrnTransfer Describe(const OrnMessage& message) const;

    Owner m_owner;
    std::vector<Ptr<const OrnRouting>> m_routings;
    std::vector<Ptr<OrnNetDevice>> m_devices;
    OrnDirectory m_directory;
    OrnMessages m_messages;
    std::unique_ptr<OrnRanks> m_ranks;         ///< null unless the nodes lie on several ranks
    std::unique_ptr<OrnInspector> m_inspector; ///< null unless a run asks
    const Guest* m_guest{nullptr};
    PartListener m_parts;
    bool m_sent{false};
    std::vector<PlannedFault> m_faults;
    /// By node, when each of its failures begins and ends.
    std::map<uint32_t, std::multimap<int64_t, int64_t>> m_outages;
    bool m_warnedOfLatency{false};
    /// One for each routing. They start at first use, so that attributes can be set until then.
    std::vector<std::unique_ptr<OrnEngine>> m_engines;
};

} // namespace ns3

#endif // ORN_FABRIC_H
