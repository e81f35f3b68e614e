// SPDX-License-Identifier: GPL-2.0-only

#include "sweep-grid.h"

#include "../command.h"
#include "../options/attribute-options.h"
#include "../options/named-options.h"
#include "../options/plugin-options.h"
#include "sweep-cases.h"

#include "ns3/hash.h"
#include "ns3/rng-seed-manager.h"

#include <algorithm>
#include <boost/algorithm/string/join.hpp>
#include <boost/algorithm/string/predicate.hpp>
#include <set>

namespace ns3::orncli
{

namespace
{

constexpr size_t MOST_SWEEP_RUNS = 100'000;

OrnSweepAxis
ParseSweepAxis(const std::string& text)
{
    const size_t equals = text.find('=');
    if (equals == 0 || equals == std::string::npos || text[0] == '-')
    {
        throw OrnError("write an option's name and its values, as in --vary=order=1,2,3");
    }
    OrnSweepAxis axis{text.substr(0, equals), {}};
    if (axis.name == "RngRun")
    {
        throw OrnError("--runs varies RngRun, from --RngRun upwards");
    }
    if (axis.name == "out" || axis.name == "plugin" || axis.name == "help" || axis.name == "h" ||
        boost::starts_with(axis.name, "Print"))
    {
        throw OrnError("--", axis.name, " cannot be varied");
    }
    // A backslash keeps a comma in a value.
    axis.values.emplace_back();
    for (size_t at = equals + 1; at < text.size(); ++at)
    {
        if (text[at] == ',')
        {
            axis.values.emplace_back();
            continue;
        }
        at += text.compare(at, 2, "\\,") == 0 ? 1 : 0;
        axis.values.back() += text[at];
    }
    std::set<std::string> seen;
    for (const std::string& value : axis.values)
    {
        if (value.empty() || !seen.insert(value).second)
        {
            throw OrnError("a value is ", value.empty() ? "empty" : "given twice: " + value);
        }
        OptionsOfRun().Parse({"--" + axis.name + "=" + value});
    }
    return axis;
}

/// Add options to a run's. They replace their namesakes, but for those that name workloads.
void
AddOrReplace(std::vector<std::string>& words, const std::vector<std::string>& more)
{
    const auto replaced = [&more](const std::string& word) {
        const std::string name = Options::Split(word).first;
        return name != "flows" && name != "workload" &&
               std::any_of(more.begin(), more.end(), [&name](const std::string& other) {
                   return Options::Split(other).first == name;
               });
    };
    words.erase(std::remove_if(words.begin(), words.end(), replaced), words.end());
    words.insert(words.end(), more.begin(), more.end());
}

void
CheckCase(const NamedOptions& each, const std::set<std::string>& varied)
{
    for (const std::string& word : each.words)
    {
        const std::string name = Options::Split(word).first;
        if (name == "out" || name == "json" || name == "plugin" || name == "RngRun")
        {
            throw OrnError("--case=", each.name, ": --", name, " is for the whole sweep");
        }
        if (varied.count(name) != 0)
        {
            throw OrnError("--case=", each.name, ": --", name, " is varied too");
        }
    }
}

/// @return a name for a directory that is safe in any file system and tells labels apart
std::string
DirectoryNameOf(const std::vector<OrnSweepAxis>& axes, const std::vector<std::string>& values)
{
    constexpr size_t MOST_BYTES = 120;
    std::string name;
    std::string exact;
    bool plain = true;
    for (size_t i = 0; i < axes.size(); ++i)
    {
        std::string part = axes[i].name + "=" + values[i];
        exact += part + '\0';
        for (char& letter : part)
        {
            if (std::isalnum(static_cast<unsigned char>(letter)) == 0 &&
                std::string_view("=.-_").find(letter) == std::string_view::npos)
            {
                letter = '_';
                plain = false;
            }
        }
        name += part + ",";
    }
    if (plain && name.size() <= MOST_BYTES)
    {
        return name;
    }
    return name.substr(0, MOST_BYTES) + std::to_string(Hash64(exact)) + ",";
}

} // namespace

void
DeclareOptionsOfRun(Options& options)
{
    Command::Registry().at("run")->declare(options);
}

Options
OptionsOfRun()
{
    Options options("run", "");
    DeclareOptionsOfRun(options);
    AddPluginOptions(options);
    return options;
}

SweepGrid::SweepGrid(const Options& options)
{
    repeats = options.Count("runs", 1, MOST_SWEEP_RUNS);
    const uint64_t firstRngRun = RngSeedManager::GetRun();
    size_t total = repeats;
    const std::vector<NamedOptions> named = ReadNamedOptions(options, "case");
    if (!named.empty())
    {
        axes.push_back({ORN_CASE_AXIS, {}});
        total *= named.size();
    }
    std::set<std::string> varied{"RngRun"};
    for (const std::string& text : options.All("vary"))
    {
        try
        {
            const OrnSweepAxis& axis = axes.emplace_back(ParseSweepAxis(text));
            const auto fixes = [&axis](const std::string& word) {
                return boost::starts_with(word, "--" + axis.name + "=");
            };
            if (!varied.insert(axis.name).second ||
                (options.Knows(axis.name) && options.Given(axis.name)) ||
                std::any_of(options.Ns3Words().begin(), options.Ns3Words().end(), fixes))
            {
                throw OrnError("--", axis.name, " is given or varied elsewhere too");
            }
            WarnIfOverridden(options, axis.name);
            if ((total *= axis.values.size()) > MOST_SWEEP_RUNS)
            {
                throw OrnError("the grid has more than ", MOST_SWEEP_RUNS, " runs");
            }
        }
        catch (const OrnError& error)
        {
            throw OrnError("--vary=", text, ": ", error.what());
        }
    }
    for (const NamedOptions& each : named)
    {
        CheckCase(each, varied);
        axes[0].values.push_back(each.name);
        cases.emplace_back(each.name, boost::join(each.words, " "));
    }
    std::vector<std::string>& shared = common.emplace();
    const Options ofRun = OptionsOfRun();
    for (const std::string& name : ofRun.Names())
    {
        for (const std::string& value : options.All(name))
        {
            if (name != "out" && name != "json")
            {
                shared.push_back("--" + name);
                shared.back() += "=" + value;
            }
        }
    }
    std::copy_if(options.Ns3Words().begin(),
                 options.Ns3Words().end(),
                 std::back_inserter(shared),
                 [](const std::string& word) { return !boost::starts_with(word, "--RngRun="); });

    runs.resize(total);
    for (size_t index = 0; index < total; ++index)
    {
        OrnSweepRun& run = runs[index];
        run.words = shared;
        size_t stride = total;
        for (const OrnSweepAxis& axis : axes)
        {
            stride /= axis.values.size();
            const size_t place = index / stride % axis.values.size();
            run.values.push_back(axis.values[place]);
            const std::vector<std::string> words =
                axis.name == ORN_CASE_AXIS
                    ? named[place].words
                    : std::vector{"--" + axis.name + "=" + axis.values[place]};
            AddOrReplace(run.words, words);
        }
        run.rngRun = firstRngRun + index % repeats;
        run.words.push_back("--RngRun=" + std::to_string(run.rngRun));
        run.directory =
            "runs/" + DirectoryNameOf(axes, run.values) + "run=" + std::to_string(run.rngRun);
    }
    if (!named.empty())
    {
        ShareFlowsAmongCases(*this);
    }
}

} // namespace ns3::orncli
