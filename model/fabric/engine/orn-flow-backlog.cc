// SPDX-License-Identifier: GPL-2.0-only

#include "orn-flow-backlog.h"

#include "orn-messages.h"

#include "ns3/orn-error.h"
#include "ns3/orn-type-names.h"

#include <utility>

namespace ns3
{

OrnFlowBacklog::OrnFlowBacklog(const OrnPlan& plan, OrnNodeRange range, std::vector<OrnSent>& sent)
    : m_plan(plan),
      m_range(range),
      m_sent(sent),
      m_heaps(range.count)
{
}

uint32_t
OrnFlowBacklog::FindPair(OrnNodePair pair)
{
    const auto [entry, added] = m_pairIndex.try_emplace(pair.GetKey(), m_pairs.size());
    if (added)
    {
        m_pairs.push_back({0, m_plan.terms.firstLimit, {}});
    }
    return entry->second;
}

void
OrnFlowBacklog::Add(const OrnSubmission& submission)
{
    const uint32_t packetCells = submission.packet ? submission.cells : 0;
    const uint64_t key = uint64_t{submission.src} << 32 | submission.flow;
    if (const auto known = submission.packet ? m_packetFlows.find(key) : m_packetFlows.end();
        known != m_packetFlows.end())
    {
        Flow& flow = m_flows[known->second];
        const uint32_t packet = m_packets.Add({submission.message,
                                               packetCells,
                                               0,
                                               static_cast<uint32_t>(submission.GetCell().choice)});
        (flow.first == 0 ? flow.first : m_packets[flow.last].next) = packet;
        flow.last = packet;
        return;
    }
    const uint32_t pair = FindPair({submission.src, submission.dst});
    m_unranked.push_back(m_flows.Add({submission.GetCell(),
                                      submission.cells,
                                      submission.before,
                                      0,
                                      pair,
                                      submission.flow,
                                      packetCells,
                                      0,
                                      0,
                                      submission.trafficClass,
                                      submission.whole}));
    if (submission.packet)
    {
        m_packetFlows.emplace(key, m_unranked.back());
    }
}

const std::vector<uint32_t>&
OrnFlowBacklog::Settle(uint64_t tick)
{
    const uint32_t payload = m_plan.payload;
    m_asked.clear();
    for (const uint32_t id : m_unranked)
    {
        const Flow& flow = m_flows[id];
        const uint64_t cells = flow.packetCells == 0 ? flow.sent + flow.left : flow.whole;
        m_asked.push_back({OrnNodeId(flow.cell.src),
                           OrnNodeId(flow.cell.dst),
                           tick,
                           flow.sent * payload,
                           cells * payload,
                           payload});
    }
    m_ranks.assign(m_asked.size(), {});
    if (!m_asked.empty())
    {
        m_plan.order->Rank(m_asked, m_ranks);
    }
    for (size_t i = 0; i < m_unranked.size(); ++i)
    {
        if (m_ranks.size() != m_asked.size() || m_ranks[i].level >= m_plan.levels)
        {
            throw OrnError(OrnGetAlias(m_plan.queueOrder.GetTypeId()),
                           " must give each flow one rank, with a level below ",
                           m_plan.levels);
        }
        Flow& flow = m_flows[m_unranked[i]];
        flow.cell.level = m_ranks[i].level;
        flow.ranked = flow.sent + std::min(flow.left, OrnCountCells(m_ranks[i].bytes, payload));
        const uint32_t index = flow.cell.src - m_range.first;
        Push(index, {m_ranks[i].order, ++m_turns, m_unranked[i]});
        ParkHeld(index);
        m_changed.push_back(index);
    }
    m_unranked.clear();
    m_settled.swap(m_changed);
    m_changed.clear();
    return m_settled;
}

bool
OrnFlowBacklog::Take(size_t index, uint64_t tick, OrnCell& cell)
{
    std::vector<Place>& heap = m_heaps[index];
    const uint32_t id = heap.front().flow;
    Flow& flow = m_flows[id];
    Pair& pair = m_pairs[flow.pair];
    cell = flow.cell;
    cell.born = tick;
    --flow.left;
    ++pair.sent;
    if (++flow.sent == flow.ranked)
    {
        PopTop(index);
        flow.left == 0 ? EndMessage(id) : m_unranked.push_back(id);
    }
    else if (heap.size() > 1 || !m_passed.empty())
    {
        Push(index, {PopTop(index).order, ++m_turns, id});
    }
    else if (pair.sent < pair.limit)
    {
        return false;
    }
    Restore(index);
    return true;
}

void
OrnFlowBacklog::EndMessage(uint32_t id)
{
    Flow& flow = m_flows[id];
    if (flow.packetCells != 0)
    {
        m_sent.push_back({OrnNodeId(flow.cell.src), flow.packetCells, flow.trafficClass, flow.id});
        if (flow.first != 0)
        {
            const Packet packet = m_packets[flow.first];
            m_packets.Remove(std::exchange(flow.first, packet.next));
            flow.cell.message = packet.message;
            flow.cell.choice = packet.choice;
            flow.left = flow.packetCells = packet.cells;
            m_unranked.push_back(id);
            return;
        }
        m_packetFlows.erase(uint64_t{flow.cell.src} << 32 | flow.id);
    }
    m_flows.Remove(id);
}

void
OrnFlowBacklog::Push(size_t index, const Place& place)
{
    m_heaps[index].push_back(place);
    std::push_heap(m_heaps[index].begin(), m_heaps[index].end());
}

OrnFlowBacklog::Place
OrnFlowBacklog::PopTop(size_t index)
{
    std::vector<Place>& heap = m_heaps[index];
    std::pop_heap(heap.begin(), heap.end());
    const Place place = heap.back();
    heap.pop_back();
    return place;
}

/// Park flows until a node's first is one that may send.
void
OrnFlowBacklog::ParkHeld(size_t index)
{
    while (!IsEmpty(index))
    {
        const Flow& flow = m_flows[m_heaps[index].front().flow];
        Pair& pair = m_pairs[flow.pair];
        if (pair.sent < pair.limit || flow.sent < m_plan.terms.freeCells)
        {
            return;
        }
        if (pair.parked.empty())
        {
            m_held.push_back({OrnNodeId(flow.cell.src), OrnNodeId(flow.cell.dst)});
        }
        pair.parked.push_back(PopTop(index));
    }
}

/// Put back the flows that Seek() passed over.
void
OrnFlowBacklog::Restore(size_t index)
{
    for (const Place& place : m_passed)
    {
        Push(index, place);
    }
    m_passed.clear();
    ParkHeld(index);
}

uint64_t
OrnFlowBacklog::GetSent(OrnNodePair pair) const
{
    const auto entry = m_pairIndex.find(pair.GetKey());
    return entry == m_pairIndex.end() ? 0 : m_pairs[entry->second].sent;
}

bool
OrnFlowBacklog::IsHeld(OrnNodePair pair) const
{
    const auto entry = m_pairIndex.find(pair.GetKey());
    return entry != m_pairIndex.end() && !m_pairs[entry->second].parked.empty();
}

void
OrnFlowBacklog::SetLimit(OrnNodePair ends, uint64_t cells)
{
    Pair& pair = m_pairs[FindPair(ends)];
    const uint32_t index = ends.src - m_range.first;
    pair.limit = cells;
    if (pair.sent < cells)
    {
        for (const Place& place : pair.parked)
        {
            Push(index, place);
        }
        pair.parked.clear();
    }
    ParkHeld(index);
    m_changed.push_back(index);
}

} // namespace ns3
