// SPDX-License-Identifier: GPL-2.0-only

#include "run-memory.h"

#include "ns3/orn-error.h"
#include "ns3/orn-flow.h"

#include <algorithm>
#include <cmath>
#include <filesystem>
#include <fstream>
#include <iomanip>
#include <sys/resource.h>
#include <unistd.h>

namespace ns3::orncli
{

namespace
{

// Less than the smallest runs take, so that none is refused that could end: the slopes of peak
// memory over nodes and over the one-byte flows of an all-to-all are a fifth higher or more.
constexpr double NODE_BYTES = 1400;
constexpr double STACK_BYTES = 40e3;
constexpr double RUN_FLOW_BYTES = 80;
constexpr double OPEN_CELL_FLOW_BYTES = 200;
constexpr double OPEN_SOCKET_FLOW_BYTES = 3000;

/// @return the least limit of the process's control groups, as batch schedulers set them
double
ControlGroupBytes()
{
    double least = INFINITY;
    std::ifstream groups("/proc/self/cgroup");
    for (std::string line; std::getline(groups, line);)
    {
        const bool unified = line.rfind("0::", 0) == 0;
        if (!unified && line.find(":memory:") == std::string::npos)
        {
            continue;
        }
        const std::string root = unified ? "/sys/fs/cgroup" : "/sys/fs/cgroup/memory";
        for (std::filesystem::path group = line.substr(line.find(':', line.find(':') + 1) + 1);;
             group = group.parent_path())
        {
            std::ifstream limit(root + group.string() +
                                (unified ? "/memory.max" : "/memory.limit_in_bytes"));
            if (double bytes = 0; limit >> bytes)
            {
                least = std::min(least, bytes);
            }
            if (!group.has_relative_path())
            {
                break;
            }
        }
    }
    return least;
}

double
AvailableBytes()
{
    const double machine = 1.0 * sysconf(_SC_PHYS_PAGES) * sysconf(_SC_PAGESIZE);
    double least = std::min<double>(machine > 0 ? machine : INFINITY, ControlGroupBytes());
    for (const auto resource : {RLIMIT_AS, RLIMIT_DATA})
    {
        if (rlimit limit{}; getrlimit(resource, &limit) == 0 && limit.rlim_cur != RLIM_INFINITY)
        {
            least = std::min(least, static_cast<double>(limit.rlim_cur));
        }
    }
    return least;
}

std::string
Gigabytes(double bytes)
{
    std::ostringstream text;
    text << std::fixed << std::setprecision(1) << bytes / 1e9 << " GB";
    return text.str();
}

} // namespace

void
RequireMemory(const MemoryNeed& need)
{
    const bool sockets = need.transport == "tcp" || need.transport == "udp";
    const double open = sockets                    ? OPEN_SOCKET_FLOW_BYTES
                        : need.transport == "cell" ? OPEN_CELL_FLOW_BYTES
                                                   : 0;
    const double ofFlows =
        need.flows * (need.transport.empty() ? sizeof(OrnFlow) : RUN_FLOW_BYTES) +
        need.flowsAtOnce * open;
    const double ofNodes = std::max(need.nodes * NODE_BYTES, need.ipStacks * STACK_BYTES);
    const double available = AvailableBytes();
    if (ofFlows + ofNodes <= available)
    {
        return;
    }
    const bool flows = ofFlows > ofNodes;
    const bool stacks = need.ipStacks > 0;
    const bool arrive = flows && need.flowsAtOnce == 0;
    const char* what = stacks ? " IP stacks" : " nodes";
    const double nodes = stacks ? need.ipStacks : need.nodes;
    throw OrnError(std::llround(flows ? need.flows : nodes),
                   flows ? " flows" : what,
                   " need at least ",
                   Gigabytes(ofFlows + ofNodes),
                   " of memory, and this process may have ",
                   Gigabytes(available),
                   arrive ? "; use fewer flows, by a lower --duration or --load"
                          : "; use fewer --nodes",
                   !arrive && (flows ? sockets : stacks) ? ", or --transport=cell" : "");
}

} // namespace ns3::orncli
