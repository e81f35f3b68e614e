// SPDX-License-Identifier: GPL-2.0-only

#include "orn-collectives.h"

#include "orn-rank-grid.h"

#include "ns3/orn-error.h"

#include <algorithm>
#include <boost/algorithm/string/join.hpp>

namespace ns3
{

namespace
{

using CollectiveKind = OrnCollective::Kind;

/// For each rank, the operations that its next one must wait for.
using RankFronts = std::vector<std::vector<uint32_t>>;

/// Takes the transfers of an algorithm, step by step. Ranks stand for hosts.
class CollectiveSink
{
  public:
    virtual ~CollectiveSink() = default;

    /// Begin a series of steps that is independent of those before.
    virtual void BeginLane()
    {
    }

    /// In one step each rank from @p first to before @p last sends to @p to(rank) @p bytes(rank).
    virtual void Send(uint32_t first,
                      uint32_t last,
                      const std::function<uint32_t(uint32_t)>& to,
                      const std::function<uint64_t(uint32_t)>& bytes) = 0;

    virtual void EndStep()
    {
    }
};

class TransferCounter : public CollectiveSink
{
  public:
    void Send(uint32_t first,
              uint32_t last,
              const std::function<uint32_t(uint32_t)>& /* to */,
              const std::function<uint64_t(uint32_t)>& /* bytes */) override
    {
        count += last - first;
    }

    uint64_t count{0};
};

void
WaitForAll(OrnWorkload& workload, uint32_t operation, const std::vector<uint32_t>& others)
{
    for (const uint32_t other : others)
    {
        workload.AddWait(operation, other);
    }
}

/// Adds the transfers to a job, as those of its last collective.
class TransferAdder : public CollectiveSink
{
  public:
    TransferAdder(OrnWorkload& workload, RankFronts entries)
        : m_workload(workload),
          m_hosts(workload.collectives.back().hosts),
          m_entries(std::move(entries)),
          m_fronts(m_hosts.size()),
          m_step(m_hosts.size()),
          m_sent(m_hosts.size()),
          m_exits(m_hosts.size())
    {
    }

    void BeginLane() override
    {
        EndLane();
        m_fronts = m_entries;
    }

    void Send(uint32_t first,
              uint32_t last,
              const std::function<uint32_t(uint32_t)>& to,
              const std::function<uint64_t(uint32_t)>& bytes) override
    {
        for (uint32_t rank = first; rank < last; ++rank)
        {
            Narrow(rank);
            const uint32_t peer = to(rank);
            const uint32_t transfer = m_workload.AddTransfer(
                {m_workload.operations.size(), m_hosts[rank], m_hosts[peer], bytes(rank)});
            m_workload.operations[transfer].collective = m_workload.collectives.size() - 1;
            WaitForAll(m_workload, transfer, m_fronts[rank]);
            m_step[rank].push_back(transfer);
            m_step[peer].push_back(transfer);
            m_sent[rank] = true;
        }
    }

    void EndStep() override
    {
        for (size_t rank = 0; rank < m_hosts.size(); ++rank)
        {
            // What a rank has sent has itself waited for the earlier steps.
            std::vector<uint32_t>& front = m_fronts[rank];
            front.resize(m_sent[rank] ? 0 : front.size());
            front.insert(front.end(), m_step[rank].begin(), m_step[rank].end());
            m_step[rank].clear();
            m_sent[rank] = false;
        }
    }

    /// @return what each rank's exit waits for
    RankFronts Finish()
    {
        EndLane();
        return std::move(m_exits);
    }

  private:
    /// Put a join between many operations and the many that may wait for them all.
    void Narrow(uint32_t rank)
    {
        constexpr size_t MOST_WAITS = 4;
        if (m_fronts[rank].size() > MOST_WAITS)
        {
            const uint32_t join = m_workload.AddJoin(m_hosts[rank]);
            WaitForAll(m_workload, join, m_fronts[rank]);
            m_fronts[rank] = {join};
        }
    }

