// SPDX-License-Identifier: GPL-2.0-only

#include "orn-results-text.h"

#include "orn-latency-advice.h"
#include "orn-results-tables.h"
#include "orn-text.h"

#include <cmath>
#include <iomanip>
#include <sstream>

namespace ns3
{

namespace
{

/// @return the fullest node and the busiest link in words; empty if the run did not count them
std::string
DescribeHotSpots(const OrnTable& nodes)
{
    const auto text = [&nodes](size_t row, const char* column) {
        return OrnReadable(column, nodes.At(row, column));
    };
    const auto name = [&nodes](size_t row) {
        const std::string fabric = OrnTextOf(nodes.At(row, "fabric"));
        return "node " + OrnTextOf(nodes.At(row, "node")) +
               (fabric.empty() ? "" : " of fabric " + fabric);
    };
    std::string line;
    for (const size_t row : OrnFindGreatest(nodes, "buffer_cells_max", 1))
    {
        line = name(row) + " held " + text(row, "buffer_cells_max") + " cells";
    }
    for (const size_t row : OrnFindGreatest(nodes, "link_utilization_max", 1))
    {
        line += (line.empty() ? "link from " : ", link from ") + name(row) + " to " +
                OrnTextOf(nodes.At(row, "busiest_link_dst")) + " used " +
                text(row, "link_utilization_max") + " of its turns";
    }
    return line;
}

/// @return the mean of each part of the flows' times that is not always 0
std::string
DescribeFlowTimes(const OrnTable& times)
{
    std::string line;
    for (const auto& [column, words] : ORN_FLOW_TIME_PARTS)
    {
        double sum = 0;
        double flows = 0;
        for (size_t row = 0; row < times.rows.size(); ++row)
        {
            if (const double part = times.Number(row, column); part >= 0)
            {
                sum += part;
                ++flows;
            }
        }
        if (sum > 0)
        {
            line += (line.empty() ? "" : ", ") + OrnWithPrefix(sum / flows, "s") + " " + words;
        }
    }
    return line;
}

} // namespace

bool
OrnIsGrowing(const OrnFields& summary)
{
    return OrnFieldOf(summary, "backlog_growing") == OrnValue(true);
}

std::vector<std::pair<const char*, const char*>>
OrnComparedFields(bool withThroughput, bool withJob)
{
    std::vector<std::pair<const char*, const char*>> fields{
        {"flows", "flows"},
        {"flows_finished", "finished"},
        {"offered_load", "offered"},
        {"carried_load", "carried"},
        {"fct_p50_s", "FCT p50"},
        {"fct_p99_s", "FCT p99"},
        {"latency_slots_mean", "latency (slots)"},
        {"node_buffer_cells_max", "buffer (cells)"},
        {"cells_dropped", "cells dropped"},
        {"packets_dropped", "packets dropped"}};
    if (withThroughput)
    {
        fields.insert(fields.begin() + 4, {"throughput", "throughput"});
    }
    if (withJob)
    {
        fields.insert(fields.begin() + 2,
                      {{"job_s", "job"}, {"bus_bandwidth_bps", "bus bandwidth"}});
    }
    return fields;
}

std::string
OrnReadable(std::string_view name, const OrnValue& value, int figures)
{
    const auto number = OrnNumberOf(value);
    if (!number)
    {
        return OrnTextOf(value).empty() ? "-" : OrnTextOf(value);
    }
    static const std::map<std::string, std::string> symbols{{"s", "s"},
                                                            {"bit/s", "b/s"},
                                                            {"bytes", "B"}};
    if (const auto symbol = symbols.find(OrnUnitOf(name)); symbol != symbols.end())
    {
        return OrnWithPrefix(*number, symbol->second);
    }
    if (std::holds_alternative<uint64_t>(value) || *number >= std::pow(10, figures - 1))
    {
        std::string digits = std::to_string(uint64_t(std::round(std::min(*number, 1.8e19))));
        for (size_t at = digits.size(); at > 3;)
        {
            digits.insert(at -= 3, ",");
        }
        return digits;
    }
    std::ostringstream text;
    text.precision(figures);
    text << *number;
    return text.str();
}

std::vector<std::pair<std::string, std::string>>
OrnHeadlines(const OrnFields& summary, const char* between)
{
    std::vector<std::pair<std::string, std::string>> lines;
    // In a pattern, {name} stands for a field. A clause with a null field is left out.
    const auto add = [&](const char* title, std::initializer_list<std::string> clauses) {
        std::string line;
        for (std::string clause : clauses)
        {
            for (size_t open = 0; (open = clause.find('{', open)) < clause.size();)
            {
                const size_t length = clause.find('}', open) - open;
                const std::string name = clause.substr(open + 1, length - 1);
                const std::string text = OrnReadable(name, OrnFieldOf(summary, name));
                clause = text == "-" ? "" : clause.replace(open, length + 1, text);
                open += text.size();
            }
            line += (line.empty() || clause.empty() ? "" : between) + clause;
        }
        if (!line.empty())
        {
            lines.emplace_back(title, line);
        }
    };
    add("design", {"{design}"});
    add("flows", {"{flows_finished} of {flows} finished"});
    add("delivered", {"{bytes_delivered} of {bytes_offered}"});
    add("completion time", {"median {fct_p50_s}", "99th percentile {fct_p99_s}"});
    const auto number = [&](const char* name) {
        return OrnNumberOf(OrnFieldOf(summary, name)).value_or(NAN);
    };
    if (number("job_operations") > 0)
    {
        add("job",
            {number("job_s") >= 0
                 ? "{job_s}"
                 : "UNFINISHED after {job_operations_finished} of {job_operations} operations",
             "{job_ideal_s} on ideal links"});
        add("critical path",
            {"{critical_computing_s} computing",
             "{critical_communicating_s} communicating",
             number("critical_delay_s") > 0 ? "{critical_delay_s} of delays" : ""});
        add("collectives", {"mean {collective_mean_s}", "bus bandwidth {bus_bandwidth_bps}"});
    }
    // Three figures would not tell 2 s from 2.0001 s.
    const double length = number("measured_to_s") - number("measured_from_s");
    add("load",
        {"{offered_load} offered",
         "{carried_load} carried",
         number("carried_load") >= 0
             ? "in the " + OrnWithPrefix(length, "s") + " from {measured_from_s}"
             : ""});
    if (OrnNumberOf(OrnFieldOf(summary, "cells_injected")) > 0)
    {
        const bool slotted = OrnNumberOf(OrnFieldOf(summary, "slots")).has_value();
        add("throughput",
            {slotted ? "{throughput} over {slots} slots" : "{throughput}",
             "{guaranteed_throughput} guaranteed"});
        add("cells",
            {"{cells_delivered} delivered",
             "{mean_hops} hops each",
             "{cells_dropped} dropped",
             "{cells_in_fabric} in the fabric"});
        add("cell latency",
            {"mean {latency_slots_mean} slots",
             "p99 {latency_slots_p99}",
             "at most {latency_slots_max}",
             "bound {latency_bound_slots} without queues"});
        for (const std::string& line : OrnExplainLatency(summary))
        {
            lines.emplace_back("", line);
        }
        add("queues", {"longest {queue_cells_max} cells", "fullest node {node_buffer_cells_max}"});
    }
    if (OrnNumberOf(OrnFieldOf(summary, "packets_trimmed")) > 0)
    {
        add("packets", {"{packets_trimmed} trimmed", "{packets_dropped} dropped"});
    }
    else if (OrnNumberOf(OrnFieldOf(summary, "packets_dropped")) > 0 ||
             OrnNumberOf(OrnFieldOf(summary, "packets_marked")) > 0)
    {
        add("packets", {"{packets_dropped} dropped", "{packets_marked} marked"});
    }
    return lines;
}

OrnTextTable
OrnClassOverview(const OrnTable& classes)
{
    static const std::vector<std::pair<const char*, const char*>> shown{
        {"class", "class"},
        {"flows", "flows"},
        {"flows_finished", "finished"},
        {"goodput_bps", "goodput"},
        {"jain_index", "Jain"},
        {"fct_p50_s", "FCT p50"},
        {"fct_p99_s", "FCT p99"},
        {"rtt_mean_s", "RTT"},
        {"retransmissions", "resent"},
        {"timeouts", "timeouts"},
        {"reordered", "reordered"}};
    OrnTextTable text(1);
    for (const auto& column : shown)
    {
        text[0].emplace_back(column.second);
    }
    for (size_t row = classes.rows.size() == 2 ? 1 : 0; row < classes.rows.size(); ++row)
    {
        text.emplace_back();
        for (const auto& column : shown)
        {
            text.back().push_back(OrnReadable(column.first, classes.At(row, column.first)));
        }
    }
    return text;
}

void
OrnPrintAligned(std::ostream& out, const OrnTextTable& table)
{
    std::vector<size_t> widths(table[0].size());
    for (const auto& row : table)
    {
        for (size_t i = 0; i < row.size(); ++i)
        {
            widths[i] = std::max(widths[i], OrnCountLetters(row[i]));
        }
    }
    for (const auto& row : table)
    {
        for (size_t i = 0; i < row.size(); ++i)
        {
            const std::string gap(widths[i] - OrnCountLetters(row[i]), ' ');
            out << (i == 0 ? row[i] + gap : "  " + gap + row[i]);
        }
        out << '\n';
    }
}

void
OrnPrintSummary(std::ostream& out, const OrnResults& results)
{
    if (OrnFieldOf(results.summary, "partial") == OrnValue(true))
    {
        out << "PARTIAL RESULTS: the run was interrupted\n";
    }
    auto lines = OrnHeadlines(results.summary, ", ");
    lines.emplace_back("hot spots", DescribeHotSpots(results.nodes));
    lines.emplace_back("mean flow time", DescribeFlowTimes(results.flowTimes));
    for (const auto& [title, text] : lines)
    {
        if (!text.empty())
        {
            out << std::left << std::setw(17) << title << text << '\n';
        }
    }
    if (OrnIsGrowing(results.summary))
    {
        out << std::left << std::setw(17) << "NOT STEADY" << ORN_GROWING_BACKLOG << '\n';
    }
    const OrnTextTable classes = OrnClassOverview(results.classes);
    if (classes.size() > 2)
    {
        out << '\n';
        OrnPrintAligned(out, classes);
    }
}

} // namespace ns3
