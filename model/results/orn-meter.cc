// SPDX-License-Identifier: GPL-2.0-only

#include "orn-meter.h"

#include "../workload/orn-job-run.h"
#include "orn-rank-merge.h"
#include "orn-results-tables.h"

#include "ns3/orn-units.h"

#include <algorithm>
#include <cmath>
#include <cstring>

namespace ns3
{

namespace
{

bool
LoadsNetwork(const OrnMeteredTraffic& traffic, const OrnFlow& flow)
{
    return flow.bytes != 0 && flow.src / traffic.hostsPerNode != flow.dst / traffic.hostsPerNode;
}

/// What the sources have offered before some time.
struct OfferedTraffic
{
    /// A flow is offered whole as it starts; at a paced host evenly, after the host's earlier ones.
    OfferedTraffic(const OrnMeteredTraffic& traffic, int64_t beforePs)
    {
        std::map<uint32_t, double> freePs;
        // The flows of a job, and those that a script adds, do not start in the list's order.
        std::vector<OrnFlow> sorted;
        if (traffic.pace > 0)
        {
            sorted = traffic.workload.flows;
            std::stable_sort(sorted.begin(), sorted.end(), [](auto& a, auto& b) {
                return a.startPs < b.startPs;
            });
        }
        for (const OrnFlow& flow : traffic.pace > 0 ? sorted : traffic.workload.flows)
        {
            if (flow.startPs >= beforePs || flow.src == flow.dst)
            {
                continue;
            }
            const auto size = double(flow.bytes);
            auto endPs = double(flow.startPs);
            double share = 1;
            if (traffic.pace > 0 && size > 0)
            {
                const double beginPs = std::max(endPs, freePs[flow.src]);
                const double lengthPs = std::ceil(size / traffic.paceUnit) * traffic.paceUnit /
                                        traffic.pace * ORN_PS_PER_SECOND;
                endPs = freePs[flow.src] = beginPs + lengthPs;
                share = std::clamp((double(beforePs) - beginPs) / lengthPs, 0.0, 1.0);
            }
            if (LoadsNetwork(traffic, flow))
            {
                ++flows;
                bytes += share * size;
                lastPs = std::max(lastPs, int64_t(std::min(endPs, 0x1p62)));
            }
        }
    }

