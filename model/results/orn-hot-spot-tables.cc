// SPDX-License-Identifier: GPL-2.0-only

#include "../fabric/orn-inspector.h"
#include "orn-column.h"
#include "orn-results-tables.h"

#include <algorithm>
#include <cmath>
#include <tuple>

namespace ns3
{

namespace
{

/// A link's utilisation with its far end, as one count whose maximum is that of the busiest link.
/// The utilisation is kept to nine decimals, and of equal links the lowest end wins.
class BusiestLink
{
  public:
    static int64_t Pack(const OrnLinkCounts& link)
    {
        const double share = link.capacity == 0 ? 0 : double(link.cells) / double(link.capacity);
        return std::llround(share * PARTS) * ENDS + (ENDS - 1 - link.dst);
    }

    static OrnValue GetUtilization(uint64_t packed)
    {
        const uint64_t parts = packed / ENDS;
        return double(parts) / PARTS;
    }

    static OrnValue GetEnd(uint64_t packed)
    {
        return packed < ENDS ? OrnValue() : OrnValue(uint64_t{ENDS - 1 - packed % ENDS});
    }

  private:
    static constexpr double PARTS = 1e9;
    static constexpr int64_t ENDS = int64_t{2} * ORN_MAX_NODES;
};

struct NodeRow : OrnNodeCounts
{
    uint64_t node{0};
    uint64_t capacity{0}; ///< this and the rest are of the measured slots
    uint64_t outbound{0};
    uint64_t inbound{0};
    int64_t busiest{0};

    static OrnValue OfCapacity(const NodeRow& row, uint64_t cells)
    {
        return OrnRatio(double(cells), double(row.capacity));
    }
};

const OrnColumns<NodeRow> NODE_COLUMNS{
    {"node", "", &NodeRow::node},
    {"cells_sent", "cells", OrnMerge::SUM, &NodeRow::sent},
    {"cells_relayed", "cells", OrnMerge::SUM, &NodeRow::relayed},
    {"cells_received", "cells", OrnMerge::SUM, &NodeRow::received},
    {"utilization", "", OrnMerge::SUM, &NodeRow::outbound, NodeRow::OfCapacity},
    {"buffer_cells_max", "cells", OrnMerge::MAX, &NodeRow::bufferMax},
    {"cells_dropped", "cells", OrnMerge::SUM, &NodeRow::dropped},
    {"control_cells_sent", "cells", OrnMerge::SUM, &NodeRow::control},
    {"inbound_utilization", "", OrnMerge::SUM, &NodeRow::inbound, NodeRow::OfCapacity},
    {"link_utilization_max",
     "",
     OrnMerge::MAX,
     &NodeRow::busiest,
     [](auto&, uint64_t packed) { return BusiestLink::GetUtilization(packed); }},
    {"busiest_link_dst",
     "",
     OrnMerge::MAX,
     &NodeRow::busiest,
     [](auto&, uint64_t packed) { return BusiestLink::GetEnd(packed); }},
};

/// The links from one group of nodes to another.
struct LinkMapRow
{
    uint64_t src;
    uint64_t dst;
    uint64_t nodes;
    int64_t busiest;
};

const OrnColumns<LinkMapRow> LINK_MAP_COLUMNS{
    {"src", "", &LinkMapRow::src},
    {"dst", "", &LinkMapRow::dst},
    {"nodes", "nodes", &LinkMapRow::nodes},
    {"link_utilization_max",
     "",
     [](auto& row) { return BusiestLink::GetUtilization(row.busiest); }},
};

struct LinkRow
{
    uint64_t src;
    uint64_t urgent;
    uint64_t slot;
    uint64_t port;
    uint64_t dst;
    uint64_t cells;
    uint64_t capacity;
};

const OrnColumns<LinkRow> LINK_COLUMNS{
    {"src", "", &LinkRow::src},
    {"dst", "", &LinkRow::dst},
    {"slot", "", &LinkRow::slot},
    {"port", "", &LinkRow::port},
    {"urgent", "", &LinkRow::urgent},
    {"cells", "cells", &LinkRow::cells},
    {"utilization",
     "",
     [](auto& row) { return OrnRatio(double(row.cells), double(row.capacity)); }},
};

struct NodeSampleRow
{
    uint64_t node;
    int64_t timePs;
    uint64_t cells;
};

const OrnColumns<NodeSampleRow> NODE_QUEUE_COLUMNS{
    {"node", "", &NodeSampleRow::node},
    {"time_s", "s", [](auto& row) { return OrnInSeconds(row.timePs); }},
    {"buffer_cells", "cells", OrnMerge::SUM, &NodeSampleRow::cells},
};

struct FlowTimesRow : OrnFlowTimes
{
    const OrnFlow* flow;
    int64_t fctPs;