    void EndLane()
    {
        for (size_t rank = 0; rank < m_hosts.size(); ++rank)
        {
            m_exits[rank].insert(m_exits[rank].end(), m_fronts[rank].begin(), m_fronts[rank].end());
        }
    }

    OrnWorkload& m_workload;
    const std::vector<uint32_t>& m_hosts;
    RankFronts m_entries;
    RankFronts m_fronts;
    RankFronts m_step; ///< what each rank sends and receives in this step
    std::vector<bool> m_sent;
    RankFronts m_exits;
};

/// @return the size of one of nearly equal pieces, which is at least a byte
uint64_t
PieceOf(uint64_t bytes, uint64_t pieces, uint64_t index)
{
    return std::max<uint64_t>(bytes / pieces + (index < bytes % pieces ? 1 : 0), 1);
}

void
RunRing(const OrnCollective& collective, CollectiveSink& sink)
{
    const auto n = static_cast<uint32_t>(collective.hosts.size());
    const CollectiveKind kind = collective.kind;
    const auto piece = [&](uint32_t index) { return PieceOf(collective.bytes, n, index % n); };
    const bool twice = kind == CollectiveKind::ALL_REDUCE || kind == CollectiveKind::BROADCAST;
    sink.BeginLane();
    for (uint32_t step = 0; step < (twice ? 2 : 1) * (n - 1); ++step)
    {
        const auto next = [n](uint32_t rank) { return (rank + 1) % n; };
        if (kind == CollectiveKind::ALL_TO_ALL)
        {
            const auto peer = [=](uint32_t rank) { return (rank + step + 1) % n; };
            sink.Send(0, n, peer, [&](uint32_t rank) { return piece(peer(rank)); });
        }
        else if (kind == CollectiveKind::BROADCAST)
        {
            // The pieces follow each other down the chain.
            sink.Send(step < n ? 0 : step - n + 1,
                      std::min(step + 1, n - 1),
                      next,
                      [&](uint32_t rank) { return piece(step - rank); });
        }
        else
        {
            // A sum ends at its piece's owner, from where it is passed on.
            const uint32_t behind = step + (kind == CollectiveKind::ALL_GATHER ? 0 : 1);
            sink.Send(0, n, next, [&](uint32_t rank) { return piece(rank + 2 * n - behind); });
        }
        sink.EndStep();
    }
}

/// The whole buffer goes up a binomial tree to rank 0, for an all-reduce, and then down.
void
RunTree(const OrnCollective& collective, CollectiveSink& sink)
{
    const auto n = static_cast<uint32_t>(collective.hosts.size());
    const auto whole = [&](uint32_t) { return PieceOf(collective.bytes, 1, 0); };
    const auto level = [&](uint32_t distance, bool up) {
        for (uint32_t child = distance; child < n; child += 2 * distance)
        {
            const uint32_t from = up ? child : child - distance;
            const uint32_t to = up ? child - distance : child;
            const auto peer = [to](uint32_t) { return to; };
            sink.Send(from, from + 1, peer, whole);
        }
        sink.EndStep();
    };
    sink.BeginLane();
    uint32_t distance = 1;
    for (; distance < n; distance *= 2)
    {
        if (collective.kind == CollectiveKind::ALL_REDUCE)
        {
            level(distance, true);
        }
    }
    while ((distance /= 2) != 0)
    {
        level(distance, false);
    }
}

void
RunDirectBroadcast(const OrnCollective& collective, CollectiveSink& sink)
{
    const auto whole = [&](uint32_t) { return PieceOf(collective.bytes, 1, 0); };
    sink.BeginLane();
    for (uint32_t to = 1; to < collective.hosts.size(); ++to)
    {
        const auto peer = [to](uint32_t) { return to; };
        sink.Send(0, 1, peer, whole);
    }
    sink.EndStep();
}

/**
 * Exchanges along the digits of a grid. A piece reaches a rank that lies d ahead by taking the
 * digits of d one after another, so that each way from or to one rank is part of a single tree.
 */
class GridExchange
{
  public:
    /// @param piece the bytes of which the buffer has one for each rank
    GridExchange(uint32_t ranks, uint64_t piece, CollectiveSink& sink)
        : m_ranks(ranks),
          m_piece(piece),
          m_sink(sink)
    {
    }

