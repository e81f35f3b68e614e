// SPDX-License-Identifier: GPL-2.0-only

#include "orn-helper.h"

#include "../model/base/orn-log.h"
#include "orn-presets.h"

#include "ns3/orn-error.h"
#include "ns3/orn-net-device.h"
#include "ns3/orn-type-names.h"
#include "ns3/orn-units.h"
#include "ns3/string.h"

#include <iostream>

namespace ns3
{

namespace
{

void
ApplyPresetAttributes(ObjectFactory& factory, const OrnPreset& preset)
{
    preset.Apply(factory.GetTypeId(),
                 [&factory](const std::string& name, const std::string& value) {
                     factory.Set(name, StringValue(value));
                 });
}

} // namespace

OrnHelper::OrnHelper()
    : m_schedule("ns3::OrnEbsSchedule"),
      m_routing("ns3::OrnVlbRouting"),
      m_channel("ns3::OrnCircuitChannel"),
      m_device("ns3::OrnNetDevice")
{
}

void
OrnHelper::SetPreset(const std::string& name)
{
    NS_LOG_FUNCTION(this << name);
    const OrnPreset preset = OrnFindPreset(name);
    m_schedule = OrnFindType(OrnSchedule::GetTypeId(), preset.schedule);
    m_routing = OrnFindType(OrnRouting::GetTypeId(), preset.routing);
    ApplyPresetAttributes(m_channel, preset);
    m_preset = name;
    m_topology = nullptr;
}

Ptr<OrnFileSchedule>
OrnHelper::SetTopology(const std::string& path)
{
    NS_LOG_FUNCTION(this << path);
    const auto file = CreateObjectWithAttributes<OrnFileSchedule>("File", StringValue(path));
    file->Load();
    const std::optional<OrnTopology> topology = file->GetTopology();
    if (!topology)
    {
        throw OrnError(path, " is a table of matchings, not a topology file");
    }
    SetPreset(topology->GetPreset());
    SetSchedule("ns3::OrnFileSchedule", "File", StringValue(path));
    m_topology = file;
    OrnPreset timing{};
    timing.channelAttributes = {{"GuardTime", OrnFormatTime(topology->guardPs)}};
    if (topology->slotPs != 0)
    {
        timing.channelAttributes.emplace_back("SlotTime", OrnFormatTime(topology->slotPs));
    }
    else
    {
        std::cerr << "orn: " << path
                  << " has slices of a second or more, which UCMP's runs replace; "
                  << "they last 50us here, unless SlotTime says otherwise\n";
    }
    ApplyPresetAttributes(m_channel, timing);
    if (topology->format == OrnTopology::Format::UCMP && file->HasPaths())
    {
        SetRouting("ns3::OrnListedRouting");
    }
    return file;
}

void
OrnHelper::SetChannelAttribute(const std::string& name, const AttributeValue& value)
{
    m_channel.Set(name, value);
}

void
OrnHelper::SetDeviceAttribute(const std::string& name, const AttributeValue& value)
{
    m_device.Set(name, value);
}

Ptr<OrnRouting>
OrnHelper::BuildRouting(const ObjectFactory& schedule, uint32_t nodes) const
{
    const auto built = DynamicCast<OrnSchedule>(schedule.Create());
    auto routing = DynamicCast<OrnRouting>(m_routing.Create());
    if (!built || !routing)
    {
        throw OrnError((built ? m_routing : schedule).GetTypeId().GetName(),
                       " is not an ",
                       built ? "OrnRouting" : "OrnSchedule");
    }
    if (m_topology && &schedule != &m_urgent)
    {
        DynamicCast<OrnFileSchedule>(built)->ShareFile(*m_topology);
    }
    built->Build(nodes);
    routing->Build(built);
    return routing;
}

NetDeviceContainer
OrnHelper::Install(const NodeContainer& nodes) const
{
    ObjectFactory schedule = m_schedule;
    if (!m_preset.empty())
    {
        ApplyPresetAttributes(schedule, OrnFindPreset(m_preset, nodes.GetN()));
    }
    return Install(nodes,
                   BuildRouting(schedule, nodes.GetN()),
                   m_urgent.IsTypeIdSet() ? BuildRouting(m_urgent, nodes.GetN()) : nullptr);
}

NetDeviceContainer
OrnHelper::Install(const NodeContainer& nodes,
                   Ptr<const OrnRouting> routing,
                   Ptr<const OrnRouting> urgent) const
{
    NS_LOG_FUNCTION(this << nodes.GetN() << routing << urgent);
    NetDeviceContainer installed;
    std::vector<Ptr<OrnNetDevice>> devices;
    for (auto node = nodes.Begin(); node != nodes.End(); ++node)
    {
        devices.push_back(m_device.Create<OrnNetDevice>());
        devices.back()->SetAddress(Mac48Address::Allocate());
        (*node)->AddDevice(devices.back());
        installed.Add(devices.back());
    }
    m_channel.Create<OrnCircuitChannel>()->Connect(routing, urgent, devices);
    return installed;
}

Ptr<OrnCircuitChannel>
OrnHelper::GetChannel(const NetDeviceContainer& devices)
{
    auto channel = devices.GetN() == 0
                       ? nullptr
                       : DynamicCast<OrnCircuitChannel>(devices.Get(0)->GetChannel());
    if (!channel)
    {
        throw OrnError("these devices are not on a fabric");
    }
    return channel;
}

int64_t
OrnHelper::AssignStreams(const NetDeviceContainer& devices, int64_t stream)
{
    return GetChannel(devices)->AssignStreams(stream);
}

void
OrnHelper::EnablePcapInternal(std::string prefix,
                              Ptr<NetDevice> device,
                              bool /* promiscuous */,
                              bool explicitFilename)
{
    if (const auto own = DynamicCast<OrnNetDevice>(device))
    {
        // pcap's number for Ethernet, whose name in ns-3 changes with 3.49.
        constexpr auto ETHERNET = static_cast<PcapHelper::DataLinkType>(1);
        PcapHelper pcap;
        const auto file =
            pcap.CreateFile(explicitFilename ? prefix : pcap.GetFilenameFromDevice(prefix, own),
                            std::ios::out,
                            ETHERNET);
        pcap.HookDefaultSink<OrnNetDevice>(own, "Sniffer", file);
    }
}

void
OrnHelper::EnableAsciiInternal(Ptr<OutputStreamWrapper> stream,
                               std::string prefix,
                               Ptr<NetDevice> device,
                               bool explicitFilename)
{
    const auto own = DynamicCast<OrnNetDevice>(device);
    if (!own)
    {
        return;
    }
    Packet::EnablePrinting();
    AsciiTraceHelper ascii;
    if (!stream)
    {
        stream = ascii.CreateFileStream(
            explicitFilename ? prefix : ascii.GetFilenameFromDevice(prefix, own));
    }
    const std::string path = "/NodeList/" + std::to_string(own->GetNode()->GetId()) +
                             "/DeviceList/" + std::to_string(own->GetIfIndex()) +
                             "/$ns3::OrnNetDevice/";
    const auto hook = [&](const std::string& source, auto sink) {
        own->TraceConnect(source, path + source, MakeBoundCallback(sink, stream));
    };
    hook("MacTx", &AsciiTraceHelper::DefaultEnqueueSinkWithContext);
    hook("MacRx", &AsciiTraceHelper::DefaultReceiveSinkWithContext);
    for (const char* source : {"MacTxDrop", "PhyTxDrop", "PhyRxDrop"})
    {
        hook(source, &AsciiTraceHelper::DefaultDropSinkWithContext);
    }
}

} // namespace ns3
