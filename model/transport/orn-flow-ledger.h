// SPDX-License-Identifier: GPL-2.0-only

#ifndef ORN_FLOW_LEDGER_H
#define ORN_FLOW_LEDGER_H

#include "orn-flow-transport.h"

#include "ns3/node-container.h"

namespace ns3
{

/// What a flow helper and its transports share.
struct OrnFlowLedger
{
    /// As OrnFlowTransport::Deliver().
    bool Deliver(uint32_t flow, uint64_t bytes);

    /// As OrnFlowTransport::IsLocal().
    bool IsLocal(uint32_t host) const;

    OrnWorkload workload;
    std::vector<OrnFlowResult> results;
    NodeContainer hosts;
    std::vector<Ipv4Address> addresses;            ///< by host
    std::vector<Ptr<OrnFlowTransport>> transports; ///< as workload.transports; null if not in use
    std::vector<Callback<void, uint32_t>> onEnd;
    uint64_t urgentBytes{0};
    bool distributed{false};
    uint8_t number{0}; ///< tells this ledger's flows from those of others on the same fabric
    uint8_t lane{0};   ///< the lowest number that no other helper on any of these hosts has
};

} // namespace ns3

#endif // ORN_FLOW_LEDGER_H
