// SPDX-License-Identifier: GPL-2.0-only

#ifndef ORN_PLOT_AXIS_H
#define ORN_PLOT_AXIS_H

#include "orn-plot-texts.h"
#include "orn-plot.h"

#include <cmath>

namespace ns3
{

/// @return true if a value has a place on an axis
bool AxisShows(const OrnPlotAxis& axis, double value);

/// An axis fitted to its data. gnuplot's own scaling fails for one point, or none.
struct OrnFittedAxis
{
    /// Stretch the range to a value, if the axis can show it.
    void Include(double value);

    /// Settle the range. @param margin the room at a linear axis's ends, as a share of its range
    void Widen(double margin);

    /// @return how gnuplot is to read a column of data onto it
    std::string Column(int column) const;

    /// @return the commands that set it up @param name x or y @param pixels its length
    std::string Commands(const std::string& name, double pixels, OrnPlotTexts& texts) const;

    const OrnPlotAxis& axis;
    double low{HUGE_VAL};
    double high{-HUGE_VAL};
    double divisor{1}; ///< what values are divided by, for the unit's prefix
};

} // namespace ns3

#endif // ORN_PLOT_AXIS_H
