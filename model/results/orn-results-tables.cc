// SPDX-License-Identifier: GPL-2.0-only

#include "orn-results-tables.h"

#include "orn-json.h"

#include "ns3/orn-units.h"

#include <algorithm>
#include <boost/sort/spreadsort/float_sort.hpp>
#include <cmath>
#include <gsl/gsl_statistics_double.h>
#include <map>

namespace ns3
{

namespace
{

/// Some of a run's flows, and the sorted figures of the finished ones.
struct FlowGroup
{
    FlowGroup(const OrnRunRecord& record, const std::vector<size_t>& flows)
    {
        for (const size_t flow : flows)
        {
            if (record.results[flow].fctPs >= 0)
            {
                fct.push_back(OrnInSeconds(record.results[flow].fctPs));
            }
            if (const double ratio = OrnSlowdownOf(record, flow); std::isfinite(ratio))
            {
                slowdown.push_back(ratio);
            }
        }
        boost::sort::spreadsort::float_sort(fct.begin(), fct.end());
        boost::sort::spreadsort::float_sort(slowdown.begin(), slowdown.end());
    }

    static void AddColumns(OrnTable& table)
    {
        for (const char* column : {"fct_mean_s",
                                   "fct_p50_s",
                                   "fct_p99_s",
                                   "fct_p999_s",
                                   "slowdown_mean",
                                   "slowdown_p50",
                                   "slowdown_p99",
                                   "slowdown_p999"})
        {
            table.columns.emplace_back(column);
        }
    }

    void AddValues(std::vector<OrnValue>& row) const
    {
        for (const auto* sorted : {&fct, &slowdown})
        {
            OrnValue& mean = row.emplace_back();
            if (!sorted->empty())
            {
                mean = gsl_stats_mean(sorted->data(), 1, sorted->size());
            }
            for (const double fraction : {0.5, 0.99, 0.999})
            {
                row.push_back(OrnQuantileOf(*sorted, fraction));
            }
        }
    }

    std::vector<double> fct;
    std::vector<double> slowdown;
};

std::string
ClassOf(const OrnWorkload& workload, const OrnFlow& flow)
{
    const std::string& variant = workload.tcpVariants.at(flow.tcp);
    const bool named = flow.transport == OrnTransport::TCP && !variant.empty();
    return workload.GetTransportName(flow) + (named ? "/" + variant : "");
}

/// \return the flows of each class by name; ALL_CLASSES sorts first
std::map<std::string, std::vector<size_t>>
FlowsByClass(const OrnRunRecord& record)
{
    std::map<std::string, std::vector<size_t>> classes;
    std::map<std::pair<OrnTransport, uint8_t>, std::vector<size_t>*> known;
    std::vector<size_t>& all = classes[ORN_ALL_CLASSES];
    for (size_t i = 0; i < record.workload.flows.size(); ++i)
    {
        const OrnFlow& flow = record.workload.flows[i];
        auto*& members = known[{flow.transport, flow.tcp}];
        if (members == nullptr)
        {
            members = &classes[ClassOf(record.workload, flow)];
        }
        members->push_back(i);
        all.push_back(i);
    }
    return classes;
}

int64_t
EndOfRun(const OrnRunRecord& record)
{
    const double slots = OrnNumberOf(OrnFieldOf(record.fields, "slots")).value_or(0);
    const double slot = OrnNumberOf(OrnFieldOf(record.fields, "slot_s")).value_or(0);
    return int64_t(slots) * std::llround(slot * ORN_PS_PER_SECOND);
}

/// The sums over a class's flows.
struct ClassTotals
{
    void Add(const OrnFlow& flow, const OrnFlowResult& result, int64_t endOfRunPs)
    {
        offered += flow.bytes;
        delivered += result.bytesDelivered;
        retransmissions += result.retransmissions;
        timeouts += result.timeouts;
        reordered += result.reordered;
        if (result.meanRttPs >= 0)
        {
            rttPs += double(result.meanRttPs);
            ++withRtt;
        }
        const int64_t endPs = result.fctPs >= 0 ? flow.startPs + result.fctPs : endOfRunPs;
        if (endPs > flow.startPs && flow.bytes > 0 && flow.src != flow.dst)
        {
            const double goodput =
                8 * double(result.bytesDelivered) / OrnInSeconds(endPs - flow.startPs);
            bits += 8 * double(result.bytesDelivered);
            goodputs += goodput;
            squares += goodput * goodput;
            ++active;
            firstPs = std::min(firstPs, flow.startPs);
            lastPs = std::max(lastPs, endPs);
        }
    }

