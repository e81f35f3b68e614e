// SPDX-License-Identifier: GPL-2.0-only

#include "orn-opera-schedule.h"

#include "orn-routing.h"

#include "ns3/boolean.h"
#include "ns3/orn-error.h"
#include "ns3/orn-type-names.h"
#include "ns3/uinteger.h"

#include <algorithm>

namespace ns3
{

NS_OBJECT_ENSURE_REGISTERED(OrnOperaSchedule);
static const OrnAlias OPERA_SCHEDULE_ALIAS("opera", OrnOperaSchedule::GetTypeId());

namespace
{

/// Beyond this the tables of paths take too long to build.
constexpr uint32_t MAX_OPERA_NODES = 512;

/// Divides the pairs of distinct nodes into random permutations.
class PairDealer
{
  public:
    PairDealer(uint32_t nodes, uint64_t seed)
        : m_unused(nodes),
          m_counter(OrnMix(seed))
    {
        for (uint32_t from = 0; from < nodes; ++from)
        {
            for (uint32_t step = 1; step < nodes; ++step)
            {
                m_unused[from].push_back((from + step) % nodes);
            }
        }
    }

    /// The unused pairs form a regular bipartite graph, so they always hold a perfect matching.
    std::vector<OrnNodeId> Deal()
    {
        const uint32_t nodes = m_unused.size();
        m_senders.assign(nodes, nodes);
        for (uint32_t from = 0; from < nodes; ++from)
        {
            // std::shuffle would give another schedule with another standard library.
            auto& peers = m_unused[from];
            for (size_t left = peers.size(); left > 1; --left)
            {
                std::swap(peers[left - 1], peers[OrnBelow(OrnMix(++m_counter), left)]);
            }
            m_tried.assign(nodes, false);
            Augment(from);
        }
        std::vector<OrnNodeId> permutation(nodes);
        for (uint32_t to = 0; to < nodes; ++to)
        {
            auto& peers = m_unused[m_senders[to]];
            peers.erase(std::find(peers.begin(), peers.end(), to));
            permutation[m_senders[to]] = OrnNodeId(to);
        }
        return permutation;
    }

  private:
    bool Augment(uint32_t from)
    {
        const auto& peers = m_unused[from];
        auto found = std::find_if(peers.begin(), peers.end(), [this](uint32_t to) {
            return m_senders[to] == m_senders.size();
        });
        if (found == peers.end())
        {
            found = std::find_if(peers.begin(), peers.end(), [this](uint32_t to) {
                const bool fresh = !m_tried[to];
                m_tried[to] = true;
                return fresh && Augment(m_senders[to]);
            });
        }
        if (found != peers.end())
        {
            m_senders[*found] = from;
        }
        return found != peers.end();
    }

    std::vector<std::vector<uint32_t>> m_unused;
    uint64_t m_counter;
    std::vector<uint32_t> m_senders;
    std::vector<bool> m_tried;
};

/**
 * Divides the pairs of N nodes, with each node's pair with itself, into N two-way matchings: a
 * symmetric Latin square. This is the hill climbing of "A hill-climbing algorithm for the
 * construction of one-factorizations and Room squares": no move leaves fewer pairs placed.
 */
class TwoWayDealer
{
  public:
    TwoWayDealer(uint32_t nodes, uint64_t seed)
        : m_nodes(nodes),
          m_counter(OrnMix(seed))
    {
    }

    std::vector<std::vector<OrnNodeId>> Deal()
    {
        // A climb can get stuck, mostly on few nodes, and then starts afresh.
        while (!Climb(uint64_t{200} * m_nodes * m_nodes))
        {
        }
        std::vector<std::vector<OrnNodeId>> matchings;
        for (const std::vector<uint32_t>& peers : m_peers)
        {
            matchings.emplace_back(peers.begin(), peers.end());
        }
        return matchings;
    }

  private:
    bool Climb(uint64_t moves)
    {
        m_peers.assign(m_nodes, std::vector<uint32_t>(m_nodes, m_nodes));
        m_places = m_peers;
        m_free.assign(m_nodes, m_nodes);
        m_placed = 0;
        for (; moves > 0 && m_placed < m_nodes * m_nodes; --moves)
        {
            const uint32_t node = Find([this](uint32_t each) { return m_free[each] != 0; });
            const uint32_t matching =
                Find([&](uint32_t each) { return m_peers[each][node] == m_nodes; });
            const std::vector<uint32_t>& wanted = Draw(2) == 0 ? m_places[node] : m_peers[matching];
            const uint32_t peer = Find([&](uint32_t each) { return wanted[each] == m_nodes; });
            if (m_peers[matching][peer] != m_nodes)
            {
                Set(matching, peer, m_peers[matching][peer], false);
            }
            if (m_places[node][peer] != m_nodes)
            {
                Set(m_places[node][peer], node, peer, false);
            }
            Set(matching, node, peer, true);
        }
        return m_placed == m_nodes * m_nodes;
    }

