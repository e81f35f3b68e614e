// SPDX-License-Identifier: GPL-2.0-only

// A libFuzzer target for the readers of users' files. Any input may be refused with an OrnError;
// one that is accepted must give a result that keeps the reader's promises.

#include "../../model/base/orn-table-reader.h"
#include "../../model/design/orn-topology-file.h"
#include "../../model/workload/orn-chakra-file.h"

#include "ns3/orn-demand.h"
#include "ns3/orn-flow-file.h"
#include "ns3/orn-size-distribution.h"

#include <algorithm>
#include <cstdlib>
#include <sstream>

using namespace ns3;

namespace
{

void
Require(bool promise)
{
    if (!promise)
    {
        std::abort();
    }
}

void
CheckWorkload(const OrnWorkload& workload)
{
    int64_t last = 0;
    for (const OrnFlow& flow : workload.flows)
    {
        Require(flow.startPs >= last && flow.src < workload.hosts && flow.dst < workload.hosts);
        last = flow.startPs;
    }
    std::stringstream once;
    std::ostringstream twice;
    try
    {
        workload.CheckJob();
        OrnWriteFlows(once, workload);
        OrnWriteFlows(twice, OrnReadFlows(once, "output").workload);
    }
    catch (const OrnError&)
    {
        std::abort();
    }
    // A job is read back in another order.
    Require(once.str() == twice.str() || !workload.operations.empty());
}

void
FuzzFlows(const std::string& text, const std::string& format)
{
    std::istringstream input(text);
    CheckWorkload(OrnReadFlows(input, "input", {format}).workload);
}

/// The files of the ranks are separated by "|||"; without that, four ranks have the same.
void
FuzzChakra(const std::string& text)
{
    std::vector<std::string> files;
    for (size_t at = 0; at <= text.size(); at += files.back().size() + 3)
    {
        files.push_back(text.substr(at, text.find("|||", at) - at));
    }
    files.resize(files.size() == 1 ? 4 : files.size(), text);
    OrnFlowFileOptions options;
    options.dimensions = {2, 2};
    size_t rank = 0;
    const auto open = [&](const std::string&) {
        return std::make_unique<std::istringstream>(files.at(rank++));
    };
    CheckWorkload(OrnReadChakraFiles("input", {files.size(), "input"}, open, options).workload);
}

void
FuzzSizes(const std::string& text, std::optional<bool> steps)
{
    std::istringstream input(text);
    const OrnSizeDistribution sizes(input, "input", 0, steps);
    const auto least = static_cast<double>(sizes.GetQuantile(0));
    const auto most = static_cast<double>(sizes.GetQuantile(1));
    Require(least >= 1 && sizes.GetQuantile(0.25) <= sizes.GetQuantile(0.75));
    Require(sizes.GetMean() >= least * 0.999 - 1 && sizes.GetMean() <= most * 1.001 + 1);
}

void
FuzzDemand(const std::string& text)
{
    // A list that names node 2000 fills a matrix of millions, which would take all the time.
    const auto large = [](char a, char b) {
        return b >= '0' && b <= '9' && (a == 'e' || a == 'E' || a == '+' || (a > '0' && a <= '9'));
    };
    if (std::adjacent_find(text.begin(), text.end(), large) != text.end() && text.size() % 64 != 0)
    {
        return;
    }
    std::istringstream input(text);
    const OrnDemand demand = OrnReadDemandFile(input, "input").demand;
    Require(demand.size() >= 2 && demand.size() <= ORN_MAX_DEMAND_NODES);
    for (const auto& row : demand)
    {
        Require(row.size() == demand.size());
    }
}

/// Read as the reader of schedules does.
void
FuzzMatrix(const std::string& text)
{
    std::istringstream input(text);
    OrnTableReader table(input, "input");
    table.KeepEmptyRows();
    table.SkipTitle();
    table.SkipIndex();
    while (table.Next())
    {
        for (size_t i = 0; i < table.Size(); ++i)
        {
            Require(table.Empty(i) || table.Number(i) >= 0);
        }
    }
}

void
FuzzTopology(const std::string& text)
{
    std::istringstream input(text);
    OrnTableReader table(input, "input");
    table.SkipTitle();
    if (!OrnTopologyFile::IsAhead(table))
    {
        return;
    }
    const OrnTopologyFile file = OrnTopologyFile::Read(table);
    const size_t racks = file.peers.at(0).size();
    Require(file.peers.size() % file.uplinks == 0 && file.reconfigures.size() == file.peers.size());
    for (size_t slice = 0; slice < file.paths.slices.size(); ++slice)
    {
        const size_t first = slice / file.paths.starts.size() * file.uplinks;
        for (size_t pair = 0; pair < racks * racks; ++pair)
        {
            const OrnNodeId src(pair / racks);
            const OrnNodeId dst(pair % racks);
            uint32_t rack = src;
            for (const OrnStep step :
                 src == dst ? OrnPath()
                            : file.paths.slices[slice]->Draw(src, dst, text.size(), OrnMix(pair)))
            {
                rack = file.peers[(first + step) % file.peers.size()].at(rack);
            }
            Require(rack == dst);
        }
    }
}

template <typename Reader>
void
AllowRefusal(Reader read)
{
    try
    {
        read();
    }
    catch (const OrnError& error)
    {
        const std::string cause = error.what();
        Require(cause.rfind("input, line ", 0) == 0 || cause.rfind("input: ", 0) == 0);
    }
}

} // namespace

extern "C" int
LLVMFuzzerTestOneInput(const uint8_t* data, size_t size)
{
    const std::string text(data, data + size);
    const std::vector<std::string>& formats = OrnFlowFormats();
    AllowRefusal([&] { FuzzFlows(text, "auto"); });
    AllowRefusal([&] { FuzzFlows(text, formats[1 + size % (formats.size() - 1)]); });
    AllowRefusal([&] { FuzzChakra(text); });
    AllowRefusal([&] { FuzzSizes(text, size % 2 == 0 ? std::nullopt : std::optional(true)); });
    AllowRefusal([&] { FuzzDemand(text); });
    AllowRefusal([&] { FuzzMatrix(text); });
    AllowRefusal([&] { FuzzTopology(text); });
    return 0;
}
