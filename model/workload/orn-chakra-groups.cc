// SPDX-License-Identifier: GPL-2.0-only

#include "orn-chakra-groups.h"

#include "ns3/orn-error.h"

#include <algorithm>
#include <numeric>

namespace ns3
{

namespace
{

/// What the name of a group begins with: it is the trace's, or lists the dimensions involved.
constexpr char NAMED_GROUP = 'n';
constexpr char DIMENSION_GROUP = 'd';

/// @return true for the collectives of which no algorithm is built in
bool
IsRootedCollective(uint8_t type)
{
    return type == OrnChakraNode::REDUCE || type == OrnChakraNode::GATHER ||
           type == OrnChakraNode::SCATTER;
}

} // namespace

OrnChakraGroups::OrnChakraGroups(OrnTraceBuilder& trace,
                                 const OrnFlowFileOptions& options,
                                 uint32_t ranks)
    : m_trace(trace),
      m_options(options),
      m_ranks(ranks)
{
}

void
OrnChakraGroups::Declare(const OrnChakraNode& node, uint32_t operation)
{
    for (const auto& [name, ranks] : node.groups)
    {
        uint64_t highest = std::max<uint64_t>(node.ranks, 1) - 1;
        for (const uint64_t rank : ranks)
        {
            highest = std::max(highest, rank);
        }
        if (highest >= m_ranks)
        {
            m_trace.Refuse(operation,
                           "declares a process group with rank " + std::to_string(highest) +
                               ", whose file is missing");
        }
        std::vector<uint32_t>& declared = m_declared[NAMED_GROUP + name];
        declared.assign(ranks.begin(), ranks.end());
        if (ranks.empty())
        {
            declared = RanksAlong("", 0, operation);
        }
        std::sort(declared.begin(), declared.end());
    }
}

void
OrnChakraGroups::Add(const OrnChakraNode& node, uint32_t entry)
{
    if (!node.commType || *node.commType > OrnChakraNode::BARRIER)
    {
        m_trace.Refuse(entry, "is a collective without a known comm_type");
    }
    std::string name = NAMED_GROUP + node.group;
    if (node.group.empty())
    {
        const bool all = node.involvedDims.find('0') == std::string::npos;
        name = DIMENSION_GROUP + (all ? "" : node.involvedDims);
        m_usedDimensions = m_usedDimensions || !all;
    }
    constexpr size_t LONGEST_NAME = 200;
    m_calls[name].push_back({entry,
                             static_cast<uint8_t>(*node.commType),
                             node.commSize.value_or(0),
                             std::string(node.name.substr(0, LONGEST_NAME))});
}

// The first dimension varies fastest, as in ASTRA-sim. With no dimensions, all ranks.
std::vector<uint32_t>
OrnChakraGroups::RanksAlong(std::string_view dimensions, uint32_t rank, uint32_t entry) const
{
    const std::vector<uint32_t> sizes =
        dimensions.empty() ? std::vector<uint32_t>{m_ranks} : m_options.dimensions;
    if (sizes.empty() ||
        std::accumulate(sizes.begin(), sizes.end(), 1.0, std::multiplies<>()) != m_ranks)
    {
        m_trace.Refuse(entry,
                       "involves only some dimensions of a network whose shape the trace does not "
                       "give; give --chakra-dims, such as 4x2, with a product of " +
                           std::to_string(m_ranks));
    }
    std::vector<uint32_t> ranks{0};
    uint32_t weight = 1;
    for (size_t i = 0; i < sizes.size(); weight *= sizes[i++])
    {
        const bool involved = dimensions.empty() || (i < dimensions.size() && dimensions[i] == '1');
        const size_t before = ranks.size();
        for (size_t at = 0; involved && at < before * (sizes[i] - 1); ++at)
        {
            ranks.push_back(ranks[at] + weight);
        }
        for (uint32_t& each : ranks)
        {
            each += involved ? 0 : rank / weight % sizes[i] * weight;
        }
    }
    return ranks;
}

void
OrnChakraGroups::Join(const std::string& name, uint32_t rank, const std::vector<Call>& calls)
{
    const bool named = name[0] == NAMED_GROUP;
    const uint32_t entry = calls[0].entry;
    const auto declared = named ? m_declared[name] : RanksAlong(name.substr(1), rank, entry);
    Group& group = m_groups[{name, declared.empty() ? ORN_NONE : declared[0]}];
    if (group.ranks.empty())
    {
        group.title = named ? "process group '" + name.substr(1) + "'" : "its group";
        group.declared = declared;
        for (const Call& call : calls)
        {
            group.collectives.push_back({call.type, call.bytes, call.name, {}});
        }
    }
    group.ranks.push_back(rank);
    const std::string first = "rank " + std::to_string(group.ranks[0]);
    for (size_t i = 0; i < std::max(calls.size(), group.collectives.size()); ++i)
    {
        const auto refuse = [&](uint32_t operation, const std::string& cause) {
            m_trace.Refuse(operation,
                           "is collective " + std::to_string(i + 1) + " of " + group.title +
                               ", but " + cause);
        };
        if (i == calls.size())
        {
            refuse(group.collectives[i].entries[0],
                   "rank " + std::to_string(rank) + " has only " + std::to_string(i));
        }
        if (i == group.collectives.size())
        {
            refuse(calls[i].entry, first + " has only " + std::to_string(i));
        }
        Collective& collective = group.collectives[i];
        if (calls[i].type != collective.type)
        {
            refuse(calls[i].entry, "on " + first + " that has another comm_type");
        }
        m_trace.Tally("where the ranks of a collective differ in comm_size, all get the largest",
                      calls[i].bytes != collective.bytes ? 1 : 0);
        collective.bytes = std::max(collective.bytes, calls[i].bytes);
        collective.entries.push_back(calls[i].entry);
    }
}

void
OrnChakraGroups::EndRank()
{
    for (const auto& [name, calls] : m_calls)
    {
        Join(name, m_trace.Job().operations[calls[0].entry].host, calls);
    }
    m_calls.clear();
    m_declared.clear();
}

void
OrnChakraGroups::CheckMembers(const Group& group) const
{
    if (group.declared.empty() || group.declared == group.ranks)
    {
        return;
    }
    const auto [declared, calling] = std::mismatch(group.declared.begin(),
                                                   group.declared.end(),
                                                   group.ranks.begin(),
                                                   group.ranks.end());
    const bool absent =
        calling == group.ranks.end() || (declared != group.declared.end() && *declared < *calling);
    m_trace.Refuse(group.collectives[0].entries[absent ? 0 : calling - group.ranks.begin()],
                   "is a collective of " + group.title + ", but rank " +
                       (absent ? std::to_string(*declared) + " of that has none"
                               : std::to_string(*calling) + " is not in that"));
}

void
OrnChakraGroups::AddBarriers()
{
    OrnWorkload& job = m_trace.Job();
    m_barriers.first = job.waits.size();
    for (const auto& [key, group] : m_groups)
    {
        CheckMembers(group);
        for (const Collective& collective : group.collectives)
        {
            const uint32_t firstExit = collective.entries[0] + 1;
            for (const uint32_t entry : collective.entries)
            {
                job.AddWait(firstExit, entry);
                job.AddWait(entry + 1, entry + 1 == firstExit ? entry : firstExit);
            }
        }
    }
    m_barriers.second = job.waits.size();
    if (!m_options.dimensions.empty() && !m_usedDimensions)
    {
        m_trace.File().notes.emplace_back(
            "--chakra-dims has no effect, since no collective leaves out a dimension");
    }
}

std::pair<OrnCollective, OrnCollectiveMethod>
OrnChakraGroups::Translate(const Group& group, const Collective& collective) const
{
    using Kind = OrnCollective::Kind;
    OrnCollective result{Kind::ALL_REDUCE, group.ranks, collective.bytes, collective.name};
    switch (collective.type)
    {
    case OrnChakraNode::ALL_GATHER:
        // Chakra gives the size of a rank's input.
        result.kind = Kind::ALL_GATHER;
        result.bytes = std::min(result.bytes, UINT64_MAX / group.ranks.size()) * group.ranks.size();
        break;
    case OrnChakraNode::REDUCE_SCATTER:
    case OrnChakraNode::REDUCE_SCATTER_BLOCK:
        result.kind = Kind::REDUCE_SCATTER;
        break;
    case OrnChakraNode::BROADCAST:
        result.kind = Kind::BROADCAST;
        break;
    case OrnChakraNode::ALL_TO_ALL:
        result.kind = Kind::ALL_TO_ALL;
        break;
    case OrnChakraNode::BARRIER:
        result.bytes = group.ranks.size();
        break;
    default:
        break;
    }
    OrnCollectiveMethod method = m_options.method;
    const std::vector<std::string> known = OrnAlgorithms(result.kind);
    if (method.algorithm.empty())
    {
        method.algorithm = result.kind == Kind::ALL_TO_ALL ? "direct" : "ring";
    }
    if (method.algorithm == "tree" && std::count(known.begin(), known.end(), "tree") == 0)
    {
        method.algorithm = "ring";
    }
    return {result, method};
}

// A small trace can stand for more transfers than fit in memory, so they are counted first.
void
OrnChakraGroups::CheckSize() const
{
    uint64_t operations = m_trace.Job().operations.size();
    for (const auto& [key, group] : m_groups)
    {
        for (const Collective& collective : group.collectives)
        {
            try
            {
                const auto [what, method] = Translate(group, collective);
                operations += 2 * group.ranks.size() + (IsRootedCollective(collective.type)
                                                            ? group.ranks.size()
                                                            : OrnCountTransfers(what, method));
            }
            catch (const OrnError& error)
            {
                m_trace.Refuse(collective.entries[0], std::string("cannot run: ") + error.what());
            }
            if (operations > ORN_MAX_OPERATIONS)
            {
                m_trace.Refuse(collective.entries[0],
                               "brings the job past the limit of " +
                                   std::to_string(ORN_MAX_OPERATIONS) +
                                   " operations; --algorithm=halving-doubling needs the fewest");
            }
        }
    }
    if (m_options.admit)
    {
        m_options.admit(operations);
    }
}

OrnCollectiveEnds
OrnChakraGroups::AddRooted(const Group& group, const Collective& collective)
{
    OrnWorkload& job = m_trace.Job();
    OrnCollectiveEnds ends;
    for (const uint32_t rank : group.ranks)
    {
        ends.entries.push_back(job.AddJoin(rank));
        ends.exits.push_back(job.AddJoin(rank));
    }
    const bool scatter = collective.type == OrnChakraNode::SCATTER;
    const uint64_t bytes =
        std::max<uint64_t>(collective.bytes / (scatter ? ends.exits.size() : 1), 1);
    for (size_t i = 1; i < group.ranks.size(); ++i)
    {
        const size_t from = scatter ? 0 : i;
        const uint32_t transfer = job.AddTransfer(
            {job.operations.size(), group.ranks[from], group.ranks[i - from], bytes});
        job.AddWait(transfer, ends.entries[from]);
        job.AddWait(ends.exits[0], transfer);
        job.AddWait(ends.exits[i], transfer);
    }
    for (size_t i = 0; i < group.ranks.size(); ++i)
    {
        job.AddWait(ends.exits[i], ends.entries[i]);
    }
    m_trace.Tally("a reduce, gather or scatter is direct transfers to or from its group's first "
                  "rank, and is not listed among the collectives");
    return ends;
}

void
OrnChakraGroups::ExpandOne(Group& group, const Collective& collective)
{
    OrnWorkload& job = m_trace.Job();
    if (group.ranks.size() == 1)
    {
        m_trace.Tally("collectives that only one rank's file has send nothing");
        job.AddWait(collective.entries[0] + 1, collective.entries[0]);
        return;
    }
    OrnCollectiveEnds ends;
    if (IsRootedCollective(collective.type))
    {
        ends = AddRooted(group, collective);
    }
    else
    {
        const auto [what, method] = Translate(group, collective);
        ends = OrnAddCollective(job, what, method);
        m_trace.Tally("collectives that have no tree use a ring",
                      m_options.method.algorithm == "tree" && method.algorithm != "tree" ? 1 : 0);
        m_trace.Tally("the root of a broadcast is taken to be its group's first rank",
                      collective.type == OrnChakraNode::BROADCAST ? 1 : 0);
        m_trace.Tally("a barrier is an all-reduce of a byte for each rank",
                      collective.type == OrnChakraNode::BARRIER ? 1 : 0);
    }
    for (size_t i = 0; i < group.ranks.size(); ++i)
    {
        job.AddWait(ends.entries[i], collective.entries[i]);
        job.AddWait(collective.entries[i] + 1, ends.exits[i]);
        if (group.last != nullptr)
        {
            job.AddWait(ends.entries[i], group.last->entries[i] + 1);
        }
    }
    group.last = &collective;
}

void
OrnChakraGroups::Expand(const std::vector<uint32_t>& order)
{
    std::vector<OrnWait>& waits = m_trace.Job().waits;
    waits.erase(waits.begin() + m_barriers.first, waits.begin() + m_barriers.second);
    CheckSize();
    std::map<uint32_t, std::pair<Group*, const Collective*>> byFirstExit;
    for (auto& [key, group] : m_groups)
    {
        for (const Collective& collective : group.collectives)
        {
            byFirstExit[collective.entries[0] + 1] = {&group, &collective};
        }
    }
    // One order for all groups, which the dependencies allow, cannot close a cycle.
    for (const uint32_t operation : order)
    {
        if (const auto found = byFirstExit.find(operation); found != byFirstExit.end())
        {
            ExpandOne(*found->second.first, *found->second.second);
        }
    }
}

} // namespace ns3
