// SPDX-License-Identifier: GPL-2.0-only

#ifndef ORN_REPORT_PAGE_H
#define ORN_REPORT_PAGE_H

#include "../orn-results-text.h"
#include "orn-plot.h"

namespace ns3
{

/// A plot on a page.
struct OrnFigure
{
    std::string name;    ///< its anchor, and its file's name without its ending
    std::string caption; ///< how to read it
    std::string data;    ///< the CSV file that holds its data
    OrnPlot plot;
};

/// A self-contained HTML page, built from the top down. All that it is given stays text.
class OrnReportPage
{
  public:
    explicit OrnReportPage(const std::string& title);

    /// Add a warning that stands out.
    void AddNotice(const std::string& text);

    void AddParagraph(const std::string& text);

    /// Add named facts side by side.
    void AddFacts(const std::vector<std::pair<std::string, std::string>>& facts);

    /// Add a section with a table, unless it has no rows. A folded one opens on a click.
    void AddTable(const std::string& heading, const OrnTextTable& table, bool folded = false);

    /**
     * Add a section with those of the figures that have something to draw, if any has. One that
     * says why it is empty is named on the page, and has its files.
     */
    void AddFigures(const std::string& heading, std::vector<OrnFigure> figures);

    /// Draw the figures. If gnuplot cannot, the page and standard error say why. @return the HTML
    std::string Render();

    /// @return after Render(), the names and contents of each figure's files: SVG, PDF and sources
    std::vector<std::pair<std::string, std::string>> Drawings() const;

    /// @return true if a file's text is such a page
    static bool IsPage(const std::string& text);

  private:
    std::vector<std::string> m_html; ///< the text before each figure, and after the last
    std::vector<OrnFigure> m_figures;
    std::vector<std::pair<std::string, std::string>> m_drawings;
};

} // namespace ns3

#endif // ORN_REPORT_PAGE_H
