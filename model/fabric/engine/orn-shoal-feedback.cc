// SPDX-License-Identifier: GPL-2.0-only

#include "orn-shoal-feedback.h"

#include "ns3/orn-error.h"
#include "ns3/orn-type-names.h"

#include <utility>

namespace ns3
{

void
OrnShoalFeedback::Check(const OrnPlan& plan)
{
    const OrnSchedule& schedule = plan.schedule;
    const auto refuse = [&plan](const auto&... cause) {
        throw OrnError(OrnGetAlias(plan.flowControl.GetTypeId()), " flow control ", cause...);
    };
    if (!plan.traits.sprayed || schedule.GetNSprayHops() != 1 || plan.staggered)
    {
        refuse("needs the routing spray on a round robin, such as EBS of order 1");
    }
    if (plan.clock.ticksPerSlot != 1)
    {
        refuse("needs slots of one cell, not of ", plan.clock.ticksPerSlot);
    }
    if (plan.HasFlows() || plan.terms.tokens)
    {
        refuse("decides alone which cell goes next: it takes no order of service but fifo, and no "
               "limits or tokens");
    }
    const uint32_t nodes = schedule.GetNNodes();
    for (uint32_t from = 0; from < (schedule.IsTranslationInvariant() ? 1 : nodes); ++from)
    {
        std::vector<uint32_t> circuits(nodes);
        for (uint32_t link = 0; link < plan.matchings; ++link)
        {
            ++circuits[schedule.GetPeer(OrnNodeId(from), OrnMatching(link))];
        }
        for (uint32_t to = 0; to < nodes; ++to)
        {
            if (to != from && circuits[to] != 1)
            {
                refuse("needs a round robin, with one circuit from each node to each other; this "
                       "schedule has ",
                       circuits[to],
                       " from node ",
                       from,
                       " to node ",
                       to,
                       circuits[to] > 1 && plan.uplinks > 1
                           ? "; take uplinks that divide the nodes less one"
                           : "");
            }
        }
    }
}

OrnShoalFeedback::OrnShoalFeedback(const OrnPlan& plan,
                                   OrnNodeRange range,
                                   const OrnTransitQueues& transit)
    : m_plan(plan),
      m_range(range),
      m_transit(transit),
      m_routes(plan),
      m_links(size_t{plan.matchings} * range.count),
      m_answers(plan, range, 0)
{
}

inline OrnShoalFeedback::Link&
OrnShoalFeedback::GetLink(uint32_t node, uint32_t link) const
{
    return m_links[size_t{link} * m_range.count + (node - m_range.first)];
}

OrnShoalFeedback::Hold*
OrnShoalFeedback::FindHold(const Link& link, uint32_t dst)
{
    uint32_t index = link.holds;
    while (index != 0 && m_holds[index].dst != dst)
    {
        index = m_holds[index].next;
    }
    return index != 0 ? &m_holds[index] : nullptr;
}

/// @return the tick of a later turn of the link that has its turn in a step
inline uint64_t
OrnShoalFeedback::GetTick(OrnStep step, uint64_t turnsLater) const
{
    return m_plan.schedule.GetSlot(OrnStep(step + turnsLater * m_plan.matchings));
}

void
OrnShoalFeedback::ListHeld(OrnNodeId node, const OrnTurn& turn, std::vector<OrnNodeId>& held)
{
    held.clear();
    const uint64_t departure = GetTick(turn.step, m_transit.GetLength(node, turn.circuit));
    for (uint32_t* index = &GetLink(node, turn.circuit).holds; *index != 0;)
    {
        Hold& hold = m_holds[*index];
        if (hold.until <= turn.tick)
        {
            m_holds.Remove(std::exchange(*index, hold.next));
            continue;
        }
        if (hold.until > departure)
        {
            held.emplace_back(hold.dst);
        }
        index = &hold.next;
    }
}

bool
OrnShoalFeedback::HasOwnCell(OrnNodeId node, OrnMatching link) const
{
    return GetLink(node, link).own != 0;
}

void
OrnShoalFeedback::SetWaiting(OrnNodeId node, const OrnTurn& turn, uint32_t count)
{
    Link& link = GetLink(node, turn.circuit);
    link.waiting = count;
    link.waitingEnd = turn.step + m_plan.matchings;
}

/// A new cell always goes through its link's queue.
bool
OrnShoalFeedback::TryAdmit(const OrnCell& /* cell */, OrnMatching /* link */)
{
    return false;
}

size_t
OrnShoalFeedback::Admit(OrnCell* cells, OrnMatching* links, size_t count)
{
    for (size_t i = 0; i < count; ++i)
    {
        OrnCell& cell = cells[i];
        if (!OrnIsNew(cell))
        {
            OweAnswer(cell);
            continue;
        }
        cell.link = links[i];
        Link& link = GetLink(cell.at, cell.link);
        link.own = 1;
        if (Hold* hold = FindHold(link, cell.dst))
        {
            hold->until = ORN_NEVER;
        }
        else if (m_plan.schedule.GetPeer(OrnNodeId(cell.at), links[i]) != cell.dst)
        {
            link.holds = m_holds.Add({ORN_NEVER, cell.dst, link.holds});
        }
    }
    return count;
}

void
OrnShoalFeedback::Reject(const OrnCell& cell)
{
    OweAnswer(cell);
}

void
OrnShoalFeedback::OweAnswer(const OrnCell& cell)
{
    if (cell.leg == 1 && !cell.detoured)
    {
        m_owed.Add(cell,
                   m_routes.GetReverse(OrnNodeId(cell.at), OrnMatching(cell.link))
                       .value_or(OrnMatching(0)));
    }
}

void
OrnShoalFeedback::Leave(const OrnCell* cells, size_t count)
{
    for (const OrnCell* cell = cells; cell != cells + count; ++cell)
    {
        if (OrnIsNew(*cell))
        {
            GetLink(cell->at, cell->link).own = 0;
        }
    }
}

void
OrnShoalFeedback::Refund(const OrnCell& cell, OrnMatching link, OrnRouted& /* freed */)
{
    if (Hold* hold = OrnIsNew(cell) ? FindHold(GetLink(cell.at, link), cell.dst) : nullptr)
    {
        hold->until = 0;
    }
}

/// @return the tick in which the last cell that a relay has for a destination leaves; 0 if none
uint64_t
OrnShoalFeedback::GetDrained(OrnNodeId relay, OrnNodeId dst, const OrnTurn& turn) const
{
    const OrnSchedule& schedule = m_plan.schedule;
    const OrnMatching direct = schedule.GetDirectHop(relay, dst, turn.circuit);
    const Link& link = GetLink(relay, direct);
    const uint64_t length =
        m_transit.GetLength(relay, direct) + (turn.step < link.waitingEnd ? link.waiting : 0);
    return length == 0 ? 0 : GetTick(schedule.GetNextStep(direct, turn.step), length - 1);
}

void
OrnShoalFeedback::SendTokens(const OrnTurn& turn, OrnBatch& tokens)
{
    m_answers.Pop(turn, tokens);
    for (OrnCell& answer : tokens)
    {
        const uint64_t drained = GetDrained(OrnNodeId(answer.at), OrnNodeId(answer.dst), turn);
        answer.born = drained >> 32;
        answer.message = drained;
    }
    m_plan.schedule.Cross(turn.circuit, tokens.data(), tokens.size());
}

void
OrnShoalFeedback::ReceiveTokens(const OrnCell* tokens, size_t count, OrnRouted& /* freed */)
{
    // The queue also drains while the next cell is on its way.
    const OrnClock& clock = m_plan.clock;
    const uint64_t flight = m_plan.delayPs / (clock.slotPs * clock.round) * clock.owned;
    for (const OrnCell* answer = tokens; answer != tokens + count; ++answer)
    {
        const uint64_t drained = uint64_t{answer->born} << 32 | answer->message;
        FindHold(GetLink(answer->at, answer->link), answer->dst)->until =
            drained - std::min(drained, flight);
    }
}

void
OrnShoalFeedback::EndTick(uint64_t tick)
{
    m_answers.Push(m_owed.cells.data(), m_owed.links.data(), m_owed.cells.size(), tick + 1);
    m_owed.Clear();
}

uint64_t
OrnShoalFeedback::GetNextTick(uint64_t from) const
{
    return m_answers.IsEmpty() ? ORN_NEVER : m_plan.FindTick(from, [this](const OrnTurn& turn) {
        return !m_answers.IsIdle(turn);
    });
}

} // namespace ns3
