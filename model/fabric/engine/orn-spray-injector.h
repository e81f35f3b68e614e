// SPDX-License-Identifier: GPL-2.0-only

#ifndef ORN_SPRAY_INJECTOR_H
#define ORN_SPRAY_INJECTOR_H

#include "orn-injector.h"

namespace ns3
{

/// Sources that send a new cell on any link that has no cell in transit.
class OrnSprayInjector : public OrnStreamInjector
{
  public:
    using OrnStreamInjector::OrnStreamInjector;

    void Fill(const OrnTurn& turn, const OrnBusyLinks& busy, OrnBatch& batch) override;
};

} // namespace ns3

#endif // ORN_SPRAY_INJECTOR_H
