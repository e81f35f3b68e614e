// SPDX-License-Identifier: GPL-2.0-only

#include "run-network.h"

#include "options/attribute-options.h"
#include "options/fabric-options.h"
#include "options/link-options.h"
#include "options/transport-options.h"

#include "ns3/node.h"
#include "ns3/orn-circuit-announcer.h"
#include "ns3/orn-guarantee.h"
#include "ns3/orn-helper.h"
#include "ns3/orn-units.h"
#include "ns3/uinteger.h"

#include <cmath>

namespace ns3::orncli
{

namespace
{

/// A /30 each, in a /10.
constexpr uint32_t MOST_RACK_HOSTS = 1 << 20;

/// @param name host or packet, with which the options' names begin
OrnPacketLinks
ReadPacketLinks(const Options& options, const std::string& name, OrnPacketLinks links)
{
    if (options.Has(name + "-rate"))
    {
        links.bitsPerSecond = options.BitsPerSecond(name + "-rate");
    }
    if (options.Has(name + "-delay"))
    {
        links.delayPs = options.Picoseconds(name + "-delay");
    }
    if (links.bitsPerSecond < 1000)
    {
        throw options.Error(name + "-rate", "must be at least 1kbps");
    }
    if (links.delayPs > 1'000'000'000'000)
    {
        throw options.Error(name + "-delay", "must be at most 1s");
    }
    return links;
}

OrnPacketLinks
ReadHostLinks(const Options& options)
{
    return options.Has("hosts-per-node")
               ? ReadPacketLinks(options, "host", {options.BitsPerSecond("rate"), 500'000})
               : OrnPacketLinks();
}

/// @return true if --load is to slow the sources of a pattern down
bool
PacesSources(const Options& options)
{
    return options.Has("load") && !options.Has("cdf");
}

/// Pace a pattern's sources by the rate at which their own links send.
void
PaceHostLinks(const Options& options, const RunNetwork& network, const OrnPacketLinks& links)
{
    const double rate = options.Number("load") * static_cast<double>(links.bitsPerSecond);
    const DataRateValue paced(DataRate(std::llround(std::max(rate, 1.0))));
    for (auto host = network.hosts.Begin(); host != network.hosts.End(); ++host)
    {
        if (const auto inRack =
                (*host)->GetObject<Object>(TypeId::LookupByName("ns3::OrnRackHost")))
        {
            inRack->SetAttribute("DataRate", paced);
        }
        for (uint32_t i = 0; i < (*host)->GetNDevices(); ++i)
        {
            (*host)->GetDevice(i)->SetAttributeFailSafe("DataRate", paced);
        }
    }
}

/// @return the value of an option that counts packets; 0 if it has none
uint32_t
PacketCount(const Options& options, const std::string& name)
{
    return options.Has(name) ? options.Count(name, 1, INT32_MAX) : 0;
}

void
CheckTcpOptions(const Options& options)
{
    if (options.Has("tcp-buffer") &&
        (options.Bytes("tcp-buffer") < 2 * options.Count("mtu", 576, UINT16_MAX) ||
         options.Bytes("tcp-buffer") > 1U << 30))
    {
        throw options.Error("tcp-buffer", "must be from two packets to 1GiB");
    }
    if (options.Has("min-rto") && (options.Picoseconds("min-rto") < 1'000'000 ||
                                   options.Picoseconds("min-rto") > 10'000'000'000'000))
    {
        throw options.Error("min-rto", "must be from 1us to 10s");
    }
}

void
SetSwitch(const Options& options, uint32_t uplinks, OrnNetworkHelper& helper)
{
    const bool hybrid = options.Text("network") == "hybrid";
    const uint64_t rate = options.BitsPerSecond("rate");
    const OrnPacketLinks links =
        ReadPacketLinks(options,
                        "packet",
                        {hybrid ? std::max<uint64_t>(rate / 10, 1000) : rate * uplinks,
                         options.Picoseconds("delay") / 2});
    helper.SetSwitchAttribute("DataRate", DataRateValue(DataRate(links.bitsPerSecond)));
    helper.SetSwitchAttribute("Delay", TimeValue(PicoSeconds(links.delayPs)));
    helper.SetSwitchAttribute("Mtu", UintegerValue(options.Count("mtu", 576, UINT16_MAX)));
    if (hybrid)
    {
        helper.SetHybrid(options.Text("steering") == "size" ? "ns3::OrnSizeSteering"
                                                            : "ns3::OrnCircuitSteering");
    }
}

OrnNetworkHelper
MakeNetworkHelper(const Options& options, uint32_t uplinks)
{
    OrnNetworkHelper helper;
    helper.SetQueues(PacketCount(options, "packet-buffer"),
                     PacketCount(options, "packet-ecn"),
                     PacketCount(options, "circuit-buffer"));
    if (options.Has("hosts-per-node"))
    {
        const OrnPacketLinks links = ReadHostLinks(options);
        helper.SetRacks(HostsPerNode(options),
                        DataRate(links.bitsPerSecond),
                        PicoSeconds(links.delayPs));
    }
    if (options.Text("network") != "fabric")
    {
        SetSwitch(options, uplinks, helper);
    }
    if (options.Has("tcp-buffer"))
    {
        helper.SetTcpBuffer(options.Bytes("tcp-buffer"));
    }
    if (options.Has("min-rto"))
    {
        helper.SetMinRto(PicoSeconds(options.Picoseconds("min-rto")));
    }
    return helper;
}

RunNetwork
InstallAroundFabric(const Options& options,
                    const OrnNetworkHelper& helper,
                    const NetDeviceContainer& devices)
{
    RunNetwork network{
        options.Read("network", [&](const std::string&) { return helper.Install(devices); })};
    if (options.Text("steering") == "size")
    {
        network.urgentBytes = options.Bytes("steering-size");
    }
    else if (network.channel->HasUrgentClass() ||
             (network.channel->GetRouting()->GetTraits().rotorLb && ChoosesNdp(options)))
    {
        network.urgentBytes = options.Bytes("urgent-size");
    }
    if (options.Has("announce"))
    {
        const Time lead = PicoSeconds(options.Picoseconds("announce"));
        OrnCircuitAnnouncer::Get(network.channel)->SetAttribute("Lead", TimeValue(lead));
    }
    return network;
}

/// The links of hosts and those of a packet switch are of one class, so its defaults suit neither.
void
WarnOfLinkAttributes(const Options& options)
{
    const std::map<std::string, const char*> instead{
        {"ns3::PointToPointNetDevice::DataRate", "--host-rate or --packet-rate"},
        {"ns3::PointToPointNetDevice::Mtu", "--mtu"},
        {"ns3::PointToPointChannel::Delay", "--host-delay or --packet-delay"},
        {"ns3::DropTailQueue<Packet>::MaxSize", "--packet-buffer"}};
    for (const std::string& word : options.Ns3Words())
    {
        if (const auto found = instead.find(Options::Split(word).first); found != instead.end())
        {
            options.Warn(word, std::string("has no effect; use ") + found->second);
        }
    }
}

} // namespace

void
AddNetworkOptions(Options& options)
{
    options.Add("network", "fabric, packet (an ideal switch instead), or hybrid (both)", "fabric");
    options.Add("hosts-per-node", "hosts behind each node; by default the nodes are the hosts");
    options.Add("host-rate", "the rate of each host's link [--rate]");
    options.Add("host-delay", "the propagation delay of each host's link [500ns]");
    options.Add("packet-rate",
                "the rate of the packet switch's links [all uplinks'; hybrid: a tenth of --rate]");
    options.Add("packet-delay", "the delay from a node to the packet switch [half of --delay]");
    options.Add("packet-buffer", "packets that a queue of a rack or packet network holds [any]");
    options.Add("packet-ecn", "mark a packet that finds so many in a queue; by default none");
    options.Add("steering", "hybrid: circuit (while it is up, else packets) or size [circuit]");
    options.Add("steering-size", "flows of fewer bytes take the packet switch [100kB]");
    options.Add("circuit-buffer", "hybrid: replaces --packet-buffer once a circuit is announced");
    options.Add("announce", "how long before its slot a circuit is announced [0s]");
    options.Add("tcp-buffer", "bytes of each socket buffer; by default what the fabric can hold");
    options.Add("min-rto", "TCP's minimum RTO; by default 5ms, or more on a slow schedule");
}

void
ApplyNetworkKind(Options& options)
{
    const std::string& kind = options.Choice("network", {"fabric", "hybrid", "packet"});
    const bool hybrid = kind == "hybrid";
    const bool racks = options.Has("hosts-per-node");
    const auto require = [&](std::initializer_list<const char*> names, bool met, const char* what) {
        for (const char* name : names)
        {
            if (options.Given(name) && !met)
            {
                throw options.Error(name, "applies only with ", what);
            }
        }
    };
    require({"host-rate", "host-delay"}, racks, "--hosts-per-node");
    require({"packet-rate", "packet-delay"}, kind != "fabric", "--network=hybrid or packet");
    require({"packet-buffer"}, kind != "fabric" || racks, "racks or a packet network");
    require({"steering", "circuit-buffer"}, hybrid, "--network=hybrid");
    require({"circuit-buffer"}, options.Has("packet-buffer"), "--packet-buffer");
    require({"buffer",
             "ecn",
             "flow-control",
             "queue",
             "failures",
             "node-delays",
             "urgent-order",
             "hop-price",
             "urgent-hop-price",
             "early-start",
             "announce"},
            kind != "packet",
            "a fabric");
    require({"ranks"}, kind == "fabric" || options.Text("ranks") == "1", "--network=fabric");
    require({"load"}, !hybrid || racks || !PacesSources(options), "--cdf or racks on a hybrid");
    // The flows of a list may name other transports.
    if (kind == "packet" && options.Text("transport") == "cell" && !options.Has("flows") &&
        !options.Has("workload"))
    {
        throw options.Error("transport",
                            "a host on a packet switch is not itself a node of the fabric, nor in "
                            "one of its racks, as the cell transport needs");
    }
    if (ChoosesNdp(options))
    {
        // NDP takes the place of a preset's policies.
        options.SetDefault("flow-control", "none");
        options.SetDefault("queue", "fifo");
    }
    if (kind != "fabric")
    {
        AdoptAttributes(options, OrnPacketSwitch::GetTypeId());
    }
    WarnOfLinkAttributes(options);
    if (hybrid)
    {
        options.SetDefault("steering", "circuit");
        options.Choice("steering", {"circuit", "size"});
    }
    require({"steering-size"}, options.Text("steering") == "size", "--steering=size");
    if (options.Text("steering") == "size")
    {
        options.SetDefault("steering-size", "100kB");
    }
    if (hybrid && !options.Has("preset"))
    {
        // One hop on circuits that last for hundreds of packets.
        for (const auto& [name, value] : {std::pair("order", "1"),
                                          std::pair("routing", "direct"),
                                          std::pair("cell", "1512"),
                                          std::pair("slot", "200us"),
                                          std::pair("guard", "20us")})
        {
            options.SetDefault(name, value);
        }
    }
    if (kind == "packet" && !options.Has("preset"))
    {
        // The design then only counts the nodes, and this order suits any number.
        options.SetDefault("order", "1");
    }
    CheckTcpOptions(options);
    // Read again once the network stands, which may take long.
    if (options.Has("steering-size"))
    {
        options.Bytes("steering-size");
    }
    if (options.Has("announce") && options.Picoseconds("announce") > 10 * ORN_PS_PER_SECOND)
    {
        throw options.Error("announce", "must be at most 10s");
    }
}

uint32_t
HostsPerNode(const Options& options)
{
    return options.Has("hosts-per-node") ? options.Count("hosts-per-node", 1, 1024) : 1;
}

WorkloadContext
DescribeHosts(const Options& options, Ptr<const OrnRouting> routing)
{
    const OrnSchedule& schedule = routing->GetSchedule();
    const uint32_t size = HostsPerNode(options);
    if (options.Has("hosts-per-node") && uint64_t{size} * schedule.GetNNodes() > MOST_RACK_HOSTS)
    {
        throw options.Error("hosts-per-node", "racks hold at most ", MOST_RACK_HOSTS, " hosts");
    }
    return {schedule.GetNNodes() * size,
            options.Has("hosts-per-node")
                ? static_cast<double>(ReadHostLinks(options).bitsPerSecond) / 8
                : PayloadBytesPerSecond(options) * schedule.GetNUplinks(),
            [routing, size] {
                std::vector<uint32_t> destinations;
                for (const uint32_t node : OrnWorstPermutation(*routing))
                {
                    for (uint32_t host = 0; host < size; ++host)
                    {
                        destinations.push_back(node * size + host);
                    }
                }
                return destinations;
            },
            nullptr,
            size};
}

RunNetwork
BuildNetwork(const Options& options, Ptr<OrnRouting> routing, const Ranks& ranks, bool withIp)
{
    const uint32_t count = routing->GetSchedule().GetNNodes();
    if (ranks.GetCount() > count)
    {
        throw options.Error("ranks", "is more than the ", count, " nodes");
    }
    OrnNetworkHelper helper = MakeNetworkHelper(options, routing->GetSchedule().GetNUplinks());
    helper.SetIpv4StackInstall(withIp);
    helper.SetRackStackInstall(withIp);
    NodeContainer nodes;
    for (uint32_t node = 0; node < count; ++node)
    {
        nodes.Create(1, ranks.GetOwner(node, count));
    }
    RunNetwork network =
        options.Text("network") == "packet"
            ? RunNetwork{helper.InstallPacketSwitch(nodes)}
            : InstallAroundFabric(options, helper, InstallFabric(options, nodes, routing));
    const bool racks = options.Has("hosts-per-node");
    if (PacesSources(options) && (racks || !network.channel))
    {
        PaceHostLinks(options, network, racks ? network.hostLinks : network.switchLinks);
    }
    return network;
}

} // namespace ns3::orncli
