// SPDX-License-Identifier: GPL-2.0-only

#include "orn-column.h"
#include "orn-results-tables.h"

#include "ns3/orn-error.h"
#include "ns3/orn-guarantee.h"
#include "ns3/orn-net-device.h"
#include "ns3/rng-seed-manager.h"

#include <algorithm>
#include <cmath>

namespace ns3
{

namespace
{

/// What a summary, or a row of fabrics.csv, is about: a whole network, or one of its fabrics.
struct SummaryScope
{
    uint64_t nodes{0};
    int64_t slotPs{0}; ///< as in OrnRunRecord
    uint64_t slots{0};
    double capacity{0}; ///< the cells that could have been sent
    std::string design{};
    OrnValue throughputBound{};
    OrnValue latencyBound{};
    OrnValue hopDelay{};
    std::map<std::string_view, int64_t> counts{}; ///< of each field, merged
    std::vector<int64_t> latencyBins{};           ///< likewise

    OrnValue GetSlotSeconds() const
    {
        return slotPs == 0 ? OrnValue() : OrnValue(OrnInSeconds(slotPs));
    }

    /// @return the end of the bin that holds the 99th percentile
    OrnValue GetLatencyP99() const
    {
        int64_t above = counts.at("cells_delivered") / 100;
        for (size_t bin = latencyBins.size(); bin-- > 0;)
        {
            above -= latencyBins[bin];
            if (above < 0)
            {
                return std::min<uint64_t>(OrnStats::GetBinStart(bin + 1) - 1,
                                          counts.at("latency_slots_max"));
            }
        }
        return {};
    }

    static OrnValue OfCapacity(const SummaryScope& of, uint64_t cells)
    {
        return of.capacity == 0 ? 0.0 : double(cells) / of.capacity;
    }

    static OrnValue PerCell(const SummaryScope& of, uint64_t sum)
    {
        return OrnRatio(double(sum), double(of.counts.at("cells_delivered")));
    }
};

/// Columns of classes.csv whose values for all flows are in the summary too.
constexpr std::array SUMMARY_FLOW_FIELDS{"flows",
                                         "flows_finished",
                                         "bytes_offered",
                                         "bytes_delivered",
                                         "fct_p50_s",
                                         "fct_p99_s"};

/// Fabrics merge as ranks do. A field in slots is null unless the slots have one length.
const OrnColumns<SummaryScope, OrnStats> SUMMARY_FABRIC_FIELDS{
    {"nodes", "nodes", &SummaryScope::nodes},
    {"slots", "slots", &SummaryScope::slots},
    {"cells_injected", "cells", OrnMerge::SUM, &OrnStats::cellsInjected},
    {"cells_delivered", "cells", OrnMerge::SUM, &OrnStats::cellsDelivered},
    {"cells_dropped", "cells", OrnMerge::SUM, &OrnStats::cellsDropped},
    {"cells_in_fabric", "cells", OrnMerge::SUM, &OrnStats::cellsInFabric},
    {"cells_marked", "cells", OrnMerge::SUM, &OrnStats::cellsMarked},
    {"cells_detoured", "cells", OrnMerge::SUM, &OrnStats::cellsDetoured},
    {"control_cells", "cells", OrnMerge::SUM, &OrnStats::controlCells},
    {"hops_simulated", "hops", OrnMerge::SUM, &OrnStats::hopsSimulated},
    {"throughput", "", OrnMerge::SUM, &OrnStats::cellsDelivered, SummaryScope::OfCapacity},
    {"mean_hops", "hops", OrnMerge::SUM, &OrnStats::hops, SummaryScope::PerCell},
    {"latency_slots_max", "slots", OrnMerge::MAX, &OrnStats::latencyMax},
    {"latency_slots_mean", "slots", OrnMerge::SUM, &OrnStats::latencySum, SummaryScope::PerCell},
    {"latency_slots_p99", "slots", &SummaryScope::GetLatencyP99},
    {"queue_cells_max", "cells", OrnMerge::MAX, &OrnStats::queueMax},
    {"node_buffer_cells_max", "cells", OrnMerge::MAX, &OrnStats::nodeBufferMax},
    {"slot_s", "s", &SummaryScope::GetSlotSeconds},
    {"design", "", &SummaryScope::design},
    {"guaranteed_throughput", "", &SummaryScope::throughputBound},
    {"latency_bound_slots", "slots", &SummaryScope::latencyBound},
    {"hop_delay_slots", "slots", &SummaryScope::hopDelay},
};

/// @return a function that gives a figure of a run's measurement
template <typename Member>
auto
MeasuredField(Member member)
{
    return [member](const OrnRunRecord& run) {
        const auto& figure = run.measured.*member;
        return figure ? OrnValue(*figure) : OrnValue();
    };
}

/// @return a function that gives a time of a run's job
template <typename Member>
auto
JobField(Member member)
{
    return [member](const OrnRunRecord& run) { return OrnSecondsOrNull(run.job.*member); };
}

/// The sums over a run's finished collectives.
struct CollectiveTotals
{
    explicit CollectiveTotals(const OrnRunRecord& run)
    {
        for (size_t i = 0; i < run.job.collectives.size(); ++i)
        {
            if (const OrnCollectiveTime& time = run.job.collectives[i]; time.endPs >= 0)
            {
                ++count;
                seconds += OrnInSeconds(time.endPs - time.startPs);
                busBits += OrnJobFigures::GetBusBits(run.workload.collectives[i]);
            }
        }
    }

