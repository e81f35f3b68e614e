// SPDX-License-Identifier: GPL-2.0-only

#include "orn-tcp-variants.h"

#include "ns3/double.h"
#include "ns3/orn-error.h"

#include <boost/algorithm/string/case_conv.hpp>
#include <boost/algorithm/string/join.hpp>
#include <boost/algorithm/string/predicate.hpp>
#include <set>

namespace ns3
{

// A class is registered after its parent, so a short name that both have means ns-3's.
TypeId
OrnFindTcpVariant(const std::string& name)
{
    std::set<std::string> names;
    for (uint16_t i = 0; i < TypeId::GetRegisteredN(); ++i)
    {
        const TypeId type = TypeId::GetRegistered(i);
        // Some releases register Cubic under the wrong parent.
        const bool cubic = type == TcpCubic::GetTypeId() || type.IsChildOf(TcpCubic::GetTypeId());
        if ((!type.IsChildOf(TcpCongestionOps::GetTypeId()) && !cubic) || !type.HasConstructor())
        {
            continue;
        }
        std::string brief = boost::to_lower_copy(type.GetName());
        for (const std::string prefix : {"ns3::", "orn", "tcp"})
        {
            brief.erase(0, boost::starts_with(brief, prefix) ? prefix.size() : 0);
        }
        if (boost::iequals(name, brief) || boost::iequals(name, type.GetName()) ||
            boost::iequals("ns3::" + name, type.GetName()))
        {
            return type;
        }
        names.insert(brief);
    }
    throw OrnError("'", name, "' is not a TCP variant; there are ", boost::join(names, ", "));
}

TypeId
OrnCorrectTcpVariant(TypeId variant)
{
    if (TypeId::AttributeInformation attribute;
        variant == TcpCubic::GetTypeId() &&
        !variant.LookupAttributeByName("TcpFriendliness", &attribute))
    {
        return OrnTcpCubic::GetTypeId();
    }
    return variant == TcpDctcp::GetTypeId() ? OrnTcpDctcp::GetTypeId()
           : variant == TcpBbr::GetTypeId() ? OrnTcpBbr::GetTypeId()
                                            : variant;
}

NS_OBJECT_ENSURE_REGISTERED(OrnTcpDctcp);

TypeId
OrnTcpDctcp::GetTypeId()
{
    static TypeId tid = TypeId("ns3::OrnTcpDctcp")
                            .SetParent<TcpDctcp>()
                            .SetGroupName("Orn")
                            .AddConstructor<OrnTcpDctcp>();
    return tid;
}

Ptr<TcpCongestionOps>
OrnTcpDctcp::Fork()
{
    return CopyObject<OrnTcpDctcp>(this);
}

uint32_t
OrnTcpDctcp::GetSsThresh(Ptr<const TcpSocketState> tcb, uint32_t bytesInFlight)
{
    return std::max(TcpDctcp::GetSsThresh(tcb, bytesInFlight), 2 * tcb->m_segmentSize);
}

NS_OBJECT_ENSURE_REGISTERED(OrnTcpBbr);

TypeId
OrnTcpBbr::GetTypeId()
{
    static TypeId tid = TypeId("ns3::OrnTcpBbr")
                            .SetParent<TcpBbr>()
                            .SetGroupName("Orn")
                            .AddConstructor<OrnTcpBbr>();
    return tid;
}

Ptr<TcpCongestionOps>
OrnTcpBbr::Fork()
{
    return CopyObject<OrnTcpBbr>(this);
}

void
OrnTcpBbr::CongestionStateSet(Ptr<TcpSocketState> tcb, TcpSocketState::TcpCongState_t state)
{
    TcpBbr::CongestionStateSet(tcb, state);
    PaceByFirstRtt(*tcb);
}

// A handshake whose SYN was sent twice measures no round trip.
void
OrnTcpBbr::CongControl(Ptr<TcpSocketState> tcb,
                       const TcpRateOps::TcpRateConnection& connection,
                       const TcpRateOps::TcpRateSample& sample)
{
    TcpBbr::CongControl(tcb, connection, sample);
    PaceByFirstRtt(*tcb);
}

void
OrnTcpBbr::PaceByFirstRtt(TcpSocketState& tcb)
{
    if (m_hasRtt || tcb.m_minRtt == Time::Max())
    {
        return;
    }
    m_hasRtt = true;
    const double rate = GetPacingGain() * 8 * tcb.m_cWnd.Get() / tcb.m_minRtt.GetSeconds();
    tcb.m_pacingRate = DataRate(static_cast<uint64_t>(
        std::min(rate, static_cast<double>(tcb.m_maxPacingRate.GetBitRate()))));
}

NS_OBJECT_ENSURE_REGISTERED(OrnTcpCubic);

TypeId
OrnTcpCubic::GetTypeId()
{
    static TypeId tid = TypeId("ns3::OrnTcpCubic")
                            .SetParent<TcpCubic>()
                            .SetGroupName("Orn")
                            .AddConstructor<OrnTcpCubic>();
    return tid;
}

Ptr<TcpCongestionOps>
OrnTcpCubic::Fork()
{
    return CopyObject<OrnTcpCubic>(this);
}

uint32_t
OrnTcpCubic::GetSsThresh(Ptr<const TcpSocketState> tcb, uint32_t bytesInFlight)
{
    // At this growth, cutting the window to beta of itself gives the mean rate of Reno's halving.
    DoubleValue beta;
    GetAttribute("Beta", beta);
    m_segmentsPerRtt = std::max(3 * (1 - beta.Get()) / (1 + beta.Get()), 0.0);
    const uint32_t threshold = TcpCubic::GetSsThresh(tcb, bytesInFlight);
    m_renoSegments = static_cast<double>(threshold) / tcb->m_segmentSize;
    return threshold;
}

void
OrnTcpCubic::IncreaseWindow(Ptr<TcpSocketState> tcb, uint32_t segmentsAcked)
{
    const bool avoiding = tcb->m_cWnd >= tcb->m_ssThresh;
    TcpCubic::IncreaseWindow(tcb, segmentsAcked);
    if (avoiding && m_segmentsPerRtt > 0)
    {
        m_renoSegments += m_segmentsPerRtt * segmentsAcked * tcb->m_segmentSize / tcb->m_cWnd.Get();
        tcb->m_cWnd =
            std::max(tcb->m_cWnd.Get(), static_cast<uint32_t>(m_renoSegments) * tcb->m_segmentSize);
    }
}

} // namespace ns3
