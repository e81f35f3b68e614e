// SPDX-License-Identifier: GPL-2.0-only

#include "orn-tcp-buffers.h"

#include "../hybrid/orn-access-link.h"

#include "ns3/uinteger.h"

namespace ns3
{

NS_OBJECT_ENSURE_REGISTERED(OrnTcpBuffers);

TypeId
OrnTcpBuffers::GetTypeId()
{
    static TypeId tid = TypeId("ns3::OrnTcpBuffers").SetParent<Object>().SetGroupName("Orn");
    return tid;
}

void
OrnTcpBuffers::Install(Ptr<Node> node, const Sizes& sizes)
{
    if (!node->GetObject<OrnTcpBuffers>())
    {
        node->AggregateObject(CreateObject<OrnTcpBuffers>());
    }
    node->GetObject<OrnTcpBuffers>()->m_sizes = sizes;
}

Ptr<OrnTcpBuffers>
OrnTcpBuffers::Find(Ptr<Node> host)
{
    Ptr<OrnTcpBuffers> found = host->GetObject<OrnTcpBuffers>();
    for (uint32_t i = 0; !found && i < host->GetNDevices(); ++i)
    {
        const Ptr<Node> router = OrnGetLinkPeer(host->GetDevice(i));
        found = router ? router->GetObject<OrnTcpBuffers>() : nullptr;
    }
    return found;
}

void
OrnTcpBuffers::Fit(Socket& socket, Ptr<Node> receiver, bool urgent)
{
    const Ptr<OrnTcpBuffers> own = Find(socket.GetNode());
    if (!own)
    {
        return;
    }
    const Sizes& sizes = own->m_sizes;
    const uint32_t fitting = own == Find(receiver) ? sizes.inRack
                             : urgent              ? sizes.urgent
                                                   : sizes.usual;
    for (const char* name : {"SndBufSize", "InitialSlowStartThreshold"})
    {
        UintegerValue bytes;
        socket.GetAttribute(name, bytes);
        if (bytes.Get() != sizes.usual)
        {
            return;
        }
        socket.SetAttribute(name, UintegerValue(fitting));
    }
}

} // namespace ns3
