// SPDX-License-Identifier: GPL-2.0-only

#include "plugin-options.h"

#include "ns3/type-id.h"

#include <csignal>
#include <dlfcn.h>
#include <iostream>
#include <set>
#include <unistd.h>

namespace ns3::orncli
{

namespace
{

/// The loader maps a file without checking its length, so one that is cut short raises SIGBUS.
void*
OpenPlugin(const std::string& file)
{
    static std::string message;
    message = "orn: --plugin=" + file + ": the file is cut short\n";
    const auto usual = std::signal(SIGBUS, [](int) {
        [[maybe_unused]] const auto written = write(STDERR_FILENO, message.data(), message.size());
        _exit(2);
    });
    // The loader would look for a bare name in the system's directories.
    const std::string path = (file.find('/') == std::string::npos ? "./" : "") + file;
    void* handle = dlopen(path.c_str(), RTLD_NOW);
    std::signal(SIGBUS, usual);
    if (handle == nullptr)
    {
        throw OrnError("--plugin=", file, ": ", dlerror());
    }
    return handle;
}

void
LoadPlugin(const std::string& file)
{
    static std::set<void*> loaded;
    const uint16_t before = TypeId::GetRegisteredN();
    if (loaded.insert(OpenPlugin(file)).second && TypeId::GetRegisteredN() == before)
    {
        std::cerr << "orn: --plugin=" << file
                  << " adds no class; each needs NS_OBJECT_ENSURE_REGISTERED\n";
    }
    // Only a debug build of ns-3 refuses a second class of a name.
    std::set<std::string> names;
    for (uint16_t i = 0; i < TypeId::GetRegisteredN(); ++i)
    {
        const std::string name = TypeId::GetRegistered(i).GetName();
        if (!names.insert(name).second && i >= before)
        {
            throw OrnError("--plugin=", file, ": there is already a class named ", name);
        }
    }
}

} // namespace

void
AddPluginOptions(Options& options)
{
    options.AddList("plugin", "a shared library, FILE.so, with your own classes; may be repeated");
}

void
LoadPlugins(const std::vector<std::string>& words)
{
    for (const std::string& word : words)
    {
        if (const auto [name, value] = Options::Split(word); name == "plugin" && !value.empty())
        {
            LoadPlugin(value);
        }
    }
}

} // namespace ns3::orncli
