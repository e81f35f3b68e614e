// SPDX-License-Identifier: GPL-2.0-only

#include "run-outcome.h"

#include "../model/results/orn-json.h"
#include "../model/results/orn-results-writer.h"
#include "options/link-options.h"

#include "ns3/orn-guarantee.h"
#include "ns3/rng-seed-manager.h"
#include "ns3/simulator.h"

#include <boost/algorithm/string/join.hpp>
#include <set>

namespace ns3::orncli
{

namespace
{

OrnStats
CollectStats(const RunOutcome& outcome)
{
    OrnStats stats = outcome.network.channel ? outcome.network.channel->GetStats() : OrnStats();
    std::vector<OrnStats> others;
    outcome.ranks.Collect(stats.latencyBins, [&others](const std::vector<uint64_t>& bins) {
        others.emplace_back().latencyBins = bins;
    });
    size_t rank = 0;
    outcome.ranks.Collect(std::vector<OrnCounts>{stats}, [&](const std::vector<OrnCounts>& counts) {
        static_cast<OrnCounts&>(others[rank]) = counts[0];
        stats.Merge(others[rank++]);
    });
    return stats;
}

/// Each of a flow's figures is known to its sender's rank or to its receiver's, and is least
/// elsewhere.
std::vector<OrnFlowResult>
CollectResults(const RunOutcome& outcome)
{
    std::vector<OrnFlowResult> results = outcome.flows.GetResults();
    outcome.ranks.Collect(results, [&results](const std::vector<OrnFlowResult>& other) {
        for (size_t i = 0; i < other.size(); ++i)
        {
            OrnFlowResult& own = results[i];
            own = {std::max(own.fctPs, other[i].fctPs),
                   std::max(own.bytesDelivered, other[i].bytesDelivered),
                   std::max(own.retransmissions, other[i].retransmissions),
                   std::max(own.timeouts, other[i].timeouts),
                   std::max(own.reordered, other[i].reordered),
                   std::max(own.meanRttPs, other[i].meanRttPs)};
        }
    });
    return results;
}

std::vector<OrnWindowSample>
CollectWindows(const RunOutcome& outcome)
{
    std::vector<OrnWindowSample> windows = outcome.windows;
    outcome.ranks.Collect(windows, [&windows](const std::vector<OrnWindowSample>& other) {
        windows.insert(windows.end(), other.begin(), other.end());
    });
    std::stable_sort(windows.begin(), windows.end(), [](const auto& a, const auto& b) {
        return a.flow < b.flow;
    });
    return windows;
}

/// \return when the run ended, and why
std::pair<int64_t, std::string>
FindEnd(const RunOutcome& outcome,
        const OrnRunRecord& record,
        const OrnStats& stats,
        int64_t interruptedPs)
{
    // Timers that outlive the traffic do not count as part of the run.
    int64_t lastPs = static_cast<int64_t>(stats.busySlots) * SlotPicoseconds(outcome.options);
    bool finished = true;
    for (size_t i = 0; i < record.results.size(); ++i)
    {
        const int64_t fctPs = record.results[i].fctPs;
        finished &= fctPs >= 0;
        lastPs = std::max(lastPs, fctPs < 0 ? 0 : record.workload.flows[i].startPs + fctPs);
    }
    if (finished)
    {
        return {lastPs, "all flows finished"};
    }
    if (interruptedPs >= 0)
    {
        return {interruptedPs, "interrupted"};
    }
    return outcome.stopPs != 0 ? std::pair(outcome.stopPs, "time limit")
                               : std::pair(lastPs, "flows cannot finish");
}

OrnValue
Ratio(uint64_t part, double whole)
{
    return whole == 0 ? OrnValue() : OrnValue(static_cast<double>(part) / whole);
}

std::string
DescribeNetwork(const RunOutcome& outcome)
{
    const RunNetwork& network = outcome.network;
    std::string text = "an ideal packet switch, " +
                       std::to_string(network.hosts.GetN() / network.hostsPerNode) + " nodes";
    if (network.channel)
    {
        text = network.channel->GetRouting()->GetSchedule().Describe() + ", " +
               outcome.options.Text("routing") + " routing" +
               (network.packetSwitch ? ", beside a packet switch" : "");
    }
    if (network.hostLinks.bitsPerSecond != 0)
    {
        text += ", racks of " + std::to_string(network.hostsPerNode);
    }
    return text;
}

OrnFields
DescribeFabric(const RunOutcome& outcome, const OrnStats& stats, uint64_t slots)
{
    const RunNetwork& network = outcome.network;
    const Ptr<OrnCircuitChannel> channel = network.channel;
    const auto delivered = static_cast<double>(stats.cellsDelivered);
    // An interleaved schedule has only a share of the slots, so its certificate does not apply.
    const auto guarantee = !channel || channel->HasUrgentClass()
                               ? std::nullopt
                               : OrnQuickGuarantee(*channel->GetRouting());
    return {{"nodes", uint64_t{network.hosts.GetN() / network.hostsPerNode}},
            {"slots", slots},
            {"cells_injected", stats.cellsInjected},
            {"cells_delivered", stats.cellsDelivered},
            {"cells_dropped", stats.cellsDropped},
            {"cells_in_fabric", static_cast<uint64_t>(stats.cellsInFabric)},
            {"cells_marked", stats.cellsMarked},
            {"cells_detoured", stats.cellsDetoured},
            {"throughput",
             slots == 0 || !channel
                 ? OrnValue(0.0)
                 : Ratio(stats.cellsDelivered,
                         CellsPerFabricSlot(*channel) * static_cast<double>(slots))},
            {"mean_hops", Ratio(stats.hops, delivered)},
            {"latency_slots_max", stats.latencyMax},
            {"latency_slots_mean", Ratio(stats.latencySum, delivered)},
            {"queue_cells_max", stats.queueMax},
            {"node_buffer_cells_max", stats.nodeBufferMax},
            {"slot_s", static_cast<double>(SlotPicoseconds(outcome.options)) / 1e12},
            {"design", DescribeNetwork(outcome)},
            {"guaranteed_throughput", guarantee ? OrnValue(guarantee->throughput) : OrnValue()},
            {"latency_bound_slots", guarantee ? OrnValue(guarantee->maxLatency) : OrnValue()}};
}

void
AppendSettings(const Options& options, OrnFields& fields)
{
    // These change where and how fast results are made, but not the results.
    const std::set<std::string> incidental{"out", "json", "report", "threads", "ranks"};
    for (const std::string& option : options.Names())
    {
        if (incidental.count(option) != 0 || option == "nodes")
        {
            continue;
        }
        fields.emplace_back(OrnSettingName(option), OrnParseValue(options.Text(option)));
    }
    fields.emplace_back("rng_seed", uint64_t{RngSeedManager::GetSeed()});
    fields.emplace_back("rng_run", uint64_t{RngSeedManager::GetRun()});
    fields.emplace_back("ns3_options", boost::join(options.Ns3Words(), " "));
    fields.emplace_back("orn_version", std::string(ORN_VERSION));
    fields.emplace_back("ns3_version", std::string(ORN_NS3_VERSION));
}

} // namespace

OrnRunRecord
MakeRecord(const RunOutcome& outcome)
{
    OrnRunRecord record;
    record.workload = outcome.flows.GetWorkload();
    record.results = CollectResults(outcome);
    record.windows = CollectWindows(outcome);
    const OrnStats stats = CollectStats(outcome);
    const int64_t interruptedPs =
        outcome.ranks.GetMax(outcome.interrupted ? Simulator::Now().GetPicoSeconds() : -1);
    const auto [endPs, reason] = FindEnd(outcome, record, stats, interruptedPs);
    const int64_t slotPs = SlotPicoseconds(outcome.options);
    const uint64_t slots =
        outcome.ranks.GetMax(outcome.ranks.IsFirst() ? (endPs + slotPs - 1) / slotPs : 0);
    if (outcome.network.channel)
    {
        record.schedule = &outcome.network.channel->GetRouting()->GetSchedule();
        record.timeline = outcome.timeline.Finish(slots, outcome.ranks);
    }
    for (const OrnFlow& flow : record.workload.flows)
    {
        const bool sends = flow.bytes != 0 && flow.src != flow.dst;
        record.idealPs.push_back(sends ? IdealPicoseconds(outcome.network, flow) : 0);
    }
    for (uint32_t bin = 0; bin < stats.latencyBins.size(); ++bin)
    {
        if (stats.latencyBins[bin] != 0)
        {
            const uint64_t last = std::min(OrnStats::GetBinStart(bin + 1) - 1, stats.latencyMax);
            record.latency.push_back({OrnStats::GetBinStart(bin), last, stats.latencyBins[bin]});
        }
    }
    record.fields = DescribeFabric(outcome, stats, slots);
    record.fields.emplace_back("partial", reason == "interrupted");
    record.fields.emplace_back("stop_reason", reason);
    record.fields.emplace_back("wall_s", outcome.wallSeconds);
    AppendSettings(outcome.options, record.fields);
    return record;
}

} // namespace ns3::orncli
