// SPDX-License-Identifier: GPL-2.0-only

#include "estimate-options.h"

#include "attribute-options.h"
#include "idle-settings.h"
#include "link-options.h"

#include "ns3/orn-units.h"

namespace ns3::orncli
{

void
AddEstimateOptions(Options& options)
{
    options.Add("load", "estimate queues when each node sends this share of its line rate");
    AddLinkOptions(options);
    AddAttributeOptions(options, {"timing"});
}

std::optional<OrnConditions>
ReadConditions(const Options& options)
{
    IdleSettings(options).Require({"header"}, false, "on figures that count cells");
    if (!options.Has("load") && !options.Given("delay"))
    {
        if (options.Given("timing"))
        {
            throw options.Error("timing", "needs --load or --delay");
        }
        return std::nullopt;
    }
    OrnConditions conditions;
    if (options.Has("load"))
    {
        conditions.load = options.Read("load", OrnParseFraction).convert_to<double>();
    }
    if (conditions.load > 1)
    {
        throw options.Error("load", "must be a share of the line rate, from 0 to 1");
    }
    if (options.Picoseconds("delay") > ORN_PS_PER_SECOND)
    {
        throw options.Error("delay", "may be at most 1s");
    }
    conditions.delay = static_cast<double>(options.Picoseconds("delay")) /
                       static_cast<double>(SlotPicoseconds(options));
    conditions.cellsPerSlot = CellsPerSlot(options);
    conditions.strict = options.Choice("timing", {"eager", "strict"}) == "strict";
    return conditions;
}

OrnFields
GetEstimateFields(const OrnConditions& conditions, const std::optional<OrnEstimate>& estimate)
{
    const auto known = [&](auto member) {
        return estimate ? OrnValue((*estimate).*member) : OrnValue();
    };
    return {{"load", conditions.load},
            {"delay_slots", conditions.delay},
            {"overloaded", !estimate},
            {"queued_mean_latency", known(&OrnEstimate::meanLatency)},
            {"queued_p99_latency", known(&OrnEstimate::p99Latency)},
            {"queued_node_cells", known(&OrnEstimate::nodeCells)},
            {"queued_node_cells_mean", known(&OrnEstimate::meanNodeCells)}};
}

} // namespace ns3::orncli
