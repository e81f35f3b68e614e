// SPDX-License-Identifier: GPL-2.0-only

#include "orn-sweep-points.h"

#include "../orn-results-text.h"
#include "orn-flow-pool.h"

#include "ns3/orn-error.h"

#include <algorithm>
#include <gsl/gsl_cdf.h>
#include <gsl/gsl_statistics_double.h>
#include <set>

namespace ns3
{

namespace
{

/**
 * @return for each column but the keys, the mean of its numbers and, as NAME_ci95, half the width
 * of Student's 95% confidence interval
 */
OrnFields
MeansOf(const OrnTable& table, const std::vector<std::string>& columns)
{
    OrnFields means{{"runs", uint64_t(table.rows.size())}};
    for (const std::string& column : columns)
    {
        std::vector<double> sample;
        for (size_t row = 0; row < table.rows.size(); ++row)
        {
            if (const auto number = OrnNumberOf(table.At(row, column)))
            {
                sample.push_back(*number);
            }
        }
        const size_t n = sample.size();
        means.emplace_back(column, n < 1 ? NAN : gsl_stats_mean(sample.data(), 1, n));
        means.emplace_back(column + "_ci95",
                           n < 2 ? NAN
                                 : gsl_cdf_tdist_Pinv(0.975, double(n - 1)) *
                                       gsl_stats_sd(sample.data(), 1, n) / std::sqrt(double(n)));
    }
    return means;
}

void
TakeMeans(OrnSweepPoint& point)
{
    OrnTable summaries;
    OrnTable allClasses;
    OrnTable allSizes;
    uint64_t growing = 0;
    bool told = false;
    for (const OrnSweepRun* run : point.runs)
    {
        summaries.Append({}, run->results->summary);
        allClasses.Append({}, run->results->classes);
        allSizes.Append({}, run->results->bySize.Where("class", ORN_ALL_CLASSES));
        growing += OrnIsGrowing(run->results->summary) ? 1 : 0;
        told |= std::holds_alternative<bool>(OrnFieldOf(run->results->summary, "backlog_growing"));
    }
    point.summary = MeansOf(summaries,
                            {"flows",
                             "flows_finished",
                             "throughput",
                             "fct_p50_s",
                             "fct_p99_s",
                             "mean_hops",
                             "latency_slots_mean",
                             "latency_slots_max",
                             "queue_cells_max",
                             "node_buffer_cells_max",
                             "cells_dropped",
                             "packets_dropped",
                             "offered_load",
                             "carried_load",
                             "job_operations",
                             "job_s",
                             "bus_bandwidth_bps"});
    point.summary.emplace_back("runs_growing", told ? OrnValue(growing) : OrnValue());
    // The key is the first column of classes.csv, and the second of fct-by-size.csv.
    for (const auto& [name, rows] : allClasses.GroupBy("class"))
    {
        point.classes.Append({{"class", name}},
                             MeansOf(rows, {rows.columns.begin() + 1, rows.columns.end()}));
    }
    for (const auto& [most, rows] : allSizes.GroupBy("bytes_max"))
    {
        point.bySize.Append({{"bytes_max", OrnParseValue(most)}},
                            MeansOf(rows, {rows.columns.begin() + 2, rows.columns.end()}));
    }
    std::sort(point.bySize.rows.begin(), point.bySize.rows.end());
}

/// Add the rows of percentiles.csv for some of a point's flows, which the keys describe.
void
AddPercentiles(OrnSweepPoint& point,
               OrnFields keys,
               const std::vector<OrnPooledFlow>& flows,
               const std::set<double>& percents)
{
    double bytes = 0;
    uint64_t finished = 0;
    for (const OrnPooledFlow& flow : flows)
    {
        bytes += double(flow.bytes);
        finished += std::isfinite(flow.fct) ? 1 : 0;
    }
    keys.insert(keys.end(),
                {{"bytes_mean", bytes / double(flows.size())},
                 {"flows", uint64_t(flows.size())},
                 {"flows_finished", finished}});
    const OrnPooledSample times(flows, point.runs.size(), false);
    const OrnPooledSample slowdowns(flows, point.runs.size(), true);
    for (const double percent : percents)
    {
        const OrnEstimate time = times.GetPercentile(percent, ORN_FLOWS_BEYOND);
        const OrnEstimate slowdown = slowdowns.GetPercentile(percent, ORN_FLOWS_BEYOND);
        point.percentiles.Append(keys,
                                 {{"percentile", percent},
                                  {"fct_s", time.value},
                                  {"fct_low_s", time.low},
                                  {"fct_high_s", time.high},
                                  {"slowdown", slowdown.value},
                                  {"slowdown_low", slowdown.low},
                                  {"slowdown_high", slowdown.high}});
    }
}

void
TakePercentiles(OrnSweepPoint& point, const OrnFlowPool& pool, const OrnPercentileLimits& limits)
{
    const auto keysOf = [](const std::string& workload, const char* sizes, OrnValue most) {
        return OrnFields{{"workload", workload},
                         {"sizes", std::string(sizes)},
                         {"bytes_max", std::move(most)}};
    };
    std::set<std::string> names(pool.workloads.begin(), pool.workloads.end());
    names.insert("");
    for (const std::string& name : names)
    {
        for (const auto& [sizes, least, most] :
             {std::tuple("short", uint64_t{0}, limits.shortBytes),
              std::tuple("long", limits.longBytes, UINT64_MAX),
              std::tuple("all", uint64_t{0}, UINT64_MAX)})
        {
            std::vector<OrnPooledFlow> chosen;
            for (const OrnPooledFlow& flow : pool.flows)
            {
                if (flow.bytes >= least && flow.bytes <= most &&
                    (name.empty() || pool.workloads[flow.workload] == name))
                {
                    chosen.push_back(flow);
                }
            }
            if (!chosen.empty())
            {
                AddPercentiles(point,
                               keysOf(name, sizes, most == UINT64_MAX ? OrnValue() : most),
                               chosen,
                               {50, limits.tailPercent});
            }
        }
    }
    for (const auto& [most, flows] : OrnBySize(pool.flows))
    {
        AddPercentiles(point, keysOf("", "bin", most), flows, {50, 99, 99.9});
    }
}

/// @return a point that has no figures yet @param overlaid true to name the sweep too
OrnSweepPoint
PointAt(const OrnSweep& grid, size_t first, bool overlaid)
{
    const OrnSweepRun& run = grid.runs[first];
    const auto named = [&](const std::string& rest) {
        return !overlaid ? rest : rest.empty() ? grid.label : grid.label + ", " + rest;
    };
    OrnSweepPoint point{{}, named(grid.Label(run)), "", grid.label};
    if (overlaid)
    {
        point.keys.emplace_back(ORN_SWEEP_AXIS, grid.label);
    }
    for (size_t i = 0; i < grid.axes.size(); ++i)
    {
        point.keys.emplace_back(OrnSettingName(grid.axes[i].name), run.values[i]);
        point.curve = named(grid.Label(run, i));
        point.x = run.values[i];
    }
    for (size_t i = first; i < first + grid.repeats; ++i)
    {
        if (grid.runs[i].results)
        {
            point.runs.push_back(&grid.runs[i]);
        }
    }
    return point;
}

/// @return what runs of different systems have in common if they are meant to have the same flows
std::string
PlaceOfRun(const OrnSweepPoint& point, const OrnSweepRun& run)
{
    std::string place = std::to_string(run.rngRun);
    for (const auto& [name, value] : point.keys)
    {
        place += name == ORN_CASE_AXIS || name == ORN_SWEEP_AXIS ? "" : '\n' + OrnTextOf(value);
    }
    return place;
}

} // namespace

bool
OrnSweepPoint::IsGrowing() const
{
    return !runs.empty() &&
           OrnNumberOf(OrnFieldOf(summary, "runs_growing")) >= double(runs.size()) / 2;
}

OrnSweepPoints::OrnSweepPoints(const std::vector<const OrnSweep*>& sweeps,
                               const OrnPercentileLimits& limits)
    : limits(limits)
{
    std::vector<const OrnResults*> finished;
    for (const OrnSweep* grid : sweeps)
    {
        const bool overlaid = sweeps.size() > 1;
        const std::string last = !grid->axes.empty() ? grid->axes.back().name
                                 : overlaid          ? ORN_SWEEP_AXIS
                                                     : "";
        if (!points.empty() && last != xName)
        {
            throw OrnError("sweeps on one page must vary the same option last, and ",
                           sweeps[0]->label,
                           " and ",
                           grid->label,
                           " do not");
        }
        xName = last;
        for (size_t first = 0; first < grid->runs.size(); first += grid->repeats)
        {
            const OrnSweepPoint& point = points.emplace_back(PointAt(*grid, first, overlaid));
            if (std::count(xValues.begin(), xValues.end(), point.x) == 0)
            {
                xValues.push_back(point.x);
            }
            for (const OrnSweepRun* run : point.runs)
            {
                finished.push_back(&*run->results);
            }
        }
    }
    const OrnSharedIdeal ideal(finished);
    sharedIdeal = ideal.IsNeeded();
    std::map<std::string, uint64_t> digests;
    for (OrnSweepPoint& point : points)
    {
        OrnFlowPool pool;
        for (const OrnSweepRun* run : point.runs)
        {
            if (!pool.Add(*run->results))
            {
                ++withoutFlows;
                continue;
            }
            const uint64_t own = pool.digests.back();
            flowsDiffer |= digests.try_emplace(PlaceOfRun(point, *run), own).first->second != own;
        }
        ideal.Apply(pool);
        TakeMeans(point);
        TakePercentiles(point, pool, limits);
    }
}

} // namespace ns3
