// SPDX-License-Identifier: GPL-2.0-only

#ifndef ORN_TEST_H
#define ORN_TEST_H

#include "ns3/config.h"
#include "ns3/orn-error.h"
#include "ns3/simulator.h"
#include "ns3/test.h"

#include <string>

namespace ns3
{

/// A suite to which ORN_TEST adds cases. File orn-NAME-test-suite.cc holds suite orn-NAME.
class OrnTestSuite : public TestSuite
{
  public:
    using TestSuite::TestSuite;

    bool Add(TestCase* test)
    {
        AddTestCase(test);
        return true;
    }
};

/// A case that leaves no simulation and no changed default behind.
class OrnTestCase : public TestCase
{
  public:
    explicit OrnTestCase(const std::string& description)
        : TestCase(description)
    {
    }

  private:
    void DoTeardown() override
    {
        Simulator::Destroy();
        Config::Reset();
    }
};

/// @return the message of the OrnError that a function throws; empty if it throws none
template <typename Function>
std::string
OrnErrorOf(Function function)
{
    try
    {
        function();
    }
    catch (const OrnError& error)
    {
        return error.what();
    }
    return "";
}

} // namespace ns3

/// Define a test case of a suite; its body follows.
#define ORN_TEST(suite, Name, description)                                                         \
    class Name : public ::ns3::OrnTestCase                                                         \
    {                                                                                              \
        using OrnTestCase::OrnTestCase;                                                            \
        void DoRun() override;                                                                     \
    };                                                                                             \
    const bool g_added##Name = (suite).Add(new Name(description));                                 \
    void Name::DoRun()

/// Expect a statement to throw an OrnError whose message contains some words.
#define ORN_EXPECT_ERROR(statement, words)                                                         \
    do                                                                                             \
    {                                                                                              \
        const std::string ornMessage = ::ns3::OrnErrorOf([&] { statement; });                      \
        NS_TEST_EXPECT_MSG_NE(ornMessage.find(words),                                              \
                              std::string::npos,                                                   \
                              "expected '" << (words) << "' in '" << ornMessage << "'");           \
    } while (false)

#endif // ORN_TEST_H
