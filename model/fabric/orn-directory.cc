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
#include <type_traits>
#include <utility>

namespace ns3
{

namespace
{

template <typename IpAddress>
using IpOfAddress = std::conditional_t<std::is_same_v<IpAddress, Ipv4Address>, Ipv4, Ipv6>;

/// @return the gateway by which a device's node reaches an address; the address if it is on link
template <typename IpAddress>
IpAddress
FindGateway(const Ptr<NetDevice>& device, IpAddress address)
{
    const auto ip = device->GetNode()->GetObject<IpOfAddress<IpAddress>>();
    if (!ip || !ip->GetRoutingProtocol())
    {
        return address;
    }
    std::conditional_t<std::is_same_v<IpAddress, Ipv4Address>, Ipv4Header, Ipv6Header> header;
    header.SetDestination(address);
    Socket::SocketErrno error{};
    const auto route = ip->GetRoutingProtocol()->RouteOutput(nullptr, header, device, error);
    return !route || route->GetOutputDevice() != device || route->GetGateway().IsAny()
               ? address
               : route->GetGateway();
}

/// Call @p visit for each address of a device, and tell it whether the interface is up.
template <typename Ip, typename Visitor>
void
VisitAddresses(const Ptr<NetDevice>& device, Visitor visit)
{
    const Ptr<Ip> ip = device->GetNode()->GetObject<Ip>();
    const int32_t interface = ip ? ip->GetInterfaceForDevice(device) : -1;
    for (uint32_t i = 0; interface >= 0 && i < ip->GetNAddresses(interface); ++i)
    {
        visit(ip->GetAddress(interface, i), ip->IsUp(interface));
    }
}

Ipv4Address
LocalAddressOf(const Ipv4InterfaceAddress& own)
{
    return own.GetLocal();
}

Ipv6Address
LocalAddressOf(const Ipv6InterfaceAddress& own)
{
    return own.GetAddress();
}

bool
AnswersTo(const Ptr<NetDevice>& device, Mac48Address address)
{
    return Mac48Address::ConvertFrom(device->GetAddress()) == address;
}

template <typename IpAddress>
bool
AnswersTo(const Ptr<NetDevice>& device, IpAddress address)
{
    bool answers = false;
    VisitAddresses<IpOfAddress<IpAddress>>(device, [&](const auto& own, bool up) {
        answers |= up && LocalAddressOf(own) == address;
    });
    return answers;
}

/// Replace all entries but the proxied by the devices' addresses of today.
template <typename Table>
void
SurveyIpAddresses(const std::vector<Ptr<NetDevice>>& devices, Table& table)
{
    for (auto entry = table.begin(); entry != table.end();)
    {
        entry = entry->second.proxied ? std::next(entry) : table.erase(entry);
    }
    for (size_t i = 0; i < devices.size(); ++i)
    {
        VisitAddresses<IpOfAddress<typename Table::key_type>>(
            devices[i],
            [&](const auto& own, bool up) {
                // An interface that is down gives way to any other owner.
                if (up || table.count(LocalAddressOf(own)) == 0)
                {
                    table[LocalAddressOf(own)] = {OrnNodeId(i), false};
                }
            });
    }
}

} // namespace

void
OrnDirectory::AddProxied(const Address& address, OrnNodeId node)
{
    if (Ipv4Address::IsMatchingType(address))
    {
        m_ipv4[Ipv4Address::ConvertFrom(address)] = {node, true};
    }
    else if (Ipv6Address::IsMatchingType(address))
    {
        m_ipv6[Ipv6Address::ConvertFrom(address)] = {node, true};
    }
    else
    {
        throw OrnError("only an IPv4 or IPv6 address can be proxied");
    }
}

void
OrnDirectory::Survey()
{
    m_mac.clear();
    for (size_t i = 0; i < m_devices.size(); ++i)
    {
        m_mac[Mac48Address::ConvertFrom(m_devices[i]->GetAddress())] = {OrnNodeId(i), false};
    }
    SurveyIpAddresses(m_devices, m_ipv4);
    SurveyIpAddresses(m_devices, m_ipv6);
}

/// Nothing tells of a change of address, so an entry that is missing or wrong calls for a survey.
template <typename Table, typename Key>
std::optional<OrnNodeId>
OrnDirectory::LookUp(const Table& table, Key key)
{
    auto found = table.find(key);
    const bool valid = found != table.end() &&
                       (found->second.proxied || AnswersTo(m_devices[found->second.node], key));
    const uint64_t event = Simulator::GetEventCount();
    if (!valid && std::exchange(m_surveyed, event) != event)
    {
        Survey();
        found = table.find(key);
    }
    return found == table.end() ? std::nullopt : std::optional(found->second.node);
}

template <typename Table, typename Key>
std::optional<OrnNodeId>
OrnDirectory::Route(OrnNodeId from, const Table& table, Key address)
{
    const auto found = table.find(address);
    return found != table.end() && found->second.proxied
               ? found->second.node
               : LookUp(table, FindGateway(m_devices[from], address));
}

bool
OrnDirectory::IsGroup(OrnNodeId from, Ipv4Address address) const
{
    bool group = address.IsBroadcast() || address.IsMulticast();
    if (!group && m_ipv4.count(address) == 0)
    {
        VisitAddresses<Ipv4>(m_devices[from], [&](const auto& own, bool /* up */) {
            group |= address == own.GetBroadcast();
        });
    }
    return group;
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
        const Ipv4Address address = Ipv4Address::Deserialize(&head[16]);
        return IsGroup(from, address) ? EVERYONE : Route(from, m_ipv4, address);
    }
    if (protocol == ORN_ETHERTYPE_IPV6 && size >= 40)
    {
        const Ipv6Address address = Ipv6Address::Deserialize(&head[24]);
        return address.IsMulticast() ? EVERYONE : Route(from, m_ipv6, address);
    }
    return EVERYONE;
}

} // namespace ns3