    static OrnValue InSeconds(const FlowTimesRow& /* row */, uint64_t ps)
    {
        return int64_t(ps) < 0 ? OrnValue() : OrnValue(OrnInSeconds(int64_t(ps)));
    }
};

const OrnColumns<FlowTimesRow> FLOW_TIMES_COLUMNS{
    {"id", "", [](auto& row) { return row.flow->id; }},
    {"src", "", [](auto& row) { return row.flow->src; }},
    {"dst", "", [](auto& row) { return row.flow->dst; }},
    {"bytes", "bytes", [](auto& row) { return row.flow->bytes; }},
    {"fct_s", "s", [](auto& row) { return FlowTimesRow::InSeconds(row, row.fctPs); }},
    {"source_s", "s", OrnMerge::MAX, &FlowTimesRow::sourcePs, FlowTimesRow::InSeconds},
    {"relay_s", "s", OrnMerge::MAX, &FlowTimesRow::relayPs, FlowTimesRow::InSeconds},
    {"fibre_s", "s", OrnMerge::MAX, &FlowTimesRow::fibrePs, FlowTimesRow::InSeconds},
    {"resequencer_s", "s", OrnMerge::MAX, &FlowTimesRow::resequencerPs, FlowTimesRow::InSeconds},
    {"egress_s", "s", OrnMerge::MAX, &FlowTimesRow::egressPs, FlowTimesRow::InSeconds},
};

OrnTable
TabulateEachLink(const OrnFabricRecord& fabric)
{
    constexpr size_t FIELDS = sizeof(LinkRow) / sizeof(uint64_t);
    const uint32_t uplinks = fabric.channel->GetRouting()->GetSchedule().GetNUplinks();
    std::vector<int64_t> own;
    OrnInspector::Of(*fabric.channel).VisitLinks(fabric.slots, 1, [&](const OrnLinkCounts& link) {
        own.insert(own.end(),
                   {link.src,
                    link.urgent ? 1 : 0,
                    link.matching / uplinks,
                    link.matching % uplinks,
                    link.dst,
                    int64_t(link.cells),
                    int64_t(link.capacity)});
    });
    const std::vector<int64_t> all = OrnJoinRanks(own);
    std::vector<LinkRow> rows;
    for (size_t first = 0; first < all.size(); first += FIELDS)
    {
        const auto at = [&](size_t field) { return uint64_t(all[first + field]); };
        rows.push_back({at(0), at(1), at(2), at(3), at(4), at(5), at(6)});
    }
    std::sort(rows.begin(), rows.end(), [](const LinkRow& a, const LinkRow& b) {
        return std::tie(a.src, a.urgent, a.slot, a.port) <
               std::tie(b.src, b.urgent, b.slot, b.port);
    });
    return OrnTableOf(LINK_COLUMNS, rows);
}

/// @return nodes.csv and link-map.csv
std::pair<OrnTable, OrnTable>
TabulateNodesAndMap(const OrnFabricRecord& fabric)
{
    OrnInspector& inspector = OrnInspector::Of(*fabric.channel);
    std::vector<NodeRow> nodes;
    for (const OrnNodeCounts& counts : inspector.GetNodes())
    {
        nodes.push_back({counts, nodes.size()});
    }
    const uint32_t size = (nodes.size() - 1) / ORN_MOST_CIRCUIT_GROUPS + 1;
    const uint32_t groups = (nodes.size() - 1) / size + 1;
    std::vector<int64_t> busiest(size_t{groups} * groups, -1);
    const uint64_t capacity =
        inspector.VisitLinks(fabric.slots, size, [&](const OrnLinkCounts& link) {
            const int64_t packed = BusiestLink::Pack(link);
            nodes[link.src].outbound += link.cells;
            nodes[link.dst].inbound += link.cells;
            nodes[link.src].busiest = std::max(nodes[link.src].busiest, packed);
            int64_t& block = busiest[link.src / size * groups + link.dst / size];
            block = std::max(block, packed);
        });
    for (NodeRow& node : nodes)
    {
        node.capacity = capacity;
    }
    OrnMergeRanks(OrnMerge::MAX, busiest);
    std::vector<LinkMapRow> map;
    for (size_t block = 0; block < busiest.size(); ++block)
    {
        if (busiest[block] >= 0)
        {
            map.push_back({block / groups * size, block % groups * size, size, busiest[block]});
        }
    }
    return {OrnTableOf(NODE_COLUMNS, nodes), OrnTableOf(LINK_MAP_COLUMNS, map)};
}

OrnTable
TabulateNodeQueues(const OrnFabricRecord& fabric, const OrnTable& nodes)
{
    const OrnInspector& inspector = OrnInspector::Of(*fabric.channel);
    const std::vector<uint64_t> slots =
        inspector.GetSampleSlots(fabric.slots, OrnMaxOfRanks(inspector.GetSampleSpacing()));
    std::vector<NodeSampleRow> rows;
    for (const size_t node : OrnFindGreatest(nodes, "buffer_cells_max", ORN_FULLEST_NODES))
    {
        for (const uint64_t slot : slots)
        {
            rows.push_back({node,
                            int64_t(slot) * fabric.channel->GetSlotPicoseconds(),
                            inspector.GetBuffered(OrnNodeId(node), slot)});
        }
    }
    return OrnTableOf(NODE_QUEUE_COLUMNS, rows);
}

} // namespace

std::vector<size_t>
OrnFindGreatest(const OrnTable& table, const char* column, size_t count)
{
    std::vector<std::pair<double, size_t>> ranked;
    for (size_t row = 0; row < table.rows.size(); ++row)
    {
        if (const double value = table.Number(row, column); value > 0)
        {
            ranked.emplace_back(-value, row);
        }
    }
    std::vector<size_t> rows(std::min(count, ranked.size()));
    std::partial_sort(ranked.begin(), ranked.begin() + rows.size(), ranked.end());
    for (size_t i = 0; i < rows.size(); ++i)
    {
        rows[i] = ranked[i].second;
    }
    return rows;
}

void
OrnTabulateHotSpots(const OrnRunRecord& record, OrnResults& results)
{
    for (uint64_t i = 0; record.asked.nodes && i < record.fabrics.size(); ++i)
    {
        const OrnFabricRecord& fabric = record.fabrics[i];
        auto [nodes, map] = TabulateNodesAndMap(fabric);
        OrnAddFabricRows(record, i, results.nodeQueues, TabulateNodeQueues(fabric, nodes));
        OrnAddFabricRows(record, i, results.nodes, std::move(nodes));
        OrnAddFabricRows(record, i, results.linkMap, std::move(map));
        if (record.asked.links)
        {
            OrnAddFabricRows(record, i, results.links, TabulateEachLink(fabric));
        }
    }
    if (record.asked.flowTimes)
    {
        std::vector<FlowTimesRow> rows;
        for (size_t i = 0; i < record.times.size(); ++i)
        {
            const OrnFlow& flow = record.workload.flows[i];
            if (record.measured.Covers(flow))
            {
                rows.push_back({record.times[i], &flow, record.results[i].fctPs});
            }
        }
        results.flowTimes = OrnTableOf(FLOW_TIMES_COLUMNS, rows);
    }
}

} // namespace ns3
