// SPDX-License-Identifier: GPL-2.0-only

#include "../model/base/orn-log.h"
#include "../model/design/orn-opera-routing.h"
#include "../model/transport/orn-tcp-buffers.h"
#include "orn-defaults.h"
#include "orn-helper.h"
#include "orn-network-helper.h"

#include "ns3/boolean.h"
#include "ns3/double.h"
#include "ns3/orn-error.h"
#include "ns3/orn-net-device.h"
#include "ns3/orn-steering.h"
#include "ns3/uinteger.h"

#include <algorithm>
#include <cmath>

namespace ns3
{

namespace
{

void
SetDataCentreTcp(uint32_t buffer, Time minRto, uint16_t mtu, decltype(&OrnReplaceDefault) set)
{
    NS_LOG_INFO("TCP: buffers of " << buffer << " bytes, minimum RTO " << minRto.As(Time::US));
    // Full packets instead of 536 B, which would spend a tenth of the fabric on headers.
    set("ns3::TcpSocket::SegmentSize", UintegerValue(mtu - 40));
    // 128 KiB is less than a fast fabric holds in one round trip.
    set("ns3::TcpSocket::SndBufSize", UintegerValue(buffer));
    set("ns3::TcpSocket::RcvBufSize", UintegerValue(buffer));
    // As in Linux; older releases of ns-3 start with one segment.
    set("ns3::TcpSocket::InitialCwnd", UintegerValue(10));
    // Slow start would go on past the buffer, to a window so large that halving it does nothing.
    set("ns3::TcpSocket::InitialSlowStartThreshold", UintegerValue(buffer));
    // Timestamps count milliseconds, so every round trip would measure 0.
    set("ns3::TcpSocketBase::Timestamp", BooleanValue(false));
    // A second for a timeout, and three for a lost SYN, are a million round trips.
    set("ns3::TcpSocketBase::MinRto", TimeValue(minRto));
    set("ns3::TcpSocket::ConnTimeout", TimeValue(minRto));
    set("ns3::TcpSocket::PersistTimeout", TimeValue(minRto));
    set("ns3::RttEstimator::InitialEstimation", TimeValue(minRto / 4));
    set("ns3::TcpSocketBase::ClockGranularity", TimeValue(MicroSeconds(1)));
    // With such short timeouts, six tries would give up during a brief outage.
    set("ns3::TcpSocket::ConnCount", UintegerValue(16));
    set("ns3::TcpSocket::DataRetries", UintegerValue(16));
    // An odd last segment must not wait 200 ms, nor until its sender times out.
    set("ns3::TcpSocket::DelAckTimeout", TimeValue(MicroSeconds(20)));
    // Four minutes in TIME-WAIT would use up the 16,384 ephemeral ports.
    set("ns3::TcpSocketBase::MaxSegLifetime", DoubleValue(minRto.GetSeconds() / 8));
    // Cubic would take the wait for a circuit for a queue, and leave slow start at once.
    set("ns3::TcpCubic::HyStart", BooleanValue(false));
    // Pacing, which BBR needs, is capped at 4 Gb/s.
    set("ns3::TcpSocketState::MaxPacingRate", DataRateValue(DataRate("10000Gbps")));
}

/// A busy path, roughly.
struct PathEstimate
{
    /// @return the path with two more links, if there are such
    PathEstimate Over(const OrnPacketLinks& links, uint16_t mtu) const
    {
        if (links.bitsPerSecond == 0)
        {
            return *this;
        }
        const double rate = static_cast<double>(links.bitsPerSecond) / 8e12;
        return {roundTripPs + 4 * (static_cast<double>(links.delayPs) + mtu / rate),
                bytesPerPs == 0 ? rate : bytesPerPs};
    }

    /// @return the path from host to host
    PathEstimate BetweenHosts(const OrnPacketLinks& links, uint16_t mtu) const
    {
        PathEstimate path = Over(links, mtu);
        if (links.bitsPerSecond != 0)
        {
            path.bytesPerPs =
                std::min(path.bytesPerPs, static_cast<double>(links.bitsPerSecond) / 8e12);
        }
        return path;
    }

    uint32_t GetBuffer() const
    {
        return static_cast<uint32_t>(std::clamp(4 * roundTripPs * bytesPerPs, 0x1p18, 0x1p28));
    }

