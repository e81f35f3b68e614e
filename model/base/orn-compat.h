// SPDX-License-Identifier: GPL-2.0-only

#ifndef ORN_COMPAT_H
#define ORN_COMPAT_H

#include "ns3/command-line.h"
#include "ns3/simulator.h"

#include <cstdint>
#include <functional>
#include <string>
#include <utility>

// The differences between ns-3's releases that the module meets.

namespace ns3
{

/// The EtherTypes of IPv4 and IPv6, whose names in ns-3 change with 3.49.
constexpr uint16_t ORN_ETHERTYPE_IPV4 = 0x0800;
constexpr uint16_t ORN_ETHERTYPE_IPV6 = 0x86DD; ///< see ORN_ETHERTYPE_IPV4

/// Before 3.42 an address carries a type of service that overrides the socket's. Pass 0 last.
template <typename SocketAddress>
auto
OrnSetAddressTos(SocketAddress& address, uint8_t tos, int /* preferred */)
    -> decltype(address.SetTos(tos))
{
    address.SetTos(tos);
}

template <typename SocketAddress>
void
OrnSetAddressTos(SocketAddress& /* address */, uint8_t /* tos */, long /* fallback */)
{
}

/// Before 3.36 the simulator cannot schedule a lambda.
inline void
OrnScheduleCall(Time delay, const std::function<void()>& function)
{
    void (*call)(const std::function<void()>&) = [](const std::function<void()>& due) { due(); };
    Simulator::Schedule(delay, call, function);
}

/// The method of CommandLine that adds an option whose callback takes a Text.
template <typename Line, typename Text>
using OrnAddCallbackOption = void (Line::*)(const std::string&,
                                            const std::string&,
                                            Callback<bool, Text>,
                                            const std::string&);

template <typename Line>
auto OrnOptionTextOf(int)
    -> decltype(static_cast<OrnAddCallbackOption<Line, const std::string&>>(&Line::AddValue),
                std::declval<const std::string&>());

template <typename Line>
std::string OrnOptionTextOf(long);

/// What CommandLine passes to a callback: a string in older releases, a reference in newer ones.
using OrnOptionText = decltype(OrnOptionTextOf<CommandLine>(0));

} // namespace ns3

#endif // ORN_COMPAT_H
