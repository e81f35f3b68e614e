// SPDX-License-Identifier: GPL-2.0-only

#include "orn-test-designs.h"
#include "orn-test-fabric.h"
#include "orn-test-hosts.h"
#include "orn-test.h"

#include "ns3/boolean.h"
#include "ns3/orn-bounds.h"
#include "ns3/orn-certificate.h"
#include "ns3/orn-demand.h"
#include "ns3/udp-socket-factory.h"

#include <map>
#include <set>

namespace ns3
{

namespace
{

OrnTestSuite g_pricesSuite("orn-prices");

Ptr<OrnSchedule>
LayShifts(uint32_t nodes, uint32_t uplinks = 1)
{
    return designs::Lay(CreateObject<OrnShiftSchedule>(), nodes, uplinks);
}

template <typename Routing = OrnVlbRouting>
Ptr<OrnRouting>
RoutePriced(Ptr<const OrnSchedule> schedule, double price, bool early = false, double urgent = -1)
{
    const auto routing = CreateObject<Routing>();
    routing->SetAttribute("HopPrice", DoubleValue(price));
    routing->SetAttribute("UrgentHopPrice", DoubleValue(urgent));
    routing->SetAttributeFailSafe("EarlyStart", BooleanValue(early));
    routing->Build(schedule);
    return routing;
}

/// @return schedules with and without symmetry, on uplinks that do and do not divide their cycles
std::vector<Ptr<OrnSchedule>>
SchedulesToPrice()
{
    std::vector<Ptr<OrnSchedule>> schedules{designs::Root(2),
                                            designs::Root(8),
                                            designs::Root(9, 2),
                                            designs::Root(11),
                                            designs::Root(11, 3),
                                            LayShifts(6),
                                            LayShifts(10, 3),
                                            LayShifts(12),
                                            LayShifts(14, 2),
                                            designs::Ebs(9, 2)};
    std::mt19937 random(5);
    for (uint32_t i = 0; i < 8; ++i)
    {
        schedules.push_back(designs::Random(3 + i, 2 + i % 4, random));
    }
    return schedules;
}

/// @return the least cost, and the fewest hops at that cost, to each node: by a flood in time
std::vector<std::pair<double, uint32_t>>
FloodWithPrice(const OrnSchedule& schedule, uint32_t from, uint32_t start, double price)
{
    const uint32_t nodes = schedule.GetNNodes();
    std::vector<std::pair<double, uint32_t>> best(nodes, {1e18, 0});
    std::vector<uint32_t> fewest(nodes, nodes);
    fewest[from] = 0;
    for (uint32_t slots = 0; slots <= nodes * schedule.GetPeriod(); ++slots)
    {
        std::vector<uint32_t> next = fewest;
        for (uint32_t node = 0; node < nodes; ++node)
        {
            for (uint32_t port = 0; fewest[node] < nodes && port < schedule.GetNUplinks(); ++port)
            {
                best[node] = std::min(best[node], {slots + price * fewest[node], fewest[node]});
                const OrnStep step = schedule.GetStep(OrnSlot(start + slots), OrnPort(port));
                uint32_t& hops =
                    next[schedule.GetPeer(OrnNodeId(node), schedule.GetMatching(step))];
                hops = std::min(hops, fewest[node] + 1);
            }
        }
        fewest = next;
    }
    return best;
}

std::string
ListFigures(const OrnCertificate& found)
{
    return found.throughput.str() + " " + std::to_string(found.maxLatency) + " " +
           found.meanLatency.str() + " " + found.meanHops.str();
}

OrnDemand
ToPermutationDemand(const std::vector<uint32_t>& permutation)
{
    OrnDemand demand(permutation.size(), std::vector<OrnFraction>(permutation.size()));
    for (size_t src = 0; src < permutation.size(); ++src)
    {
        demand[src][permutation[src]] = 1;
    }
    return demand;
}

/// @return each link's worst load for a unit of throughput, by trying every permutation
std::map<std::pair<uint32_t, uint64_t>, OrnFraction>
TryEveryPermutation(const OrnRouting& routing)
{
    const OrnSchedule& schedule = routing.GetSchedule();
    const uint32_t nodes = schedule.GetNNodes();
    const uint32_t period = schedule.GetPeriod();
    const uint32_t paths = routing.CountPaths(OrnNodeId(0), OrnNodeId(1), OrnSlot(0));
    std::map<std::pair<uint32_t, uint64_t>, std::map<uint32_t, uint32_t>> uses;
    for (uint32_t i = 0; i < nodes * nodes * period * paths; ++i)
    {
        const uint32_t pair = i / period / paths;
        OrnNodeId at(pair / nodes);
        for (const OrnStep step :
             routing.GetPath(at, OrnNodeId(pair % nodes), OrnSlot(i % period), i / period % paths))
        {
            ++uses[{at, step % (period * schedule.GetNUplinks())}][pair];
            at = schedule.GetPeer(at, schedule.GetMatching(step));
        }
    }
    std::map<std::pair<uint32_t, uint64_t>, OrnFraction> worst;
    for (auto& [link, counts] : uses)
    {
        std::vector<uint32_t> permutation(nodes);
        std::iota(permutation.begin(), permutation.end(), 0);
        uint32_t most = 0;
        do
        {
            uint32_t load = 0;
            for (uint32_t src = 0; src < nodes; ++src)
            {
                load += counts[src * nodes + permutation[src]];
            }
            most = std::max(most, load);
        } while (std::next_permutation(permutation.begin(), permutation.end()));
        worst[link] = OrnRatio(most * schedule.GetNUplinks(), paths);
    }
    return worst;
}

ORN_TEST(g_pricesSuite, PricedFiguresAreExact, "priced VLB has the independently computed figures")
{
    using Row = std::tuple<uint32_t, double, std::string, uint64_t>;
    for (const auto& [nodes, price, throughput, latency] : {Row{11, 2, "11/28", 12},
                                                            Row{101, 10, "101/372", 48},
                                                            Row{101, 40, "101/276", 124},
                                                            Row{997, 5, "997/6130", 46},
                                                            Row{997, 80, "997/3720", 264},
                                                            // A round robin: N / (2(N-1)).
                                                            Row{4096, 1e9, "2048/4095", 8190}})
    {
        const OrnCertificate found = OrnCertify(*RoutePriced(designs::Root(nodes), price));
        NS_TEST_EXPECT_MSG_EQ(found.throughput.str(), throughput, nodes << " at " << price);
        NS_TEST_EXPECT_MSG_EQ(found.maxLatency, latency, nodes << " at " << price);
    }
}

ORN_TEST(g_pricesSuite, PricedPathsAreCheapest, "priced semi-paths agree with a flood")
{
    for (const auto& schedule : SchedulesToPrice())
    {
        const uint32_t nodes = schedule->GetNNodes();
        for (const double price : {0.0, 0.5, 2.0, 1000.0})
        {
            const auto routing = RoutePriced<OrnDirectRouting>(schedule, price);
            for (uint32_t start = 0; start < 2 * schedule->GetPeriod(); ++start)
            {
                const OrnNodeId from(start * 5 % nodes);
                const auto best = FloodWithPrice(*schedule, from, start, price);
                for (uint32_t to = 0; to < nodes; ++to)
                {
                    const OrnPath path = routing->GetPath(from, OrnNodeId(to), OrnSlot(start), 0);
                    const uint64_t end = path.empty() ? start : schedule->GetSlot(path.back()) + 1;
                    const std::pair<double, uint32_t> cost(end - start + price * path.size(),
                                                           path.size());
                    NS_TEST_ASSERT_MSG_EQ((cost == best[to]), true, designs::Label(*schedule));
                }
            }
        }
    }
}

ORN_TEST(g_pricesSuite, FieldsArePublished, "the primitive root runs through a finite field")
{
    // Modulo x^3 + x + 1 over GF(2), and x^2 + x + 2 over GF(3).
    const std::map<uint32_t, std::vector<uint32_t>> powers{{8, {1, 2, 4, 3, 6, 7, 5}},
                                                           {9, {1, 3, 7, 8, 2, 6, 5, 4}}};
    for (const auto& [nodes, shifts] : powers)
    {
        const auto schedule = designs::Root(nodes);
        for (uint32_t k = 0; k < shifts.size(); ++k)
        {
            const uint32_t sum =
                nodes == 8 ? 5 ^ shifts[k] : (shifts[k] + 2) % 3 + (shifts[k] / 3 + 1) % 3 * 3;
            NS_TEST_EXPECT_MSG_EQ(schedule->GetPeer(OrnNodeId(5), OrnMatching(k)), sum, nodes);
        }
    }
    const auto schedule =
        CreateObjectWithAttributes<OrnPrimitiveRootSchedule>("Root", UintegerValue(7));
    ORN_EXPECT_ERROR(schedule->Build(9), "7 is not a primitive root of GF(9) modulo x^2 + x + 2");
}

ORN_TEST(g_pricesSuite, ShiftsRotate, "shifts are distinct, and a rotation moves them on")
{
    std::vector<Ptr<OrnSchedule>> schedules{designs::Root(125), designs::Root(256)};
    for (const uint32_t nodes : {2, 3, 4, 6, 15, 18, 24, 30, 36})
    {
        schedules.push_back(LayShifts(nodes));
    }
    for (const auto& schedule : schedules)
    {
        const uint32_t nodes = schedule->GetNNodes();
        std::set<uint32_t> shifts{0};
        for (uint32_t i = 0; i < schedule->GetNMatchings() * nodes; ++i)
        {
            const OrnNodeId node(i % nodes);
            const OrnMatching matching(i / nodes);
            const OrnNodeId peer = schedule->GetPeer(node, matching);
            shifts.insert(schedule->Subtract(peer, node));
            const OrnStep later(matching + schedule->GetRotationLength());
            NS_TEST_ASSERT_MSG_EQ(
                schedule->GetPeer(schedule->RotateNode(node, 1), schedule->GetMatching(later)),
                schedule->RotateNode(peer, 1),
                designs::Label(*schedule));
        }
        NS_TEST_EXPECT_MSG_EQ(shifts.size(), schedule->GetNMatchings() + 1, nodes);
    }
}

ORN_TEST(g_pricesSuite, QuickCertificatesAgree, "a round's certificate is that of all paths")
{
    std::vector<Ptr<OrnRouting>> routings{RoutePriced(designs::Vbs(9, 1, 2), -1, true),
                                          RoutePriced(designs::Ebs(11, 2), -1, true),
                                          RoutePriced(designs::Ebs(16, 2, 2), -1, true)};
    double price = 0;
    for (const auto& schedule : SchedulesToPrice())
    {
        price = price > 3 ? 0 : price + 1.5;
        routings.insert(routings.end(),
                        {RoutePriced(schedule, price),
                         RoutePriced(schedule, price, true),
                         RoutePriced<OrnDirectRouting>(schedule, price)});
    }
    for (const auto& routing : routings)
    {
        const OrnSchedule& schedule = routing->GetSchedule();
        const std::string label = designs::Label(schedule);
        const OrnCertificate quick = OrnCertify(*routing);
        NS_TEST_EXPECT_MSG_EQ(ListFigures(quick),
                              ListFigures(OrnCertify(*routing, OrnMethod::MATCHING)),
                              label);
        NS_TEST_EXPECT_MSG_EQ(
            OrnCertifyDemand(*routing, ToPermutationDemand(quick.permutation)).throughput,
            quick.throughput,
            label);
        NS_TEST_EXPECT_MSG_GT_OR_EQ(
            quick.meanLatency.convert_to<double>() + 1e-9,
            OrnMeanLatencyBound(schedule.GetNNodes(), quick.throughput, schedule.GetNUplinks()),
            label);
    }
}

ORN_TEST(g_pricesSuite, EarlyRoundRobin, "an early start costs a round robin no throughput")
{
    // A semi-path waits for 1 to N-1 slots, or is empty: (N-1)/2 on average, twice.
    const OrnCertificate found = OrnCertify(*RoutePriced(designs::Ebs(8, 1), -1, true));
    NS_TEST_EXPECT_MSG_EQ(ListFigures(found), "4/7 14 7 7/4", "throughput, latencies and hops");
}

ORN_TEST(g_pricesSuite, MeanBoundCounts, "the bound on the mean follows from its inequalities")
{
    // On 9 nodes at 9/16, a start may pay (8 + L) 8/9 when theta = 2, and pays 8 + m - (1 + L) if m
    // nodes are reached within L slots. So m is at most 1, 2, 3.9, 5.8, 7.7 and 9 for L = 0 to 5.
    NS_TEST_EXPECT_MSG_EQ_TOL(OrnMeanLatencyBound(9, OrnRatio(9, 16)),
                              (8 + 7 + 46.0 / 9 + 29.0 / 9 + 12.0 / 9) / 9,
                              1e-9,
                              "at the ceiling");
    // With no limit from throughput, L slots reach 2^L nodes.
    NS_TEST_EXPECT_MSG_EQ_TOL(OrnMeanLatencyBound(8, OrnRatio(1, 1000)),
                              (7 + 6 + 4) / 8.0,
                              1e-9,
                              "a flood");
}

ORN_TEST(g_pricesSuite, ClassRatesAreExact, "the classes' corners bound the rates that fit")
{
    std::mt19937 random(3);
    size_t mostCorners = 0;
    for (uint32_t i = 0; i < 12; ++i)
    {
        const auto schedule = i == 0   ? designs::Root(5, 3)
                              : i == 1 ? designs::Root(5)
                                       : designs::Random(5, 3 + i % 3, random);
        const auto routing = i % 3 == 2 ? RoutePriced<OrnDirectRouting>(schedule, 9, false, 0)
                                        : RoutePriced(schedule, 9, i % 3 == 1, 0);
        auto ordinary = TryEveryPermutation(*routing);
        auto urgent = TryEveryPermutation(*routing->GetUrgentRouting());
        const auto busiest = [&](const OrnFraction& first, const OrnFraction& second) {
            OrnFraction most = 0;
            for (const auto* loads : {&ordinary, &urgent})
            {
                for (const auto& [link, load] : *loads)
                {
                    most = std::max(most, first * ordinary[link] + second * urgent[link]);
                }
            }
            return most;
        };
        const std::vector<OrnClassRates> corners = OrnCertifyClasses(*routing).corners;
        mostCorners = std::max(mostCorners, corners.size());
        NS_TEST_EXPECT_MSG_EQ(corners.front().urgent + corners.back().ordinary, 0, "the axes");
        for (size_t k = 1; k < corners.size(); ++k)
        {
            const OrnClassRates& a = corners[k - 1];
            const OrnClassRates& b = corners[k];
            NS_TEST_EXPECT_MSG_EQ(busiest(a.ordinary, a.urgent) * busiest(b.ordinary, b.urgent),
                                  1,
                                  "corners of " << i);
            NS_TEST_EXPECT_MSG_EQ(busiest(a.ordinary + b.ordinary, a.urgent + b.urgent),
                                  2,
                                  "an edge of " << i);
        }
    }
    NS_TEST_EXPECT_MSG_GT(mostCorners, 2U, "some region is no triangle");
    ORN_EXPECT_ERROR(OrnCertifyClasses(*RoutePriced(designs::Root(5), 1)), "no urgent class");
}

/// @return a fabric whose ordinary cells take one hop, and whose urgent ones arrive earliest
OrnHelper
MakeClassHelper()
{
    OrnHelper helper;
    helper.SetSchedule("ns3::OrnPrimitiveRootSchedule");
    helper.SetRouting("ns3::OrnDirectRouting",
                      "HopPrice",
                      DoubleValue(1000),
                      "UrgentHopPrice",
                      DoubleValue(0));
    return helper;
}

ORN_TEST(g_pricesSuite, ClassesTakeTheirPaths, "each class's cells take its paths, in any slot")
{
    for (const bool urgent : {false, true})
    {
        OrnHelper helper = MakeClassHelper();
        helper.SetChannelAttribute("Timing", StringValue("strict"));
        OrnTestFabric fabric(helper, 16);
        // From slot 0, x^k is a sum of 1, x, x^2 and x^3, which the first four slots add.
        fabric.Send(Seconds(0), 0, 15, 1, urgent);
        Simulator::Run();
        NS_TEST_EXPECT_MSG_EQ(fabric.sent.size(), (urgent ? 4U : 1U), "hops");
        // Modulo x^4 + x + 1, 15 is x^12.
        NS_TEST_EXPECT_MSG_EQ(fabric.ended.at(0).first.GetPicoSeconds() /
                                  fabric.channel->GetSlotPicoseconds(),
                              (urgent ? 4 : 13),
                              "slots");
        Simulator::Destroy();
    }
}

ORN_TEST(g_pricesSuite, PriorityChoosesPrice, "a socket's priority chooses its price")
{
    for (const bool urgent : {false, true})
    {
        const OrnTestHosts net(MakeClassHelper(), 16);
        const OrnPacketLog received(net.devices.Get(5), "MacRx");
        const auto listener = Socket::CreateSocket(net.nodes.Get(5), UdpSocketFactory::GetTypeId());
        listener->Bind(InetSocketAddress(Ipv4Address::GetAny(), 9));
        OrnScheduleCall(MicroSeconds(1), [&] {
            const auto socket =
                Socket::CreateSocket(net.nodes.Get(0), UdpSocketFactory::GetTypeId());
            socket->SetPriority(urgent ? Socket::NS3_PRIO_INTERACTIVE : 0);
            socket->SendTo(Create<Packet>(1400),
                           0,
                           InetSocketAddress(net.addresses.GetAddress(5), 9));
        });
        Simulator::Run();
        const OrnStats stats = OrnHelper::GetChannel(net.devices)->GetStats();
        NS_TEST_EXPECT_MSG_EQ(received.sizes.size(), 1U, "packets");
        NS_TEST_EXPECT_MSG_EQ((stats.hops > stats.cellsDelivered), urgent, "some cell is relayed");
        Simulator::Destroy();
    }
}

} // namespace

} // namespace ns3
