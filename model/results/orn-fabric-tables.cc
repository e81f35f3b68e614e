// SPDX-License-Identifier: GPL-2.0-only

#include "orn-column.h"
#include "orn-results-tables.h"

#include <algorithm>

namespace ns3
{

namespace
{

const OrnColumns<OrnSample> TIMELINE_COLUMNS{
    {"time_s", "s", [](auto& at) { return OrnInSeconds(at.timePs); }},
    {"throughput",
     "",
     OrnMerge::SUM,
     [](auto& at) { return at.after.cellsDelivered - at.before.cellsDelivered; },
     [](auto& at, uint64_t cells) { return double(cells) / at.capacity; }},
    {"cells_in_fabric",
     "cells",
     OrnMerge::SUM,
     [](auto& at) {
         return at.after.cellsInjected - at.after.cellsDelivered - at.after.cellsDropped;
     }},
    {"node_buffer_cells", "cells", OrnMerge::MAX, [](auto& at) { return at.after.fullestNode; }},
};

/// The delivered cells whose latency was from @c first to @c last slots.
struct LatencyRow
{
    uint64_t first;
    uint64_t last;
    uint64_t cells;
};

const OrnColumns<LatencyRow> LATENCY_COLUMNS{
    {"first_slots", "slots", &LatencyRow::first},
    {"last_slots", "slots", &LatencyRow::last},
    {"cells", "cells", OrnMerge::SUM, &LatencyRow::cells},
};

struct CircuitRow
{
    uint64_t src;
    uint64_t dst;
    uint64_t nodes;
    uint64_t slot;
};

const OrnColumns<CircuitRow> CIRCUIT_COLUMNS{
    {"src", "", &CircuitRow::src},
    {"dst", "", &CircuitRow::dst},
    {"nodes", "nodes", &CircuitRow::nodes},
    {"slot", "", &CircuitRow::slot},
};

OrnTable
TabulateLatency(const OrnStats& stats)
{
    const uint64_t most = OrnMaxOfRanks(stats.latencyMax);
    std::vector<LatencyRow> bins;
    for (uint32_t bin = 0; bin <= OrnStats::GetLatencyBin(most); ++bin)
    {
        bins.push_back({OrnStats::GetBinStart(bin),
                        std::min(OrnStats::GetBinStart(bin + 1) - 1, most),
                        bin < stats.latencyBins.size() ? stats.latencyBins[bin] : 0});
    }
    const OrnTable all = OrnTableOf(LATENCY_COLUMNS, bins);
    OrnTable used{all.columns};
    for (size_t row = 0; row < all.rows.size(); ++row)
    {
        if (all.Number(row, "cells") > 0)
        {
            used.rows.push_back(all.rows[row]);
        }
    }
    return used;
}

/// @return the circuits between groups of nodes, which are single nodes in a small fabric
OrnTable
TabulateCircuits(const OrnSchedule& schedule)
{
    const uint32_t size = (schedule.GetNNodes() - 1) / ORN_MOST_CIRCUIT_GROUPS + 1;
    std::vector<CircuitRow> rows;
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
            rows.push_back({src, dst, size, slot});
        }
    }
    return OrnTableOf(CIRCUIT_COLUMNS, rows);
}

} // namespace

void
OrnAddFabricRows(const OrnRunRecord& record, uint64_t fabric, OrnTable& whole, OrnTable part)
{
    if (record.fabrics.size() > 1)
    {
        part.columns.insert(part.columns.begin(), "fabric");
        for (std::vector<OrnValue>& row : part.rows)
        {
            row.emplace(row.begin(), fabric);
        }
    }
    whole.columns = part.columns;
    std::move(part.rows.begin(), part.rows.end(), std::back_inserter(whole.rows));
}

void
OrnTabulateFabrics(const OrnRunRecord& record, OrnResults& results)
{
    if (record.fabrics.empty())
    {
        results.timeline = OrnTableOf(TIMELINE_COLUMNS, {});
        results.latency = OrnTableOf(LATENCY_COLUMNS, {});
    }
    for (uint64_t i = 0; i < record.fabrics.size(); ++i)
    {
        const OrnFabricRecord& fabric = record.fabrics[i];
        OrnAddFabricRows(record,
                         i,
                         results.timeline,
                         OrnTableOf(TIMELINE_COLUMNS, fabric.timeline));
        OrnAddFabricRows(record, i, results.latency, TabulateLatency(fabric.stats));
        OrnAddFabricRows(record,
                         i,
                         results.circuits,
                         TabulateCircuits(fabric.channel->GetRouting()->GetSchedule()));
    }
}

} // namespace ns3
