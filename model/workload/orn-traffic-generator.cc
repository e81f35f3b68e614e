// SPDX-License-Identifier: GPL-2.0-only

#include "orn-traffic-generator.h"

#include "../base/orn-log.h"
#include "orn-flow-file.h"

#include "ns3/orn-error.h"
#include "ns3/orn-units.h"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace ns3
{

OrnTrafficGenerator::OrnTrafficGenerator(uint32_t hosts)
    : m_hosts(hosts),
      m_hostDraw(CreateObject<UniformRandomVariable>()),
      m_sizeDraw(CreateObject<UniformRandomVariable>()),
      m_gapDraw(CreateObject<ExponentialRandomVariable>())
{
    if (hosts < 2)
    {
        throw OrnError("a workload needs at least 2 hosts, not ", hosts);
    }
}

// With a stream each, runs that differ only in load see the same sizes between the same hosts.
int64_t
OrnTrafficGenerator::AssignStreams(int64_t stream)
{
    m_hostDraw->SetStream(stream);
    m_sizeDraw->SetStream(stream + 1);
    m_gapDraw->SetStream(stream + 2);
    return 3;
}

OrnWorkload
OrnTrafficGenerator::Reserve(double flows, double bytes) const
{
    if (!std::isfinite(flows) || flows > ORN_MAX_FLOWS)
    {
        throw OrnError("this makes about ", flows, " flows, past the limit of ", ORN_MAX_FLOWS);
    }
    if (flows * bytes >= 0x1p63)
    {
        throw OrnError("the flows add up to more than the limit of 2^63 bytes");
    }
    OrnWorkload workload;
    workload.hosts = m_hosts;
    // Five standard deviations of a Poisson count.
    workload.flows.reserve(static_cast<size_t>(flows + 5 * std::sqrt(flows)));
    return workload;
}

OrnWorkload
OrnTrafficGenerator::Poisson(const OrnSizeDistribution& sizes,
                             double bytesPerSecond,
                             int64_t durationPs)
{
    return Arrivals(sizes, bytesPerSecond * m_hosts, durationPs, [this] {
        const uint32_t src = m_hostDraw->GetInteger(0, m_hosts - 1);
        return std::pair(src, (src + m_hostDraw->GetInteger(1, m_hosts - 1)) % m_hosts);
    });
}

OrnWorkload
OrnTrafficGenerator::Poisson(const OrnSizeDistribution& sizes,
                             double bytesPerSecond,
                             int64_t durationPs,
                             const std::vector<Pair>& pairs,
                             uint32_t rackSize)
{
    const uint32_t ends = rackSize == 0 ? 0 : m_hosts / rackSize;
    std::vector<double> sent(ends);
    std::vector<double> received(ends);
    std::vector<double> sums;
    double total = 0;
    double busiest = 0;
    for (const auto& [src, dst, weight] : pairs)
    {
        if (std::max(src, dst) >= ends || src == dst || weight < 0 || !std::isfinite(weight))
        {
            throw OrnError("the pair ",
                           src,
                           ", ",
                           dst,
                           " must have two ends below ",
                           ends,
                           " and a weight that is not negative");
        }
        sums.push_back(total += weight);
        busiest = std::max({busiest, sent[src] += weight, received[dst] += weight});
    }
    if (busiest == 0)
    {
        throw OrnError("no two different hosts have any traffic between them");
    }
    const auto hostOf = [&](uint32_t rack) {
        return rack * rackSize + m_hostDraw->GetInteger(0, rackSize - 1);
    };
    return Arrivals(sizes, bytesPerSecond * rackSize * (total / busiest), durationPs, [&] {
        const auto found =
            std::lower_bound(sums.begin(), sums.end() - 1, m_hostDraw->GetValue(0, total));
        const Pair& pair = pairs[found - sums.begin()];
        const uint32_t src = hostOf(pair.src);
        return std::pair(src, hostOf(pair.dst));
    });
}

OrnWorkload
OrnTrafficGenerator::Arrivals(const OrnSizeDistribution& sizes,
                              double bytesPerSecond,
                              int64_t durationPs,
                              const std::function<std::pair<uint32_t, uint32_t>()>& drawHosts)
{
    if (bytesPerSecond <= 0 || durationPs <= 0)
    {
        throw OrnError("Poisson arrivals need a rate and a duration above zero");
    }
    const double meanGapPs = sizes.GetMean() / bytesPerSecond * ORN_PS_PER_SECOND;
    OrnWorkload workload = Reserve(static_cast<double>(durationPs) / meanGapPs, sizes.GetMean());
    workload.arrivalsEndPs = durationPs;
    // Gaps may be under a picosecond, so only the starts are rounded.
    long double nowPs = m_gapDraw->GetValue(meanGapPs, 0);
    while (nowPs < durationPs)
    {
        const auto [src, dst] = drawHosts();
        const uint64_t bytes = sizes.GetQuantile(m_sizeDraw->GetValue(0, 1));
        workload.flows.push_back(
            {workload.flows.size(), src, dst, bytes, static_cast<int64_t>(nowPs)});
        nowPs += m_gapDraw->GetValue(meanGapPs, 0);
    }
    NS_LOG_INFO("drew " << workload.flows.size() << " flows with a mean gap of " << meanGapPs
                        << " ps");
    return workload;
}

std::vector<uint32_t>
OrnTrafficGenerator::Shuffle(uint32_t senders)
{
    if (senders < 1 || senders >= m_hosts)
    {
        throw OrnError("the senders must number from 1 to ", m_hosts - 1, ", not ", senders);
    }
    std::vector<uint32_t> order(m_hosts);
    std::iota(order.begin(), order.end(), 0);
    // std::shuffle differs between standard libraries, and a run number must mean one workload.
    for (uint32_t i = m_hosts - 1; i > 1; --i)
    {
        std::swap(order[i], order[m_hostDraw->GetInteger(1, i)]);
    }
    return order;
}

OrnWorkload
OrnTrafficGenerator::Permutation(uint64_t bytes)
{
    return HotSpot(bytes, 1);
}

OrnWorkload
OrnTrafficGenerator::Incast(uint64_t bytes, uint32_t senders)
{
    const std::vector<uint32_t> order = Shuffle(senders);
    std::vector<uint32_t> destinations(m_hosts);
    for (uint32_t i = 0; i < m_hosts; ++i)
    {
        destinations[order[i]] = i < m_hosts - senders ? order[i] : 0;
    }
    return FromDestinations(bytes, destinations);
}

OrnWorkload
OrnTrafficGenerator::HotSpot(uint64_t bytes, uint32_t senders)
{
    const std::vector<uint32_t> order = Shuffle(senders);
    std::vector<uint32_t> destinations(m_hosts);
    for (uint32_t i = 0; i < m_hosts; ++i)
    {
        destinations[order[i]] = i < m_hosts - senders ? order[i + 1] : 0;
    }
    return FromDestinations(bytes, destinations);
}

OrnWorkload
OrnTrafficGenerator::Shift(uint64_t bytes, uint32_t distance) const
{
    std::vector<uint32_t> destinations(m_hosts);
    for (uint32_t host = 0; host < m_hosts; ++host)
    {
        destinations[host] = static_cast<uint32_t>((uint64_t{host} + distance) % m_hosts);
    }
    return FromDestinations(bytes, destinations);
}

OrnWorkload
OrnTrafficGenerator::AllToAll(uint64_t bytes) const
{
    OrnWorkload workload = Reserve(m_hosts * (m_hosts - 1.0), static_cast<double>(bytes));
    for (uint32_t src = 0; src < m_hosts; ++src)
    {
        // Each source starts with its successor, lest all begin with an incast on host 0.
        for (uint32_t distance = 1; distance < m_hosts; ++distance)
        {
            workload.flows.push_back(
                {workload.flows.size(), src, (src + distance) % m_hosts, bytes});
        }
    }
    return workload;
}

OrnWorkload
OrnTrafficGenerator::FromDestinations(uint64_t bytes,
                                      const std::vector<uint32_t>& destinations) const
{
    if (destinations.size() != m_hosts)
    {
        throw OrnError(m_hosts, " hosts need as many destinations, not ", destinations.size());
    }
    OrnWorkload workload = Reserve(m_hosts, static_cast<double>(bytes));
    for (uint32_t src = 0; src < m_hosts; ++src)
    {
        if (destinations[src] >= m_hosts)
        {
            throw OrnError("destination ", destinations[src], " is not among ", m_hosts, " hosts");
        }
        if (destinations[src] != src)
        {
            workload.flows.push_back({workload.flows.size(), src, destinations[src], bytes});
        }
    }
    return workload;
}

} // namespace ns3
