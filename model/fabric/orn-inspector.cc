// SPDX-License-Identifier: GPL-2.0-only

#include "orn-inspector.h"

#include "../base/orn-exact-time.h"
#include "orn-fabric.h"

#include "ns3/orn-error.h"

namespace ns3
{

namespace
{

/// Call visit(engine's plan, shard) for every shard of a fabric.
template <typename Visitor>
void
ForEachShard(const OrnFabric& fabric, Visitor visit)
{
    for (const auto& engine : fabric.GetEngines())
    {
        for (const auto& shard : engine->GetShards())
        {
            visit(engine->GetPlan(), *shard);
        }
    }
}

/// @return by circuit, the cells that one link could carry in some slots of the fabric
std::vector<uint64_t>
FindLinkCapacities(const OrnPlan& plan, uint64_t from, uint64_t to)
{
    const OrnClock& clock = plan.clock;
    const auto turnsBefore = [&](uint64_t slot, uint32_t matching) {
        const OrnSlot own = clock.GetSlot(clock.GetFirstEnding(slot * clock.slotPs + 1));
        return (own * plan.uplinks + plan.matchings - 1 - matching) / plan.matchings;
    };
    std::vector<uint64_t> capacities(plan.matchings);
    for (uint32_t matching = 0; from < to && matching < plan.matchings; ++matching)
    {
        const bool darkens =
            plan.schedule.Reconfigures(plan.schedule.GetMatching(OrnStep(matching + plan.uplinks)));
        capacities[plan.circuits[matching]] +=
            (turnsBefore(to, matching) - turnsBefore(from, matching)) *
            (clock.ticksPerSlot - (darkens ? plan.darkTicks : 0));
    }
    return capacities;
}

OrnPassage
FindPassage(const OrnPlan& plan, const OrnMessage& message, const OrnProbe::Journey& journey)
{
    const OrnClock& clock = plan.clock;
    const int64_t end = clock.GetEnd(journey.left);
    const auto hop = [&](int64_t delayPs) {
        return clock.cellPs + clock.GetEnd(clock.GetFirstEnding(end + delayPs)) - end;
    };
    const int64_t lead = plan.fibrePs.empty() ? 0 : plan.fibrePs[message.src];
    return {end - clock.cellPs - lead,
            lead + (journey.hops - 1) * hop(plan.delayPs) + hop(plan.GetDelay(message.dst, false)),
            OrnNowPs(),
            OrnNowPs()};
}

} // namespace

OrnNodeQueues
OrnCircuitChannel::GetQueues(OrnNodeId node) const
{
    if (node >= GetNDevices())
    {
        throw OrnError("node ", node, " is not among the fabric's ", GetNDevices());
    }
    if (!GetFabric().IsLocal(node))
    {
        throw OrnError("node ", node, " belongs to another rank, which has its queues");
    }
    OrnNodeQueues queues;
    ForEachShard(GetFabric(), [&](const OrnPlan& plan, const OrnShard& shard) {
        const OrnNodeRange range = shard.GetRange();
        if (!range.Holds(node))
        {
            return;
        }
        const OrnSwitches& switches = shard.GetSwitches();
        queues.cells += switches.GetBuffers().GetOccupancy(node);
        const OrnLinkControl* control = switches.GetLinkControl();
        const uint32_t* blocked = control != nullptr ? control->GetBlocked() : nullptr;
        for (uint32_t matching = 0; matching < plan.matchings; ++matching)
        {
            const OrnMatching link(matching);
            uint64_t cells = switches.GetTransit().GetLength(node, link);
            cells += plan.traits.rotorLb ? switches.GetWaiting().GetLength(node, link) : 0;
            cells +=
                blocked != nullptr ? blocked[size_t{link} * range.count + node - range.first] : 0;
            if (const OrnFabric::Guest* guest = GetFabric().GetGuest())
            {
                cells += guest->CountQueued(plan.clock.first != 0 ? 1 : 0, node, link);
            }
            if (cells != 0)
            {
                queues.links.push_back(
                    {plan.schedule.GetPeer(node, link), link, plan.clock.first != 0, cells});
            }
        }
    });
    return queues;
}

OrnInspector&
OrnInspector::Of(const OrnCircuitChannel& channel)
{
    return channel.GetFabric().GetInspector();
}

OrnInspector::OrnInspector(OrnFabric& fabric)
    : m_fabric(fabric),
      // Fewer for a very large fabric, so that they stay within some tens of megabytes.
      m_mostSamples(std::clamp<uint64_t>((1 << 22) / fabric.GetDevices().size(), 16, 256))
{
}

void
OrnInspector::Measure(uint64_t start, uint64_t from, uint64_t to)
{
    if (m_measured && m_measured != std::pair(from, to))
    {
        throw OrnError("a fabric's nodes and links are counted over one interval; let one "
                       "OrnResultsHelper watch its hot spots");
    }
    m_start = start;
    m_measured = {from, to};
}

void
OrnInspector::Time(std::function<void(OrnNodeId, const OrnPassage&)> listener)
{
    m_listeners.push_back(std::move(listener));
}

void
OrnInspector::Attach()
{
    // Results that are taken before the first tick must not fix what is asked for.
    if (!m_samples.empty())
    {
        return;
    }
    m_fabric.GetEngine(0);
    const auto [from, to] = m_measured.value_or(std::pair(0, 0));
    ForEachShard(m_fabric,
                 [request = OrnProbe::Request{from, to, !m_listeners.empty()}](const OrnPlan&,
                                                                               OrnShard& shard) {
                     shard.AddProbe(request);
                 });
}

uint64_t
OrnInspector::FindSpacing(uint64_t slot) const
{
    uint64_t spacing = 1;
    while ((slot - std::min(slot, m_start)) / spacing >= m_mostSamples)
    {
        spacing *= 2;
    }
    return spacing;
}

// Nothing changes between ticks, so a sample stands for all the slots since the tick before it.
void
OrnInspector::Sample(uint64_t slot)
{
    Attach();
    const uint64_t spacing = FindSpacing(slot);
    const auto after = [&](uint64_t taken) {
        return taken < m_start ? m_start : taken + spacing - (taken - m_start) % spacing;
    };
    m_due = after(slot);
    std::vector<uint32_t>& held = m_samples[slot];
    held.resize(m_fabric.GetDevices().size());
    ForEachShard(m_fabric, [&](const OrnPlan&, const OrnShard& shard) {
        const OrnNodeRange range = shard.GetRange();
        for (uint32_t node = range.first; node < range.first + range.count; ++node)
        {
            held[node] += shard.GetSwitches().GetBuffers().GetOccupancy(OrnNodeId(node));
        }
    });
    if (m_samples.size() > 2 * m_mostSamples)
    {
        m_kept = spacing;
        uint64_t wanted = m_start;
        for (auto sample = m_samples.begin(); sample != m_samples.end();)
        {
            const bool needed = sample->first >= wanted;
            wanted = needed ? after(sample->first) : wanted;
            sample = needed ? std::next(sample) : m_samples.erase(sample);
        }
    }
}

std::vector<uint64_t>
OrnInspector::GetSampleSlots(uint64_t slots, uint64_t spacing) const
{
    spacing = std::max(spacing, FindSpacing(slots));
    std::vector<uint64_t> sampled;
    for (uint64_t slot = m_start; slot <= slots; slot += spacing)
    {
        sampled.push_back(slot);
    }
    return sampled;
}

uint64_t
OrnInspector::GetBuffered(OrnNodeId node, uint64_t slot) const
{
    if (const auto sample = m_samples.lower_bound(slot); sample != m_samples.end())
    {
        return sample->second[node];
    }
    uint64_t cells = 0;
    ForEachShard(m_fabric, [&](const OrnPlan&, const OrnShard& shard) {
        cells +=
            shard.GetRange().Holds(node) ? shard.GetSwitches().GetBuffers().GetOccupancy(node) : 0;
    });
    return cells;
}

void
OrnInspector::End(uint32_t id, const OrnMessage& message)
{
    if (m_listeners.empty())
    {
        return;
    }
    const OrnEngine& engine = m_fabric.GetEngine(message.trafficClass);
    for (const auto& shard : engine.GetShards())
    {
        if (!shard->GetRange().Holds(message.dst))
        {
            continue;
        }
        const OrnProbe::Journey journey = shard->GetProbe()->TakeJourney(id);
        if (message.lost != 0)
        {
            return;
        }
        OrnPassageTag tag;
        tag.passage = FindPassage(engine.GetPlan(), message, journey);
        if (message.packet)
        {
            tag.Stamp(*message.packet);
            return;
        }
        for (const auto& listener : m_listeners)
        {
            listener(message.dst, tag.passage);
        }
    }
}

std::vector<OrnNodeCounts>
OrnInspector::GetNodes()
{
    Attach();
    std::vector<OrnNodeCounts> nodes(m_fabric.GetDevices().size());
    ForEachShard(m_fabric, [&](const OrnPlan& plan, const OrnShard& shard) {
        OrnProbe& probe = *shard.GetProbe();
        const OrnNodeRange range = shard.GetRange();
        std::vector<uint64_t> carried(range.count);
        for (uint32_t circuit = 0; circuit <= plan.matchings; ++circuit)
        {
            for (uint32_t index = 0; index < range.count; ++index)
            {
                carried[index] += probe.GetCarried(circuit, index);
            }
        }
        for (uint32_t index = 0; index < range.count; ++index)
        {
            const OrnProbe::Nodes& counted = probe.GetNodes();
            OrnNodeCounts& node = nodes[range.first + index];
            node.sent += carried[index] - counted.control[index];
            node.relayed += carried[index] - counted.control[index] - counted.started[index];
            node.received += counted.received[index];
            node.dropped += counted.dropped[index];
            node.control += counted.control[index];
            node.bufferMax = std::max<uint64_t>(node.bufferMax, counted.peaks[index]);
        }
    });
    return nodes;
}

uint64_t
OrnInspector::VisitLinks(uint64_t slots,
                         uint32_t idleOfEvery,
                         const std::function<void(const OrnLinkCounts&)>& visit)
{
    Attach();
    const auto [from, to] = m_measured.value_or(std::pair(0, 0));
    uint64_t capacity = 0;
    for (const auto& engine : m_fabric.GetEngines())
    {
        const OrnPlan& plan = engine->GetPlan();
        const std::vector<uint64_t> capacities =
            FindLinkCapacities(plan, from, std::min(to, slots));
        for (uint32_t circuit = 0; circuit < plan.matchings; ++circuit)
        {
            const OrnMatching link(circuit);
            capacity += capacities[link];
            for (const auto& shard : engine->GetShards())
            {
                const OrnNodeRange range = shard->GetRange();
                const OrnProbe& probe = *shard->GetProbe();
                for (uint32_t index = 0; plan.circuits[link] == link && index < range.count;
                     ++index)
                {
                    const OrnNodeId src(range.first + index);
                    const uint64_t cells = probe.GetCarried(link, index);
                    const OrnNodeId dst = cells != 0 || src % idleOfEvery == 0
                                              ? plan.schedule.GetPeer(src, link)
                                              : src;
                    if (dst != src)
                    {
                        visit({src, dst, link, plan.clock.first != 0, cells, capacities[link]});
                    }
                }
            }
        }
    }
    return capacity;
}

} // namespace ns3