    uint64_t flows{0};
    double bytes{0};
    int64_t lastPs{0}; ///< when the last of these flows has been offered
};

/// Every rank calls this. @return the sum of their numbers
double
SumOverRanks(double own)
{
    int64_t bits = 0;
    std::memcpy(&bits, &own, sizeof(bits));
    double sum = 0;
    for (const int64_t each : OrnJoinRanks({bits}))
    {
        std::memcpy(&own, &each, sizeof(own));
        sum += own;
    }
    return sum;
}

} // namespace

void
OrnMeter::Choose(int64_t fromPs, int64_t toPs)
{
    m_chosen = {fromPs, toPs};
}

std::optional<int64_t>
OrnMeter::GetFirstStart(const OrnWorkload& workload)
{
    const int64_t firstPs = OrnFirstStartOf(workload);
    return firstPs == ORN_NOT_STARTED ? std::nullopt : std::optional(firstPs);
}

std::pair<int64_t, int64_t>
OrnMeter::GetInterval(const OrnWorkload& workload, int64_t startPs, int64_t endPs) const
{
    return m_chosen.value_or(workload.arrivalsEndPs > 0
                                 ? std::pair(workload.arrivalsStartPs, workload.arrivalsEndPs)
                                 : std::pair(startPs, endPs));
}

std::vector<int64_t>
OrnMeter::Plan(const OrnMeteredTraffic& traffic, int64_t limitPs)
{
    const OrnWorkload& workload = traffic.workload;
    const bool drawn = workload.arrivalsEndPs > 0;
    const auto [fromPs, toPs] =
        GetInterval(workload, GetFirstStart(workload).value_or(0), INT64_MAX);
    m_lastPs =
        std::min({toPs,
                  limitPs,
                  drawn ? workload.arrivalsEndPs : OfferedTraffic(traffic, INT64_MAX).lastPs});
    m_firstPs = fromPs;
    m_limitPs = limitPs;
    m_middlePs = fromPs + (m_lastPs - fromPs) / 2;
    std::vector<int64_t> times;
    for (const int64_t timePs : {fromPs, m_middlePs, m_lastPs, toPs})
    {
        if (timePs >= fromPs && timePs > 0 && timePs < limitPs &&
            std::count(times.begin(), times.end(), timePs) == 0)
        {
            times.push_back(timePs);
        }
    }
    return times;
}

OrnMeter::Progress
OrnMeter::GetProgress(const OrnMeteredTraffic& traffic, int64_t nowPs)
{
    if (!traffic.results)
    {
        return {int64_t(traffic.fabricBytes())};
    }
    Progress progress;
    const std::vector<OrnFlowResult> results = traffic.results();
    for (size_t i = 0; i < results.size(); ++i)
    {
        const OrnFlow& flow = traffic.workload.flows[i];
        if (flow.startPs < nowPs && LoadsNetwork(traffic, flow) && traffic.isLocal(flow.dst))
        {
            progress.delivered += int64_t(results[i].bytesDelivered);
            progress.squares += std::pow(double(flow.bytes - results[i].bytesDelivered), 2);
        }
    }
    return progress;
}

void
OrnMeter::Look(const OrnMeteredTraffic& traffic, int64_t nowPs)
{
    m_seen[nowPs] = GetProgress(traffic, nowPs);
}

/// Every rank calls this. @return the progress of all at a time, if all of them know theirs
std::optional<OrnMeter::Progress>
OrnMeter::Recall(const OrnMeteredTraffic& traffic, int64_t timePs, int64_t endPs) const
{
    if (timePs <= GetFirstStart(traffic.workload).value_or(0))
    {
        return Progress();
    }
    const auto seen = m_seen.find(timePs);
    // A run is not looked at when it stops, and its end is rounded up to a slot.
    const bool known = timePs >= std::min(endPs, m_limitPs) || seen != m_seen.end();
    const Progress own = seen != m_seen.end() ? seen->second
                         : known              ? GetProgress(traffic, timePs)
                                              : Progress();
    std::vector<int64_t> counts{own.delivered, known ? 0 : 1};
    OrnMergeRanks(OrnMerge::SUM, counts);
    const Progress all{counts[0], SumOverRanks(own.squares)};
    return counts[1] == 0 ? std::optional(all) : std::nullopt;
}

// The first half of the arrivals is left for the network to fill. The backlog of independent flows
// has the variance Progress::squares (Campbell's theorem), which tells growth from chance.
std::optional<bool>
OrnMeter::IsGrowing(const OrnMeteredTraffic& traffic, int64_t endPs, bool cut) const
{
    constexpr uint64_t FEWEST_ARRIVALS = 10;
    const int64_t lastPs = cut ? std::min(m_lastPs, endPs) : m_lastPs;
    const std::vector<OrnFlow>& flows = traffic.workload.flows;
    const bool paced = traffic.pace > 0;
    // A job offers no more than the network has carried.
    if (!traffic.workload.operations.empty() && traffic.workload.arrivalsEndPs == 0)
    {
        return std::nullopt;
    }
    // Headers and acknowledgements take a part of the pace that is not known here.
    if (lastPs <= m_middlePs || (paced && std::any_of(flows.begin(), flows.end(), [](auto& flow) {
                                     return flow.transport != OrnTransport::CELL;
                                 })))
    {
        return std::nullopt;
    }
    const std::optional<Progress> first = Recall(traffic, m_firstPs, endPs);
    const std::optional<Progress> before = Recall(traffic, m_middlePs, endPs);
    const std::optional<Progress> after = Recall(traffic, lastPs, endPs);
    const OfferedTraffic early(traffic, m_middlePs);
    const OfferedTraffic all(traffic, lastPs);
    if (!first || !before || !after || (!paced && all.flows - early.flows < FEWEST_ARRIVALS))
    {
        return std::nullopt;
    }
    const double offered = all.bytes - early.bytes;
    const double growth = offered - double(after->delivered - before->delivered);
    const double deviation = paced ? 0 : std::sqrt(before->squares + after->squares);
    // A few large flows hide even a gross overload from three deviations.
    const bool lagging = double(after->delivered - first->delivered) <
                         0.9 * (all.bytes - OfferedTraffic(traffic, m_firstPs).bytes);
    return growth > std::max(0.01 * offered, 3 * deviation) ||
           (lagging && growth > std::max(0.1 * offered, deviation));
}

OrnMeasurement
OrnMeter::Read(const OrnMeteredTraffic& traffic, int64_t startPs, int64_t endPs, bool cut) const
{
    OrnMeasurement measured;
    auto [fromPs, toPs] = GetInterval(traffic.workload, startPs, endPs);
    if (m_chosen)
    {
        measured.firstStartPs = fromPs;
        measured.lastStartPs = toPs - 1;
    }
    toPs = cut ? std::min(toPs, endPs) : toPs;
    if (fromPs >= toPs)
    {
        return measured;
    }
    measured.fromSeconds = OrnInSeconds(fromPs);
    measured.toSeconds = OrnInSeconds(toPs);
    const double capacity = traffic.capacity * OrnInSeconds(toPs - fromPs);
    const std::optional<Progress> before =
        fromPs <= startPs ? Progress() : Recall(traffic, fromPs, endPs);
    const std::optional<Progress> after = Recall(traffic, toPs, endPs);
    if (capacity > 0 && before && after)
    {
        measured.carriedLoad = double(after->delivered - before->delivered) / capacity;
    }
    if (capacity > 0 && traffic.results)
    {
        measured.offeredLoad =
            (OfferedTraffic(traffic, toPs).bytes - OfferedTraffic(traffic, fromPs).bytes) /
            capacity;
    }
    measured.backlogGrowing = IsGrowing(traffic, endPs, cut);
    return measured;
}

} // namespace ns3
