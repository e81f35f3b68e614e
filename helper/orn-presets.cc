// SPDX-License-Identifier: GPL-2.0-only

#include "orn-presets.h"

#include "orn-defaults.h"

#include "ns3/orn-circuit-channel.h"
#include "ns3/orn-error.h"

namespace ns3
{

namespace
{

/// @return the order at which EBS has radix 2
std::string
GetHypercubeOrder(uint32_t nodes)
{
    uint32_t order = 1;
    while ((uint64_t{1} << order) < nodes)
    {
        ++order;
    }
    return std::to_string(order);
}

/// doc/systems.rst says which of these values are published. @param nodes 0 for each one's own
std::vector<std::pair<std::string, OrnPreset>>
MakePresets(uint32_t nodes)
{
    const auto size = [nodes](uint32_t usual) { return nodes != 0 ? nodes : usual; };
    const char* onePath =
        OrnIsDefaultChosen("ns3::OrnOperaRouting::OnePath") ? "opera" : "opera[OnePath=true]";
    // clang-format off
    const OrnPreset::Attributes controlled{
        {"DataRate", "100Gbps"}, {"CellSize", "64"}, {"HeaderSize", "12"},
        {"GuardTime", "512ps"}, {"SlotTime", "0s"}, {"Delay", "0s"},
        {"FlowControl", "end-to-end"}, {"Queue", "short-first"}};
    return {
        {"ebs", {size(64), "ebs", {{"Uplinks", "1"}}, "vlb", controlled,
            "100kB", "1MB", "0.1", "1.5ms"}},
        {"vbs", {size(49), "vbs", {{"Uplinks", "1"}}, "vlb", controlled,
            "100kB", "1MB", "0.1", "1.5ms"}},
        {"shoal", {size(512), "ebs", {{"Order", "1"}, {"Uplinks", "1"}}, "spray",
            {{"DataRate", "100Gbps"}, {"CellSize", "64"}, {"HeaderSize", "8"},
             {"GuardTime", "512ps"}, {"SlotTime", "0s"}, {"Delay", "0s"},
             {"FlowControl", "hop-by-hop"}, {"Queue", "fifo"}},
            "100kB", "100kB"}},
        {"shoal-feedback", {size(512), "ebs", {{"Order", "1"}, {"Uplinks", "1"}}, "spray",
            {{"DataRate", "100Gbps"}, {"CellSize", "64"}, {"HeaderSize", "8"},
             {"GuardTime", "512ps"}, {"SlotTime", "0s"}, {"Delay", "0s"},
             {"FlowControl", "shoal"}, {"Queue", "fifo"}},
            "100kB", "100kB", "", "", "cell"}},
        {"sirius", {size(129), "ebs", {{"Order", "1"}, {"Uplinks", "8"}}, "spray",
            {{"DataRate", "50Gbps"}, {"CellSize", "216"}, {"HeaderSize", "8"},
             {"GuardTime", "3.84ns"}, {"SlotTime", "0s"}, {"Delay", "0s"},
             {"FlowControl", "hop-by-hop"}, {"Queue", "fifo"}},
            "100kB", "200kB"}},
        {"shale", {size(256), "ebs", {{"Order", "2"}, {"Uplinks", "1"}}, "shortest-queue",
            {{"DataRate", "100Gbps"}, {"CellSize", "64"}, {"HeaderSize", "12"},
             {"GuardTime", "512ps"}, {"SlotTime", "0s"}, {"Delay", "0s"},
             {"FlowControl", "hop-by-hop"}, {"Queue", "fifo"}},
            "100kB", "200kB"}},
        {"rotornet", {size(16), "ebs", {{"Order", "1"}, {"Uplinks", "4"}}, "rotorlb",
            {{"DataRate", "10Gbps"}, {"CellSize", "1500"}, {"HeaderSize", "0"},
             {"GuardTime", "20us"}, {"SlotTime", "200us"}, {"Delay", "500ns"},
             {"FlowControl", "none"}, {"Queue", "fifo"}},
            "100kB", "10MB"}},
        {"opera", {size(108), "opera", {{"Uplinks", "6"}}, "opera",
            {{"DataRate", "10Gbps"}, {"CellSize", "1500"}, {"HeaderSize", "0"},
             {"GuardTime", "10us"}, {"SlotTime", "100us"}, {"Delay", "500ns"},
             {"FlowControl", "none"}, {"Queue", "fifo"}},
            "15MB", "500kB"}},
        {"opera-ndp", {size(108), "opera", {{"Uplinks", "6"}, {"TwoWay", "true"}}, onePath,
            {{"DataRate", "10Gbps"}, {"CellSize", "1500"}, {"HeaderSize", "0"},
             {"GuardTime", "10us"}, {"SlotTime", "100us"}, {"Delay", "500ns"},
             {"FlowControl", "none"}, {"Queue", "fifo"}},
            "15MB", "500kB", "", "", "ndp", 6, "0s"}},
        {"ucmp", {size(108), "opera", {{"Uplinks", "6"}, {"TwoWay", "true"}, {"Staggered", "false"}},
            "ucmp",
            {{"DataRate", "100Gbps"}, {"CellSize", "1500"}, {"HeaderSize", "0"},
             {"GuardTime", "10ns"}, {"SlotTime", "50us"}, {"Delay", "500ns"},
             {"FlowControl", "none"}, {"Queue", "fifo"}},
            "15MB", "500kB", "", "", "ndp", 6, "0s", 65}},
        {"hypercube", {size(64), "ebs", {{"Order", GetHypercubeOrder(size(64))}, {"Uplinks", "1"}},
            "vlb",
            {{"DataRate", "100Gbps"}, {"CellSize", "64"}, {"HeaderSize", "12"},
             {"GuardTime", "512ps"}, {"SlotTime", "0s"}, {"Delay", "0s"},
             {"FlowControl", "none"}, {"Queue", "fifo"}},
            "100kB", "500kB"}},
    };
    // clang-format on
}

} // namespace

void
OrnPreset::Apply(TypeId type,
                 const std::function<void(const std::string&, const std::string&)>& set) const
{
    for (const auto& [name, value] :
         type == OrnCircuitChannel::GetTypeId() ? channelAttributes : scheduleAttributes)
    {
        TypeId::AttributeInformation attribute;
        if (!type.LookupAttributeByName(name, &attribute) ||
            !OrnIsDefaultChosen(type.GetName() + "::" + name))
        {
            set(name, value);
        }
    }
}

OrnPreset
OrnFindPreset(const std::string& name, uint32_t nodes)
{
    for (const auto& [each, preset] : MakePresets(nodes))
    {
        if (each == name)
        {
            return preset;
        }
    }
    throw OrnError("'", name, "' is not a preset; there are ", OrnListPresets());
}

std::string
OrnListPresets()
{
    std::string names;
    for (const auto& [name, preset] : MakePresets(0))
    {
        names += (names.empty() ? "" : ", ") + name;
    }
    return names;
}

} // namespace ns3
