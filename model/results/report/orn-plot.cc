// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/orn-plot.h"

#include "orn-plot-axis.h"

#include "ns3/gnuplot.h"
#include "ns3/orn-child-process.h"
#include "ns3/orn-error.h"

#include <algorithm>
#include <array>
#include <boost/algorithm/string/replace.hpp>
#include <boost/algorithm/string/trim.hpp>
#include <cmath>
#include <system_error>

namespace ns3
{

namespace
{

constexpr int PLOT_LINE_PIXELS = 21;

std::vector<OrnPlotPoint>
ShownPoints(const OrnPlot& plot, const OrnPlotSeries& series)
{
    std::vector<OrnPlotPoint> shown;
    std::copy_if(series.points.begin(),
                 series.points.end(),
                 std::back_inserter(shown),
                 [&](const OrnPlotPoint& point) {
                     return (series.style == OrnPlotSeries::HORIZONTAL ||
                             AxisShows(plot.x, point.x)) &&
                            (series.style == OrnPlotSeries::VERTICAL || AxisShows(plot.y, point.y));
                 });
    return shown;
}

Gnuplot2dDataset
SeriesDataset(const OrnPlotSeries& series, const OrnFittedAxis& x, const OrnFittedAxis& y)
{
    using Dataset = Gnuplot2dDataset;
    Dataset dataset;
    dataset.SetStyle(std::array{Dataset::LINES,
                                Dataset::POINTS,
                                Dataset::LINES_POINTS,
                                Dataset::STEPS,
                                Dataset::FSTEPS,
                                Dataset::LINES,
                                Dataset::LINES}
                         .at(series.style));
    std::vector<OrnPlotPoint> points = series.points;
    if (series.style == OrnPlotSeries::HORIZONTAL)
    {
        points = {{x.low, points[0].y}, {x.high, points[0].y}};
    }
    else if (series.style == OrnPlotSeries::VERTICAL)
    {
        points = {{points[0].x, y.low}, {points[0].x, y.high}};
    }
    const bool marked =
        series.style == OrnPlotSeries::POINTS || series.style == OrnPlotSeries::LINES_POINTS;
    const bool bars = marked && std::any_of(points.begin(), points.end(), [](const auto& point) {
                          return point.error > 0;
                      });
    dataset.SetErrorBars(bars ? Dataset::Y : Dataset::NONE);
    for (const OrnPlotPoint& point : points)
    {
        if (bars)
        {
            dataset.Add(point.x / x.divisor, point.y / y.divisor, point.error / y.divisor);
        }
        else
        {
            dataset.Add(point.x / x.divisor, point.y / y.divisor);
        }
    }
    // These colours stay apart for colour-blind readers, and the marks do in print.
    static const std::array
        COLOURS{"0072b2", "d55e00", "009e73", "cc79a7", "e69f00", "56b4e9", "333333"};
    static const std::array MARKS{7, 5, 9, 13, 11, 6, 4, 8};
    const bool rule = series.style >= OrnPlotSeries::HORIZONTAL;
    const size_t dash = rule ? 1 : (series.dash + series.colour / COLOURS.size()) % 3;
    std::ostringstream extra;
    extra << (series.label.empty() ? "notitle " : "") << "lc rgb '#"
          << COLOURS.at(series.colour % COLOURS.size()) << "' lw " << (rule ? 1.4 : 1.8) << " dt "
          << std::array{"solid", "(8,5)", "(2,4)"}.at(dash);
    if (marked)
    {
        extra << " ps 0.6 pt " << MARKS.at(series.colour % MARKS.size());
    }
    dataset.SetExtra(extra.str());
    return dataset;
}

/// gnuplot drops a point whose bar reaches zero on a logarithmic axis, so such bars become lines.
void
DetachEndlessBars(std::vector<OrnPlotSeries>& shown, const OrnFittedAxis& y)
{
    std::vector<OrnPlotSeries> bars;
    for (OrnPlotSeries& series : shown)
    {
        for (OrnPlotPoint& point : series.points)
        {
            if (y.axis.log && point.error > 0 && point.error >= point.y)
            {
                bars.push_back({"",
                                {{point.x, y.low}, {point.x, point.y + point.error}},
                                OrnPlotSeries::LINES,
                                series.colour});
                point.error = 0;
            }
        }
    }
    shown.insert(shown.end(), bars.begin(), bars.end());
}

/// Add a plot's series to a figure. \return the height of the legend in pixels
int
AddSeries(const OrnPlot& plot, Gnuplot& figure, OrnPlotTexts& texts)
{
    OrnFittedAxis x{plot.x};
    OrnFittedAxis y{plot.y};
    std::vector<OrnPlotSeries> shown;
    for (size_t i = 0; i < plot.series.size(); ++i)
    {
        OrnPlotSeries series = plot.series[i];
        series.points = ShownPoints(plot, series);
        series.colour = series.colour < 0 ? int(i) : series.colour;
        series.label = FitToWidth(series.label, plot.width - 130);
        for (const OrnPlotPoint& point : series.points)
        {
            x.Include(series.style == OrnPlotSeries::HORIZONTAL ? NAN : point.x);
            for (const double edge : {point.y, point.y - point.error, point.y + point.error})
            {
                y.Include(series.style == OrnPlotSeries::VERTICAL ? NAN : edge);
            }
        }
        if (series.points.size() == 1 && series.style < OrnPlotSeries::HORIZONTAL)
        {
            series.style = OrnPlotSeries::POINTS;
        }
        if (!series.points.empty())
        {
            shown.push_back(std::move(series));
        }
    }
    x.Widen(0.03);
    y.Widen(0.06);
    DetachEndlessBars(shown, y);
    figure.AppendExtra(x.Commands("x", plot.width - 100, texts));
    figure.AppendExtra(y.Commands("y", plot.height - 80, texts));
    int entries = 0;
    size_t widest = 0;
    for (const OrnPlotSeries& series : shown)
    {
        Gnuplot2dDataset dataset = SeriesDataset(series, x, y);
        const std::string token = texts.Token(series.label);
        dataset.SetTitle(token);
        figure.AddDataset(dataset);
        entries += token.empty() ? 0 : 1;
        widest = std::max(widest, token.size());
    }
    if (shown.empty())
    {
        figure.AddDataset(Gnuplot2dFunction("", "NaN notitle"));
    }
    const double entryPixels = double(widest) * PLOT_LETTER_PIXELS + 48;
    const int columns = std::max(int((plot.width - 20) / entryPixels), 1);
    const int rows = (entries + columns - 1) / columns;
    const int legend = rows * PLOT_LINE_PIXELS;
    std::ostringstream key;
    key << "set grid lt 1 lw 0.7 lc rgb '#d8d8d8'\nset bmargin at screen "
        << (legend + 62.0) / (plot.height + legend) << "\nset key at screen 0.5, "
        << (legend + 4.0) / (plot.height + legend)
        << " center top vertical Left reverse samplen 2 width -" << widest / 5 << " maxrows "
        << std::max(rows, 1);
    figure.AppendExtra(key.str());
    return legend;
}

void
AddHeatMap(const OrnPlot& plot, Gnuplot& figure, OrnPlotTexts& texts)
{
    Gnuplot3dDataset dataset("");
    dataset.SetStyle("with image notitle");
    double highest = 1;
    for (size_t y = 0; y < plot.heat.size(); ++y)
    {
        for (size_t x = 0; x < plot.heat[y].size(); ++x)
        {
            // An image cannot hold NaN, but a value below the range takes the palette's white end.
            dataset.Add(double(x), double(y), std::fmax(plot.heat[y][x], -1));
            highest = std::fmax(highest, plot.heat[y][x]);
        }
        dataset.AddEmptyLine();
    }
    figure.AddDataset(dataset);
    figure.SetLegend(texts.Token(plot.x.label), texts.Token(plot.y.label));
    std::ostringstream extra;
    extra << "set view map\nset autoscale fix\nset yrange [*:*] reverse\nset border 15\n"
          << "set cbrange [" << -highest / 200 << ':' << highest << "]\nset cblabel '"
          << texts.Token(plot.heatLabel)
          << "'\nset palette defined (0 'white', 0.01 '#2d1160', 1 '#0072b2', 2 '#009e73', "
             "3 '#e6c700', 4 '#d55e00')\n"
          << "set margins at screen 0.14, at screen 0.78, at screen 0.17, at screen 0.89\n"
          << "set xtics 0, " << (plot.heat[0].size() + 7) / 8 << "\nset ytics 0, "
          << (plot.heat.size() + 7) / 8;
    figure.AppendExtra(extra.str());
}

void
WritePlotScript(const OrnPlot& plot, std::ostream& script, OrnPlotTexts& texts)
{
    Gnuplot figure("", texts.Token(FitToWidth(plot.title, plot.width - 60)));
    figure.SetExtra("set border 3 lc rgb '#555555'\nset tics nomirror out scale 0.6, 0.3\n"
                    "set xtics offset 0, 0.4\nset xlabel offset 0, 0.8\nset ylabel offset 0.3, 0\n"
                    "set title offset 0, -0.6 font 'Helvetica:Bold,15'\nset tmargin 1.8\nset "
                    "rmargin 3.5\nset errorbars 0.6");
    int legend = 0;
    if (plot.heat.empty())
    {
        legend = AddSeries(plot, figure, texts);
    }
    else
    {
        AddHeatMap(plot, figure, texts);
    }
    figure.SetTerminal("svg size " + std::to_string(plot.width) + "," +
                       std::to_string(plot.height + legend) +
                       " font 'Helvetica,14' background '#ffffff'");
    script << "reset\nset encoding utf8\n";
    figure.GenerateOutput(script);
    script << "unset output\n";
}

/// \return gnuplot's SVG, fit to share a page with others
std::string
TidySvg(std::string svg, size_t index, const std::string& title)
{
    const std::string prefix = "p" + std::to_string(index) + "-";
    for (const std::string mark : {" id=\"", " id='", "href='#", "href=\"#", "url(#"})
    {
        boost::replace_all(svg, mark, mark + prefix);
    }
    // A browser shows titles as tooltips, and gnuplot's say only "gnuplot_plot_1".
    for (size_t at = 0; (at = svg.find("<title>", at)) != std::string::npos;)
    {
        svg.erase(at, svg.find('>', svg.find("</title", at)) + 1 - at);
    }
    boost::replace_all(svg, "\"Helvetica\"", "\"Helvetica, Arial, sans-serif\"");
    boost::replace_all(svg, "<image ", "<image style='image-rendering:pixelated' ");
    return svg.insert(4, " role=\"img\" aria-label=\"" + title + "\"") + '\n';
}

} // namespace

bool
OrnPlot::Empty() const
{
    return heat.empty() && std::all_of(series.begin(), series.end(), [this](const auto& one) {
               return one.style >= OrnPlotSeries::HORIZONTAL || ShownPoints(*this, one).empty();
           });
}

std::vector<std::string>
OrnDrawPlots(const std::vector<OrnPlot>& plots)
{
    if (plots.empty())
    {
        return {};
    }
    std::vector<OrnPlotTexts> texts(plots.size());
    std::ostringstream script;
    script.precision(12);
    for (size_t i = 0; i < plots.size(); ++i)
    {
        WritePlotScript(plots[i], script, texts[i]);
    }
    try
    {
        // Unless it is named as a file, gnuplot reads its input a byte at a time.
        OrnChildProcess gnuplot({"gnuplot", "--default-settings", "/dev/stdin"}, script.str());
        const int status = gnuplot.Wait();
        const std::string& output = gnuplot.Output();
        const std::string close = "</svg>";
        std::vector<std::string> drawn;
        for (size_t i = 0, end = 0; i < plots.size(); ++i)
        {
            const size_t begin = output.find("<svg", end);
            end = output.find(close, begin);
            if (status != 0 || end == std::string::npos)
            {
                throw OrnError("gnuplot failed: ",
                               boost::trim_copy(gnuplot.Errors().substr(0, 300)));
            }
            const std::string svg = output.substr(begin, end - begin) + close;
            drawn.push_back(texts[i].Restore(TidySvg(svg, i, texts[i].Token(plots[i].title))));
        }
        return drawn;
    }
    catch (const std::system_error& error)
    {
        throw OrnError("plots need the program gnuplot (Debian's package gnuplot-nox): ",
                       error.what());
    }
}

std::string
OrnDrawPlot(const OrnPlot& plot)
{
    return OrnDrawPlots({plot}).front();
}

} // namespace ns3
