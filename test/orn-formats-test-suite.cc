// SPDX-License-Identifier: GPL-2.0-only

// Writers of every format and dialect, with seeded values. What they write is read back exactly or
// refused, and never read as something else.

#include "orn-test.h"

#include "ns3/orn-demand.h"
#include "ns3/orn-flow-file.h"
#include "ns3/orn-size-distribution.h"

#include <algorithm>
#include <boost/algorithm/string/join.hpp>
#include <functional>
#include <map>
#include <random>
#include <sstream>

using namespace ns3;

namespace
{

OrnTestSuite g_formatsSuite("orn-formats");

using Fields = std::vector<std::string>;
using Sheet = std::vector<Fields>;

constexpr int FILES_OF_A_FORMAT = 120;

/// Draws values, and saves sheets as people do.
class Scribe
{
  public:
    uint64_t Below(uint64_t limit)
    {
        return m_random() % limit;
    }

    /// @return the text of a sheet in a random dialect, with one of some delimiters
    std::string Save(const Sheet& sheet, const std::string& delimiters)
    {
        const char delimiter = delimiters[Below(delimiters.size())];
        const std::string end = Fields{"\n", "\r\n", "\r"}[Below(3)];
        const bool commas = delimiter == ';' && Below(2) == 0;
        const bool quotes = delimiter != ' ' && Below(4) == 0;
        std::string text =
            Fields{"", "", "# made for a test" + end, "A test" + end + end}[Below(4)];
        for (Fields row : sheet)
        {
            const bool quoted = quotes && row[0][0] != '#';
            for (std::string& field : row)
            {
                std::replace(field.begin(), field.end(), '.', commas ? ',' : '.');
                if (quoted)
                {
                    field = '"' + field + '"';
                }
            }
            text += boost::join(row, std::string(1, delimiter)) + end;
        }
        std::string wide = "\xff\xfe";
        for (const char letter : text)
        {
            wide += {letter, '\0'};
        }
        return Fields{text, text, "\xef\xbb\xbf" + text, wide}[Below(4)];
    }

