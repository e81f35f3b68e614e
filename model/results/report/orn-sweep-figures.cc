// SPDX-License-Identifier: GPL-2.0-only

#include "orn-sweep-figures.h"

#include "../orn-text.h"
#include "orn-flow-pool.h"
#include "orn-report-figures.h"

#include <algorithm>
#include <boost/algorithm/string/replace.hpp>
#include <numeric>
#include <set>

namespace ns3
{

namespace
{

constexpr size_t MOST_SWEEP_CURVES = 21;

/// A figure against a sweep's last axis.
class SweepFigure
{
  public:
    SweepFigure(const OrnSweepPoints& all, OrnFigure figure)
        : m_all(all),
          m_figure(std::move(figure))
    {
        // Whole numbers such as orders are best shown as they are, with no ticks between them.
        bool numeric = all.xName != ORN_CASE_AXIS && all.xName != ORN_SWEEP_AXIS;
        m_style = numeric ? OrnPlotSeries::LINES_POINTS : OrnPlotSeries::POINTS;
        m_figure.plot.x.label = numeric ? all.xName : "";
        m_figure.plot.ringLabel = "not steady";
        bool counting = true;
        for (const std::string& value : all.xValues)
        {
            m_places.push_back(OrnNumberOf(OrnParseValue(value)).value_or(NAN));
            numeric = numeric && std::isfinite(m_places.back());
            counting = counting && m_places.back() == m_places[0] + double(m_places.size() - 1);
        }
        if (!numeric || counting)
        {
            m_figure.plot.x.categories = all.xValues;
            std::iota(m_places.begin(), m_places.end(), 0);
        }
        else
        {
            const auto [least, most] = std::minmax_element(m_places.begin(), m_places.end());
            m_figure.plot.x.log = *least > 0 && *most >= 50 * *least;
            SetEvenTicks(*least, *most);
        }
    }

    /// Add a dot, whose x is still to be set, to the curve of a point and of a @p kind of its
    /// flows.
    void Add(const OrnSweepPoint& point, const std::string& kind, OrnPlotPoint dot)
    {
        const std::string label =
            point.curve + (point.curve.empty() || kind.empty() ? "" : ", ") + kind;
        std::vector<OrnPlotSeries>& series = m_figure.plot.series;
        auto found = std::find_if(series.begin(), series.end(), [&](const OrnPlotSeries& one) {
            return one.label == label;
        });
        if (found == series.end() && series.size() == MOST_SWEEP_CURVES)
        {
            m_crowded = true;
            return;
        }
        if (found == series.end())
        {
            found = series.insert(found, {label, {}, m_style});
        }
        const std::vector<std::string>& values = m_all.xValues;
        dot.x = m_places[std::find(values.begin(), values.end(), point.x) - values.begin()];
        // No figure is negative, wherever Student's interval ends.
        dot.low = dot.error > dot.y ? 0 : dot.low;
        dot.ringed = point.IsGrowing();
        found->points.push_back(dot);
    }

    /// @param spread the ratio of the greatest value to the least past which the axis is
    /// logarithmic
    OrnFigure Finish(double spread)
    {
        double least = HUGE_VAL;
        double most = 0;
        for (OrnPlotSeries& one : m_figure.plot.series)
        {
            std::sort(one.points.begin(), one.points.end(), [](auto& a, auto& b) {
                return a.x < b.x;
            });
            for (const OrnPlotPoint& point : one.points)
            {
                least = std::fmin(least, point.y);
                most = std::fmax(most, point.y);
            }
        }
        m_figure.caption += m_crowded ? " Only the first curves are drawn." : "";
        m_figure.plot.y.log = least > 0 && most > spread * least;
        m_figure.plot.y.fromZero = true;
        m_figure.plot.series.resize(most > 0 ? m_figure.plot.series.size() : 0);
        return std::move(m_figure);
    }

  private:
    /// Put the ticks at the values, if they are few and evenly spaced.
    void SetEvenTicks(double least, double most)
    {
        const double step = (most - least) / double(m_places.size() - 1);
        const auto even = [&](double place) {
            return std::abs(std::remainder(place - least, step)) < step / 1000;
        };
        if (m_places.size() > 2 && m_places.size() <= 8 &&
            std::all_of(m_places.begin(), m_places.end(), even))
        {
            m_figure.plot.x.ticks = m_places;
        }
    }

