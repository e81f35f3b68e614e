// SPDX-License-Identifier: GPL-2.0-only

#include "topology-options.h"

#include "attribute-options.h"
#include "design-options.h"

#include "ns3/orn-circuit-channel.h"
#include "ns3/orn-presets.h"
#include "ns3/orn-units.h"
#include "ns3/string.h"

namespace ns3::orncli
{

Ptr<OrnFileSchedule>
LoadScheduleFile(const Options& options)
{
    static std::map<std::string, Ptr<OrnFileSchedule>> loaded;
    const ObjectFactory factory = FindDesignType(options, "schedule", OrnSchedule::GetTypeId());
    if (factory.GetTypeId() != OrnFileSchedule::GetTypeId())
    {
        return nullptr;
    }
    const auto schedule = factory.Create<OrnFileSchedule>();
    StringValue path;
    schedule->GetAttribute("File", path);
    Ptr<OrnFileSchedule>& first = loaded[path.Get()];
    if (first)
    {
        schedule->ShareFile(*first);
    }
    schedule->Load();
    first = schedule;
    return schedule;
}

std::optional<OrnTopology>
FindTopology(const Options& options)
{
    const Ptr<OrnFileSchedule> file =
        options.Given("schedule") ? LoadScheduleFile(options) : nullptr;
    return file ? file->GetTopology() : std::nullopt;
}

void
ImplyPreset(Options& options)
{
    if (const std::optional<OrnTopology> topology = FindTopology(options))
    {
        options.SetDefault("preset", topology->GetPreset());
    }
}

void
ApplyTopology(Options& options)
{
    const std::optional<OrnTopology> topology = FindTopology(options);
    if (!topology)
    {
        return;
    }
    const bool named = options.Knows("preset") && options.Given("preset");
    const auto set = [&options](const char* name, const std::string& value) {
        if (options.Knows(name))
        {
            options.SetDefault(name, value);
        }
    };
    set("hosts-per-node", std::to_string(topology->hostsPerRack));
    set("guard", OrnFormatTime(topology->guardPs));
    if (topology->slotPs != 0)
    {
        set("slot", OrnFormatTime(topology->slotPs));
    }
    else if (!options.Chosen("slot") && !named)
    {
        options.Warn("--schedule=" + options.Text("schedule"),
                     "has slices of a second or more, which UCMP's runs replace; they last " +
                         options.Text("slot") + " here, unless --slot says otherwise");
    }
    if (topology->format == OrnTopology::Format::UCMP && options.Knows("preset") && !named &&
        LoadScheduleFile(options)->HasPaths())
    {
        set("routing", "listed");
    }
}

void
ApplyTopologyLinks(Options& options)
{
    if (const std::optional<OrnTopology> topology = FindTopology(options))
    {
        SetAttributeDefaults(options,
                             OrnCircuitChannel::GetTypeId(),
                             OrnFindPreset(topology->GetPreset()));
        ApplyTopology(options);
    }
}

void
ApplyDesignPreset(Options& options)
{
    if (options.Given("header"))
    {
        options.Warn("--header=" + options.Text("header"), "has no effect on paths");
    }
    AdoptAttributes(options, OrnCircuitChannel::GetTypeId());
    ImplyPreset(options);
    if (options.Has("preset"))
    {
        const uint32_t nodes = options.Has("nodes") ? options.Count("nodes", 2, ORN_MAX_NODES) : 0;
        const OrnPreset preset = options.Read("preset", [nodes](const std::string& name) {
            return OrnFindPreset(name, nodes);
        });
        options.SetDefault("nodes", std::to_string(preset.nodes));
        options.SetDefault("schedule", preset.schedule);
        options.SetDefault("routing", preset.routing);
        SetAttributeDefaults(options, OrnCircuitChannel::GetTypeId(), preset);
        SetAttributeDefaults(options, OrnSchedule::GetTypeId(), preset);
    }
    ApplyTopology(options);
}

} // namespace ns3::orncli
