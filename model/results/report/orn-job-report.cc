// SPDX-License-Identifier: GPL-2.0-only

#include "orn-job-report.h"

#include "orn-plot-texts.h"

#include <algorithm>
#include <array>
#include <map>
#include <tuple>

namespace ns3
{

namespace
{

/// A column of job-timeline.csv, drawn in each row of the plot as a band whose height is its share.
struct TimelineLane
{
    const char* column;
    const char* label;
    int colour;
    double base;   ///< from the row's middle, in rows
    double height; ///< at a share of 1
};

constexpr std::array TIMELINE_LANES{TimelineLane{"computing", "computing", 5, 0, 0.44},
                                    TimelineLane{"communicating", "communicating", 4, 0, -0.44},
                                    TimelineLane{"critical", "critical path", 6, -0.5, 1}};

/**
 * Add the outline of one row's band. All outlines begin and end at time 0, so that together they
 * are one polygon.
 * @param levels the heights that can be told apart
 */
void
TraceLane(const OrnTable& steps,
          const char* column,
          OrnPlotPoint origin,
          double height,
          double levels,
          std::vector<OrnPlotPoint>& points)
{
    points.push_back({0, origin.y});
    double last = origin.y;
    double end = 0;
    for (size_t row = 0; row < steps.rows.size(); ++row)
    {
        // However small a share is, it shows.
        const double share = steps.Number(row, column);
        const double level = share > 0 ? std::clamp(std::round(share * levels), 1.0, levels) : 0;
        const double y = origin.y + level / levels * height;
        const double from = steps.Number(row, "from_s") - origin.x;
        if (y != last)
        {
            points.insert(points.end(), {{from, last}, {from, y}});
        }
        last = y;
        end = steps.Number(row, "to_s") - origin.x;
    }
    points.insert(points.end(), {{end, last}, {end, origin.y}, {0, origin.y}});
}

OrnFigure
JobTimelineFigure(const OrnResults& run)
{
    OrnFigure figure{"job-timeline",
                     "Each host computes above its line, and sends or receives below it. A band's "
                     "height is the share of the time.",
                     "job-timeline.csv",
                     {(run.label.empty() ? "" : run.label + ": ") + "Timeline by host",
                      {"time since the job's start", OrnPlotAxis::SECONDS, false, true},
                      {"host"}}};
    const auto groups = run.jobTimeline.GroupBy("first_host");
    if (groups.empty())
    {
        return figure;
    }
    OrnPlot& plot = figure.plot;
    constexpr int MARGINS = 100;
    constexpr size_t MOST_LABELS = 16;
    const auto rows = double(groups.size());
    plot.height = MARGINS + int(std::clamp(44 * rows, 130.0, 520.0));
    const double rowPixels = (plot.height - MARGINS) / rows;
    const size_t labelEvery = (groups.size() + MOST_LABELS - 1) / MOST_LABELS;
    plot.y.categories.resize(groups.size());
    for (size_t i = 0; i < groups.size(); i += labelEvery)
    {
        plot.y.categories[groups.size() - 1 - i] = groups[i].first;
    }
    if (const OrnTable& first = groups[0].second;
        first.At(0, "first_host") != first.At(0, "last_host"))
    {
        plot.y.label = "first host of a group";
        figure.caption += " A line is the mean of a group of hosts.";
    }
    figure.caption += " The dark line marks where the critical path runs.";
    const double start = groups[0].second.Number(0, "from_s");
    for (const TimelineLane& lane : TIMELINE_LANES)
    {
        // The critical path is a line of one width.
        const bool line = lane.base != 0;
        const double scale = line ? std::clamp(2.5 / rowPixels, 0.1, 0.25) : 1;
        OrnPlotSeries& series = plot.series.emplace_back();
        series.label = lane.label;
        series.colour = lane.colour;
        series.filled = true;
        for (size_t i = 0; i < groups.size(); ++i)
        {
            TraceLane(groups[i].second,
                      lane.column,
                      {start, rows - 1 - double(i) + lane.base * scale},
                      lane.height * scale,
                      line ? 1 : std::ceil(rowPixels * std::abs(lane.height)),
                      series.points);
        }
    }
    return figure;
}

/// The most rows that a run has in the table of collectives.
constexpr size_t MOST_COLLECTIVE_ROWS = 20;

/// Collectives of one kind, size and number of hosts; or a single one.
struct AlikeCollectives
{
    size_t firstRow{0};
    uint64_t count{0};
    uint64_t finished{0};
    double seconds{0};
    double longest{0};
    double bits{0};
    double busBits{0};
};

std::vector<AlikeCollectives>
SumCollectives(const OrnTable& table, bool byKind)
{
    std::map<std::tuple<std::string, std::string, std::string>, size_t> places;
    std::vector<AlikeCollectives> sums;
    for (size_t row = 0; row < table.rows.size(); ++row)
    {
        const auto text = [&](const char* column) { return OrnTextOf(table.At(row, column)); };
        const size_t place =
            byKind ? places.try_emplace({text("kind"), text("hosts"), text("bytes")}, sums.size())
                         .first->second
                   : row;
        sums.resize(std::max(sums.size(), place + 1), {row});
        AlikeCollectives& sum = sums[place];
        ++sum.count;
        if (const double seconds = table.Number(row, "time_s"); seconds >= 0)
        {
            ++sum.finished;
            sum.seconds += seconds;
            sum.longest = std::max(sum.longest, seconds);
            sum.bits += std::fmax(seconds * table.Number(row, "algorithm_bandwidth_bps"), 0);
            sum.busBits += std::fmax(seconds * table.Number(row, "bus_bandwidth_bps"), 0);
        }
    }
    if (byKind)
    {
        std::stable_sort(sums.begin(), sums.end(), [](const auto& a, const auto& b) {
            return a.seconds > b.seconds;
        });
    }
    return sums;
}

std::vector<std::string>
DescribeCollectives(const OrnTable& table, const AlikeCollectives& sum, bool byKind)
{
    const auto first = [&](const char* column) {
        return OrnReadable(column, table.At(sum.firstRow, column));
    };
    const auto ratio = [](const char* column, double a, double b) {
        return OrnReadable(column, b > 0 ? OrnValue(a / b) : OrnValue());
    };
    const auto finished = double(sum.finished);
    std::vector<std::string> row{first("kind"), first("hosts"), first("bytes")};
    if (byKind)
    {
        row.push_back((sum.finished < sum.count ? OrnReadable("", sum.finished) + " of " : "") +
                      OrnReadable("", sum.count));
        row.push_back(ratio("time_s", sum.seconds, finished));
        row.push_back(ratio("time_s", sum.longest, std::min(finished, 1.0)));
    }
    else
    {
        row.push_back(first("start_s"));
        row.push_back(sum.finished == 0 ? "unfinished" : first("time_s"));
    }
    row.push_back(ratio("algorithm_bandwidth_bps", sum.bits, sum.seconds));
    row.push_back(ratio("bus_bandwidth_bps", sum.busBits, sum.seconds));
    if (!byKind)
    {
        constexpr double NAME_PIXELS = 60 * PLOT_LETTER_PIXELS;
        row.push_back(FitToWidth(OrnTextOf(table.At(sum.firstRow, "name")), NAME_PIXELS));
    }
    return row;
}

void
AddCollectivesTable(OrnReportPage& page, const std::vector<OrnResults>& runs)
{
    const bool byKind = std::any_of(runs.begin(), runs.end(), [](const OrnResults& run) {
        return run.collectives.rows.size() > MOST_COLLECTIVE_ROWS;
    });
    OrnTextTable table{{"kind", "hosts", "size"}};
    const auto times = byKind ? std::vector<std::string>{"finished", "mean time", "longest"}
                              : std::vector<std::string>{"start", "time"};
    table[0].insert(table[0].end(), times.begin(), times.end());
    table[0].insert(table[0].end(), {"algorithm bandwidth", "bus bandwidth", "name"});
    if (runs.size() > 1)
    {
        table[0].insert(table[0].begin(), "run");
    }
    size_t omitted = 0;
    bool named = false;
    for (const OrnResults& run : runs)
    {
        std::vector<AlikeCollectives> sums = SumCollectives(run.collectives, byKind);
        omitted += sums.size() - std::min(sums.size(), MOST_COLLECTIVE_ROWS);
        sums.resize(std::min(sums.size(), MOST_COLLECTIVE_ROWS));
        for (const AlikeCollectives& sum : sums)
        {
            table.push_back(DescribeCollectives(run.collectives, sum, byKind));
            named = named || (!byKind && !table.back().back().empty());
            table.back().insert(table.back().begin(), runs.size() > 1 ? 1 : 0, run.label);
        }
    }
    const size_t width = table[0].size() - (named ? 0 : 1);
    for (std::vector<std::string>& row : table)
    {
        row.resize(width);
    }
    page.AddTable("Collectives", table);
    if (byKind)
    {
        page.AddParagraph(
            "Collectives that are alike share a row, and those that took longest in all come "
            "first" +
            (omitted > 0 ? "; " + OrnReadable("", uint64_t{omitted}) + " rows are left out" : "") +
            ". Each is in collectives.csv.");
    }
}

} // namespace

void
OrnAddJobs(OrnReportPage& page, const std::vector<OrnResults>& runs)
{
    std::vector<OrnFigure> figures;
    for (const OrnResults& run : runs)
    {
        figures.push_back(JobTimelineFigure(run));
        figures.back().name += runs.size() > 1 ? "-" + std::to_string(figures.size()) : "";
    }
    page.AddFigures("Job", figures);
    AddCollectivesTable(page, runs);
}

} // namespace ns3
