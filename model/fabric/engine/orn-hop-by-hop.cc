// SPDX-License-Identifier: GPL-2.0-only

#include "orn-hop-by-hop.h"

#ifdef __SSE2__
#include <emmintrin.h>
#endif

namespace ns3
{

inline uint32_t
OrnHopByHop::Ledger::Find(uint32_t bucket) const
{
#ifdef __SSE2__
    const __m128i wanted = _mm_set1_epi32(static_cast<int>(bucket));
    const auto compare = [&](size_t from) {
        const __m128i four = _mm_load_si128(reinterpret_cast<const __m128i*>(&words[from]));
        return _mm_movemask_ps(_mm_castsi128_ps(_mm_cmpeq_epi32(four, wanted)));
    };
    return (compare(0) | compare(4) << 4) & ((1U << PLACES) - 1);
#else
    uint32_t found = 0;
    for (size_t place = 0; place < PLACES; ++place)
    {
        found |= static_cast<uint32_t>(words[place] == bucket) << place;
    }
    return found;
#endif
}

OrnHopByHop::OrnHopByHop(const OrnPlan& plan, OrnNodeRange range, const OrnTransitQueues& transit)
    : m_plan(plan),
      m_range(range),
      m_transit(transit),
      m_lastStage(plan.traits.sprayed && plan.schedule.HasAcyclicDirectHops()
                      ? plan.schedule.GetNSprayHops() - 1
                      : ORN_MAX_HOPS),
      m_routes(plan),
      m_ledgers(size_t{plan.matchings} * range.count),
      m_blocked(size_t{plan.matchings} * range.count),
      m_tokens(plan, range, 1)
{
}

inline size_t
OrnHopByHop::Index(uint32_t node, uint32_t link) const
{
    return size_t{link} * m_range.count + (node - m_range.first);
}

/// @return the bucket, never 0, for a cell's next hop (back = 0) or its last one (back = 1)
inline uint32_t
OrnHopByHop::GetBucket(const OrnCell& cell, uint32_t back) const
{
    const uint32_t stage = cell.detoured ? ORN_MAX_HOPS + cell.hops - back
                                         : std::min<uint32_t>(cell.leg - back, m_lastStage);
    return (stage + 1) * ORN_MAX_NODES + cell.dst;
}

inline bool
OrnHopByHop::NeedsToken(const OrnCell& cell, OrnMatching link) const
{
    return ((m_plan.schedule.GetPeer(OrnNodeId(cell.at), link) ^ cell.dst) | cell.passing) != 0;
}

OrnHopByHop::Overflow&
OrnHopByHop::GetOverflow(size_t index, uint32_t bucket)
{
    const auto [entry, added] = m_overflow.try_emplace(uint64_t{index} << 32 | bucket);
    m_ledgers[index].words[Ledger::OVERFLOWS] += added ? 1 : 0;
    return entry->second;
}

inline bool
OrnHopByHop::Spend(size_t index, uint32_t bucket)
{
    Ledger& ledger = m_ledgers[index];
    uint32_t spent = 0;
    for (uint32_t found = ledger.Find(bucket); found != 0; found &= found - 1)
    {
        ++spent;
    }
    if (ledger.words[Ledger::OVERFLOWS] != 0)
    {
        const auto entry = m_overflow.find(uint64_t{index} << 32 | bucket);
        spent += entry == m_overflow.end() ? 0 : entry->second.spent;
    }
    if (spent >= m_plan.tokenBudget)
    {
        return false;
    }
    if (const uint32_t empty = ledger.Find(0))
    {
        ledger.words[__builtin_ctz(empty)] = bucket;
    }
    else
    {
        ++GetOverflow(index, bucket).spent;
    }
    return true;
}

inline void
OrnHopByHop::Restore(uint32_t node, OrnMatching link, uint32_t bucket, OrnRouted& freed)
{
    const size_t index = Index(node, link);
    Ledger& ledger = m_ledgers[index];
    const auto entry = ledger.words[Ledger::OVERFLOWS] == 0
                           ? m_overflow.end()
                           : m_overflow.find(uint64_t{index} << 32 | bucket);
    if (entry == m_overflow.end())
    {
        ledger.words[__builtin_ctz(ledger.Find(bucket))] = 0;
        return;
    }
    Overflow& overflow = entry->second;
    if (overflow.waiting.empty())
    {
        --overflow.spent;
    }
    else
    {
        const OrnCell& cell = overflow.waiting.front();
        m_blocked[index] -= OrnIsNew(cell) ? 0 : 1;
        --m_waiting;
        freed.Add(cell, link);
        overflow.waiting.pop_front();
    }
    if (overflow.spent == 0 && overflow.waiting.empty())
    {
        --ledger.words[Ledger::OVERFLOWS];
        m_overflow.erase(entry);
    }
}

bool
OrnHopByHop::TryAdmit(const OrnCell& cell, OrnMatching link)
{
    return !NeedsToken(cell, link) || Spend(Index(cell.at, link), GetBucket(cell, 0));
}

size_t
OrnHopByHop::Admit(OrnCell* cells, OrnMatching* links, size_t count)
{
    m_charged.clear();
    uint32_t* charged = OrnExtend(m_charged, count);
    size_t charges = 0;
    for (size_t i = 0; i < count; ++i)
    {
        __builtin_prefetch(&m_ledgers[Index(cells[i].at, links[i])], 1);
        charged[charges] = i;
        charges += static_cast<size_t>(NeedsToken(cells[i], links[i]));
    }
    size_t refusals = 0;
    for (size_t charge = 0; charge < charges; ++charge)
    {
        const uint32_t i = charged[charge];
        const size_t index = Index(cells[i].at, links[i]);
        if (!Spend(index, GetBucket(cells[i], 0)))
        {
            GetOverflow(index, GetBucket(cells[i], 0)).waiting.push_back(cells[i]);
            ++m_waiting;
            m_blocked[index] += OrnIsNew(cells[i]) ? 0 : 1;
            NoteLength(cells[i], links[i], 0);
            charged[refusals++] = i;
        }
    }
    // The cells are at different nodes, so their order does not matter.
    while (refusals > 0)
    {
        const uint32_t i = charged[--refusals];
        cells[i] = cells[--count];
        links[i] = links[count];
    }
    for (size_t i = 0; i < count; ++i)
    {
        if (m_ledgers[Index(cells[i].at, links[i])].words[Ledger::OVERFLOWS] != 0)
        {
            NoteLength(cells[i], links[i], 1);
        }
    }
    return count;
}

/// The queues know their own longest, but not the cells that are kept from them.
void
OrnHopByHop::NoteLength(const OrnCell& cell, OrnMatching link, uint32_t joining)
{
    if (!OrnIsNew(cell))
    {
        const uint32_t queued = m_transit.GetLength(OrnNodeId(cell.at), link);
        m_longest = std::max(m_longest, queued + m_blocked[Index(cell.at, link)] + joining);
    }
}

void
OrnHopByHop::Leave(const OrnCell* cells, size_t count)
{
    OrnCell* tokens = OrnExtend(m_owed.cells, count);
    OrnMatching* links = OrnExtend(m_owed.links, count);
    size_t owed = 0;
    for (size_t i = 0; i < count; ++i)
    {
        const OrnCell& cell = cells[i];
        if (cell.leg == 0)
        {
            continue;
        }
        if (const auto reverse = m_routes.GetReverse(OrnNodeId(cell.at), OrnMatching(cell.link)))
        {
            tokens[owed] = cell;
            links[owed++] = *reverse;
        }
        else
        {
            m_owedRelayed.push_back(cell);
        }
    }
    m_owed.cells.resize(m_owed.cells.size() - count + owed);
    m_owed.links.resize(m_owed.cells.size());
}

void
OrnHopByHop::Refund(const OrnCell& cell, OrnMatching link, OrnRouted& freed)
{
    if (NeedsToken(cell, link))
    {
        Restore(cell.at, link, GetBucket(cell, 0), freed);
    }
}

void
OrnHopByHop::SendTokens(const OrnTurn& turn, OrnBatch& tokens)
{
    m_tokens.Pop(turn, tokens);
    m_plan.schedule.Cross(turn.circuit, tokens.data(), tokens.size());
    m_relayed.Take(turn.tick, [&tokens](const std::vector<OrnCell>& due) {
        tokens.insert(tokens.end(), due.begin(), due.end());
    });
}

void
OrnHopByHop::ReceiveTokens(const OrnCell* tokens, size_t count, OrnRouted& freed)
{
    constexpr size_t AHEAD = 16;
    for (size_t i = 0; i < count; ++i)
    {
        const OrnCell& later = tokens[std::min(i + AHEAD, count - 1)];
        __builtin_prefetch(&m_ledgers[Index(later.at, later.link)], 1);
        Restore(tokens[i].at, OrnMatching(tokens[i].link), GetBucket(tokens[i], 1), freed);
    }
}

void
OrnHopByHop::EndTick(uint64_t tick)
{
    m_tokens.Push(m_owed.cells.data(), m_owed.links.data(), m_owed.cells.size(), tick + 1);
    m_owed.Clear();
    for (OrnCell token : m_owedRelayed)
    {
        const OrnNodeId from(token.at);
        token.at = m_routes.GetSender(from, OrnMatching(token.link));
        m_relayed.Add(m_routes.GetLastHop(from, OrnNodeId(token.at), tick + 1), token);
    }
    m_owedRelayed.clear();
}

uint64_t
OrnHopByHop::GetNextTick(uint64_t from) const
{
    const uint64_t relayed = std::max(from, m_relayed.GetNext());
    return m_tokens.IsEmpty()
               ? relayed
               : std::min(relayed, m_plan.FindTick(from, [this](const OrnTurn& turn) {
                     return !m_tokens.IsIdle(turn);
                 }));
}

size_t
OrnHopByHop::CountCells() const
{
    return m_waiting;
}

const uint32_t*
OrnHopByHop::GetBlocked() const
{
    return m_waiting != 0 ? m_blocked.Data() : nullptr;
}

uint32_t
OrnHopByHop::GetLongest() const
{
    return m_longest;
}

} // namespace ns3
