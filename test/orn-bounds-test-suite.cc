// SPDX-License-Identifier: GPL-2.0-only

#include "../model/design/orn-number-theory.h"
#include "orn-test-designs.h"
#include "orn-test.h"

#include "ns3/orn-bounds.h"
#include "ns3/orn-designer.h"
#include "ns3/orn-optimum.h"

using namespace ns3;

namespace
{

OrnTestSuite g_boundsSuite("orn-bounds");

ORN_TEST(g_boundsSuite, BoundsHaveTheirValues, "bounds have the values worked out on paper")
{
    // In L slots and k hops, d uplinks reach C(L, k) d^k nodes.
    NS_TEST_EXPECT_MSG_EQ(OrnCountReachable(1000, 10, 2), 1U + 10 + 45, "counting");
    NS_TEST_EXPECT_MSG_EQ(OrnCountReachable(1000, 10, 2, 3), 1U + 30 + 405, "three uplinks");
    NS_TEST_EXPECT_MSG_EQ(OrnCountReachable(4000000000, UINT64_MAX, 60, 3999999999),
                          4000000000U,
                          "no overflow");
    NS_TEST_EXPECT_MSG_EQ(OrnThroughputCeiling(4), OrnRatio(2, 3), "1/2 + 1/6");
    NS_TEST_EXPECT_MSG_EQ(OrnThroughputBound(100, 6), 0, "six slots reach 64 nodes");
    NS_TEST_EXPECT_MSG_EQ(OrnThroughputBound(1000, 100),
                          OrnRatio(999 + 100, 2 * (999 + 899)),
                          "theta = 2");
    // (999 + L) / (2 (1998 - L)) reaches 1/2 at L = 499.5.
    NS_TEST_EXPECT_MSG_EQ(OrnLatencyBound(1000, OrnRatio(1, 2)), 500U, "round robin");
    NS_TEST_EXPECT_MSG_EQ(OrnLatencyBound(2, 1), 1U, "two nodes");
    NS_TEST_EXPECT_MSG_EQ(OrnLatencyBound(1024, OrnRatio(1, 1000)), 10U, "doubling");
    ORN_EXPECT_ERROR(OrnLatencyBound(4, OrnRatio(3, 4)), "at most 2/3");
    // h (N^(1/(h+1)) + (eps N)^(1/h)) / d, where 1 / 2r = h + 1 - eps, so that h is 2.
    NS_TEST_EXPECT_MSG_EQ_TOL(OrnScallopedLatency(1000000, 0.25),
                              2 * (100 + 1000),
                              1e-6,
                              "eps = 1");
    NS_TEST_EXPECT_MSG_EQ_TOL(OrnScallopedLatency(1000000, 1 / 5.5, 4),
                              2 * (100 + 500) / 4.0,
                              1e-6,
                              "eps = 1/4");
    NS_TEST_EXPECT_MSG_EQ_TOL(OrnExplicitLatencyBound(6000, 0.5, 2), 500, 1e-6, "N / 6d");
    NS_TEST_EXPECT_MSG_EQ(OrnParseFraction("0.30"), OrnRatio(3, 10), "decimal");
    NS_TEST_EXPECT_MSG_EQ(OrnParseFraction("1.25e3"), 1250, "exponent");
    ORN_EXPECT_ERROR(OrnParseFraction("1/0"), "zero");
}

ORN_TEST(g_boundsSuite,
         ExactBoundImpliesThePapers,
         "the paper's closed form never exceeds the exact bound")
{
    for (uint64_t nodes = 2; nodes < ORN_MAX_DESIGN_NODES; nodes += 1 + 2 * nodes)
    {
        for (uint32_t inverse = 20; inverse < 200; inverse += 1 + inverse / 10)
        {
            for (const uint32_t uplinks : {1, 4})
            {
                const auto exact =
                    static_cast<double>(OrnLatencyBound(nodes, OrnRatio(10, inverse), uplinks));
                NS_TEST_ASSERT_MSG_LT_OR_EQ(OrnExplicitLatencyBound(nodes, 10.0 / inverse, uplinks),
                                            exact,
                                            nodes << " nodes at 10/" << inverse);
            }
        }
    }
}

ORN_TEST(g_boundsSuite,
         ClosedFormsAreCertified,
         "closed forms equal the certificate, or promise less")
{
    std::vector<std::pair<OrnDesign, Ptr<OrnSchedule>>> cases;
    for (uint32_t nodes = 2; nodes < 300; nodes += 1 + nodes / 12)
    {
        for (uint32_t order = 1; OrnPower(2, order - 1) < nodes; ++order)
        {
            const uint32_t least = OrnEbsSchedule::GetRadices(nodes, order).back();
            for (uint32_t uplinks = 1; uplinks < std::min(least, 5U); ++uplinks)
            {
                cases.emplace_back(OrnPredictEbs(nodes, order, uplinks),
                                   designs::Ebs(nodes, order, uplinks));
            }
        }
    }
    for (const auto& [n, h] :
         std::vector<std::pair<uint32_t, uint32_t>>{{3, 1}, {13, 1}, {7, 2}, {11, 2}, {7, 3}})
    {
        for (uint32_t lookahead = h; lookahead + h < n; ++lookahead)
        {
            const uint32_t uplinks = 1 + lookahead % std::min(n - 1, 5U);
            cases.emplace_back(OrnPredictVbs(n, h, lookahead, uplinks),
                               designs::Vbs(OrnPower(n, h + 1), h, lookahead, uplinks));
        }
    }
    for (const auto& [design, schedule] : cases)
    {
        const OrnCertificate found = OrnCertify(*designs::Route(schedule));
        const bool same =
            design.throughput == found.throughput && design.maxLatency == found.maxLatency;
        const bool modest =
            design.throughput <= found.throughput && design.maxLatency >= found.maxLatency;
        NS_TEST_EXPECT_MSG_EQ((design.exact ? same : modest), true, designs::Label(*schedule));
    }
}

ORN_TEST(g_boundsSuite, FrontiersRise, "a frontier rises to the ceiling and keeps above the bound")
{
    for (const auto& [nodes, uplinks] : std::vector<std::pair<uint64_t, uint32_t>>{{2, 1},
                                                                                   {3, 2},
                                                                                   {49, 1},
                                                                                   {101, 3},
                                                                                   {1000000000, 4}})
    {
        const std::vector<OrnDesign> frontier = OrnFindFrontier(nodes, uplinks);
        NS_TEST_EXPECT_MSG_EQ(frontier.back().throughput, OrnThroughputCeiling(nodes), nodes);
        for (size_t i = 0; i < frontier.size(); i += 1 + i / 100)
        {
            const OrnDesign& design = frontier[i];
            NS_TEST_ASSERT_MSG_GT_OR_EQ(design.maxLatency,
                                        OrnLatencyBound(design.nodes, design.throughput, uplinks),
                                        nodes);
            NS_TEST_ASSERT_MSG_EQ((i == 0 || (design.maxLatency > frontier[i - 1].maxLatency &&
                                              design.throughput > frontier[i - 1].throughput)),
                                  true,
                                  nodes);
        }
    }
}

ORN_TEST(g_boundsSuite, DualCheckIsAProof, "any costs bound the throughput")
{
    // With a cost of 1 on every link, a pair of a round robin pays 1 and a link is asked for N.
    const auto ebs = designs::Ebs(4, 1);
    OrnLinkCosts costs(4 * 4 * 4 * 3, 1);
    NS_TEST_EXPECT_MSG_EQ(OrnCheckDual(*ebs, 6, costs), OrnRatio(12 * 4, 12 * 3), "hop counts");
    // If only the three pairs to node 0, or from it, pay, a link is still asked for all three.
    for (const bool inward : {true, false})
    {
        for (size_t i = 0; i < costs.size(); ++i)
        {
            const size_t pair = i / 12;
            costs[i] = pair != 0 && (inward ? pair % 4 : pair / 4) == 0 ? 1 : 0;
        }
        NS_TEST_EXPECT_MSG_EQ(OrnCheckDual(*ebs, 6, costs), OrnRatio(12 * 3, 3 * 3), inward);
    }
    std::mt19937 random(7);
    for (uint32_t round = 0; round < 50; ++round)
    {
        std::generate(costs.begin(), costs.end(), [&] { return 1 + random() % 3; });
        NS_TEST_ASSERT_MSG_GT_OR_EQ(OrnCheckDual(*ebs, 6, costs),
                                    OrnRatio(2, 3),
                                    "VLB reaches 2/3");
    }
    costs[5] = -1;
    ORN_EXPECT_ERROR(OrnCheckDual(*ebs, 6, costs), "from 0");
}

#ifdef ORN_HAVE_GLPK

ORN_TEST(g_boundsSuite,
         ProgramLiesBetween,
         "the optimum lies between VLB and the bound, with its proof")
{
    std::mt19937 random(8);
    std::vector<Ptr<OrnSchedule>> schedules{designs::Ebs(2, 1),
                                            designs::Ebs(4, 1),
                                            designs::Ebs(9, 2),
                                            designs::Ebs(9, 2, 2),
                                            designs::Ebs(8, 3),
                                            designs::Vbs(4, 1, 1),
                                            designs::Root(7)};
    for (uint32_t round = 0; round < 8; ++round)
    {
        schedules.push_back(designs::Random(3 + round % 3, 1 + round % 4, random));
    }
    for (const auto& schedule : schedules)
    {
        const std::string label = designs::Label(*schedule);
        const OrnCertificate vlb = OrnCertify(*designs::Route(schedule));
        const OrnOptimum best = OrnOptimizeRouting(schedule, vlb.maxLatency);
        const OrnFraction& throughput = best.certificate.throughput;
        NS_TEST_EXPECT_MSG_GT_OR_EQ(throughput, vlb.throughput, label);
        NS_TEST_EXPECT_MSG_LT_OR_EQ(best.certificate.maxLatency, vlb.maxLatency, label);
        NS_TEST_EXPECT_MSG_LT_OR_EQ(
            throughput,
            OrnThroughputBound(schedule->GetNNodes(), vlb.maxLatency, schedule->GetNUplinks()),
            label);
        NS_TEST_EXPECT_MSG_GT_OR_EQ(best.upperBound, throughput, label);
        NS_TEST_EXPECT_MSG_LT(best.upperBound - throughput, OrnRatio(1, 1000000), label);
    }
}

ORN_TEST(g_boundsSuite,
         ProgramHasKnownOptima,
         "the optimum is exact where it is known, with or without symmetry")
{
    const auto roundRobin = designs::Listed({{1, 2, 3, 0}, {2, 3, 0, 1}, {3, 0, 1, 2}});
    for (uint32_t latency = 3; latency <= 6; ++latency)
    {
        const OrnOptimum general = OrnOptimizeRouting(roundRobin, latency);
        const OrnOptimum symmetric = OrnOptimizeRouting(designs::Ebs(4, 1), latency);
        NS_TEST_EXPECT_MSG_EQ(general.certificate.throughput, symmetric.upperBound, latency);
        NS_TEST_EXPECT_MSG_EQ(symmetric.certificate.throughput, general.upperBound, latency);
    }
    NS_TEST_EXPECT_MSG_EQ(OrnOptimizeRouting(roundRobin, 6).upperBound, OrnRatio(2, 3), "ceiling");
    // On a ring of five the paths are forced, and four of them can share a link.
    NS_TEST_EXPECT_MSG_EQ(OrnOptimizeRouting(designs::Listed({{1, 2, 3, 4, 0}}), 4).upperBound,
                          OrnRatio(1, 4),
                          "ring");
    ORN_EXPECT_ERROR(OrnOptimizeRouting(roundRobin, 1), "allow a longer latency");
    ORN_EXPECT_ERROR(OrnOptimizeRouting(designs::Ebs(64, 2), 28), "limit");
}

#else

ORN_TEST(g_boundsSuite, ProgramNeedsGlpk, "without GLPK the program says what is missing")
{
    ORN_EXPECT_ERROR(OrnOptimizeRouting(designs::Ebs(4, 1), 6), "GLPK");
}

#endif

} // namespace
