// SPDX-License-Identifier: GPL-2.0-only

#include "../model/analysis/orn-matching.h"
#include "../model/design/orn-number-theory.h"
#include "orn-test-counts.h"
#include "orn-test-designs.h"
#include "orn-test.h"

#include "ns3/orn-bounds.h"
#include "ns3/orn-demand.h"

#include <array>

using namespace ns3;

namespace
{

OrnTestSuite g_certificateSuite("orn-certificate");

std::string
FiguresOf(const OrnCertificate& found)
{
    return found.throughput.str() + " " + std::to_string(found.maxLatency) + " " +
           found.meanLatency.str() + " " + found.meanHops.str();
}

OrnDemand
DemandOf(const std::vector<uint32_t>& permutation)
{
    OrnDemand demand(permutation.size(), std::vector<OrnFraction>(permutation.size()));
    for (size_t src = 0; src < permutation.size(); ++src)
    {
        demand[src][permutation[src]] = 1;
    }
    return demand;
}

std::vector<Ptr<OrnRouting>>
RoutingsOn(Ptr<OrnSchedule> schedule)
{
    return {designs::Route(schedule),
            designs::Route<OrnDirectRouting>(schedule),
            designs::Route<OrnSprayRouting>(schedule)};
}

/// VLB that the certifier cannot tell for what it is.
class DisguisedVlb : public OrnVlbRouting
{
};

/// Direct routing with one path spoilt.
template <void (*Spoil)(OrnPath&)>
class SpoiltRouting : public OrnDirectRouting
{
    OrnPath GetPath(OrnNodeId src, OrnNodeId dst, OrnSlot start, uint32_t choice) const override
    {
        OrnPath path = OrnDirectRouting::GetPath(src, dst, start, choice);
        if (dst == 4 && start == 1 && path.size() == 2)
        {
            Spoil(path);
        }
        return path;
    }
};

void
DropLastHop(OrnPath& path)
{
    path.pop_back();
}

void
SwapHops(OrnPath& path)
{
    std::swap(path[0], path[1]);
}

ORN_TEST(g_certificateSuite, KnownCertificates, "certificates have the values known by counting")
{
    for (const auto& [schedule, counted] : designs::Counted())
    {
        for (const OrnMethod method :
             {OrnMethod::MATCHING, OrnMethod::SYMMETRY, OrnMethod::SEPARABLE})
        {
            NS_TEST_EXPECT_MSG_EQ(FiguresOf(OrnCertify(*designs::Route(schedule), method)),
                                  FiguresOf(counted),
                                  designs::Label(*schedule));
        }
    }
    for (const auto& [n, h, lookahead] :
         std::vector<std::array<uint32_t, 3>>{{7, 1, 2}, {31, 1, 2}, {7, 2, 3}, {11, 2, 6}})
    {
        const auto schedule = designs::Vbs(OrnPower(n, h + 1), h, lookahead);
        const OrnCertificate found = OrnCertify(*designs::Route(schedule));
        const OrnCertificate counted = designs::CountVbs(n, h, lookahead);
        NS_TEST_EXPECT_MSG_EQ(found.throughput, counted.throughput, schedule->Describe());
        NS_TEST_EXPECT_MSG_EQ(found.meanHops, counted.meanHops, schedule->Describe());
        NS_TEST_EXPECT_MSG_EQ(found.maxLatency, counted.maxLatency, schedule->Describe());
    }
    // A round robin gives a pair one slot in N-1; the eight differences take 0 to 7 slots.
    NS_TEST_EXPECT_MSG_EQ(
        FiguresOf(OrnCertify(*designs::Route<OrnDirectRouting>(designs::Ebs(8, 1)))),
        "1/7 7 7/2 7/8",
        "direct");
}

ORN_TEST(g_certificateSuite, MethodsAgree, "matching, symmetry and separation agree")
{
    for (const auto& schedule : designs::Assortment())
    {
        for (const auto& routing : RoutingsOn(schedule))
        {
            const std::string label =
                designs::Label(*schedule) + ", " + routing->GetInstanceTypeId().GetName();
            const OrnCertificate general = OrnCertify(*routing, OrnMethod::MATCHING);
            for (const OrnMethod method : {OrnMethod::SYMMETRY, OrnMethod::AUTO})
            {
                const OrnCertificate found = OrnCertify(*routing, method);
                NS_TEST_EXPECT_MSG_EQ(FiguresOf(found), FiguresOf(general), label);
                NS_TEST_EXPECT_MSG_EQ(
                    OrnCertifyDemand(*routing, DemandOf(found.permutation)).throughput,
                    found.throughput,
                    label);
            }
        }
    }
}

ORN_TEST(g_certificateSuite,
         WorstOfAllPermutations,
         "the certificate is the worst of all N! demands")
{
    std::mt19937 random(3);
    for (uint32_t round = 0; round < 12; ++round)
    {
        for (const auto& routing : RoutingsOn(designs::Random(5, 1 + round % 4, random)))
        {
            OrnFraction worst = 1000;
            for (std::vector<uint32_t> to{0, 1, 2, 3, 4};
                 std::next_permutation(to.begin(), to.end());)
            {
                worst = std::min(worst, OrnCertifyDemand(*routing, DemandOf(to)).throughput);
            }
            NS_TEST_EXPECT_MSG_EQ(OrnCertify(*routing).throughput, worst, "round " << round);
        }
    }
}

ORN_TEST(g_certificateSuite, HungarianIsExact, "the Hungarian method agrees with exhaustion")
{
    constexpr uint32_t SIZE = 6;
    std::mt19937 random(4);
    for (uint32_t round = 0; round < 300; ++round)
    {
        std::vector<int64_t> matrix(SIZE * SIZE);
        std::vector<OrnPairWeight> pairs;
        for (uint32_t i = 0; i < SIZE * SIZE; ++i)
        {
            if (random() % 4 <= round % 4)
            {
                matrix[i] = 1 + random() % (1 + round % 17);
                pairs.push_back({i / SIZE, i % SIZE, matrix[i]});
            }
        }
        double budget = 1e6;
        const OrnAssignment found = OrnMaximizeAssignment(pairs, SIZE, budget);
        int64_t best = 0;
        int64_t own = -1;
        std::vector<uint32_t> to{0, 1, 2, 3, 4, 5};
        do
        {
            int64_t sum = 0;
            for (uint32_t src = 0; src < SIZE; ++src)
            {
                sum += matrix[src * SIZE + to[src]];
            }
            best = std::max(best, sum);
            own = to == found.permutation ? sum : own;
        } while (std::next_permutation(to.begin(), to.end()));
        NS_TEST_ASSERT_MSG_EQ(found.weight, best, "round " << round);
        NS_TEST_ASSERT_MSG_EQ(own, best, "round " << round);
        NS_TEST_ASSERT_MSG_GT_OR_EQ(OrnBoundAssignment(pairs, SIZE), best, "round " << round);
    }
}

ORN_TEST(g_certificateSuite,
         RandomSchedulesKeepTheBounds,
         "no design beats a bound, no demand a certificate")
{
    std::mt19937 random(5);
    std::vector<Ptr<OrnSchedule>> schedules = designs::Assortment();
    for (uint32_t round = 0; round < 60; ++round)
    {
        schedules.push_back(designs::Random(2 + round % 9, 1 + round % 7, random));
    }
    for (const auto& schedule : schedules)
    {
        const uint32_t nodes = schedule->GetNNodes();
        const std::string label = designs::Label(*schedule);
        OrnDemand demand = DemandOf(designs::Shuffled(nodes, random));
        for (uint32_t entry = 0; entry < 2 * nodes; ++entry)
        {
            const uint32_t src = random() % nodes;
            demand[src][(src + 1 + entry % (nodes - 1)) % nodes] += OrnRatio(1 + random() % 9, 7);
        }
        for (const auto& routing : RoutingsOn(schedule))
        {
            const OrnCertificate found = OrnCertify(*routing);
            NS_TEST_EXPECT_MSG_GT_OR_EQ(
                found.maxLatency,
                OrnLatencyBound(nodes, found.throughput, schedule->GetNUplinks()),
                label);
            NS_TEST_EXPECT_MSG_GT_OR_EQ(OrnCertifyDemand(*routing, demand).throughput,
                                        found.throughput,
                                        label);
        }
        const auto plain = designs::Route(schedule);
        const auto disguised = designs::Route<DisguisedVlb>(schedule);
        NS_TEST_EXPECT_MSG_EQ(FiguresOf(OrnCertify(*plain)),
                              FiguresOf(OrnCertify(*disguised)),
                              label);
        NS_TEST_EXPECT_MSG_EQ(OrnCertifyDemand(*plain, demand).scale,
                              OrnCertifyDemand(*disguised, demand).scale,
                              label);
    }
}

ORN_TEST(g_certificateSuite, WorstDemandMoves, "the worst permutation sends nothing to itself")
{
    for (const auto& routing : RoutingsOn(designs::Ebs(16, 2)))
    {
        for (const OrnMethod method : {OrnMethod::AUTO, OrnMethod::MATCHING})
        {
            const std::vector<uint32_t> to = OrnCertify(*routing, method).permutation;
            for (uint32_t src = 0; src < 16; ++src)
            {
                NS_TEST_EXPECT_MSG_NE(to[src], src, routing->GetInstanceTypeId().GetName());
            }
        }
    }
}

ORN_TEST(g_certificateSuite,
         UplinksKeepThroughput,
         "every d below n keeps the throughput and cuts the latency")
{
    for (uint32_t uplinks = 1; uplinks < 11; ++uplinks)
    {
        for (const auto& [schedule, single] :
             std::vector<std::pair<Ptr<OrnSchedule>, OrnCertificate>>{
                 {designs::Ebs(11, 1, uplinks), designs::CountEbs(11, 1)},
                 {designs::Ebs(1331, 3, uplinks), designs::CountEbs(11, 3)},
                 {designs::Vbs(121, 1, 2, uplinks), designs::CountVbs(11, 1, 2)}})
        {
            const uint64_t latency = single.maxLatency;
            const OrnCertificate found = OrnCertify(*designs::Route(schedule));
            NS_TEST_EXPECT_MSG_EQ(found.throughput, single.throughput, designs::Label(*schedule));
            if (10 % uplinks == 0)
            {
                NS_TEST_EXPECT_MSG_EQ(found.maxLatency,
                                      latency / uplinks,
                                      designs::Label(*schedule));
            }
            // Otherwise each phase runs twice. A path may also wait out a run of 10 matchings, and
            // both ends of both semi-paths round to a slot.
            NS_TEST_EXPECT_MSG_LT_OR_EQ(found.maxLatency,
                                        (2 * latency + 10) / uplinks + 4,
                                        designs::Label(*schedule));
        }
    }
}

ORN_TEST(g_certificateSuite,
         AnySizeGuarantees,
         "EBS of order 2 guarantees nearly a quarter on 64 to 1,000 nodes")
{
    std::pair<OrnFraction, uint32_t> worst{1, 0};
    for (uint32_t nodes = 64; nodes <= 1000; ++nodes)
    {
        worst = std::min(worst,
                         {OrnCertify(*designs::Route(designs::Ebs(nodes, 2))).throughput, nodes});
    }
    // Just past a square the radices are 9 x 8: 15 slots, and 9 differences on the busiest link.
    NS_TEST_EXPECT_MSG_EQ(worst.second, 65U, "the worst size");
    NS_TEST_EXPECT_MSG_EQ(worst.first, OrnRatio(65, 2 * 15 * 9), "96% of 1/4");
}

ORN_TEST(g_certificateSuite,
         CyclicVbsPays,
         "VBS on any N beats the EBS that its single-basis paths are")
{
    for (uint32_t nodes = 5; nodes < 120; nodes += 1 + nodes / 8)
    {
        const uint32_t order = 1 + nodes % 2;
        NS_TEST_EXPECT_MSG_GT_OR_EQ(
            OrnCertify(*designs::Route(designs::Vbs(nodes, order, 0))).throughput,
            OrnCertify(*designs::Route(designs::Ebs(nodes, order + 1))).throughput,
            nodes);
    }
    for (const uint32_t nodes : {100, 648, 1000})
    {
        NS_TEST_EXPECT_MSG_GT(OrnCertify(*designs::Route(designs::Vbs(nodes, 1, 0))).throughput,
                              OrnCertify(*designs::Route(designs::Ebs(nodes, 2))).throughput,
                              nodes);
    }
}

ORN_TEST(g_certificateSuite,
         DemandsInflate,
         "inflation evens out rows and columns and lowers nothing")
{
    std::mt19937 random(6);
    for (uint32_t nodes = 2; nodes < 12; ++nodes)
    {
        OrnDemand demand(nodes, std::vector<OrnFraction>(nodes));
        for (uint32_t entry = 0; entry < nodes * nodes; ++entry)
        {
            demand[entry / nodes][entry % nodes] = OrnRatio(random() % 3, 1 + entry % 5);
        }
        const OrnFraction rate = OrnGetRequestedThroughput(demand) + nodes % 2;
        const OrnDemand full = OrnInflateDemand(demand, rate);
        for (uint32_t a = 0; a < nodes; ++a)
        {
            OrnFraction row;
            OrnFraction column;
            for (uint32_t b = 0; b < nodes; ++b)
            {
                row += full[a][b];
                column += full[b][a];
                NS_TEST_ASSERT_MSG_GT_OR_EQ(full[a][b], demand[a][b], "entry");
            }
            NS_TEST_ASSERT_MSG_EQ((row == rate && column == rate), true, nodes);
        }
        ORN_EXPECT_ERROR(OrnInflateDemand(full, rate / 2), "already requests");
    }
}

ORN_TEST(g_certificateSuite,
         CertifierRefuses,
         "invalid routings and oversized designs are reported")
{
    const auto ebs = designs::Ebs(9, 2);
    ORN_EXPECT_ERROR(OrnCertify(*designs::Route<SpoiltRouting<DropLastHop>>(ebs)),
                     "to node 4 that starts in slot 1 ends at node 3");
    ORN_EXPECT_ERROR(OrnCertify(*designs::Route<SpoiltRouting<SwapHops>>(ebs)), "has a hop before");
    ORN_EXPECT_ERROR(OrnCertify(*designs::Route<OrnShortestQueueRouting>(ebs)), "not oblivious");
    ORN_EXPECT_ERROR(OrnCertify(*designs::Route<DisguisedVlb>(ebs), OrnMethod::SEPARABLE),
                     "needs VLB");
    ORN_EXPECT_ERROR(OrnCertify(*designs::Route(designs::Listed({{1, 0}})), OrnMethod::SYMMETRY),
                     "translation-invariant");
    ORN_EXPECT_ERROR(OrnCertify(*designs::Route(designs::Ebs(4096, 2)), OrnMethod::MATCHING),
                     "too large");
    ORN_EXPECT_ERROR(OrnCertify(*designs::Route(ebs), OrnMethod::AUTO, 50), "too large");
    ORN_EXPECT_ERROR(OrnCertifyDemand(*designs::Route(ebs), DemandOf({1, 0})), "2 nodes, not 9");
}

} // namespace
