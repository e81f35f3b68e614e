// SPDX-License-Identifier: GPL-2.0-only

#include "orn-plot-axis.h"

#include "../orn-text.h"

#include <algorithm>
#include <array>
#include <boost/algorithm/string/join.hpp>
#include <iomanip>
#include <sstream>

namespace ns3
{

namespace
{

const char*
UnitOfAxis(const OrnPlotAxis& axis)
{
    return std::array{"", "s", "B", "b/s"}.at(axis.unit);
}

/// @return a logarithmic axis's ticks, with at most about so many labels
std::vector<std::string>
LogTicks(const OrnFittedAxis& fitted, double labels)
{
    const double decades = std::log10(fitted.high) - std::log10(fitted.low);
    const int stride = int(std::ceil(decades / labels));
    const bool powers = fitted.low < 5e-4 || fitted.high > 2e5;
    std::vector<std::string> ticks;
    for (int power = int(std::floor(std::log10(fitted.low))); power <= std::log10(fitted.high);
         ++power)
    {
        for (int digit = 1; digit <= (stride == 1 ? 9 : 1); ++digit)
        {
            const double value = digit * std::pow(10, power);
            const bool major = digit == 1 ? power % stride == 0 : decades < 2 && 10 % digit == 0;
            std::ostringstream tick;
            tick << '\'';
            if (major && fitted.axis.unit != OrnPlotAxis::PLAIN)
            {
                tick << OrnWithPrefix(value, UnitOfAxis(fitted.axis));
            }
            else if (major && powers && digit == 1)
            {
                tick << "10^{" << power << '}';
            }
            else if (major)
            {
                tick << value;
            }
            tick << "' " << value << (major ? " 0" : " 1");
            ticks.push_back(tick.str());
        }
    }
    return ticks;
}

} // namespace

bool
AxisShows(const OrnPlotAxis& axis, double value)
{
    // The limits leave room for the margins, and are far from any real figure.
    return std::abs(value) < 1e100 && (!axis.log || value > 1e-100);
}

void
OrnFittedAxis::Include(double value)
{
    if (AxisShows(axis, value))
    {
        low = std::min(low, value);
        high = std::max(high, value);
    }
}

void
OrnFittedAxis::Widen(double margin)
{
    if (low > high)
    {
        low = high = 1;
    }
    if (!axis.categories.empty())
    {
        low = -0.5;
        high = double(axis.categories.size()) - 0.5;
    }
    else if (axis.log)
    {
        // At least a decade, so that there are labelled ticks.
        const double room = std::max(std::pow(high / low, margin), std::sqrt(10 * low / high));
        low /= room;
        high *= room;
    }
    else
    {
        low = axis.fromZero ? std::min(low, 0.0) : low;
        const bool flat = high - low <= std::abs(high) * 1e-6;
        const double room = flat ? (high == 0 ? 1 : std::abs(high) / 10) : (high - low) * margin;
        low = low >= 0 ? std::max(low - room, 0.0) : low - room;
        high += room;
        if (axis.unit != OrnPlotAxis::PLAIN)
        {
            divisor = std::pow(1000, std::floor(std::log10(std::abs(high) / 2) / 3));
            divisor = std::clamp(divisor, axis.unit == OrnPlotAxis::SECONDS ? 1e-12 : 1, 1e18);
        }
    }
}

std::string
OrnFittedAxis::Column(int column) const
{
    // The point keeps gnuplot from taking a large divisor for an integer.
    std::ostringstream scaled;
    scaled << "($" << column << '/' << std::scientific << std::setprecision(1) << divisor << ')';
    return divisor == 1 ? std::to_string(column) : scaled.str();
}

std::string
OrnFittedAxis::Commands(const std::string& name, double pixels, OrnPlotTexts& texts) const
{
    std::string label = axis.label;
    std::vector<std::string> ticks;
    std::ostringstream out;
    out.precision(12);
    if (!axis.categories.empty())
    {
        out << "set " << name << "tics noenhanced\n";
        const double width = name == "x" ? pixels / double(axis.categories.size()) : 150;
        for (const std::string& category : axis.categories)
        {
            // Without a name it has a minor tick.
            ticks.push_back(
                (category.empty() ? "''" : texts.QuoteTick(FitToWidth(category, width))) + " " +
                std::to_string(ticks.size()) + (category.empty() ? " 1" : ""));
        }
    }
    else if (axis.log)
    {
        out << "set logscale " << name << '\n';
        ticks = LogTicks(*this, pixels / (name == "x" ? 60 : 25));
    }
    else if (axis.unit != OrnPlotAxis::PLAIN)
    {
        // "1 ms" less its number.
        label += " (" + OrnWithPrefix(divisor, UnitOfAxis(axis)).substr(2) + ")";
    }
    else
    {
        std::transform(axis.ticks.begin(),
                       axis.ticks.end(),
                       std::back_inserter(ticks),
                       OrnExactNumber);
    }
    if (!ticks.empty())
    {
        out << "set " << name << "tics (" << boost::join(ticks, ", ") << ")\n";
    }
    out << "set " << name << "label " << texts.Quote(label) << "\nset " << name << "range ["
        << low / divisor << ':' << high / divisor << "]\n";
    return out.str();
}

} // namespace ns3
