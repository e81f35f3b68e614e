// SPDX-License-Identifier: GPL-2.0-only

#include "orn-report-page.h"

#include "../orn-text.h"

#include "ns3/orn-error.h"

#include <algorithm>
#include <iostream>
#include <map>

namespace ns3
{

namespace
{

constexpr std::string_view PAGE_START = R"(<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="generator" content="orn">
)";

constexpr const char* PAGE_STYLE =
    R"(<meta name="viewport" content="width=device-width, initial-scale=1">
<link rel="icon" href="data:,">
<style>
body { font: 15px/1.45 system-ui, sans-serif; color: #1c2126; background: #fff;
  max-width: 1180px; margin: 0 auto; padding: 16px 16px 48px; overflow-wrap: anywhere; }
h1 { font-size: 1.5em; line-height: 1.25; }
h2, summary { font-size: 1.15em; font-weight: 600; margin: 1.8em 0 .7em; padding-bottom: .25em;
  border-bottom: 1px solid #d5dae0; }
summary { cursor: pointer; }
.notice { background: #fff4e0; border-left: 4px solid #d55e00; padding: .6em .9em; }
dl, .figures { display: grid; gap: 10px;
  grid-template-columns: repeat(auto-fill, minmax(min(100%, 220px), 1fr)); }
dl div { background: #f2f5f8; border-radius: 6px; padding: .55em .8em; }
dt, figcaption { color: #505a64; font-size: .87em; }
dt::first-letter { text-transform: uppercase; }
dd { margin: 0; white-space: pre-line; }
.figures { gap: 24px; grid-template-columns: repeat(auto-fill, minmax(min(100%, 420px), 1fr)); }
figure { margin: 0; max-width: 640px; break-inside: avoid; }
figure svg { display: block; width: 100%; height: auto; }
.table { overflow-x: auto; }
table { border-collapse: collapse; font-size: .93em; font-variant-numeric: tabular-nums; }
th, td { padding: .3em .7em; text-align: right; border-bottom: 1px solid #e6e9ed;
  white-space: nowrap; vertical-align: top; }
th { white-space: normal; overflow-wrap: normal; vertical-align: bottom; }
.words, .long { text-align: left; }
.long { white-space: normal; min-width: 14em; }
tbody tr:hover { background: #f2f5f8; }
</style>
)";

std::string
Element(const std::string& tag, const std::string& text, const std::string& attributes = "")
{
    return "<" + tag + attributes + ">" + OrnEscapeMarkup(text) + "</" + tag + ">";
}

} // namespace

OrnReportPage::OrnReportPage(const std::string& title)
    : m_html{std::string(PAGE_START) + PAGE_STYLE + Element("title", title) +
             "\n</head>\n<body>\n" + Element("h1", title) + '\n'}
{
}

bool
OrnReportPage::IsPage(const std::string& text)
{
    return text.compare(0, PAGE_START.size(), PAGE_START) == 0;
}

void
OrnReportPage::AddNotice(const std::string& text)
{
    m_html.back() += Element("p", text, " class=\"notice\"") + '\n';
}

void
OrnReportPage::AddParagraph(const std::string& text)
{
    m_html.back() += Element("p", text) + '\n';
}

void
OrnReportPage::AddFacts(const std::vector<std::pair<std::string, std::string>>& facts)
{
    m_html.back() += "<dl>\n";
    for (const auto& [name, text] : facts)
    {
        m_html.back() += "<div>" + Element("dt", name) + Element("dd", text) + "</div>\n";
    }
    m_html.back() += "</dl>\n";
}

void
OrnReportPage::AddTable(const std::string& heading, const OrnTextTable& table, bool folded)
{
    constexpr size_t LONG_TEXT = 32;
    if (table.size() < 2)
    {
        return;
    }
    std::string& html = m_html.back();
    html += folded ? "<details>" + Element("summary", heading) : Element("h2", heading);
    html += "\n<div class=\"table\"><table>\n<thead><tr>";
    std::vector<bool> words(table[0].size(), folded);
    for (size_t i = 0; i < words.size(); ++i)
    {
        words[i] = words[i] || std::any_of(table.begin() + 1, table.end(), [i](const auto& row) {
                       return row[i].find_first_of("0123456789-") != 0;
                   });
        html += Element("th", table[0][i], words[i] ? " class=\"words\"" : "");
    }
    html += "</tr></thead>\n<tbody>\n";
    for (size_t row = 1; row < table.size(); ++row)
    {
        html += "<tr>";
        for (size_t i = 0; i < words.size(); ++i)
        {
            const std::string& text = table[row][i];
            html += Element("td",
                            text,
                            text.size() > LONG_TEXT ? " class=\"long\""
                            : words[i]              ? " class=\"words\""
                                                    : "");
        }
        html += "</tr>\n";
    }
    html += folded ? "</tbody></table></div></details>\n" : "</tbody></table></div>\n";
}

void
OrnReportPage::AddFigures(const std::string& heading, std::vector<OrnFigure> figures)
{
    const auto hidden = [](auto& figure) {
        return figure.plot.Empty() && figure.plot.whyEmpty.empty();
    };
    figures.erase(std::remove_if(figures.begin(), figures.end(), hidden), figures.end());
    if (figures.empty())
    {
        return;
    }
    m_html.back() += Element("h2", heading) + "\n<div class=\"figures\">\n";
    std::map<std::string, std::string> missing;
    for (OrnFigure& figure : figures)
    {
        if (figure.plot.Empty())
        {
            std::string& titles = missing[figure.plot.whyEmpty];
            titles +=
                (titles.empty() ? "" : "; ") +
                Element("span", figure.plot.title, " id=\"" + OrnEscapeMarkup(figure.name) + "\"");
            m_html.emplace_back();
        }
        else
        {
            m_html.back() += "<figure id=\"" + OrnEscapeMarkup(figure.name) + "\">\n";
            m_html.push_back(Element("figcaption", figure.caption + " Data: " + figure.data + ".") +
                             "</figure>\n");
        }
        m_figures.push_back(std::move(figure));
    }
    m_html.back() += "</div>\n";
    for (const auto& [why, titles] : missing)
    {
        m_html.back() += "<p>Not drawn (" + OrnEscapeMarkup(why) + "): " + titles + ".</p>\n";
    }
}

std::string
OrnReportPage::Render()
{
    std::vector<OrnPlot> plots;
    plots.reserve(m_figures.size());
    for (const OrnFigure& figure : m_figures)
    {
        plots.push_back(figure.plot);
    }
    std::vector<std::string> drawn;
    try
    {
        drawn = OrnDrawPlots(plots);
        for (size_t i = 0; i < drawn.size(); ++i)
        {
            m_drawings.emplace_back(m_figures[i].name + ".svg", drawn[i]);
        }
    }
    catch (const OrnError& error)
    {
        std::cerr << "orn: the page has no plots: " << error.what() << '\n';
        for (const OrnPlot& plot : plots)
        {
            drawn.push_back(
                Element("p", plot.title + " is not drawn: " + error.what(), " class=\"notice\""));
        }
    }
    std::string html = m_html[0];
    for (size_t i = 0; i < drawn.size(); ++i)
    {
        html += (plots[i].Empty() ? "" : drawn[i]) + m_html[i + 1];
    }
    return html + "</body>\n</html>\n";
}

std::vector<std::pair<std::string, std::string>>
OrnReportPage::Drawings() const
{
    std::vector<OrnPlot> plots;
    std::vector<std::string> names;
    for (size_t i = 0; i < m_drawings.size(); ++i)
    {
        plots.push_back(m_figures[i].plot);
        names.push_back(m_figures[i].name);
    }
    try
    {
        std::vector<std::pair<std::string, std::string>> files = OrnPrintPlots(plots, names);
        files.insert(files.end(), m_drawings.begin(), m_drawings.end());
        return files;
    }
    catch (const OrnError& error)
    {
        std::cerr << "orn: the plots have no PDFs: " << error.what() << '\n';
        return m_drawings;
    }
}

} // namespace ns3
