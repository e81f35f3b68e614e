// SPDX-License-Identifier: GPL-2.0-only

#ifndef ORN_TIMED_INJECTOR_H
#define ORN_TIMED_INJECTOR_H

#include "orn-injector.h"

namespace ns3
{

/**
 * Sources of an OrnTimedRouting. A packet's cells join the queues at once, as at any relay, and its
 * transport sees the consequences. A transfer has no such transport, so its cells wait until the
 * routing's first choice has room: a short queue if the circuit is up, else what it can send.
 */
class OrnTimedInjector : public OrnStreamInjector
{
  public:
    explicit OrnTimedInjector(const OrnSourceSite& site);

  private:
    void Admit(uint64_t tick) override;
    void Settle(uint64_t tick);
    bool TrySend(uint32_t index, uint64_t tick);

    std::vector<uint64_t> m_retries; ///< by node, the tick before which its transfers find no room
    std::vector<uint32_t> m_senders; ///< the sources that may yet send in this tick
};

} // namespace ns3

#endif // ORN_TIMED_INJECTOR_H
