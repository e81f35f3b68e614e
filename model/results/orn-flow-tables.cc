// SPDX-License-Identifier: GPL-2.0-only

#include "orn-column.h"
#include "orn-results-tables.h"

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

/// The sums over some flows.
struct FlowTotals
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

/// Some of a run's flows: their sums, and the sorted figures of the finished ones.
struct FlowGroup : FlowTotals
{
    FlowGroup(const OrnRunRecord& record, std::string name, const std::vector<size_t>& members)
        : name(std::move(name)),
          flows(members.size())
    {
        for (const size_t flow : members)
        {
            Add(record.workload.flows[flow], record.results[flow], record.endPs);
            bytes += double(record.workload.flows[flow].bytes);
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

    uint64_t Finished() const
    {
        return fct.size();
    }

    OrnValue Goodput() const
    {
        return active > 0 ? OrnRatio(bits, OrnInSeconds(lastPs - firstPs)) : OrnValue();
    }

    OrnValue JainIndex() const
    {
        return OrnRatio(goodputs * goodputs, active * squares);
    }

    OrnValue MeanRtt() const
    {
        return withRtt > 0 ? OrnValue(rttPs / withRtt / ORN_PS_PER_SECOND) : OrnValue();
    }

    std::string name; ///< of their class
    uint64_t flows;
    uint64_t sizeBin{0};
    double bytes{0}; ///< as offered, but it cannot overflow
    std::vector<double> fct;
    std::vector<double> slowdown;
};

OrnValue
MeanOfFlows(const std::vector<double>& values)
{
    return values.empty() ? OrnValue() : OrnValue(gsl_stats_mean(values.data(), 1, values.size()));
}

const OrnColumns<FlowGroup> CLASS_COLUMNS{
    {"class", "", &FlowGroup::name},
    {"flows", "flows", &FlowGroup::flows},
    {"flows_finished", "flows", &FlowGroup::Finished},
    {"bytes_offered", "bytes", &FlowGroup::offered},
    {"bytes_delivered", "bytes", &FlowGroup::delivered},
    {"goodput_bps", "bit/s", &FlowGroup::Goodput},
    {"flow_goodput_mean_bps", "bit/s", [](auto& of) { return OrnRatio(of.goodputs, of.active); }},
    {"jain_index", "", &FlowGroup::JainIndex},
    {"retransmissions", "segments", &FlowGroup::retransmissions},
    {"timeouts", "", &FlowGroup::timeouts},
    {"reordered", "packets", &FlowGroup::reordered},
    {"rtt_mean_s", "s", &FlowGroup::MeanRtt},
};

const OrnColumns<FlowGroup> SIZE_COLUMNS{
    {"class", "", &FlowGroup::name},
    {"bytes_max", "bytes", &FlowGroup::sizeBin},
    {"bytes_mean", "bytes", [](auto& of) { return of.bytes / double(of.flows); }},
    {"flows", "flows", &FlowGroup::flows},
    {"flows_finished", "flows", &FlowGroup::Finished},
};

/// These follow the columns of classes and of sizes.
const OrnColumns<FlowGroup> COMPLETION_COLUMNS{
    {"fct_mean_s", "s", [](auto& of) { return MeanOfFlows(of.fct); }},
    {"fct_p50_s", "s", [](auto& of) { return OrnQuantileOf(of.fct, 0.5); }},
    {"fct_p99_s", "s", [](auto& of) { return OrnQuantileOf(of.fct, 0.99); }},
    {"fct_p999_s", "s", [](auto& of) { return OrnQuantileOf(of.fct, 0.999); }},
    {"slowdown_mean", "", [](auto& of) { return MeanOfFlows(of.slowdown); }},
    {"slowdown_p50", "", [](auto& of) { return OrnQuantileOf(of.slowdown, 0.5); }},
    {"slowdown_p99", "", [](auto& of) { return OrnQuantileOf(of.slowdown, 0.99); }},
    {"slowdown_p999", "", [](auto& of) { return OrnQuantileOf(of.slowdown, 0.999); }},
};

struct FctCdfPoint
{
    std::string name;
    double fct;
    double fraction;
};

const OrnColumns<FctCdfPoint> CDF_COLUMNS{
    {"class", "", &FctCdfPoint::name},
    {"fct_s", "s", &FctCdfPoint::fct},
    {"fraction", "", &FctCdfPoint::fraction},
};

struct WindowRow : OrnWindowSample
{
    std::string name;
};

const OrnColumns<WindowRow> WINDOW_COLUMNS{
    {"id", "", &WindowRow::flow},
    {"class", "", &WindowRow::name},
    {"time_s", "s", [](auto& row) { return OrnInSeconds(row.timePs); }},
    {"cwnd_bytes", "bytes", &WindowRow::bytes},
};

std::string
ClassOf(const OrnWorkload& workload, const OrnFlow& flow)
{
    const std::string& variant = workload.tcpVariants.at(flow.tcp);
    const bool named = flow.transport == OrnTransport::TCP && !variant.empty();
    return (workload.parts.size() > 1 ? workload.parts.at(flow.part) + ": " : "") +
           workload.GetTransportName(flow) + (named ? "/" + variant : "");
}

/// @return the flows of each class by name
std::map<std::string, std::vector<size_t>>
FlowsByClass(const OrnRunRecord& record)
{
    std::map<std::string, std::vector<size_t>> classes;
    std::map<std::tuple<OrnTransport, uint8_t, uint16_t>, std::vector<size_t>*> known;
    std::vector<size_t>& all = classes[ORN_ALL_CLASSES];
    for (size_t i = 0; i < record.workload.flows.size(); ++i)
    {
        const OrnFlow& flow = record.workload.flows[i];
        if (!record.measured.Covers(flow))
        {
            continue;
        }
        auto*& members = known[{flow.transport, flow.tcp, flow.part}];
        if (members == nullptr)
        {
            members = &classes[ClassOf(record.workload, flow)];
        }
        members->push_back(i);
        all.push_back(i);
    }
    return classes;
}

void
AddSizeGroups(std::vector<FlowGroup>& groups,
              const OrnRunRecord& record,
              const std::string& name,
              const std::vector<size_t>& flows)
{
    std::map<uint64_t, std::vector<size_t>> bins;
    for (const size_t i : flows)
    {
        if (const OrnFlow& flow = record.workload.flows[i]; flow.bytes > 0 && flow.src != flow.dst)
        {
            bins[OrnSizeBinOf(flow.bytes)].push_back(i);
        }
    }
    for (const auto& [most, members] : bins)
    {
        groups.emplace_back(record, name, members).sizeBin = most;
    }
}

void
AddCdfPoints(std::vector<FctCdfPoint>& cdf, const FlowGroup& group)
{
    constexpr size_t MOST_POINTS = 200;
    const size_t finished = group.fct.size();
    const size_t points = std::min(finished, MOST_POINTS);
    for (size_t point = 0; point < points; ++point)
    {
        const size_t rank = point == 0 ? 0 : point * (finished - 1) / (points - 1);
        cdf.push_back({group.name, group.fct[rank], double(rank + 1) / double(group.flows)});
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
    std::vector<WindowRow> rows;
    rows.reserve(record.windows.size());
    for (const OrnWindowSample& sample : record.windows)
    {
        rows.push_back({sample, classes[sample.flow]});
    }
    return OrnTableOf(WINDOW_COLUMNS, rows);
}

} // namespace

uint64_t
OrnSizeBinOf(uint64_t bytes)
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

void
OrnTabulateFlows(const OrnRunRecord& record, OrnResults& results)
{
    const auto members = FlowsByClass(record);
    std::vector<FlowGroup> classes;
    std::vector<FlowGroup> sizes;
    std::vector<FctCdfPoint> cdf;
    std::vector<std::string> names{ORN_ALL_CLASSES};
    for (const auto& each : members)
    {
        names.resize(names.size() + (each.first == ORN_ALL_CLASSES ? 0 : 1), each.first);
    }
    for (const std::string& name : names)
    {
        const std::vector<size_t>& flows = members.at(name);
        classes.emplace_back(record, name, flows);
        // A lone class's curves would repeat those of all flows.
        if (name == ORN_ALL_CLASSES || members.size() > 2)
        {
            AddSizeGroups(sizes, record, name, flows);
            AddCdfPoints(cdf, classes.back());
        }
    }
    results.classes = OrnTableOf(CLASS_COLUMNS, classes);
    OrnAddColumns(results.classes, COMPLETION_COLUMNS, classes);
    results.bySize = OrnTableOf(SIZE_COLUMNS, sizes);
    OrnAddColumns(results.bySize, COMPLETION_COLUMNS, sizes);
    results.fctCdf = OrnTableOf(CDF_COLUMNS, cdf);
    if (!record.windows.empty())
    {
        results.windows = TabulateWindows(record);
    }
}

} // namespace ns3