    double roundTripPs{0};
    double bytesPerPs{0};
};

/// @return the propagation delay of a hop between the nodes with the longest fibres, at most
double
GetLongestHop(const OrnCircuitChannel& channel)
{
    int64_t longest = 0;
    for (size_t i = 0; i < channel.GetNDevices(); ++i)
    {
        longest = std::max(longest,
                           DynamicCast<OrnNetDevice>(channel.GetDevice(i))->GetDelayPicoseconds());
    }
    return static_cast<double>(channel.GetDelayPicoseconds() + 2 * longest);
}

PathEstimate
EstimateFabric(const OrnCircuitChannel& channel)
{
    const OrnSchedule& schedule = channel.GetRouting()->GetSchedule();
    const auto slotPs = static_cast<double>(channel.GetSlotPicoseconds());
    const double cyclePs = slotPs * schedule.GetNMatchings() / schedule.GetNUplinks();
    const double hops = 2.0 * schedule.GetNSprayHops();
    // A saturated source keeps 32 cycles' worth of cells waiting, or 2 if slots are long, and
    // sends at 1 / hops of line rate; an acknowledgement may wait behind as many.
    const double waitCycles = hops * std::max(2.0, 32.0 / channel.GetCellsPerSlot());
    return {2 * (waitCycles * cyclePs + hops * GetLongestHop(channel)),
            channel.GetPayloadSize() / slotPs * channel.GetCellsPerSlot() * schedule.GetNUplinks() /
                hops};
}

/// Opera's urgent cells wait for no circuit: a slot each way allows for queues.
PathEstimate
EstimateExpander(const OrnCircuitChannel& channel, const OrnOperaRouting& routing)
{
    uint32_t hops = 1;
    for (uint32_t node = 1; node < channel.GetNDevices(); ++node)
    {
        hops = std::max(hops, routing.GetDistance(OrnNodeId(0), OrnNodeId(node), OrnSlot(0)));
    }
    const auto cellPs = static_cast<double>(channel.GetCellPicoseconds());
    return {2 * (static_cast<double>(channel.GetSlotPicoseconds()) +
                 hops * (GetLongestHop(channel) + cellPs)),
            channel.GetPayloadSize() / cellPs * routing.GetSchedule().GetNUplinks()};
}

/// Let flows whose own path is shorter than the network's longest have smaller buffers.
void
SuggestSmallerBuffers(const OrnNetwork& network, bool bySize, uint32_t buffer, uint16_t mtu)
{
    const auto opera = network.channel
                           ? DynamicCast<const OrnOperaRouting>(network.channel->GetRouting())
                           : nullptr;
    const auto bufferFor = [&](const PathEstimate& path) {
        return std::min(buffer, path.BetweenHosts(network.hostLinks, mtu).GetBuffer());
    };
    const uint32_t urgent = bySize  ? bufferFor(PathEstimate().Over(network.switchLinks, mtu))
                            : opera ? bufferFor(EstimateExpander(*network.channel, *opera))
                                    : buffer;
    const uint32_t inRack = network.hostsPerNode > 1 ? bufferFor({}) : buffer;
    for (uint32_t i = 0; std::min(urgent, inRack) < buffer && i < network.devices.GetN(); ++i)
    {
        OrnTcpBuffers::Install(network.devices.Get(i)->GetNode(), {buffer, urgent, inRack});
    }
}

} // namespace

void
OrnHelper::SetTcpDefaults(uint32_t buffer, Time minRto, uint16_t mtu)
{
    SetDataCentreTcp(buffer, minRto, mtu, OrnReplaceDefault);
}

void
OrnNetworkHelper::TuneTcp(const OrnNetwork& network) const
{
    if (network.devices.GetN() == 0)
    {
        throw OrnError("TCP cannot be tuned for a network with no devices");
    }
    const uint16_t mtu = network.devices.Get(0)->GetMtu();
    PathEstimate path = network.channel ? EstimateFabric(*network.channel) : PathEstimate();
    if (network.channel && m_steering == OrnCircuitSteering::GetTypeId().GetName() && m_buffer != 0)
    {
        // No packet waits for its circuit, nor long in a queue. The switch's delay is added below.
        path.roundTripPs = static_cast<double>(network.channel->GetSlotPicoseconds()) +
                           std::max(0.0,
                                    2 * GetLongestHop(*network.channel) -
                                        4 * static_cast<double>(network.switchLinks.delayPs));
    }
    path = path.Over(network.switchLinks, mtu).BetweenHosts(network.hostLinks, mtu);
    if (!m_tcpBuffer && !OrnIsDefaultChosen("ns3::TcpSocket::SndBufSize"))
    {
        SuggestSmallerBuffers(network,
                              m_steering == OrnSizeSteering::GetTypeId().GetName(),
                              path.GetBuffer(),
                              mtu);
    }
    const double minRtoPs = std::clamp(16 * path.roundTripPs, 5e9, 1e13);
    SetDataCentreTcp(m_tcpBuffer.value_or(path.GetBuffer()),
                     PicoSeconds(m_minRtoPs.value_or(std::llround(minRtoPs))),
                     mtu,
                     OrnSuggestDefault);
}

} // namespace ns3
