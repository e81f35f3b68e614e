// SPDX-License-Identifier: GPL-2.0-only

#ifndef ORN_NDP_NETWORK_H
#define ORN_NDP_NETWORK_H

#include "orn-ndp.h"

#include <memory>

namespace ns3
{

/**
 * NDP and RotorLB on one fabric or packet switch, to which it is aggregated, so that the flows of
 * all helpers share its links. It reads the network's attributes when the first flow starts.
 */
class OrnNdpNetwork : public Object, private OrnFabric::Guest
{
  public:
    /// What all flows on a network have in common.
    struct Settings
    {
        uint32_t queuePackets;
        uint32_t headerBytes;
        bool relayFirst;
    };

    static TypeId GetTypeId();

    /// @return the network of a host; null if it has none. Throws OrnError if NDP cannot run on it.
    static Ptr<OrnNdpNetwork> Of(const Ptr<Node>& host, const Settings& settings);

    /// @return a host's number, if it is one of this network's
    std::optional<uint32_t> Find(const Ptr<Node>& host) const;

    /// As OrnNdp::Add().
    void Add(const OrnHostFlow& flow, bool urgent, uint32_t window, int64_t timeoutPs);

  private:
    void DoDispose() override;
    void Join(const Ptr<NetDevice>& device);
    void Start();
    uint64_t CountCells() const override;
    uint64_t CountQueued(size_t engine, OrnNodeId node, OrnMatching link) const override;

    Settings m_settings{};
    Ptr<OrnRacks> m_racks; ///< null if the nodes are the hosts
    NetDeviceContainer m_devices;
    std::unordered_map<uint32_t, uint32_t> m_places; ///< of the hosts, by their nodes' ids
    OrnFabric* m_fabric{nullptr};
    Ptr<OrnPortCounts> m_counts;
    OrnEventQueue m_events;
    std::unique_ptr<OrnNdp> m_ndp;
    std::unique_ptr<OrnHostRotorLb> m_rotorLb;
};

} // namespace ns3

#endif // ORN_NDP_NETWORK_H
