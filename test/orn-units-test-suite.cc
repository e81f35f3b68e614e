// SPDX-License-Identifier: GPL-2.0-only

#include "orn-test.h"

#include "ns3/orn-units.h"

using namespace ns3;

namespace
{

OrnTestSuite g_unitsSuite("orn-units");

ORN_TEST(g_unitsSuite, UnitsAreRead, "numbers with units are read exactly")
{
    NS_TEST_EXPECT_MSG_EQ(OrnParseTime("5.632ns"), 5632, "time");
    NS_TEST_EXPECT_MSG_EQ(OrnParseTime("86400.000000000001"), 86400000000000001, "seconds");
    NS_TEST_EXPECT_MSG_EQ(OrnParseCount("1e+06"), 1000000U, "exponent");
    NS_TEST_EXPECT_MSG_EQ(OrnParseCount("18446744073709551615"), UINT64_MAX, "64 bits");
    NS_TEST_EXPECT_MSG_EQ(OrnParseBytes("1.5MiB"), 1572864U, "size");
    NS_TEST_EXPECT_MSG_EQ(OrnParseRate("2.5Gb/s"), 2500000000U, "rate");
    NS_TEST_EXPECT_MSG_EQ(OrnFormatTime(5632), "5.632ns", "fraction");
    NS_TEST_EXPECT_MSG_EQ(OrnFormatTime(10'000'000), "10us", "whole");
    NS_TEST_EXPECT_MSG_EQ(OrnFormatTime(512), "512ps", "smallest unit");
}

ORN_TEST(g_unitsSuite, UnitsAreRefused, "bad numbers are refused with the cause")
{
    ORN_EXPECT_ERROR(OrnParseTime("-1ns"), "negative");
    ORN_EXPECT_ERROR(OrnParseTime("1e9s"), "limit");
    ORN_EXPECT_ERROR(OrnParseTime("5 parsecs"), "not a time");
    ORN_EXPECT_ERROR(OrnParseNumber("nan"), "not finite");
    ORN_EXPECT_ERROR(OrnParseNumber(""), "not a number");
    ORN_EXPECT_ERROR(OrnParseCount("1.5"), "not a whole number");
    ORN_EXPECT_ERROR(OrnParseCount("18446744073709551616"), "too large");
    ORN_EXPECT_ERROR(OrnParseRate("100"), "not a rate");
    ORN_EXPECT_ERROR(OrnParseRate("1GBps"), "bytes");
}

} // namespace
