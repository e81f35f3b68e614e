// SPDX-License-Identifier: GPL-2.0-only

#include "orn-chakra-paths.h"

#include "ns3/orn-error.h"

#include <boost/algorithm/string/predicate.hpp>
#include <charconv>
#include <filesystem>
#include <map>
#include <optional>

namespace ns3
{

namespace
{

struct RankFileName
{
    std::string stem; ///< all before the rank
    uint64_t rank;
    std::string ending;
};

std::optional<RankFileName>
SplitRankFileName(const std::string& name)
{
    for (const std::string_view ending : {".et", ".eg", ".et.gz", ".eg.gz"})
    {
        if (!boost::ends_with(name, ending))
        {
            continue;
        }
        const std::string_view front(name.data(), name.size() - ending.size());
        const size_t digits = front.find_last_not_of("0123456789") + 1;
        uint64_t rank = 0;
        if (std::from_chars(&name[digits], &name[front.size()], rank).ec == std::errc())
        {
            return RankFileName{name.substr(0, digits), rank, std::string(ending)};
        }
    }
    return std::nullopt;
}

} // namespace

std::vector<std::string>
OrnFindChakraFiles(const std::string& path)
{
    namespace fs = std::filesystem;
    std::error_code error;
    const bool whole = fs::is_directory(path, error);
    const fs::path directory = whole ? fs::path(path) : fs::path(path).parent_path();
    const std::string given = fs::path(path).filename().string();
    const auto member = fs::exists(path, error) ? SplitRankFileName(given) : std::nullopt;
    std::optional<RankFileName> sample;
    std::map<uint64_t, std::string> files;
    for (fs::directory_iterator entry(directory.empty() ? "." : directory, error), end;
         entry != end;
         entry.increment(error))
    {
        const std::string name = entry->path().filename().string();
        const auto parts = SplitRankFileName(name);
        if (!parts || !(whole || (member ? parts->stem == member->stem
                                         : parts->stem == given || parts->stem == given + '.' ||
                                               parts->stem == given + '_')))
        {
            continue;
        }
        if (sample && sample->stem != parts->stem)
        {
            throw OrnError(path,
                           ": has several Chakra traces; give the prefix of one, such as ",
                           (directory / std::min(sample->stem, parts->stem)).string());
        }
        sample = parts;
        const std::string file = (directory / name).string();
        if (const auto [known, fresh] = files.emplace(parts->rank, file); !fresh)
        {
            throw OrnError(path,
                           ": rank ",
                           parts->rank,
                           " has two files, ",
                           known->second,
                           " and ",
                           file);
        }
    }
    std::vector<std::string> paths;
    for (const auto& [rank, file] : files)
    {
        if (rank != paths.size())
        {
            const std::string name = sample->stem + std::to_string(paths.size()) + sample->ending;
            throw OrnError(path,
                           ": the file of rank ",
                           paths.size(),
                           ", ",
                           (directory / name).string(),
                           ", is missing; the ranks go up to ",
                           files.rbegin()->first);
        }
        paths.push_back(file);
    }
    return paths;
}

} // namespace ns3