  private:
    std::mt19937_64 m_random{13};
};

std::string
Spell(uint64_t value, int decimals = 0)
{
    std::string text = std::to_string(value);
    if (decimals > 0)
    {
        text.insert(0, std::max<int>(decimals + 1 - static_cast<int>(text.size()), 0), '0');
        text.insert(text.size() - decimals, ".");
    }
    return text;
}

/// @return flows in order of start, as random arrivals, a permutation or an incast
std::vector<OrnFlow>
DrawFlows(Scribe& scribe)
{
    const uint64_t hosts = 4U << scribe.Below(9);
    const uint64_t shape = scribe.Below(4);
    const uint64_t size = scribe.Below(2) == 0 ? 0 : 100 + scribe.Below(1'000'000);
    const uint64_t count = 1 + scribe.Below(scribe.Below(8) == 0 ? 300 : 12);
    int64_t startNs = scribe.Below(2) == 0 ? 0 : 2'000'000'000;
    std::vector<OrnFlow> flows;
    for (uint64_t id = 0; id < count; ++id)
    {
        const auto src = static_cast<uint32_t>(shape < 2 ? scribe.Below(hosts) : id);
        const auto dst = static_cast<uint32_t>(
            shape == 3 ? hosts - 1 : (src + 1 + scribe.Below(hosts - 1)) % hosts);
        startNs += shape < 2 ? 1000 + static_cast<int64_t>(scribe.Below(100'000)) : 0;
        flows.push_back({id,
                         src,
                         dst,
                         size != 0 ? size : 40 + scribe.Below(10U << scribe.Below(24)),
                         1000 * startNs});
    }
    return flows;
}

/// A format of flow lists, with a letter for each field of a row.
struct FlowWriter
{
    std::string format; ///< empty if orn has none for it
    std::string delimiters;
    Sheet header; ///< "count" stands for the number of flows
    std::string row;
    bool total{false};

    Sheet Write(const std::vector<OrnFlow>& flows) const
    {
        Sheet sheet = header;
        for (Fields& fields : sheet)
        {
            std::replace(fields.begin(), fields.end(), std::string("count"), Spell(flows.size()));
        }
        OrnFlow sum;
        for (const OrnFlow& flow : flows)
        {
            sheet.push_back(Row(flow));
            sum = {0, sum.src + flow.src, sum.dst + flow.dst, sum.bytes + flow.bytes};
        }
        if (total)
        {
            sheet.emplace_back(Row(sum))[0] = "Total";
        }
        return sheet;
    }

    Fields Row(const OrnFlow& flow) const
    {
        const uint64_t ns = flow.startPs / 1000;
        const std::map<char, std::string> values{{'i', Spell(flow.id)},
                                                 {'s', Spell(flow.src)},
                                                 {'d', Spell(flow.dst)},
                                                 {'>', Spell(flow.src) + "->" + Spell(flow.dst)},
                                                 {'b', Spell(flow.bytes)},
                                                 {'k', Spell(flow.bytes * 10, 4)},
                                                 {'t', Spell(ns, 9)},
                                                 {'u', Spell(ns * 10, 4)},
                                                 {'n', Spell(ns)},
                                                 {'p', Spell(flow.startPs)},
                                                 {'3', "3"},
                                                 {'P', "100"},
                                                 {'E', "10"},
                                                 {'D', "3000000000"},
                                                 {'_', ""},
                                                 {'T', "start"},
                                                 {'B', "size"}};
        Fields fields;
        for (const char letter : row)
        {
            fields.push_back(values.at(letter));
        }
        return fields;
    }
};

/// @return the flows without their ids, in one order
std::string
FlowSet(const std::vector<OrnFlow>& flows)
{
    Fields rows;
    for (const OrnFlow& flow : flows)
    {
        rows.push_back(Spell(flow.src) + " " + Spell(flow.dst) + " " + Spell(flow.bytes) + " " +
                       Spell(flow.startPs));
    }
    std::sort(rows.begin(), rows.end());
    return boost::join(rows, "; ");
}

ORN_TEST(g_formatsSuite, FlowWriters, "flow lists read back exactly, or are refused")
{
    const std::string any = ",;\t ";
    const std::vector<FlowWriter> writers{
        {"csv", any, {{"src", "dst", "bytes", "start_s"}}, "sdbt"},
        {"csv", ",;\t", {{"Start (us)", "Size (kB)", "To", "From"}}, "ukds"},
        {"csv", ",;\t", {{"", "src", "dst", "bytes", "start_ns"}}, "isdbn", true},
        {"csv", any, {{"id", "src", "dst", "size_kb", "time_ps"}}, "isdkp", true},
        {"csv", " ", {{"#", "dst", "src", "start_us", "bytes"}}, "dsub"},
        {"shale", any, {}, "isdbt"},
        {"shale", ",;", {}, "isdbt", true},
        {"basic-sim", ",;\t", {}, "isdbn__"},
        {"opera", " \t", {}, "sdbn"},
        {"hpcc", any, {{"count"}}, "sd3Pbt"},
        {"hpcc", " \t", {{"count"}}, "sd3bt"},
        {"hpcc", " \t", {{"count"}}, "sd3PbtE"},
        {"parsimon", any, {{"count"}}, "isd3Pbt"},
        {"htsim", " ", {{"Nodes", "2000"}, {"Connections", "count"}}, ">TpBb"},
        {"", ",;", {}, "isdbnD__"},
        {"", any, {}, "sd3Pbt"},
        {"", any, {}, "isd3Pbt"},
        {"", " ", {{"count"}}, "isd3bt"},
        {"", " ", {{"#", "a", "b", "size_kb", "t"}}, "sdkn"},
        {"", " ", {{"a", "b", "bytes", "t_ps"}}, "sdbp"}};
    Scribe scribe;
    for (const FlowWriter& writer : writers)
    {
        int read = 0;
        for (int file = 0; file < FILES_OF_A_FORMAT; ++file)
        {
            const std::vector<OrnFlow> flows = DrawFlows(scribe);
            const Sheet sheet = writer.Write(flows);
            const std::string text = scribe.Save(sheet, writer.delimiters);
            const auto check = [&](const std::string& format) {
                return OrnErrorOf([&] {
                    std::istringstream stream(text);
                    const OrnWorkload found = OrnReadFlows(stream, "f", {format}).workload;
                    NS_TEST_EXPECT_MSG_EQ(FlowSet(found.flows),
                                          FlowSet(flows),
                                          writer.row << ": " << boost::join(sheet.back(), " "));
                });
            };
            read += check("auto").empty() ? 1 : 0;
            NS_TEST_EXPECT_MSG_EQ((writer.format.empty() ? "" : check(writer.format)),
                                  "",
                                  writer.row);
        }
        // Refusing everything would pass the rest.
        NS_TEST_EXPECT_MSG_GT_OR_EQ(read,
                                    (writer.format.empty() ? 0 : FILES_OF_A_FORMAT * 9 / 10),
                                    writer.row);
    }
}

OrnFlowFile
ListOf(const std::string& text, const std::string& format = "auto")
{
    std::istringstream stream(text);
    return OrnReadFlows(stream, "f", {format});
}

bool
Mentions(const Fields& notes, const std::string& words)
{
    return boost::join(notes, "\n").find(words) != std::string::npos;
}

ORN_TEST(g_formatsSuite, FlowGuesses, "a guess that the rows belie is refused, or noted")
{
    const std::string parsimon = "2\n0 6 2 3 100 4000 0.000007\n1 9 1 3 100 80 0.000008\n";
    NS_TEST_EXPECT_MSG_EQ(FlowSet(ListOf(parsimon).workload.flows),
                          "6 2 4000 7000000; 9 1 80 8000000",
                          "");
    NS_TEST_EXPECT_MSG_EQ(Mentions(ListOf(parsimon, "hpcc").notes, "=parsimon"), true, "as told");
    ORN_EXPECT_ERROR(ListOf("2\n0 6 2 3 4000 0.5\n1 9 1 3 80 0.5\n"), "--flow-format=parsimon");
    ORN_EXPECT_ERROR(ListOf("1\n6 2 3 100 4000 7000\n"), "whole seconds past 1,000");
    ORN_EXPECT_ERROR(ListOf("2\n6 2 900 100 40 1\n6 3 500 100 40 1\n"), "no priorities");
    ORN_EXPECT_ERROR(ListOf("0,4,5,10,0,2000000000,,\n"), "UDP bursts");
    ORN_EXPECT_ERROR(ListOf("0,4,5,10,0,2000000000,,\n", "basic-sim"), "UDP bursts");
    ORN_EXPECT_ERROR(ListOf("1 2 0 5000\n2 1 0 7000\n"), "column 3 looks like start times");
    ORN_EXPECT_ERROR(ListOf("0 7 2 5000\n1 3 4 900\n2 5 1 64\n"), "'id src dst bytes'");
    ORN_EXPECT_ERROR(ListOf("4,2,3,900,0.5\n1,2,3,70,0.5\n1,6,3,70,0.5\n"), "may be an id");
    ORN_EXPECT_ERROR(ListOf("# src dst packets start\n1 2 9 5000\n"), "name above column 3");
    NS_TEST_EXPECT_MSG_EQ(Mentions(ListOf("0,1,2,9,2500.5\n").notes, "--flow-time-unit"), true, "");
    NS_TEST_EXPECT_MSG_EQ(Mentions(ListOf("1->2 start 5 size 9").notes, "NDP reads"), true, "");

    const std::string two = "id,src,dst,bytes,start_s\n0,1,2,70,0\n1,2,4,30,0\n";
    for (const char* last :
         {"Total,3,6,100,0", "Somme,3,6,100,0", ",3,6,100,0", "Mean,1.5,3,50,0", "Sum,,,100,"})
    {
        NS_TEST_EXPECT_MSG_EQ(ListOf(two + last).workload.flows.size(), 2U, last);
    }
    NS_TEST_EXPECT_MSG_EQ(ListOf(two + "extra,3,6,99,0").workload.flows.size(), 3U, "no sum");
    NS_TEST_EXPECT_MSG_EQ(Mentions(ListOf(two + "2,3,6,100,0").notes, "the sum"), true, "");
    const std::string named = "id,src,dst,bytes,start_s\nweb,1,2,70,0\nmax,2,4,30,0\n";
    NS_TEST_EXPECT_MSG_EQ(ListOf(named + "all,3,6,100,0").workload.flows.size(), 2U, "names");
}

OrnSizeDistribution
DistributionOf(const std::string& text, std::optional<bool> steps = {})
{
    std::istringstream stream(text);
    return {stream, "d", 0, steps};
}

ORN_TEST(g_formatsSuite, SizeWriters, "size distributions read back exactly")
{
    struct Form
    {
        Fields header;
        uint64_t unit;
        bool ns2;
        bool mean;
    };

    const std::vector<Form> forms{{{}, 1, false, false},
                                  {{}, 1, false, true},
                                  {{}, 1460, true, false},
                                  {{"Flow size (KB)", "CDF"}, 1000, false, false},
                                  {{"Size [MiB]", "Cum prob"}, 1 << 20, false, false},
                                  {{"FlowSizeKB", "Share of flows"}, 1000, false, false},
                                  {{"# sizes in packets"}, 1460, false, false},
                                  {{"# size (bytes) 1 cdf"}, 1, true, false},
                                  {{"size_bytes", "id", "percent"}, 1, true, false}};
    Scribe scribe;
    for (size_t file = 0; file < FILES_OF_A_FORMAT * forms.size(); ++file)
    {
        const Form& form = forms[file % forms.size()];
        const bool steps = form.mean && scribe.Below(2) == 0;
        const bool percent = scribe.Below(2) == 0;
        Sheet sheet;
        std::vector<std::pair<uint64_t, uint64_t>> points;
        double mean = 0;
        // Shares are in ten-thousandths.
        for (uint64_t size = 1, share = 0; share < 10'000;)
        {
            const uint64_t next = 2 * size + scribe.Below(3 * size);
            const uint64_t more = std::min(10'000 - share, 1000 + scribe.Below(4000));
            mean +=
                static_cast<double>(more * (next + (steps || share == 0 ? next : size))) / 20'000;
            points.emplace_back(size = next, share += more);
            sheet.push_back({Spell(size), "1", Spell(share, percent ? 2 : 4)});
            sheet.back().erase(sheet.back().begin() + 1, sheet.back().begin() + (form.ns2 ? 1 : 2));
        }
        if (form.mean || !form.header.empty())
        {
            sheet.insert(sheet.begin(),
                         form.mean ? Fields{Spell(static_cast<uint64_t>(mean * 100), 2)}
                                   : form.header);
        }
        const std::string text = scribe.Save(sheet, form.header.size() > 1 ? ",;\t" : ",;\t ");
        const std::string error = OrnErrorOf([&] {
            const OrnSizeDistribution sizes = DistributionOf(text);
            NS_TEST_EXPECT_MSG_EQ_TOL(sizes.GetMean() / static_cast<double>(form.unit),
                                      mean,
                                      1e-6 * mean,
                                      text);
            for (const auto& [size, share] : points)
            {
                const double at = static_cast<double>(share) / 10'000 - (steps ? 1e-5 : 0);
                NS_TEST_EXPECT_MSG_EQ(sizes.GetQuantile(at), size * form.unit, text);
            }
        });
        NS_TEST_EXPECT_MSG_EQ(error, "", text);
    }
}

ORN_TEST(g_formatsSuite, SizeSteps, "steps hold only the listed sizes, and doubts are noted")
{
    const std::string rows = "5 0\n20 0.75\n400 1\n";
    const OrnSizeDistribution steps = DistributionOf(rows, true);
    NS_TEST_EXPECT_MSG_EQ(steps.GetMean(), 115, "20 * 3/4 + 400 / 4");
    for (const auto& [share, size] : {std::pair(0.0, 20U), {0.75, 20U}, {0.76, 400U}, {1.0, 400U}})
    {
        NS_TEST_EXPECT_MSG_EQ(steps.GetQuantile(share), size, share);
    }
    // 12.5 * 3/4 + 210 / 4 = 61.875
    NS_TEST_EXPECT_MSG_EQ(Mentions(steps.GetNotes(), "62 bytes with sizes uniform"), true, "");
    NS_TEST_EXPECT_MSG_EQ(DistributionOf("115\n" + rows).HasSteps(), true, "by the mean");
    NS_TEST_EXPECT_MSG_EQ(DistributionOf("62\n" + rows).HasSteps(), false, "by the mean");
    NS_TEST_EXPECT_MSG_EQ(DistributionOf("115\n" + rows, false).HasSteps(), false, "as told");
    NS_TEST_EXPECT_MSG_EQ(Mentions(DistributionOf("300\n" + rows).GetNotes(), "ignored"), true, "");
    NS_TEST_EXPECT_MSG_EQ(DistributionOf("size （kB）;cdf\n1 000;1\n").GetQuantile(1),
                          1'000'000U,
                          "");
    for (const char* text : {"6000 1 0\n9000000 1 1", "1 0.6\n900 1", "# kB, from a paper\n50 1"})
    {
        NS_TEST_EXPECT_MSG_EQ(Mentions(DistributionOf(text).GetNotes(), "--cdf-unit"), true, text);
    }
    for (const char* text : {"1 1 0\n1 1 0.5\n9000 1 1", "# short is under 100 kB\n50 1"})
    {
        NS_TEST_EXPECT_MSG_EQ(Mentions(DistributionOf(text).GetNotes(), "--cdf-unit"), false, text);
    }
}

OrnDemandFile
DemandOf(const std::string& text, uint32_t nodes = 0)
{
    std::istringstream stream(text);
    return OrnReadDemandFile(stream, "m", nodes);
}

/// Write hundredths as a matrix. @param top, left a prefix for the labels of a side, if it has any
Sheet
WriteMatrix(const std::vector<std::vector<uint64_t>>& values,
            const std::optional<std::string>& corner,
            const std::optional<std::string>& top,
            const std::optional<std::string>& left,
            size_t first = 0)
{
    Sheet sheet;
    if (top)
    {
        sheet.push_back(corner ? Fields{*corner} : Fields());
    }
    for (size_t src = 0; src < values.size(); ++src)
    {
        if (top)
        {
            sheet[0].push_back(*top + Spell(first + src));
        }
        sheet.push_back(left ? Fields{*left + Spell(first + src)} : Fields());
        for (const uint64_t value : values[src])
        {
            sheet.back().push_back(value == 0 ? "0" : Spell(value, 2));
        }
    }
    return sheet;
}

Sheet
WritePairs(const std::vector<std::vector<uint64_t>>& values, const Fields& header, bool numbered)
{
    Sheet sheet;
    for (size_t pair = 0; pair < values.size() * values.size(); ++pair)
    {
        const size_t src = pair / values.size();
        if (const uint64_t value = values[src][pair % values.size()]; value != 0)
        {
            Fields row{Spell(sheet.size()),
                       Spell(src),
                       Spell(pair % values.size()),
                       Spell(value, 2)};
            sheet.emplace_back(row.begin() + (numbered ? 0 : 1), row.end());
        }
    }
    sheet.insert(sheet.begin(), header.empty() ? 0 : 1, header);
    return sheet;
}

ORN_TEST(g_formatsSuite, DemandWriters, "demands read back exactly, or are refused")
{
    Scribe scribe;
    std::map<size_t, int> read;
    for (int file = 0; file < FILES_OF_A_FORMAT; ++file)
    {
        const size_t nodes = 2 + scribe.Below(8);
        std::vector<std::vector<uint64_t>> values(nodes, std::vector<uint64_t>(nodes));
        OrnDemand demand(nodes, std::vector<OrnFraction>(nodes));
        for (size_t pair = 0; pair < nodes * nodes; ++pair)
        {
            const size_t src = pair / nodes;
            const size_t dst = pair % nodes;
            values[src][dst] = dst == (src + 1) % nodes || (src != dst && scribe.Below(2) == 0)
                                   ? 1 + scribe.Below(300)
                                   : 0;
            demand[src][dst] = OrnRatio(values[src][dst], 100);
        }
        Sheet totals = WriteMatrix(values, "", "", "");
        for (Fields& row : totals)
        {
            row.emplace_back(&row == &totals[0] ? "All" : "9.5");
        }
        totals.emplace_back(nodes + 2, "9.5")[0] = "All";
        const std::vector<Sheet> sheets{WriteMatrix(values, {}, {}, {}),
                                        WriteMatrix(values, "", "", ""),
                                        WriteMatrix(values, "", "", "", 1),
                                        WriteMatrix(values, "src", "", ""),
                                        WriteMatrix(values, {}, "", {}),
                                        WriteMatrix(values, {}, {}, ""),
                                        WriteMatrix(values, "", "rack", "rack"),
                                        WriteMatrix(values, "", "V", "", 1),
                                        WriteMatrix(values, {}, "to", {}),
                                        WriteMatrix(values, {}, {}, "from"),
                                        totals,
                                        WritePairs(values, {"src", "dst", "Gbps"}, false),
                                        WritePairs(values, {"#pair", "from", "to", "share"}, true),
                                        WritePairs(values, {}, false)};
        for (size_t form = 0; form < sheets.size(); ++form)
        {
            const std::string text = scribe.Save(sheets[form], ",;\t");
            const std::string error = OrnErrorOf([&] {
                const OrnDemandFile found = DemandOf(text);
                // Three pairs without a header are a matrix too.
                const bool square = form + 1 == sheets.size() && sheets[form].size() == 3;
                NS_TEST_EXPECT_MSG_EQ(
                    (square ? Mentions(found.notes, "list of pairs") : found.demand == demand),
                    true,
                    text);
            });
            read[form] += error.empty() ? 1 : 0;
        }
    }
    for (const auto& [form, files] : read)
    {
        NS_TEST_EXPECT_MSG_GT_OR_EQ(files, FILES_OF_A_FORMAT * 8 / 10, "form " << form);
    }
}

ORN_TEST(g_formatsSuite, DemandLabels, "labels place a demand's rows and columns")
{
    const OrnDemand expected{{0, 0, 5}, {0, 0, 0}, {7, 0, 0}};
    for (const char* text : {"src,0,2\n0,0,5\n2,7,0\n",
                             ",c,a,b\na,5,0,0\nb,0,0,0\nc,0,7,0\n",
                             "dst,src,demand\n2,0,2\n0,2,7\n2,0,3\nTotal,,12\n",
                             "0.0e+00 2.0e+00 5\n2.0e+00 0.0e+00 7\n",
                             ",0,1,2\n0,,,5\n,,,\n1,,,\n2,7,,\n",
                             ",,5\n,,\n7,,\n"})
    {
        NS_TEST_EXPECT_MSG_EQ(
            OrnErrorOf(
                [&] { NS_TEST_EXPECT_MSG_EQ((DemandOf(text).demand == expected), true, text); }),
            "",
            text);
    }
    NS_TEST_EXPECT_MSG_EQ(DemandOf("src,dst\n0,1\n", 6).demand.size(), 6U, "filled up");
    const OrnDemandFile symmetric = DemandOf(",1,2\n1,,3\n2,3,\n");
    NS_TEST_EXPECT_MSG_EQ(symmetric.demand.size(), 3U, "an empty diagonal");
    NS_TEST_EXPECT_MSG_EQ(Mentions(symmetric.notes, "if they are labels"), true, "");
    NS_TEST_EXPECT_MSG_EQ(Mentions(DemandOf("0,.5,.5\n2,0,2\n2,.5,2.5\n").notes, "totals"),
                          true,
                          "");
    ORN_EXPECT_ERROR(DemandOf(",a,b\nb,0,1\nc,1,0\n"), "different nodes");
    ORN_EXPECT_ERROR(DemandOf("0,x,1\n1,0,0\n1,0,0\n"), "line 1: column 2: 'x' is not a number");
    ORN_EXPECT_ERROR(DemandOf(",,,\na,,1,2\nb,1,,2\nc,1,2,\n"), "a demand is square");
    ORN_EXPECT_ERROR(DemandOf("src,dst,demand\n0,4000,1\n"), "line 2");
}

} // namespace
