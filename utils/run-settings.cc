// SPDX-License-Identifier: GPL-2.0-only

#include "run-settings.h"

#include "options/attribute-options.h"
#include "options/collective-options.h"
#include "options/idle-settings.h"

#include "ns3/node-list.h"
#include "ns3/node.h"
#include "ns3/orn-flow-control.h"
#include "ns3/orn-flow-helper.h"
#include "ns3/orn-queue-order.h"
#include "ns3/queue-disc.h"
#include "ns3/traffic-control-layer.h"

#include <algorithm>
#include <boost/algorithm/string/predicate.hpp>
#include <iostream>

namespace ns3::orncli
{

namespace
{

TypeId
TypeNamed(const std::string& name)
{
    return TypeId::LookupByName("ns3::" + name);
}

bool
HasKind(const std::vector<TypeId>& types, const std::string& name)
{
    return std::any_of(types.begin(), types.end(), [base = TypeNamed(name)](TypeId type) {
        return IsKindOf(type, base);
    });
}

/// @return the classes of the queue discs that are installed, and of those that they will make
std::vector<TypeId>
InstalledQueueDiscs()
{
    std::set<TypeId> types;
    for (auto node = NodeList::Begin(); node != NodeList::End(); ++node)
    {
        const auto layer = (*node)->GetObject<TrafficControlLayer>();
        for (uint32_t i = 0; layer && i < (*node)->GetNDevices(); ++i)
        {
            if (const auto disc = layer->GetRootQueueDiscOnDevice((*node)->GetDevice(i)))
            {
                types.insert(disc->GetInstanceTypeId());
            }
        }
    }
    return {types.begin(), types.end()};
}

/// Holds a run's settings against what the run is made of.
class RunSettings
{
  public:
    RunSettings(const Options& options, const RunNetwork& network, const OrnWorkload& workload)
        : m_options(options),
          m_network(network),
          m_idle(options),
          m_racks(options.Has("hosts-per-node")),
          m_arrivals(workload.arrivalsEndPs > 0)
    {
        std::set<std::pair<OrnTransport, uint8_t>> kinds;
        for (const OrnFlow& flow : workload.flows)
        {
            kinds.emplace(flow.transport, flow.tcp);
        }
        for (const auto& [transport, variant] : kinds)
        {
            const std::string& name = workload.transports[static_cast<size_t>(transport)];
            m_transports.push_back(OrnFindType(OrnFlowTransport::GetTypeId(), name).GetTypeId());
            const bool ndp = m_transports.back() == TypeNamed("OrnNdpTransport");
            m_ndp = m_ndp || ndp;
            m_packets = m_packets || (transport != OrnTransport::CELL && !ndp);
            m_foreign = m_foreign || (transport > OrnTransport::CELL && !ndp);
            if (transport == OrnTransport::TCP)
            {
                m_variants.push_back(OrnFlowHelper::FindTcp(workload.tcpVariants[variant]));
            }
        }
    }

    void Warn()
    {
        CheckHostsWithoutIp();
        CheckNetwork();
        if (m_network.channel)
        {
            CheckFabric();
            CheckBypassedQueues();
        }
        CheckTransports();
        CheckStockClasses();
        CheckMarks();
        m_idle.WarnOfUnread();
    }

  private:
    TypeId Policy(const std::string& option, TypeId base) const
    {
        return OrnFindType(base, m_options.Text(option)).GetTypeId();
    }

    void CheckHostsWithoutIp()
    {
        const bool cells = HasKind(m_transports, "OrnCellTransport");
        if (m_ndp && std::set(m_transports.begin(), m_transports.end()).size() > 1)
        {
            throw OrnError("NDP flows cannot share a network with those of another transport, "
                           "since they have queues of their own");
        }
        if (m_racks && cells && (!m_variants.empty() || HasKind(m_transports, "OrnUdpTransport")))
        {
            throw OrnError("hosts in racks cannot send cells beside TCP or UDP, since each keeps "
                           "the hosts' links to itself");
        }
        const bool rotorLb =
            m_network.channel && m_network.channel->GetRouting()->GetTraits().rotorLb;
        m_idle.Require({"ndp-window", "ndp-queue", "ndp-timeout"}, m_ndp, "without NDP flows");
        m_idle.Require({"ns3::OrnNdpTransport::RelayFirst"}, rotorLb, "without RotorLB");
        m_idle.Require({"packet-buffer",
                        "packet-ecn",
                        "ecn",
                        "resequence",
                        "ns3::OrnCircuitChannel::SourceWindow",
                        "ns3::OrnNetDevice::ReceiveErrorModel",
                        "ns3::OrnNetDevice::TxBacklog",
                        "ns3::OrnNetDevice::ResequencingLimit",
                        "ns3::OrnNetDevice::ResequencingTimeout"},
                       !m_ndp,
                       "under NDP, whose ports have their own queues; see --ndp-queue");
        m_idle.Require({"threads"},
                       !m_ndp || m_options.Text("threads") == "1",
                       "under NDP, which runs on one thread");
        m_idle.Require({"flow-times"},
                       !m_network.channel || !(m_ndp || (m_racks && cells)),
                       "but an empty table under NDP, or for cells from racks");
        m_idle.Require({"ns3::OrnRackHost"},
                       m_racks && (m_ndp || cells),
                       "without racks and the transport cell or ndp");
        m_idle.Require({"mtu"},
                       m_packets || m_ndp || m_racks || !m_network.channel,
                       "on --transport=cell, which sends no packets");
    }

