// SPDX-License-Identifier: GPL-2.0-only

#include "../model/base/orn-table-reader.h"
#include "orn-test.h"

#include <boost/algorithm/string/replace.hpp>
#include <sstream>

using namespace ns3;

namespace
{

OrnTestSuite g_tableSuite("orn-table-reader");

/// @return the columns node, bytes and time as "node/bytes/picoseconds " for each row
std::string
NamedRows(const std::string& text)
{
    std::istringstream stream(text);
    OrnTableReader table(stream, "t");
    table.ReadHeader({"node", "bytes|size", "time_s"});
    std::ostringstream rows;
    while (table.Next())
    {
        rows << table.Count(table.Column("node")) << '/';
        rows << table.Bytes(table.Column("bytes|size")) << '/';
        rows << table.Picoseconds(table.Column("time_s"), 1'000'000'000'000) << ' ';
    }
    return rows.str();
}

/// @return a header-less table's whole numbers, with _ for an empty field and / after each row
std::string
BareRows(const std::string& text, bool keepEmpty = false)
{
    std::istringstream stream(text);
    OrnTableReader table(stream, "t");
    if (keepEmpty)
    {
        table.KeepEmptyRows();
    }
    table.SkipTitle();
    std::string rows;
    while (table.Next())
    {
        for (size_t i = 0; i < table.Size(); ++i)
        {
            rows += table.Empty(i) ? "_" : std::to_string(table.Count(i));
        }
        rows += '/';
    }
    return rows;
}

std::string
Widen(const std::string& ascii, size_t width, bool bigEndian)
{
    std::string wide;
    for (const char c : ascii)
    {
        wide += std::string(bigEndian ? width - 1 : 0, '\0') + c;
        wide += std::string(bigEndian ? 0 : width - 1, '\0');
    }
    return wide;
}

ORN_TEST(g_tableSuite, TableAsSaved, "a table reads the same however it was saved")
{
    const std::string clean = "node,bytes,time_s\n1,1000000,0.5\n2,64,1.25\n";
    const std::vector<std::string> forms{
        clean,
        "\xef\xbb\xbf" + clean,
        "\xff\xfe" + Widen(clean, 2, false),
        "\xfe\xff" + Widen(clean, 2, true),
        Widen(clean, 2, false),
        Widen(clean, 2, true),
        std::string("\xff\xfe\0\0", 4) + Widen(clean, 4, false),
        boost::replace_all_copy(clean, "\n", "\r\n") + "\x1a",
        boost::replace_all_copy(clean, "\n", "\r"),
        boost::replace_all_copy(clean, ",", "\t"),
        boost::replace_all_copy(clean, ",", "   "),
        boost::replace_all_copy(clean, ",", " ,\u00a0"),
        boost::replace_all_copy(clean, ",", "|"),
        "sep=;\nnode;bytes;time_s\n1;1.000.000;0,5\n2;64;1,250",
        "node\tbytes\ttime_s\n1\t1 000 000\t0,5\n2\t64\t1,25",
        "\"node\",\"bytes\",\"time_s\"\n\"1\",\"1,000,000\",\"0.5\"\n\"2\",\"64\",\"1.25\"\n",
        "Time (s),Note,SIZE,Node\n5e-1,\"a, \"\"b\"\"\nc\",1e+06,1.0\n1250ms,caf\xe9,64B,+2\n",
        "Run 3: node, bytes\n,,\n\nnode,bytes,time_s,\n# c\n1,1MB,0.5 # c\n,,\n \n2,64,1.25,\n",
        "Run 3 2024\nnode,bytes,time_s\n1,1000000,0.5\n2,64,1.25\n",
        "n,node,bytes,time_s\na b c d,1,1000000,0.5\nn,node,bytes,time_s\nx,2,64,1.25\n",
        "2024\nnode,bytes,time_s\n1,1000000,0.5\nnode,bytes,time_s\n2,64,1.25\n",
        "# made by numpy\n# time_s node bytes\n5.0e-01 1.0e+00 1.0e+06\n1.25 2 64\n"};
    for (const std::string& form : forms)
    {
        NS_TEST_EXPECT_MSG_EQ(NamedRows(form), "1/1000000/500000000000 2/64/1250000000000 ", form);
    }
}

ORN_TEST(g_tableSuite, TableBareRows, "rows without a header keep their empty fields")
{
    for (const char* form : {"1,,2\n,0,\n",
                             "1;;2\n;0;\n",
                             "1\t\t2\n\t0\t\n",
                             "My schedule, version 2\n,,\nn0,n1,n2\n1,,2\n,,\n,0,\n"})
    {
        NS_TEST_EXPECT_MSG_EQ(BareRows(form), "1_2/_0_/", form);
    }
    NS_TEST_EXPECT_MSG_EQ(BareRows(",,\n1,,2\n\n,,\n", true), "___/1_2/___/", "kept");
    NS_TEST_EXPECT_MSG_EQ(BareRows("Title,,\n,,\n1,,2\n", true), "1_2/", "part of the title");
    NS_TEST_EXPECT_MSG_EQ(BareRows(",,\n1,0,\n,,\n1,0,\n", true), "10_/10_/", "blank rows");
    NS_TEST_EXPECT_MSG_EQ(BareRows("1 234 567 890;1\n"), "12345678901/", "thousands");
    // A damaged first row is not a title.
    ORN_EXPECT_ERROR(BareRows("x,1,2\n1,2,0\n"), "t, line 1: column 1: 'x' is not a number");
    ORN_EXPECT_ERROR(BareRows("1,x,y\n1,2,0\n"), "t, line 1: column 2");
    ORN_EXPECT_ERROR(BareRows("1,2,0\n#N/A,1,2\n"), "t, line 2: column 1");
}

ORN_TEST(g_tableSuite, TableOfFractions, "rows of dashes and fractions are data, not titles")
{
    for (const char* form :
         {"-,-,-\n0,1,2\n", "1/3,1/3,1/3\n0,1,0\n", "Run 1 - A\n1/3;-;1/3\n-;-;-"})
    {
        std::istringstream stream(form);
        OrnTableReader table(stream, "t");
        table.SkipTitle();
        size_t fields = 0;
        while (table.Next())
        {
            fields += table.Size();
        }
        NS_TEST_EXPECT_MSG_EQ(fields, 6U, form);
    }
}

ORN_TEST(g_tableSuite, TableAcrossBlocks, "lines are counted across blocks and long rows")
{
    std::string text = "node,bytes,time_s\r\n";
    for (int i = 0; i < 70000; ++i)
    {
        text += "1,2,3\r\n"; // seven bytes, so that some block ends between CR and LF
    }
    text += "1,2,x\r\n";
    ORN_EXPECT_ERROR(NamedRows(text), "line 70002: column 3 (time_s)");
    ORN_EXPECT_ERROR(NamedRows(Widen(text, 2, false)), "line 70002: column 3 (time_s)");
    const std::string wide = boost::replace_all_copy(std::string(50000, '7'), "7", "7,") + "7";
    NS_TEST_EXPECT_MSG_EQ(BareRows(wide), std::string(50001, '7') + "/", "wide row");
}

ORN_TEST(g_tableSuite, TableTimes, "times are exact to the picosecond")
{
    const std::string header = "node,bytes,time_s\n0,0,";
    NS_TEST_EXPECT_MSG_EQ(NamedRows(header + "4000000.000000000001"),
                          "0/0/4000000000000000001 ",
                          "late");
    NS_TEST_EXPECT_MSG_EQ(NamedRows(header + "0.0000000000015"), "0/0/2 ", "rounded up");
    NS_TEST_EXPECT_MSG_EQ(NamedRows(header + "0.00000000000149"), "0/0/1 ", "rounded down");
    ORN_EXPECT_ERROR(NamedRows(header + "9999999"), "limit");
}

ORN_TEST(g_tableSuite, TableRefusals, "errors name the line and the cause")
{
    const std::string header = "node,bytes,time_s\n";
    ORN_EXPECT_ERROR(NamedRows(""), "t, line 1: the file is empty");
    ORN_EXPECT_ERROR(NamedRows("node,bytes\n1,2\n"), "header with the columns node, bytes, time_s");
    ORN_EXPECT_ERROR(NamedRows("node,bytes,size,time_s\n1,2,3,4\n"), "mean the same");
    ORN_EXPECT_ERROR(NamedRows(header + "\n1,-2,0"), "line 3: column 2 (bytes): '-2' is negative");
    ORN_EXPECT_ERROR(NamedRows(header + "1,2,inf"), "'inf' is not finite");
    ORN_EXPECT_ERROR(NamedRows(header + "1,2"), "column 3 (time_s): is missing");
    ORN_EXPECT_ERROR(NamedRows(header + "1,,2"), "column 2 (bytes): is empty");
    ORN_EXPECT_ERROR(NamedRows(header + "1,2,0,5"), "has 4 fields, but the header names 3");
    ORN_EXPECT_ERROR(NamedRows(header + "1,\"2,0\n1,2,0"), "line 2: a quote is never closed");
    ORN_EXPECT_ERROR(NamedRows("node;bytes;time_s\n1;1.000;0"), "'1.000' is ambiguous");
    ORN_EXPECT_ERROR(NamedRows("node\tbytes\ttime_s\n1\t1\t1,250"), "'1,250' is ambiguous");
    ORN_EXPECT_ERROR(NamedRows(header + "1,2," + std::string(500, '1')), "too long");
    ORN_EXPECT_ERROR(NamedRows(header + "1,2,\x01"), "line 2: has the byte 1, so this is a binary");
    ORN_EXPECT_ERROR(NamedRows("\x1f\x8b\x08"), "compressed");
    ORN_EXPECT_ERROR(NamedRows("\xff\xfe" + Widen(header, 2, false) + "1"), "binary");
    ORN_EXPECT_ERROR(NamedRows(header + std::string(ORN_MAX_LINE_BYTES + 1, '1')),
                     "line 2: is longer than the limit");
    ORN_EXPECT_ERROR(OrnTableReader("."), "is a directory");
    ORN_EXPECT_ERROR(OrnTableReader("no-such-table"), "no-such-table: cannot open");
}

} // namespace
