// SPDX-License-Identifier: GPL-2.0-only

#include "orn-flow-ledger.h"

#include "../base/orn-log.h"

#include "ns3/node.h"
#include "ns3/orn-error.h"
#include "ns3/simulator.h"

namespace ns3
{

bool
OrnFlowLedger::Deliver(uint32_t flow, uint64_t bytes)
{
    const OrnFlow& what = workload.flows.at(flow);
    OrnFlowResult& result = results[flow];
    if (bytes > what.bytes - result.bytesDelivered)
    {
        throw OrnError("transport ",
                       workload.GetTransportName(what),
                       " delivers more than the ",
                       what.bytes,
                       " bytes of flow ",
                       what.id);
    }
    result.bytesDelivered += bytes;
    if (result.bytesDelivered == what.bytes && result.fctPs < 0)
    {
        result.fctPs = Simulator::Now().GetPicoSeconds() - what.startPs;
        NS_LOG_INFO("flow " << what.id << " ends after " << result.fctPs << " ps");
        // A listener may add flows, which moves them all, and listeners too.
        // NOLINTNEXTLINE(modernize-loop-convert)
        for (size_t i = 0, count = onEnd.size(); i < count; ++i)
        {
            const Callback<void, uint32_t> listener = onEnd[i];
            listener(flow);
        }
        return true;
    }
    return result.fctPs >= 0;
}

bool
OrnFlowLedger::IsLocal(uint32_t host) const
{
    return !distributed || hosts.Get(host)->GetSystemId() == Simulator::GetSystemId();
}

} // namespace ns3
