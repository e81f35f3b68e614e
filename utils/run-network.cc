// SPDX-License-Identifier: GPL-2.0-only

#include "run-network.h"

#include "options/fabric-options.h"
#include "options/link-options.h"
#include "run-stack.h"

#include "ns3/double.h"
#include "ns3/node.h"
#include "ns3/orn-circuit-announcer.h"
#include "ns3/orn-guarantee.h"
#include "ns3/orn-helper.h"
#include "ns3/orn-hybrid-helper.h"
#include "ns3/orn-rack-helper.h"
#include "ns3/uinteger.h"

#include <cmath>
#include <unistd.h>

namespace ns3::orncli
{

namespace
{

/// A /30 each, in a /10.
constexpr uint32_t MOST_RACK_HOSTS = 1 << 20;

/// \param name host or packet, with which the options' names begin
PacketLinks
ReadPacketLinks(const Options& options, const std::string& name, PacketLinks links)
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

PacketLinks
ReadHostLinks(const Options& options)
{
    return options.Has("hosts-per-node")
               ? ReadPacketLinks(options, "host", {options.BitsPerSecond("rate"), 500'000})
               : PacketLinks();
}

/// \return true if --load is to slow the sources of a pattern down
bool
PacesSources(const Options& options)
{
    return options.Has("load") && !options.Has("cdf");
}

/// Pace a pattern's sources by the rate at which their own links send.
void
PaceHostLinks(const Options& options, const RunNetwork& network, const PacketLinks& links)
{
    const double rate = options.Number("load") * static_cast<double>(links.bitsPerSecond);
    for (auto host = network.hosts.Begin(); host != network.hosts.End(); ++host)
    {
        for (uint32_t i = 0; i < (*host)->GetNDevices(); ++i)
        {
            (*host)->GetDevice(i)->SetAttributeFailSafe(
                "DataRate",
                DataRateValue(DataRate(std::llround(std::max(rate, 1.0)))));
        }
    }
    if (network.channel)
    {
        network.channel->SetAttribute("SourceLoad", DoubleValue(0));
    }
}

void
ApplySwitchOptions(const Options& options,
                   const PacketLinks& links,
                   const std::function<void(const std::string&, const AttributeValue&)>& set)
{
    set("DataRate", DataRateValue(DataRate(links.bitsPerSecond)));
    set("Delay", TimeValue(PicoSeconds(links.delayPs)));
    set("Mtu", UintegerValue(options.Count("mtu", 576, UINT16_MAX)));
    set("Buffer", UintegerValue(PacketCount(options, "packet-buffer")));
    set("EcnThreshold", UintegerValue(PacketCount(options, "packet-ecn")));
}

void
InstallHybrid(const Options& options, RunNetwork& network, const NetDeviceContainer& devices)
{
    OrnHybridHelper hybrid;
    ApplySwitchOptions(options,
                       network.switchLinks,
                       [&hybrid](const std::string& name, const AttributeValue& value) {
                           hybrid.SetSwitchAttribute(name, value);
                       });
    hybrid.SetQueues(PacketCount(options, "packet-buffer"),
                     PacketCount(options, "packet-ecn"),
                     PacketCount(options, "circuit-buffer"));
    if (options.Text("steering") == "size")
    {
        hybrid.SetSteering("ns3::OrnSizeSteering");
        network.urgentBytes = options.Bytes("steering-size");
    }
    network.packetSwitch =
        options.Read("network", [&](const std::string&) { return hybrid.Install(devices); });
}

/// \return the devices that join the nodes to the fabric, else to the packet switch
NetDeviceContainer
JoinNodes(const Options& options,
          RunNetwork& network,
          const NodeContainer& nodes,
          Ptr<OrnRouting> routing)
{
    const std::string& kind = options.Text("network");
    if (kind != "fabric")
    {
        const uint64_t rate = options.BitsPerSecond("rate");
        network.switchLinks =
            ReadPacketLinks(options,
                            "packet",
                            {kind == "hybrid" ? std::max<uint64_t>(rate / 10, 1000)
                                              : rate * routing->GetSchedule().GetNUplinks(),
                             options.Picoseconds("delay") / 2});
    }
    if (kind == "packet")
    {
        network.packetSwitch = CreateObject<OrnPacketSwitch>();
        ApplySwitchOptions(options,
                           network.switchLinks,
                           [&network](const std::string& name, const AttributeValue& value) {
                               network.packetSwitch->SetAttribute(name, value);
                           });
        return network.packetSwitch->Install(nodes);
    }
    NetDeviceContainer devices = InstallFabric(options, nodes, routing);
    network.channel = OrnHelper::GetChannel(devices);
    network.urgentBytes = network.channel->HasUrgentClass() ? options.Bytes("urgent-size") : 0;
    if (kind == "hybrid")
    {
        InstallHybrid(options, network, devices);
    }
    if (options.Has("announce"))
    {
        const Time lead = PicoSeconds(options.Picoseconds("announce"));
        if (lead > Seconds(10))
        {
            throw options.Error("announce", "must be at most 10s");
        }
        OrnCircuitAnnouncer::Get(network.channel)->SetAttribute("Lead", TimeValue(lead));
    }
    return devices;
}

/// Refuse, before minutes of swapping, more IP stacks than the machine can hold.
void
CheckMemory(const Options& options, uint32_t nodes, bool withIp)
{
    constexpr double STACK_BYTES = 40e3;
    const double stacks = options.Has("hosts-per-node") ? nodes * (1.0 + HostsPerNode(options))
                                                        : (withIp ? nodes : 0);
    const double memory = 1.0 * sysconf(_SC_PHYS_PAGES) * sysconf(_SC_PAGESIZE);
    if (memory > 0 && stacks * STACK_BYTES > memory)
    {
        throw OrnError(std::llround(stacks),
                       " IP stacks need at least ",
                       std::llround(stacks * STACK_BYTES / 1e9),
                       " GB of memory, and this machine has ",
                       std::llround(memory / 1e9),
                       " GB; use fewer nodes, or --transport=cell");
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
    AddStackOptions(options);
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
    require(
        {"buffer", "ecn", "flow-control", "failures", "node-delays", "urgent-order", "announce"},
        kind != "packet",
        "a fabric");
    require({"ranks"}, kind == "fabric" || options.Text("ranks") == "1", "--network=fabric");
    require({"load"}, !hybrid || racks || !PacesSources(options), "--cdf or racks on a hybrid");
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
    CheckStackOptions(options);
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
            }};
}

RunNetwork
BuildNetwork(const Options& options, Ptr<OrnRouting> routing, const Ranks& ranks, bool withIp)
{
    const uint32_t count = routing->GetSchedule().GetNNodes();
    if (ranks.GetCount() > count)
    {
        throw options.Error("ranks", "is more than the ", count, " nodes");
    }
    CheckMemory(options, count, withIp);
    RunNetwork network;
    network.hostsPerNode = HostsPerNode(options);
    network.hostLinks = ReadHostLinks(options);
    for (uint32_t node = 0; node < count; ++node)
    {
        network.hosts.Create(1, ranks.GetOwner(node, count));
    }
    const NetDeviceContainer devices = JoinNodes(options, network, network.hosts, routing);
    const bool racks = options.Has("hosts-per-node");
    if (withIp || racks)
    {
        InstallStacks(options, network, devices);
    }
    if (racks)
    {
        OrnRackHelper helper;
        helper.SetHostLink(DataRate(network.hostLinks.bitsPerSecond),
                           PicoSeconds(network.hostLinks.delayPs));
        helper.SetQueues(PacketCount(options, "packet-buffer"), PacketCount(options, "packet-ecn"));
        network.hosts = helper.Install(devices, network.hostsPerNode);
    }
    if (PacesSources(options) && (racks || !network.channel))
    {
        PaceHostLinks(options, network, racks ? network.hostLinks : network.switchLinks);
    }
    return network;
}

int64_t
IdealPicoseconds(const RunNetwork& network, const OrnFlow& flow)
{
    const auto bytes = static_cast<double>(flow.bytes);
    const auto sendingOn = [bytes](const PacketLinks& links) {
        return bytes * 8e12 / static_cast<double>(links.bitsPerSecond);
    };
    double sending = 0;
    int64_t delay = 0;
    if (flow.src / network.hostsPerNode != flow.dst / network.hostsPerNode)
    {
        sending = network.packetSwitch ? sendingOn(network.switchLinks) : 0;
        delay = network.packetSwitch ? 2 * network.switchLinks.delayPs : INT64_MAX;
        if (const Ptr<OrnCircuitChannel> channel = network.channel)
        {
            const double perTick = 1.0 * channel->GetPayloadSize() *
                                   channel->GetRouting()->GetSchedule().GetNUplinks();
            const auto cellPs = static_cast<double>(channel->GetCellPicoseconds());
            // In a hybrid, both networks at once.
            sending = network.packetSwitch ? 1 / (1 / sending + perTick / bytes / cellPs)
                                           : std::ceil(bytes / perTick) * cellPs;
            delay = std::min(delay, channel->GetDelayPicoseconds());
        }
    }
    if (network.hostLinks.bitsPerSecond != 0)
    {
        sending = std::max(sending, sendingOn(network.hostLinks));
        delay += 2 * network.hostLinks.delayPs;
    }
    return std::llround(std::min(sending, 0x1p62)) + delay;
}

} // namespace ns3::orncli
