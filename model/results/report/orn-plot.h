// SPDX-License-Identifier: GPL-2.0-only

#ifndef ORN_PLOT_H
#define ORN_PLOT_H

#include <string>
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
};

/// One point of a series. A point that is not finite is left out.
struct OrnPlotPoint
{
    double x{0};     ///< in the axis's unit, with no prefix
    double y{0};     ///< likewise
    double error{0}; ///< half the height of its error bar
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
    int colour{-1}; ///< series with equal numbers look alike; by default, its position
    int dash{0};    ///< 0 solid, 1 dashed, 2 dotted
};

/// What to draw. Any text may be a user's: none of it reaches gnuplot.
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

    /// \return true if there is nothing to draw
    bool Empty() const;
};

/**
 * Draw plots with one gnuplot process. Throws OrnError if gnuplot is missing or fails.
 * \return an <svg> element for each, which is also a valid file
 */
std::vector<std::string> OrnDrawPlots(const std::vector<OrnPlot>& plots);

/// \return OrnDrawPlots() for one plot
std::string OrnDrawPlot(const OrnPlot& plot);

} // namespace ns3

#endif // ORN_PLOT_H