    void CheckNetwork()
    {
        const bool fabric = m_network.channel != nullptr;
        m_idle.Require({"ns3::OrnPacketSwitch"},
                       m_network.packetSwitch != nullptr,
                       "without --network=packet or hybrid");
        m_idle.Require({"ns3::OrnSteering"},
                       fabric && m_network.packetSwitch,
                       "without --network=hybrid");
        if (fabric)
        {
            return;
        }
        // The links of a fabric still give the switch its defaults, and --cdf its load.
        const bool sets = !m_options.Has("packet-rate");
        const bool loads = m_arrivals && !m_racks && !m_options.Has("load-rate");
        const bool worst = DrawsWorstCase(m_options);
        const std::string why = "without a fabric";
        m_idle.Require({"rate"}, sets || loads || (m_racks && !m_options.Has("host-rate")), why);
        m_idle.Require({"uplinks"}, sets || loads || worst, why);
        m_idle.Require({"delay"}, !m_options.Has("packet-delay"), why);
        m_idle.Require({"cell", "header", "guard", "slot"},
                       loads || m_options.Has("slots"),
                       "on the flows " + why);
        m_idle.Require({"routing", "lookahead", "delta", "ns3::OrnRouting"}, worst, why);
        const bool followed = worst || FollowsSchedule(m_options);
        m_idle.Require({"order"}, followed, why);
        m_idle.Require({"schedule", "radix"}, followed || DesignGivesNodes(m_options), why);
        m_idle.Require({"timing",
                        "tokens",
                        "buffer-scope",
                        "detection",
                        "interleave",
                        "urgent-size",
                        "threads",
                        "resequence",
                        "announce",
                        "ns3::OrnFlowControl",
                        "ns3::OrnQueueOrder"},
                       false,
                       why);
        for (const char* name : {"OrnCircuitChannel", "OrnNetDevice", "OrnSchedule"})
        {
            m_idle.RefuteAllBut(TypeNamed(name),
                                {"rate",
                                 "uplinks",
                                 "delay",
                                 "cell",
                                 "header",
                                 "guard",
                                 "slot",
                                 "mtu",
                                 "order",
                                 "lookahead",
                                 "delta",
                                 "radix"},
                                why);
        }
    }

    void CheckFabric()
    {
        const OrnRouting& routing = *m_network.channel->GetRouting();
        const bool twoSchedules = m_options.Has("urgent-order");
        const TypeId control = Policy("flow-control", OrnFlowControl::GetTypeId());
        m_idle.RequireChosen(OrnRouting::GetTypeId(),
                             {routing.GetInstanceTypeId()},
                             "with --routing=" + m_options.Text("routing"));
        m_idle.RequireChosen(OrnFlowControl::GetTypeId(),
                             {control},
                             "with --flow-control=" + m_options.Text("flow-control"));
        m_idle.RequireChosen(OrnQueueOrder::GetTypeId(),
                             {Policy("queue", OrnQueueOrder::GetTypeId())},
                             "with --queue=" + m_options.Text("queue"));
        m_idle.Require({"tokens"},
                       control != TypeNamed("OrnNoFlowControl") &&
                           control != TypeNamed("OrnEndToEndFlowControl") &&
                           control != TypeNamed("OrnShoalFlowControl"),
                       "without --flow-control=hop-by-hop");
        m_idle.Require({"detection"}, m_options.Has("failures"), "without --failures");
        m_idle.Require({"interleave"}, twoSchedules, "without --urgent-order");
        m_idle.Require({"urgent-size"},
                       m_options.Text("steering") != "size",
                       "beside --steering=size, whose --steering-size decides");
        m_idle.Require({"announce"},
                       m_options.Has("circuit-buffer") || HasKind(m_variants, "OrnReTcp") ||
                           m_options.Given("plugin"),
                       "without --circuit-buffer or --tcp=retcp");
        const uint64_t threads = m_options.Count("threads", 1, UINT32_MAX);
        const uint64_t least =
            std::stoull(AttributeDefault(TypeNamed("OrnCircuitChannel"), "MinNodesPerThread"));
        m_idle.Require({"ns3::OrnCircuitChannel::MinNodesPerThread"},
                       threads > 1,
                       "without --threads");
        m_idle.Require({"threads"},
                       threads == 1 || !routing.GetTraits().rotorLb,
                       "with RotorLB, which runs on one thread");
        m_idle.Require({"threads"},
                       threads == 1 || m_network.channel->GetNDevices() >= 2 * least,
                       "on fewer than " + std::to_string(2 * least) +
                           " nodes; see ns3::OrnCircuitChannel::MinNodesPerThread");
        m_idle.Require({"resequence",
                        "ns3::OrnNetDevice::ReceiveErrorModel",
                        "ns3::OrnNetDevice::TxBacklog",
                        "ns3::OrnNetDevice::ResequencingLimit",
                        "ns3::OrnNetDevice::ResequencingTimeout"},
                       m_packets,
                       "on --transport=cell, which sends no packets");
        m_idle.Require(
            {"ns3::OrnNetDevice::ResequencingLimit", "ns3::OrnNetDevice::ResequencingTimeout"},
            m_options.Flag("resequence"),
            "with --resequence=false");
    }

