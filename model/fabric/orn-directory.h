// SPDX-License-Identifier: GPL-2.0-only

#ifndef ORN_DIRECTORY_H
#define ORN_DIRECTORY_H

#include "ns3/ipv4-address.h"
#include "ns3/ipv6-address.h"
#include "ns3/mac48-address.h"
#include "ns3/net-device.h"
#include "ns3/orn-types.h"
#include "ns3/packet.h"

#include <map>
#include <optional>
#include <unordered_map>
#include <vector>

namespace ns3
{

/**
 * Finds the node for which a packet is meant. It stands in for ARP and neighbour discovery, which
 * would stall each new flow for milliseconds and need state for every pair of nodes.
 */
class OrnDirectory
{
  public:
    /// The answer for a packet that goes to all other nodes.
    static constexpr OrnNodeId EVERYONE{ORN_MAX_NODES};

    template <typename Device>
    explicit OrnDirectory(const std::vector<Ptr<Device>>& devices)
        : m_devices(devices.begin(), devices.end())
    {
    }

    /// Send packets for an IPv4 or IPv6 address to a node that does not have it itself.
    void AddProxied(const Address& address, OrnNodeId node);

    /// @return the next hop of a packet that a node gives its device; nothing if there is none
    std::optional<OrnNodeId> Find(OrnNodeId from,
                                  const Packet& packet,
                                  Mac48Address to,
                                  uint16_t protocol);

  private:
    /// ns-3's own has changed its name between releases.
    struct Hash
    {
        size_t operator()(Ipv4Address address) const
        {
            return address.Get();
        }
    };

    struct Entry
    {
        OrnNodeId node;
        bool proxied;
    };

    bool IsGroup(OrnNodeId from, Ipv4Address address) const;

    template <typename Table, typename Key>
    std::optional<OrnNodeId> Route(OrnNodeId from, const Table& table, Key address);

    template <typename Table, typename Key>
    std::optional<OrnNodeId> LookUp(const Table& table, Key key);

    void Survey();

    std::vector<Ptr<NetDevice>> m_devices;
    std::unordered_map<Ipv4Address, Entry, Hash> m_ipv4;
    std::map<Ipv6Address, Entry> m_ipv6;
    std::map<Mac48Address, Entry> m_mac;
    uint64_t m_surveyed{UINT64_MAX}; ///< the event in which the last survey was made
};

} // namespace ns3

#endif // ORN_DIRECTORY_H