    const OrnSweepPoints& m_all;
    OrnFigure m_figure;
    std::vector<double> m_places; ///< of the axis's values
    OrnPlotSeries::Style m_style;
    bool m_crowded{false};
};

/// What a sweep plots of its means.
struct SweepMeasure
{
    const char* field;
    const char* title;
    OrnPlotAxis axis;
    bool byClass{false};
    double percent{0}; ///< if it is a percentile
};

OrnFigure
MeanFigure(const OrnSweepPoints& all, const SweepMeasure& measure)
{
    const std::string field = measure.field;
    OrnFigure blank{(measure.byClass ? "class-" : "mean-") +
                        boost::replace_all_copy(field, "_", "-"),
                    "The mean of " + field + " over the runs, with its 95% confidence interval.",
                    measure.byClass ? "classes.csv" : "points.csv",
                    {measure.title, {}, measure.axis}};
    blank.plot.whyEmpty = measure.percent > 0 ? ORN_TOO_FEW_FLOWS : "";
    SweepFigure figure(all, blank);
    const auto dotOf = [&](const OrnFields& means) {
        const auto number = [&means](const std::string& name) {
            return OrnNumberOf(OrnFieldOf(means, name));
        };
        // Each run must have a flow beyond its own percentile.
        const bool supported =
            measure.percent <= 50 ||
            OrnSupports(number("flows_finished").value_or(0), measure.percent, 1);
        return OrnPlotPoint{0,
                            supported ? number(field).value_or(NAN) : NAN,
                            number(field + "_ci95").value_or(0)};
    };
    for (const OrnSweepPoint& point : all.points)
    {
        if (!measure.byClass)
        {
            figure.Add(point, "", dotOf(point.summary));
        }
        // The first class is that of all flows.
        for (size_t row = 1; measure.byClass && row < point.classes.rows.size(); ++row)
        {
            figure.Add(point,
                       OrnTextOf(point.classes.At(row, "class")),
                       dotOf(point.classes.Row(row)));
        }
    }
    return figure.Finish(30);
}

/// @return the carried load, with the offered load dotted beside each curve
OrnFigure
LoadFigure(const OrnSweepPoints& all)
{
    constexpr int DOTTED = 2;
    constexpr int NEUTRAL_COLOUR = 6;
    OrnFigure figure = MeanFigure(all, {"carried_load", "Carried load", {"share of the capacity"}});
    figure.name = "carried-load";
    figure.caption = "The flows' bytes that arrived in the measured interval, over what the "
                     "network's nodes could send in it.";
    OrnPlot& plot = figure.plot;
    std::vector<OrnPlotSeries> offered = MeanFigure(all, {"offered_load", "", {}}).plot.series;
    for (size_t i = 0; i < offered.size() && all.xValues.size() > 1 && plot.x.categories.empty();
         ++i)
    {
        plot.series.push_back({"", offered[i].points, OrnPlotSeries::LINES, int(i), DOTTED});
        for (OrnPlotPoint& point : plot.series.back().points)
        {
            point = {point.x, point.y};
        }
    }
    if (!offered.empty() && plot.series.size() > offered.size())
    {
        plot.series.push_back({"offered", {}, OrnPlotSeries::LINES, NEUTRAL_COLOUR, DOTTED, true});
    }
    return figure;
}

/// @return a row of percentiles.csv as a dot; a bar without a known top runs off the plot
OrnPlotPoint
PercentileDot(const OrnTable& table, size_t row, bool time)
{
    const double low = table.Number(row, time ? "fct_low_s" : "slowdown_low");
    const double high = table.Number(row, time ? "fct_high_s" : "slowdown_high");
    return {table.Number(row, "bytes_mean"),
            table.Number(row, time ? "fct_s" : "slowdown"),
            0,
            low,
            std::isnan(high) && !std::isnan(low) ? HUGE_VAL : high};
}

std::string
PooledCaption(const OrnSweepPoints& all, bool time)
{
    return std::string("Pooled over the runs, where at least ") + OrnExactNumber(ORN_FLOWS_BEYOND) +
           " flows lie beyond the percentile." +
           (time              ? ""
            : all.sharedIdeal ? ORN_SHARED_IDEAL
                              : ORN_OWN_IDEAL);
}

/// Some of the flows of a sweep, which have plots of their own.
struct FlowBand
{
    std::string workload; ///< empty for all
    std::string sizes;    ///< as in percentiles.csv
    std::string words;    ///< in titles
    std::string file;     ///< in the names of files
};

OrnFigure
PercentileFigure(const OrnSweepPoints& all, const FlowBand& band, double percent, bool time)
{
    const std::string digits = OrnExactNumber(percent);
    const std::string which = percent == 50 ? "median " : "p" + digits + " ";
    OrnFigure blank{band.file + (time ? "-fct-p" : "-slowdown-p") +
                        boost::replace_all_copy(digits, ".", ""),
                    PooledCaption(all, time),
                    "percentiles.csv",
                    {band.words + ": " + which + (time ? "FCT" : "slowdown"),
                     {},
                     {which + (time ? "completion time" : "slowdown"),
                      time ? OrnPlotAxis::SECONDS : OrnPlotAxis::PLAIN}}};
    blank.plot.whyEmpty = ORN_TOO_FEW_FLOWS;
    SweepFigure figure(all, blank);
    for (const OrnSweepPoint& point : all.points)
    {
        const OrnTable rows = point.percentiles.Where("workload", band.workload)
                                  .Where("sizes", band.sizes)
                                  .Where("percentile", digits);
        // Each curve has its place, and so its colour, in every plot.
        figure.Add(point,
                   "",
                   rows.rows.empty() ? OrnPlotPoint{0, NAN} : PercentileDot(rows, 0, time));
    }
    return figure.Finish(2);
}

/// @return the bands that have flows: short and long ones, or else all, of each workload
std::vector<FlowBand>
BandsOf(const OrnSweepPoints& all)
{
    std::map<std::string, std::set<std::string>> found;
    for (const OrnSweepPoint& point : all.points)
    {
        for (size_t row = 0; row < point.percentiles.rows.size(); ++row)
        {
            found[OrnTextOf(point.percentiles.At(row, "workload"))].insert(
                OrnTextOf(point.percentiles.At(row, "sizes")));
        }
    }
    std::vector<FlowBand> bands;
    size_t number = 0;
    for (const auto& [workload, sizes] : found)
    {
        const std::string file =
            workload.empty() ? "" : "workload" + std::to_string(++number) + "-";
        const std::string flows = workload.empty() ? "Flows" : workload + ",";
        for (const auto& [name, words] :
             {std::pair("short", " up to " + OrnWithPrefix(double(all.limits.shortBytes), "B")),
              std::pair("long", " from " + OrnWithPrefix(double(all.limits.longBytes), "B"))})
        {
            if (sizes.count(name) != 0)
            {
                bands.push_back({workload, name, flows + words, file + name});
            }
        }
        if (sizes.count("short") + sizes.count("long") == 0)
        {
            bands.push_back({workload, "all", flows + " of all sizes", file + "all"});
        }
    }
    return bands;
}

/// @return a point's pooled bins, with the columns of fct-by-size.csv and the ends of their bars
OrnTable
PooledBySize(const OrnSweepPoint& point)
{
    OrnTable table;
    for (const auto& [most, rows] : point.percentiles.Where("sizes", "bin").GroupBy("bytes_max"))
    {
        OrnFields fields;
        for (size_t row = 0; row < rows.rows.size(); ++row)
        {
            const std::string digits =
                boost::replace_all_copy(OrnTextOf(rows.At(row, "percentile")), ".", "");
            for (const bool time : {true, false})
            {
                const std::string name = time ? "fct_p" + digits + "_s" : "slowdown_p" + digits;
                const OrnPlotPoint dot = PercentileDot(rows, row, time);
                fields.insert(
                    fields.end(),
                    {{name, dot.y}, {name + "_low", dot.low}, {name + "_high", dot.high}});
            }
        }
        table.Append(rows.Row(0), fields);
    }
    return table;
}

} // namespace

void
OrnAddPercentileFigures(OrnReportPage& page, const OrnSweepPoints& all)
{
    for (const FlowBand& band : all.xName.empty() ? std::vector<FlowBand>() : BandsOf(all))
    {
        std::vector<OrnFigure> figures;
        for (const bool time : {true, false})
        {
            for (const double percent : {50.0, all.limits.tailPercent})
            {
                figures.push_back(PercentileFigure(all, band, percent, time));
            }
        }
        page.AddFigures(band.words, figures);
    }
}

void
OrnAddMeanFigures(OrnReportPage& page, const OrnSweepPoints& all)
{
    if (all.xName.empty())
    {
        return;
    }
    const OrnPlotAxis time{"completion time", OrnPlotAxis::SECONDS};
    const std::vector<SweepMeasure> measures{
        {"throughput", "Throughput, idle time and drain included", {"share of the line rate"}},
        {"fct_p50_s", "Completion time, median", time, false, 50},
        {"fct_p99_s", "Completion time, 99th percentile", time, false, 99},
        {"latency_slots_mean", "Mean cell latency", {"slots"}},
        {"node_buffer_cells_max", "Queue occupancy: the fullest node", {"cells"}},
        {"cells_dropped", "Cells dropped", {"cells"}},
        {"packets_dropped", "Packets dropped", {"packets"}},
        {"flow_goodput_mean_bps",
         "Goodput of a flow",
         {"goodput", OrnPlotAxis::BITS_PER_SECOND},
         true},
        {"jain_index", "Fairness within a class", {"Jain's index"}, true},
        {"rtt_mean_s", "Round-trip time", {"mean RTT", OrnPlotAxis::SECONDS}, true},
        {"retransmissions", "Retransmissions", {"segments"}, true}};
    std::vector<OrnFigure> whole{LoadFigure(all)};
    std::vector<OrnFigure> classes;
    for (const SweepMeasure& measure : measures)
    {
        (measure.byClass ? classes : whole).push_back(MeanFigure(all, measure));
    }
    if (std::any_of(all.points.begin(), all.points.end(), [](const OrnSweepPoint& point) {
            return OrnNumberOf(OrnFieldOf(point.summary, "job_operations")) > 0;
        }))
    {
        const OrnPlotAxis rate{"bus bandwidth", OrnPlotAxis::BITS_PER_SECOND};
        page.AddFigures(
            "Job",
            {MeanFigure(all, {"job_s", "Time of the job", time}),
             MeanFigure(all, {"bus_bandwidth_bps", "Bus bandwidth of the collectives", rate})});
    }
    page.AddFigures("Whole runs", whole);
    page.AddFigures("Classes", classes);
}

void
OrnAddSizeFigures(OrnReportPage& page, const OrnSweepPoints& all)
{
    constexpr size_t MOST_LEGIBLE = 8;
    const bool thinned = all.points.size() > std::max(MOST_LEGIBLE, all.xValues.size());
    const std::string& middle = all.xValues[all.xValues.size() / 2];
    std::vector<OrnFlowCurves> curves;
    std::string note = thinned ? " Only the middle value of " + all.xName + " is drawn." : "";
    for (const OrnSweepPoint& point : all.points)
    {
        if (!thinned || point.x == middle)
        {
            curves.push_back({point.label, PooledBySize(point), {}});
        }
    }
    if (curves.size() > MOST_SWEEP_CURVES)
    {
        curves.resize(MOST_SWEEP_CURVES);
        note += " Only the first points are drawn.";
    }
    std::vector<OrnFigure> figures = OrnCompareFlows(curves);
    for (OrnFigure& figure : figures)
    {
        figure.data = "percentiles.csv";
        if (figure.name != "unfinished")
        {
            figure.caption = PooledCaption(all, figure.name.find("fct") == 0);
        }
        figure.caption += note;
    }
    page.AddFigures("Flows by size", figures);
}

} // namespace ns3
