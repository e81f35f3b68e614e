// SPDX-License-Identifier: GPL-2.0-only

#include "bench-timing.h"

#include "ns3/orn-child-process.h"
#include "ns3/orn-error.h"
#include "ns3/orn-fields.h"

#include <algorithm>
#include <chrono>
#include <cstring>
#include <filesystem>

namespace ns3::orncli
{

Words
operator+(Words first, const Words& second)
{
    first.insert(first.end(), second.begin(), second.end());
    return first;
}

Stopwatch::Stopwatch(uint32_t repeats)
    : m_repeats(repeats),
      m_directory(std::filesystem::temp_directory_path() / "orn-bench-XXXXXX")
{
    if (mkdtemp(m_directory.data()) == nullptr)
    {
        throw OrnError("cannot create ", m_directory, ": ", std::strerror(errno));
    }
}

Stopwatch::~Stopwatch()
{
    std::error_code ignored;
    std::filesystem::remove_all(m_directory, ignored);
}

std::string
Stopwatch::GetPath(const std::string& name) const
{
    return m_directory + "/" + name;
}

Words
Stopwatch::Orn(const Words& words)
{
    return Words{std::filesystem::read_symlink("/proc/self/exe")} + words;
}

Words
Stopwatch::Run(const Words& options) const
{
    return Orn({"run", "--report=false", "--hot-spots=false", "--out=" + GetPath("results")}) +
           options;
}

Timing
Stopwatch::Once(const Words& words) const
{
    std::filesystem::remove_all(GetPath("results"));
    const auto start = std::chrono::steady_clock::now();
    OrnChildProcess child(words);
    const int status = child.Wait();
    const std::chrono::duration<double> wall = std::chrono::steady_clock::now() - start;
    if (status != 0)
    {
        throw OrnError(words[0], " ended with status ", status, ": ", child.Errors());
    }
    const std::string summary = GetPath("results/summary.json");
    return {wall.count(),
            child.ProcessorSeconds(),
            child.PeakMegabytes(),
            std::filesystem::exists(summary) ? OrnReadJson(summary) : OrnFields()};
}

std::vector<Timing>
Stopwatch::Compare(const std::vector<Words>& programs) const
{
    std::vector<std::vector<Timing>> timings(programs.size());
    for (uint32_t repeat = 0; repeat < m_repeats; ++repeat)
    {
        for (size_t i = 0; i < programs.size(); ++i)
        {
            timings[i].push_back(Once(programs[i]));
        }
    }
    std::vector<Timing> medians;
    for (std::vector<Timing>& runs : timings)
    {
        std::sort(runs.begin(), runs.end(), [](const Timing& a, const Timing& b) {
            return a.seconds < b.seconds;
        });
        medians.push_back(runs[runs.size() / 2]);
    }
    return medians;
}

} // namespace ns3::orncli
