// SPDX-License-Identifier: GPL-2.0-only

#include "../model/fabric/orn-inspector.h"
#include "../model/fabric/orn-rank-link.h"
#include "orn-test-policies.h"
#include "orn-test.h"

#include "ns3/hash.h"
#include "ns3/internet-stack-helper.h"
#include "ns3/ipv6.h"
#include "ns3/orn-compat.h"

#include <list>

using namespace ns3;

namespace
{

OrnTestSuite g_ranksSuite("orn-ranks");

/**
 * Stands in for MPI while it lives: the fabrics that are installed next are ranks 0, 1, ... of one,
 * and share the simulator. Packets that are due together arrive in reverse order.
 */
class RanksInOneProcess
{
  public:
    RanksInOneProcess()
        : m_usual(OrnRankLink::GetMaker())
    {
        OrnRankLink::GetMaker() = [this](const OrnRankLink::Ends& ends) {
            m_ends.push_back(ends);
            return std::make_unique<Link>(*this, m_ends.size() - 1);
        };
    }

    ~RanksInOneProcess()
    {
        OrnRankLink::GetMaker() = m_usual;
    }

    static NodeContainer MakeNodes(uint32_t count, uint32_t ranks)
    {
        NodeContainer nodes;
        for (uint32_t node = 0; node < count; ++node)
        {
            nodes.Create(1, node * ranks / count);
        }
        return nodes;
    }

    uint64_t packets{0};
    uint64_t breaches{0}; ///< packets that MPI could not carry: too large, or due too soon

  private:
    struct Link : OrnRankLink
    {
        Link(RanksInOneProcess& all, uint32_t own)
            : all(all),
              own(own)
        {
        }

        uint32_t GetRank() const override
        {
            return own;
        }

        void Send(uint32_t rank, Ptr<Packet> packet, Time at) override
        {
            constexpr uint32_t MPI_BYTES = 2000 - 24; // less the times and the addressee
            const Time wait = at - Simulator::Now();
            ++all.packets;
            all.breaches += rank == own || packet->GetSerializedSize() > MPI_BYTES ||
                            wait < all.m_ends[own].lookahead;
            all.m_due[{rank, at}].push_back(packet);
            OrnScheduleCall(wait, [this, rank, at] {
                auto& due = all.m_due[{rank, at}];
                all.m_ends[rank].receive(due.back());
                due.pop_back();
            });
        }

        RanksInOneProcess& all;
        uint32_t own;
    };

    OrnRankLink::Maker m_usual;
    std::vector<OrnRankLink::Ends> m_ends;
    std::map<std::pair<uint32_t, Time>, std::vector<Ptr<Packet>>> m_due;
};

/// Stands for a set of events, whatever their order.
struct RankRecord
{
    void Add(std::initializer_list<uint64_t> event)
    {
        uint64_t hash = 1;
        for (const uint64_t field : event)
        {
            hash = OrnMix(hash + field);
        }
        digest += hash;
        ++count;
    }

