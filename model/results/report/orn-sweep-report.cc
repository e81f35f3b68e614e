// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/orn-sweep-report.h"

#include "orn-report-figures.h"
#include "orn-report.h"

#include <algorithm>
#include <boost/algorithm/string/join.hpp>
#include <boost/algorithm/string/replace.hpp>
#include <cmath>
#include <gsl/gsl_cdf.h>
#include <gsl/gsl_statistics_double.h>
#include <numeric>

namespace ns3
{

namespace
{

constexpr size_t MOST_SWEEP_CURVES = 21;

/**
 * \return for each column but the keys, the mean of its numbers and, as NAME_ci95, half the width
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

/// \return the varied options of a run, as the first columns of a row
OrnFields
KeysOf(const OrnSweep& grid, const OrnSweepRun& run)
{
    OrnFields keys;
    for (size_t i = 0; i < grid.axes.size(); ++i)
    {
        keys.emplace_back(OrnSettingName(grid.axes[i].name), run.values[i]);
    }
    return keys;
}

/// The means over the finished runs at one point of the grid.
struct SweepPoint
{
    SweepPoint(const OrnSweep& grid, size_t first)
        : run(grid.runs[first])
    {
        OrnTable summaries;
        OrnTable allClasses;
        OrnTable allSizes;
        for (size_t i = first; i < first + grid.repeats; ++i)
        {
            if (const auto& results = grid.runs[i].results)
            {
                summaries.Append({}, results->summary);
                allClasses.Append({}, results->classes);
                allSizes.Append({}, results->bySize.Where("class", ORN_ALL_CLASSES));
            }
        }
        summary = MeansOf(summaries,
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
                           "offered_load",
                           "carried_load"});
        // The key is the first column of classes.csv, and the second of fct-by-size.csv.
        for (const auto& [name, rows] : allClasses.GroupBy("class"))
        {
            classes.Append({{"class", name}},
                           MeansOf(rows, {rows.columns.begin() + 1, rows.columns.end()}));
        }
        for (const auto& [most, rows] : allSizes.GroupBy("bytes_max"))
        {
            bySize.Append({{"bytes_max", OrnParseValue(most)}},
                          MeansOf(rows, {rows.columns.begin() + 2, rows.columns.end()}));
        }
        std::sort(bySize.rows.begin(), bySize.rows.end());
    }

    const OrnSweepRun& run; ///< its first
    OrnFields summary;
    OrnTable classes;
    OrnTable bySize;
};

std::vector<SweepPoint>
PointsOfSweep(const OrnSweep& grid)
{
    std::vector<SweepPoint> points;
    for (size_t first = 0; first < grid.runs.size(); first += grid.repeats)
    {
        points.emplace_back(grid, first);
    }
    return points;
}

/// What a sweep plots against its last axis.
struct SweepMeasure
{
    const char* field;
    const char* title;
    OrnPlotAxis axis;
    bool byClass{false};
};

OrnFigure
MeasureFigure(const OrnSweep& grid,
              const std::vector<SweepPoint>& points,
              const SweepMeasure& measure)
{
    const OrnSweepAxis& last = grid.axes.back();
    const std::string field = measure.field;
    OrnFigure figure{(measure.byClass ? "class-" : "mean-") +
                         boost::replace_all_copy(field, "_", "-"),
                     "The mean of " + field + " over the runs, with its 95% confidence interval.",
                     measure.byClass ? "classes.csv" : "points.csv",
                     {measure.title, {last.name}, measure.axis}};
    // Whole numbers such as orders are best shown as they are, with no ticks between them.
    std::vector<double> positions;
    bool numeric = true;
    bool counting = true;
    for (const std::string& value : last.values)
    {
        positions.push_back(OrnNumberOf(OrnParseValue(value)).value_or(NAN));
        numeric = numeric && std::isfinite(positions.back());
        counting = counting && positions.back() == positions[0] + double(positions.size() - 1);
    }
    if (!numeric || counting)
    {
        figure.plot.x.categories = last.values;
        std::iota(positions.begin(), positions.end(), 0);
    }
    else
    {
        const auto [least, most] = std::minmax_element(positions.begin(), positions.end());
        figure.plot.x.log = *least > 0 && *most >= 50 * *least;
    }
    std::vector<OrnPlotSeries>& series = figure.plot.series;
    double least = HUGE_VAL;
    double most = 0;
    const auto add = [&](const std::string& label, size_t point, const OrnFields& means) {
        auto found = std::find_if(series.begin(), series.end(), [&](const OrnPlotSeries& one) {
            return one.label == label;
        });
        if (found == series.end())
        {
            found = series.insert(found, {label, {}, OrnPlotSeries::LINES_POINTS});
        }
        const double mean = OrnNumberOf(OrnFieldOf(means, field)).value_or(NAN);
        found->points.push_back({positions[point % positions.size()],
                                 mean,
                                 OrnNumberOf(OrnFieldOf(means, field + "_ci95")).value_or(0)});
        least = std::fmin(least, mean);
        most = std::fmax(most, mean);
    };
    for (size_t i = 0; i < points.size() && series.size() <= MOST_SWEEP_CURVES; ++i)
    {
        const std::string label = grid.Label(points[i].run, grid.axes.size() - 1);
        if (!measure.byClass)
        {
            add(label, i, points[i].summary);
        }
        // The first class is that of all flows.
        for (size_t row = 1; measure.byClass && row < points[i].classes.rows.size(); ++row)
        {
            const std::string name = OrnTextOf(points[i].classes.At(row, "class"));
            add(label.empty() ? name : (label + ", ").append(name), i, points[i].classes.Row(row));
        }
    }
    if (series.size() > MOST_SWEEP_CURVES)
    {
        series.resize(MOST_SWEEP_CURVES);
        figure.caption += " Only the first curves are drawn.";
    }
    for (OrnPlotSeries& one : series)
    {
        std::sort(one.points.begin(), one.points.end(), [](auto& a, auto& b) { return a.x < b.x; });
    }
    figure.plot.y.log = least > 0 && most > 30 * least;
    figure.plot.y.fromZero = true;
    series.resize(most > 0 ? series.size() : 0);
    return figure;
}

void
AddSweepFigures(OrnReportPage& page, const OrnSweep& grid, const std::vector<SweepPoint>& points)
{
    const OrnPlotAxis time{"completion time", OrnPlotAxis::SECONDS};
    const std::vector<SweepMeasure> measures{
        {"throughput", "Throughput", {"share of the line rate"}},
        {"latency_slots_mean", "Mean cell latency", {"slots"}},
        {"fct_p50_s", "Completion time, median", time},
        {"fct_p99_s", "Completion time, 99th percentile", time},
        {"node_buffer_cells_max", "Queue occupancy: the fullest node", {"cells"}},
        {"cells_dropped", "Cells dropped", {"cells"}},
        {"flow_goodput_mean_bps",
         "Goodput of a flow",
         {"goodput", OrnPlotAxis::BITS_PER_SECOND},
         true},
        {"jain_index", "Fairness within a class", {"Jain's index"}, true},
        {"rtt_mean_s", "Round-trip time", {"mean RTT", OrnPlotAxis::SECONDS}, true},
        {"retransmissions", "Retransmissions", {"segments"}, true}};
    for (const bool byClass : {false, true})
    {
        std::vector<OrnFigure> figures;
        for (const SweepMeasure& measure : measures)
        {
            if (measure.byClass == byClass && !grid.axes.empty())
            {
                figures.push_back(MeasureFigure(grid, points, measure));
            }
        }
        page.AddFigures(byClass ? "Classes" : "Whole runs", figures);
    }
    std::vector<OrnFlowCurves> curves;
    for (size_t i = 0; i < std::min(points.size(), MOST_SWEEP_CURVES); ++i)
    {
        curves.push_back({grid.Label(points[i].run), points[i].bySize, {}});
    }
    page.AddFigures(
        "Flows by size",
        OrnCompareFlows(
            curves,
            std::string(" Means over the runs, with 95% confidence intervals.") +
                (curves.size() < points.size() ? " Only the first points are drawn." : "")));
}

OrnTextTable
SweepOverview(const OrnSweep& grid)
{
    OrnTextTable table{{"point", "runs"}};
    for (const auto& [field, title] : OrnComparedFields(false))
    {
        table[0].emplace_back(title);
    }
    for (const SweepPoint& point : PointsOfSweep(grid))
    {
        table.push_back({grid.Label(point.run), OrnTextOf(OrnFieldOf(point.summary, "runs"))});
        for (const auto& [field, title] : OrnComparedFields(false))
        {
            const OrnValue& half = OrnFieldOf(point.summary, field + std::string("_ci95"));
            table.back().push_back(
                OrnReadable(field, OrnFieldOf(point.summary, field)) +
                (OrnNumberOf(half) > 0 ? " \xC2\xB1 " + OrnReadable(field, half, 2) : ""));
        }
    }
    return table;
}

OrnReportPage
SweepPage(const OrnSweep& grid, const std::vector<SweepPoint>& points)
{
    std::vector<std::string> names;
    names.reserve(grid.axes.size());
    for (const OrnSweepAxis& axis : grid.axes)
    {
        names.push_back(axis.name);
    }
    OrnReportPage page("orn sweep" + (names.empty() ? "" : " over " + boost::join(names, ", ")));
    OrnTextTable failures{{"point", "run", "cause"}};
    size_t missing = 0;
    size_t unfinished = 0;
    for (const OrnSweepRun& run : grid.runs)
    {
        if (run.results)
        {
            const OrnFields& summary = run.results->summary;
            unfinished +=
                OrnFieldOf(summary, "flows") == OrnFieldOf(summary, "flows_finished") ? 0 : 1;
        }
        else if (run.error.empty())
        {
            ++missing;
        }
        else
        {
            failures.push_back({grid.Label(run), std::to_string(run.rngRun), run.error});
        }
    }
    for (const auto& [count, what] :
         {std::pair(missing,
                    "are missing: the sweep was interrupted. The same command resumes it."),
          std::pair(failures.size() - 1, "failed, and are in no mean."),
          std::pair(unfinished, "have unfinished flows, which completion times leave out.")})
    {
        if (count > 0)
        {
            page.AddNotice(std::to_string(count) + " of " + std::to_string(grid.runs.size()) +
                           " runs " + what);
        }
    }
    page.AddParagraph("Options of every run: " +
                      (grid.common.empty() ? "the defaults" : boost::join(grid.common, " ")));
    page.AddParagraph(
        grid.repeats == 1
            ? "One run at each point. Confidence intervals need --runs=2 or more."
            : std::to_string(grid.repeats) +
                  " runs at each point. Figures are means with their 95% confidence intervals.");
    page.AddTable("Failed runs", failures);
    page.AddTable("Points", SweepOverview(grid));
    AddSweepFigures(page, grid, points);
    return page;
}

} // namespace

std::string
OrnSweep::Label(const OrnSweepRun& run, size_t count) const
{
    std::string label;
    for (size_t i = 0; i < std::min(count, axes.size()); ++i)
    {
        label += (i == 0 ? "" : ", ") + axes[i].name + "=" + run.values[i];
    }
    return label;
}

void
OrnAddSweepResults(OrnOutputDirectory& directory, const OrnSweep& grid)
{
    OrnTable runs;
    for (const OrnSweepRun& run : grid.runs)
    {
        OrnFields keys = KeysOf(grid, run);
        keys.insert(keys.end(),
                    {{"rng_run", run.rngRun},
                     {"status",
                      std::string(run.results         ? "ok"
                                  : run.error.empty() ? "missing"
                                                      : "failed")},
                     {"error", run.error},
                     {"directory", run.directory}});
        runs.Append(keys, run.results ? run.results->summary : OrnFields());
    }
    const std::vector<SweepPoint> points = PointsOfSweep(grid);
    OrnTable means;
    OrnTable classes;
    OrnTable bySize;
    for (const SweepPoint& point : points)
    {
        means.Append(KeysOf(grid, point.run), point.summary);
        classes.Append(KeysOf(grid, point.run), point.classes);
        bySize.Append(KeysOf(grid, point.run), point.bySize);
    }
    directory.Add("sweep.csv").Write(runs.ToCsv());
    directory.Add("points.csv").Write(means.ToCsv());
    directory.Add("classes.csv").Write(classes.ToCsv());
    directory.Add("fct-by-size.csv").Write(bySize.ToCsv());
    OrnReportPage page = SweepPage(grid, points);
    OrnAddPageAndFigures(directory, page);
}

void
OrnPrintSweep(std::ostream& out, const OrnSweep& grid)
{
    OrnPrintAligned(out, SweepOverview(grid));
}

} // namespace ns3