    uint64_t offered{0};
    uint64_t delivered{0};
    uint64_t retransmissions{0};
    uint64_t timeouts{0};
    uint64_t reordered{0};
    double rttPs{0};
    double withRtt{0};
    double active{0}; ///< flows that started and had something to send
    double bits{0};
    double goodputs{0};
    double squares{0};
    int64_t firstPs{INT64_MAX};
    int64_t lastPs{0};
};

// A quotient of zero by zero is NaN, which is written as an empty field.
void
AddClassRow(OrnTable& table,
            const OrnRunRecord& record,
            const std::string& name,
            const std::vector<size_t>& flows,
            const FlowGroup& group)
{
    if (table.columns.empty())
    {
        table.columns = {"class",
                         "flows",
                         "flows_finished",
                         "bytes_offered",
                         "bytes_delivered",
                         "goodput_bps",
                         "flow_goodput_mean_bps",
                         "jain_index",
                         "retransmissions",
                         "timeouts",
                         "reordered",
                         "rtt_mean_s"};
        FlowGroup::AddColumns(table);
    }
    const int64_t endPs = EndOfRun(record);
    ClassTotals sum;
    for (const size_t flow : flows)
    {
        sum.Add(record.workload.flows[flow], record.results[flow], endPs);
    }
    table.rows.push_back({name,
                          uint64_t(flows.size()),
                          uint64_t(group.fct.size()),
                          sum.offered,
                          sum.delivered,
                          sum.active > 0 ? sum.bits / OrnInSeconds(sum.lastPs - sum.firstPs) : NAN,
                          sum.goodputs / sum.active,
                          sum.goodputs * sum.goodputs / (sum.active * sum.squares),
                          sum.retransmissions,
                          sum.timeouts,
                          sum.reordered,
                          sum.rttPs / sum.withRtt / ORN_PS_PER_SECOND});
    group.AddValues(table.rows.back());
}

/// \return the least of 1, 3, 10, 30... that is at least a size; all runs share these bins
uint64_t
SizeBinOf(uint64_t bytes)
{
    for (uint64_t decade = 1; decade <= UINT64_MAX / 10; decade *= 10)
    {
        if (bytes <= 3 * decade)
        {
            return bytes <= decade ? decade : 3 * decade;
        }
    }
    return UINT64_MAX;
}

void
AddSizeRows(OrnTable& table,
            const OrnRunRecord& record,
            const std::string& name,
            const std::vector<size_t>& flows)
{
    if (table.columns.empty())
    {
        table.columns = {"class", "bytes_max", "bytes_mean", "flows", "flows_finished"};
        FlowGroup::AddColumns(table);
    }
    std::map<uint64_t, std::pair<std::vector<size_t>, double>> bins;
    for (const size_t i : flows)
    {
        if (const OrnFlow& flow = record.workload.flows[i]; flow.bytes > 0 && flow.src != flow.dst)
        {
            auto& [members, bytes] = bins[SizeBinOf(flow.bytes)];
            members.push_back(i);
            bytes += double(flow.bytes);
        }
    }
    for (const auto& [most, bin] : bins)
    {
        const auto& [members, bytes] = bin;
        const FlowGroup group(record, members);
        table.rows.push_back({name,
                              most,
                              bytes / double(members.size()),
                              uint64_t(members.size()),
                              uint64_t(group.fct.size())});
        group.AddValues(table.rows.back());
    }
}

void
AddCdfRows(OrnTable& table, const std::string& name, size_t flows, const FlowGroup& group)
{
    constexpr size_t MOST_POINTS = 200;
    table.columns = {"class", "fct_s", "fraction"};
    const size_t finished = group.fct.size();
    const size_t points = std::min(finished, MOST_POINTS);
    for (size_t point = 0; point < points; ++point)
    {
        const size_t rank = point == 0 ? 0 : point * (finished - 1) / (points - 1);
        table.rows.push_back({name, group.fct[rank], double(rank + 1) / double(flows)});
    }
}

OrnTable
TabulateWindows(const OrnRunRecord& record)
{
    std::map<uint64_t, std::string> classes;
    for (const OrnWindowSample& sample : record.windows)
    {
        classes.try_emplace(sample.flow);
    }
    for (const OrnFlow& flow : record.workload.flows)
    {
        if (const auto traced = classes.find(flow.id); traced != classes.end())
        {
            traced->second = ClassOf(record.workload, flow);
        }
    }
    OrnTable table{{"id", "class", "time_s", "cwnd_bytes"}};
    for (const OrnWindowSample& sample : record.windows)
    {
        table.rows.push_back({sample.flow,
                              classes[sample.flow],
                              OrnInSeconds(sample.timePs),
                              uint64_t(sample.bytes)});
    }
    return table;
}

/// \return the circuits between groups of nodes, which are single nodes in a small fabric
OrnTable
TabulateCircuits(const OrnSchedule& schedule)
{
    const uint32_t size = (schedule.GetNNodes() - 1) / ORN_MOST_CIRCUIT_GROUPS + 1;
    OrnTable table{{"src", "dst", "nodes", "slot"}};
    for (uint32_t src = 0; src < schedule.GetNNodes(); src += size)
    {
        std::map<uint64_t, uint64_t> firstSlots;
        for (uint32_t matching = 0; matching < schedule.GetNMatchings(); ++matching)
        {
            if (const uint32_t dst = schedule.GetPeer(OrnNodeId(src), OrnMatching(matching));
                dst != src)
            {
                firstSlots.try_emplace(dst - dst % size, schedule.GetSlot(OrnStep(matching)));
            }
        }
        for (const auto& [dst, slot] : firstSlots)
        {
            table.rows.push_back({uint64_t(src), dst, uint64_t(size), slot});
        }
    }
    return table;
}

} // namespace

double
OrnInSeconds(int64_t picoseconds)
{
    return double(picoseconds) / ORN_PS_PER_SECOND;
}

double
OrnSlowdownOf(const OrnRunRecord& record, size_t flow)
{
    const int64_t fctPs = record.results[flow].fctPs;
    const int64_t idealPs = record.idealPs[flow];
    return fctPs > 0 && idealPs > 0 ? double(fctPs) / double(idealPs) : NAN;
}

OrnValue
OrnQuantileOf(const std::vector<double>& sorted, double fraction)
{
    if (sorted.empty())
    {
        return {};
    }
    // Rounding in the interpolation must not lift a quantile above the greatest value.
    return std::clamp(
        gsl_stats_quantile_from_sorted_data(sorted.data(), 1, sorted.size(), fraction),
        sorted.front(),
        sorted.back());
}

OrnTable
OrnTabulateClasses(const OrnRunRecord& record)
{
    OrnTable table;
    for (const auto& [name, flows] : FlowsByClass(record))
    {
        AddClassRow(table, record, name, flows, FlowGroup(record, flows));
    }
    return table;
}

OrnResults
OrnTabulate(const OrnRunRecord& record)
{
    OrnResults results;
    const auto classes = FlowsByClass(record);
    for (const auto& [name, flows] : classes)
    {
        const FlowGroup group(record, flows);
        AddClassRow(results.classes, record, name, flows, group);
        // A lone class's curves would repeat those of all flows.
        if (name == ORN_ALL_CLASSES || classes.size() > 2)
        {
            AddSizeRows(results.bySize, record, name, flows);
            AddCdfRows(results.fctCdf, name, flows.size(), group);
        }
    }
    results.timeline.columns = {"time_s", "throughput", "cells_in_fabric", "node_buffer_cells"};
    for (const OrnSample& sample : record.timeline)
    {
        results.timeline.rows.push_back({OrnInSeconds(sample.timePs),
                                         sample.throughput,
                                         sample.cellsInFabric,
                                         sample.nodeBufferCells});
    }
    results.latency.columns = {"first_slots", "last_slots", "cells"};
    for (const OrnLatencyBin& bin : record.latency)
    {
        results.latency.rows.push_back({bin.first, bin.last, bin.cells});
    }
    if (!record.windows.empty())
    {
        results.windows = TabulateWindows(record);
    }
    if (record.schedule)
    {
        results.circuits = TabulateCircuits(*record.schedule);
    }
    return results;
}

} // namespace ns3