    /// A rank passes on its sums for the owners that the later digits will reach.
    void ReduceScatter(const OrnRankGrid& order)
    {
        for (auto digit = order.begin(); digit != order.end(); ++digit)
        {
            Shift(*digit, Span(digit + 1, order.end()));
        }
    }

    /// A rank passes on what has come along the earlier digits.
    void AllGather(const OrnRankGrid& order)
    {
        for (auto digit = order.begin(); digit != order.end(); ++digit)
        {
            Shift(*digit, Span(order.begin(), digit));
        }
    }

    /// A rank passes on every piece whose way has this value of the digit.
    void AllToAll(const OrnRankGrid& order)
    {
        for (size_t i = 0; i < order.size(); ++i)
        {
            OrnRankGrid others = order;
            others.erase(others.begin() + i);
            Shift(order[i], Span(others.begin(), others.end()));
        }
    }

    /// Give each rank its piece of rank 0's buffer.
    void Scatter(const OrnRankGrid& order)
    {
        for (auto digit = order.begin(); digit != order.end(); ++digit)
        {
            const std::vector<uint32_t> later = Span(digit + 1, order.end());
            for (const uint32_t from : Span(order.begin(), digit))
            {
                uint32_t to = from + digit->weight;
                for (uint32_t scale = 1; scale < digit->radix && to < m_ranks; ++scale)
                {
                    m_sink.Send(
                        from,
                        from + 1,
                        [to](uint32_t) { return to; },
                        [&](uint32_t) { return CountBytes(later, to); });
                    to += digit->weight;
                }
            }
            m_sink.EndStep();
        }
    }

  private:
    /// @return in order, the distances that have only some digits
    std::vector<uint32_t> Span(OrnRankGrid::const_iterator digit,
                               OrnRankGrid::const_iterator end) const
    {
        std::vector<uint32_t> span{0};
        for (; digit != end; ++digit)
        {
            const size_t before = span.size();
            for (size_t i = 0; i < before * (digit->radix - 1); ++i)
            {
                span.push_back(span[i] + digit->weight);
            }
        }
        std::sort(span.begin(), span.end());
        span.erase(std::lower_bound(span.begin(), span.end(), m_ranks), span.end());
        return span;
    }

    /// @return a piece for each distance of a span that stays within the group when added to one
    uint64_t CountBytes(const std::vector<uint32_t>& span, uint32_t distance) const
    {
        return m_piece *
               (std::lower_bound(span.begin(), span.end(), m_ranks - distance) - span.begin());
    }

    void Shift(const OrnRankDigit& digit, const std::vector<uint32_t>& span)
    {
        for (uint32_t scale = 1; scale < digit.radix && scale * digit.weight < m_ranks; ++scale)
        {
            const uint64_t bytes = CountBytes(span, scale * digit.weight);
            m_sink.Send(
                0,
                m_ranks,
                [&](uint32_t rank) { return digit.Advance(rank, scale); },
                [bytes](uint32_t) { return bytes; });
        }
        m_sink.EndStep();
    }

