// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/orn-certificate.h"

#include "../base/orn-log.h"
#include "orn-pair-loads.h"
#include "orn-vlb-loads.h"

namespace ns3
{

OrnCertificate
OrnCertify(const OrnRouting& routing, OrnMethod method, double workLimit)
{
    OrnRequireOblivious(routing);
    const bool vlb = OrnIsPlainVlb(routing);
    const bool invariant = routing.IsTranslationInvariant();
    if (method == OrnMethod::AUTO)
    {
        method = invariant ? OrnMethod::SYMMETRY : OrnMethod::MATCHING;
        method = vlb ? OrnMethod::SEPARABLE : method;
    }
    if (method == OrnMethod::SEPARABLE && !vlb)
    {
        throw OrnError("the separable method needs VLB");
    }
    if (method == OrnMethod::SYMMETRY && !invariant)
    {
        throw OrnError("the symmetry method needs a translation-invariant schedule and routing");
    }
    OrnCertificate certificate =
        method == OrnMethod::SEPARABLE
            ? OrnCertifyVlb(routing.GetSchedule(), workLimit)
            : OrnCertifyByMatching(routing, method == OrnMethod::SYMMETRY, workLimit);
    certificate.method = method;
    NS_LOG_INFO(routing.GetSchedule().Describe()
                << " guarantees " << certificate.throughput << " within " << certificate.maxLatency
                << " slots");
    return certificate;
}

} // namespace ns3
