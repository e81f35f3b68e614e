// SPDX-License-Identifier: GPL-2.0-only

#include "orn-fabric-files.h"

#include "../model/base/orn-column-names.h"
#include "orn-helper.h"

#include "ns3/orn-units.h"
#include "ns3/string.h"

#include <algorithm>

namespace ns3
{

void
OrnLoadFailures(const std::string& path, const NetDeviceContainer& devices)
{
    const Ptr<OrnCircuitChannel> channel = OrnHelper::GetChannel(devices);
    const uint32_t last = devices.GetN() - 1;
    OrnTableReader table(path);
    table.ReadHeader({"node", OrnTimeNames("down")});
    const size_t node = table.Column("node");
    const size_t peer = table.Column("peer");
    const auto [down, downUnit] = OrnFindTimeColumn(table, "down");
    const auto [up, upUnit] = OrnFindTimeColumn(table, "up");
    // A misspelt optional column would silently fail a whole node, or fail it for good.
    const bool complete = std::max(peer, up) != OrnTableReader::NO_COLUMN;
    for (size_t column = 0; column < table.Header().size() && !complete; ++column)
    {
        const std::string& name = table.Header()[column];
        if (!name.empty() && column != node && column != peer && column != down && column != up)
        {
            throw table.Error("column ",
                              column + 1,
                              " is none of node, peer, down_s and up_s; a table with other "
                              "columns must have all four");
        }
    }
    while (table.Next())
    {
        const OrnNodeId a(table.Count(node, last));
        const OrnNodeId b(table.Empty(peer) ? a : table.Count(peer, last));
        const Time from = PicoSeconds(table.Picoseconds(down, downUnit));
        const Time until =
            table.Empty(up) ? Time::Max() : PicoSeconds(table.Picoseconds(up, upUnit));
        try
        {
            if (table.Empty(peer))
            {
                channel->FailNode(a, from, until);
            }
            else
            {
                channel->FailLink(a, b, from, until);
            }
        }
        catch (const OrnError& error)
        {
            throw table.Error(error.what());
        }
    }
}

void
OrnLoadNodeDelays(const std::string& path, const NetDeviceContainer& devices)
{
    OrnTableReader table(path);
    table.ReadHeader({"node", OrnTimeNames("delay")});
    const size_t node = table.Column("node");
    const auto [delay, delayUnit] = OrnFindTimeColumn(table, "delay");
    std::vector<bool> seen(devices.GetN());
    while (table.Next())
    {
        const uint32_t index = table.Count(node, devices.GetN() - 1);
        const int64_t picoseconds = table.Picoseconds(delay, delayUnit);
        if (seen[index])
        {
            throw table.FieldError(node, "node ", index, " is listed twice");
        }
        if (picoseconds > ORN_PS_PER_SECOND)
        {
            throw table.FieldError(
                delay,
                "a delay may be at most 1s; a bare number is in the column's unit");
        }
        seen[index] = true;
        devices.Get(index)->SetAttribute("Delay", StringValue(OrnFormatTime(picoseconds)));
    }
}

} // namespace ns3
