// SPDX-License-Identifier: GPL-2.0-only

#ifndef ORN_ENGINE_H
#define ORN_ENGINE_H

#include "orn-shard.h"

#include "ns3/event-id.h"

#include <functional>
#include <memory>

namespace ns3
{

/**
 * The clock of one schedule. It spends one ns-3 event on each tick in which a cell can move, and
 * none while the fabric is idle. The event falls at the tick's end, when all that could be sent in
 * it has been handed in, so its order among simultaneous events does not matter.
 */
class OrnEngine
{
  public:
    /// How the engine calls its channel, always on the simulator's thread.
    struct Hooks
    {
        std::function<OrnListeners(OrnSlot)> before; ///< a tick of this slot of the fabric begins
        std::function<void(OrnTickReport&)> after;   ///< it has ended; the report is then cleared
        std::function<void(OrnMail&, uint64_t)> exportMail; ///< what it sent to other ranks
    };

    /**
     * @param settings the channel's attributes
     * @param routing the routing, with its schedule
     * @param ranges the nodes of this process, a range for each thread
     * @param messages the messages that are on their way
     * @param hooks the channel's part
     */
    OrnEngine(const OrnSettings& settings,
              Ptr<const OrnRouting> routing,
              std::vector<OrnNodeRange> ranges,
              OrnMessages& messages,
              Hooks hooks);
    ~OrnEngine();

    /// Take a message from a node of this process.
    void Submit(const OrnSubmission& submission);

    /// Take, and empty, what another rank sent in a tick.
    void Import(OrnMail& mail, uint64_t sent);

    /// Plan a failure or a return, which all nodes know of from @p knownPs on.
    void AddFault(const OrnFault& fault, int64_t atPs, int64_t knownPs);

    const OrnPlan& GetPlan() const
    {
        return m_plan;
    }

    const std::vector<std::unique_ptr<OrnShard>>& GetShards() const
    {
        return m_shards;
    }

  private:
    void RunTick();
    void ApplyFaults(uint64_t tick);
    void AdvanceShards(uint64_t tick);
    void Report(uint64_t tick);
    void WakeAt(uint64_t tick);
    OrnShard* FindShard(OrnNodeId node) const;

    OrnPlan m_plan;
    std::vector<OrnNodeRange> m_ranges;
    Hooks m_hooks;
    std::vector<std::unique_ptr<OrnShard>> m_shards;
    OrnMail m_imported;
    uint64_t m_from{0};         ///< the first tick that has not run
    uint64_t m_wake{ORN_NEVER}; ///< the tick of m_event
    EventId m_event;
};

} // namespace ns3

#endif // ORN_ENGINE_H