    uint32_t m_ranks;
    uint64_t m_piece;
    CollectiveSink& m_sink;
};

/**
 * @param phased true if each digit but a rack's is a phase. A phase has its links only part of the
 * time, so the buffer is cut into a lane for each, which begins with it. A lane's share goes by
 * its first radix, which loads all links alike in the first step, the longest.
 */
void
RunGrid(const OrnCollective& collective, OrnRankGrid grid, bool phased, CollectiveSink& sink)
{
    const auto n = static_cast<uint32_t>(collective.hosts.size());
    const CollectiveKind kind = collective.kind;
    const uint64_t piece = PieceOf(collective.bytes, n, 0);
    const auto locals =
        std::stable_partition(grid.begin(), grid.end(), [](auto& each) { return each.local; }) -
        grid.begin();
    std::vector<uint64_t> sums{0};
    for (auto digit = grid.begin() + locals; phased && digit != grid.end(); ++digit)
    {
        sums.push_back(sums.back() + digit->radix);
    }
    sums.resize(std::max<size_t>(sums.size(), 2), 1);
    for (size_t lane = 0; lane + 1 < sums.size(); ++lane)
    {
        const uint64_t share =
            piece * sums[lane + 1] / sums.back() - piece * sums[lane] / sums.back();
        if (share == 0)
        {
            continue;
        }
        // Most bytes move in the first step of a reduction and in the last of a gathering, so those
        // are between the nearest ranks.
        OrnRankGrid inward = grid;
        std::rotate(inward.begin() + locals, inward.begin() + locals + lane, inward.end());
        OrnRankGrid outward(inward.rbegin(), inward.rend());
        std::reverse(outward.begin(), phased ? outward.end() - locals : outward.begin());
        if (phased && size_t(locals) < grid.size() && grid[locals].radix != grid.back().radix)
        {
            // The longest step of the gathering too must have the radix that the share goes by.
            std::rotate(outward.begin(), outward.begin() + 1, outward.end() - locals);
        }
        sink.BeginLane();
        GridExchange exchange(n, share, sink);
        if (kind == CollectiveKind::ALL_TO_ALL)
        {
            exchange.AllToAll(inward);
            continue;
        }
        if (kind == CollectiveKind::BROADCAST)
        {
            exchange.Scatter(inward);
        }
        else if (kind != CollectiveKind::ALL_GATHER)
        {
            exchange.ReduceScatter(inward);
        }
        if (kind != CollectiveKind::REDUCE_SCATTER)
        {
            exchange.AllGather(outward);
        }
    }
}

void
CheckCollective(const OrnCollective& collective, const std::string& algorithm)
{
    const std::vector<std::string> known = OrnAlgorithms(collective.kind);
    if (std::find(known.begin(), known.end(), algorithm) == known.end())
    {
        throw OrnError("the algorithms for ",
                       OrnCollectiveKinds().at(static_cast<size_t>(collective.kind)),
                       " are ",
                       boost::join(known, ", "));
    }
    std::vector<uint32_t> hosts = collective.hosts;
    std::sort(hosts.begin(), hosts.end());
    if (hosts.empty() || hosts.back() >= ORN_MAX_NODES)
    {
        throw OrnError("a collective needs hosts, each below the limit of ", ORN_MAX_NODES);
    }
    if (const auto twice = std::adjacent_find(hosts.begin(), hosts.end()); twice != hosts.end())
    {
        throw OrnError("host ", *twice, " is twice in the group of a collective");
    }
    // No algorithm sends more than 32 buffers for each host.
    if (collective.bytes > UINT64_MAX / 32 / hosts.size())
    {
        throw OrnError("a collective of ", collective.bytes, " bytes has too many to be counted");
    }
}

void
RunAlgorithm(const OrnCollective& collective,
             const OrnCollectiveMethod& method,
             CollectiveSink& sink)
{
    const auto n = static_cast<uint32_t>(collective.hosts.size());
    if (method.algorithm == "ring")
    {
        RunRing(collective, sink);
    }
    else if (method.algorithm == "tree")
    {
        RunTree(collective, sink);
    }
    else if (method.algorithm == "halving-doubling")
    {
        RunGrid(collective, OrnBinaryGrid(n), false, sink);
    }
    else if (method.algorithm == "schedule")
    {
        RunGrid(collective, OrnScheduleGrid(collective.hosts, method), true, sink);
    }
    else if (collective.kind == CollectiveKind::BROADCAST)
    {
        RunDirectBroadcast(collective, sink);
    }
    else
    {
        RunGrid(collective, {{n, 1, n, false}}, false, sink);
    }
}

void
CheckCountOfOperations(double operations)
{
    if (operations > ORN_MAX_OPERATIONS)
    {
        throw OrnError("the job would have ",
                       operations,
                       " operations, more than the limit of ",
                       ORN_MAX_OPERATIONS);
    }
}

/// @return what each rank's exit waits for
RankFronts
ExpandCollective(OrnWorkload& workload,
                 const OrnCollective& collective,
                 const OrnCollectiveMethod& method,
                 RankFronts entries)
{
    workload.collectives.push_back(collective);
    TransferAdder adder(workload, std::move(entries));
    RunAlgorithm(workload.collectives.back(), method, adder);
    return adder.Finish();
}

} // namespace

const std::vector<std::string>&
OrnCollectiveKinds()
{
    static const std::vector<std::string> kinds{"all-reduce",
                                                "all-gather",
                                                "reduce-scatter",
                                                "broadcast",
                                                "all-to-all"};
    return kinds;
}

std::vector<std::string>
OrnAlgorithms(OrnCollective::Kind kind)
{
    std::vector<std::string> names{"ring", "halving-doubling", "direct", "schedule"};
    if (kind == CollectiveKind::ALL_REDUCE || kind == CollectiveKind::BROADCAST)
    {
        names.insert(names.begin() + 2, "tree");
    }
    return names;
}

uint64_t
OrnCountTransfers(const OrnCollective& collective, const OrnCollectiveMethod& method)
{
    CheckCollective(collective, method.algorithm);
    TransferCounter counter;
    RunAlgorithm(collective, method, counter);
    return counter.count;
}

OrnCollectiveEnds
OrnAddCollective(OrnWorkload& workload,
                 const OrnCollective& collective,
                 const OrnCollectiveMethod& method)
{
    CheckCountOfOperations(1.0 * workload.operations.size() + 2.0 * collective.hosts.size() +
                           1.0 * OrnCountTransfers(collective, method));
    OrnCollectiveEnds ends;
    RankFronts fronts;
    for (const uint32_t host : collective.hosts)
    {
        ends.entries.push_back(workload.AddJoin(host));
        fronts.push_back({ends.entries.back()});
    }
    fronts = ExpandCollective(workload, collective, method, std::move(fronts));
    for (size_t rank = 0; rank < fronts.size(); ++rank)
    {
        ends.exits.push_back(workload.AddJoin(workload.collectives.back().hosts[rank]));
        WaitForAll(workload, ends.exits.back(), fronts[rank]);
    }
    return ends;
}

OrnWorkload
OrnRepeatCollectives(const std::vector<OrnCollective>& groups,
                     const OrnCollectiveMethod& method,
                     uint32_t repeats,
                     int64_t computePs)
{
    double transfers = 0;
    double members = 0;
    double bytes = 0;
    for (const OrnCollective& group : groups)
    {
        transfers += 1.0 * repeats * OrnCountTransfers(group, method);
        members += 1.0 * repeats * group.hosts.size();
        bytes += 32.0 * repeats * group.hosts.size() * group.bytes;
    }
    CheckCountOfOperations(transfers + members);
    if (bytes > 0x1p64)
    {
        throw OrnError("the collectives have too many bytes to be counted");
    }
    OrnWorkload workload;
    workload.flows.reserve(static_cast<size_t>(transfers));
    std::vector<RankFronts> fronts(groups.size());
    for (uint32_t repeat = 0; repeat < repeats; ++repeat)
    {
        for (size_t group = 0; group < groups.size(); ++group)
        {
            const std::vector<uint32_t>& hosts = groups[group].hosts;
            RankFronts& front = fronts[group];
            front.resize(hosts.size());
            for (size_t rank = 0; repeat > 0 && computePs != 0 && rank < hosts.size(); ++rank)
            {
                const uint32_t computation = workload.AddComputation(hosts[rank], computePs);
                WaitForAll(workload, computation, front[rank]);
                front[rank] = {computation};
            }
            front = ExpandCollective(workload, groups[group], method, std::move(front));
        }
    }
    return workload;
}

} // namespace ns3
