// SPDX-License-Identifier: GPL-2.0-only

#include "orn-guarantee.h"

#include "../design/orn-plain-vlb.h"
#include "orn-certificate.h"

namespace ns3
{

namespace
{

constexpr double QUICK_GUARANTEE_WORK = 5e6;

} // namespace

std::optional<OrnGuarantee>
OrnQuickGuarantee(const OrnRouting& routing)
{
    if (!routing.IsOblivious())
    {
        return std::nullopt;
    }
    try
    {
        const OrnCertificate certificate =
            OrnCertify(routing, OrnMethod::AUTO, QUICK_GUARANTEE_WORK);
        return OrnGuarantee{certificate.throughput.convert_to<double>(), certificate.maxLatency};
    }
    catch (const OrnTooLargeError&)
    {
        return std::nullopt;
    }
}

std::vector<uint32_t>
OrnWorstPermutation(const OrnRouting& routing)
{
    if (routing.IsOblivious())
    {
        return OrnCertify(routing).permutation;
    }
    return OrnCertify(*OrnMakeVlb(&routing.GetSchedule())).permutation;
}

} // namespace ns3
