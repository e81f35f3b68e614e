// SPDX-License-Identifier: GPL-2.0-only

#include "link-options.h"

#include "ns3/orn-circuit-channel.h"
#include "ns3/uinteger.h"

namespace ns3::orncli
{

namespace
{

/// \return a channel, with no devices, that does the sums and the checks
Ptr<OrnCircuitChannel>
MakeBareChannel(const Options& options)
{
    auto channel = CreateObject<OrnCircuitChannel>();
    ApplyLinkOptions(options, [&channel](const std::string& name, const AttributeValue& value) {
        channel->SetAttribute(name, value);
    });
    options.Read("header", [&](const std::string&) { return channel->GetPayloadSize(); });
    options.Read("rate", [&](const std::string&) { return channel->GetCellPicoseconds(); });
    options.Read(options.Picoseconds("slot") != 0 ? "slot" : "guard",
                 [&](const std::string&) { return channel->GetSlotPicoseconds(); });
    return channel;
}

} // namespace

void
AddLinkOptions(Options& options)
{
    options.Add("rate", "the rate of each uplink", "100Gbps");
    options.Add("cell", "the bytes of a cell, header included", "64");
    options.Add("header", "the bytes of a cell's header", "12");
    options.Add("guard", "the part of each slot that reconfiguration takes", "512ps");
    options.Add("slot", "the length of a slot of many cells; 0 for one cell and the guard", "0s");
    options.Add("delay", "the propagation delay of a hop", "0s");
}

void
ApplyLinkOptions(const Options& options,
                 const std::function<void(const std::string&, const AttributeValue&)>& set)
{
    constexpr uint64_t LARGEST_CELL = 1 << 20;
    set("DataRate", DataRateValue(DataRate(options.BitsPerSecond("rate"))));
    set("CellSize", UintegerValue(options.Count("cell", 1, LARGEST_CELL)));
    set("HeaderSize", UintegerValue(options.Count("header", 0, LARGEST_CELL)));
    set("GuardTime", TimeValue(PicoSeconds(options.Picoseconds("guard"))));
    set("SlotTime", TimeValue(PicoSeconds(options.Picoseconds("slot"))));
    set("Delay", TimeValue(PicoSeconds(options.Picoseconds("delay"))));
}

int64_t
SlotPicoseconds(const Options& options)
{
    return MakeBareChannel(options)->GetSlotPicoseconds();
}

double
PayloadBytesPerSecond(const Options& options)
{
    const auto channel = MakeBareChannel(options);
    return 1e12 * channel->GetCellsPerSlot() * channel->GetPayloadSize() /
           static_cast<double>(channel->GetSlotPicoseconds());
}

} // namespace ns3::orncli
