// SPDX-License-Identifier: GPL-2.0-only

#include "orn-flow-pool.h"

#include "../../base/orn-table-reader.h"
#include "../orn-results-tables.h"

#include "ns3/hash.h"

#include <algorithm>
#include <cfloat>
#include <gsl/gsl_cdf.h>
#include <numeric>
#include <sstream>
#include <tuple>

namespace ns3
{

namespace
{

bool
IsSmallerFlow(const OrnPooledFlow& a, const OrnPooledFlow& b)
{
    return std::tie(a.bytes, a.src, a.dst) < std::tie(b.bytes, b.src, b.dst);
}

/// @return all that a summary says of what decides a flow's ideal time
std::string
NetworkOf(const OrnFields& summary)
{
    // A script's summary has no settings.
    std::string text = OrnTextOf(OrnFieldOf(summary, "rate")).empty()
                           ? OrnTextOf(OrnFieldOf(summary, "design"))
                           : "";
    for (const char* field : {"network",
                              "rate",
                              "cell",
                              "header",
                              "slot_s",
                              "delay",
                              "node_delays",
                              "uplinks",
                              "hosts_per_node",
                              "host_rate",
                              "host_delay",
                              "packet_rate",
                              "packet_delay"})
    {
        text += '\n' + OrnTextOf(OrnFieldOf(summary, field));
    }
    std::istringstream words(OrnTextOf(OrnFieldOf(summary, "ns3_options")));
    for (std::string word; words >> word;)
    {
        text += word.find("::") == std::string::npos ? "" : '\n' + word;
    }
    return text;
}

} // namespace

bool
OrnFlowPool::Add(const OrnResults& run)
{
    const std::string path = std::filesystem::path(run.directory) / "flows.csv";
    const auto index = uint32_t(digests.size());
    uint64_t& digest = digests.emplace_back();
    if (std::error_code error; run.directory.empty() || !std::filesystem::exists(path, error))
    {
        return false;
    }
    const auto number = [&run](const char* field) {
        return OrnNumberOf(OrnFieldOf(run.summary, field)).value_or(HUGE_VAL);
    };
    const bool stopped = OrnTextOf(OrnFieldOf(run.summary, "stop_reason")) != "flows cannot finish";
    const double end = stopped ? number("slots") * number("slot_s") : HUGE_VAL;
    const bool job = OrnNumberOf(OrnFieldOf(run.summary, "job_operations")) > 0;
    OrnTableReader reader(path);
    reader.ReadHeader({"src", "dst", "bytes", "start_s", "fct_s", "ideal_s"});
    const auto column = [&reader](const char* name) { return reader.Column(name); };
    const auto [src, dst, bytes, start, fct, ideal, measured, workload] =
        std::array{column("src"),
                   column("dst"),
                   column("bytes"),
                   column("start_s"),
                   column("fct_s"),
                   column("ideal_s"),
                   column("measured"),
                   column("workload")};
    while (reader.Next())
    {
        OrnPooledFlow flow{reader.Count(bytes),
                           uint32_t(reader.Count(src, UINT32_MAX)),
                           uint32_t(reader.Count(dst, UINT32_MAX)),
                           reader.Empty(fct) ? HUGE_VAL : reader.Number(fct),
                           reader.Empty(ideal) ? NAN : reader.Number(ideal),
                           index,
                           0};
        // A job's flow has no start until it has started, and starts when its network lets it.
        const double from = reader.Empty(start) ? DBL_MAX : reader.Number(start);
        const std::array what{double(flow.bytes),
                              double(flow.src),
                              double(flow.dst),
                              job ? 0 : from};
        digest += Hash64(reinterpret_cast<const char*>(what.data()), sizeof(what));
        if (flow.bytes != 0 && flow.src != flow.dst && (std::isfinite(flow.fct) || from < end) &&
            (reader.Empty(measured) || reader.Count(measured) != 0))
        {
            const std::string_view name = reader.Empty(workload) ? "" : reader.Text(workload);
            flow.workload = std::find(workloads.begin(), workloads.end(), name) - workloads.begin();
            if (flow.workload == workloads.size())
            {
                workloads.emplace_back(name);
            }
            flows.push_back(flow);
        }
    }
    return true;
}

OrnSharedIdeal::OrnSharedIdeal(const std::vector<const OrnResults*>& runs)
{
    for (const OrnResults* run : runs)
    {
        m_networks.try_emplace(NetworkOf(run->summary));
    }
    for (size_t i = 0; IsNeeded() && i < runs.size(); ++i)
    {
        OrnFlowPool pool;
        pool.Add(*runs[i]);
        Known& known = m_networks[NetworkOf(runs[i]->summary)];
        const auto earlier = std::ptrdiff_t(known.size());
        std::copy_if(pool.flows.begin(),
                     pool.flows.end(),
                     std::back_inserter(known),
                     [](auto& flow) { return flow.ideal > 0; });
        const auto order = [](const OrnPooledFlow& a, const OrnPooledFlow& b) {
            return IsSmallerFlow(a, b) || (!IsSmallerFlow(b, a) && a.ideal < b.ideal);
        };
        std::sort(known.begin() + earlier, known.end(), order);
        std::inplace_merge(known.begin(), known.begin() + earlier, known.end(), order);
        const auto same = [](auto& a, auto& b) { return !IsSmallerFlow(a, b); };
        known.erase(std::unique(known.begin(), known.end(), same), known.end());
    }
}

bool
OrnSharedIdeal::IsNeeded() const
{
    return m_networks.size() > 1;
}

/// @return a flow's ideal time on a network; if that has not run it, on the line through the sizes
/// around it, or through the least and the greatest
double
OrnSharedIdeal::Find(const Known& known, const OrnPooledFlow& flow)
{
    if (known.empty())
    {
        return NAN;
    }
    const auto above = std::lower_bound(known.begin(), known.end(), flow, IsSmallerFlow);
    if (above != known.end() && above->bytes == flow.bytes)
    {
        return above->ideal;
    }
    const bool within = above != known.begin() && above != known.end();
    const OrnPooledFlow& a = within ? above[-1] : known.front();
    const OrnPooledFlow& b = within ? *above : known.back();
    const double beyond = double(flow.bytes) - double(a.bytes);
    const double ideal = a.bytes == b.bytes
                             ? a.ideal * std::max(double(flow.bytes) / double(a.bytes), 1.0)
                             : a.ideal + (b.ideal - a.ideal) * beyond / double(b.bytes - a.bytes);
    // No flow is sent faster than the largest, for which delay counts least.
    return std::max(ideal,
                    known.back().ideal *
                        std::min(double(flow.bytes) / double(known.back().bytes), 1.0));
}

void
OrnSharedIdeal::Apply(OrnFlowPool& pool) const
{
    for (OrnPooledFlow& flow : pool.flows)
    {
        for (const auto& [name, known] : m_networks)
        {
            flow.ideal = std::fmin(flow.ideal, Find(known, flow));
        }
    }
}

bool
OrnSupports(double flows, double percent, double beyond)
{
    // 100 less 99.9 is a little under 0.1.
    return flows * std::min(percent, 100 - percent) >= beyond * (100 - 1e-9);
}

OrnPooledSample::OrnPooledSample(const std::vector<OrnPooledFlow>& flows,
                                 size_t runs,
                                 bool slowdown)
    : m_runs(runs)
{
    for (const OrnPooledFlow& flow : flows)
    {
        if (!slowdown || flow.ideal > 0)
        {
            m_sorted.emplace_back(slowdown ? flow.fct / flow.ideal : flow.fct, flow.run);
        }
    }
    std::sort(m_sorted.begin(), m_sorted.end());
}

// Woodruff's interval: one for the share of flows up to the percentile, read off the distribution.
// Flows of a run hold each other up, so that share's variance is taken between runs, if it is
// greater there than for independent flows.
OrnEstimate
OrnPooledSample::GetPercentile(double percent, double beyond) const
{
    const auto count = double(m_sorted.size());
    if (m_sorted.empty() || !OrnSupports(count, percent, beyond))
    {
        return {};
    }
    const auto at = [this](double rank) {
        return m_sorted[size_t(std::clamp<double>(rank, 0, double(m_sorted.size() - 1)))].first;
    };
    const double share = percent / 100;
    const double rank = share * (count - 1);
    const double below = at(std::floor(rank));
    const double value = below + (at(std::ceil(rank)) - below) * (rank - std::floor(rank));
    if (!std::isfinite(value) || m_runs < 2)
    {
        return {std::isfinite(value) ? value : NAN};
    }
    const auto within = double(std::count_if(m_sorted.begin(), m_sorted.end(), [&](auto& each) {
        return each.first <= value;
    }));
    std::vector<double> excess(m_runs);
    for (const auto& [each, run] : m_sorted)
    {
        excess[run] += (each <= value ? 1 : 0) - within / count;
    }
    const auto runs = double(m_runs);
    const double squares = std::inner_product(excess.begin(), excess.end(), excess.begin(), 0.0);
    const double half = std::max(
        gsl_cdf_tdist_Pinv(0.975, runs - 1) * std::sqrt(squares * runs / (runs - 1)) / count,
        gsl_cdf_ugaussian_Pinv(0.975) * std::sqrt(share * (1 - share) / count));
    // Wilson's interval, for as many independent flows as would give that width.
    const double skew = half * half / share / (1 - share);
    const auto edge = [&](double sign) {
        return count * (share + skew / 2 + sign * std::hypot(half, skew / 2)) / (1 + skew);
    };
    return {value,
            std::min(at(std::floor(edge(-1)) - 1), value),
            std::max(at(std::ceil(edge(1))), value)};
}

std::map<uint64_t, std::vector<OrnPooledFlow>>
OrnBySize(const std::vector<OrnPooledFlow>& flows)
{
    std::map<uint64_t, std::vector<OrnPooledFlow>> bins;
    for (const OrnPooledFlow& flow : flows)
    {
        bins[OrnSizeBinOf(flow.bytes)].push_back(flow);
    }
    return bins;
}

} // namespace ns3
