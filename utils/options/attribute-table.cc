// SPDX-License-Identifier: GPL-2.0-only

#include "attribute-table.h"

#include "ns3/boolean.h"
#include "ns3/data-rate.h"
#include "ns3/double.h"
#include "ns3/orn-flow-control.h"
#include "ns3/orn-queue-order.h"
#include "ns3/orn-type-names.h"
#include "ns3/orn-types.h"
#include "ns3/orn-units.h"
#include "ns3/string.h"
#include "ns3/uinteger.h"

#include <cmath>

namespace ns3::orncli
{

namespace
{

AttributeOption::Reader
AsCount(uint64_t least, uint64_t most)
{
    return [least, most](const Options& options, const std::string& name) {
        return Create<UintegerValue>(options.Count(name, least, most));
    };
}

AttributeOption::Reader
AsChoice(const std::vector<std::string>& choices)
{
    return [choices](const Options& options, const std::string& name) {
        return Create<StringValue>(options.Choice(name, choices));
    };
}

AttributeOption::Reader
AsPolicy(TypeId base)
{
    return [base](const Options& options, const std::string& name) {
        options.Read(name, [base](const std::string& text) { OrnFindType(base, text); });
        return Create<StringValue>(options.Text(name));
    };
}

Ptr<AttributeValue>
AsRate(const Options& options, const std::string& name)
{
    return Create<DataRateValue>(DataRate(options.BitsPerSecond(name)));
}

Ptr<AttributeValue>
AsTime(const Options& options, const std::string& name)
{
    return Create<TimeValue>(PicoSeconds(options.Picoseconds(name)));
}

Ptr<AttributeValue>
AsFlag(const Options& options, const std::string& name)
{
    return Create<BooleanValue>(options.Flag(name));
}

Ptr<AttributeValue>
AsPositive(const Options& options, const std::string& name)
{
    if (options.Number(name) == 0)
    {
        throw options.Error(name, "must be above 0");
    }
    return Create<DoubleValue>(options.Number(name));
}

Ptr<AttributeValue>
AsPrice(const Options& options, const std::string& name)
{
    // The attribute's own word for no price.
    if (!options.Given(name) && options.Text(name) == "-1")
    {
        return nullptr;
    }
    const double price = options.Number(name);
    if (price > 1e9 || std::round(price * 1000) / 1000 != price)
    {
        throw options.Error(name, "must be from 0 to 1e9 slots, with at most three decimals");
    }
    return Create<DoubleValue>(price);
}

AttributeOption::Reader
AsBufferOf(const std::string& scope)
{
    return [scope](const Options& options, const std::string& name) {
        return options.Text("buffer-scope") == scope ? AsCount(1, UINT32_MAX)(options, name)
                                                     : nullptr;
    };
}

Ptr<AttributeValue>
AsSourceLoad(const Options& options, const std::string& name)
{
    // Poisson arrivals make their own load, and estimates need no sources.
    if (!options.Knows("cdf") || options.Has("cdf"))
    {
        return nullptr;
    }
    const double load = options.Number(name);
    if (load < 1e-9 || load > 1)
    {
        throw options.Error(name, "must be from 1e-9 to 1");
    }
    // A rack's hosts are paced by their own links.
    return options.Has("hosts-per-node") ? nullptr : Create<DoubleValue>(load);
}

AttributeOption::Reader
AsSlotsOf(bool urgent)
{
    return [urgent](const Options& options, const std::string& name) {
        return Create<UintegerValue>(options.Read(name, [urgent](const std::string& text) {
            const size_t colon = text.find(':');
            if (colon == std::string::npos)
            {
                throw OrnError("must be two counts of slots, such as 3:1");
            }
            const uint64_t slots =
                OrnParseCount(urgent ? text.substr(colon + 1) : text.substr(0, colon));
            if (slots < 1 || slots > UINT16_MAX)
            {
                throw OrnError("each count must be from 1 to ", UINT16_MAX);
            }
            return slots;
        }));
    };
}

} // namespace

const std::vector<AttributeOption>&
AttributeTable()
{
    constexpr auto SAME = AttributeOption::SAME;
    constexpr auto OPTIONAL = AttributeOption::OPTIONAL;
    constexpr auto DERIVED = AttributeOption::DERIVED;
    constexpr auto PART = AttributeOption::PART;
    constexpr auto SCHEDULE = "ns3::OrnSchedule";
    constexpr auto ROUTING = "ns3::OrnSemiPathRouting";
    constexpr auto CHANNEL = "ns3::OrnCircuitChannel";
    constexpr auto DEVICE = "ns3::OrnNetDevice";
    constexpr auto SWITCH = "ns3::OrnPacketSwitch";
    constexpr auto NDP = "ns3::OrnNdpTransport";
    constexpr uint64_t LARGEST_CELL = 1 << 20;
    // clang-format off
    static const std::vector<AttributeOption> TABLE{
        {"order", SCHEDULE, "Order", OPTIONAL, AsCount(1, ORN_MAX_NODES),
         "h: by default 2 for ebs; for vbs the h that makes --nodes a prime's power h+1, else 1"},
        {"lookahead", SCHEDULE, "Lookahead", OPTIONAL, AsCount(1, ORN_MAX_NODES),
         "vbs: Q, the phases open to hop-efficient semi-paths"},
        {"delta", SCHEDULE, "Delta", OPTIONAL, AsPositive,
         "vbs: take the least Q with C(Q,h) >= delta n; by default the largest delta of the "
         "paper's theorem"},
        {"radix", SCHEDULE, "Radix", OPTIONAL, AsCount(2, ORN_MAX_NODES),
         "vbs: the prime n, for a fabric of exactly n^(h+1) nodes"},
        {"two-way", SCHEDULE, "TwoWay", OPTIONAL, AsFlag},
        {"staggered", SCHEDULE, "Staggered", OPTIONAL, AsFlag},
        {"uplinks", SCHEDULE, "Uplinks", OPTIONAL, AsCount(1, ORN_MAX_NODES),
         "links on which a node sends at once; by default 1"},

        {"hop-price", ROUTING, "HopPrice", OPTIONAL, AsPrice,
         "vlb, direct, hoho, ucmp: paths minimise arrival + price x hops, in slots; by default "
         "semi-paths are the schedule's own"},
        {"hop-price", "ns3::OrnHohoRouting", "HopPrice", OPTIONAL, AsPrice},
        {"urgent-hop-price", ROUTING, "UrgentHopPrice", OPTIONAL, AsPrice,
         "vlb, direct: the price for urgent flows, which share all slots with the others"},
        {"early-start", "ns3::OrnVlbRouting", "EarlyStart", SAME, AsFlag,
         "vlb: start the second semi-path as soon as the first has ended"},

        {"rate", CHANNEL, "DataRate", SAME, AsRate, "the rate of each uplink"},
        {"cell", CHANNEL, "CellSize", SAME, AsCount(1, LARGEST_CELL),
         "the bytes of a cell, header included"},
        {"header", CHANNEL, "HeaderSize", SAME, AsCount(0, LARGEST_CELL),
         "the bytes of a cell's header"},
        {"guard", CHANNEL, "GuardTime", SAME, AsTime,
         "the part of each slot that reconfiguration takes"},
        {"slot", CHANNEL, "SlotTime", SAME, AsTime,
         "the length of a slot of many cells; 0 for one cell and the guard"},
        {"delay", CHANNEL, "Delay", SAME, AsTime, "the propagation delay of a hop"},
        {"timing", CHANNEL, "Timing", SAME, AsChoice({"eager", "strict"}),
         "eager, or strict: never before the planned slot"},
        {"flow-control", CHANNEL, "FlowControl", SAME, AsPolicy(OrnFlowControl::GetTypeId()),
         OrnListTypes(OrnFlowControl::GetTypeId())},
        {"queue", CHANNEL, "Queue", SAME, AsPolicy(OrnQueueOrder::GetTypeId()),
         "the order of service: " + OrnListTypes(OrnQueueOrder::GetTypeId())},
        {"tokens", CHANNEL, "TokenBudget", SAME, AsCount(1, UINT32_MAX),
         "hop-by-hop: unacknowledged cells per link and bucket"},
        {"buffer", CHANNEL, "NodeBuffer", PART, AsBufferOf("node"),
         "cells that a node or queue can hold; by default any number"},
        {"buffer", CHANNEL, "QueueBuffer", PART, AsBufferOf("queue")},
        {"ecn", CHANNEL, "EcnThreshold", OPTIONAL, AsCount(1, UINT32_MAX),
         "mark a cell that finds so many ahead of it in a queue; by default none"},
        {"load", CHANNEL, "SourceLoad", PART, AsSourceLoad},
        {"detection", CHANNEL, "DetectionDelay", SAME, AsTime,
         "the time until all nodes know of a failure or a return"},
        {"interleave", CHANNEL, "OrdinarySlots", PART, AsSlotsOf(false)},
        {"interleave", CHANNEL, "UrgentSlots", PART, AsSlotsOf(true)},
        {"threads", CHANNEL, "Threads", SAME, AsCount(1, 1024), "threads that share a slot's work"},

        {"resequence", DEVICE, "Resequencing", SAME, AsFlag,
         "put packets back in order at the receiver"},
        {"mtu", DEVICE, "Mtu", SAME, AsCount(576, UINT16_MAX), "the largest packet, in bytes"},

        {"mtu", SWITCH, "Mtu", DERIVED, {}},
        {"packet-rate", SWITCH, "DataRate", DERIVED, {}},
        {"packet-delay", SWITCH, "Delay", DERIVED, {}},
        {"packet-buffer", SWITCH, "Buffer", PART, {}},
        {"packet-ecn", SWITCH, "EcnThreshold", PART, {}},
        {"announce", "ns3::OrnCircuitAnnouncer", "Lead", PART, {}},
        {"udp-rate", "ns3::OrnUdpTransport", "Rate", OPTIONAL, {}},
        {"stock-tcp", "ns3::OrnTcpTransport", "Stock", SAME, AsFlag,
         "run ns-3's TCP as it is, without the module's corrections"},
        {"ndp-window", NDP, "Window", SAME, AsCount(1, 1 << 20),
         "ndp: the packets that a flow sends before any pull"},
        {"ndp-queue", NDP, "Queue", SAME, AsCount(1, 1 << 20),
         "ndp: the packets that a port holds before it trims"},
        {"ndp-timeout", NDP, "Timeout", SAME, AsTime,
         "ndp: the least wait for an answer; 0 for 1ms, or more on a slow schedule"},
        {"tcp", "ns3::TcpL4Protocol", "SocketType", DERIVED, {}},
    };
    // clang-format on
    return TABLE;
}

} // namespace ns3::orncli
