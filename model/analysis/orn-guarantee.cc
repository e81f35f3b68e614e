// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/orn-guarantee.h"

#include "../design/orn-plain-vlb.h"

#include "ns3/orn-certificate.h"

namespace ns3
{

namespace
{

constexpr double QUICK_GUARANTEE_WORK = 5e6;

OrnCertificate
CertifyOwnOrVlb(const OrnRouting& routing, bool vlbInstead, double workLimit)
{
    const Ptr<OrnRouting> vlb = OrnMakeVlb(&routing.GetSchedule());
    return OrnCertify(vlbInstead ? *vlb : routing, OrnMethod::AUTO, workLimit);
}

} // namespace

std::optional<OrnGuarantee>
OrnQuickGuarantee(const OrnRouting& routing)
{
    const bool sprayed = routing.GetTraits().sprayed;
    if (!sprayed && !routing.IsOblivious())
    {
        return std::nullopt;
    }
    try
    {
        const OrnCertificate certificate = CertifyOwnOrVlb(routing, sprayed, QUICK_GUARANTEE_WORK);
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
    return CertifyOwnOrVlb(routing, !routing.IsOblivious(), ORN_WORK_LIMIT).permutation;
}

} // namespace ns3
