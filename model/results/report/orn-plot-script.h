// SPDX-License-Identifier: GPL-2.0-only

#ifndef ORN_PLOT_SCRIPT_H
#define ORN_PLOT_SCRIPT_H

#include "orn-plot-texts.h"
#include "orn-plot.h"

#include <sstream>

namespace ns3
{

struct OrnFittedAxis;

/// A plot in gnuplot's language: for a page as SVG, or for print as a PDF of a column's width.
class OrnPlotScript
{
  public:
    OrnPlotScript(const OrnPlot& plot, bool forPrint);

    /// @return the commands that draw it on standard output, with the data among them
    std::string GetInline() const;

    /// @return the commands that draw NAME.pdf from NAME.dat
    std::string GetSaved(const std::string& name) const;

    /// @return what NAME.dat holds
    std::string GetData() const;

    /// @return gnuplot's SVG with the plot's texts in it
    std::string Restore(const std::string& svg) const;

  private:
    /// One of the data sets, and how it is drawn.
    struct Layer
    {
        std::string comment; ///< on one line
        std::string rows;
        std::string style;
    };

    void AddCurves(const OrnPlot& plot);
    void AddSeries(const OrnPlotSeries& series, const OrnFittedAxis& x, const OrnFittedAxis& y);
    void AddLayer(const std::string& label, const std::string& rows, const std::string& style);
    void AddLegend();
    void AddHeatMap(const OrnPlot& plot);
    std::string GetCommands(const std::string& output, const std::string& data) const;

    bool m_forPrint;
    int m_width;  ///< in pixels; in print, those of text of the same size on a page
    int m_height; ///< without the legend
    int m_legendHeight{0};
    size_t m_entries{0};     ///< of the legend
    size_t m_widestEntry{0}; ///< in letters
    OrnPlotTexts m_texts;
    std::ostringstream m_settings;
    std::vector<Layer> m_layers;
};

/// @return those points of a series that its plot's axes can show
std::vector<OrnPlotPoint> OrnShownPoints(const OrnPlot& plot, const OrnPlotSeries& series);

} // namespace ns3

#endif // ORN_PLOT_SCRIPT_H
