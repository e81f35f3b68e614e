// SPDX-License-Identifier: GPL-2.0-only

#ifndef ORN_SHARD_H
#define ORN_SHARD_H

#include "orn-control.h"
#include "orn-fibres.h"
#include "orn-injector.h"
#include "orn-links.h"
#include "orn-sinks.h"

#include "ns3/orn-cell-event.h"

#include <array>
#include <memory>

namespace ns3
{

/// What a tick leaves for the simulator's thread to act on.
struct OrnTickReport
{
    std::vector<OrnSent> sent;   ///< packets whose last cell was injected
    std::vector<uint32_t> ended; ///< messages whose last cell arrived or was lost
    /// For listeners: the cells that were sent, delivered and dropped.
    std::array<std::vector<OrnCellEvent>, 3> events;

    enum Kind
    {
        SENT,
        DELIVERED,
        DROPPED
    };
};

/**
 * A range of nodes that one thread advances. A tick is Send() on every shard and then Receive() on
 * every shard. Shards meet only in their mail, and what a node does never depends on which other
 * nodes share its shard, so results are the same however the fabric is divided.
 */
class alignas(64) OrnShard
{
  public:
    /**
     * @param plan the fabric
     * @param ranges the nodes of all this process's shards, in order
     * @param index which of them this is
     * @param messages the messages that are on their way
     */
    OrnShard(const OrnPlan& plan,
             const std::vector<OrnNodeRange>& ranges,
             size_t index,
             OrnMessages& messages);

    /// Take a message whose first cell may leave in a tick.
    void Submit(const OrnSubmission& submission, uint64_t tick);

    /// A node of this shard has gone down or come back.
    void Refresh(OrnNodeId node, uint64_t tick);

    /// The first half of a tick: every link takes its next cell and carries it across.
    void Send(uint64_t tick);

    /// The second half: cells are delivered, or routed and queued.
    void Receive(uint64_t tick, const std::vector<std::unique_ptr<OrnShard>>& shards);

    /// @return the first tick, from @p from on, in which there is work
    uint64_t GetNextTick(uint64_t from) const;

    OrnStats GetStats() const;

    /// @return the running totals, without those that take a walk through the queues
    const OrnStats& GetTotals() const
    {
        return m_stats;
    }

    /// For a guest of the fabric, which counts its cells as the shard's.
    OrnStats& GetTotals()
    {
        return m_stats;
    }

    /// Likewise.
    OrnBuffers& GetBuffers()
    {
        return m_switches.GetBuffers();
    }

    /// @return the number of cells that the last Send() moved
    size_t GetWork() const
    {
        return m_work;
    }

    const OrnSwitches& GetSwitches() const
    {
        return m_switches;
    }

    OrnNodeRange GetRange() const
    {
        return m_ranges[m_index];
    }

    /// Count more from now on, which is before the first tick.
    void AddProbe(const OrnProbe::Request& request);

    /// @return null before AddProbe()
    OrnProbe* GetProbe() const
    {
        return m_probe.get();
    }

    OrnFibres& GetFibres()
    {
        return m_fibres;
    }

    OrnTickReport& GetReport()
    {
        return m_report;
    }

    /// @return the last tick's mail for nodes of other ranks
    OrnMail& GetForeignMail()
    {
        return m_mail.back();
    }

  private:
    void Post(OrnBatch& batch, size_t slot);
    void PostLosses(uint64_t tick);
    void TakeSignals(const OrnMail& mail, uint64_t tick);
    void Arrive(const OrnBatch& batch, uint64_t tick);
    void Log(OrnTickReport::Kind kind, const OrnCell& cell, uint64_t tick, OrnPort port);
    void LogSent(const OrnTurn& turn);

    const OrnPlan& m_plan;
    std::vector<OrnNodeRange> m_ranges;
    size_t m_index;
    OrnStats m_stats;
    OrnTickReport m_report;
    OrnMessages& m_messages;
    OrnSwitches m_switches;
    OrnLinks m_links;
    std::unique_ptr<OrnFlowBacklog> m_flows; ///< null unless a policy ranks or limits flows
    std::unique_ptr<OrnControl> m_control;   ///< null unless it limits them
    std::vector<std::unique_ptr<OrnInjector>> m_injectors; ///< by traffic class, if they differ
    std::unique_ptr<OrnProbe> m_probe;
    OrnSinks m_sinks;
    OrnFibres m_fibres;
    OrnAgenda<OrnSubmission> m_submitted;
    std::vector<OrnMail> m_mail; ///< for each shard, and last for other ranks
    OrnMail m_signals;
    OrnBatch m_batch;
    size_t m_work{0};
};

} // namespace ns3

#endif // ORN_SHARD_H