    uint32_t Draw(uint32_t bound)
    {
        return OrnBelow(OrnMix(++m_counter), bound);
    }

    /// @return a random number below N that fits; there must be one
    template <typename Predicate>
    uint32_t Find(Predicate fits)
    {
        uint32_t found = Draw(m_nodes);
        while (!fits(found))
        {
            found = Draw(m_nodes);
        }
        return found;
    }

    void Set(uint32_t matching, uint32_t a, uint32_t b, bool joined)
    {
        for (uint32_t ends = a == b ? 1 : 2; ends > 0; --ends, std::swap(a, b))
        {
            m_peers[matching][a] = joined ? b : m_nodes;
            m_places[a][b] = joined ? matching : m_nodes;
            joined ? --m_free[a] : ++m_free[a];
            joined ? ++m_placed : --m_placed;
        }
    }

    uint32_t m_nodes;
    uint64_t m_counter;
    std::vector<std::vector<uint32_t>> m_peers;  ///< by matching and node; N if it has none yet
    std::vector<std::vector<uint32_t>> m_places; ///< by pair, its matching; likewise
    std::vector<uint32_t> m_free;                ///< by node, the matchings in which it has no peer
    uint32_t m_placed{0};                        ///< ordered pairs
};

} // namespace

TypeId
OrnOperaSchedule::GetTypeId()
{
    static TypeId tid =
        TypeId("ns3::OrnOperaSchedule")
            .SetParent<OrnSchedule>()
            .SetGroupName("Orn")
            .AddConstructor<OrnOperaSchedule>()
            .AddAttribute(
                "Seed",
                "Chooses the matchings. They are part of the design, so the run number does not.",
                UintegerValue(1),
                MakeUintegerAccessor(&OrnOperaSchedule::m_seed),
                MakeUintegerChecker<uint32_t>())
            .AddAttribute("TwoWay",
                          "Every circuit joins two nodes in both directions, as in Opera itself.",
                          BooleanValue(false),
                          MakeBooleanAccessor(&OrnOperaSchedule::m_twoWay),
                          MakeBooleanChecker())
            .AddAttribute("Staggered",
                          "Uplinks reconfigure in turn; else all do in every slot, as in UCMP.",
                          BooleanValue(true),
                          MakeBooleanAccessor(&OrnOperaSchedule::m_staggered),
                          MakeBooleanChecker());
    return tid;
}

uint32_t
OrnOperaSchedule::DoBuild()
{
    const uint32_t nodes = GetNNodes();
    const uint32_t uplinks = GetNUplinks();
    if (uplinks < 3 || uplinks >= nodes || nodes > MAX_OPERA_NODES)
    {
        throw OrnError(
            "Opera's schedule needs at least 3 uplinks, more nodes than uplinks and at most ",
            MAX_OPERA_NODES,
            " nodes, not ",
            uplinks,
            " uplinks and ",
            nodes,
            " nodes");
    }
    PairDealer dealer(nodes, m_seed);
    m_permutations.clear();
    if (m_twoWay)
    {
        m_permutations = TwoWayDealer(nodes, m_seed).Deal();
    }
    while (m_permutations.size() < nodes - 1)
    {
        m_permutations.push_back(dealer.Deal());
    }
    // Uplinks that would be left without a matching in the last round repeat earlier ones.
    for (size_t repeated = 0; m_permutations.size() % uplinks != 0; ++repeated)
    {
        m_permutations.push_back(m_permutations[(nodes / 2 + repeated) % (nodes - 1)]);
    }
    return m_permutations.size() * (m_staggered ? uplinks : 1);
}

std::string
OrnOperaSchedule::Describe() const
{
    return std::string("Opera's schedule") + (m_twoWay ? ", two-way" : "") +
           (m_staggered ? "" : ", not staggered");
}

OrnNodeId
OrnOperaSchedule::GetPeer(OrnNodeId node, OrnMatching matching) const
{
    if (!m_staggered)
    {
        return m_permutations[matching][node];
    }
    const uint32_t uplinks = GetNUplinks();
    const uint32_t port = matching % uplinks;
    const uint32_t slots = m_permutations.size();
    const uint32_t round = (matching / uplinks + slots - port) % slots / uplinks;
    return m_permutations[round * uplinks + port][node];
}

bool
OrnOperaSchedule::Reconfigures(OrnMatching matching) const
{
    return !m_staggered || matching / GetNUplinks() % GetNUplinks() == matching % GetNUplinks();
}

} // namespace ns3
