// SPDX-License-Identifier: GPL-2.0-only

#ifndef ORN_INJECTOR_H
#define ORN_INJECTOR_H

#include "orn-flow-backlog.h"
#include "orn-switches.h"

namespace ns3
{

/// What the sources of a range of nodes work with.
struct OrnSourceSite
{
    const OrnPlan& plan;
    OrnNodeRange range;
    OrnSwitches& switches;
    OrnStats& stats;
    std::vector<OrnSent>& sent;
    OrnFlowBacklog* flows; ///< null unless a policy ranks or limits flows
};

/**
 * The sources of a range of nodes: a subclass decides when a new cell enters the fabric. Only the
 * nodes that may send are visited: those with cells, up, not held back and not paced.
 */
class OrnInjector
{
  public:
    explicit OrnInjector(const OrnSourceSite& site);
    virtual ~OrnInjector() = default;

    /// Take a message whose first cell may leave in a tick.
    void Add(const OrnSubmission& submission, uint64_t tick);

    /// A tick begins: put new cells into the queues.
    void Begin(uint64_t tick);

    /// Add new cells to a turn's batch, which holds the cells that left the queues.
    virtual void Fill(const OrnTurn& turn, const OrnBusyLinks& busy, OrnBatch& batch);

    /// Work out again whether the node at a position in the range may send.
    void Refresh(uint32_t index, uint64_t tick);

    /// @return the first tick, from @p from on, in which a source may send
    uint64_t GetNextTick(uint64_t from) const
    {
        const bool settled = m_site.flows == nullptr || m_site.flows->IsSettled();
        return m_ready.IsEmpty() && settled ? m_sleepers.GetNext() : from;
    }

  protected:
    /// @return true if the node at a position has cells and no reason of the subclass to wait
    virtual bool WantsToSend(uint32_t index) const = 0;

    virtual void Store(const OrnSubmission& submission) = 0;

    /// Put new cells into the queues before a tick's turns.
    virtual void Admit(uint64_t tick);

    /// Keep the node at a position from sending before a tick, unless it already waits for one.
    void Sleep(uint32_t index, uint64_t until);

    /// Count a new cell. @param last true if WantsToSend() may have turned false
    void Account(uint32_t index, uint64_t tick, bool last)
    {
        ++m_site.stats.cellsInjected;
        if (m_interval != 0)
        {
            m_due[index] += m_interval;
        }
        if (last || m_interval != 0)
        {
            Refresh(index, tick);
        }
    }

    OrnSourceSite m_site;
    OrnNodeSet m_ready;

  private:
    double m_interval{0};          ///< ticks between a paced source's cells; 0 if not paced
    std::vector<double> m_due;     ///< by node, the tick of its next cell
    std::vector<uint8_t> m_asleep; ///< by node, whether it is among the sleepers
    OrnAgenda<uint32_t> m_sleepers;
};

/// An injector whose nodes each take their streams in turn, or as the policies have it.
class OrnStreamInjector : public OrnInjector
{
  public:
    explicit OrnStreamInjector(const OrnSourceSite& site);

  protected:
    bool WantsToSend(uint32_t index) const override;
    void Store(const OrnSubmission& submission) final;

    /// Call @p use with the backlog that holds the streams, ready for a port's turn in a tick.
    template <typename User>
    void WithBacklog(uint64_t tick, User use)
    {
        if (m_site.flows == nullptr)
        {
            use(m_backlog);
            return;
        }
        for (const uint32_t index : m_site.flows->Settle(tick))
        {
            Refresh(index, tick);
        }
        use(*m_site.flows);
    }

    OrnBacklog m_backlog;
};

} // namespace ns3

#endif // ORN_INJECTOR_H
