// SPDX-License-Identifier: GPL-2.0-only

#ifndef ORN_PATH_INJECTOR_H
#define ORN_PATH_INJECTOR_H

#include "orn-injector.h"

namespace ns3
{

/**
 * Sources that draw each cell's path. The first hop may be a period away, so a source admits cells
 * at line rate until a window of them waits for first hops. A path is never redrawn to suit the
 * queues, which would void the guarantee; only a known failure rules one out.
 *
 * Cells of any level but the last may fill a second window, so that those of the last cannot keep
 * them out.
 */
class OrnPathInjector : public OrnStreamInjector
{
  public:
    explicit OrnPathInjector(const OrnSourceSite& site);

    void Fill(const OrnTurn& turn, const OrnBusyLinks& busy, OrnBatch& batch) override;

  private:
    bool WantsToSend(uint32_t index) const override;
    void Admit(uint64_t tick) override;

    template <typename Backlog>
    size_t Take(Backlog& backlog, uint32_t* senders, size_t count, uint64_t tick, OrnCell* cells);

    uint64_t m_window;
    uint32_t m_rest; ///< the ticks of a period; 0 if the window would run dry in one
    std::vector<uint32_t> m_admitted; ///< by node, the new cells that wait for their first hop
    std::vector<uint32_t> m_senders;
};

} // namespace ns3

#endif // ORN_PATH_INJECTOR_H
