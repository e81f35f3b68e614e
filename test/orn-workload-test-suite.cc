// SPDX-License-Identifier: GPL-2.0-only

#include "orn-test.h"

#include "ns3/orn-flow-file.h"
#include "ns3/orn-traffic-generator.h"

#include <algorithm>
#include <cmath>
#include <set>
#include <sstream>

using namespace ns3;

namespace
{

OrnTestSuite g_workloadSuite("orn-workload");

OrnFlowFile
FlowsOf(const std::string& text, const OrnFlowFileOptions& options = {})
{
    std::istringstream stream(text);
    return OrnReadFlows(stream, "f", options);
}

/// @return the format, and "id:src>dst,bytes@ps" for each flow
std::string
FlowsRead(const std::string& text, const OrnFlowFileOptions& options = {})
{
    const OrnFlowFile file = FlowsOf(text, options);
    std::ostringstream out;
    out << file.format;
    for (const OrnFlow& flow : file.workload.flows)
    {
        out << ' ' << flow.id << ':' << flow.src << '>' << flow.dst << ',' << flow.bytes << '@'
            << flow.startPs;
    }
    return out.str();
}

OrnSizeDistribution
SizesOf(const std::string& text, uint32_t unitBytes = 0)
{
    std::istringstream stream(text);
    return {stream, "d", unitBytes};
}

ORN_TEST(g_workloadSuite, FlowDialects, "formats are recognised in their dialects")
{
    const std::vector<std::pair<const char*, const char*>> cases{
        {"Start (µs);To;From;Size\n2,5;2;1;9", "csv 0:1>2,9@2500000"},
        {"src,dst,bytes,start\n1,2,9,0\n1,2,9,3ns", "csv 0:1>2,9@0 1:1>2,9@3000"},
        {"id,src,dst,bytes,start_s\nweb,1,2,9,0", "csv 0:1>2,9@0"},
        {"src,dst,bytes,size,start_s\n1,2,9,large,0", "csv 0:1>2,9@0"},
        {"flow_id,from_node_id,to_node_id,size_byte,start_time_ns\n7,1,2,9,5", "csv 7:1>2,9@5000"},
        {"# src dst size start\n1 2 9 5", "opera 0:1>2,9@5000"},
        {"Flows for run two\n1\t\t2\t9\t5\tnote", "opera 0:1>2,9@5000"},
        {"1,2,9,50000\n3,2,9,50000", "opera 0:1>2,9@50000000 1:3>2,9@50000000"},
        {"Experiment 3, 2024\n7,1,2,9,0", "shale 7:1>2,9@0"},
        {"64 nodes, order 2\n7,1,2,9,0", "shale 7:1>2,9@0"},
        {"7,1,2,9,2", "shale 7:1>2,9@2000000000000"},
        {"7;1;2;9;0,5;4;4", "shale 7:1>2,9@500000000000"},
        {"7 1 2 9 0.5\n8 2 1 9 0.5", "shale 7:1>2,9@500000000000 8:2>1,9@500000000000"},
        {"7,1,2,9,2,,", "basic-sim 7:1>2,9@2000"},
        {"7;1;2;1.500.000;2.500;;;", "basic-sim 7:1>2,1500000@2500000"},
        {"1\u00a02\u00a09\u00a05", "opera 0:1>2,9@5000"},
        {"7\t1\t2\t9\t2\t\t", "basic-sim 7:1>2,9@2000"},
        {"1,,,,,\n1,2,3,100,9,1\n5,6,3,100,9,1\nwords", "hpcc 0:1>2,9@1000000000000"},
        {"A title\nNodes 4\nConnections 1\n1->2 id 7 start 5 size 9", "htsim 7:1>2,9@5"},
        {"1->2 start 5 size 9", "htsim 0:1>2,9@5"}};
    for (const auto& [text, flows] : cases)
    {
        NS_TEST_EXPECT_MSG_EQ(FlowsRead(text), flows, text);
    }
    NS_TEST_EXPECT_MSG_EQ(FlowsOf("Nodes 9\n1->2 start 0 size 1").workload.hosts, 9U, "declared");
    NS_TEST_EXPECT_MSG_EQ(FlowsOf("1 5 9 0").workload.hosts, 6U, "one past the highest");
}

ORN_TEST(g_workloadSuite, FlowAmbiguity, "where two readings fit, the option named decides")
{
    ORN_EXPECT_ERROR(FlowsOf("1,2,9,5"), "--flow-format=opera");
    NS_TEST_EXPECT_MSG_EQ(FlowsRead("1,2,9,5", {"opera"}), "opera 0:1>2,9@5000", "ns");
    NS_TEST_EXPECT_MSG_EQ(FlowsRead("1,2,9,5", {"csv"}), "csv 0:1>2,9@5000000000000", "s");
    ORN_EXPECT_ERROR(FlowsOf("0,1,2,5000,\n1,2,3,5000,"), "four columns");
    ORN_EXPECT_ERROR(FlowsOf("1 2 9 0.5"), "--flow-format=csv");
    ORN_EXPECT_ERROR(FlowsOf("0,1,2,9,5000"), "--flow-format=basic-sim");
    NS_TEST_EXPECT_MSG_EQ(FlowsRead("0,1,2,9,5000", {"basic-sim"}),
                          "basic-sim 0:1>2,9@5000000",
                          "ns");
    ORN_EXPECT_ERROR(FlowsOf("4 2 3 9 0.5\n1 2 3 9 0.5"), "may be an id");
    ORN_EXPECT_ERROR(FlowsOf("src,dst,bytes,start\n1,2,9,5"), "--flow-time-unit");
    NS_TEST_EXPECT_MSG_EQ(FlowsRead("src,dst,bytes,start\n1,2,9,5", {"auto", 1000}),
                          "csv 0:1>2,9@5000",
                          "unit");
    ORN_EXPECT_ERROR(FlowsOf("1->2 start 0 size 0"), "--size");
    NS_TEST_EXPECT_MSG_EQ(FlowsRead("1->2 start 0 size 0", {"auto", 0, 7}), "htsim 0:1>2,7@0", "");
    ORN_EXPECT_ERROR(FlowsOf("# dst src size start\n1 2 9 5"), "this comment's columns");
    ORN_EXPECT_ERROR(FlowsOf("a,b,c,d\n1,2,9,50000"), "lacks the column src or dst");
    // The first rows may all start at zero, and say nothing of the unit.
    std::string opera;
    std::string shale;
    for (int i = 0; i < 300; ++i)
    {
        opera += "1 2 9 0\n";
        shale += "0,1,2,9,0\n";
    }
    ORN_EXPECT_ERROR(FlowsOf(opera + "1 2 9 0.0001"), "line 301: column 4: '0.0001' does not suit");
    ORN_EXPECT_ERROR(FlowsOf(shale + "0,1,2,9,5000"), "line 301: column 5: '5000' does not suit");
}

ORN_TEST(g_workloadSuite, FlowRefusals, "bad flow lists are refused with line and cause")
{
    const std::string header = "src,dst,bytes,start_s,transport,tcp\n";
    const std::vector<std::pair<std::string, const char*>> cases{
        {"", "f, line 1: the file has no flows"},
        {header, "no flows"},
        {"some words\nand more", "line 1: is not a flow in any known format"},
        {"src,dst,start_s\n1,2,0", "line 1: the header has no column bytes"},
        {"src,dst,bytes\n1,2,0", "no column start_s"},
        {header + "1,2097152,9,0", "line 2: host 2097152 is past the limit"},
        {header + "1,2,1e19,0\n1,2,1e19,0", "line 3: the flows add up"},
        {header + "1,2,9,0,=quic", "'=quic' is not the name of a transport"},
        {header + "1,2,9,0,udp,bbr", "must be empty for a udp flow"},
        {header + "1,2,9,0,tcp,=1+1", "not the name of a TCP variant"},
        {header + "1,2,9,0,tcp,a<b>", "not the name of a TCP variant"},
        {"0,1,2,9,0.5\n1,1,2,9,0,5\n2,1,2,9,0.5", "line 2: has more than the 5 numbers"},
        {"1 2 9 0\n1 2 9\n1 2 9 0", "line 2: column 4: is missing"},
        {"0,1,x,9,0.5", "line 1"},
        {"3\n1 2 3 100 9 0\n", "line 1: the count is 3, but the flows end after 1"},
        {"2\n1 2 3 100 9 0\nsome words", "the flows end after 1, at line 3"},
        {"99999999999\n1 2 3 100 9 0\n", "past the limit"},
        {"1\n1 2 3 1000 2.0 9.5\n", "packets start stop"},
        {"Nodes 4\nConnections 2\n1->2 start 0 size 9", "line 2: declares 2 connections"},
        {"Nodes 2\n1->2 start 0 size 9", "line 2: node 2 is not among the 2 declared"},
        {"Nodes 4\nTriggers 1\n1->2 start 0 size 9", "line 2: declares 1 triggers"},
        {"1->2 trigger 1 size 9", "line 1: trigger 1 is never defined"},
        {"1->2 size 9", "no start"},
        {"1->2 start 0 size 9\n1 2 start 0 size 9", "line 2: '1' does not begin a connection"}};
    for (const auto& bad : cases)
    {
        ORN_EXPECT_ERROR(FlowsOf(bad.first), bad.second);
    }
    OrnFlowFileOptions checked;
    checked.checkTransport = [](const std::string&) { throw OrnError("is unknown"); };
    std::istringstream quic(header + "1,2,9,0,udp\n1,2,9,0,quic");
    ORN_EXPECT_ERROR(OrnReadFlows(quic, "f", checked),
                     "line 3: column 5 (transport): 'quic' is unknown");
    std::string many = header;
    for (int i = 0; i < 256; ++i)
    {
        many += "1,2,9,0,tcp,v" + std::to_string(i) + "\n";
    }
    ORN_EXPECT_ERROR(FlowsOf(many), "line 257: column 6 (tcp): is past the limit of 255");
}

ORN_TEST(g_workloadSuite, FlowOrder, "the order of rows changes nothing, and output reads back")
{
    std::vector<std::string> rows{"0,0,0,0.000000000001,,\n",
                                  "1,2,9,0.000000000001,pull,\n",
                                  "1,2,9,0.000000000001,ns3::Push,\n",
                                  "1,2,9,0.000000000001,UDP,\n",
                                  "1,2,9,0.000000000001,,BBR\n",
                                  "1,2,9,0.000000000001,tcp,dctcp\n",
                                  "9,2,9007199254740993,0,cell,\n"};
    const std::string expected = "id,src,dst,bytes,start_s,transport,tcp\n"
                                 "0,9,2,9007199254740993,0.000000000000,cell,\n"
                                 "1,0,0,0,0.000000000001,,\n"
                                 "2,1,2,9,0.000000000001,tcp,bbr\n"
                                 "3,1,2,9,0.000000000001,tcp,dctcp\n"
                                 "4,1,2,9,0.000000000001,udp,\n"
                                 "5,1,2,9,0.000000000001,ns3::Push,\n"
                                 "6,1,2,9,0.000000000001,pull,\n";
    const auto convert = [](const std::string& text) {
        std::ostringstream out;
        OrnWriteFlows(out, FlowsOf(text).workload);
        return out.str();
    };
    std::sort(rows.begin(), rows.end());
    do
    {
        std::string text = "src,dst,bytes,start_s,transport,tcp\n";
        for (const std::string& row : rows)
        {
            text += row;
        }
        NS_TEST_ASSERT_MSG_EQ(convert(text), expected, text);
    } while (std::next_permutation(rows.begin(), rows.end()));
    NS_TEST_EXPECT_MSG_EQ(convert(expected), expected, "read back");
}

ORN_TEST(g_workloadSuite, SizeForms, "every form of a distribution gives its quantiles and mean")
{
    for (const char* text : {"1460 0\n1460 0.25\n14600 0.5\n146000 0.5\n1.46e+06 1",
                             "1460,25\n14600,50\n146000,50\n1460000,100\n2000000,100",
                             "1.46kB\t25%\n14.6kB\t\t50%\n146kB\t50%\n1.46MB\t100%",
                             "1 1 0.25\n10 1 0.5\n100 1 0.5\n1000 1 1",
                             "CDF;Packets\n0,25;1\n0,5;10\n0,5;100\n1;1000",
                             "403872.5\n1460 0.25\n14600 0.5\n146000 0.5\n1460000 1"})
    {
        const OrnSizeDistribution sizes = SizesOf(text);
        // 1460 (0.25 * 1 + 0.25 * 5.5 + 0.5 * 550)
        NS_TEST_EXPECT_MSG_EQ_TOL(sizes.GetMean(), 403872.5, 1e-3, text);
        NS_TEST_EXPECT_MSG_EQ(sizes.GetQuantile(0), 1460U, text);
        NS_TEST_EXPECT_MSG_EQ(sizes.GetQuantile(0.2), 1460U, text);
        NS_TEST_EXPECT_MSG_EQ(sizes.GetQuantile(0.375), 8030U, text);
        NS_TEST_EXPECT_MSG_EQ(sizes.GetQuantile(0.500000001), 146000U, text);
        NS_TEST_EXPECT_MSG_EQ(sizes.GetQuantile(1), 1460000U, text);
    }
    NS_TEST_EXPECT_MSG_EQ(SizesOf("10 7 1", 1).GetQuantile(0.5), 10U, "unit given");
    NS_TEST_EXPECT_MSG_EQ(SizesOf("10 1", 1460).GetQuantile(0.5), 14600U, "unit given");
    NS_TEST_EXPECT_MSG_EQ(SizesOf("0 0\n100 1").GetQuantile(0), 1U, "no empty flows");
}

ORN_TEST(g_workloadSuite, SizeRefusals, "bad distributions are refused with line and cause")
{
    ORN_EXPECT_ERROR(SizesOf(""), "no rows");
    ORN_EXPECT_ERROR(SizesOf("1,\n2,0.5\n3,1"), "line 1: has a size but no probability");
    ORN_EXPECT_ERROR(SizesOf("1 0\n2 0.6\n3 0.5\n4 1"), "d, line 3: column 2: '0.5' is less than");
    ORN_EXPECT_ERROR(SizesOf("5 0\n2 1"), "line 2: column 1: '2' is less than");
    ORN_EXPECT_ERROR(SizesOf("1 0\n2 0.9\n"), "line 2: the probabilities end at 0.9");
    ORN_EXPECT_ERROR(SizesOf("1 0\n2 0"), "end at 0");
    ORN_EXPECT_ERROR(SizesOf("-1 0\n2 1"), "negative");
    ORN_EXPECT_ERROR(SizesOf("1 nan\n2 1"), "not finite");
    ORN_EXPECT_ERROR(SizesOf("1 0\n1e300 1"), "limit");
    ORN_EXPECT_ERROR(SizesOf("1 0\n2 1 1"), "too many numbers");
    ORN_EXPECT_ERROR(SizesOf("0,4000,0\n1,9000,1"), "--cdf-unit");
}

ORN_TEST(g_workloadSuite, PoissonArrivals, "arrivals are Poisson, with the load and mean asked for")
{
    // Sizes are uniform on 1000 to 3000: mean 2000, deviation 577. 8 hosts at 25 MB/s for 1 s
    // start 100,000 flows. Tolerances are four standard deviations.
    OrnTrafficGenerator generator(8);
    generator.AssignStreams(1);
    const auto flows = generator.Poisson(SizesOf("1000 0\n3000 1"), 25e6, 1'000'000'000'000).flows;
    const auto count = static_cast<double>(flows.size());
    double bytes = 0;
    double longGaps = 0;
    int64_t last = 0;
    std::vector<double> pairs(64);
    for (const OrnFlow& flow : flows)
    {
        NS_TEST_ASSERT_MSG_GT_OR_EQ(flow.startPs, last, "in order");
        bytes += static_cast<double>(flow.bytes);
        longGaps += flow.startPs - last > 10'000'000 ? 1 : 0;
        last = flow.startPs;
        ++pairs.at(flow.src * 8 + flow.dst);
    }
    NS_TEST_EXPECT_MSG_LT(last, 1'000'000'000'000, "duration");
    NS_TEST_EXPECT_MSG_EQ_TOL(bytes / count, 2000, 7.3, "mean size");
    NS_TEST_EXPECT_MSG_EQ_TOL(bytes / 8, 25e6, 25e6 * 0.0132, "load");
    NS_TEST_EXPECT_MSG_EQ_TOL(longGaps / count, std::exp(-1), 0.0061, "gaps above their mean");
    for (size_t pair = 0; pair < 64; ++pair)
    {
        const double expected = pair / 8 == pair % 8 ? 0 : count / 56;
        NS_TEST_EXPECT_MSG_EQ_TOL(pairs[pair], expected, 4 * std::sqrt(expected), pair);
    }
}

ORN_TEST(g_workloadSuite, TrafficPatterns, "patterns have their shape at every size")
{
    using Pairs = std::set<std::pair<uint32_t, uint32_t>>;
    for (uint32_t hosts = 2; hosts < 20; ++hosts)
    {
        OrnTrafficGenerator generator(hosts);
        generator.AssignStreams(hosts);
        const auto check = [&](const OrnWorkload& workload,
                               size_t flows,
                               size_t sources,
                               size_t destinations,
                               size_t toZero) {
            Pairs pairs;
            std::set<uint32_t> from;
            std::multiset<uint32_t> to;
            for (const OrnFlow& flow : workload.flows)
            {
                NS_TEST_EXPECT_MSG_NE(flow.src, flow.dst, "fixed point");
                NS_TEST_EXPECT_MSG_LT(std::max(flow.src, flow.dst), hosts, "range");
                pairs.emplace(flow.src, flow.dst);
                from.insert(flow.src);
                to.insert(flow.dst);
            }
            NS_TEST_EXPECT_MSG_EQ(pairs.size(), flows, "flows");
            NS_TEST_EXPECT_MSG_EQ(from.size(), sources, "sources");
            NS_TEST_EXPECT_MSG_EQ(std::set<uint32_t>(to.begin(), to.end()).size(),
                                  destinations,
                                  "");
            NS_TEST_EXPECT_MSG_EQ(to.count(0), toZero, "to host 0");
        };
        const uint32_t half = hosts / 2;
        check(generator.Permutation(9), hosts, hosts, hosts, 1);
        check(generator.Shift(9, half), hosts, hosts, hosts, 1);
        check(generator.AllToAll(9), size_t{hosts} * (hosts - 1), hosts, hosts, hosts - 1);
        check(generator.Incast(9, half), half, half, 1, half);
        check(generator.HotSpot(9, half), hosts, hosts, hosts - half + 1, half);
    }
    ORN_EXPECT_ERROR(OrnTrafficGenerator(1), "at least 2 hosts");
    ORN_EXPECT_ERROR(OrnTrafficGenerator(4).Incast(9, 4), "from 1 to 3");
    ORN_EXPECT_ERROR(OrnTrafficGenerator(20000).AllToAll(9), "past the limit");
    ORN_EXPECT_ERROR(OrnTrafficGenerator(2).FromDestinations(9, {1, 2}), "not among");
}

} // namespace