    uint64_t digest{0};
    uint64_t count{0};
};

void
RecordFabrics(const std::list<OrnTestFabric>& fabrics, RankRecord& record)
{
    OrnStats stats;
    for (const OrnTestFabric& fabric : fabrics)
    {
        stats.Merge(fabric.channel->GetStats());
        uint64_t kind = 0;
        for (const auto* events : {&fabric.sent, &fabric.delivered, &fabric.dropped})
        {
            for (const OrnCellEvent& event : *events)
            {
                record.Add({kind, event.slot, event.injected, event.from, event.to, event.dst});
            }
            ++kind;
        }
        for (const auto& [time, transfer] : fabric.ended)
        {
            record.Add({3, uint64_t(time.GetTimeStep()), transfer.tag, transfer.bytesDelivered});
        }
    }
    record.Add({4, stats.cellsInjected, uint64_t(stats.cellsInFabric), stats.controlCells});
    record.Add({5, stats.latencySum, stats.queueMax, stats.nodeBufferMax, stats.cellsMarked});
}

/// @return all that happens in a random scenario; nothing if its routing cannot span ranks
RankRecord
RecordOnRanks(uint32_t seed, uint32_t ranks)
{
    OrnRandomScenario probe(seed);
    const bool rotor =
        OrnTestFabric(probe.helper, probe.nodes).channel->GetRouting()->GetTraits().rotorLb;
    Simulator::Destroy();
    if (rotor)
    {
        return {};
    }
    RanksInOneProcess mpi;
    RankRecord record;
    std::list<OrnTestFabric> fabrics;
    for (uint32_t rank = 0; rank < ranks; ++rank)
    {
        OrnRandomScenario scenario(seed);
        scenario.helper.SetChannelAttribute("Delay", TimeValue(NanoSeconds(3 + seed * 7 % 90)));
        scenario.helper.SetChannelAttribute("Threads", UintegerValue(seed % 10 == 0 ? 2 : 1));
        scenario.helper.SetChannelAttribute("MinNodesPerThread", UintegerValue(1));
        fabrics.emplace_back(scenario.helper, mpi.MakeNodes(scenario.nodes, ranks), rank);
        if (seed >= 45)
        {
            const std::vector<std::string> controls{"end-to-end",
                                                    "end-to-end[Window=8|FreeSize=0]",
                                                    "none"};
            fabrics.back().channel->SetAttribute("FlowControl", StringValue(controls[seed % 3]));
            fabrics.back().channel->SetAttribute("Queue",
                                                 StringValue(seed % 3 != 2 && seed % 2 == 0
                                                                 ? "fifo"
                                                                 : "short-first[ShortSize=500]"));
        }
        else if (seed >= 15)
        {
            OrnChoosePolicies(fabrics.back(), seed);
        }
        if (seed % 2 == 0)
        {
            OrnInspector::Of(*fabrics.back().channel)
                .Time([&record](OrnNodeId dst, const OrnPassage& passage) {
                    record.Add({7, dst, uint64_t(passage.leftPs), uint64_t(passage.fibrePs)});
                });
        }
        scenario.Load(fabrics.back());
    }
    // Some end with cells in the fibres.
    Simulator::Stop(seed % 5 == 0 ? NanoSeconds(1500) : Seconds(1));
    Simulator::Run();
    record.Add({6, mpi.breaches, (mpi.packets != 0) == (ranks > 1)});
    RecordFabrics(fabrics, record);
    Simulator::Destroy();
    return record;
}

ORN_TEST(g_ranksSuite, RanksChangeNothing, "every cell does the same on any number of ranks")
{
    uint32_t compared = 0;
    for (uint32_t seed = 0; seed < 70; ++seed)
    {
        const RankRecord alone = RecordOnRanks(seed, 1);
        NS_TEST_ASSERT_MSG_EQ(RecordOnRanks(seed, 2 + seed % 3).digest,
                              alone.digest,
                              "seed " << seed);
        compared += alone.count > 1000 ? 1 : 0;
    }
    NS_TEST_EXPECT_MSG_GT(compared, 40U, "most scenarios can span ranks");
}

void
RecordPacket(RankRecord* record, uint32_t node, Ptr<const Packet> packet)
{
    std::vector<char> bytes(packet->GetSize());
    packet->CopyData(reinterpret_cast<uint8_t*>(bytes.data()), bytes.size());
    record->Add({node,
                 uint64_t(Simulator::Now().GetTimeStep()),
                 bytes.size(),
                 Hash64(bytes.data(), bytes.size())});
}

/// Each node sends to each other a packet of its own bytes. @return what arrives where and when
RankRecord
RecordPacketsOnRanks(uint32_t ranks)
{
    RanksInOneProcess mpi;
    RankRecord record;
    OrnHelper orn;
    orn.SetChannelAttribute("Delay", StringValue("100ns"));
    orn.SetDeviceAttribute("Mtu", UintegerValue(9000));
    for (uint32_t rank = 0; rank < ranks; ++rank)
    {
        const NetDeviceContainer devices = orn.Install(mpi.MakeNodes(9, ranks));
        OrnHelper::AssignStreams(devices, 0);
        for (uint32_t pair = 0; pair < 81; ++pair)
        {
            const Ptr<NetDevice> from = devices.Get(pair / 9);
            const Ptr<NetDevice> to = devices.Get(pair % 9);
            if (from == to)
            {
                to->TraceConnectWithoutContext("MacRx",
                                               MakeBoundCallback(&RecordPacket, &record, pair % 9));
            }
            else if (from->GetNode()->GetSystemId() == rank)
            {
                std::vector<uint8_t> bytes(pair * 111);
                std::generate(bytes.begin(), bytes.end(), std::mt19937(pair));
                from->Send(Create<Packet>(bytes.data(), bytes.size()), to->GetAddress(), 0x88b5);
            }
        }
    }
    Simulator::Run();
    Simulator::Destroy();
    record.Add({9, mpi.breaches});
    return record;
}

ORN_TEST(g_ranksSuite, PacketsCrossRanks, "packets of any size arrive whole, and as on one rank")
{
    const RankRecord alone = RecordPacketsOnRanks(1);
    NS_TEST_EXPECT_MSG_EQ(alone.count, 9U * 8 + 1, "one for each pair");
    NS_TEST_EXPECT_MSG_EQ(RecordPacketsOnRanks(3).digest, alone.digest, "three ranks");
}

ORN_TEST(g_ranksSuite, StacksOfOtherRanksAreMute, "IPv6 checks each address once, not on each rank")
{
    const auto heard = [](uint32_t ranks) {
        RanksInOneProcess mpi;
        RankRecord record;
        OrnHelper orn;
        orn.SetChannelAttribute("Delay", StringValue("100ns"));
        for (uint32_t rank = 0; rank < ranks; ++rank)
        {
            const NodeContainer nodes = mpi.MakeNodes(9, ranks);
            const NetDeviceContainer devices = orn.Install(nodes);
            InternetStackHelper().Install(nodes);
            for (uint32_t node = 0; node < 9; ++node)
            {
                const auto ip = nodes.Get(node)->GetObject<Ipv6>();
                ip->SetUp(ip->AddInterface(devices.Get(node)));
                devices.Get(node)->TraceConnectWithoutContext(
                    "MacRx",
                    MakeBoundCallback(&RecordPacket, &record, node));
            }
        }
        // Before the routers are solicited.
        Simulator::Stop(MilliSeconds(500));
        Simulator::Run();
        Simulator::Destroy();
        return record.count;
    };
    NS_TEST_EXPECT_MSG_EQ(heard(1), 9U * 8, "each node hears each other's solicitation");
    NS_TEST_EXPECT_MSG_EQ(heard(3), 9U * 8, "on three ranks");
}

} // namespace