    double count{0};
    double seconds{0};
    double busBits{0};
};

const OrnColumns<OrnRunRecord> SUMMARY_RUN_FIELDS{
    {"job_s", "s", JobField(&OrnJobFigures::lengthPs)},
    {"job_ideal_s", "s", JobField(&OrnJobFigures::idealPs)},
    {"job_operations", "operations", [](auto& run) { return run.operations.size(); }},
    {"job_operations_finished", "operations", [](auto& run) { return run.job.ended; }},
    {"critical_computing_s", "s", JobField(&OrnJobFigures::computingPs)},
    {"critical_communicating_s", "s", JobField(&OrnJobFigures::communicatingPs)},
    {"critical_delay_s", "s", JobField(&OrnJobFigures::delayPs)},
    {"collective_mean_s",
     "s",
     [](auto& run) {
         const CollectiveTotals all(run);
         return OrnRatio(all.seconds, all.count);
     }},
    {"bus_bandwidth_bps",
     "bit/s",
     [](auto& run) {
         const CollectiveTotals all(run);
         return OrnRatio(all.busBits, all.seconds);
     }},
    {"measured_from_s", "s", MeasuredField(&OrnMeasurement::fromSeconds)},
    {"measured_to_s", "s", MeasuredField(&OrnMeasurement::toSeconds)},
    {"offered_load", "", MeasuredField(&OrnMeasurement::offeredLoad)},
    {"carried_load", "", MeasuredField(&OrnMeasurement::carriedLoad)},
    {"backlog_growing", "", MeasuredField(&OrnMeasurement::backlogGrowing)},
    {"fabrics", "fabrics", [](auto& run) { return run.fabrics.size(); }},
    {"packets_dropped", "packets", OrnMerge::SUM, [](auto& run) { return run.packets.dropped; }},
    {"packets_marked", "packets", OrnMerge::SUM, [](auto& run) { return run.packets.marked; }},
    {"packets_trimmed", "packets", OrnMerge::SUM, [](auto& run) { return run.packets.trimmed; }},
    {"partial", "", [](auto& run) { return run.stopReason == "interrupted"; }},
    {"stop_reason", "", &OrnRunRecord::stopReason},
    {"wall_s", "s", &OrnRunRecord::wallSeconds},
};

/// The one setting that stands among the last fields.
constexpr const char* NS3_OPTIONS = "ns3_options";

/// These follow the caller's settings.
const OrnColumns<OrnRunRecord> SUMMARY_LAST_FIELDS{
    {"rng_seed", "", [](auto&) { return RngSeedManager::GetSeed(); }},
    {"rng_run", "", [](auto&) { return RngSeedManager::GetRun(); }},
    {NS3_OPTIONS, "", [](auto& run) { return OrnFieldOf(run.settings, NS3_OPTIONS); }},
    {"orn_version", "", [](auto&) { return std::string(ORN_VERSION); }},
    {"ns3_version", "", [](auto&) { return std::string(ORN_NS3_VERSION); }},
};

SummaryScope
ScopeOfFabric(const OrnFabricRecord& fabric)
{
    const OrnCircuitChannel& channel = *fabric.channel;
    const OrnRouting& routing = *channel.GetRouting();
    SummaryScope scope{routing.GetSchedule().GetNNodes(),
                       channel.GetSlotPicoseconds(),
                       fabric.slots,
                       OrnCellsPerFabricSlot(channel) * double(fabric.slots),
                       fabric.design};
    double delayPs = double(channel.GetDelayPicoseconds());
    for (size_t node = 0; node < scope.nodes; ++node)
    {
        const auto device = DynamicCast<OrnNetDevice>(channel.GetDevice(node));
        delayPs += 2 * double(device->GetDelayPicoseconds()) / double(scope.nodes);
    }
    scope.hopDelay = delayPs / double(scope.slotPs);
    // An interleaved schedule has only a share of the slots, so its certificate does not apply.
    if (const auto guarantee = channel.HasUrgentClass() ? std::nullopt : OrnQuickGuarantee(routing))
    {
        scope.throughputBound = guarantee->throughput;
        scope.latencyBound = guarantee->maxLatency;
    }
    for (const auto& field : SUMMARY_FABRIC_FIELDS)
    {
        scope.counts[field.name] = OrnMergedCounts(field, {fabric.stats})[0];
    }
    scope.latencyBins.assign(fabric.stats.latencyBins.begin(), fabric.stats.latencyBins.end());
    scope.latencyBins.resize(OrnStats::GetLatencyBin(scope.counts.at("latency_slots_max")) + 1);
    OrnMergeRanks(OrnMerge::SUM, scope.latencyBins);
    return scope;
}

SummaryScope
ScopeOfNetwork(const OrnRunRecord& record, const std::vector<SummaryScope>& fabrics)
{
    SummaryScope whole{fabrics.empty() ? record.nodes : 0,
                       record.slotPs,
                       record.slotPs == 0 ? 0 : uint64_t(record.endPs / record.slotPs),
                       0,
                       record.design};
    for (const SummaryScope& fabric : fabrics)
    {
        whole.nodes += fabric.nodes;
        whole.capacity += fabric.capacity;
        whole.latencyBins.resize(std::max(whole.latencyBins.size(), fabric.latencyBins.size()));
        for (size_t bin = 0; bin < fabric.latencyBins.size(); ++bin)
        {
            whole.latencyBins[bin] += fabric.latencyBins[bin];
        }
    }
    for (const auto& field : SUMMARY_FABRIC_FIELDS)
    {
        int64_t& count = whole.counts[field.name];
        for (const SummaryScope& fabric : fabrics)
        {
            count = OrnMerged(field.merge, count, fabric.counts.at(field.name));
        }
    }
    if (fabrics.size() == 1)
    {
        whole.throughputBound = fabrics[0].throughputBound;
        whole.latencyBound = fabrics[0].latencyBound;
        whole.hopDelay = fabrics[0].hopDelay;
    }
    return whole;
}

void
AddScopeFields(OrnFields& fields, const SummaryScope& scope)
{
    for (const auto& field : SUMMARY_FABRIC_FIELDS)
    {
        const bool known = field.unit != "slots" || scope.slotPs != 0;
        fields.emplace_back(field.name,
                            known ? field.show(scope, scope.counts.at(field.name)) : OrnValue());
    }
}

void
AddRunFields(OrnFields& fields, const OrnColumns<OrnRunRecord>& declared, const OrnRunRecord& run)
{
    for (const auto& field : declared)
    {
        const int64_t count = field.count ? OrnMergedCounts(field, {run})[0] : 0;
        fields.emplace_back(field.name, field.show(run, count));
    }
}

} // namespace

void
OrnSummarize(const OrnRunRecord& record, OrnResults& results)
{
    std::vector<SummaryScope> fabrics;
    for (uint64_t i = 0; i < record.fabrics.size(); ++i)
    {
        fabrics.push_back(ScopeOfFabric(record.fabrics[i]));
        if (record.fabrics.size() > 1)
        {
            OrnFields row;
            AddScopeFields(row, fabrics.back());
            results.fabrics.Append({{"fabric", i}}, row);
        }
    }
    OrnFields& summary = results.summary = {{"format_version", ORN_RESULTS_FORMAT_VERSION}};
    const OrnTable all = results.classes.Where("class", ORN_ALL_CLASSES);
    for (const char* name : SUMMARY_FLOW_FIELDS)
    {
        summary.emplace_back(name, all.At(0, name));
    }
    AddScopeFields(summary, ScopeOfNetwork(record, fabrics));
    if (fabrics.empty())
    {
        OrnClearFabricFigures(summary);
    }
    AddRunFields(summary, SUMMARY_RUN_FIELDS, record);
    std::copy_if(record.settings.begin(),
                 record.settings.end(),
                 std::back_inserter(summary),
                 [](const auto& setting) { return setting.first != NS3_OPTIONS; });
    AddRunFields(summary, SUMMARY_LAST_FIELDS, record);
}

void
OrnClearFabricFigures(OrnFields& summary)
{
    for (auto& [name, value] : summary)
    {
        if (name == "throughput" || name == "latency_slots_max" || name == "queue_cells_max" ||
            name == "node_buffer_cells_max")
        {
            value = OrnValue();
        }
    }
}

bool
OrnIsSummaryField(std::string_view name)
{
    const auto in = [name](const auto& fields) {
        return std::any_of(fields.begin(), fields.end(), [name](const auto& field) {
            return name == field.name;
        });
    };
    return name == "format_version" ||
           std::count(SUMMARY_FLOW_FIELDS.begin(), SUMMARY_FLOW_FIELDS.end(), name) != 0 ||
           in(SUMMARY_FABRIC_FIELDS) || in(SUMMARY_RUN_FIELDS) ||
           (in(SUMMARY_LAST_FIELDS) && name != NS3_OPTIONS);
}

double
OrnResults::Number(std::string_view field) const
{
    if (std::none_of(summary.begin(), summary.end(), [field](const auto& each) {
            return each.first == field;
        }))
    {
        throw OrnError("the summary has no field ", field);
    }
    return OrnNumberOf(OrnFieldOf(summary, field)).value_or(NAN);
}

std::string
OrnUnitOf(std::string_view name)
{
    const auto found = OrnUnits().find(name);
    return found == OrnUnits().end() ? "" : found->second;
}

std::string
OrnSettingName(const std::string& option)
{
    // These would share their names with results.
    std::string name = option == "flows"      ? "flows_file"
                       : option == "slots"    ? "slot_limit"
                       : option == "workload" ? "workloads"
                                              : option;
    std::replace(name.begin(), name.end(), '-', '_');
    return name;
}

} // namespace ns3
