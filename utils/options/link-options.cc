// SPDX-License-Identifier: GPL-2.0-only

#include "link-options.h"

#include "attribute-options.h"

#include "ns3/orn-circuit-channel.h"

namespace ns3::orncli
{

Ptr<OrnCircuitChannel>
MakeBareChannel(const Options& options)
{
    auto channel = CreateObject<OrnCircuitChannel>();
    SetAttributes(options,
                  OrnCircuitChannel::GetTypeId(),
                  [&channel](const std::string& name, const AttributeValue& value) {
                      channel->SetAttribute(name, value);
                  });
    options.Read("header", [&](const std::string&) { return channel->GetPayloadSize(); });
    options.Read("rate", [&](const std::string&) { return channel->GetCellPicoseconds(); });
    options.Read(options.Picoseconds("slot") != 0 ? "slot" : "guard",
                 [&](const std::string&) { return channel->GetSlotPicoseconds(); });
    return channel;
}

void
AddLinkOptions(Options& options)
{
    AddAttributeOptions(options, {"rate", "cell", "header", "guard", "slot", "delay"});
}

int64_t
SlotPicoseconds(const Options& options)
{
    return MakeBareChannel(options)->GetSlotPicoseconds();
}

uint32_t
CellsPerSlot(const Options& options)
{
    return MakeBareChannel(options)->GetCellsPerSlot();
}

double
PayloadBytesPerSecond(const Options& options)
{
    const auto channel = MakeBareChannel(options);
    return 1e12 * channel->GetCellsPerSlot() * channel->GetPayloadSize() /
           static_cast<double>(channel->GetSlotPicoseconds());
}

} // namespace ns3::orncli
