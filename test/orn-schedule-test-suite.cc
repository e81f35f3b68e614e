// SPDX-License-Identifier: GPL-2.0-only

#include "../model/design/orn-number-theory.h"
#include "../model/design/orn-path-check.h"
#include "orn-test-counts.h"
#include "orn-test-designs.h"
#include "orn-test.h"

#include "ns3/double.h"

#include <array>
#include <map>
#include <set>

using namespace ns3;

namespace
{

OrnTestSuite g_scheduleSuite("orn-schedule");

uint32_t
PeerAt(const OrnSchedule& schedule, uint32_t node, uint64_t step)
{
    return schedule.GetPeer(OrnNodeId(node), schedule.GetMatching(OrnStep(step)));
}

OrnPath
SemiPathOf(const OrnSchedule& schedule, uint32_t from, uint32_t to, uint64_t start)
{
    OrnPath path;
    schedule.AppendSemiPath(OrnNodeId(from), OrnNodeId(to), OrnStep(start), path);
    return path;
}

std::vector<Ptr<OrnSchedule>>
SchedulesToCheck()
{
    std::vector<Ptr<OrnSchedule>> schedules = designs::Assortment();
    schedules.insert(schedules.end(),
                     {designs::Vbs(25, 1, 2, 3), designs::Vbs(40, 3, 4), designs::Root(23, 5)});
    std::mt19937 random(1);
    for (uint32_t i = 0; i < 60; ++i)
    {
        schedules.push_back(designs::Random(2 + i % 11, 1 + i % 7, random));
    }
    return schedules;
}

ORN_TEST(g_scheduleSuite, MatchingsArePublished, "matchings follow their definitions")
{
    const auto ebs = designs::Ebs(9, 2);
    const std::vector<uint32_t> fromFirst{1, 2, 3, 6};
    const std::vector<uint32_t> fromLast{6, 7, 2, 5};
    NS_TEST_ASSERT_MSG_EQ(ebs->GetPeriod(), 4U, "h(n-1)");
    for (uint32_t slot = 0; slot < 4; ++slot)
    {
        NS_TEST_EXPECT_MSG_EQ(PeerAt(*ebs, 0, slot), fromFirst[slot], "EBS, node 0");
        NS_TEST_EXPECT_MSG_EQ(PeerAt(*ebs, 8, slot), fromLast[slot], "EBS, node 8");
    }
    const auto vbs = designs::Vbs(125, 2, 2);
    NS_TEST_ASSERT_MSG_EQ(vbs->GetPeriod(), 20U, "n(n-1)");
    for (uint32_t slot = 0; slot < 20; ++slot)
    {
        const uint32_t p = slot / 4;
        const uint32_t s = slot % 4 + 1;
        for (uint32_t i = 0; i < 125; ++i)
        {
            const uint32_t peer =
                (i + s) % 5 + (i / 5 + s * p) % 5 * 5 + (i / 25 + s * p * p) % 5 * 25;
            NS_TEST_ASSERT_MSG_EQ(PeerAt(*vbs, i, slot), peer, "VBS, slot " << slot);
        }
    }
    const std::vector<uint32_t> powersOfThree{1, 3, 2, 6, 4, 5};
    for (uint32_t slot = 0; slot < 6; ++slot)
    {
        NS_TEST_EXPECT_MSG_EQ(PeerAt(*designs::Root(7), 4, slot),
                              (4 + powersOfThree[slot]) % 7,
                              "2 is no root of 7");
    }
}

ORN_TEST(g_scheduleSuite, MatchingsTranslate, "an invariant schedule's matchings add a constant")
{
    for (const auto& schedule : designs::Assortment())
    {
        for (uint32_t matching = 0; matching < schedule->GetNMatchings(); ++matching)
        {
            const OrnNodeId shift(PeerAt(*schedule, 0, matching));
            std::set<uint32_t> peers;
            for (uint32_t node = 0; node < schedule->GetNNodes(); ++node)
            {
                const OrnNodeId peer(PeerAt(*schedule, node, matching));
                OrnCell cell{};
                cell.at = node;
                schedule->Cross(OrnMatching(matching), &cell, 1);
                peers.insert(peer);
                NS_TEST_ASSERT_MSG_EQ((peer != node && cell.at == peer &&
                                       schedule->Add(OrnNodeId(node), shift) == peer &&
                                       schedule->Subtract(peer, OrnNodeId(node)) == shift),
                                      true,
                                      designs::Label(*schedule));
            }
            NS_TEST_ASSERT_MSG_EQ(peers.size(), schedule->GetNNodes(), designs::Label(*schedule));
        }
    }
}

ORN_TEST(g_scheduleSuite, WalksGiveTheTables, "walking every VLB path gives the known figures")
{
    for (const auto& [schedule, counted] : designs::Counted())
    {
        const auto routing = designs::Route(schedule);
        const uint64_t nodes = schedule->GetNNodes();
        const uint64_t paths = nodes * nodes * nodes * schedule->GetPeriod();
        uint64_t longest = 0;
        uint64_t latencies = 0;
        uint64_t hops = 0;
        for (uint64_t i = 0; i < paths; ++i)
        {
            const OrnNodeId dst(i / nodes % nodes);
            const OrnSlot start(i / nodes / nodes / nodes);
            uint32_t at = i % nodes;
            uint64_t now = start;
            for (const OrnStep step :
                 routing->GetPath(OrnNodeId(at), dst, start, i / nodes / nodes % nodes))
            {
                at = step >= now ? PeerAt(*schedule, at, step) : at;
                now = step + 1;
                ++hops;
            }
            NS_TEST_ASSERT_MSG_EQ(at, dst, designs::Label(*schedule));
            latencies += now - start;
            longest = std::max(longest, now - start);
        }
        NS_TEST_EXPECT_MSG_EQ(longest, counted.maxLatency, "max latency");
        NS_TEST_EXPECT_MSG_EQ(OrnRatio(latencies, paths), counted.meanLatency, "latency");
        NS_TEST_EXPECT_MSG_EQ(OrnRatio(hops, paths), counted.meanHops, "hops");
    }
}

ORN_TEST(g_scheduleSuite, HopEfficientShares, "VBS has the known shares of hop-efficient paths")
{
    for (const auto& [n, h, lookahead] : std::vector<std::array<uint32_t, 3>>{{5, 1, 1},
                                                                              {7, 1, 2},
                                                                              {31, 1, 2},
                                                                              {7, 2, 3},
                                                                              {11, 2, 6}})
    {
        const size_t share = designs::SpanHopEfficient(n, h, lookahead).size();
        const auto vbs = designs::Vbs(OrnPower(n, h + 1), h, lookahead);
        for (uint32_t phase = 0; phase < n; ++phase)
        {
            uint32_t efficient = 0;
            for (uint32_t to = 1; to < vbs->GetNNodes(); ++to)
            {
                const OrnPath path = SemiPathOf(*vbs, 0, to, phase * (n - 1));
                efficient += path.size() == h && path.front() / (n - 1) > phase + h ? 1 : 0;
            }
            NS_TEST_EXPECT_MSG_EQ(efficient, share, vbs->Describe() << ", phase " << phase);
        }
    }
}

ORN_TEST(g_scheduleSuite, TiesGoToTheFirstPhases, "of hop-efficient paths, the first phases win")
{
    const auto vbs = designs::Vbs(343, 2, 7);
    const uint32_t from = 100;
    // From slot 8 a semi-path waits for phase 2, so it may use phases 5 to 11.
    std::map<uint32_t, OrnPath> first;
    for (uint32_t p = 5; p < 12; ++p)
    {
        for (uint32_t q = p + 1; q < 12; ++q)
        {
            for (uint32_t scales = 0; scales < 36; ++scales)
            {
                const OrnPath path{OrnStep(6 * p + scales / 6), OrnStep(6 * q + scales % 6)};
                first.emplace(PeerAt(*vbs, PeerAt(*vbs, from, path[0]), path[1]), path);
            }
        }
    }
    for (uint32_t to = 0; to < 343; ++to)
    {
        const OrnPath path = SemiPathOf(*vbs, from, to, 8);
        const bool singleBasis = path.empty() || (path.front() >= 12 && path.back() < 30);
        NS_TEST_ASSERT_MSG_EQ((first.count(to) != 0 ? path == first[to] : singleBasis), true, to);
    }
}

ORN_TEST(g_scheduleSuite,
         SemiPathsKeepTheirWord,
         "semi-paths arrive in time and share their starts")
{
    for (const auto& schedule : SchedulesToCheck())
    {
        const uint32_t nodes = schedule->GetNNodes();
        const uint64_t steps = schedule->GetStep(OrnSlot(schedule->GetPeriod()));
        for (uint64_t start = 0; start < steps;
             start += schedule->GetNUplinks() / schedule->GetNLanes())
        {
            const OrnSlot end = schedule->GetSlot(schedule->GetSemiPathEnd(OrnStep(start)));
            const OrnNodeId from(start % nodes);
            for (uint32_t to = 0; to < nodes; ++to)
            {
                OrnPath path = SemiPathOf(*schedule, from, to, start);
                const auto ignore = [](OrnNodeId, OrnStep) {};
                NS_TEST_ASSERT_MSG_EQ(
                    OrnErrorOf([&] {
                        OrnFollowPath(*schedule, from, OrnNodeId(to), OrnStep(start), path, ignore);
                    }),
                    "",
                    designs::Label(*schedule));
                if (from == to)
                {
                    continue;
                }
                const OrnStep last = schedule->GetLastStart(OrnStep(start), path.front());
                NS_TEST_ASSERT_MSG_EQ((schedule->GetSlot(path.back()) < end &&
                                       path == SemiPathOf(*schedule, from, to, last)),
                                      true,
                                      designs::Label(*schedule));
                NS_TEST_ASSERT_MSG_EQ(SemiPathOf(*schedule, from, to, start + (steps << 30)).back(),
                                      path.back() + (steps << 30),
                                      "periodic");
            }
        }
    }
}

ORN_TEST(g_scheduleSuite, EarliestArrivalIsEarliest, "earliest arrival agrees with a flood")
{
    std::mt19937 random(2);
    for (uint32_t round = 0; round < 40; ++round)
    {
        const auto schedule =
            round == 0 ? designs::Root(29) : designs::Random(3 + round % 9, 1 + round % 5, random);
        const uint32_t nodes = schedule->GetNNodes();
        const OrnSlot start(random() % 50);
        const uint32_t from = random() % nodes;
        std::map<uint32_t, size_t> hops{{from, 0}};
        for (uint64_t slot = start; hops.size() < nodes; ++slot)
        {
            const std::map<uint32_t, size_t> before = hops;
            for (uint32_t port = 0; port < schedule->GetNUplinks(); ++port)
            {
                for (const auto& [node, count] : before)
                {
                    const uint32_t peer =
                        PeerAt(*schedule, node, schedule->GetStep(OrnSlot(slot), OrnPort(port)));
                    size_t& fewest = hops.emplace(peer, count + 1).first->second;
                    fewest = std::min(fewest, count + 1);
                }
            }
            for (const auto& [node, count] : hops)
            {
                if (before.count(node) == 0)
                {
                    const OrnPath path =
                        SemiPathOf(*schedule, from, node, schedule->GetStep(start));
                    NS_TEST_ASSERT_MSG_EQ(schedule->GetSlot(path.back()), slot, "round " << round);
                    NS_TEST_ASSERT_MSG_EQ(path.size(), count, "round " << round);
                }
            }
        }
    }
}

ORN_TEST(g_scheduleSuite, DirectHopsArrive, "direct hops reach the destination from every state")
{
    for (const auto& schedule : SchedulesToCheck())
    {
        const uint32_t nodes = schedule->GetNNodes();
        const uint32_t most =
            DynamicCast<OrnPhasedSchedule>(schedule) ? schedule->GetNSprayHops() : nodes - 1;
        for (uint32_t state = 0; state < nodes * nodes * schedule->GetNMatchings(); ++state)
        {
            OrnNodeId at(state % nodes);
            const OrnNodeId to(state / nodes % nodes);
            OrnMatching last(state / nodes / nodes);
            for (uint32_t hops = 0; at != to && hops < most; ++hops)
            {
                last = schedule->GetDirectHop(at, to, last);
                at = schedule->GetPeer(at, last);
            }
            NS_TEST_ASSERT_MSG_EQ(at, to, designs::Label(*schedule));
        }
    }
}

ORN_TEST(g_scheduleSuite, UnalignedDirectHops, "direct hops are quickest wherever a slot may end")
{
    constexpr uint32_t NODES = 23;
    for (const uint32_t uplinks : {3, 4, 5})
    {
        const auto schedule = designs::Root(NODES, uplinks);
        for (uint32_t last = 0; last < NODES - 1; ++last)
        {
            std::map<uint32_t, uint64_t> reached{{0, last}};
            for (uint64_t step = last; reached.size() < NODES; ++step)
            {
                for (const auto& [node, when] : reached)
                {
                    if (when + uplinks <= step)
                    {
                        reached.emplace(PeerAt(*schedule, node, step), step);
                    }
                }
            }
            for (const auto& [to, when] : reached)
            {
                OrnStep step(last);
                for (OrnNodeId at(0); at != to && step <= when;)
                {
                    const OrnMatching next =
                        schedule->GetDirectHop(at, OrnNodeId(to), schedule->GetMatching(step));
                    step = schedule->GetNextStep(next, OrnStep(step + uplinks));
                    at = schedule->GetPeer(at, next);
                }
                NS_TEST_ASSERT_MSG_EQ(step, when, designs::Label(*schedule));
            }
        }
    }
}

ORN_TEST(g_scheduleSuite, VbsDefaults, "VBS's order and lookahead follow from N and delta")
{
    const auto withDelta = [](uint32_t nodes, double delta) {
        return designs::Lay(CreateObjectWithAttributes<OrnVbsSchedule>("Delta", DoubleValue(delta)),
                            nodes,
                            1);
    };
    NS_TEST_EXPECT_MSG_EQ(withDelta(49, 0)->Describe(),
                          "VBS of order 1, lookahead 1, radix 7",
                          "square");
    NS_TEST_EXPECT_MSG_EQ(withDelta(343, 0)->GetOrder(), 2U, "cube");
    NS_TEST_EXPECT_MSG_EQ(withDelta(64, 0)->GetOrder(), 1U, "two points make no basis of six");
    NS_TEST_EXPECT_MSG_EQ(withDelta(10201, 0)->GetLookahead(), 6U, "101 / 18, rounded up");
    NS_TEST_EXPECT_MSG_EQ(withDelta(961, 0.05)->GetLookahead(), 2U, "1.55, rounded up");
    NS_TEST_EXPECT_MSG_EQ(withDelta(25, 0.6)->GetLookahead(), 3U, "exactly 3");
    NS_TEST_EXPECT_MSG_EQ(withDelta(1331, 1)->GetLookahead(), 6U, "C(5,2) < 11 <= C(6,2)");
    NS_TEST_EXPECT_MSG_EQ(
        designs::Vbs(648, 1, 3)->Describe().find("VBS of order 1, lookahead 4, cyclic"),
        0U,
        "whole blocks");
    ORN_EXPECT_ERROR(withDelta(49, 1.5), "at most 1 works");
}

ORN_TEST(g_scheduleSuite, DesignsAreRefused, "bad designs are refused with values that work")
{
    const auto withRadix = [](uint32_t nodes, uint32_t radix) {
        designs::Lay(CreateObjectWithAttributes<OrnVbsSchedule>("Radix", UintegerValue(radix)),
                     nodes,
                     1);
    };
    ORN_EXPECT_ERROR(withRadix(81, 9), "nearest primes are 7 and 11");
    ORN_EXPECT_ERROR(withRadix(50, 7), "has 49 nodes, not 50");
    ORN_EXPECT_ERROR(designs::Vbs(49, 1, 8), "from 1 to 7");
    ORN_EXPECT_ERROR(designs::Vbs(343, 2, 1), "from 2 to 7");
    ORN_EXPECT_ERROR(designs::Vbs(8, 3, 0), "orders 1 to 2");
    ORN_EXPECT_ERROR(designs::Vbs(49, 1, 1, 7), "at most 6");
    ORN_EXPECT_ERROR(designs::Vbs(2000000, 1, 1000), "at most");
    ORN_EXPECT_ERROR(designs::Ebs(64, 7), "orders 1 to 6");
    ORN_EXPECT_ERROR(designs::Root(63), "61 and 64");
    ORN_EXPECT_ERROR(designs::Root(65537, 40000), "too large");
    ORN_EXPECT_ERROR(designs::Listed({{1, 2, 0}, {2, 2, 0}}), "nodes 0 and 1 both send to node 2");
    ORN_EXPECT_ERROR(designs::Listed({{1, 0, 3, 2}}), "no path from node 0 to node 2");
    ORN_EXPECT_ERROR(designs::Listed({{1, 2, 2}}), "no path from node 1 to node 0");
}

} // namespace
