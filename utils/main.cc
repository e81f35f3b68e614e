// SPDX-License-Identifier: GPL-2.0-only

#include "command.h"
#include "options/idle-settings.h"
#include "options/plugin-options.h"
#include "sweep/sweep-runner.h"

#include "ns3/nstime.h"

#include <iomanip>
#include <iostream>

namespace ns3::orncli
{

Command::Command(const char* name,
                 const char* summary,
                 void (*declare)(Options&),
                 int (*execute)(Options&))
    : summary(summary),
      declare(declare),
      execute(execute)
{
    Registry()[name] = this;
}

std::map<std::string, const Command*>&
Command::Registry()
{
    static std::map<std::string, const Command*> commands;
    return commands;
}

namespace
{

constexpr int BAD_INPUT = 2;

void
PrintCommands(std::ostream& out)
{
    out << "Usage: orn COMMAND [--option=value ...]\n\n";
    for (const auto& [name, command] : Command::Registry())
    {
        out << "  " << std::left << std::setw(10) << name << command->summary << '\n';
    }
    out << "\n'orn COMMAND --help' lists a command's options; 'orn --version' prints versions.\n";
}

int
Dispatch(const std::vector<std::string>& words)
{
    if (words.empty())
    {
        PrintCommands(std::cerr);
        return BAD_INPUT;
    }
    const std::string& name = words[0];
    if (name == "--help" || name == "-h" || name == "help")
    {
        PrintCommands(std::cout);
        return 0;
    }
    if (name == "--version")
    {
        std::cout << "orn " << ORN_VERSION << " (ns-" << ORN_NS3_VERSION << ")\n";
        return 0;
    }
    const auto found = Command::Registry().find(name);
    if (found == Command::Registry().end())
    {
        throw OrnError("'", name, "' is not a command; see 'orn --help'");
    }
    const std::vector<std::string> rest(words.begin() + 1, words.end());
    LoadPlugins(rest);
    Options options(name, found->second->summary);
    found->second->declare(options);
    AddPluginOptions(options);
    options.Parse(rest);
    const int status = found->second->execute(options);
    // The others know best what they use, and a run warns before it starts.
    if (name != "run" && name != "sweep" && name != "bench" && name != "flows")
    {
        WarnOfIdleSettings(options);
    }
    IdleSettings(options).WarnOfUnread();
    return status;
}

} // namespace

} // namespace ns3::orncli

int
main(int argc, char** argv)
{
    ns3::orncli::EndWithSweep();
    ns3::Time::SetResolution(ns3::Time::PS);
    // ns-3's own fatal errors print their cause and call std::terminate.
    std::set_terminate([] {
        std::cerr << "orn: stopped by the error above\n";
        std::_Exit(ns3::orncli::BAD_INPUT);
    });
    try
    {
        const int status = ns3::orncli::Dispatch({argv + 1, argv + argc});
        if (!std::cout.flush())
        {
            throw ns3::OrnError("cannot write to standard output");
        }
        return status;
    }
    catch (const std::bad_alloc&)
    {
        std::cerr << "orn: out of memory\n";
    }
    catch (const std::exception& error)
    {
        std::cerr << "orn: " << error.what() << '\n';
    }
    return ns3::orncli::BAD_INPUT;
}