    /// A hybrid's port holds each packet until its circuit can take it, so no cell ever queues.
    void CheckBypassedQueues()
    {
        const OrnCircuitChannel& channel = *m_network.channel;
        m_bypassed = m_options.Text("steering") == "circuit" &&
                     channel.GetRouting()->GetInstanceTypeId() == TypeNamed("OrnDirectRouting") &&
                     channel.GetRouting()->GetSchedule().GetNSprayHops() == 1 &&
                     m_options.Count("mtu", 0, UINT16_MAX) <= channel.GetPayloadSize();
        m_idle.Require({"buffer",
                        "buffer-scope",
                        "ecn",
                        "queue",
                        "timing",
                        "ns3::OrnCircuitChannel::SourceWindow",
                        "ns3::OrnNetDevice::TxBacklog"},
                       !m_bypassed,
                       "where packets wait for their circuits outside the fabric; see "
                       "--packet-buffer and --packet-ecn");
        m_idle.Require({"flow-control", "tokens"},
                       !m_bypassed || Policy("flow-control", OrnFlowControl::GetTypeId()) !=
                                          TypeNamed("OrnHopByHopFlowControl"),
                       "where no node relays");
    }

    void CheckTransports()
    {
        std::vector<TypeId> schedules{
            ChosenDesignType(m_options, "schedule", OrnSchedule::GetTypeId())};
        if (m_options.Has("urgent-order"))
        {
            schedules.push_back(TypeNamed("OrnEbsSchedule"));
        }
        m_idle.RequireChosen(OrnSchedule::GetTypeId(),
                             schedules,
                             "with --schedule=" + m_options.Text("schedule"));
        const auto uses = [](const std::vector<TypeId>& types, TypeId type) {
            return std::find(types.begin(), types.end(), type) != types.end();
        };
        m_idle.Require({"transport"},
                       uses(m_transports, Policy("transport", OrnFlowTransport::GetTypeId())),
                       "where every flow names another transport");
        m_idle.Require({"tcp", "tcp-buffer", "min-rto", "stock-tcp"},
                       !m_variants.empty() || m_options.Given("plugin"),
                       "without TCP flows");
        m_idle.Require({"tcp"},
                       m_variants.empty() ||
                           uses(m_variants, OrnFlowHelper::FindTcp(m_options.Text("tcp"))),
                       "where every TCP flow names another variant");
        m_idle.Require({"udp-rate"}, HasKind(m_transports, "OrnUdpTransport"), "without UDP flows");
        m_idle.Require({"packet-ecn"}, m_packets, "on --transport=cell, which sends no packets");
        m_idle.RequireChosen(OrnFlowTransport::GetTypeId(),
                             m_transports,
                             "where no flow has this transport");
        for (const char* base : {"TcpCongestionOps", "TcpCubic"})
        {
            m_idle.RequireChosen(TypeNamed(base), m_variants, "where no flow has this TCP variant");
        }
        m_idle.Require({"min-rto"},
                       !SetsAttribute(m_options, "ns3::TcpSocketBase::MinRto"),
                       "on the minimum RTO, since ns3::TcpSocketBase::MinRto holds against it");
        m_idle.Require({"tcp-buffer"},
                       !SetsAttribute(m_options, "ns3::TcpSocket::SndBufSize") ||
                           !SetsAttribute(m_options, "ns3::TcpSocket::RcvBufSize"),
                       "on the buffers, since SndBufSize and RcvBufSize hold against it");
    }

