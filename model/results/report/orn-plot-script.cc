// SPDX-License-Identifier: GPL-2.0-only

#include "orn-plot-script.h"

#include "../orn-text.h"
#include "orn-plot-axis.h"

#include <algorithm>
#include <array>
#include <cmath>

namespace ns3
{

namespace
{

constexpr int PLOT_LINE_PIXELS = 21;

/// A column of a two-column paper is 3.33 inches wide, and text in its figures has 8 points.
constexpr int PRINT_PIXELS = 420;
constexpr double PRINT_INCHES = 3.33;

bool
IsMarked(const OrnPlotSeries& series)
{
    return series.style == OrnPlotSeries::POINTS || series.style == OrnPlotSeries::LINES_POINTS;
}

/// @return the ends of a point's error bar
std::pair<double, double>
BarOf(const OrnPlotPoint& point)
{
    return {std::isnan(point.low) ? point.y - point.error : point.low,
            std::isnan(point.high) ? point.y + point.error : point.high};
}

/// @return the series that have something to show or to name, each with its colour and dashes
std::vector<OrnPlotSeries>
StyledSeries(const OrnPlot& plot, bool forPrint)
{
    constexpr int COLOURS = 7;
    const bool dashesChosen = std::any_of(plot.series.begin(), plot.series.end(), [](auto& one) {
        return one.dash != 0;
    });
    const bool marked = std::any_of(plot.series.begin(), plot.series.end(), IsMarked);
    std::vector<OrnPlotSeries> shown;
    std::vector<std::pair<int, int>> looks;
    for (size_t i = 0; i < plot.series.size(); ++i)
    {
        OrnPlotSeries series = plot.series[i];
        series.points = OrnShownPoints(plot, series);
        series.colour = series.colour < 0 ? int(i) : series.colour;
        if (series.points.size() == 1 && series.style < OrnPlotSeries::HORIZONTAL)
        {
            series.style = OrnPlotSeries::POINTS;
        }
        if (series.style >= OrnPlotSeries::HORIZONTAL)
        {
            series.dash = 1;
        }
        else if (!forPrint || (dashesChosen && marked))
        {
            series.dash = (series.dash + series.colour / COLOURS) % 3;
        }
        else
        {
            // Without colour, each kind of line needs dashes of its own; the first are a rule's.
            const std::pair look(series.colour, series.dash);
            const size_t kind = std::find(looks.begin(), looks.end(), look) - looks.begin();
            looks.resize(std::max(looks.size(), kind + 1), look);
            series.dash = std::array{0, 3, 2, 4, 5, 6, 7, 1}.at(kind % 8);
        }
        if (!series.points.empty() || series.alwaysNamed)
        {
            shown.push_back(std::move(series));
        }
    }
    return shown;
}

} // namespace

std::vector<OrnPlotPoint>
OrnShownPoints(const OrnPlot& plot, const OrnPlotSeries& series)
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

OrnPlotScript::OrnPlotScript(const OrnPlot& plot, bool forPrint)
    : m_forPrint(forPrint),
      m_width(forPrint ? PRINT_PIXELS : plot.width),
      m_height(forPrint ? std::max(plot.height * PRINT_PIXELS / std::max(plot.width, 1), 240) + 40
                        : plot.height),
      m_texts(!forPrint)
{
    m_settings.precision(12);
    // An error bar would blank a disc of pointintervalbox, and with it the marks.
    m_settings << "set title "
               << m_texts.Quote(FitToWidth(plot.title, m_width - (forPrint ? 0 : 60)))
               << (forPrint ? " noenhanced" : "") << " offset 0, -0.6 font 'Helvetica:Bold,"
               << (forPrint ? 8 : 15) << "'\n"
               << "set border 3 lc rgb '#555555'\nset tics nomirror out scale 0.6, 0.3\n"
                  "set xtics offset 0, 0.4\nset xlabel noenhanced offset 0, 0.8\n"
                  "set ylabel noenhanced offset 0.3, 0\nset tmargin 1.8\nset rmargin 3.5\n"
                  "set errorbars 0.6\nset pointintervalbox 1e-9\n";
    if (plot.heat.empty())
    {
        AddCurves(plot);
    }
    else
    {
        AddHeatMap(plot);
    }
}

void
OrnPlotScript::AddLayer(const std::string& label, const std::string& rows, const std::string& style)
{
    const std::string entry = FitToWidth(label, m_width - (m_forPrint ? 50 : 130));
    m_entries += entry.empty() ? 0 : 1;
    m_widestEntry = std::max(m_widestEntry, OrnCountLetters(entry));
    m_layers.push_back({OrnOneLine(label),
                        rows,
                        style + (entry.empty() ? " notitle" : " title " + m_texts.Quote(entry))});
}

void
OrnPlotScript::AddSeries(const OrnPlotSeries& series,
                         const OrnFittedAxis& x,
                         const OrnFittedAxis& y)
{
    std::vector<OrnPlotPoint> points = series.points;
    const bool rule = series.style >= OrnPlotSeries::HORIZONTAL;
    if (series.style == OrnPlotSeries::HORIZONTAL && !points.empty())
    {
        points = {{x.low, points[0].y}, {x.high, points[0].y}};
    }
    else if (series.style == OrnPlotSeries::VERTICAL && !points.empty())
    {
        points = {{points[0].x, y.low}, {points[0].x, y.high}};
    }
    std::ostringstream rows;
    std::ostringstream bars;
    rows.precision(12);
    bars.precision(12);
    for (const OrnPlotPoint& point : points)
    {
        rows << point.x << ' ' << point.y << '\n';
        if (const auto [low, high] = BarOf(point); IsMarked(series) && low < high)
        {
            // gnuplot drops a bar with an end that the axis cannot show.
            bars << point.x << ' ' << point.y << ' ' << (AxisShows(y.axis, low) ? low : y.low)
                 << ' ' << (AxisShows(y.axis, high) ? high : y.high) << '\n';
        }
    }
    // These colours stay apart for colour-blind readers, and the marks and dashes do in grey.
    static const std::array
        COLOURS{"0072b2", "d55e00", "009e73", "cc79a7", "e69f00", "56b4e9", "333333"};
    static const std::array MARKS{7, 5, 9, 13, 11, 6, 4, 8};
    static const std::array PRINT_MARKS{7, 4, 9, 12, 11, 6, 5, 8, 2, 13};
    static const std::array DASHES{"solid",
                                   "(8,5)",
                                   "(2,4)",
                                   "(14,6)",
                                   "(12,5,2,5)",
                                   "(5,8)",
                                   "(10,4,2,4,2,4)",
                                   "(24,6)"};
    const std::string colour =
        std::string(" lc rgb '#") + COLOURS.at(series.colour % COLOURS.size()) + "'";
    const std::string columns = "using " + x.Column(1) + ":" + y.Column(2);
    std::ostringstream style;
    style << (points.empty() ? "" : columns + " ") << "with "
          << std::array{"lines", "points", "linespoints", "steps", "fsteps", "lines", "lines"}.at(
                 series.style)
          << colour << " lw " << (rule ? 1.4 : 1.8) << " dt " << DASHES.at(series.dash);
    if (series.filled && !points.empty())
    {
        style = std::ostringstream();
        style << columns << " with filledcurves closed" << colour << " fs solid noborder";
    }
    else if (IsMarked(series))
    {
        style << " ps " << (m_forPrint ? 0.45 : 0.6) << " pt "
              << (m_forPrint ? PRINT_MARKS.at(series.colour % PRINT_MARKS.size())
                             : MARKS.at(series.colour % MARKS.size()));
    }
    AddLayer(series.label, rows.str(), style.str());
    if (!bars.str().empty())
    {
        AddLayer("",
                 bars.str(),
                 columns + ":" + y.Column(3) + ":" + y.Column(4) + " with yerrorbars" + colour +
                     " lw 1.2 pt -1");
        m_layers.back().comment = "its intervals: x, y, low, high";
    }
}

void
OrnPlotScript::AddCurves(const OrnPlot& plot)
{
    OrnFittedAxis x{plot.x};
    OrnFittedAxis y{plot.y};
    const std::vector<OrnPlotSeries> shown = StyledSeries(plot, m_forPrint);
    std::ostringstream rings;
    rings.precision(12);
    for (const OrnPlotSeries& series : shown)
    {
        for (const OrnPlotPoint& point : series.points)
        {
            x.Include(series.style == OrnPlotSeries::HORIZONTAL ? NAN : point.x);
            for (const double edge : {point.y, BarOf(point).first, BarOf(point).second})
            {
                y.Include(series.style == OrnPlotSeries::VERTICAL ? NAN : edge);
            }
            if (point.ringed)
            {
                rings << point.x << ' ' << point.y << '\n';
            }
        }
    }
    // A point that has no value keeps its place, so that the gap shows.
    for (const OrnPlotSeries& series : plot.series)
    {
        for (const OrnPlotPoint& point : series.points)
        {
            x.Include(IsMarked(series) ? point.x : NAN);
        }
    }
    x.Widen(0.03);
    y.Widen(0.06);
    m_settings << x.Commands("x", m_width - 100, m_texts) << y.Commands("y", m_height - 80, m_texts)
               << "set grid lt 1 lw 0.7 lc rgb '#d8d8d8'\n";
    for (const OrnPlotSeries& series : shown)
    {
        AddSeries(series, x, y);
    }
    if (!rings.str().empty())
    {
        AddLayer(plot.ringLabel,
                 rings.str(),
                 "using " + x.Column(1) + ":" + y.Column(2) +
                     " with points lc rgb 'black' lw 1 pt 6 ps " + (m_forPrint ? "1.05" : "1.5"));
    }
    if (plot.Empty() && !plot.whyEmpty.empty())
    {
        m_settings << "unset tics\nset label " << m_texts.Quote(plot.whyEmpty)
                   << " noenhanced at graph 0.5, 0.5 center\n";
    }
    AddLegend();
}

void
OrnPlotScript::AddLegend()
{
    const double entryPixels = double(m_widestEntry) * PLOT_LETTER_PIXELS + (m_forPrint ? 56 : 48);
    const size_t columns = std::max(int((m_width - 20) / entryPixels), 1);
    const auto rows = int((m_entries + columns - 1) / columns);
    m_legendHeight = rows * (m_forPrint ? 18 : PLOT_LINE_PIXELS);
    const double whole = m_height + m_legendHeight;
    m_settings << "set bmargin at screen " << (m_legendHeight + (m_forPrint ? 54 : 62)) / whole
               << "\nset key noenhanced at screen 0.5, " << (m_legendHeight + 4) / whole
               << " center top vertical Left reverse samplen " << (m_forPrint ? 4 : 2) << " width -"
               << m_widestEntry / (m_forPrint ? 10 : 5) << " maxrows " << std::max(rows, 1) << '\n';
}

void
OrnPlotScript::AddHeatMap(const OrnPlot& plot)
{
    std::ostringstream rows;
    double highest = 0;
    for (size_t y = 0; y < plot.heat.size(); ++y)
    {
        for (size_t x = 0; x < plot.heat[y].size(); ++x)
        {
            // An image cannot hold NaN, but a value below the range takes the palette's white end.
            rows << x << ' ' << y << ' ' << std::fmax(plot.heat[y][x], -1) << '\n';
            highest = std::fmax(highest, plot.heat[y][x]);
        }
        rows << (y + 1 < plot.heat.size() ? "\n" : "");
    }
    highest = highest > 0 ? highest : 1;
    // A PDF's viewer would blur an image, but not its pixels.
    m_layers.push_back({"x, y, value; -1 for a blank",
                        rows.str(),
                        m_forPrint ? "with image pixels notitle" : "with image notitle"});
    // The colours grow lighter throughout, so that they keep their order in grey.
    m_settings << "set xlabel " << m_texts.Quote(plot.x.label) << "\nset ylabel "
               << m_texts.Quote(plot.y.label)
               << "\nset autoscale fix\nset yrange [*:*] reverse\nset border 15\nset cbrange ["
               << -highest / 200 << ':' << highest << "]\nset cblabel "
               << m_texts.Quote(plot.heatLabel)
               << " noenhanced\nset palette defined (0 'white', 0.01 '#1d0b45', 1 '#27508f', "
                  "2 '#12897f', 3 '#6cb043', 4 '#f0c800')\n"
               << "set margins at screen 0.14, at screen 0.78, at screen 0.17, at screen 0.89\n"
               << "set xtics 0, " << (plot.heat[0].size() + 7) / 8 << "\nset ytics 0, "
               << (plot.heat.size() + 7) / 8 << '\n';
}

std::string
OrnPlotScript::GetCommands(const std::string& output, const std::string& data) const
{
    std::ostringstream out;
    const int height = m_height + m_legendHeight;
    out << "set encoding utf8\nset terminal ";
    if (m_forPrint)
    {
        out << "pdfcairo size " << PRINT_INCHES << "in," << PRINT_INCHES * height / m_width
            << "in font 'Helvetica,8' fontscale 0.75 linewidth 1 dashlength 1.2\n";
    }
    else
    {
        out << "svg size " << m_width << ',' << height
            << " font 'Helvetica,14' background '#ffffff'\n";
    }
    out << output << m_settings.str() << "plot";
    size_t index = 0;
    for (const Layer& layer : m_layers)
    {
        out << (&layer == m_layers.data() ? " \\\n    " : ", \\\n    ")
            << (layer.rows.empty() ? "NaN" : data + " index " + std::to_string(index++)) << ' '
            << layer.style;
    }
    out << (m_layers.empty() ? " NaN notitle" : "") << "\nunset output\n";
    return out.str();
}

std::string
OrnPlotScript::GetInline() const
{
    std::string script = "reset\n$data << END\n";
    for (const Layer& layer : m_layers)
    {
        script += layer.rows.empty() ? "" : layer.rows + "\n\n";
    }
    return script + "END\n" + GetCommands("", "$data");
}

std::string
OrnPlotScript::GetSaved(const std::string& name) const
{
    // gnuplot takes a file name that starts with | or < for a command.
    return "# gnuplot draws the PDF from this file, in the directory that holds its data.\n" +
           GetCommands("set output " + OrnQuoteForGnuplot("./" + name + ".pdf") +
                           "\ndata = " + OrnQuoteForGnuplot("./" + name + ".dat") + "\n",
                       "data");
}

std::string
OrnPlotScript::GetData() const
{
    std::string data = "# x and y in units without a prefix; an axis of names counts them from 0\n";
    size_t index = 0;
    for (const Layer& layer : m_layers)
    {
        if (!layer.rows.empty())
        {
            data += "# index " + std::to_string(index++) + (layer.comment.empty() ? "" : ": ") +
                    layer.comment + '\n' + layer.rows + "\n\n";
        }
    }
    return data;
}

std::string
OrnPlotScript::Restore(const std::string& svg) const
{
    return m_texts.Restore(svg);
}

} // namespace ns3
