// SPDX-License-Identifier: GPL-2.0-only

#include "orn-hot-spot-figures.h"

#include "orn-report-figures.h"

#include <cmath>

namespace ns3
{

namespace
{

std::string
TitleFor(const OrnResults& run, const std::string& title)
{
    return run.label.empty() ? title : run.label + ": " + title;
}

OrnFigure
LinkMapFigure(const OrnResults& fabric)
{
    OrnFigure figure{"links",
                     "The share of its turns that a link used in the measured interval; white "
                     "where there is no link.",
                     "link-map.csv",
                     {TitleFor(fabric, "Link utilisation")}};
    if (OrnMapNodePairs(fabric, fabric.linkMap, "link_utilization_max", figure.plot) > 1)
    {
        figure.caption += " Each square shows the busiest link between two groups.";
    }
    figure.plot.heatLabel = "utilisation";
    return figure;
}

OrnFigure
NodeQueueFigure(const OrnResults& fabric)
{
    const OrnTable& queues = fabric.nodeQueues;
    const double start = queues.rows.empty() ? 0 : queues.Number(0, "time_s");
    OrnFigure figure{"queue-nodes",
                     "The cells held by the nodes whose peaks were highest. A peak may fall "
                     "between two samples.",
                     "node-queues.csv",
                     {TitleFor(fabric, "Queues of the fullest nodes"),
                      {"time since the first start", OrnPlotAxis::SECONDS, false, true},
                      {"cells", OrnPlotAxis::PLAIN, false, true}}};
    for (const auto& [node, samples] : queues.GroupBy("node"))
    {
        OrnPlotSeries& series = figure.plot.series.emplace_back();
        series.label = "node " + node;
        for (size_t row = 0; row < samples.rows.size(); ++row)
        {
            series.points.push_back(
                {samples.Number(row, "time_s") - start, samples.Number(row, "buffer_cells")});
        }
    }
    return figure;
}

OrnFigure
FlowTimesFigure(const OrnResults& run)
{
    OrnFigure figure{"flow-times",
                     "Each part's share of the completion times, in two bins of size per decade. "
                     "The source's lasts until the last cell has left it.",
                     "flow-times.csv",
                     {TitleFor(run, "Where flows' time goes"),
                      {"flow size", OrnPlotAxis::BYTES, true},
                      {"share of completion time", OrnPlotAxis::PLAIN, false, true}}};

    struct Bin
    {
        double flows{0};
        double bytes{0};
        double whole{0};
        double part{0};
    };

    const OrnTable& times = run.flowTimes;
    for (const auto& [column, words] : ORN_FLOW_TIME_PARTS)
    {
        std::map<double, Bin> bins;
        bool any = false;
        for (size_t row = 0; row < times.rows.size(); ++row)
        {
            const double bytes = times.Number(row, "bytes");
            if (const double part = times.Number(row, column); part >= 0 && bytes > 0)
            {
                Bin& bin = bins[std::floor(2 * std::log10(bytes))];
                bin = {bin.flows + 1,
                       bin.bytes + bytes,
                       bin.whole + times.Number(row, "fct_s"),
                       bin.part + part};
                any = any || part > 0;
            }
        }
        OrnPlotSeries series{words, {}, OrnPlotSeries::LINES_POINTS};
        for (const auto& [place, bin] : bins)
        {
            series.points.push_back({bin.bytes / bin.flows, bin.part / bin.whole});
        }
        if (any)
        {
            figure.plot.series.push_back(series);
        }
    }
    return figure;
}

OrnTextTable
ListFullestNodes(const std::vector<OrnResults>& fabrics)
{
    static const std::vector<std::pair<const char*, const char*>> shown{
        {"buffer_cells_max", "most cells held"},
        {"cells_sent", "sent"},
        {"cells_relayed", "relayed"},
        {"cells_received", "received"},
        {"cells_dropped", "dropped"},
        {"utilization", "utilisation"},
        {"link_utilization_max", "busiest link"},
        {"busiest_link_dst", "to node"}};
    OrnTextTable table{{"node"}};
    for (const auto& [column, title] : shown)
    {
        table[0].emplace_back(title);
    }
    for (const OrnResults& fabric : fabrics)
    {
        const OrnTable& nodes = fabric.nodes;
        for (const size_t row : OrnFindGreatest(nodes, "buffer_cells_max", ORN_FULLEST_NODES))
        {
            table.push_back({TitleFor(fabric, "node " + OrnTextOf(nodes.At(row, "node")))});
            for (const auto& [column, title] : shown)
            {
                table.back().push_back(OrnReadable(column, nodes.At(row, column)));
            }
        }
    }
    return table;
}

} // namespace

void
OrnAddHotSpots(OrnReportPage& page,
               const std::vector<OrnResults>& runs,
               const std::vector<OrnResults>& fabrics)
{
    std::vector<OrnFigure> figures;
    const auto add = [&](const std::vector<OrnResults>& all, OrnFigure (*draw)(const OrnResults&)) {
        for (size_t i = 0; i < all.size(); ++i)
        {
            figures.push_back(draw(all[i]));
            figures.back().name += all.size() > 1 ? "-" + std::to_string(i + 1) : "";
        }
    };
    add(fabrics, LinkMapFigure);
    add(fabrics, NodeQueueFigure);
    add(runs, FlowTimesFigure);
    page.AddFigures("Hot spots", figures);
    page.AddTable("Fullest nodes", ListFullestNodes(fabrics), fabrics.size() > 1);
}

} // namespace ns3
