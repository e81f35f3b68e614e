// SPDX-License-Identifier: GPL-2.0-only

#ifndef ORN_FIBRES_H
#define ORN_FIBRES_H

#include "orn-mail.h"
#include "orn-plan.h"

namespace ns3
{

/**
 * All that is on its way to a range of nodes when there is propagation delay. A node takes a thing
 * in at the end of the tick in which it arrives.
 *
 * Slots are counted at the switch. A node with a longer fibre sends earlier and receives later, so
 * in slots it is the turn-round at a relay that takes longer, and arrivals never collide.
 */
class OrnFibres
{
  public:
    explicit OrnFibres(const OrnPlan& plan);

    /// Take what was sent in a tick.
    void Add(const OrnMail& mail, uint64_t sent);

    /// Move the tokens and losses that have arrived by the end of a tick to @p mail.
    void TakeSignals(uint64_t tick, OrnMail& mail);

    /// Pass the cells that have arrived to @p handle, a batch for each tick and port of sending.
    template <typename Handler>
    void TakeCells(uint64_t tick, Handler handle)
    {
        m_cells.Take(tick, [&](std::vector<Flying>& due) {
            // Other ranks' cells are added late.
            const auto earlier = [](const Flying& a, const Flying& b) { return a.turn < b.turn; };
            if (!std::is_sorted(due.begin(), due.end(), earlier))
            {
                std::stable_sort(due.begin(), due.end(), earlier);
            }
            for (size_t i = 0; i < due.size(); ++i)
            {
                m_batch.push_back(due[i].cell);
                if (i + 1 == due.size() || due[i + 1].turn != due[i].turn)
                {
                    handle(m_batch);
                    m_batch.clear();
                }
            }
        });
    }

    uint64_t GetNextTick() const
    {
        return std::min({m_cells.GetNext(), m_tokens.GetNext(), m_losses.GetNext()});
    }

    size_t CountCells() const
    {
        return m_cells.GetSize();
    }

  private:
    struct Flying
    {
        OrnCell cell;
        uint64_t turn; ///< the tick and port of sending, as one number
    };

    const OrnPlan& m_plan;
    OrnAgenda<Flying> m_cells;
    OrnAgenda<OrnCell> m_tokens;
    OrnAgenda<OrnCell> m_losses;
    OrnBatch m_batch;
};

} // namespace ns3

#endif // ORN_FIBRES_H
