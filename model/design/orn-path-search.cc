// SPDX-License-Identifier: GPL-2.0-only

#include "orn-path-search.h"

#include "ns3/orn-error.h"

#include <algorithm>
#include <limits>
#include <queue>
#include <utility>

namespace ns3
{

namespace
{

/// Links looked at: some tens of seconds.
constexpr uint64_t MAX_SEARCH_WORK = 1ULL << 31;

} // namespace

/**
 * Dijkstra's search, backwards from a destination, over the ticks of a round and the nodes. An edge
 * is a wait or a hop, so two FIFO queues, each of which stays sorted, stand in for a heap.
 */
class OrnPathSearch::Solver
{
  public:
    Solver(OrnPathSearch& search, uint64_t price)
        : m_search(search),
          m_schedule(search.m_schedule),
          m_round(search.m_round),
          m_nodes(m_schedule.GetNNodes()),
          m_price{ORN_PRICE_UNIT, price}
    {
        if (search.m_invariant)
        {
            return;
        }
        m_firstSender.assign(size_t{m_schedule.GetNMatchings()} * m_nodes, NONE);
        m_nextSender.resize(m_firstSender.size());
        for (size_t link = 0; link < m_firstSender.size(); ++link)
        {
            const OrnNodeId node(link % m_nodes);
            const OrnNodeId peer = m_schedule.GetPeer(node, OrnMatching(link / m_nodes));
            m_nextSender[link] = std::exchange(m_firstSender[link - node + peer], node);
        }
    }

    /// Fill a destination's part of the table. @return the least node with no path to it, or N
    uint32_t Solve(OrnNodeId to)
    {
        const uint32_t ticks = m_round.GetNTicks();
        m_waits = &m_search.m_waits[size_t{to} * ticks * m_nodes];
        m_ways.assign(size_t{ticks} * m_nodes, {NONE, 0});
        for (uint32_t tick = 0; tick < ticks; ++tick)
        {
            Offer(m_waited, {{0, 0}, tick, to}, 0);
        }
        while (!m_waited.empty() || !m_hopped.empty())
        {
            const bool hopped =
                m_waited.empty() ||
                (!m_hopped.empty() && Rank(m_hopped.front().way) < Rank(m_waited.front().way));
            std::queue<State>& queue = hopped ? m_hopped : m_waited;
            const State state = queue.front();
            queue.pop();
            if (Rank(state.way) == Rank(m_ways[GetIndex(state)]))
            {
                Expand(state);
            }
        }
        uint32_t lost = 0;
        while (lost < m_nodes && m_ways[lost].ticks != NONE)
        {
            ++lost;
        }
        return lost;
    }

  private:
    static constexpr uint32_t NONE = std::numeric_limits<uint32_t>::max();

    struct Way
    {
        uint32_t ticks;
        uint32_t hops;
    };

    /// A node at the start of a tick, and a way from there to the destination.
    struct State
    {
        Way way;
        uint32_t tick;
        OrnNodeId node;
    };

    std::pair<uint64_t, uint32_t> Rank(const Way& way) const
    {
        return m_price.Rank(way.ticks, way.hops);
    }

    size_t GetIndex(const State& state) const
    {
        return size_t{state.tick} * m_nodes + state.node;
    }

    void Offer(std::queue<State>& queue, const State& state, uint32_t wait)
    {
        const size_t index = GetIndex(state);
        if (m_ways[index].ticks == NONE || Rank(state.way) < Rank(m_ways[index]))
        {
            m_ways[index] = state.way;
            m_waits[index] = wait;
            queue.push(state);
        }
        else if (Rank(state.way) == Rank(m_ways[index]))
        {
            m_waits[index] = std::min(m_waits[index], wait);
        }
    }

    /// @return the same node and way, from some ticks earlier
    State GoBack(State state, uint32_t ticks) const
    {
        state.way.ticks += ticks;
        if (state.tick < ticks)
        {
            const uint32_t rounds = (ticks - state.tick - 1) / m_round.GetNTicks() + 1;
            state.tick += rounds * m_round.GetNTicks();
            state.node = m_round.Advance(state.node, rounds);
        }
        state.tick -= ticks;
        return state;
    }

