// SPDX-License-Identifier: GPL-2.0-only

#ifndef ORN_TCP_VARIANTS_H
#define ORN_TCP_VARIANTS_H

#include "ns3/tcp-bbr.h"
#include "ns3/tcp-cubic.h"
#include "ns3/tcp-dctcp.h"

// ns-3's congestion controls, corrected where they mislead at round trips of microseconds.

namespace ns3
{

/// @return the congestion control of a name such as cubic, newreno or ns3::TcpBbr; or throws
TypeId OrnFindTcpVariant(const std::string& name);

/// @return the class below that corrects one of ns-3's; any other as it is
TypeId OrnCorrectTcpVariant(TypeId variant);

/// DCTCP that keeps two segments in its window, so that none waits for a delayed acknowledgement.
class OrnTcpDctcp : public TcpDctcp
{
  public:
    static TypeId GetTypeId();

    uint32_t GetSsThresh(Ptr<const TcpSocketState> tcb, uint32_t bytesInFlight) override;
    Ptr<TcpCongestionOps> Fork() override;
};

/// BBR whose first pacing rate comes from the measured round trip, not from whole milliseconds.
class OrnTcpBbr : public TcpBbr
{
  public:
    static TypeId GetTypeId();

    void CongestionStateSet(Ptr<TcpSocketState> tcb, TcpSocketState::TcpCongState_t state) override;
    void CongControl(Ptr<TcpSocketState> tcb,
                     const TcpRateOps::TcpRateConnection& connection,
                     const TcpRateOps::TcpRateSample& sample) override;
    Ptr<TcpCongestionOps> Fork() override;

  private:
    void PaceByFirstRtt(TcpSocketState& tcb);

    bool m_hasRtt{false};
};

/**
 * Cubic with the Reno-friendly region of RFC 8312. The cubic function alone takes seconds to regain
 * what a loss has cost, however short the round trip.
 */
class OrnTcpCubic : public TcpCubic
{
  public:
    static TypeId GetTypeId();

    uint32_t GetSsThresh(Ptr<const TcpSocketState> tcb, uint32_t bytesInFlight) override;
    void IncreaseWindow(Ptr<TcpSocketState> tcb, uint32_t segmentsAcked) override;
    Ptr<TcpCongestionOps> Fork() override;

  private:
    double m_segmentsPerRtt{0}; ///< 0 until the first congestion event
    double m_renoSegments{0};   ///< Reno's window
};

} // namespace ns3

#endif // ORN_TCP_VARIANTS_H
