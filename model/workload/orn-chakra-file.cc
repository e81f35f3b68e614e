// SPDX-License-Identifier: GPL-2.0-only

#include "orn-chakra-file.h"

#include "orn-chakra-groups.h"
#include "orn-job-waits.h"
#include "orn-message-matcher.h"

#include "ns3/orn-error.h"

#include <algorithm>
#include <unordered_map>

namespace ns3
{

namespace
{

class ChakraReader
{
  public:
    ChakraReader(const std::string& name,
                 const std::vector<std::string>& paths,
                 const OrnFlowFileOptions& options)
        : m_name(name),
          m_paths(paths),
          m_options(options),
          m_trace(name,
                  {{}, "chakra", MICROSECOND_PS, static_cast<uint32_t>(paths.size() - 1), 0, {}},
                  [this](uint32_t operation) { return Describe(operation); }),
          m_messages(m_trace),
          m_groups(m_trace, options, paths.size())
    {
    }

    OrnFlowFile Read(const OrnFileOpener& open)
    {
        for (m_rank = 0; m_rank < m_paths.size(); ++m_rank)
        {
            const std::unique_ptr<std::istream> file = open(m_paths[m_rank]);
            OrnInputStream input(*file, m_paths[m_rank]);
            if (!OrnIsChakraFile(input.Head()) && input.Head().size() != 1)
            {
                throw OrnError(input.Name(),
                               input.Head().empty() ? ": is empty" : ": is not a Chakra trace");
            }
            OrnReadChakraNodes(input, [this](const OrnChakraNode& node) { AddNode(node); });
            AddDependencies();
            m_groups.EndRank();
            m_firstStream.reset();
        }
        m_groups.AddBarriers();
        m_groups.Expand(m_messages.Match());
        OrnWorkload& job = m_trace.Job();
        job.hosts = m_paths.size();
        if (job.flows.empty() && m_paths.size() == 1)
        {
            throw OrnError(m_name, ": rank 0 alone sends nothing; are the others' files missing?");
        }
        return m_trace.Finish();
    }

  private:
    static constexpr int64_t MICROSECOND_PS = 1'000'000;

    struct Dependency
    {
        uint32_t operation;
        bool control;
        uint64_t id;
    };

    std::string Describe(uint32_t operation)
    {
        const std::string& path = m_paths[m_trace.Job().operations[operation].host];
        return (operation < m_ids.size() ? "node " + std::to_string(m_ids[operation])
                                         : "a collective") +
               " of " + path.substr(path.rfind('/') + 1);
    }

    /// Refuse a node that has no operation yet.
    [[noreturn]] void Refuse(const OrnChakraNode& node, const std::string& cause)
    {
        const uint32_t operation = m_trace.Job().AddJoin(m_rank);
        m_ids.resize(operation + 1, node.id);
        m_trace.Refuse(operation, cause);
    }

    void AddNode(const OrnChakraNode& node)
    {
        OrnWorkload& job = m_trace.Job();
        // PyTorch's converter gives the CPU's call of a collective the type of the kernel.
        const bool communicates =
            node.type >= OrnChakraNode::COMM_SEND && (node.commSize || !node.onCpu);
        const bool collective = communicates && node.type == OrnChakraNode::COMM_COLL;
        if (node.type > OrnChakraNode::COMM_COLL)
        {
            Refuse(node, "has an unknown type");
        }
        if (communicates && node.commSize.value_or(UINT64_MAX) > INT64_MAX &&
            !(collective && node.commType == OrnChakraNode::BARRIER))
        {
            Refuse(node, "has no comm_size, or a negative one");
        }
        const uint32_t first = collective     ? job.AddJoin(m_rank)
                               : communicates ? AddMessage(node)
                                              : AddWork(node);
        const uint32_t last = collective ? job.AddJoin(m_rank) : first;
        m_ids.resize(last + 1, node.id);
        if (!m_ends.emplace(node.id, last).second)
        {
            m_trace.Refuse(first, "is there twice");
        }
        m_trace.Tally("comm_priority is ignored", node.commPriority != 0 ? 1 : 0);
        m_groups.Declare(node, first);
        if (collective)
        {
            m_groups.Add(node, first);
        }
        for (const uint64_t id : node.dataDeps)
        {
            m_dependencies.push_back({first, false, id});
        }
        for (const uint64_t id : node.controlDeps)
        {
            m_dependencies.push_back({first, true, id});
        }
        if (m_dependencies.size() > ORN_MAX_WAITS)
        {
            m_trace.Refuse(first, "is past the limit on dependencies");
        }
    }

