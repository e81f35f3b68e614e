// SPDX-License-Identifier: GPL-2.0-only

#include "transport-options.h"

#include "attribute-options.h"

#include "ns3/config.h"

namespace ns3::orncli
{

void
AddTransportOptions(Options& options)
{
    options.Add("transport",
                "tcp, udp, cell (straight to the device, with no IP stack), ndp, or a plug-in's "
                "class: NAME or NAME[ATTRIBUTE=VALUE|...]",
                "tcp");
    options.Add("tcp",
                "the congestion control, such as newreno, cubic, dctcp, bbr or retcp",
                "cubic");
    AddAttributeOptions(options, {"stock-tcp"});
    options.Add("udp-rate", "each UDP flow's rate; by default as fast as the device takes packets");
    AddAttributeOptions(options, {"ndp-window", "ndp-queue", "ndp-timeout"});
}

bool
ChoosesNdp(const Options& options)
{
    return options.Read("transport", [](const std::string& name) {
        return OrnGetAlias(OrnFindType(OrnFlowTransport::GetTypeId(), name).GetTypeId()) == "ndp";
    });
}

void
SetTransports(const Options& options, OrnFlowHelper& flows)
{
    options.Read("transport", [&flows](const std::string& name) { flows.SetTransport(name); });
    options.Read("tcp", [&flows](const std::string& name) { flows.SetTcp(name); });
    for (const std::string type : {"ns3::OrnTcpTransport", "ns3::OrnNdpTransport"})
    {
        SetAttributes(options,
                      TypeId::LookupByName(type),
                      [&type](const std::string& name, const AttributeValue& value) {
                          Config::SetDefault(type + "::" + name, value);
                      });
    }
    if (options.Has("udp-rate"))
    {
        flows.SetUdpRate(DataRate(options.BitsPerSecond("udp-rate")));
    }
}

} // namespace ns3::orncli
