// SPDX-License-Identifier: GPL-2.0-only

#include "../model/design/orn-opera-routing.h"
#include "../model/design/orn-opera-schedule.h"
#include "orn-test.h"

#include "ns3/orn-atomic-file.h"
#include "ns3/orn-helper.h"
#include "ns3/orn-net-device.h"
#include "ns3/string.h"
#include "ns3/uinteger.h"

#include <algorithm>
#include <set>

namespace ns3
{

namespace
{

OrnTestSuite g_presetSuite("orn-preset");

NetDeviceContainer
InstallPreset(const std::string& name, uint32_t count)
{
    NodeContainer nodes;
    nodes.Create(count);
    OrnHelper helper;
    helper.SetPreset(name);
    return helper.Install(nodes);
}

ORN_TEST(g_presetSuite, PresetSettings, "each preset builds its fabric, which delivers")
{
    struct Expected
    {
        const char* name;
        uint32_t nodes;
        const char* routing;
        const char* flowControl;
        uint32_t period;
        int64_t slotPs;
        uint32_t payloadPerSlot;
    };

    for (const Expected& expected :
         {Expected{"ebs", 16, "ns3::OrnVlbRouting", "end-to-end", 6, 5632, 52},
          Expected{"vbs", 25, "ns3::OrnVlbRouting", "end-to-end", 20, 5632, 52},
          Expected{"shoal", 16, "ns3::OrnSprayRouting", "hop-by-hop", 15, 5632, 56},
          Expected{"sirius", 17, "ns3::OrnSprayRouting", "hop-by-hop", 2, 38400, 208},
          Expected{"shale", 16, "ns3::OrnShortestQueueRouting", "hop-by-hop", 6, 5632, 52},
          Expected{"rotornet", 17, "ns3::OrnRotorLbRouting", "none", 4, 200'000'000, 225'000},
          Expected{"opera", 25, "ns3::OrnOperaRouting", "none", 24, 100'000'000, 112'500},
          Expected{"hypercube", 32, "ns3::OrnVlbRouting", "none", 5, 5632, 52}})
    {
        const char* name = expected.name;
        const NetDeviceContainer devices = InstallPreset(name, expected.nodes);
        const Ptr<OrnCircuitChannel> channel = OrnHelper::GetChannel(devices);
        const Ptr<const OrnRouting> routing = channel->GetRouting();
        StringValue control;
        channel->GetAttribute("FlowControl", control);
        NS_TEST_EXPECT_MSG_EQ(control.Get(), expected.flowControl, name);
        NS_TEST_EXPECT_MSG_EQ(routing->GetInstanceTypeId().GetName(), expected.routing, name);
        NS_TEST_EXPECT_MSG_EQ(routing->GetSchedule().GetPeriod(), expected.period, name);
        NS_TEST_EXPECT_MSG_EQ(channel->GetSlotPicoseconds(), expected.slotPs, name);
        NS_TEST_EXPECT_MSG_EQ(channel->GetCellsPerSlot() * channel->GetPayloadSize(),
                              expected.payloadPerSlot,
                              name);
        DynamicCast<OrnNetDevice>(devices.Get(0))
            ->SendTransfer(OrnNodeId(5), uint64_t{100} * channel->GetPayloadSize(), 0);
        Simulator::Run();
        NS_TEST_EXPECT_MSG_EQ(channel->GetStats().cellsDelivered, 100U, name);
        Simulator::Destroy();
    }
}

ORN_TEST(g_presetSuite, PresetOverride, "later calls change a preset, and a wrong name is refused")
{
    NodeContainer nodes;
    nodes.Create(16);
    OrnHelper helper;
    ORN_EXPECT_ERROR(helper.SetPreset("helios"), "sirius, shale");
    helper.SetPreset("hypercube");
    helper.SetSchedule("ns3::OrnEbsSchedule", "Order", UintegerValue(1));
    helper.SetChannelAttribute("GuardTime", StringValue("0s"));
    const Ptr<OrnCircuitChannel> channel = OrnHelper::GetChannel(helper.Install(nodes));
    NS_TEST_EXPECT_MSG_EQ(channel->GetRouting()->GetSchedule().GetPeriod(), 15U, "order 1");
    NS_TEST_EXPECT_MSG_EQ(channel->GetSlotPicoseconds(), 5120, "no guard");
}

ORN_TEST(g_presetSuite, PresetOfTopology, "a topology file gives the timing and the paths")
{
    const std::string path = CreateTempDirFilename("topology.txt");
    // Two racks of three hosts, joined by the first of two uplinks in slices of 20 us and 1 us.
    OrnWriteFile(path, "6 3 2 2\n1 20000000 1000000\n1 0 0 1\n0\n0 1 3\n1 0 3");
    OrnHelper helper;
    const Ptr<OrnFileSchedule> file = helper.SetTopology(path);
    NS_TEST_EXPECT_MSG_EQ(file->GetTopology().value_or(OrnTopology()).hostsPerRack, 3U, "hosts");
    NodeContainer nodes;
    nodes.Create(file->Load());
    const NetDeviceContainer devices = helper.Install(nodes);
    const Ptr<OrnCircuitChannel> channel = OrnHelper::GetChannel(devices);
    NS_TEST_EXPECT_MSG_EQ(channel->GetSlotPicoseconds(), 21'000'000, "the slot");
    NS_TEST_EXPECT_MSG_EQ(channel->GetCellsPerSlot(), 166U, "1,500 B at 100 Gb/s take 120 ns");
    NS_TEST_EXPECT_MSG_EQ(channel->GetRouting()->GetInstanceTypeId().GetName(),
                          "ns3::OrnListedRouting",
                          "the routing");
    DynamicCast<OrnNetDevice>(devices.Get(0))->SendTransfer(OrnNodeId(1), 15'000, 0);
    Simulator::Run();
    NS_TEST_EXPECT_MSG_EQ(channel->GetStats().cellsDelivered, 10U, "cells");
    OrnWriteFile(path, "1,0\n");
    ORN_EXPECT_ERROR(helper.SetTopology(path), "not a topology file");
}

ORN_TEST(g_presetSuite, OperaCircuits, "one uplink changes in each slot, and all pairs meet")
{
    constexpr uint32_t NODES = 20;
    const auto schedule = CreateObjectWithAttributes<OrnOperaSchedule>("Uplinks", UintegerValue(4));
    schedule->Build(NODES);
    const auto peersOf = [&schedule](uint32_t slot, uint32_t port) {
        const OrnMatching matching =
            schedule->GetMatching(schedule->GetStep(OrnSlot(slot), OrnPort(port)));
        std::vector<uint32_t> peers;
        peers.reserve(NODES);
        for (uint32_t node = 0; node < NODES; ++node)
        {
            peers.push_back(schedule->GetPeer(OrnNodeId(node), matching));
        }
        return peers;
    };
    std::set<std::pair<uint32_t, uint32_t>> pairs;
    for (uint32_t slot = 1; slot <= schedule->GetPeriod(); ++slot)
    {
        for (uint32_t port = 0; port < 4; ++port)
        {
            const std::vector<uint32_t> peers = peersOf(slot, port);
            const bool changed = peers != peersOf(slot - 1, port);
            NS_TEST_EXPECT_MSG_EQ(changed, (slot % 4 == port), "slot " << slot);
            NS_TEST_EXPECT_MSG_EQ(std::set(peers.begin(), peers.end()).size(), NODES, "a matching");
            for (uint32_t node = 0; node < NODES; ++node)
            {
                pairs.emplace(node, peers[node]);
            }
        }
    }
    NS_TEST_EXPECT_MSG_EQ(pairs.size(), NODES * (NODES - 1), "ordered pairs");
}

ORN_TEST(g_presetSuite, OperaPaths, "108 racks are always within five hops of each other")
{
    constexpr uint32_t RACKS = 108;
    const auto routing = DynamicCast<const OrnOperaRouting>(
        OrnHelper::GetChannel(InstallPreset("opera", RACKS))->GetRouting());
    uint32_t longest = 0;
    double sum = 0;
    for (uint32_t slot = 0; slot < RACKS; ++slot)
    {
        for (uint32_t pair = 0; pair < RACKS * RACKS; ++pair)
        {
            const uint32_t hops = routing->GetDistance(OrnNodeId(pair / RACKS),
                                                       OrnNodeId(pair % RACKS),
                                                       OrnSlot(slot));
            longest = std::max(longest, hops);
            sum += hops;
        }
    }
    const double mean = sum / (RACKS * RACKS * (RACKS - 1));
    NS_TEST_EXPECT_MSG_LT_OR_EQ(longest, 5U, "hops");
    // No graph of degree 5 does better than 5 nodes at one hop, 25 at two and the rest at three.
    const double least = (5 + 2 * 25 + 3 * 77) / 107.0;
    NS_TEST_EXPECT_MSG_EQ_TOL(mean, 1.05 * least, 0.05 * least, "within a tenth of the least");
}

} // namespace

} // namespace ns3