    uint32_t AddWork(const OrnChakraNode& node)
    {
        int64_t& unitPs = m_trace.File().timeUnitPs;
        unitPs = m_options.timeUnitPs != 0 ? m_options.timeUnitPs
                                           : MICROSECOND_PS / (node.nanoseconds ? 1000 : 1);
        if (node.type == OrnChakraNode::MEM_LOAD || node.type == OrnChakraNode::MEM_STORE)
        {
            m_trace.Tally("loads and stores of remote memory take no time");
        }
        else if (node.duration == 0 && node.countsOperations)
        {
            m_trace.Tally("computations that have num_ops but no duration take no time");
        }
        if (node.type < OrnChakraNode::COMP || node.duration == 0)
        {
            return m_trace.Job().AddJoin(m_rank);
        }
        if (node.duration > static_cast<uint64_t>(ORN_LATEST_JOB_PS / unitPs))
        {
            Refuse(node, "lasts longer than can be simulated");
        }
        // As in ASTRA-sim, a rank has one GPU and one CPU.
        if (!node.onCpu)
        {
            m_firstStream = m_firstStream.value_or(node.stream);
            m_trace.Tally(
                "computations on a GPU's further streams take turns with those on its first",
                node.stream != m_firstStream ? 1 : 0);
        }
        const uint32_t operation =
            m_trace.Job().AddComputation(m_rank, node.duration * unitPs, node.onCpu ? 1 : 0);
        m_trace.Job().operations[operation].id = node.id;
        return operation;
    }

    uint32_t AddMessage(const OrnChakraNode& node)
    {
        const bool send = node.type == OrnChakraNode::COMM_SEND;
        const std::optional<uint64_t> peer = send ? node.commDst : node.commSrc;
        if (peer.value_or(UINT64_MAX) > INT64_MAX)
        {
            Refuse(node,
                   send ? "is a send that names no rank in comm_dst"
                        : "is a receive that names no rank in comm_src");
        }
        if (*peer >= m_paths.size())
        {
            Refuse(node,
                   (send ? "sends to rank " : "receives from rank ") + std::to_string(*peer) +
                       ", whose file is missing");
        }
        if (const uint64_t self = (send ? node.commSrc : node.commDst).value_or(m_rank);
            self != m_rank)
        {
            Refuse(node,
                   (send ? "is a send of rank " : "is a receive of rank ") + std::to_string(self) +
                       ", in the file of rank " + std::to_string(m_rank));
        }
        // Writers differ in the width of a negative tag, which is no wildcard here.
        const uint64_t tag = node.commTag > INT64_MAX ? node.commTag & UINT32_MAX : node.commTag;
        const uint64_t id = m_trace.Job().operations.size();
        return send ? m_messages.AddSend(id, m_rank, *peer, tag, *node.commSize)
                    : m_messages.AddReceive(*peer, m_rank, tag, *node.commSize);
    }

    void AddDependencies()
    {
        // Some converters leave PyTorch's tree of calls in ctrl_deps, with ids of another kind.
        bool stray = false;
        uint64_t controls = 0;
        for (const Dependency& each : m_dependencies)
        {
            stray = stray || (each.control &&
                              (each.id == m_ids[each.operation] || m_ends.count(each.id) == 0));
            controls += each.control ? 1 : 0;
        }
        stray = stray && controls < m_dependencies.size();
        m_trace.Tally("ctrl_deps are ignored in a file where some name no other node, as Chakra's "
                      "feeder ignores them",
                      stray ? controls : 0);
        for (const Dependency& each : m_dependencies)
        {
            if (each.control && stray)
            {
                continue;
            }
            const auto other = m_ends.find(each.id);
            if (other == m_ends.end())
            {
                m_trace.Refuse(each.operation,
                               "depends on node " + std::to_string(each.id) +
                                   ", which that file does not have");
            }
            m_trace.Job().AddWait(each.operation, other->second);
        }
        m_dependencies.clear();
        m_ends = decltype(m_ends)();
    }

    const std::string& m_name;
    const std::vector<std::string>& m_paths;
    const OrnFlowFileOptions& m_options;
    OrnTraceBuilder m_trace;
    OrnMessageMatcher m_messages;
    OrnChakraGroups m_groups;
    std::vector<uint64_t> m_ids;                   ///< by operation, its node's id
    uint32_t m_rank{0};                            ///< whose file is being read
    std::unordered_map<uint64_t, uint32_t> m_ends; ///< that file's nodes' last operations, by id
    std::vector<Dependency> m_dependencies;        ///< that file's
    std::optional<uint64_t> m_firstStream;         ///< that of its first computation on the GPU
};

} // namespace

OrnFlowFile
OrnReadChakraFiles(const std::string& name,
                   const std::vector<std::string>& paths,
                   const OrnFileOpener& open,
                   const OrnFlowFileOptions& options)
{
    if (paths.size() > ORN_MAX_NODES)
    {
        throw OrnError(name, ": has more than the limit of ", ORN_MAX_NODES, " ranks");
    }
    return ChakraReader(name, paths, options).Read(open);
}

} // namespace ns3
