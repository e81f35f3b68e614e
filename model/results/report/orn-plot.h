// SPDX-License-Identifier: GPL-2.0-only

#ifndef ORN_PLOT_H
#define ORN_PLOT_H

#include <cmath>
#include <string>
#include <utility>
#include <vector>

namespace ns3
{

/// One axis of a plot.
struct OrnPlotAxis
{
    /// With a unit, the axis chooses an SI prefix and shows it.
    enum Unit
    {
        PLAIN,
        SECONDS,
        BYTES,
        BITS_PER_SECOND
    };

    std::string label{};  ///< without the unit
    Unit unit{PLAIN};     ///< that of the points
    bool log{false};      ///< points that are not positive are then left out
    bool fromZero{false}; ///< a linear axis starts at zero
    /// If not empty, the axis shows these at 0, 1, 2... instead of numbers.
    std::vector<std::string> categories{};
    std::vector<double> ticks{}; ///< if not empty, where a plain linear axis has its ticks
};

/// One point of a series. A point that is not finite is left out.
struct OrnPlotPoint
{
    double x{0};        ///< in the axis's unit, with no prefix
    double y{0};        ///< likewise
    double error{0};    ///< half the height of its error bar
    double low{NAN};    ///< the bar's lower end, if it is not y less the error
    double high{NAN};   ///< its upper end likewise; infinity for one that runs off the plot
    bool ringed{false}; ///< it is marked as OrnPlot::ringLabel says
};

/// One curve of a plot.
struct OrnPlotSeries
{
    /// The ways to draw a series.
    enum Style
    {
        LINES,
        POINTS,
        LINES_POINTS, ///< this and POINTS show error bars
        STEPS,        ///< each y holds until the next x
        STEPS_BEFORE, ///< each y has held since the x before
        HORIZONTAL,   ///< a dashed line across the plot at its one point's y
        VERTICAL      ///< a dashed line up the plot at its one point's x
    };

    std::string label{};                ///< its entry in the legend; empty for none
    std::vector<OrnPlotPoint> points{}; ///< in the order in which they are joined
    Style style{LINES};                 ///< how they are drawn
    int colour{-1};          ///< series with equal numbers look alike; by default, its position
    int dash{0};             ///< 0 solid, 1 dashed, 2 dotted
    bool alwaysNamed{false}; ///< it is in the legend even if it has no points
    bool filled{false};      ///< its points are the outline of an area
};

/// What to draw. Any text may be a user's: it stays text.
struct OrnPlot
{
    std::string title{};                 ///< above the plot
    OrnPlotAxis x{};                     ///< the horizontal axis
    OrnPlotAxis y{};                     ///< the vertical axis
    std::vector<OrnPlotSeries> series{}; ///< the curves
    /// Instead of series, a heat map: heat[y][x], at least 2 by 2, from 0 up or NaN for a blank.
    std::vector<std::vector<double>> heat{};
    std::string heatLabel{}; ///< what the colours mean
    int width{560};          ///< in pixels
    int height{340};         ///< in pixels, without the legend
    std::string ringLabel{}; ///< the legend's entry for ringed points
    std::string whyEmpty{};  ///< what stands in the plot if there is nothing to draw

    /// @return true if there is nothing to draw
    bool Empty() const;
};

/**
 * Draw plots with one gnuplot process. Throws OrnError if gnuplot is missing or fails.
 * @return an <svg> element for each, which is also a valid file
 */
std::vector<std::string> OrnDrawPlots(const std::vector<OrnPlot>& plots);

/// @return OrnDrawPlots() for one plot
std::string OrnDrawPlot(const OrnPlot& plot);

/**
 * Draw plots for a paper: 3.33 inches wide, with curves that differ in grey too. Throws as
 * OrnDrawPlots() does.
 * @param plots what to draw
 * @param names one for each
 * @return the names and contents of files: NAME.pdf, and NAME.gp, with which gnuplot draws it again
 * from NAME.dat
 */
std::vector<std::pair<std::string, std::string>> OrnPrintPlots(
    const std::vector<OrnPlot>& plots,
    const std::vector<std::string>& names);

/// Write a plot as SVG; or, if the path ends in .pdf, as the files of OrnPrintPlots().
void OrnWritePlot(const OrnPlot& plot, const std::string& path);

} // namespace ns3

#endif // ORN_PLOT_H
