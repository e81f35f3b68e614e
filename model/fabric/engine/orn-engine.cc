// SPDX-License-Identifier: GPL-2.0-only

#include "orn-engine.h"

#include "../../base/orn-exact-time.h"
#include "../../base/orn-log.h"

#include "ns3/simulator.h"

#include <exception>
#include <utility>

namespace ns3
{

OrnEngine::OrnEngine(const OrnSettings& settings,
                     Ptr<const OrnRouting> routing,
                     std::vector<OrnNodeRange> ranges,
                     OrnMessages& messages,
                     Hooks hooks)
    : m_plan(settings, routing),
      m_ranges(std::move(ranges)),
      m_hooks(std::move(hooks)),
      m_imported(m_plan.uplinks)
{
    NS_LOG_INFO("starting " << m_plan.schedule.Describe() << " in " << m_ranges.size()
                            << " shards, with " << m_plan.clock.ticksPerSlot << " ticks a slot");
    for (size_t index = 0; index < m_ranges.size(); ++index)
    {
        m_shards.push_back(std::make_unique<OrnShard>(m_plan, m_ranges, index, messages));
    }
}

OrnEngine::~OrnEngine()
{
    if (m_wake != ORN_NEVER)
    {
        m_event.PeekEventImpl()->Cancel();
    }
}

void
OrnEngine::RunTick()
{
    const uint64_t tick = std::exchange(m_wake, ORN_NEVER);
    NS_ASSERT_MSG(tick >= m_from, "a tick runs twice");
    m_plan.listeners = m_hooks.before(m_plan.clock.GetFabricSlot(tick));
    ApplyFaults(tick);
    AdvanceShards(tick);
    m_from = tick + 1;
    uint64_t next = m_plan.faults.GetNext();
    for (const auto& shard : m_shards)
    {
        next = std::min(next, shard->GetNextTick(m_from));
    }
    Report(tick);
    WakeAt(next);
}

void
OrnEngine::AdvanceShards(uint64_t tick)
{
#ifdef _OPENMP
    // Starting and joining threads costs about as much as moving this many cells.
    constexpr size_t WORTH_A_THREAD = 128;
    const size_t count = m_shards.size();
    if (count > 1 &&
        m_shards[0]->GetWork() >= std::min<size_t>(WORTH_A_THREAD, m_ranges[0].count / 4))
    {
        std::exception_ptr failure;
        const auto guarded = [&failure](auto step) {
            try
            {
                step();
            }
            catch (...)
            {
#pragma omp critical
                failure = std::current_exception();
            }
        };
#pragma omp parallel num_threads(count)
        {
#pragma omp for schedule(static, 1)
            for (size_t i = 0; i < count; ++i)
            {
                guarded([&] { m_shards[i]->Send(tick); });
            }
#pragma omp for schedule(static, 1) nowait
            for (size_t i = 0; i < count; ++i)
            {
                guarded([&] { m_shards[i]->Receive(tick, m_shards); });
            }
        }
        if (failure)
        {
            std::rethrow_exception(failure);
        }
        return;
    }
#endif
    for (const auto& shard : m_shards)
    {
        shard->Send(tick);
    }
    for (const auto& shard : m_shards)
    {
        shard->Receive(tick, m_shards);
    }
}

void
OrnEngine::ApplyFaults(uint64_t tick)
{
    if (m_plan.faults.GetNext() > tick)
    {
        return;
    }
    for (const OrnNodeId node : m_plan.faults.Advance(tick, m_plan.schedule))
    {
        if (OrnShard* shard = FindShard(node))
        {
            shard->Refresh(node, tick);
        }
    }
}

void
OrnEngine::Report(uint64_t tick)
{
    const auto gather = [](auto& all, auto& part) {
        all.insert(all.end(), part.begin(), part.end());
        part.clear();
    };
    OrnTickReport& all = m_shards[0]->GetReport();
    for (size_t i = 1; i < m_shards.size(); ++i)
    {
        OrnTickReport& part = m_shards[i]->GetReport();
        gather(all.sent, part.sent);
        gather(all.ended, part.ended);
        for (size_t kind = 0; kind < all.events.size(); ++kind)
        {
            gather(all.events[kind], part.events[kind]);
        }
    }
    if (m_hooks.exportMail)
    {
        OrnMail& foreign = m_shards[0]->GetForeignMail();
        for (size_t i = 1; i < m_shards.size(); ++i)
        {
            for (size_t slot = 0; slot < foreign.GetNBatches(); ++slot)
            {
                gather(foreign.GetBatch(slot), m_shards[i]->GetForeignMail().GetBatch(slot));
            }
        }
        m_hooks.exportMail(foreign, tick);
    }
    m_hooks.after(all);
    all.sent.clear();
    all.ended.clear();
    for (auto& events : all.events)
    {
        events.clear();
    }
}

void
OrnEngine::WakeAt(uint64_t tick)
{
    tick = std::max(tick, m_from);
    if (tick >= m_wake)
    {
        return;
    }
    if (m_wake != ORN_NEVER)
    {
        Simulator::Remove(m_event);
    }
    m_wake = tick;
    m_event =
        Simulator::Schedule(OrnDelayUntil(m_plan.clock.GetEnd(tick)), &OrnEngine::RunTick, this);
}

OrnShard*
OrnEngine::FindShard(OrnNodeId node) const
{
    for (size_t i = 0; i < m_ranges.size(); ++i)
    {
        if (m_ranges[i].Holds(node))
        {
            return m_shards[i].get();
        }
    }
    return nullptr;
}

void
OrnEngine::Submit(const OrnSubmission& submission)
{
    const int64_t fibre = m_plan.fibrePs.empty() ? 0 : m_plan.fibrePs[submission.src];
    const uint64_t tick = std::max(m_plan.clock.GetFirstStarting(OrnNowPs() + fibre), m_from);
    FindShard(submission.src)->Submit(submission, tick);
    WakeAt(tick);
}

void
OrnEngine::Import(OrnMail& mail, uint64_t sent)
{
    for (size_t i = 0; i < m_shards.size(); ++i)
    {
        m_imported.Clear();
        for (size_t slot = 0; slot < mail.GetNBatches(); ++slot)
        {
            OrnSplit(mail.GetBatch(slot), m_ranges[i], m_imported.GetBatch(slot));
        }
        m_shards[i]->GetFibres().Add(m_imported, sent);
        WakeAt(m_shards[i]->GetFibres().GetNextTick());
    }
}

void
OrnEngine::AddFault(const OrnFault& fault, int64_t atPs, int64_t knownPs)
{
    NS_LOG_FUNCTION(this << atPs << knownPs);
    const OrnClock& clock = m_plan.clock;
    m_plan.faults.Add(fault, clock.GetFirstStarting(atPs), clock.GetFirstStarting(knownPs));
    WakeAt(m_plan.faults.GetNext());
}

} // namespace ns3
