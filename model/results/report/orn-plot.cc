// SPDX-License-Identifier: GPL-2.0-only

#include "orn-plot.h"

#include "../orn-text.h"
#include "orn-plot-script.h"

#include "ns3/orn-atomic-file.h"
#include "ns3/orn-child-process.h"
#include "ns3/orn-error.h"

#include <algorithm>
#include <boost/algorithm/string/replace.hpp>
#include <boost/algorithm/string/trim.hpp>
#include <filesystem>
#include <list>
#include <system_error>

namespace ns3
{

namespace
{

/// Run gnuplot once. @return for each plot, its output from one mark to another, both included
std::vector<std::string>
RunGnuplot(const std::vector<OrnPlotScript>& plots,
           const std::string& open,
           const std::string& close)
{
    if (plots.empty())
    {
        return {};
    }
    std::string script;
    for (const OrnPlotScript& plot : plots)
    {
        script += plot.GetInline();
    }
    try
    {
        // Unless it is named as a file, gnuplot reads its input a byte at a time.
        OrnChildProcess gnuplot({"gnuplot", "--default-settings", "/dev/stdin"}, script);
        const int status = gnuplot.Wait();
        const std::string& output = gnuplot.Output();
        std::vector<std::string> drawn;
        for (size_t end = 0; drawn.size() < plots.size();)
        {
            const size_t begin = output.find(open, end);
            end = output.find(close, begin);
            if (status != 0 || end == std::string::npos)
            {
                throw OrnError("gnuplot failed: ",
                               boost::trim_copy(gnuplot.Errors().substr(0, 300)));
            }
            drawn.push_back(output.substr(begin, end - begin) + close);
        }
        return drawn;
    }
    catch (const std::system_error& error)
    {
        throw OrnError("plots need the program gnuplot (Debian's package gnuplot-nox): ",
                       error.what());
    }
}

std::vector<OrnPlotScript>
ScriptsOf(const std::vector<OrnPlot>& plots, bool forPrint)
{
    std::vector<OrnPlotScript> scripts;
    scripts.reserve(plots.size());
    for (const OrnPlot& plot : plots)
    {
        scripts.emplace_back(plot, forPrint);
    }
    return scripts;
}

/// @return a PDF that is the same whenever it is drawn; blanks keep its offsets true
std::string
WithoutDate(std::string pdf)
{
    const size_t begin = pdf.rfind("/CreationDate (");
    if (const size_t end = pdf.find(')', begin); end != std::string::npos)
    {
        pdf.replace(begin, end + 1 - begin, end + 1 - begin, ' ');
    }
    return pdf;
}

/// @return gnuplot's SVG, fit to share a page with others
std::string
TidySvg(std::string svg, size_t index)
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
    // Error bars blank a disc of no size, which renderers other than browsers refuse.
    boost::replace_all(svg, " scale(0.00)'", "' display='none'");
    boost::replace_all(svg, "\"Helvetica\"", "\"Helvetica, Arial, sans-serif\"");
    boost::replace_all(svg, "<image ", "<image style='image-rendering:pixelated' ");
    return svg + '\n';
}

} // namespace

bool
OrnPlot::Empty() const
{
    return heat.empty() && std::all_of(series.begin(), series.end(), [this](const auto& one) {
               return one.style >= OrnPlotSeries::HORIZONTAL || OrnShownPoints(*this, one).empty();
           });
}

std::vector<std::string>
OrnDrawPlots(const std::vector<OrnPlot>& plots)
{
    const std::vector<OrnPlotScript> scripts = ScriptsOf(plots, false);
    std::vector<std::string> drawn = RunGnuplot(scripts, "<svg", "</svg>");
    for (size_t i = 0; i < drawn.size(); ++i)
    {
        drawn[i] =
            scripts[i]
                .Restore(TidySvg(drawn[i], i))
                .insert(4, " role=\"img\" aria-label=\"" + OrnEscapeMarkup(plots[i].title) + "\"");
    }
    return drawn;
}

std::string
OrnDrawPlot(const OrnPlot& plot)
{
    return OrnDrawPlots({plot}).front();
}

std::vector<std::pair<std::string, std::string>>
OrnPrintPlots(const std::vector<OrnPlot>& plots, const std::vector<std::string>& names)
{
    const std::vector<OrnPlotScript> scripts = ScriptsOf(plots, true);
    const std::vector<std::string> drawn = RunGnuplot(scripts, "%PDF-", "\n%%EOF\n");
    std::vector<std::pair<std::string, std::string>> files;
    for (size_t i = 0; i < drawn.size(); ++i)
    {
        files.emplace_back(names.at(i) + ".dat", scripts[i].GetData());
        files.emplace_back(names[i] + ".gp", scripts[i].GetSaved(names[i]));
        files.emplace_back(names[i] + ".pdf", WithoutDate(drawn[i]));
    }
    return files;
}

void
OrnWritePlot(const OrnPlot& plot, const std::string& path)
{
    const std::filesystem::path place(path);
    if (place.extension() != ".pdf")
    {
        OrnWriteFile(path, OrnDrawPlot(plot));
        return;
    }
    std::list<OrnAtomicFile> files;
    for (const auto& [name, contents] : OrnPrintPlots({plot}, {place.stem()}))
    {
        files.emplace_back(place.parent_path() / name).Write(contents);
        files.back().Close();
    }
    for (OrnAtomicFile& file : files)
    {
        file.Commit();
    }
}

} // namespace ns3