    /// Of ns-3's own classes, a run makes those of an IPv4 stack and of point-to-point links.
    void CheckStockClasses()
    {
        if (m_options.Given("plugin"))
        {
            return;
        }
        const auto named = [](std::vector<std::string> parts) {
            return [parts = std::move(parts)](TypeId type) {
                return std::any_of(parts.begin(), parts.end(), [&type](const std::string& part) {
                    return boost::contains(type.GetName() + " " + type.GetGroupName(), part);
                });
            };
        };
        const auto require = [&](std::vector<std::string> parts, bool met, const char* why) {
            if (!met)
            {
                m_idle.RefuteClasses(named(std::move(parts)), why);
            }
        };
        require({"v6",
                 "Ndisc",
                 "Rip",
                 "Global",
                 "Raw",
                 "Arp",
                 "Simple",
                 "PacketSocket",
                 "Pcap",
                 "Bridge",
                 "Stats",
                 "Applications",
                 "FlowMonitor"},
                false,
                "here: a run makes no use of this class");
        require({"::Tcp", "::Rtt"}, !m_variants.empty(), "without TCP flows");
        require({"::Udp"}, HasKind(m_transports, "OrnUdpTransport"), "without UDP flows");
        require({"Internet", "TrafficControl"}, m_packets, "without IP stacks");
        require({"PointToPoint"},
                m_racks || m_network.packetSwitch,
                "without racks or a packet switch");
        require({"PointToPoint"}, m_packets, "without IP stacks");
        require({"ErrorModel"},
                SetsAttribute(m_options, "ns3::OrnNetDevice::ReceiveErrorModel") ||
                    SetsAttribute(m_options, "ns3::PointToPointNetDevice::ReceiveErrorModel"),
                "without a device's ReceiveErrorModel");
        if (std::any_of(
                m_options.Ns3Words().begin(),
                m_options.Ns3Words().end(),
                [](const std::string& word) { return boost::contains(word, "QueueDisc::"); }))
        {
            m_idle.RequireChosen(QueueDisc::GetTypeId(),
                                 InstalledQueueDiscs(),
                                 "where no device has this queue disc");
        }
    }

    /// Marks need a TCP that reacts to them, and DCTCP needs marks.
    void CheckMarks()
    {
        const bool marks = (m_options.Has("ecn") && m_network.channel && !m_bypassed) ||
                           m_options.Has("packet-ecn") ||
                           (m_network.packetSwitch &&
                            SetsAttribute(m_options, "ns3::OrnPacketSwitch::EcnThreshold")) ||
                           SetsAttribute(m_options, "ns3::FqCoDelQueueDisc::CeThreshold") ||
                           SetsAttribute(m_options, "ns3::FqCoDelQueueDisc::Target");
        const bool dctcp = HasKind(m_variants, "TcpDctcp");
        if (dctcp && !marks)
        {
            std::cerr << "orn: nothing marks packets, so DCTCP reacts only to losses; give "
                      << (m_network.channel && !m_bypassed ? "--ecn" : "--packet-ecn") << '\n';
        }
        const bool stock = std::all_of(m_variants.begin(), m_variants.end(), [](TypeId type) {
            return type.GetGroupName() == "Internet" || type == TypeNamed("OrnReTcp");
        });
        m_idle.Require({"ecn", "packet-ecn"},
                       dctcp || !stock || m_foreign ||
                           SetsAttribute(m_options, "ns3::TcpSocketBase::UseEcn"),
                       "on the flows, since none reacts to marks; give --tcp=dctcp, or "
                       "--ns3::TcpSocketBase::UseEcn=On for another TCP");
    }

    const Options& m_options;
    const RunNetwork& m_network;
    IdleSettings m_idle;
    bool m_racks;
    bool m_arrivals;        ///< some flows arrive at a load
    bool m_bypassed{false}; ///< no cell waits in the fabric's queues
    bool m_packets{false};  ///< some flow may send IP packets
    bool m_ndp{false};      ///< some flow is carried by NDP
    bool m_foreign{false};  ///< some flow's transport is none of the module's
    std::vector<TypeId> m_transports;
    std::vector<TypeId> m_variants;
};

} // namespace

void
WarnOfRunSettings(const Options& options, const RunNetwork& network, const OrnWorkload& workload)
{
    RunSettings(options, network, workload).Warn();
}

} // namespace ns3::orncli
