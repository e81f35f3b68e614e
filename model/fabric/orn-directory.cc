// SPDX-License-Identifier: GPL-2.0-only

#include "orn-directory.h"

#include "ns3/ipv4-l3-protocol.h"
#include "ns3/ipv4-route.h"
#include "ns3/ipv4-routing-protocol.h"
#include "ns3/ipv6-l3-protocol.h"
#include "ns3/ipv6-route.h"
#include "ns3/ipv6-routing-protocol.h"
#include "ns3/node.h"
#include "ns3/orn-compat.h"
#include "ns3/orn-error.h"
#include "ns3/simulator.h"

#include <array>
#include <utility>

namespace ns3
{

namespace
{

/// \return the gateway by which a device's node reaches an address; the address if it is on link
template <typename Ip, typename IpHeader, typename IpAddress>
IpAddress
FindGateway(const Ptr<NetDevice>& device, IpAddress address)
{
    const Ptr<Ip> ip = device->GetNode()->GetObject<Ip>();
    if (!ip || !ip->GetRoutingProtocol())
    {
        return address;
    }
    IpHeader header;
    header.SetDestination(address);
    Socket::SocketErrno error{};
    const auto route = ip->GetRoutingProtocol()->RouteOutput(nullptr, header, device, error);
    return !route || route->GetGateway().IsAny() ? address : route->GetGateway();
}

/// Call \p visit for each address of a device.
template <typename Ip, typename Visitor>
void
VisitAddresses(const Ptr<NetDevice>& device, Visitor visit)
{
    const Ptr<Ip> ip = device->GetNode()->GetObject<Ip>();
    const int32_t interface = ip ? ip->GetInterfaceForDevice(device) : -1;
    for (uint32_t i = 0; interface >= 0 && i < ip->GetNAddresses(interface); ++i)
    {
        visit(ip->GetAddress(interface, i));
    }
}

} // namespace

void
OrnDirectory::AddProxied(const Address& address, OrnNodeId node)
{
    if (Ipv4Address::IsMatchingType(address))
    {
        m_ipv4[Ipv4Address::ConvertFrom(address)] = node;
    }
    else if (Ipv6Address::IsMatchingType(address))
    {
        m_ipv6[Ipv6Address::ConvertFrom(address)] = node;
    }
    else
    {
        throw OrnError("only an IPv4 or IPv6 address can be proxied");
    }
}

void
OrnDirectory::Survey()
{
    for (size_t i = 0; i < m_devices.size(); ++i)
    {
        const OrnNodeId node(i);
        m_mac[Mac48Address::ConvertFrom(m_devices[i]->GetAddress())] = node;
        VisitAddresses<Ipv4>(m_devices[i], [&](const auto& own) { m_ipv4[own.GetLocal()] = node; });
        VisitAddresses<Ipv6>(m_devices[i],
                             [&](const auto& own) { m_ipv6[own.GetAddress()] = node; });
    }
}

/// Addresses are assigned after the fabric is installed, so a miss means that a survey is due.
template <typename Table, typename Key>
std::optional<OrnNodeId>
OrnDirectory::LookUp(const Table& table, const Key& key)
{
    const int64_t now = Simulator::Now().GetTimeStep();
    if (table.count(key) == 0 && std::exchange(m_surveyed, now) != now)
    {
        Survey();
    }
    const auto found = table.find(key);
    return found == table.end() ? std::nullopt : std::optional(found->second);
}

std::optional<OrnNodeId>
OrnDirectory::Find(OrnNodeId from, const Packet& packet, Mac48Address to, uint16_t protocol)
{
    if (!to.IsGroup())
    {
        return LookUp(m_mac, to);
    }
    // IP gives every packet the broadcast address when a device needs no ARP.
    std::array<uint8_t, 40> head{};
    const uint32_t size = packet.CopyData(head.data(), head.size());
    if (protocol == ORN_ETHERTYPE_IPV4 && size >= 20)
    {
        return FindIpv4(from, Ipv4Address::Deserialize(&head[16]));
    }
    if (protocol == ORN_ETHERTYPE_IPV6 && size >= 40)
    {
        return FindIpv6(from, Ipv6Address::Deserialize(&head[24]));
    }
    return EVERYONE;
}

std::optional<OrnNodeId>
OrnDirectory::FindIpv4(OrnNodeId from, Ipv4Address address)
{
    if (const auto found = m_ipv4.find(address); found != m_ipv4.end())
    {
        return found->second;
    }
    bool group = address.IsBroadcast() || address.IsMulticast();
    VisitAddresses<Ipv4>(m_devices[from],
                         [&](const auto& own) { group |= address == own.GetBroadcast(); });
    return group ? EVERYONE
                 : LookUp(m_ipv4, FindGateway<Ipv4, Ipv4Header>(m_devices[from], address));
}

std::optional<OrnNodeId>
OrnDirectory::FindIpv6(OrnNodeId from, Ipv6Address address)
{
    if (const auto found = m_ipv6.find(address); found != m_ipv6.end())
    {
        return found->second;
    }
    return address.IsMulticast()
               ? EVERYONE
               : LookUp(m_ipv6, FindGateway<Ipv6, Ipv6Header>(m_devices[from], address));
}

} // namespace ns3
