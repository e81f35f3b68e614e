// SPDX-License-Identifier: GPL-2.0-only

#ifndef ORN_EXPANDER_INJECTOR_H
#define ORN_EXPANDER_INJECTOR_H

#include "orn-injector.h"

namespace ns3
{

/**
 * Sources whose cells join the queue of their first hop at once, while every queue on their way is
 * short and their destination gets no more than it can take. A cell that a long queue held until
 * its circuit changed would wait a whole cycle.
 *
 * This stands for Opera's transport, which keeps queues short by trimming packets and pacing
 * senders from the receiver. It reads other nodes' queues, so one object serves the whole fabric.
 */
class OrnExpanderInjector : public OrnStreamInjector
{
  public:
    using OrnStreamInjector::OrnStreamInjector;

  private:
    void Admit(uint64_t tick) override;
    bool IsPathClear(OrnCell cell, uint64_t tick) const;
    bool TrySend(uint32_t index, uint64_t tick);

    std::vector<uint32_t> m_pulled;  ///< by destination, the cells admitted in this tick
    std::vector<uint32_t> m_senders; ///< the sources that may yet send in this tick
};

} // namespace ns3

#endif // ORN_EXPANDER_INJECTOR_H
