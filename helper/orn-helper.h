// SPDX-License-Identifier: GPL-2.0-only

#ifndef ORN_HELPER_H
#define ORN_HELPER_H

#include "ns3/net-device-container.h"
#include "ns3/node-container.h"
#include "ns3/nstime.h"
#include "ns3/object-factory.h"
#include "ns3/orn-circuit-channel.h"
#include "ns3/orn-file-schedule.h"
#include "ns3/trace-helper.h"

#include <string>
#include <utility>

namespace ns3
{

/**
 * @ingroup orn
 * Builds fabrics: by default EBS of order 2 with VLB, at 100 Gb/s. Its pcap files hold whole
 * packets in Ethernet frames, as each node sends and receives them.
 */
class OrnHelper : public PcapHelperForDevice, public AsciiTraceHelperForDevice
{
  public:
    OrnHelper();

    /// Choose the schedule by its TypeId's name, followed by pairs of attribute name and value.
    template <typename... Attributes>
    void SetSchedule(const std::string& type, Attributes&&... attributes)
    {
        m_schedule = ObjectFactory(type, std::forward<Attributes>(attributes)...);
        m_preset.clear();
        m_topology = nullptr;
    }

    /// Choose the routing, as SetSchedule() chooses the schedule.
    template <typename... Attributes>
    void SetRouting(const std::string& type, Attributes&&... attributes)
    {
        m_routing = ObjectFactory(type, std::forward<Attributes>(attributes)...);
    }

    /**
     * Interleave a second schedule, with the same kind of routing, that carries urgent traffic.
     * The channel's attributes OrdinarySlots and UrgentSlots give the ratio.
     */
    template <typename... Attributes>
    void SetUrgentSchedule(const std::string& type, Attributes&&... attributes)
    {
        m_urgent = ObjectFactory(type, std::forward<Attributes>(attributes)...);
    }

    /**
     * Take all the settings of a published system; later calls can change them. An attribute
     * whose default the user has set, by Config::SetDefault() or a command line, keeps that.
     * @param name one of those that OrnListPresets() gives
     */
    void SetPreset(const std::string& name);

    /**
     * Take the schedule, timing and paths of a topology file, and the rest from the preset of its
     * simulator; later calls can change them. Throws OrnError with the line of a fault.
     * @param path a file of opera-sim or UCMP
     * @return the file's schedule, whose Load() gives the racks, and GetTopology() their hosts
     */
    Ptr<OrnFileSchedule> SetTopology(const std::string& path);

    /// Set an attribute of the OrnCircuitChannel.
    void SetChannelAttribute(const std::string& name, const AttributeValue& value);

    /// Set an attribute of each OrnNetDevice.
    void SetDeviceAttribute(const std::string& name, const AttributeValue& value);

    /**
     * Build one fabric. Throws OrnError if the settings do not fit the nodes or each other.
     * @param nodes the nodes; the first is node 0 of the schedule, whatever its id
     * @return a device for each
     */
    NetDeviceContainer Install(const NodeContainer& nodes) const;

    /**
     * As Install(), with routings that are already built, such as one that was just certified.
     * @param nodes the nodes
     * @param routing the routing and, through it, the schedule
     * @param urgent null, or the same for urgent traffic
     * @return a device for each node
     */
    NetDeviceContainer Install(const NodeContainer& nodes,
                               Ptr<const OrnRouting> routing,
                               Ptr<const OrnRouting> urgent = nullptr) const;

    /// @return the channel of a fabric's devices
    static Ptr<OrnCircuitChannel> GetChannel(const NetDeviceContainer& devices);

    /// Fix the random streams of a fabric, from @p stream on. @return how many it uses
    static int64_t AssignStreams(const NetDeviceContainer& devices, int64_t stream);

    /**
     * Replace the defaults of ns-3's TCP, which suit a slow wide-area path, by data-centre values.
     * Call it before installing the Internet stack.
     * @param buffer the bytes of each socket buffer, which bounds the window
     * @param minRto the least retransmission timeout; keep it well above the schedule's period
     * @param mtu the devices' MTU; for IPv6, 20 less
     */
    static void SetTcpDefaults(uint32_t buffer = 1 << 20,
                               Time minRto = MilliSeconds(5),
                               uint16_t mtu = 1500);

  private:
    void EnablePcapInternal(std::string prefix,
                            Ptr<NetDevice> device,
                            bool promiscuous,
                            bool explicitFilename) override;
    void EnableAsciiInternal(Ptr<OutputStreamWrapper> stream,
                             std::string prefix,
                             Ptr<NetDevice> device,
                             bool explicitFilename) override;
    Ptr<OrnRouting> BuildRouting(const ObjectFactory& schedule, uint32_t nodes) const;

    ObjectFactory m_schedule;
    ObjectFactory m_urgent;
    ObjectFactory m_routing;
    ObjectFactory m_channel;
    ObjectFactory m_device;
    std::string m_preset; ///< gives the schedule's attributes, which may depend on the nodes
    Ptr<OrnFileSchedule> m_topology; ///< null, or what SetTopology() has read
};

} // namespace ns3

#endif // ORN_HELPER_H