    void Expand(const State& state)
    {
        m_search.m_longest = std::max(m_search.m_longest, state.way.ticks);
        const uint32_t width = m_round.GetWidth();
        Offer(m_waited, GoBack(state, 1), m_waits[GetIndex(state)] + width);
        State before = GoBack(state, m_search.m_hop);
        ++before.way.hops;
        const OrnNodeId peer = before.node;
        OrnMatching matching = m_schedule.GetMatching(OrnStep(uint64_t{before.tick} * width));
        for (uint32_t port = 0; port < width; ++port)
        {
            if (m_search.m_invariant)
            {
                before.node = m_schedule.Subtract(peer, m_schedule.GetPeer(OrnNodeId(0), matching));
                Offer(m_hopped, before, port);
            }
            else
            {
                const size_t row = size_t{matching} * m_nodes;
                for (uint32_t node = m_firstSender[row + peer]; node != NONE;
                     node = m_nextSender[row + node])
                {
                    before.node = OrnNodeId(node);
                    Offer(m_hopped, before, port);
                }
            }
            matching = OrnMatching(matching + 1 == m_schedule.GetNMatchings() ? 0 : matching + 1);
        }
    }

    OrnPathSearch& m_search;
    const OrnSchedule& m_schedule;
    const OrnRound& m_round;
    uint32_t m_nodes;
    OrnHopPrice<uint64_t> m_price;
    /// By matching and node, lists of the nodes whose peer it is: a sender, and itself if idle.
    std::vector<uint32_t> m_firstSender;
    std::vector<uint32_t> m_nextSender;
    std::vector<Way> m_ways;
    uint32_t* m_waits{nullptr};
    std::queue<State> m_waited;
    std::queue<State> m_hopped;
};

OrnPathSearch::OrnPathSearch(const OrnSchedule& schedule, uint64_t price, bool byStep)
    : m_schedule(schedule),
      m_invariant(schedule.IsTranslationInvariant()),
      m_round(schedule, byStep ? 1 : schedule.GetNUplinks()),
      m_hop(byStep ? schedule.GetNUplinks() : 1)
{
    const uint64_t nodes = schedule.GetNNodes();
    const uint64_t targets = m_invariant ? 1 : nodes;
    if (targets * nodes > MAX_ENTRIES / m_round.GetNTicks() ||
        targets * nodes > MAX_SEARCH_WORK / m_round.GetNSteps())
    {
        throw OrnError("searching the semi-paths of ",
                       nodes,
                       " nodes and ",
                       schedule.GetNMatchings(),
                       " matchings needs too large a table (the limit is ",
                       MAX_ENTRIES,
                       " entries); use fewer nodes, matchings or uplinks");
    }
    m_waits.resize(targets * nodes * m_round.GetNTicks());
    Solver solver(*this, price);
    std::pair<uint32_t, uint32_t> apart(nodes, nodes);
    for (uint32_t to = 0; to < targets && apart.first != 0; ++to)
    {
        apart = std::min(apart, {solver.Solve(OrnNodeId(to)), to});
    }
    if (apart.first != nodes)
    {
        throw OrnError("the schedule has no path from node ",
                       apart.first,
                       " to node ",
                       apart.second);
    }
}

OrnStep
OrnPathSearch::GetNextHop(OrnNodeId at, OrnNodeId to, uint64_t tick) const
{
    const uint32_t ticks = m_round.GetNTicks();
    const size_t row = (m_invariant ? 0 : size_t{to} * ticks) + tick % ticks;
    const OrnNodeId node =
        m_invariant ? m_round.Rewind(m_schedule.Subtract(at, to), tick / ticks) : at;
    return OrnStep(tick * m_round.GetWidth() + m_waits[row * m_schedule.GetNNodes() + node]);
}

OrnStep
OrnPathSearch::GetHopAfter(OrnNodeId at, OrnNodeId to, OrnStep last) const
{
    return GetNextHop(at, to, last / m_round.GetWidth() + m_hop);
}

void
OrnPathSearch::Append(OrnNodeId from, OrnNodeId to, OrnStep start, OrnPath& path) const
{
    const uint32_t width = m_round.GetWidth();
    for (uint64_t tick = (start + width - 1) / width; from != to;)
    {
        const OrnStep step = GetNextHop(from, to, tick);
        path.push_back(step);
        from = m_schedule.GetPeer(from, m_schedule.GetMatching(step));
        tick = step / width + m_hop;
    }
}

} // namespace ns3
